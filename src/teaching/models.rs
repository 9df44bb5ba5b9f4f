//! All models of one size up to isomorphism, or a truth table if the problem is propositional.

use std::time::Duration;

use super::truth_table::TruthTable;
use crate::check::{self, Assumptions, Evaluator, Refusal};
use crate::cnf::ClauseSet;
use crate::evidence::Interpretation;
use crate::knowledge::KnowledgeBase;
use crate::logic::{Bank, DistinctConstants, Formula, Limits, Problem, Stop, Symbol};
use crate::model::{Domain, Enumeration};
use crate::solve::{Error, Options};

/// The most work that evaluating one query in one model may take.
const WORK_FOR_A_QUERY: u64 = 10_000_000;
/// About what it takes to print one entry of a model's tables.
const TIME_TO_PRINT_AN_ENTRY: Duration = Duration::from_micros(1);
const BYTES_TO_PRINT_AN_ENTRY: usize = 100;

#[derive(Clone, Copy)]
pub struct Request {
    /// The number of elements. With `None`, the smallest that has a model.
    pub size: Option<usize>,
    /// How many models to keep. With `None`, they are only counted.
    pub shown: Option<usize>,
}

pub enum Models {
    Table(TruthTable),
    List(ModelList),
}

pub struct ModelList {
    pub request: Request,
    pub size: usize,
    pub count: usize,
    /// The first few, as many as were asked for.
    pub models: Vec<Interpretation>,
    /// The limit that cut the search short.
    pub stop: Option<Stop>,
}

impl Models {
    pub fn find(knowledge: &KnowledgeBase, request: Request, options: &Options) -> Result<Models, Error> {
        super::require_logic(&knowledge.problem, &knowledge.bank)?;
        if request.size.is_none()
            && let Some(table) = TruthTable::new(&knowledge.problem, &knowledge.bank)
        {
            return Ok(match request.shown {
                Some(_) => Models::Table(table),
                None => Models::List(ModelList { count: table.model_count(), ..ModelList::empty(request) }),
            });
        }
        ModelList::search(knowledge, request, options).map(Models::List)
    }

    /// Whether the search ran to its end.
    pub fn is_complete(&self) -> bool {
        !matches!(self, Models::List(ModelList { stop: Some(_), .. }))
    }
}

impl ModelList {
    fn empty(request: Request) -> ModelList {
        ModelList { request, size: 1, count: 0, models: Vec::new(), stop: None }
    }

    /// Enumerates the models of one size after another, until a size has some. The checker confirms each model.
    fn search(knowledge: &KnowledgeBase, request: Request, options: &Options) -> Result<ModelList, Error> {
        let limits = &options.limits();
        let problem = &*knowledge.problem;
        let mut bank = knowledge.bank.clone();
        let vocabulary = vocabulary(problem, &bank);
        let distinct = DistinctConstants::new(problem, None, &bank, options.unique_names);
        let clausal = ClauseSet::new(problem, &mut bank, limits)?;
        let posed = clausal.pose(problem, None, &mut bank, limits)?;
        let task = posed.task(&distinct, 0, limits);
        let mut search_limits = limits.clone();
        let meter = &mut limits.meter();
        let premises = Assumptions { problem, query: None, distinct: &distinct };
        let is_propositional =
            !clausal.has_equality && vocabulary.iter().all(|&symbol| bank.signature.is_proposition(symbol));
        let sizes = match request.size {
            Some(size) => size..=size,
            None if is_propositional => 1..=1,
            None => 1..=usize::MAX,
        };
        let mut list = ModelList::empty(request);
        for size in sizes {
            list.size = size;
            let enumerate = |domain| {
                let mut enumeration =
                    Enumeration::new(&bank, &task, &vocabulary, domain, meter)?.ok_or(Stop::Memory)?;
                while let Some(model) = enumeration.next(meter)? {
                    check::model(&model, premises, None, &bank, limits)?;
                    list.count += 1;
                    if list.models.len() < request.shown.unwrap_or(0) {
                        set_aside_for_printing(&model, &mut search_limits);
                        *meter = search_limits.meter();
                        list.models.push(model);
                        meter.check()?;
                    }
                }
                Ok(())
            };
            match Domain::all(size, &bank).try_for_each(enumerate) {
                Ok(()) => {}
                Err(Refusal::Stopped(stop)) => list.stop = Some(stop),
                Err(refusal) => return Err(Error::Internal(format!("the checker refused a model: {refusal:?}"))),
            }
            if list.count > 0 || list.stop.is_some() {
                break;
            }
        }
        Ok(list)
    }
}

/// Narrows the limits of the search, so that there is still room to print the model when it ends.
fn set_aside_for_printing(model: &Interpretation, limits: &mut Limits) {
    let entries: usize = model.functions.values().map(Vec::len).chain(model.predicates.values().map(Vec::len)).sum();
    let time = TIME_TO_PRINT_AN_ENTRY.mul_f64(entries as f64);
    limits.deadline = limits.deadline.map(|deadline| deadline.checked_sub(time).unwrap_or(deadline));
    limits.memory = limits.memory.map(|bytes| bytes.saturating_sub(entries.saturating_mul(BYTES_TO_PRINT_AN_ENTRY)));
}

/// The symbols of the statements and of all queries, so that each query has a value in a model.
fn vocabulary(problem: &Problem, bank: &Bank) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for query in problem.queries.iter().map(Some).chain([None]) {
        symbols.extend(problem.vocabulary(query, bank));
    }
    symbols.sort_unstable();
    symbols.dedup();
    symbols
}

/// Each query with its truth value in the model. A query that takes too long to evaluate is left out.
pub fn query_values(model: &Interpretation, knowledge: &KnowledgeBase) -> Vec<(Formula, bool)> {
    let mut values = Vec::new();
    for query in &knowledge.problem.queries {
        let formula = query.formula();
        if let Ok(mut evaluator) = Evaluator::new(model, &knowledge.bank, &Limits::default().for_work(WORK_FOR_A_QUERY))
            && let Ok(value) = evaluator.holds(&formula)
        {
            values.push((formula, value));
        }
    }
    values
}
