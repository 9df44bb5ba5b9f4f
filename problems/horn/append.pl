% Appending, run backwards: all the ways to split a list.
%
% status: Theorem
% answer: X = [], Y = [a, b]
% answer: X = [a], Y = [b]
% answer: X = [a, b], Y = []

append([], Y, Y).
append([H | T], Y, [H | Z]) :- append(T, Y, Z).

?- append(X, Y, [a, b]).
