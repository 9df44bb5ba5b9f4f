//! Forward chaining on relations, for function-free programs: semi-naive evaluation, stratum by stratum.
//!
//! Each predicate is a relation, and a rule is a join of the relations in its body. *Naive* evaluation would run every
//! join again and again until nothing is new, and so repeat all earlier work in each round. But a new conclusion needs
//! at least one new premise. So *semi-naive* evaluation joins only the rows that the last round added, its *delta*,
//! with the rest. A rule with several recursive subgoals is run once for each, with that subgoal reading the delta:
//!
//! ```text
//! path(X, Z) :- path(X, Y), path(Y, Z).
//!
//! Δpath(X, Y) ⋈ all path(Y, Z)     and     old path(X, Y) ⋈ Δpath(Y, Z)
//! ```
//!
//! Subgoals before the delta read only old rows, so no combination of rows is tried twice.
//!
//! A *stratum* is a set of predicates that depend on each other. Strata are evaluated from the bottom up, and a
//! negation is tested only on a relation of a lower stratum that is complete.
//!
//! A row remembers just its round. If a proof is wanted, its derivation is found again from rows of earlier rounds.

mod conditions;
mod delta;
mod evaluate;
mod explain;
mod join;
mod load;
mod plan;
mod relation;
mod results;
mod seen;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::conditions::Domain;
use self::delta::Delta;
use self::join::Join;
use self::plan::{FlatRule, Stage, Start};
use self::relation::{ConstantId, Relation, Row};
pub use self::results::{answer, consequences};
use super::arithmetic::EvaluationError;
use super::rules::RuleId;
use crate::horn::builtins::Builtins;
use crate::logic::{Bank, Limits, Meter, Stop, Symbol, Term};

/// A row of a relation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RowRef {
    relation: usize,
    row: Row,
}

/// One way to run a rule, which has a plan of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    /// A place in `Database::rules`.
    rule: usize,
    start: Start,
}

/// A condition that has ended in an error.
struct FailedCondition {
    /// A place in `Database::rules`.
    rule: usize,
    /// The condition's place in the body as written.
    place: usize,
    registers: Vec<ConstantId>,
    error: EvaluationError,
}

/// A relation of which no more than so many rows are needed.
#[derive(Clone, Copy)]
struct Quota {
    relation: usize,
    rows: usize,
}

/// A program as relations and rules over registers, and the state of its evaluation.
///
/// `load` fills it from a `Program`. Each `pass` then goes through the strata and adds rows. A pass may give each
/// stratum only a little work, so that a few answers are found long before the relations are complete, and a later pass
/// goes on from the rows that are there. Relations are known by number, which indexes the first five lists.
#[derive(Default)]
struct Database {
    relations: Vec<Relation>,
    predicates: Vec<Symbol>,
    /// The clause of each row that is a stated fact. Those rows come first.
    stated: Vec<Vec<RuleId>>,
    /// The places in `rules` of the rules that conclude the relation.
    rules_for: Vec<Vec<usize>>,
    /// Whether the relation has all its rows.
    is_complete: Vec<bool>,
    relation_numbers: FxHashMap<Symbol, usize>,

    domain: Domain,
    rules: Vec<FlatRule>,
    plans: FxHashMap<Variant, Vec<Stage>>,

    /// The number of rounds so far, in all strata together.
    round: u32,
    /// How many strata the current pass has begun. After a stop, the next pass goes on with the one after those.
    strata_begun: usize,
    quota: Option<Quota>,
    /// The error that has cancelled the evaluation.
    failure: Option<FailedCondition>,
}

impl Database {
    fn new(limits: &Limits) -> Database {
        let mut database = Database::default();
        database.domain.builtins = Builtins::new(limits);
        database
    }

    /// A row as a ground atom.
    fn atom(&self, bank: &mut Bank, RowRef { relation, row }: RowRef) -> Term {
        let tuple = self.relations[relation].rows.get(row);
        let args: smallvec::SmallVec<[Term; 8]> =
            tuple.iter().map(|&value| self.domain.constants[value as usize]).collect();
        bank.terms.app(self.predicates[relation], &args)
    }

    /// Joins a rule's body, with each subgoal reading its range of rows, and adds the heads to `delta`. Without a
    /// delta, it returns the registers of the first solution.
    fn join(
        &mut self,
        variant: Variant,
        ranges: &[Range<Row>],
        registers: Vec<ConstantId>,
        delta: Option<&mut Delta>,
        bank: &mut Bank,
        meter: &mut Meter,
    ) -> Result<Option<Vec<ConstantId>>, Stop> {
        meter.spend(30)?;
        if ranges.iter().any(Range::is_empty) {
            return Ok(None);
        }
        let rule = &self.rules[variant.rule];
        let stages = self.plans.entry(variant).or_insert_with(|| plan::plan(rule, variant.start, &mut self.relations));
        let mut join = Join {
            rule,
            stages,
            relations: &self.relations,
            ranges,
            registers,
            delta,
            domain: &mut self.domain,
            bank,
            meter,
            tuple: Vec::new(),
            error: None,
        };
        let outcome = join.start();
        if let Some((place, error)) = join.error {
            self.failure =
                Some(FailedCondition { rule: variant.rule, place, registers: join.registers.clone(), error });
        }
        Ok(outcome?.then_some(join.registers))
    }
}
