% Fibonacci numbers with the last two carried along, so that each is computed once.
%
% status: Theorem
% answer: X = s(s(s(s(s(s(s(s(0))))))))

plus(0, Y, Y).
plus(s(X), Y, s(Z)) :- plus(X, Y, Z).
fibo(N, X) :- step(N, s(0), 0, X).
step(0, C, _, C).
step(s(N), C, P, X) :- plus(P, C, S), step(N, S, C, X).

?- fibo(s(s(s(s(s(0))))), X).
