% Five houses in a row differ in colour, owner, pet, drink and smoke. Fourteen clues tell who keeps
% the zebra and who drinks water.
%
% status: Theorem
% answer: Zebra = japanese, Water = norwegian

member(X, [X | _]).
member(X, [_ | T]) :- member(X, T).
left_of(A, B, [A, B | _]).
left_of(A, B, [_ | T]) :- left_of(A, B, T).
next_to(A, B, Row) :- left_of(A, B, Row).
next_to(A, B, Row) :- left_of(B, A, Row).
street([h(_, norwegian, _, _, _), _, h(_, _, _, milk, _), _, _]).

owners(Zebra, Water) :-
    street(S),
    member(h(red, english, _, _, _), S),
    member(h(_, spanish, dog, _, _), S),
    member(h(green, _, _, coffee, _), S),
    member(h(_, ukrainian, _, tea, _), S),
    left_of(h(ivory, _, _, _, _), h(green, _, _, _, _), S),
    member(h(_, _, snails, _, old_gold), S),
    member(h(yellow, _, _, _, kools), S),
    next_to(h(_, _, _, _, chesterfield), h(_, _, fox, _, _), S),
    next_to(h(_, _, _, _, kools), h(_, _, horse, _, _), S),
    member(h(_, _, _, orange_juice, lucky_strike), S),
    member(h(_, japanese, _, _, parliament), S),
    next_to(h(_, norwegian, _, _, _), h(blue, _, _, _, _), S),
    member(h(_, Zebra, zebra, _, _), S),
    member(h(_, Water, _, water, _), S).

?- owners(Zebra, Water).
