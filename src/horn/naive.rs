//! The engines against a naive evaluator, on random stratified programs with arithmetic.

use std::collections::BTreeSet;
use std::time::Duration;

use fastrand::Rng;

use crate::testing::answers;
use crate::{Engine, KnowledgeBase, Options};

const PREDICATES: usize = 5;
/// Every value is one of these.
const VALUES: std::ops::Range<i64> = -3..4;

/// A variable by its number, or a constant.
type Argument = Result<usize, i64>;
type Model = BTreeSet<(usize, [i64; 2])>;

enum Goal {
    Holds(usize, [Argument; 2]),
    /// `None` is `_`.
    Fails(usize, [Option<Argument>; 2]),
    Less([Argument; 2]),
    Differ([Argument; 2]),
    /// The variable is `(a * b + 1) rem 4`, or else `(a - b) mod 3`.
    Is(usize, bool, [Argument; 2]),
}

impl Goal {
    fn text(&self) -> String {
        let show =
            |argument: &Argument| argument.map_or_else(|value| format!("({value})"), |var| ["X", "Y", "Z"][var].into());
        match self {
            Goal::Holds(predicate, [a, b]) => format!("p{predicate}({}, {})", show(a), show(b)),
            Goal::Fails(predicate, args) => {
                format!("\\+ p{predicate}({})", args.map(|arg| arg.as_ref().map_or("_".into(), show)).join(", "))
            }
            Goal::Less([a, b]) => format!("{} < {}", show(a), show(b)),
            Goal::Differ([a, b]) => format!("{} \\= {}", show(a), show(b)),
            Goal::Is(var, true, [a, b]) => format!("{} is ({} * {} + 1) rem 4", show(&Ok(*var)), show(a), show(b)),
            Goal::Is(var, false, [a, b]) => format!("{} is ({} - {}) mod 3", show(&Ok(*var)), show(a), show(b)),
        }
    }

    fn is_true(&self, values: [i64; 3], model: &Model) -> bool {
        let value = |argument: Argument| argument.map_or_else(|value| value, |var| values[var]);
        match *self {
            Goal::Holds(predicate, args) => model.contains(&(predicate, args.map(value))),
            Goal::Fails(predicate, args) => !model.iter().any(|fact| {
                fact.0 == predicate && (0..2).all(|place| args[place].is_none_or(|arg| value(arg) == fact.1[place]))
            }),
            Goal::Less([a, b]) => value(a) < value(b),
            Goal::Differ([a, b]) => value(a) != value(b),
            Goal::Is(var, true, [a, b]) => values[var] == (value(a) * value(b) + 1) % 4,
            Goal::Is(var, false, [a, b]) => values[var] == (value(a) - value(b)).rem_euclid(3),
        }
    }
}

/// The head's arguments, and the body in no particular order.
fn random_rule(random: &mut Rng, head: usize) -> ([Argument; 2], Vec<Goal>) {
    let mut bound = vec![Ok(0), Ok(1), Ok(0), Ok(1), Err(1)];
    let pair = |random: &mut Rng, bound: &[Argument]| [(); 2].map(|()| bound[random.usize(0..bound.len())]);
    let mut body = vec![Goal::Holds(random.usize(0..=head), [Ok(0), Ok(1)])];
    for _ in 0..random.usize(0..3) {
        let args = pair(random, &bound);
        body.push(match random.u32(0..6) {
            0 => Goal::Less(args),
            1 => Goal::Differ(args),
            2 | 3 => Goal::Fails(random.usize(0..head), args.map(|arg| (random.u32(0..5) > 0).then_some(arg))),
            4 => Goal::Is(2, random.bool(), args),
            _ => Goal::Holds(random.usize(0..=head), [args[0], Ok(2)]),
        });
        bound.extend(matches!(body.last(), Some(Goal::Is(..) | Goal::Holds(..))).then_some(Ok(2)));
    }
    random.shuffle(&mut body);
    (pair(random, &bound), body)
}

#[test]
fn the_engines_agree_with_a_naive_evaluator() {
    let (mut random, mut answered, mut ended) = (Rng::with_seed(12), 0, 0);
    for _ in 0..150 {
        let mut model: Model = (0..8).map(|index| (index % 2, [(); 2].map(|()| random.i64(VALUES)))).collect();
        let mut text: String = model.iter().map(|(predicate, [a, b])| format!("p{predicate}({a}, {b}).\n")).collect();
        for head in 2..PREDICATES {
            let rules = [(); 2].map(|()| random_rule(&mut random, head));
            for (args, body) in &rules {
                text += &format!(
                    "{} :- {}.\n",
                    Goal::Holds(head, *args).text(),
                    body.iter().map(Goal::text).collect::<Vec<_>>().join(", ")
                );
            }
            let mut known = 0;
            while std::mem::replace(&mut known, model.len()) < model.len() {
                for values in VALUES.flat_map(|x| VALUES.flat_map(move |y| VALUES.map(move |z| [x, y, z]))) {
                    let fired = rules.iter().filter(|rule| rule.1.iter().all(|goal| goal.is_true(values, &model)));
                    let heads: Vec<_> = fired
                        .map(|rule| (head, rule.0.map(|arg| arg.map_or_else(|value| value, |var| values[var]))))
                        .collect();
                    model.extend(heads);
                }
            }
        }
        let mut expected: Vec<String> = model
            .iter()
            .filter(|fact| fact.0 == PREDICATES - 1)
            .map(|(_, [a, b])| format!("A = {a}, B = {b}"))
            .collect();
        expected.sort();
        answered += usize::from(!expected.is_empty());
        let knowledge = KnowledgeBase::parse(&format!("{text}zero(X) :- X is 0.")).unwrap();
        for engine in [Engine::Auto, Engine::Forward, Engine::Tabled, Engine::Sld] {
            let time_limit = Duration::from_millis(if engine == Engine::Sld { 10 } else { 60_000 });
            let outcome =
                knowledge.ask("p4(A, B)", &Options { engine, time_limit, verify: true, ..Options::default() }).unwrap();
            if engine != Engine::Sld || outcome.answers.is_complete {
                ended += usize::from(engine == Engine::Sld);
                assert!(
                    answers(&outcome) == expected && (outcome.evidence.is_checked() || engine == Engine::Sld),
                    "{engine} on\n{text}"
                );
            }
        }
    }
    assert!(answered > 60 && ended > 15, "{answered} {ended}");
}

/// The checker works each value out again, so a difference between the two is an internal error.
#[test]
fn the_checker_agrees_on_random_expressions() {
    fn expression(random: &mut Rng, depth: u32) -> String {
        let mut pick = |words: &'static str| random.choice(words.split(' ').collect::<Vec<_>>()).unwrap();
        match (depth, pick("leaf one two two two")) {
            (0, _) | (_, "leaf") => {
                pick("0 1 -1 2 3 -7 0.5 -2.5 0.0 9223372036854775807 -9223372036854775808 1.0e300 pi").into()
            }
            (_, "one") => format!(
                "{}({})",
                pick("- + abs sign \\ round truncate floor ceiling float sqrt log exp sin"),
                expression(random, depth - 1)
            ),
            _ => {
                let name = pick("+ - * / // mod rem div min max ** ^ << >> gcd /\\ \\/ xor atan2 log");
                format!("{name}({}, {})", expression(random, depth - 1), expression(random, depth - 1))
            }
        }
    }
    let (mut random, knowledge, mut valued) =
        (Rng::with_seed(13), KnowledgeBase::parse("same(X, Y) :- X is Y.").unwrap(), 0);
    for _ in 0..1_500 {
        let query =
            format!("same(X, {}), compare(Order, X, {})", expression(&mut random, 2), expression(&mut random, 0));
        match knowledge.ask(&query, &Options::default()) {
            Ok(outcome) => valued += usize::from(outcome.answers.is_complete_checked),
            Err(error) => assert!(matches!(error, crate::Error::Input(_)), "{query}: {error}"),
        }
    }
    assert!(valued > 600, "{valued}");
}
