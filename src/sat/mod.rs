//! A thin interface to the SAT solver, batsat, which counts the solver's work and stops it at a limit.
//!
//! Splitting and the model finder both use it. The solver is incremental: clauses can be added between calls, and it
//! keeps what it has learnt.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, Theory, TheoryArg, lbool};

use crate::logic::{Meter, Stop};

/// Twice the number of a variable, plus one if it is negated.
pub type Literal = u32;

#[inline]
pub fn literal(variable: u32, positive: bool) -> Literal {
    2 * variable + u32::from(!positive)
}

#[inline]
pub fn variable(literal: Literal) -> u32 {
    literal / 2
}

#[inline]
pub fn is_positive(literal: Literal) -> bool {
    literal & 1 == 0
}

#[inline]
pub fn negated(literal: Literal) -> Literal {
    literal ^ 1
}

/// About what a conflict costs beyond its propagations, in a meter's units.
const CONFLICT_WORK: u64 = 500;

/// The callbacks that batsat makes while it solves. They charge the meter, and record learnt clauses.
#[derive(Default)]
struct Hooks {
    /// `None` if learnt clauses are not recorded.
    learnt: Option<Vec<Vec<Literal>>>,
    /// The caller's meter, during a call. It is in a cell, as batsat asks whether to stop through a shared reference.
    meter: Cell<Option<Meter>>,
    stop: Cell<Option<Stop>>,
    /// The work of propagation that the meter has not been told of.
    unbilled: Arc<AtomicU64>,
}

/// Counts propagations, on which a large problem spends nearly all its time. batsat reports them only to a theory
/// solver, so this is a theory that never objects.
struct PropagationCounter {
    /// Shared with [`Hooks`].
    unbilled: Arc<AtomicU64>,
    /// The work of one propagation.
    work: u64,
    /// The length of the trail now.
    assigned: usize,
    /// Where each decision level begins on the trail.
    levels: Vec<usize>,
}

impl Theory for PropagationCounter {
    fn partial_check(&mut self, solver: &mut TheoryArg) {
        let new = solver.model().len().saturating_sub(self.assigned) as u64;
        self.unbilled.store(self.unbilled.load(Relaxed) + new * self.work, Relaxed);
        self.assigned = solver.model().len();
    }

    fn create_level(&mut self) {
        self.levels.push(self.assigned);
    }

    fn pop_levels(&mut self, count: usize) {
        self.assigned = self.levels.drain(self.levels.len() - count..).next().unwrap_or(self.assigned);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn final_check(&mut self, _: &mut TheoryArg) {}

    fn explain_propagation(&mut self, _: batsat::Lit) -> &[batsat::Lit] {
        &[]
    }
}

impl Callbacks for Hooks {
    fn on_new_clause(&mut self, clause: &[batsat::Lit], kind: ClauseKind) {
        if let (Some(learnt), ClauseKind::Learnt) = (&mut self.learnt, kind) {
            learnt.push(clause.iter().map(|lit| literal(lit.var().idx(), lit.sign())).collect());
        }
        if let (Some(meter), ClauseKind::Learnt) = (self.meter.get_mut(), kind)
            && let Err(stop) = meter.spend(CONFLICT_WORK + 10 * clause.len() as u64)
        {
            self.stop.set(Some(stop));
        }
    }

    fn stop(&self) -> bool {
        let mut meter = self.meter.take();
        if let Some(Err(stop)) = meter.as_mut().map(|meter| meter.spend(10 + self.unbilled.swap(0, Relaxed))) {
            self.stop.set(Some(stop));
        }
        self.meter.set(meter);
        self.stop.get().is_some()
    }
}

/// A SAT solver. Variables are numbered from 0, in the order in which they are added.
pub struct Solver {
    inner: Box<batsat::Solver<Hooks>>,
    buffer: Vec<batsat::Lit>,
}

fn to_batsat(literal: Literal) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::unsafe_from_idx(variable(literal)), is_positive(literal))
}

impl Solver {
    /// With `logs`, the solver records every clause that it learns, from which a refutation can be rebuilt. Without, it
    /// is tuned for the model finder.
    pub fn new(logs: bool) -> Solver {
        let hooks = Hooks { learnt: logs.then(Vec::new), ..Hooks::default() };
        // A model finder's problems are large and easy for their size. The usual limit on learnt clauses is a third of
        // the problem's clauses, which here would slow propagation severalfold.
        let lean = SolverOpts { learntsize_factor: 0.02, min_learnts_lim: 500, ..SolverOpts::default() };
        let options = if logs { SolverOpts::default() } else { lean };
        Solver { inner: Box::new(batsat::Solver::new(options, hooks)), buffer: Vec::new() }
    }

    /// Adds the next variable. The solver tries `value` first; with none, the value that it last had.
    pub fn add_variable(&mut self, value: Option<bool>) {
        self.inner.new_var(value.map_or(lbool::UNDEF, lbool::new), true);
    }

    /// Adds the next variable, which the solver never chooses. In a model it is false unless a clause forces it.
    pub fn add_dependent_variable(&mut self) {
        self.inner.new_var(lbool::UNDEF, false);
    }

    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.buffer.clear();
        self.buffer.extend(literals.into_iter().map(to_batsat));
        self.inner.add_clause_reuse(&mut self.buffer);
    }

    /// Whether the clauses are satisfiable. After a stop, the solver can be asked again, and keeps what it has learnt.
    pub fn solve(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        self.solve_assuming([], meter)
    }

    /// As `solve`, with some literals assumed true for this call only.
    pub fn solve_assuming(
        &mut self,
        assumed: impl IntoIterator<Item = Literal>,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let assumed: Vec<batsat::Lit> = assumed.into_iter().map(to_batsat).collect();
        // A propagation costs more the more clauses there are for each variable.
        let watches = self.inner.num_clauses() / u64::from(self.inner.num_vars().max(1));
        let unbilled = self.inner.cb().unbilled.clone();
        let assigned = self.inner.proved_at_lvl_0().len();
        let counter = &mut PropagationCounter { unbilled, work: 4 + 3 * watches / 2, assigned, levels: Vec::new() };
        self.inner.cb_mut().meter.set(Some(meter.clone()));
        let verdict = self.inner.solve_limited_th(counter, &assumed);
        let hooks = self.inner.cb_mut();
        *meter = hooks.meter.take().unwrap_or_else(|| meter.clone());
        match hooks.stop.take() {
            stop if verdict == lbool::UNDEF => Err(stop.unwrap_or(Stop::Cancelled)),
            _ => Ok(verdict == lbool::TRUE),
        }
    }

    /// Whether this assumption is in the unsatisfiable core of the last call.
    pub fn is_in_core(&self, assumption: Literal) -> bool {
        self.inner.unsat_core_contains_var(to_batsat(assumption).var())
    }

    /// The literal's value, if unit propagation gives it one before any decision is made.
    #[inline]
    pub fn settled(&self, literal: Literal) -> Option<bool> {
        let value = self.inner.value_lvl_0(to_batsat(literal));
        (value != lbool::UNDEF).then_some(value == lbool::TRUE)
    }

    /// Whether the literal is true in the model that `solve` last found.
    pub fn holds(&self, literal: Literal) -> bool {
        (self.inner.value_var(to_batsat(literal).var()) == lbool::TRUE) == is_positive(literal)
    }

    /// All clauses learnt so far, in order, if the solver logs them.
    pub fn learnt(&self) -> &[Vec<Literal>] {
        self.inner.cb().learnt.as_deref().unwrap_or_default()
    }
}
