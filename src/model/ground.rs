//! The propositional problem for one choice of sizes.
//!
//! Most clauses are *eager*: the solver gets all their instances before it starts. A clause with very many instances is
//! *lazy*. The solver first runs without it, and then gets those of its instances that the model makes false, and runs
//! again, until a model makes none false.
//!
//! To learn which sort is too small, the clause "`f(x̄)` has one of these values" gets an assumption for the sort of
//! `f`'s value: that the sort has no other elements. If there is no model, the solver says which assumptions its
//! refutation used.

use super::flatten::{Table, TableId, Theory};
use super::instances::{Instances, next_tuple};
use super::layout::{Layout, not, positive};
use super::sizes::Sizes;
use super::sorts::{SortId, Sorts};
use super::symmetry::break_symmetry;
use super::{Aim, LARGEST_TABLE};
use crate::evidence::Interpretation;
use crate::logic::{Meter, Stop};
use crate::sat::{Literal, Solver};

/// Past this many literals, the solver would take more memory than the chance of a model is worth.
const MOST_LITERALS: f64 = 6e7;
/// A clause is lazy if it has more than `EAGER_VARIABLES` variables and its instances have more than `EAGER_LITERALS`
/// literals in all.
const EAGER_VARIABLES: usize = 5;
const EAGER_LITERALS: f64 = 2e6;
/// The most false instances of one lazy clause that are added for one model.
const MOST_VIOLATIONS: usize = 200;
/// The solver's memory for one variable, counted in literals.
const LITERALS_PER_VARIABLE: f64 = 8.0;
/// The solver never branches on the entries of a link that has this many columns or more.
const WIDE_LINK: usize = 3;

/// What `Grounding::solve` does next. The phases come in this order, and `Lazy` may lead back to `Solve`.
enum Phase {
    /// Declare the variables, keep constants apart and break symmetry.
    Declare,
    /// Say that this table, if it is a function, has one value at these arguments. `None` is the first tuple.
    Function(TableId, Option<Vec<usize>>),
    /// Add the instances of the eager clause at this place.
    Eager(usize),
    Solve,
    /// Add a false instance of a lazy clause.
    Lazy(LazyCheck),
}

/// How far a model has been checked against the lazy clauses.
#[derive(Clone, Copy, Default)]
struct LazyCheck {
    /// The place in `Grounding::lazy` of the clause being checked.
    place: usize,
    /// The false instances found of that clause, and of the clauses before it.
    violations: usize,
    earlier_violations: usize,
}

/// A SAT solver, and how much of the problem it has been given.
///
/// Grounding can take longer than a slice of the schedule. So `solve` goes in small steps, and `phase` and `instances`
/// say where it is. Once it has returned a model, a caller may add clauses to `solver` and ask for another.
pub struct Grounding {
    pub solver: Solver,
    pub layout: Layout,
    aim: Aim,
    /// The variables that the solver is yet to be told of.
    undeclared: std::ops::Range<usize>,
    /// For each sort that is a suspect, the assumption that it has no more elements than it was given.
    assumptions: Vec<Option<Literal>>,
    /// The numbers of the eager clauses, and of the lazy ones.
    eager: Vec<usize>,
    lazy: Vec<usize>,
    phase: Phase,
    /// The search for instances of the clause that `phase` is at.
    instances: Option<Instances>,
}

/// The number of tuples over these sorts. It is a float, as it can be huge.
fn tuples(sorts: &[SortId], sizes: &Sizes) -> f64 {
    sorts.iter().map(|&sort| sizes.by_sort[sort] as f64).product()
}

/// The number of literals in all instances of a clause.
fn ground_literals(clause: usize, theory: &Theory, sorts: &Sorts, sizes: &Sizes) -> f64 {
    theory.clauses[clause].literals.len() as f64 * tuples(&sorts.variables[clause], sizes)
}

/// Whether the solver would need too much memory, or the interpretation too large a table.
fn is_too_large(eager: &[usize], theory: &Theory, sorts: &Sorts, sizes: &Sizes) -> bool {
    let size = sizes.domain() as f64;
    let mut literals: f64 = eager.iter().map(|&clause| ground_literals(clause, theory, sorts, sizes)).sum();
    for (table, columns) in theory.tables.iter().zip(&sorts.columns) {
        let at_most_one_value = if table.is_function { size } else { 0.0 };
        literals += tuples(columns, sizes) * (LITERALS_PER_VARIABLE + at_most_one_value);
    }
    for group in &theory.distinct {
        literals += group.len().pow(2) as f64 * size;
    }
    let fits = |table: &Table| table.symbol.is_none() || size.powi(table.arity() as i32) <= LARGEST_TABLE as f64;
    literals > MOST_LITERALS || !theory.tables.iter().all(fits)
}

impl Grounding {
    /// `None` if the problem would be too large. If it has no model, `blamed` will say which `suspects` were too small.
    pub fn new(theory: &Theory, sorts: &Sorts, sizes: &Sizes, aim: Aim, suspects: &[SortId]) -> Option<Grounding> {
        let is_lazy = |&clause: &usize| {
            theory.clauses[clause].variables > EAGER_VARIABLES
                && ground_literals(clause, theory, sorts, sizes) > EAGER_LITERALS
        };
        let (lazy, eager): (Vec<usize>, Vec<usize>) = (0..theory.clauses.len()).partition(is_lazy);
        if is_too_large(&eager, theory, sorts, sizes) {
            return None;
        }
        let layout = Layout::new(sorts, sizes);
        let mut assumptions = vec![None; sorts.sorts.len()];
        for (variable, &sort) in (layout.count..).zip(suspects) {
            assumptions[sort] = Some(positive(variable));
        }
        let undeclared = 0..layout.count + suspects.len();
        Some(Grounding {
            solver: Solver::new(false),
            layout,
            aim,
            undeclared,
            assumptions,
            eager,
            lazy,
            phase: Phase::Declare,
            instances: None,
        })
    }

    /// After `solve` has found no model: the suspects of which at least one must grow.
    pub fn blamed(&self) -> Vec<SortId> {
        let is_blamed =
            |&sort: &usize| self.assumptions[sort].is_some_and(|assumption| self.solver.is_in_core(assumption));
        (0..self.assumptions.len()).filter(is_blamed).collect()
    }

    /// Gives the solver the variables of all entries and assumptions.
    pub fn declare(&mut self, theory: &Theory, meter: &mut Meter) -> Result<(), Stop> {
        while !self.undeclared.is_empty() {
            meter.spend(10)?;
            // No clause has two positive links, so those that propagation leaves open can be false.
            let is_wide_link =
                |table: &Table| table.symbol.is_none() && !table.is_function && table.columns >= WIDE_LINK;
            if self.layout.table_of(self.undeclared.start).is_some_and(|table| is_wide_link(&theory.tables[table])) {
                self.solver.add_dependent_variable();
            } else {
                self.solver.add_variable((self.aim == Aim::Readable).then_some(false));
            }
            self.undeclared.start += 1;
        }
        Ok(())
    }

    /// Adds a variable of the caller's constant. `declare` must have finished.
    pub fn new_variable(&mut self) -> Literal {
        self.solver.add_variable(None);
        let variable = self.undeclared.end;
        self.undeclared = variable + 1..variable + 1;
        positive(variable)
    }

    /// A model of these sizes, if there is one. After a stop, another call goes on from where this one was.
    pub fn solve(&mut self, theory: &Theory, sorts: &Sorts, meter: &mut Meter) -> Result<Option<Interpretation>, Stop> {
        let mut literals = Vec::new();
        loop {
            let (next, work) = match self.phase {
                Phase::Declare => {
                    self.declare(theory, meter)?;
                    self.keep_apart(theory, sorts);
                    (Phase::Function(0, None), 1 + break_symmetry(theory, sorts, &self.layout, &mut self.solver))
                }
                Phase::Function(table, _) if table == theory.tables.len() => (Phase::Eager(0), 1),
                Phase::Function(table, _) if !theory.tables[table].is_function => (Phase::Function(table + 1, None), 1),
                Phase::Function(table, ref mut arguments) => {
                    let mut arguments = arguments.take().unwrap_or_else(|| vec![0; theory.tables[table].arity()]);
                    let work = 11 + self.exactly_one_value(sorts, table, &arguments);
                    match next_tuple(&mut arguments, self.layout.limits(table)) {
                        Some(_) => (Phase::Function(table, Some(arguments)), work),
                        None => (Phase::Function(table + 1, None), work),
                    }
                }
                Phase::Eager(place) if place == self.eager.len() => (Phase::Solve, 1),
                Phase::Eager(place) => {
                    self.add_instances(self.eager[place], theory, sorts, &mut literals, meter)?;
                    (Phase::Eager(place + 1), 30)
                }
                Phase::Solve => {
                    if !self.solver.solve_assuming(self.assumptions.iter().flatten().copied(), meter)? {
                        return Ok(None);
                    }
                    (Phase::Lazy(LazyCheck::default()), 1 + 2 * self.layout.count)
                }
                Phase::Lazy(check) if check.place < self.lazy.len() => {
                    self.check_lazy(check, theory, sorts, &mut literals, meter)?
                }
                Phase::Lazy(check) if check.earlier_violations > 0 => (Phase::Solve, 1),
                Phase::Lazy(_) => {
                    self.phase = Phase::Solve;
                    return Ok(Some(self.layout.interpretation(theory, |entry| self.solver.holds(entry))));
                }
            };
            // A step is charged after it is recorded as done, so that a stop never repeats one.
            self.phase = next;
            meter.spend(work as u64)?;
        }
    }

    /// Adds the instances of a clause, but for those that unit propagation has made true. `literals` is scratch space.
    #[inline]
    fn add_instances(
        &mut self,
        clause: usize,
        theory: &Theory,
        sorts: &Sorts,
        literals: &mut Vec<Literal>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let instances = self.instances.get_or_insert_with(|| self.layout.instances(theory, sorts, clause));
        while instances.next(|literal| self.solver.settled(literal) == Some(true), literals, meter)? {
            self.solver.add_clause(literals.iter().copied());
            meter.spend(10 + 3 * literals.len() as u64)?;
        }
        self.instances = None;
        Ok(())
    }

    /// Adds one instance of a lazy clause that the solver's model makes false, or else moves on to the next clause.
    /// Returns the next phase and the work.
    #[inline]
    fn check_lazy(
        &mut self,
        check: LazyCheck,
        theory: &Theory,
        sorts: &Sorts,
        literals: &mut Vec<Literal>,
        meter: &mut Meter,
    ) -> Result<(Phase, usize), Stop> {
        let LazyCheck { place, violations, earlier_violations } = check;
        let instances = self.instances.get_or_insert_with(|| self.layout.instances(theory, sorts, self.lazy[place]));
        if violations < MOST_VIOLATIONS && instances.next(|literal| self.solver.holds(literal), literals, meter)? {
            self.solver.add_clause(literals.iter().copied());
            return Ok((Phase::Lazy(LazyCheck { violations: violations + 1, ..check }), 11 + 3 * literals.len()));
        }
        self.instances = None;
        let next = LazyCheck { place: place + 1, violations: 0, earlier_violations: earlier_violations + violations };
        Ok((Phase::Lazy(next), 30))
    }

    /// Says that a function has exactly one value at `arguments`. Returns the work.
    fn exactly_one_value(&mut self, sorts: &Sorts, table: TableId, arguments: &[usize]) -> usize {
        let values: Vec<Literal> = self.layout.values(table, arguments).collect();
        let assumption = self.assumptions[sorts.columns[table][arguments.len()]];
        self.solver.add_clause(values.iter().copied().chain(assumption.map(not)));
        self.at_most_one(&values);
        4 * values.len().pow(2)
    }

    fn at_most_one(&mut self, literals: &[Literal]) {
        for (index, &a) in literals.iter().enumerate() {
            for &b in &literals[..index] {
                self.solver.add_clause([not(a), not(b)]);
            }
        }
    }

    /// Gives different elements to the constants that must differ, and to those that may as well.
    fn keep_apart(&mut self, theory: &Theory, sorts: &Sorts) {
        for (sort, size) in sorts.sorts.iter().zip(&self.layout.sizes.by_sort) {
            // Constants that need never be equal may as well differ, as in a Herbrand model.
            if self.aim == Aim::Any && !sort.is_equated && sort.enough == Some(*size) {
                for (index, &constant) in sort.producers.iter().enumerate() {
                    self.solver.add_clause([self.layout.entry(constant, [index])]);
                }
            }
        }
        for group in &theory.distinct {
            for value in 0..self.layout.limits(group[0])[0] {
                self.at_most_one(
                    &group.iter().map(|&constant| self.layout.entry(constant, [value])).collect::<Vec<_>>(),
                );
            }
        }
    }
}
