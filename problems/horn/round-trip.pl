% Flights in a circle. Where can one get to from Oslo?
%
% status: Theorem
% answer: City = rome
% answer: City = lima
% answer: City = oslo

flight(oslo, rome). flight(rome, lima). flight(lima, oslo).
reach(X, Y) :- flight(X, Y).
reach(X, Y) :- reach(X, Z), flight(Z, Y).

?- reach(oslo, City).
