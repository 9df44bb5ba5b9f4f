% The associativity of equivalence, written e(X, Y), follows by condensed detachment from one of Łukasiewicz's
% single axioms for that connective.
%
% status: Theorem
% work: 12_000_000

cnf(detachment, axiom, ~theorem(e(X, Y)) | ~theorem(X) | theorem(Y)).
cnf(single, axiom, theorem(e(e(X, Y), e(e(Z, Y), e(X, Z))))).

fof(associativity, conjecture, theorem(e(e(e(p, q), r), e(p, e(q, r))))).
