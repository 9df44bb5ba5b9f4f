% The predicates that a query has if it runs in Prolog's order. They take the place of namesakes in library.pl.
%
% A cut, and a goal in braces, only steers the search. A proof cites the rule without it, so the rule must be true
% without it. If the whole body is in braces, the goal rests on the search alone. Names with a `$` are primitives.

once(Goal) :- call(Goal), !.
ignore(Goal) :- call(Goal), !.
ignore(_).
phrase(Rule, Words) :- phrase(Rule, Words, []).
phrase(Rule, Words, Rest) :- {'$nonterminal'(Rule), partial_list_(Words)}, call(Rule, Words, Rest).
callable(X) :- atom(X) ; compound(X).

maplist(_, []).
maplist(G, [A | As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A | As], [B | Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A | As], [B | Bs], [C | Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(G, [A | As], [B | Bs], [C | Cs], [D | Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).
foldl(_, [], Value, Value).
foldl(G, [A | As], Start, End) :- call(G, A, Start, Next), foldl(G, As, Next, End).
foldl(_, [], [], Value, Value).
foldl(G, [A | As], [B | Bs], Start, End) :- call(G, A, B, Start, Next), foldl(G, As, Bs, Next, End).
foldl(_, [], [], [], Value, Value).
foldl(G, [A | As], [B | Bs], [C | Cs], Start, End) :- call(G, A, B, C, Start, Next), foldl(G, As, Bs, Cs, Next, End).
include(G, Xs, Kept) :- partition(G, Xs, Kept, _).
exclude(G, Xs, Kept) :- partition(G, Xs, _, Kept).
partition(_, [], [], []).
partition(G, [X | Xs], In, Out) :- ( call(G, X) -> In = [X | Ins], Out = Outs ; In = Ins, Out = [X | Outs] ), partition(G, Xs, Ins, Outs).

findall(Template, Goal, Items, Tail) :- findall(Template, Goal, Found), append(Found, Tail, Items).
bagof(Template, Goal, Bag) :- {groups_(Template, Goal, Free, Groups), member_(Free-Bag, Groups)}.
setof(Template, Goal, Set) :- {groups_(Template, Goal, Free, Groups), member_(Free-Bag, Groups), '$sort'(0, @<, Bag, Set)}.
groups_(Template, Goal, Free, Groups) :- '$free_variables'(Template, Goal, Bare, Free), findall(Free-Template, Bare, Pairs), '$group'(Pairs, Groups).
member_(X, [Only]) :- !, X = Only.
member_(X, [Y | Ys]) :- X = Y ; member_(X, Ys).

aggregate_all(Kind, Goal, Result) :- {nonvar(Kind), Kind = max(X), !, findall(X, Goal, Xs), extreme_(Xs, Kind, Result)}.
aggregate_all(Kind, Goal, Result) :- {nonvar(Kind), Kind = min(X), !, findall(X, Goal, Xs), extreme_(Xs, Kind, Result)}.
aggregate_all(Kind, Goal, Result) :- {bound_(Kind), shape_(Kind, Result), aggregate_(Kind, Goal, Value), Result = Value}.
shape_(max(_, _), Result) :- !, Result = max(_, _).
shape_(min(_, _), Result) :- !, Result = min(_, _).
shape_(_, _).
aggregate_(count, Goal, Count) :- !, findall([], Goal, Xs), length(Xs, Count).
aggregate_(sum(X), Goal, Sum) :- !, findall(X, Goal, Xs), sum_(Xs, 0, Sum).
aggregate_(max(X, W), Goal, max(Max, With)) :- !, findall(X-W, Goal, [Pair | Pairs]), best_(Pairs, >, Pair, Max-With).
aggregate_(min(X, W), Goal, min(Min, With)) :- !, findall(X-W, Goal, [Pair | Pairs]), best_(Pairs, <, Pair, Min-With).
aggregate_(bag(X), Goal, Bag) :- !, '$free_variables'(X, Goal, Bare, _), findall(X, Bare, Bag).
aggregate_(set(X), Goal, Set) :- !, aggregate_(bag(X), Goal, Bag), '$sort'(0, @<, Bag, Set).
aggregate_(Kind, _, _) :- '$raise'(Kind, 'count, sum(X), max(X), min(X), max(X, W), min(X, W), bag(X) or set(X)').
extreme_([X | Xs], max(_), Max) :- max_list([X | Xs], Best), Max is Best.
extreme_([X | Xs], min(_), Min) :- min_list([X | Xs], Best), Min is Best.
% Without a solution the goal should fail. SWI-Prolog 9.0 lets it succeed unless these two are variables.
extreme_([], Kind, Result) :- Kind =.. [_, X], \+ (var(X), var(Result)), '$raise'(Kind, 'defined, as the goal has no solution').
best_([], _, X-W, X-W) :- number_(X).
best_([Y-V | Pairs], Sign, X-W, Best) :- number_(X), number_(Y), ( call(Sign, Y, X) -> Next = Y-V ; Next = X-W ), best_(Pairs, Sign, Next, Best).

compare(Order, X, Y) :- X @< Y, !, Order = (<).
compare(Order, X, Y) :- X == Y, !, Order = (=).
compare(Order, X, Y) :- X @> Y, Order = (>).
sort(Xs, Sorted) :- {'$sort'(0, @<, Xs, Sorted)}.
msort(Xs, Sorted) :- {'$sort'(0, @=<, Xs, Sorted)}.
sort(Key, Order, Xs, Sorted) :- {natural_(Key), '$sort'(Key, Order, Xs, Sorted)}.
keysort(Pairs, Sorted) :- {list_(Pairs), pairs_(Pairs), '$sort'(1, @=<, Pairs, Sorted)}.
pairs_([]).
pairs_([Pair | Pairs]) :- ( nonvar(Pair), Pair = _-_ -> pairs_(Pairs) ; '$raise'(Pair, 'a pair') ).
arg(N, Term, Arg) :- {compound_(Term), optional_natural_(N), Term =.. [_ | Args], nth1(N, Args, Arg)}.

length(Xs, N) :- {optional_natural_(N), partial_list_(Xs)}, count_(Xs, 0, N).
count_([], N, N).
count_([_ | Xs], K, N) :- {K \== N}, L is K + 1, count_(Xs, L, N).
nth0(I, Xs, X) :- {optional_natural_(I)}, position_(Xs, 0, I, X).
nth1(I, Xs, X) :- {optional_natural_(I), I \== 0}, position_(Xs, 1, I, X).
position_([X | _], I, I, X).
position_([_ | Xs], K, I, X) :- {K \== I}, L is K + 1, position_(Xs, L, I, X).
is_list(Xs) :- {nonvar(Xs)}, ( Xs = [] ; Xs = [_ | Rest], is_list(Rest) ), !.
append(Xss, Zs) :- {list_(Xss)}, join_(Xss, Zs).
join_([], []).
join_([Xs | Xss], Zs) :- append(Xs, Ys, Zs), join_(Xss, Ys).
memberchk(X, Xs) :- member(X, Xs), !.
memberchk(_, Xs) :- {partial_list_(Xs), \+ true}.
selectchk(X, Xs, Rest) :- select(X, Xs, Others), !, Rest = Others.
delete([], _, []).
delete([Y | Ys], X, Zs) :- ( Y \= X -> Zs = [Y | Rest] ; Zs = Rest ), delete(Ys, X, Rest).
subtract(Xs, Ys, Zs) :- {list_(Xs)}, split_(Xs, Ys, _, Zs).
intersection(Xs, Ys, Zs) :- {list_(Xs)}, split_(Xs, Ys, Zs, _).
union(Xs, Ys, Zs) :- {list_(Xs)}, split_(Xs, Ys, _, Others), append(Others, Ys, Zs).
subset(Xs, Ys) :- {list_(Xs)}, split_(Xs, Ys, _, []).
split_([], _, [], []).
split_([X | Xs], Ys, In, Out) :- ( memberchk(X, Ys) -> In = [X | Ins], Out = Outs ; In = Ins, Out = [X | Outs] ), split_(Xs, Ys, Ins, Outs).
list_to_set(Xs, Set) :- {list_(Xs), firsts_(Xs, 1, Numbered), '$sort'(1, @<, Numbered, Once), '$sort'(2, @<, Once, Pairs), pairs_keys(Pairs, Set)}.
firsts_([], _, []).
firsts_([X | Xs], K, [X-K | Pairs]) :- L is K + 1, firsts_(Xs, L, Pairs).
is_set(Xs) :- {is_list(Xs), '$sort'(0, @<, Xs, Set), same_length(Xs, Set)}.
flatten(Xs, Flat) :- {leaves_(Xs, Leaves, []), Flat = Leaves}.
leaves_(X, Leaves, Rest) :- X == [], !, Leaves = Rest.
leaves_(X, Leaves, Rest) :- nonvar(X), X = [Y | Ys], !, leaves_(Y, Leaves, Middle), leaves_(Ys, Middle, Rest).
leaves_(X, [X | Rest], Rest).
sum_list(Xs, Sum) :- {list_(Xs)}, sum_(Xs, 0, Sum).
sumlist(Xs, Sum) :- sum_list(Xs, Sum).

between(Low, High, X) :- {integer_(Low), upper_bound_(High), ( var(X) -> '$count'(Low, High, X) ; integer_(X) )}, Low =< X, X =< High.
numlist(Low, High, Xs) :- {integer_(Low), integer_(High)}, numbers_(Low, High, Xs).
numbers_(N, N, Xs) :- !, Xs = [N].
numbers_(Low, High, [Low | Xs]) :- Low < High, Next is Low + 1, numbers_(Next, High, Xs).
succ(M, N) :- {var(M), natural_(N)}, !, N > 0, M is N - 1.
succ(M, N) :- {natural_(M), optional_natural_(N)}, N is M + 1.
plus(X, Y, Z) :- {var(X), integer_(Y), integer_(Z)}, !, X is Z - Y.
plus(X, Y, Z) :- {var(Y), integer_(X), integer_(Z)}, !, Y is Z - X.
plus(X, Y, Z) :- {integer_(X), integer_(Y)}, Z is X + Y.

% Each of these is an error unless its argument is as its name says.
bound_(X) :- ( nonvar(X) -> true ; '$raise'(X, 'bound') ).
integer_(X) :- ( '$kind'(X, integer) -> true ; '$raise'(X, 'an integer') ).
number_(X) :- ( '$kind'(X, float) -> true ; '$kind'(X, integer) -> true ; '$raise'(X, 'a number') ).
compound_(X) :- ( '$kind'(X, compound) -> true ; '$raise'(X, 'a compound term') ).
natural_(X) :- ( '$kind'(X, integer), X >= 0 -> true ; '$raise'(X, 'a natural number') ).
optional_natural_(X) :- ( var(X) -> true ; natural_(X) ).
upper_bound_(X) :- ( X == inf -> true ; integer_(X) ).
list_(Xs) :- '$list_end'(Xs, End), ( End == [] -> true ; var(End) -> '$raise'(End, 'a list') ; '$raise'(Xs, 'a list') ).
partial_list_(Xs) :- '$list_end'(Xs, End), ( var(End) -> true ; list_(Xs) ).
