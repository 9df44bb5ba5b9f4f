//! From a task to the clauses that one strategy starts with.
//!
//! A `survey` of the task is made once, for all strategies. Then [`prepare`] takes these steps, as far as the strategy
//! asks for them:
//!
//! 1. Select the axioms that are relevant to the goal, by SInE (`survey`), by `ranking`, or by both.
//! 2. Drop the clauses that have a pure predicate (`purity`).
//! 3. Copy the rest into the search's own signature and arena.
//! 4. Replace defined functions by their definitions (`unfolding`).
//! 5. Give the goal's ground terms names (`goal`).

mod goal;
mod purity;
mod ranking;
mod survey;
#[cfg(test)]
mod tests;
mod unfolding;

pub use self::survey::{Profile, TaskAnalysis};
use super::completeness::{Completeness, Loss};
use super::strategy::Strategy;
use crate::logic::{Bank, ClauseId, DistinctConstants, Meter, Role, Stop, Symbol, Task, Term};
use crate::saturate::clauses::arena::{self, Arena, for_each_subterm};
use crate::saturate::clauses::draft::{Action, Draft, Inference, Lineage};
use crate::saturate::clauses::store::Store;
use crate::saturate::clauses::symbols::Symbols;

/// What a search starts from.
pub struct Preprocessed {
    pub symbols: Symbols,
    pub terms: Arena,
    /// Holds the definitions that the histories of `clauses` refer to.
    pub store: Store,
    pub clauses: Vec<Draft>,
    pub distinct: DistinctConstants,
    /// The goal's ground subterms.
    pub goal_terms: Vec<Term>,
    /// Constants that are in no clause: see `simplify::joinability`.
    pub sample_constants: Vec<Symbol>,
    /// Whether a model of `clauses` would show that the task has one.
    pub completeness: Completeness,
    /// The size above which a clause is dropped.
    pub max_size: u32,
}

/// The least limit on the size of a clause. It is raised for input that comes near it.
const DEFAULT_MAX_SIZE: u32 = 2_000;
/// An equation with more variables than this is not tested for ground joinability.
const SAMPLE_CONSTANTS: usize = 6;

pub fn prepare(
    bank: &Bank,
    task: &Task,
    survey: &TaskAnalysis,
    strategy: &Strategy,
    meter: &mut Meter,
) -> Result<Preprocessed, Stop> {
    let levels = survey.levels(strategy.relevance);
    let mut completeness = Completeness::default();
    let is_relevant = |&id: &ClauseId| strategy.relevance.admits(levels[survey.statement_of(id)], survey.rank(id));
    let mut chosen: Vec<ClauseId> = task.clauses().map(|(id, _)| id).filter(is_relevant).collect();
    if chosen.len() < survey.profile.clauses {
        completeness.lose(Loss::IrrelevantAxioms);
    }
    meter.spend(3 * survey.profile.clauses as u64 + 15 * chosen.len() as u64)?;
    if strategy.eliminate_pure && !purity::eliminate(bank, task, &mut chosen, strategy.prune_definitions, meter)? {
        completeness.lose(Loss::PrunedDefinitions);
    }
    let mut input = Preprocessed { completeness, ..import(bank, task, survey, &chosen, &levels, meter)? };
    if strategy.unfold {
        unfolding::unfold(&mut input, meter)?;
    }
    let is_goal = |draft: &Draft| survey.is_goal(task.clause(ClauseId(draft.history[0].main.clause)));
    count_symbols(&mut input, is_goal);
    input.goal_terms = goal::ground_subterms(&input.terms, input.clauses.iter().filter(|draft| is_goal(draft)));
    if strategy.name_goal_terms {
        goal::name_terms(&mut input);
    }
    if strategy.ground_joining {
        input.sample_constants = (0..SAMPLE_CONSTANTS).map(|_| input.symbols.fresh_constant()).collect();
    }
    Ok(input)
}

/// Copies the `chosen` clauses and the distinct constants into a new signature and arena. `levels` is by statement.
fn import(
    bank: &Bank,
    task: &Task,
    survey: &TaskAnalysis,
    chosen: &[ClauseId],
    levels: &[u8],
    meter: &mut Meter,
) -> Result<Preprocessed, Stop> {
    let mut symbols = Symbols::new(bank);
    let mut terms = Arena::default();
    let mut clauses = Vec::with_capacity(chosen.len());
    let mut max_size = DEFAULT_MAX_SIZE;
    for &id in chosen {
        let input = task.clause(id);
        let literals = symbols.import(bank, &mut terms, &input.clause);
        let size = arena::size(&terms, &literals);
        meter.spend(40 + 12 * u64::from(size))?;
        max_size = max_size.max(size.saturating_mul(3));
        let supported = survey.is_goal(input) || input.role == Role::Hypothesis;
        let level = levels[survey.statement_of(id)].min(survey::FARTHEST);
        let lineage = Lineage::of_input(level, survey.rank(id), supported);
        clauses.push(Draft::new(literals, Inference::of(Action::Input, id.0), lineage));
    }
    let mut distinct = DistinctConstants::default();
    if survey.profile.equality {
        for (reason, members) in task.distinct.groups() {
            distinct.add(reason, members.iter().map(|&member| symbols.local(bank, member)).collect());
        }
    }
    Ok(Preprocessed {
        symbols,
        terms,
        store: Store::default(),
        clauses,
        distinct,
        goal_terms: Vec::new(),
        sample_constants: Vec::new(),
        completeness: Completeness::default(),
        max_size,
    })
}

/// Records how often each symbol occurs, how near to the goal, and whether in the goal itself.
fn count_symbols(Preprocessed { symbols, terms, clauses, .. }: &mut Preprocessed, is_goal: impl Fn(&Draft) -> bool) {
    for draft in clauses {
        let in_goal = is_goal(draft);
        for literal in &draft.literals {
            for_each_subterm(terms, literal.atom(), 0, &mut |term, _| {
                let info = &mut symbols[terms.symbol(term)];
                let Lineage { level, rank, .. } = draft.lineage;
                let is_first = info.frequency == 0;
                info.level = if is_first { level } else { info.level.min(level) };
                info.rank = if is_first { rank } else { info.rank.min(rank) };
                info.frequency += 1;
                info.in_goal |= in_goal;
                true
            });
        }
    }
    symbols[Symbol::EQUALS].in_goal = false;
}
