% The wiring of a house, with three switches and a circuit breaker. Which lights are lit?
%
% status: Theorem
% answer: L = l2

light(l1). light(l2). ok(l1). ok(l2). ok(cb1).
down(s1). up(s2). up(s3).
connected(l1, w0). connected(l2, w4). connected(w5, outside).
connected(w0, w1) :- up(s2).
connected(w0, w2) :- down(s2).
connected(w1, w3) :- up(s1).
connected(w2, w3) :- down(s1).
connected(w4, w3) :- up(s3).
connected(w3, w5) :- ok(cb1).
live(outside).
live(X) :- connected(X, Y), live(Y).
lit(L) :- light(L), ok(L), live(L).

?- lit(L).
