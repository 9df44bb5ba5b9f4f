//! From a task to the clauses that one strategy starts with.

mod goal;
mod purity;
mod ranking;
mod survey;
#[cfg(test)]
mod tests;
mod unfolding;

pub use self::survey::{Profile, Survey};
use super::completeness::{Completeness, Loss};
use super::strategy::Strategy;
use crate::logic::{Bank, ClauseId, Distinctions, Meter, Role, Stop, Symbol, Task, Term};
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
    pub distinct: Distinctions,
    /// The goal's ground subterms.
    pub goal_terms: Vec<Term>,
    /// Constants that are in no clause: see `simplify::joinability`.
    pub sample_constants: Vec<Symbol>,
    /// Whether a model of `clauses` would show that the task has one.
    pub completeness: Completeness,
    pub max_size: u32,
}

/// The least limit on the size of a clause. It is raised for input that comes near it.
const DEFAULT_MAX_SIZE: u32 = 2_000;
const SAMPLE_CONSTANTS: usize = 6;

pub fn prepare(
    bank: &Bank,
    task: &Task,
    survey: &Survey,
    strategy: &Strategy,
    meter: &mut Meter,
) -> Result<Preprocessed, Stop> {
    let levels = survey.levels(strategy.relevance);
    let level = |id: ClauseId| levels[survey.statement_of(id)];
    let is_near = |&id: &ClauseId| strategy.relevance.admits(level(id), survey.rank(id));
    let mut chosen: Vec<ClauseId> = task.clauses().map(|(id, _)| id).filter(is_near).collect();
    let mut completeness = Completeness::default();
    if chosen.len() < survey.profile.clauses {
        completeness.lose(Loss::IrrelevantAxioms);
    }
    meter.spend(3 * survey.profile.clauses as u64 + 15 * chosen.len() as u64)?;
    if strategy.eliminate_pure && !purity::eliminate(bank, task, &mut chosen, strategy.prune_definitions, meter)? {
        completeness.lose(Loss::PrunedDefinitions);
    }

    let (mut symbols, mut terms) = (Symbols::new(bank), Arena::default());
    let mut clauses = Vec::with_capacity(chosen.len());
    let mut max_size = DEFAULT_MAX_SIZE;
    for &id in &chosen {
        let input = task.clause(id);
        let literals = symbols.import(bank, &mut terms, &input.clause);
        let size = arena::size(&terms, &literals);
        meter.spend(40 + 12 * u64::from(size))?;
        max_size = max_size.max(size.saturating_mul(3));
        let supported = survey.is_goal(input) || input.role == Role::Hypothesis;
        let lineage = Lineage::of_input(level(id).min(survey::FARTHEST), survey.rank(id), supported);
        clauses.push(Draft::new(literals, Inference::of(Action::Input, id.0), lineage));
    }
    let mut distinct = Distinctions::default();
    if survey.profile.equality {
        for (reason, members) in task.distinct.groups() {
            distinct.add(reason, members.iter().map(|&member| symbols.local(bank, member)).collect());
        }
    }
    let mut input = Preprocessed {
        symbols,
        terms,
        store: Store::default(),
        clauses,
        distinct,
        goal_terms: Vec::new(),
        sample_constants: Vec::new(),
        completeness,
        max_size,
    };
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

fn count_symbols(Preprocessed { symbols, terms, clauses, .. }: &mut Preprocessed, is_goal: impl Fn(&Draft) -> bool) {
    for draft in clauses {
        let in_goal = is_goal(draft);
        for literal in &draft.literals {
            for_each_subterm(terms, literal.atom(), 0, &mut |term, _| {
                let info = &mut symbols[terms.symbol(term)];
                let Lineage { level, rank, .. } = draft.lineage;
                (info.level, info.rank) =
                    if info.frequency == 0 { (level, rank) } else { (info.level.min(level), info.rank.min(rank)) };
                info.frequency += 1;
                info.in_goal |= in_goal;
                true
            });
        }
    }
    symbols[Symbol::EQUALS].in_goal = false;
}
