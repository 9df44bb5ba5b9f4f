//! What is made of a knowledge base once, and shared by all its queries: clauses, Horn rules and their indexes.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::check::{Refusal, Theory};
use crate::cnf::Clausal;
use crate::horn::{NotHorn, RuleBase};
use crate::logic::{Bank, Claim, Distinctions, Kind, Limits, Origin, Problem, Query, Reason, Stop};

#[derive(Clone, Debug)]
pub struct Prepared {
    /// The knowledge base's own, with the symbols and terms of all that is here. A query is read into a copy.
    pub bank: Bank,
    pub problem: Arc<Problem>,
    pub clausal: Clausal,
    pub rules: Result<RuleBase, NotHorn>,
    /// The checker's reading of the statements, where more than one query is expected and they are Horn.
    pub theory: Result<Theory, Refusal>,
    /// Without and with unique names.
    distinct: [OnceLock<Arc<Distinctions>>; 2],
}

#[derive(Clone, Debug, Default)]
enum State {
    #[default]
    Raw,
    /// A limit struck, or statements have been added. The bank is the knowledge base's unless it is here.
    Partial(Arc<Prepared>, bool),
    Ready(Arc<Prepared>),
}

/// A knowledge base's `Prepared`, made when it is first needed.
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

    /// The bank in which further statements must be read, if it is not the knowledge base's own.
    pub fn bank(&self) -> Option<Bank> {
        match &*self.state() {
            State::Ready(prepared) | State::Partial(prepared, true) => Some(prepared.bank.clone()),
            _ => None,
        }
    }

    pub fn ready(&self) -> Option<Arc<Prepared>> {
        if let State::Ready(prepared) = &*self.state() { Some(prepared.clone()) } else { None }
    }

    /// Notes that statements were added, in a copy of `bank()` that the knowledge base now has.
    pub fn outdate(&mut self) {
        let mut state = self.state();
        if let State::Ready(mut prepared) | State::Partial(mut prepared, _) = std::mem::take(&mut *state) {
            // It lets go of its shares, so that they can grow in place.
            let own = Arc::make_mut(&mut prepared);
            (own.bank, own.problem, own.distinct[1]) = Default::default();
            *state = State::Partial(prepared, false);
        }
    }

    /// Also says whether this call was the first to work on it.
    pub fn get(
        &self,
        bank: &Bank,
        problem: &Arc<Problem>,
        expects_more: bool,
        limits: &Limits,
    ) -> Result<(Arc<Prepared>, bool), Stop> {
        let mut state = self.state();
        let is_first = matches!(*state, State::Raw);
        let (mut shared, has_bank) = match std::mem::take(&mut *state) {
            State::Ready(prepared) => {
                *state = State::Ready(prepared.clone());
                return Ok((prepared, false));
            }
            State::Partial(prepared, has_bank) => (prepared, has_bank),
            State::Raw => {
                let (bank, problem, clausal, distinct) = Default::default();
                let (rules, theory) = (Ok(RuleBase::starting_at(0)), Ok(Theory::default()));
                (Arc::new(Prepared { bank, problem, clausal, rules, theory, distinct }), false)
            }
        };
        let prepared = Arc::make_mut(&mut shared);
        if !has_bank {
            (prepared.bank, prepared.problem) = (bank.clone(), problem.clone());
        }
        let outcome = prepared.catch_up(expects_more, limits);
        *state = if outcome.is_ok() { State::Ready(shared.clone()) } else { State::Partial(shared.clone(), true) };
        outcome.map(|()| (shared, is_first))
    }
}

impl Prepared {
    fn catch_up(&mut self, expects_more: bool, limits: &Limits) -> Result<(), Stop> {
        let mut new = self.problem.statements.since(self.clausal.statements);
        if self.distinct[0].get().is_some()
            && (self.bank.signature.has_tptp_names || new.any(|entry| matches!(entry.1.claim, Claim::Distinct(_))))
        {
            self.distinct[0].take();
        }
        self.clausal.extend_for_engines(&self.problem, &mut self.bank, limits)?;
        match self.rules.as_mut().map(|rules| rules.extend(&self.clausal.clauses, &mut self.bank, limits)) {
            Ok(Err(NotHorn::Stopped(stop))) => return Err(stop),
            Ok(Err(cause)) => self.rules = Err(cause),
            _ => {}
        }
        if let (Ok(rules), Ok(theory), true) = (&self.rules, &mut self.theory, expects_more) {
            rules.build_indexes(&self.bank.terms);
            match theory.extend(&self.problem, &self.clausal.witnesses, &mut self.bank, &mut limits.meter()) {
                Ok(()) => theory.build_indexes(&self.bank.terms),
                Err(refusal) => self.theory = Err(refusal),
            }
        }
        if expects_more {
            self.bank.share();
        }
        Ok(())
    }

    /// Those of the knowledge base, unless the query has a constant to add.
    pub fn distinctions(&self, query: Option<&Query>, bank: &Bank, unique_names: bool) -> Arc<Distinctions> {
        let stated = self.distinct[usize::from(unique_names)]
            .get_or_init(|| Arc::new(Distinctions::new(&self.problem, None, &self.bank, unique_names)));
        let (signature, mut has_more) = (&bank.signature, false);
        let mut note = |symbol| {
            let is_constant = signature.kind(symbol) == Kind::Function && signature.arity(symbol) == 0;
            has_more |= signature.origin(symbol) == Origin::Object && !stated.has(Reason::Objects, symbol)
                || unique_names && is_constant && !stated.has(Reason::UniqueNames, symbol);
        };
        query
            .iter()
            .for_each(|query| query.body.for_each_atom(&mut |atom| bank.terms.for_each_symbol(atom, &mut note)));
        if has_more { Arc::new(Distinctions::new(&self.problem, query, bank, unique_names)) } else { stated.clone() }
    }
}
