% Fibonacci numbers by their definition. Without tables each is computed over and over.
%
% status: Theorem
% answer: X = s(s(s(s(s(s(s(s(0))))))))

plus(0, Y, Y).
plus(s(X), Y, s(Z)) :- plus(X, Y, Z).
fibo(0, s(0)).
fibo(s(0), s(0)).
fibo(s(s(N)), X) :- fibo(N, Y), fibo(s(N), Z), plus(Y, Z, X).

?- fibo(s(s(s(s(s(0))))), X).
