//! What unit tests share.

use fastrand::Rng;

use crate::check::Assumptions;
use crate::cnf::{ClauseSet, QueryClauses};
use crate::evidence::Interpretation;
use crate::logic::{Bank, DistinctConstants, Formula, Limits, Symbol, Task, Term, Terms, Var};
use crate::{Engine, KnowledgeBase, Options, Outcome};

/// Over the constants 3 and 4, the unary 5, the binary 6 and 7, and three variables.
pub fn random_term<const N: usize>(random: &mut Rng, terms: &mut Terms<N>, depth: u32) -> Term {
    let choice = random.u32(0..if depth == 0 { 5 } else { 12 });
    if choice < 3 {
        return Var(choice).into();
    }
    let symbol = [3, 4, 5, 5, 6, 6, 6, 7, 7][choice as usize - 3];
    let args: Vec<Term> = (0..ARITIES[symbol]).map(|_| random_term(random, terms, depth.saturating_sub(1))).collect();
    terms.app(Symbol(symbol as u32), &args)
}

/// By symbol.
pub const ARITIES: [usize; 8] = [2, 0, 2, 0, 0, 1, 2, 2];

/// A closed formula over `P`, `Q`, `R`, `f`, `a`, `b` and equality, with `bound` variables in scope.
pub fn random_formula(random: &mut Rng, depth: u32, bound: usize) -> String {
    let term = |random: &mut Rng| {
        let leaf = ["a", "b", "x", "y", "z"]
            [random.usize(if bound > 0 && random.clone().bool() { 2 } else { 0 }..2 + bound.min(3))];
        if random.u32(0..5) == 0 { format!("f({leaf})") } else { leaf.into() }
    };
    match random.u32(0..if depth == 0 { 5 } else { 17 }) {
        0 => ["Q", "Q", "Q", "true", "false"][random.usize(0..5)].into(),
        1 | 2 => format!("P({})", term(random)),
        3 => format!("R({}, {})", term(random), term(random)),
        4 => format!("({} = {})", term(random), term(random)),
        5 | 6 => format!("¬{}", random_formula(random, depth - 1, bound)),
        7..=10 => format!(
            "{}{} ({})",
            ["∀", "∃"][random.usize(0..2)],
            ["x", "y", "z"][bound % 3],
            random_formula(random, depth - 1, bound + 1)
        ),
        choice => {
            let connective = ["∧", "∧", "∨", "→", "↔", "⊕"][choice as usize - 11];
            format!(
                "({} {connective} {})",
                random_formula(random, depth - 1, bound),
                random_formula(random, depth - 1, bound)
            )
        }
    }
}

/// Hands the clauses of a knowledge base and of its query, if any, to `then`.
pub fn with_task<R>(text: &str, then: impl FnOnce(Bank, &Task, &QueryClauses, Assumptions) -> R) -> R {
    let KnowledgeBase { mut bank, problem, .. } = KnowledgeBase::parse(text).unwrap();
    let (limits, query) = (Limits::default(), problem.queries.first());
    let distinct = &DistinctConstants::new(&problem, query, &bank, false);
    let stated = ClauseSet::new(&problem, &mut bank, &limits).unwrap();
    let posed = stated.pose(&problem, query, &mut bank, &limits).unwrap();
    then(bank, &posed.task(distinct, 1, &limits), &posed, Assumptions { problem: &problem, query, distinct })
}

pub fn ask(knowledge: &str, query: &str, engine: Engine) -> Outcome {
    KnowledgeBase::parse(knowledge).unwrap().ask(query, &Options { engine, ..Options::default() }).unwrap()
}

/// The answers as text, sorted.
pub fn answers(outcome: &Outcome) -> Vec<String> {
    let mut answers: Vec<String> = outcome.answers().iter().map(ToString::to_string).collect();
    answers.sort();
    answers
}

/// The plainest evaluation there is.
pub fn is_true(formula: &Formula, world: &Interpretation, bank: &Bank, values: &mut Vec<(Var, usize)>) -> bool {
    fn row(term: Term, world: &Interpretation, bank: &Bank, values: &[(Var, usize)]) -> usize {
        let value = |arg: Term| match arg.as_var() {
            Some(var) => values.iter().rfind(|entry| entry.0 == var).unwrap().1,
            None => world.functions[&bank.terms.symbol(arg)][row(arg, world, bank, values)] as usize,
        };
        bank.terms.args(term).iter().fold(0, |row, &arg| row * world.size + value(arg))
    }
    let mut test = |part: &Formula| is_true(part, world, bank, values);
    match formula {
        Formula::True | Formula::False => *formula == Formula::True,
        Formula::Atom(atom) if bank.terms.sides(*atom).is_some() => {
            row(*atom, world, bank, values).is_multiple_of(world.size + 1)
        }
        Formula::Atom(atom) => world.predicates[&bank.terms.symbol(*atom)][row(*atom, world, bank, values)],
        Formula::Not(inner) => !test(inner),
        Formula::And(parts) => parts.iter().all(test),
        Formula::Or(parts) => parts.iter().any(test),
        Formula::Implies(a, b) => !test(a) || test(b),
        Formula::Iff(a, b) => test(a) == test(b),
        Formula::Xor(a, b) => test(a) != test(b),
        Formula::Forall(var, body) | Formula::Exists(var, body) => {
            let mut instances =
                (0..world.size).map(|value| is_true(body, world, bank, &mut [&values[..], &[(*var, value)]].concat()));
            if matches!(formula, Formula::Forall(..)) {
                instances.all(|holds| holds)
            } else {
                instances.any(|holds| holds)
            }
        }
    }
}
