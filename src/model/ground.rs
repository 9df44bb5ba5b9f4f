//! The propositional problem for one size of domain. Each entry of each table is a variable of the SAT solver.

use super::LARGEST_TABLE;
use super::flatten::Theory;
use super::sizes::Sizes;
use super::sorts::Sorts;
use crate::evidence::Interpretation;
use crate::logic::{Meter, Stop};
use crate::sat::{Literal, Solver};

/// Past this many literals, the solver would take more memory than the chance of a model is worth.
const MOST_LITERALS: f64 = 6e7;

pub struct Grounding {
    pub solver: Solver,
    /// What the solver tries first for every entry, if not the value that it last had.
    first_value: Option<bool>,
    /// A sort that has an element for each of its constants gives each its own, if it can.
    pub is_herbrand: bool,
    size: usize,
    /// By sort.
    sizes: Vec<usize>,
    /// By table, the variable of its first entry.
    firsts: Vec<usize>,
    variables: std::ops::Range<usize>,
    /// By sort, if it is to be blamed: the assumption that its elements are all that there are.
    closures: Vec<Option<Literal>>,
    /// What is still to be given to the solver: the tables, the clauses, and the current one's tuples from `tuple` on.
    stage: usize,
    tuple: Option<Vec<usize>>,
}

/// Moves on to the next tuple below `limits`, or says that there is none.
pub fn advance(tuple: &mut [usize], limits: &[usize]) -> bool {
    for (value, &limit) in tuple.iter_mut().zip(limits).rev() {
        *value += 1;
        if *value < limit {
            return true;
        }
        *value = 0;
    }
    false
}

impl Grounding {
    /// `None` if it would be too large.
    pub fn new(theory: &Theory, sorts: &Sorts, sizes: &Sizes, first_value: Option<bool>) -> Option<Grounding> {
        let (size, sizes) = (sizes.domain, sizes.by_sort.clone());
        let tuples = |sorts: &[usize]| sorts.iter().map(|&sort| sizes[sort] as f64).product::<f64>();
        let instances = theory
            .clauses
            .iter()
            .zip(&sorts.variables)
            .map(|(clause, sorts)| clause.literals.len() as f64 * tuples(sorts));
        let entries = theory
            .tables
            .iter()
            .zip(&sorts.columns)
            .map(|(table, sorts)| tuples(sorts) * if table.is_function { 8 + size } else { 8 } as f64);
        let pairs = theory.distinct.iter().map(|group| group.len().pow(2) as f64 * size as f64);
        let fits = |table: &super::flatten::Table| {
            table.symbol.is_none()
                || (size as f64).powi((table.columns - usize::from(table.is_function)) as i32) <= LARGEST_TABLE as f64
        };
        if instances.chain(entries).chain(pairs).sum::<f64>() > MOST_LITERALS || !theory.tables.iter().all(fits) {
            return None;
        }
        let mut count = 0;
        let firsts = sorts.columns.iter().map(|sorts| {
            let first = count;
            count += tuples(sorts) as usize;
            first
        });
        let firsts = firsts.collect();
        Some(Grounding {
            solver: Solver::new(false),
            first_value,
            is_herbrand: false,
            size,
            closures: vec![None; sizes.len()],
            sizes,
            firsts,
            variables: 0..count,
            stage: 0,
            tuple: None,
        })
    }

    pub fn entry(&self, sorts: &Sorts, table: usize, values: impl IntoIterator<Item = usize>) -> Literal {
        let row = sorts.columns[table].iter().zip(values).fold(0, |row, (&sort, value)| row * self.sizes[sort] + value);
        2 * (self.firsts[table] + row) as Literal
    }

    fn limits(&self, sorts: &[usize]) -> Vec<usize> {
        sorts.iter().map(|&sort| self.sizes[sort]).collect()
    }

    /// Lets a failure say which of these sorts were too small. It comes before all else.
    pub fn suspect(&mut self, sorts: &[usize]) {
        for &sort in sorts {
            self.closures[sort] = Some(2 * self.variables.end as Literal);
            self.variables.end += 1;
        }
    }

    /// After a failure: the suspects of which one at least must grow.
    pub fn blamed(&self) -> Vec<usize> {
        (0..self.sizes.len()).filter(|&sort| self.closures[sort].is_some_and(|own| self.solver.blames(own))).collect()
    }

    /// Gives the solver the variables of all entries.
    pub fn declare(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        while !self.variables.is_empty() {
            meter.spend(10)?;
            self.variables.start += 1;
            self.solver.add_variable(self.first_value);
        }
        Ok(())
    }

    /// One more, after those.
    pub fn new_variable(&mut self) -> Literal {
        self.solver.add_variable(None);
        self.variables = self.variables.end + 1..self.variables.end + 1;
        2 * (self.variables.end - 1) as Literal
    }

    /// Whether there is a model of this size. After a stop, it goes on from where it was.
    pub fn solve(&mut self, theory: &Theory, sorts: &Sorts, meter: &mut Meter) -> Result<bool, Stop> {
        self.declare(meter)?;
        if self.stage == 0 {
            self.break_symmetry(theory, sorts);
            self.keep_distinct(theory, sorts);
            self.stage = 1;
        }
        let mut literals = Vec::new();
        while self.stage <= theory.tables.len() + theory.clauses.len() {
            let (table, clause) = (self.stage - 1, (self.stage - 1).checked_sub(theory.tables.len()));
            let limits = match clause {
                Some(clause) => self.limits(&sorts.variables[clause]),
                None if theory.tables[table].is_function => {
                    self.limits(&sorts.columns[table][..theory.tables[table].columns - 1])
                }
                None => Vec::new(),
            };
            let mut tuple = self.tuple.take().unwrap_or_else(|| vec![0; limits.len()]);
            loop {
                if let Err(stop) = meter.spend(10 + 4 * literals.len() as u64) {
                    self.tuple = Some(tuple);
                    return Err(stop);
                }
                let mut deciding = tuple.len();
                match clause {
                    Some(clause) => {
                        deciding = self.instance(theory, sorts, clause, &tuple, &mut literals).unwrap_or(deciding)
                    }
                    None if theory.tables[table].is_function => self.one_value(sorts, table, &tuple, &mut literals),
                    None => {}
                }
                tuple[deciding..].fill(0);
                if !advance(&mut tuple[..deciding], &limits[..deciding]) {
                    break;
                }
            }
            self.stage += 1;
        }
        self.solver.solve_assuming(self.closures.iter().flatten().copied(), meter)
    }

    /// Gives the solver one instance of a clause. If that is true already, returns how many of the tuple's first values
    /// make it so.
    fn instance(
        &mut self,
        theory: &Theory,
        sorts: &Sorts,
        clause: usize,
        tuple: &[usize],
        literals: &mut Vec<Literal>,
    ) -> Option<usize> {
        literals.clear();
        for literal in &theory.clauses[clause].literals {
            let mut values = literal.variables.iter().map(|&variable| tuple[variable as usize]);
            let entry =
                literal.table.map(|table| self.entry(sorts, table, &mut values) + Literal::from(!literal.positive));
            match entry.map_or_else(|| Some(values.next() == values.next()), |entry| self.solver.settled(entry)) {
                Some(true) => return Some(literal.variables.iter().max().map_or(0, |&last| last as usize + 1)),
                Some(false) => {}
                None => literals.extend(entry),
            }
        }
        self.solver.add_clause(literals.iter().copied());
        None
    }

    /// The entries that give a function each value at `arguments`.
    fn values(&self, sorts: &Sorts, table: usize, arguments: &[usize]) -> impl Iterator<Item = Literal> + use<> {
        let first = self.entry(sorts, table, arguments.iter().copied().chain([0]));
        (0..self.sizes[sorts.columns[table][arguments.len()]] as Literal).map(move |value| first + 2 * value)
    }

    fn one_value(&mut self, sorts: &Sorts, table: usize, arguments: &[usize], literals: &mut Vec<Literal>) {
        literals.clear();
        literals.extend(self.values(sorts, table, arguments));
        let closure = self.closures[sorts.columns[table][arguments.len()]];
        self.solver.add_clause(literals.iter().copied().chain(closure.map(|own| own ^ 1)));
        self.at_most_one(literals);
    }

    fn at_most_one(&mut self, literals: &[Literal]) {
        for (index, &a) in literals.iter().enumerate() {
            literals[..index].iter().for_each(|&b| self.solver.add_clause([a ^ 1, b ^ 1]));
        }
    }

    fn keep_distinct(&mut self, theory: &Theory, sorts: &Sorts) {
        for group in &theory.distinct {
            for value in 0..self.sizes[sorts.columns[group[0]][0]] {
                self.at_most_one(
                    &group.iter().map(|&constant| self.entry(sorts, constant, [value])).collect::<Vec<_>>(),
                );
            }
        }
    }

    /// The k-th ground term of a sort takes one of the first k values, and a constant takes a value only if an earlier
    /// one takes the value before. Any model can be permuted to that form, one term and one sort after another.
    fn break_symmetry(&mut self, theory: &Theory, sorts: &Sorts) {
        const MOST_ORDERED: usize = 100;
        for (number, sort) in sorts.sorts.iter().enumerate() {
            let (constants, functions) =
                sort.producers.split_at(sort.producers.partition_point(|&table| theory.tables[table].columns == 1));
            // Constants that need never be equal may as well differ, as in a Herbrand model.
            if self.is_herbrand && !sort.is_equated && sort.enough == Some(self.sizes[number]) {
                for (index, &constant) in constants.iter().enumerate() {
                    self.solver.add_clause([self.entry(sorts, constant, [index])]);
                }
            }
            for (index, &constant) in constants.iter().enumerate().take(MOST_ORDERED) {
                for value in 1..self.sizes[number] {
                    let earlier =
                        constants[..index].iter().skip(value - 1).map(|&other| self.entry(sorts, other, [value - 1]));
                    self.solver
                        .add_clause(earlier.chain([self.entry(sorts, constant, [value]) ^ 1]).collect::<Vec<_>>());
                }
            }
            // The arguments must be elements that are settled: of an earlier sort, or below the term's own place.
            let mut place = constants.len().max(1);
            for element in 0..self.sizes[number] {
                for &function in functions {
                    let columns = &sorts.columns[function][..theory.tables[function].columns - 1];
                    if element < place && columns.iter().all(|&sort| sort <= number && element < self.sizes[sort]) {
                        self.values(sorts, function, &vec![element; columns.len()])
                            .skip(place + 1)
                            .for_each(|entry| self.solver.add_clause([entry ^ 1]));
                        place += 1;
                    }
                }
            }
        }
    }

    /// The model found. An element that a sort does not need behaves there as its first does.
    pub fn interpretation(&self, theory: &Theory, sorts: &Sorts) -> Interpretation {
        let mut interpretation =
            Interpretation { size: self.size, functions: Default::default(), predicates: Default::default() };
        for (number, table) in theory.tables.iter().enumerate() {
            let Some(symbol) = table.symbol else { continue };
            let limits = vec![self.size; table.columns - usize::from(table.is_function)];
            let mut tuple = vec![0; limits.len()];
            loop {
                let within: Vec<usize> = tuple
                    .iter()
                    .zip(&sorts.columns[number])
                    .map(|(&value, &sort)| if value < self.sizes[sort] { value } else { 0 })
                    .collect();
                if table.is_function {
                    let value = self.values(sorts, number, &within).position(|entry| self.solver.holds(entry));
                    interpretation.functions.entry(symbol).or_default().push(value.unwrap_or(0) as u32);
                } else {
                    interpretation
                        .predicates
                        .entry(symbol)
                        .or_default()
                        .push(self.solver.holds(self.entry(sorts, number, within)));
                }
                if !advance(&mut tuple, &limits) {
                    break;
                }
            }
        }
        interpretation
    }
}
