% The two axioms of intuitionistic implication, written i(X, Y), do not prove Dummett's law that one of any
% two propositions implies the other. A model is a many-valued truth table in which the law fails.
%
% status: CounterSatisfiable
% work: 8_000_000

cnf(detachment, axiom, ~theorem(i(X, Y)) | ~theorem(X) | theorem(Y)).
cnf(weakening, axiom, theorem(i(X, i(Y, X)))).
cnf(distribution, axiom, theorem(i(i(X, i(Y, Z)), i(i(X, Y), i(X, Z))))).

fof(linearity, conjecture, theorem(i(i(i(p, q), r), i(i(i(q, p), r), r)))).
