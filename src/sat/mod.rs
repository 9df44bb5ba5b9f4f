//! A thin interface to the SAT solver, batsat. A literal is twice its variable, plus one if negated.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, Theory, TheoryArg, lbool};

use crate::logic::{Meter, Stop};

pub type Literal = u32;

/// About what a conflict costs beyond its propagations, in a meter's units.
const CONFLICT_WORK: u64 = 500;

#[derive(Default)]
struct Hooks {
    learnt: Option<Vec<Vec<Literal>>>,
    /// The solver asks whether to stop through a shared reference.
    meter: Cell<Option<Meter>>,
    stop: Cell<Option<Stop>>,
    /// The work of propagation that the meter has not been told of.
    unbilled: Arc<AtomicU64>,
}

/// Counts propagations, on which a large problem spends nearly all its time. Only a theory is told of them.
struct PropagationCounter {
    unbilled: Arc<AtomicU64>,
    /// Of one propagation.
    work: u64,
    /// The length of the trail now, and where each level begins.
    assigned: usize,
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
        if let Some(Err(stop)) = meter.as_mut().map(|meter| meter.spend(10 + self.unbilled.swap(0, Relaxed))) {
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
        // A model finder's problems are large and easy for their size. To keep a third as many learnt clauses as they
        // have, as is usual, slows propagation severalfold.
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

    /// Whether the clauses are satisfiable. After a stop it can be asked again, and keeps what it has learnt.
    pub fn solve(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        self.solve_assuming([], meter)
    }

    pub fn solve_assuming(
        &mut self,
        assumed: impl IntoIterator<Item = Literal>,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let assumed: Vec<batsat::Lit> = assumed.into_iter().map(to_batsat).collect();
        let watches = self.inner.num_clauses() / u64::from(self.inner.num_vars().max(1));
        let (unbilled, assigned) = (self.inner.cb().unbilled.clone(), self.inner.proved_at_lvl_0().len());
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

    /// Whether the last failure rests on this assumption.
    pub fn blames(&self, assumption: Literal) -> bool {
        self.inner.unsat_core_contains_var(to_batsat(assumption).var())
    }

    /// What unit propagation alone has made of the literal.
    #[inline]
    pub fn settled(&self, literal: Literal) -> Option<bool> {
        let value = self.inner.value_lvl_0(to_batsat(literal));
        (value != lbool::UNDEF).then_some(value == lbool::TRUE)
    }

    /// In the model that `solve` last found.
    pub fn holds(&self, literal: Literal) -> bool {
        (self.inner.value_var(to_batsat(literal).var()) == lbool::TRUE) == (literal & 1 == 0)
    }

    pub fn learnt(&self) -> &[Vec<Literal>] {
        self.inner.cb().learnt.as_deref().unwrap_or_default()
    }
}
