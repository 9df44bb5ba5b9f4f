//! Tests of the engines against a naive evaluator, on random stratified programs with arithmetic.
//!
//! The evaluator tries every rule with every assignment of values to its three variables, until no new fact comes.

use std::collections::BTreeSet;
use std::time::Duration;

use fastrand::Rng;

use crate::testing::answers;
use crate::{Engine, KnowledgeBase, Options};

const PREDICATES: usize = 5;
/// Every value is one of these.
const VALUES: std::ops::Range<i64> = -3..4;

/// The true atoms: the number of a predicate, and its arguments.
type Model = BTreeSet<(usize, [i64; 2])>;
/// The values of `X`, `Y` and `Z`.
type Assignment = [i64; 3];

#[derive(Clone, Copy)]
enum Argument {
    Variable(usize),
    Constant(i64),
}

const X: Argument = Argument::Variable(0);
const Y: Argument = Argument::Variable(1);
const Z: Argument = Argument::Variable(2);

impl Argument {
    fn text(&self) -> String {
        match *self {
            Argument::Variable(number) => ["X", "Y", "Z"][number].into(),
            Argument::Constant(value) => format!("({value})"),
        }
    }

    fn value(self, values: Assignment) -> i64 {
        match self {
            Argument::Variable(number) => values[number],
            Argument::Constant(value) => value,
        }
    }
}

struct Rule {
    head: [Argument; 2],
    body: Vec<Goal>,
}

enum Goal {
    Holds(usize, [Argument; 2]),
    /// `None` is `_`.
    Fails(usize, [Option<Argument>; 2]),
    Less([Argument; 2]),
    Differ([Argument; 2]),
    /// `Z is (a * b + 1) rem 4`.
    Product([Argument; 2]),
    /// `Z is (a - b) mod 3`.
    Difference([Argument; 2]),
}

impl Goal {
    fn text(&self) -> String {
        let show = Argument::text;
        match self {
            Goal::Holds(predicate, [a, b]) => format!("p{predicate}({}, {})", show(a), show(b)),
            Goal::Fails(predicate, args) => {
                format!("\\+ p{predicate}({})", args.map(|arg| arg.as_ref().map_or("_".into(), show)).join(", "))
            }
            Goal::Less([a, b]) => format!("{} < {}", show(a), show(b)),
            Goal::Differ([a, b]) => format!("{} \\= {}", show(a), show(b)),
            Goal::Product([a, b]) => format!("Z is ({} * {} + 1) rem 4", show(a), show(b)),
            Goal::Difference([a, b]) => format!("Z is ({} - {}) mod 3", show(a), show(b)),
        }
    }

    fn is_true(&self, values: Assignment, model: &Model) -> bool {
        let value = |argument: Argument| argument.value(values);
        match *self {
            Goal::Holds(predicate, args) => model.contains(&(predicate, args.map(value))),
            Goal::Fails(predicate, args) => !model.iter().any(|fact| {
                fact.0 == predicate && (0..2).all(|place| args[place].is_none_or(|arg| value(arg) == fact.1[place]))
            }),
            Goal::Less([a, b]) => value(a) < value(b),
            Goal::Differ([a, b]) => value(a) != value(b),
            Goal::Product([a, b]) => value(Z) == (value(a) * value(b) + 1) % 4,
            Goal::Difference([a, b]) => value(Z) == (value(a) - value(b)).rem_euclid(3),
        }
    }
}

/// A rule for the predicate `head` that negates only earlier predicates. Its body is in no particular order.
fn random_rule(random: &mut Rng, head: usize) -> Rule {
    let mut bound = vec![X, Y, X, Y, Argument::Constant(1)];
    let pair = |random: &mut Rng, bound: &[Argument]| [(); 2].map(|()| bound[random.usize(0..bound.len())]);
    let mut body = vec![Goal::Holds(random.usize(0..=head), [X, Y])];
    for _ in 0..random.usize(0..3) {
        let args = pair(random, &bound);
        let goal = match random.u32(0..6) {
            0 => Goal::Less(args),
            1 => Goal::Differ(args),
            2 | 3 => Goal::Fails(random.usize(0..head), args.map(|arg| (random.u32(0..5) > 0).then_some(arg))),
            4 if random.bool() => Goal::Product(args),
            4 => Goal::Difference(args),
            _ => Goal::Holds(random.usize(0..=head), [args[0], Z]),
        };
        if matches!(goal, Goal::Product(_) | Goal::Difference(_) | Goal::Holds(..)) {
            bound.push(Z);
        }
        body.push(goal);
    }
    random.shuffle(&mut body);
    Rule { head: pair(random, &bound), body }
}

/// Adds to the model all that the rules for one predicate give.
fn saturate(model: &mut Model, predicate: usize, rules: &[Rule]) {
    loop {
        let known = model.len();
        for values in VALUES.flat_map(|x| VALUES.flat_map(move |y| VALUES.map(move |z| [x, y, z]))) {
            for rule in rules {
                if rule.body.iter().all(|goal| goal.is_true(values, model)) {
                    model.insert((predicate, rule.head.map(|arg| arg.value(values))));
                }
            }
        }
        if model.len() == known {
            return;
        }
    }
}

/// The text of a program with facts for `p0` and `p1` and rules for the other predicates, and its model.
fn random_program(random: &mut Rng) -> (String, Model) {
    let mut model: Model = (0..8).map(|index| (index % 2, [(); 2].map(|()| random.i64(VALUES)))).collect();
    let mut text: String = model.iter().map(|(predicate, [a, b])| format!("p{predicate}({a}, {b}).\n")).collect();
    for predicate in 2..PREDICATES {
        let rules = [(); 2].map(|()| random_rule(random, predicate));
        for rule in &rules {
            let body: Vec<String> = rule.body.iter().map(Goal::text).collect();
            text += &format!("{} :- {}.\n", Goal::Holds(predicate, rule.head).text(), body.join(", "));
        }
        saturate(&mut model, predicate, &rules);
    }
    (text, model)
}

#[test]
fn the_engines_agree_with_a_naive_evaluator() {
    let mut random = Rng::with_seed(12);
    let mut answered = 0;
    let mut ended = 0;
    for _ in 0..150 {
        let (text, model) = random_program(&mut random);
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
            if engine != Engine::Sld || outcome.is_complete() {
                ended += usize::from(engine == Engine::Sld);
                assert!(
                    answers(&outcome) == expected && (outcome.is_checked() || engine == Engine::Sld),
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
    let mut random = Rng::with_seed(13);
    let knowledge = KnowledgeBase::parse("same(X, Y) :- X is Y.").unwrap();
    let mut valued = 0;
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
