//! Mode analysis: which arguments a call must be given, so that the built-in goals in its rules get their input.
//!
//! With `double(X, Y) :- Y is 2 * X`, the call `double(3, Y)` can be run but `double(X, 6)` cannot. Tabling uses this
//! to put such a call off until other subgoals have bound `X`, and `premature_goals` to warn of goals that Prolog would run
//! too early.
//!
//! The analysis assumes that a solved goal has bound all its variables. That is rarely wrong. When it is, the worst
//! result is a poor order of subgoals, as a built-in goal that never gets its input is reported as an error anyway.
//!
//! Throughout, `known` says for each variable of a rule whether it is bound.

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::Program;
use super::rules::RuleId;
use crate::logic::stack::deep;
use crate::logic::{Bank, Builtin, Symbol, Term, Terms};

/// A way to call a predicate.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mode {
    predicate: Symbol,
    /// A bit for each of the first 64 arguments, set if the call gives it. Later arguments count as given.
    given: u64,
}

impl Mode {
    /// The mode in which `goal` calls its predicate, if the variables for which `is_known` holds are bound.
    pub fn of(terms: &Terms, goal: Term, is_known: impl Fn(usize) -> bool) -> Mode {
        let mut given = 0;
        for (&arg, place) in terms.args(goal).iter().zip(0..u64::BITS) {
            if is_bound(terms, arg, &is_known) {
                given |= 1 << place;
            }
        }
        Mode { predicate: terms.symbol(goal), given }
    }

    fn gives(self, place: usize) -> bool {
        place >= u64::BITS as usize || self.given & 1 << place != 0
    }
}

/// Whether `is_known` holds for every variable of the term.
pub fn is_bound(terms: &Terms, term: Term, is_known: impl Fn(usize) -> bool) -> bool {
    let mut is_bound = true;
    terms.for_each_var(term, |var| is_bound &= is_known(var.index()));
    is_bound
}

/// Whether a built-in goal has the input that it needs. Running it then binds all its variables.
pub fn has_input(builtin: Builtin, terms: &Terms, goal: Term, known: &[bool]) -> bool {
    let is_given = |place| is_bound(terms, terms.arg(goal, place), |var| known[var]);
    match builtin {
        Builtin::Unify => is_given(0) || is_given(1),
        Builtin::Is => is_given(1),
        Builtin::Kind => is_given(0),
        _ => is_bound(terms, goal, |var| known[var]),
    }
}

/// Marks the variables of the term as bound.
pub fn bind(terms: &Terms, term: Term, known: &mut [bool]) {
    terms.for_each_var(term, |var| known[var.index()] = true);
}

/// Which variables of a rule are bound by a call in this mode.
fn bound_by_call(program: &Program, terms: &Terms, rule: RuleId, mode: Mode) -> Vec<bool> {
    let mut known = vec![false; program.rule(rule).variables as usize];
    for (place, &arg) in terms.args(program.rule(rule).head).iter().enumerate() {
        if mode.gives(place) {
            bind(terms, arg, &mut known);
        }
    }
    known
}

/// Works out which modes are ready to be called, and remembers the results.
#[derive(Default)]
pub struct Modes {
    readiness: FxHashMap<Mode, bool>,
    /// The modes that are taken to be ready, in the order in which they were met.
    order: Vec<Mode>,
}

impl Modes {
    /// Whether, in this mode, each rule of the predicate has an order of subgoals in which all get their input.
    pub fn is_ready(&mut self, program: &Program, bank: &Bank, mode: Mode) -> bool {
        if let Some(&is_ready) = self.readiness.get(&mode) {
            return is_ready;
        }
        // A recursive call is assumed to be ready. If that proves wrong, all that was concluded since is forgotten.
        let since = self.order.len();
        self.readiness.insert(mode, true);
        self.order.push(mode);
        let is_ready =
            deep(|| program.rules_with_bodies(mode.predicate).all(|rule| self.can_run(program, bank, rule, mode)));
        if !is_ready {
            for other in self.order.drain(since..) {
                self.readiness.remove(&other);
            }
            self.readiness.insert(mode, false);
        }
        is_ready
    }

    fn can_run(&mut self, program: &Program, bank: &Bank, rule: RuleId, mode: Mode) -> bool {
        let terms = &bank.terms;
        let mut left = program.body(rule).to_vec();
        let mut known = bound_by_call(program, terms, rule, mode);
        loop {
            let mut is_ready = |&goal: &Term| match bank.signature.builtin(terms.symbol(goal)) {
                Some(builtin) => has_input(builtin, terms, goal, &known),
                None => self.is_ready(program, bank, Mode::of(terms, goal, |var| known[var])),
            };
            let Some(place) = left.iter().position(&mut is_ready) else {
                // Unification can be run even if both sides have unbound variables.
                return left.iter().all(|&goal| terms.symbol(goal) == Symbol::EQUALS);
            };
            bind(terms, left.remove(place), &mut known);
        }
    }
}

/// The goals that Prolog, going from left to right, would reach before their input is bound: the first of each rule,
/// with that rule. A fault inside a rule of the library is blamed on the goal that calls it.
pub fn premature_goals(program: &Program, bank: &Bank, is_library: impl Fn(RuleId) -> bool) -> Vec<(RuleId, Term)> {
    let pending: Vec<Mode> =
        program.roots().map(|root| Mode { predicate: bank.terms.symbol(root), given: 0 }).collect();
    let seen = pending.iter().copied().collect();
    LeftToRight { program, bank, is_library: &is_library, modes: Modes::default(), pending, seen }.run()
}

/// Follows the calls from the query as Prolog would make them, with modes in place of values.
struct LeftToRight<'a> {
    program: &'a Program<'a>,
    bank: &'a Bank,
    is_library: &'a dyn Fn(RuleId) -> bool,
    modes: Modes,
    /// The calls whose rules are yet to be walked.
    pending: Vec<Mode>,
    seen: FxHashSet<Mode>,
}

impl LeftToRight<'_> {
    fn run(mut self) -> Vec<(RuleId, Term)> {
        let mut found = Vec::new();
        while let Some(mode) = self.pending.pop() {
            for rule in self.program.rules_with_bodies(mode.predicate) {
                if !(self.is_library)(rule)
                    && let Some(goal) = self.walk(rule, mode)
                    && found.iter().all(|&(other, _)| other != rule)
                {
                    found.push((rule, goal));
                }
            }
        }
        found
    }

    /// Notes the calls that a rule makes, and returns its first premature goal.
    fn walk(&mut self, rule: RuleId, mode: Mode) -> Option<Term> {
        let terms = &self.bank.terms;
        let mut known = bound_by_call(self.program, terms, rule, mode);
        // The unifications so far of which neither side is bound yet.
        let mut equations = Vec::new();
        let mut first = None;
        for &goal in self.program.body(rule) {
            let called = Mode::of(terms, goal, |var| known[var]);
            if self.is_premature(goal, called, &known) {
                first = first.or(Some(goal));
            }
            match self.bank.signature.builtin(called.predicate) {
                Some(Builtin::Unify) => equations.push(goal),
                Some(Builtin::Fails(negated)) => self.note(Mode { predicate: negated, given: u64::MAX }),
                Some(Builtin::Is) => bind(terms, goal, &mut known),
                Some(_) => {}
                None => {
                    self.note(called);
                    bind(terms, goal, &mut known);
                }
            }
            while let Some(place) = equations.iter().position(|&goal| has_input(Builtin::Unify, terms, goal, &known)) {
                bind(terms, equations.remove(place), &mut known);
            }
        }
        first
    }

    fn note(&mut self, call: Mode) {
        if self.seen.insert(call) {
            self.pending.push(call);
        }
    }

    fn is_premature(&mut self, goal: Term, called: Mode, known: &[bool]) -> bool {
        let Bank { terms, signature } = self.bank;
        let name = signature.name(called.predicate);
        match signature.builtin(called.predicate) {
            Some(Builtin::Unify) => false,
            // `dif` waits for its arguments in Prolog too.
            Some(builtin) => name != "dif" && !has_input(builtin, terms, goal, known),
            None if self.program.rules_with_bodies(called.predicate).any(self.is_library) => {
                !self.modes.is_ready(self.program, self.bank, called)
            }
            None => false,
        }
    }
}
