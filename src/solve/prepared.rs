//! What is made of a knowledge base once, and shared by all its queries: clauses, Horn rules and their indexes.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::check::{HornTheory, Refusal};
use crate::cnf::ClauseSet;
use crate::horn::{NotHorn, RuleBase};
use crate::logic::{Bank, Claim, DistinctConstants, Kind, Limits, Origin, Problem, Query, Reason, Stop};

/// The clauses of a knowledge base, and what the engines and the checker build from them.
#[derive(Clone, Debug)]
pub struct Prepared {
    /// The knowledge base's bank, with the symbols and terms of all that is here added. A query is read into a copy.
    pub bank: Bank,
    pub problem: Arc<Problem>,
    pub clausal: ClauseSet,
    /// The clauses as Horn rules, or the reason why they are not Horn.
    pub rules: Result<RuleBase, NotHorn>,
    /// The checker's own reading of Horn statements. It is made in advance only if more queries are expected.
    pub theory: Result<HornTheory, Refusal>,
    /// Which constants differ, without and with `--unique-names`.
    distinct: OnceLock<Arc<DistinctConstants>>,
    distinct_with_unique_names: OnceLock<Arc<DistinctConstants>>,
}

#[derive(Clone, Debug, Default)]
enum State {
    /// No query has been asked yet.
    #[default]
    Unused,
    /// Statements have been added since. The knowledge base has taken the bank and the problem back.
    Outdated(Arc<Prepared>),
    /// A limit struck before the work was done. The next query goes on with it.
    Interrupted(Arc<Prepared>),
    Ready(Arc<Prepared>),
}

/// A knowledge base's [`Prepared`], made when it is first needed and brought up to date when statements are added.
#[derive(Debug, Default)]
pub struct Preparation(Mutex<State>);

impl Clone for Preparation {
    fn clone(&self) -> Preparation {
        Preparation(Mutex::new(self.state().clone()))
    }
}

impl Preparation {
    fn state(&self) -> std::sync::MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_unused(&self) -> bool {
        matches!(*self.state(), State::Unused)
    }

    /// The bank in which further statements must be read, if that is not the knowledge base's own.
    pub fn bank(&self) -> Option<Bank> {
        match &*self.state() {
            State::Ready(prepared) | State::Interrupted(prepared) => Some(prepared.bank.clone()),
            State::Unused | State::Outdated(_) => None,
        }
    }

    pub fn ready(&self) -> Option<Arc<Prepared>> {
        if let State::Ready(prepared) = &*self.state() { Some(prepared.clone()) } else { None }
    }

    /// Notes that statements were added, in a copy of `bank()` that the knowledge base now has.
    pub fn outdate(&mut self) {
        let mut state = self.state();
        if let State::Ready(mut shared) | State::Interrupted(mut shared) | State::Outdated(mut shared) =
            std::mem::take(&mut *state)
        {
            // With these copies gone, the knowledge base can grow its bank and its problem in place.
            let prepared = Arc::make_mut(&mut shared);
            prepared.bank = Bank::default();
            prepared.problem = Arc::default();
            prepared.distinct_with_unique_names.take();
            *state = State::Outdated(shared);
        }
    }

    /// Prepares what is not prepared yet. If it `expects_more` queries, it also builds what pays only for several.
    pub fn get(
        &self,
        bank: &Bank,
        problem: &Arc<Problem>,
        expects_more: bool,
        limits: &Limits,
    ) -> Result<Arc<Prepared>, Stop> {
        let mut state = self.state();
        let mut shared = match std::mem::take(&mut *state) {
            State::Ready(prepared) => {
                *state = State::Ready(prepared.clone());
                return Ok(prepared);
            }
            State::Unused => Arc::new(Prepared::empty(bank, problem)),
            State::Interrupted(prepared) => prepared,
            State::Outdated(mut shared) => {
                let prepared = Arc::make_mut(&mut shared);
                prepared.bank = bank.clone();
                prepared.problem = problem.clone();
                shared
            }
        };
        let result = Arc::make_mut(&mut shared).catch_up(expects_more, limits);
        *state = if result.is_ok() { State::Ready(shared.clone()) } else { State::Interrupted(shared.clone()) };
        result.map(|()| shared)
    }
}

impl Prepared {
    fn empty(bank: &Bank, problem: &Arc<Problem>) -> Prepared {
        Prepared {
            bank: bank.clone(),
            problem: problem.clone(),
            clausal: ClauseSet::default(),
            rules: Ok(RuleBase::starting_at(0)),
            theory: Ok(HornTheory::default()),
            distinct: OnceLock::new(),
            distinct_with_unique_names: OnceLock::new(),
        }
    }

    /// Prepares a problem that is asked only once.
    pub fn for_one_question(bank: &Bank, problem: &Arc<Problem>, limits: &Limits) -> Result<Prepared, Stop> {
        let mut prepared = Prepared::empty(bank, problem);
        prepared.catch_up(false, limits)?;
        Ok(prepared)
    }

    /// Takes in the statements of the problem that have no clauses yet.
    fn catch_up(&mut self, expects_more: bool, limits: &Limits) -> Result<(), Stop> {
        if self.distinct.get().is_some() && self.may_have_new_distinctions() {
            self.distinct.take();
        }
        self.clausal.extend_for_engines(&self.problem, &mut self.bank, limits)?;
        if let Ok(rules) = &mut self.rules {
            match rules.extend(&self.clausal.clauses, &mut self.bank, limits) {
                Ok(()) => {}
                Err(NotHorn::Stopped(stop)) => return Err(stop),
                Err(cause) => self.rules = Err(cause),
            }
        }
        if !expects_more {
            return Ok(());
        }
        if let (Ok(rules), Ok(theory)) = (&self.rules, &mut self.theory) {
            rules.build_indexes(&self.bank.terms);
            match theory.extend(&self.problem, &self.clausal.witnesses, &mut self.bank, &mut limits.meter()) {
                Ok(()) => theory.build_indexes(&self.bank.terms),
                Err(refusal) => self.theory = Err(refusal),
            }
        }
        self.bank.share();
        Ok(())
    }

    /// In TPTP, any new statement may name a new distinct object.
    fn may_have_new_distinctions(&self) -> bool {
        let mut new_statements = self.problem.statements.since(self.clausal.statements);
        self.bank.signature.has_tptp_names
            || new_statements.any(|(_, statement)| matches!(statement.claim, Claim::Distinct(_)))
    }

    /// Which constants are known to differ. The knowledge base's own set serves, unless the query adds a constant to it.
    pub fn distinctions(&self, query: Option<&Query>, bank: &Bank, unique_names: bool) -> Arc<DistinctConstants> {
        let cache = if unique_names { &self.distinct_with_unique_names } else { &self.distinct };
        let stated =
            cache.get_or_init(|| Arc::new(DistinctConstants::new(&self.problem, None, &self.bank, unique_names)));
        let signature = &bank.signature;
        let mut has_more = false;
        let mut note = |symbol| {
            let is_constant = signature.kind(symbol) == Kind::Function && signature.arity(symbol) == 0;
            has_more |= signature.origin(symbol) == Origin::Object && !stated.has(Reason::Objects, symbol);
            has_more |= unique_names && is_constant && !stated.has(Reason::UniqueNames, symbol);
        };
        if let Some(query) = query {
            query.body.for_each_atom(&mut |atom| bank.terms.for_each_symbol(atom, &mut note));
        }
        if has_more {
            Arc::new(DistinctConstants::new(&self.problem, query, bank, unique_names))
        } else {
            stated.clone()
        }
    }
}
