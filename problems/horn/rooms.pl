% Kim is in a room of a building. The rule is left recursive, so Prolog would loop after its answers.
%
% status: Theorem
% answer: Place = r123
% answer: Place = cs_building

in(kim, r123).
part_of(r123, cs_building).
in(X, Y) :- in(X, Z), part_of(Z, Y).

?- in(kim, Place).
