//! A thin interface to the SAT solver, batsat. A literal is twice its variable, plus one if negated.

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};

use crate::logic::{Meter, Stop};

pub type Literal = u32;

/// About what a conflict costs, in a meter's units.
const CONFLICT_WORK: u64 = 1_000;

#[derive(Default)]
struct Hooks {
    learnt: Option<Vec<Vec<Literal>>>,
    /// The solver asks whether to stop through a shared reference.
    meter: Cell<Option<Meter>>,
    stop: Cell<Option<Stop>>,
}

impl Callbacks for Hooks {
    fn on_new_clause(&mut self, clause: &[batsat::Lit], kind: ClauseKind) {
        if let (Some(learnt), ClauseKind::Learnt) = (&mut self.learnt, kind) {
            learnt.push(clause.iter().map(|literal| 2 * literal.var().idx() + u32::from(!literal.sign())).collect());
        }
        if let (Some(meter), ClauseKind::Learnt) = (self.meter.get_mut(), kind)
            && let Err(stop) = meter.spend(CONFLICT_WORK + 10 * clause.len() as u64)
        {
            self.stop.set(Some(stop));
        }
    }

    fn stop(&self) -> bool {
        let mut meter = self.meter.take();
        if let Some(Err(stop)) = meter.as_mut().map(|meter| meter.spend(10)) {
            self.stop.set(Some(stop));
        }
        self.meter.set(meter);
        self.stop.get().is_some()
    }
}

pub struct Solver {
    inner: Box<batsat::Solver<Hooks>>,
    buffer: Vec<batsat::Lit>,
}

fn to_batsat(literal: Literal) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::unsafe_from_idx(literal / 2), literal & 1 == 0)
}

impl Solver {
    /// If it `logs`, it keeps every clause that it learns, from which a refutation can be rebuilt.
    pub fn new(logs: bool) -> Solver {
        let hooks = Hooks { learnt: logs.then(Vec::new), ..Hooks::default() };
        Solver { inner: Box::new(batsat::Solver::new(SolverOpts::default(), hooks)), buffer: Vec::new() }
    }

    /// Adds the next variable. The solver tries `value` first; with none, the value that it last had.
    pub fn add_variable(&mut self, value: Option<bool>) {
        self.inner.new_var(value.map_or(lbool::UNDEF, lbool::new), true);
    }

    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.buffer.clear();
        self.buffer.extend(literals.into_iter().map(to_batsat));
        self.inner.add_clause_reuse(&mut self.buffer);
    }

    /// Whether the clauses are satisfiable. After a stop it can be asked again, and keeps what it has learnt.
    pub fn solve(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        self.inner.cb_mut().meter.set(Some(meter.clone()));
        let verdict = self.inner.solve_limited(&[]);
        let hooks = self.inner.cb_mut();
        *meter = hooks.meter.take().unwrap_or_else(|| meter.clone());
        match hooks.stop.take() {
            stop if verdict == lbool::UNDEF => Err(stop.unwrap_or(Stop::Cancelled)),
            _ => Ok(verdict == lbool::TRUE),
        }
    }

    /// In the model that `solve` last found.
    pub fn holds(&self, literal: Literal) -> bool {
        (self.inner.value_var(to_batsat(literal).var()) == lbool::TRUE) == (literal & 1 == 0)
    }

    pub fn learnt(&self) -> &[Vec<Literal>] {
        self.inner.cb().learnt.as_deref().unwrap_or_default()
    }
}
