% Ancestors, searched from the descendant up. All three forms have the same answers.
%
% status: Theorem
% answer: Y = john
% answer: Y = sue
% answer: Y = billy

parent(sam, john). parent(john, sue). parent(john, billy). parent(jane, billy).
ancestor(X, Y) :- parent(X, Y).
ancestor(X, Y) :- parent(Z, Y), ancestor(X, Z).

?- ancestor(sam, Y).
