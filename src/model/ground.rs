//! The propositional problem for one choice of sizes.
//!
//! A clause with very many instances is lazy: the solver gets only those that one of its models has made false.

use super::flatten::{Table, Theory};
use super::instances::{Instances, advance};
use super::layout::Layout;
use super::sizes::Sizes;
use super::sorts::Sorts;
use super::symmetry::break_symmetry;
use super::{Aim, LARGEST_TABLE};
use crate::evidence::Interpretation;
use crate::logic::{Meter, Stop};
use crate::sat::{Literal, Solver};

/// Past this many literals, the solver would take more memory than the chance of a model is worth.
const MOST_LITERALS: f64 = 6e7;
/// A clause is lazy if it has more variables than this, and its instances more literals than that.
const EAGER_VARIABLES: usize = 5;
const EAGER_LITERALS: f64 = 2e6;
/// Of one lazy clause, for one model.
const MOST_VIOLATIONS: usize = 200;

/// What comes next.
enum Stage {
    Declare,
    /// This table, from these arguments on.
    Function(usize, Option<Vec<usize>>),
    /// The eager clause at this place.
    Eager(usize),
    Solve,
    /// The lazy clause at this place, with the false instances that it and the earlier ones have had in this model.
    Lazy {
        place: usize,
        own: usize,
        earlier: usize,
    },
}

pub struct Grounding {
    pub solver: Solver,
    pub layout: Layout,
    aim: Aim,
    /// Those that the solver is yet to be told of.
    variables: std::ops::Range<usize>,
    /// By sort, if it is suspected: the assumption that its elements are all that there are.
    closures: Vec<Option<Literal>>,
    eager: Vec<usize>,
    lazy: Vec<usize>,
    stage: Stage,
    /// Of the stage's clause.
    instances: Option<Instances>,
}

impl Grounding {
    /// `None` if it would be too large. A failure will say which of the `suspects` were too small.
    pub fn new(theory: &Theory, sorts: &Sorts, sizes: &Sizes, aim: Aim, suspects: &[usize]) -> Option<Grounding> {
        let size = sizes.domain() as f64;
        let tuples = |sorts: &[usize]| sorts.iter().map(|&sort| sizes.by_sort[sort] as f64).product::<f64>();
        let literals = |own: usize| theory.clauses[own].literals.len() as f64 * tuples(&sorts.variables[own]);
        let is_lazy = |&own: &usize| theory.clauses[own].variables > EAGER_VARIABLES && literals(own) > EAGER_LITERALS;
        let (lazy, eager): (Vec<usize>, Vec<usize>) = (0..theory.clauses.len()).partition(is_lazy);
        let instances = eager.iter().map(|&own| literals(own));
        let tables = theory.tables.iter().zip(&sorts.columns);
        let entries = tables.map(|(table, sorts)| tuples(sorts) * if table.is_function { 8.0 + size } else { 8.0 });
        let pairs = theory.distinct.iter().map(|group| group.len().pow(2) as f64 * size);
        let fits = |table: &Table| table.symbol.is_none() || size.powi(table.arity() as i32) <= LARGEST_TABLE as f64;
        if instances.chain(entries).chain(pairs).sum::<f64>() > MOST_LITERALS || !theory.tables.iter().all(fits) {
            return None;
        }
        let (layout, mut closures) = (Layout::new(sorts, sizes), vec![None; sorts.sorts.len()]);
        for (variable, &sort) in (layout.count..).zip(suspects) {
            closures[sort] = Some(2 * variable as Literal);
        }
        let (solver, variables) = (Solver::new(false), 0..layout.count + suspects.len());
        Some(Grounding {
            solver,
            layout,
            aim,
            variables,
            closures,
            eager,
            lazy,
            stage: Stage::Declare,
            instances: None,
        })
    }

    /// After a failure: the suspects of which one at least must grow.
    pub fn blamed(&self) -> Vec<usize> {
        let is_blamed = |&sort: &usize| self.closures[sort].is_some_and(|own| self.solver.blames(own));
        (0..self.closures.len()).filter(is_blamed).collect()
    }

    /// Gives the solver the variables of all entries.
    pub fn declare(&mut self, theory: &Theory, meter: &mut Meter) -> Result<(), Stop> {
        while !self.variables.is_empty() {
            meter.spend(10)?;
            // No clause has two positive links, so those that propagation leaves open can be false.
            let is_wide_link = |own: &Table| own.symbol.is_none() && !own.is_function && own.columns >= 3;
            if self.layout.table_of(self.variables.start).is_some_and(|table| is_wide_link(&theory.tables[table])) {
                self.solver.add_dependent_variable();
            } else {
                self.solver.add_variable((self.aim == Aim::Readable).then_some(false));
            }
            self.variables.start += 1;
        }
        Ok(())
    }

    /// One more, after those.
    pub fn new_variable(&mut self) -> Literal {
        self.solver.add_variable(None);
        self.variables = self.variables.end + 1..self.variables.end + 1;
        2 * (self.variables.end - 1) as Literal
    }

    /// A model of these sizes, if there is one. After a stop, it goes on from where it was.
    pub fn solve(&mut self, theory: &Theory, sorts: &Sorts, meter: &mut Meter) -> Result<Option<Interpretation>, Stop> {
        let mut literals = Vec::new();
        loop {
            // A step is paid for when it is done, so that a stop never repeats one.
            let mut work = 1;
            self.stage = match self.stage {
                Stage::Declare => {
                    self.declare(theory, meter)?;
                    self.keep_apart(theory, sorts);
                    work += break_symmetry(theory, sorts, &self.layout, &mut self.solver);
                    Stage::Function(0, None)
                }
                Stage::Function(table, _) if table == theory.tables.len() => Stage::Eager(0),
                Stage::Function(table, _) if !theory.tables[table].is_function => Stage::Function(table + 1, None),
                Stage::Function(table, ref mut arguments) => {
                    let mut arguments = arguments.take().unwrap_or_else(|| vec![0; theory.tables[table].arity()]);
                    work += 10 + self.one_value(sorts, table, &arguments);
                    match advance(&mut arguments, self.layout.limits(table)) {
                        Some(_) => Stage::Function(table, Some(arguments)),
                        None => Stage::Function(table + 1, None),
                    }
                }
                Stage::Eager(place) if place == self.eager.len() => Stage::Solve,
                Stage::Eager(place) => {
                    let all =
                        self.instances.get_or_insert_with(|| self.layout.instances(theory, sorts, self.eager[place]));
                    while all.next(|own| self.solver.settled(own) == Some(true), &mut literals, meter)? {
                        self.solver.add_clause(literals.iter().copied());
                        meter.spend(10 + 3 * literals.len() as u64)?;
                    }
                    (self.instances, work) = (None, 30);
                    Stage::Eager(place + 1)
                }
                Stage::Solve if !self.solver.solve_assuming(self.closures.iter().flatten().copied(), meter)? => {
                    return Ok(None);
                }
                Stage::Solve => {
                    work += 2 * self.layout.count;
                    Stage::Lazy { place: 0, own: 0, earlier: 0 }
                }
                Stage::Lazy { place, earlier: 0, .. } if place == self.lazy.len() => {
                    self.stage = Stage::Solve;
                    return Ok(Some(self.layout.interpretation(theory, |entry| self.solver.holds(entry))));
                }
                Stage::Lazy { place, .. } if place == self.lazy.len() => Stage::Solve,
                Stage::Lazy { place, own, earlier } => {
                    let all =
                        self.instances.get_or_insert_with(|| self.layout.instances(theory, sorts, self.lazy[place]));
                    if own < MOST_VIOLATIONS && all.next(|entry| self.solver.holds(entry), &mut literals, meter)? {
                        self.solver.add_clause(literals.iter().copied());
                        work += 10 + 3 * literals.len();
                        Stage::Lazy { place, own: own + 1, earlier }
                    } else {
                        (self.instances, work) = (None, 30);
                        Stage::Lazy { place: place + 1, own: 0, earlier: earlier + own }
                    }
                }
            };
            meter.spend(work as u64)?;
        }
    }

    /// Says that a function has exactly one value at `arguments`. Returns the work.
    fn one_value(&mut self, sorts: &Sorts, table: usize, arguments: &[usize]) -> usize {
        let values: Vec<Literal> = self.layout.values(table, arguments).collect();
        let closure = self.closures[sorts.columns[table][arguments.len()]];
        self.solver.add_clause(values.iter().copied().chain(closure.map(|own| own ^ 1)));
        self.at_most_one(&values);
        4 * values.len().pow(2)
    }

    fn at_most_one(&mut self, literals: &[Literal]) {
        for (index, &a) in literals.iter().enumerate() {
            literals[..index].iter().for_each(|&b| self.solver.add_clause([a ^ 1, b ^ 1]));
        }
    }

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
                self.at_most_one(&group.iter().map(|&own| self.layout.entry(own, [value])).collect::<Vec<_>>());
            }
        }
    }
}
