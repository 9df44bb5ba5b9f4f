% Frege's distribution law follows by condensed detachment from Łukasiewicz's three axioms for propositional
% logic. The term i(X, Y) is an implication, and n(X) a negation.
%
% status: Theorem
% work: 35_000_000

cnf(detachment, axiom, ~theorem(i(X, Y)) | ~theorem(X) | theorem(Y)).
cnf(syllogism, axiom, theorem(i(i(X, Y), i(i(Y, Z), i(X, Z))))).
cnf(clavius, axiom, theorem(i(i(n(X), X), X))).
cnf(explosion, axiom, theorem(i(X, i(n(X), Y)))).

fof(distribution, conjecture, theorem(i(i(p, i(q, r)), i(i(p, q), i(p, r))))).
