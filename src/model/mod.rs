//! The finite model finder, in the style of MACE and after Paradox (Claessen and Sörensson).
//!
//! Over a domain of `n` elements, an interpretation is a finite set of tables, so whether clauses have a model of that
//! size is a propositional problem. There is a variable for each entry: one for `P(0, 1)`, and one for `f(0) = 1`. The
//! finder poses this problem for `n` = 1, 2, 3, …, and reads the interpretation off the first model that the SAT solver
//! finds.
//!
//! 1. `flatten` removes nested terms, so that each literal is one entry of one table: `P(f(x))` becomes `f(x) ≠ y ∨
//!    P(y)`.
//! 2. `split` cuts up clauses with many variables, as a clause of `k` variables has `nᵏ` instances.
//! 3. `sorts` finds which arguments hold the same kind of thing, and `sizes` gives each such sort its number of
//!    elements.
//! 4. `ground` gives the solver every instance of every clause, and says that a function has exactly one value at each
//!    argument. `symmetry` adds clauses that rule out most permutations of a model.
//!
//! With two elements, the clause above gives:
//!
//! ```text
//! f(0) ≠ 0 ∨ P(0)     f(0) ≠ 1 ∨ P(1)     f(0) = 0 ∨ f(0) = 1     f(0) ≠ 0 ∨ f(0) ≠ 1
//! f(1) ≠ 0 ∨ P(0)     f(1) ≠ 1 ∨ P(1)     f(1) = 0 ∨ f(1) = 1     f(1) ≠ 0 ∨ f(1) ≠ 1
//! ```

mod apart;
mod domain;
mod enumerate;
mod flatten;
mod ground;
mod instances;
mod isomorphism;
mod layout;
mod sizes;
mod sorts;
mod split;
mod symmetry;
#[cfg(test)]
mod tests;

pub use self::domain::Domain;
pub use self::enumerate::Enumeration;
use self::flatten::Theory;
use self::ground::Grounding;
use self::sizes::Sizes;
use self::sorts::Sorts;
use crate::evidence::{End, Interpretation};
use crate::logic::{Bank, Kind, Limits, Meter, Stop, Symbol, Task, sort};

/// The most entries that a table of an interpretation may have.
const LARGEST_TABLE: usize = 1 << 24;

/// After this much work, a model that is larger than it need be is better than none.
const LEAP_AFTER: u64 = 2_000_000;

/// What kind of model is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Aim {
    /// All sorts grow together.
    #[default]
    Smallest,
    /// All sorts grow together, and each entry is tried as false first, so that few atoms are true. That is slower on
    /// hard problems.
    Readable,
    /// Each sort grows only if it must. That is quicker on hard problems.
    Any,
}

/// A search for a finite model, which can be stopped and taken up again.
///
/// The schedule gives the finder one slice of work at a time, so all its state is here. The first `run` prepares the
/// clauses. Each later one goes on with the `grounding` for the current `sizes`, and when that has no model, grows the
/// sizes and starts a new one.
#[derive(Default)]
pub struct Finder {
    aim: Aim,
    /// The flat clauses and their sorts, once the first run has made them.
    prepared: Option<(Theory, Sorts)>,
    /// The sizes being tried.
    sizes: Sizes,
    grounding: Option<Grounding>,
    has_given_up: bool,
    /// The search has passed the size up to which the clauses must have a model if they have any, so they have none.
    pub has_ruled_out: bool,
    /// The work of all runs so far.
    pub work: u64,
}

impl Finder {
    pub fn new(aim: Aim) -> Finder {
        Finder { aim, ..Finder::default() }
    }

    /// Gives `End::Model`, `End::GaveUp` or `End::Stopped`. Every call must be for the same task.
    pub fn run(&mut self, bank: &Bank, task: &Task, limits: &Limits) -> End {
        let meter = &mut limits.meter();
        let outcome = self.search(bank, task, meter);
        self.work += meter.work();
        match outcome {
            Ok(Some(interpretation)) => End::Model(interpretation),
            Ok(None) => {
                self.give_up();
                End::GaveUp
            }
            Err(stop) => End::Stopped(stop),
        }
    }

    /// Ends the search for good, and frees its memory.
    pub fn give_up(&mut self) {
        self.has_given_up = true;
        self.grounding = None;
    }

    /// The size that the search has reached.
    pub fn size(&self) -> usize {
        self.sizes.domain()
    }

    fn search(&mut self, bank: &Bank, task: &Task, meter: &mut Meter) -> Result<Option<Interpretation>, Stop> {
        let is_by_sort = self.aim == Aim::Any;
        let (theory, sorts) = match &mut self.prepared {
            Some(prepared) => prepared,
            unprepared => {
                let (theory, sorts) = prepare(bank, task, is_by_sort, meter)?;
                let least = Sizes::least(&sorts);
                self.sizes = if is_by_sort { least } else { Sizes::uniform(&sorts, least.domain()) };
                unprepared.insert((theory, sorts))
            }
        };
        while !self.has_given_up {
            let growing: Vec<usize> = (0..sorts.sorts.len()).filter(|&sort| self.sizes.can_grow(sorts, sort)).collect();
            // With only one sort that can grow, there is no need to ask the solver which is too small.
            let suspects = if is_by_sort && growing.len() > 1 { &growing[..] } else { &[] };
            if self.grounding.is_none() {
                self.grounding = Grounding::new(theory, sorts, &self.sizes, self.aim, suspects);
            }
            let Some(grounding) = &mut self.grounding else { break };
            if let Some(model) = grounding.solve(theory, sorts, meter)? {
                return Ok(Some(model));
            }
            let blamed = if suspects.is_empty() { growing } else { grounding.blamed() };
            self.grounding = None;
            if !is_by_sort {
                self.sizes = Sizes::uniform(sorts, self.sizes.domain() + 1);
            } else if self.work + meter.work() < LEAP_AFTER || !self.sizes.leap(sorts, &blamed) {
                self.sizes.grow(sorts, &blamed);
            }
            self.has_ruled_out = blamed.is_empty() || sorts.bound.is_some_and(|bound| self.sizes.domain() > bound);
            self.has_given_up = self.has_ruled_out;
        }
        Ok(None)
    }
}

/// Flattens and splits the clauses, and infers their sorts. `is_by_sort` says that each sort will grow by itself.
fn prepare(bank: &Bank, task: &Task, is_by_sort: bool, meter: &mut Meter) -> Result<(Theory, Sorts), Stop> {
    let mut theory = Theory::new(bank, task, meter)?;
    split::split(&mut theory, meter)?;
    if is_by_sort {
        // Small clauses go first: the entries that they settle make instances of the large ones needless.
        sort::by_key(&mut theory.clauses, |clause| clause.variables);
    }
    let mut sorts = Sorts::infer(&theory);
    if is_by_sort {
        sorts.put_apart_first();
    }
    Ok((theory, sorts))
}

/// The interpretation without introduced symbols, and with a table for each of `vocabulary`: one that no clause
/// mentions can be anything. `None` if a table would be too large.
pub fn restrict(mut interpretation: Interpretation, vocabulary: &[Symbol], bank: &Bank) -> Option<Interpretation> {
    let signature = &bank.signature;
    interpretation.functions.retain(|&symbol, _| !signature.origin(symbol).is_introduced());
    interpretation.predicates.retain(|&symbol, _| !signature.origin(symbol).is_introduced());
    for &symbol in vocabulary {
        let entries = interpretation
            .size
            .checked_pow(signature.arity(symbol) as u32)
            .filter(|&entries| entries <= LARGEST_TABLE)?;
        match signature.kind(symbol) {
            Kind::Function => _ = interpretation.functions.entry(symbol).or_insert_with(|| vec![0; entries]),
            // A sort that needed no guards has all elements.
            Kind::Predicate => {
                interpretation.predicates.entry(symbol).or_insert_with(|| vec![signature.is_sort(symbol); entries]);
            }
        }
    }
    Some(interpretation)
}
