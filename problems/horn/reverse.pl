% Naive reverse, the oldest Prolog benchmark.
%
% status: Theorem
% answer: R = [d, c, b, a]

append([], Y, Y).
append([H | T], Y, [H | Z]) :- append(T, Y, Z).
reverse([], []).
reverse([H | T], R) :- reverse(T, S), append(S, [H], R).

?- reverse([a, b, c, d], R).
