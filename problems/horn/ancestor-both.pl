% Ancestors, searched from the middle, which Prolog cannot run. All three forms have the same answers.
%
% status: Theorem
% answer: Y = john
% answer: Y = sue
% answer: Y = billy

parent(sam, john). parent(john, sue). parent(john, billy). parent(jane, billy).
ancestor(X, Y) :- parent(X, Y).
ancestor(X, Y) :- ancestor(X, Z), ancestor(Z, Y).

?- ancestor(sam, Y).
