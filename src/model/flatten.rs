//! Flattening: `P(f(x))` becomes `f(x) ≠ y ∨ P(y)`, so that every argument is a variable.
//!
//! A function is a table with one more column, for its value. Each ground term gets a constant of its own first,
//! which spares its clauses a variable for each of its subterms.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::logic::{Bank, Kind, Literal, Meter, Stop, Symbol, Task, Term};

pub type Variables = SmallVec<[u32; 4]>;

#[derive(Clone, Copy, Debug)]
pub struct Table {
    /// `None` if the finder made it up.
    pub symbol: Option<Symbol>,
    pub columns: usize,
    pub is_function: bool,
}

impl Table {
    pub fn arity(&self) -> usize {
        self.columns - usize::from(self.is_function)
    }
}

#[derive(Clone, Debug)]
pub struct FlatLiteral {
    pub positive: bool,
    /// `None` for an equation between two variables.
    pub table: Option<usize>,
    pub variables: Variables,
}

/// Its variables are numbered from 0.
#[derive(Clone, Debug, Default)]
pub struct FlatClause {
    pub literals: Vec<FlatLiteral>,
    pub variables: usize,
}

#[derive(Debug, Default)]
pub struct Theory {
    pub tables: Vec<Table>,
    pub clauses: Vec<FlatClause>,
    /// Groups of constants that differ.
    pub distinct: Vec<Vec<usize>>,
}

struct Flattener<'a> {
    bank: &'a Bank,
    theory: Theory,
    tables: FxHashMap<Symbol, usize>,
    /// The constants that stand for ground terms.
    names: FxHashMap<Term, usize>,
    /// Of the current clause: the variable that stands for each term.
    values: FxHashMap<Term, u32>,
    clause: FlatClause,
}

impl Theory {
    pub fn new(bank: &Bank, task: &Task, meter: &mut Meter) -> Result<Theory, Stop> {
        let (theory, tables, names, values, clause) = Default::default();
        let mut flattener = Flattener { bank, theory, tables, names, values, clause };
        for (_, members) in task.distinct.groups() {
            let group = members.iter().map(|&member| flattener.table(member)).collect();
            flattener.theory.distinct.push(group);
        }
        for (_, input) in task.clauses() {
            meter.spend(input.clause.iter().map(|literal| 20 * u64::from(bank.terms.size(literal.atom()))).sum())?;
            // A model makes the answer predicate false everywhere.
            let literals: Vec<Literal> = input
                .clause
                .iter()
                .copied()
                .filter(|literal| Some(bank.terms.symbol(literal.atom())) != task.answer)
                .collect();
            flattener.clause(&literals);
        }
        Ok(flattener.theory)
    }

    pub fn add_table(&mut self, symbol: Option<Symbol>, columns: usize, is_function: bool) -> usize {
        self.tables.push(Table { symbol, columns, is_function });
        self.tables.len() - 1
    }
}

impl Flattener<'_> {
    fn table(&mut self, symbol: Symbol) -> usize {
        let is_function = self.bank.signature.kind(symbol) == Kind::Function;
        let columns = self.bank.signature.arity(symbol) + usize::from(is_function);
        *self.tables.entry(symbol).or_insert_with(|| self.theory.add_table(Some(symbol), columns, is_function))
    }

    fn clause(&mut self, literals: &[Literal]) {
        let terms = &self.bank.terms;
        self.values.clear();
        // In `s ≠ t ∨ C` the two sides may as well be one variable.
        let mut merged = Vec::new();
        for literal in literals {
            match terms.sides(literal.atom()) {
                None => {
                    let variables = terms.args(literal.atom()).iter().map(|&arg| self.value(arg)).collect();
                    let table = Some(self.table(terms.symbol(literal.atom())));
                    self.clause.literals.push(FlatLiteral { positive: literal.is_positive(), table, variables });
                }
                Some([s, t]) if !literal.is_positive() => merged.push([self.value(s), self.value(t)]),
                Some(_) => {}
            }
        }
        for [s, t] in
            literals.iter().filter(|literal| literal.is_positive()).filter_map(|literal| terms.sides(literal.atom()))
        {
            let is_settled = |term: Term| term.is_var() || self.values.contains_key(&term);
            let [s, t] = if is_settled(s) { [t, s] } else { [s, t] };
            let other = self.value(t);
            let equation = if s.is_var() {
                FlatLiteral { positive: true, table: None, variables: Variables::from_slice(&[self.value(s), other]) }
            } else {
                self.entry(true, s, other)
            };
            self.clause.literals.push(equation);
        }
        let mut clause = std::mem::take(&mut self.clause);
        let mut sets = petgraph::unionfind::UnionFind::new(clause.variables);
        merged.into_iter().for_each(|[a, b]| _ = sets.union(a, b));
        clause
            .literals
            .iter_mut()
            .flat_map(|literal| &mut literal.variables)
            .for_each(|variable| *variable = sets.find_mut(*variable));
        self.theory.clauses.push(FlatClause::new(clause.literals));
    }

    /// The variable that stands for a term, with the literals that make it so.
    fn value(&mut self, term: Term) -> u32 {
        if let Some(&variable) = self.values.get(&term) {
            return variable;
        }
        let variable = self.clause.variables as u32;
        self.clause.variables += 1;
        self.values.insert(term, variable);
        if !term.is_var() {
            let entry = self.entry(false, term, variable);
            self.clause.literals.push(entry);
        }
        variable
    }

    /// `term = value`, or its negation.
    fn entry(&mut self, positive: bool, term: Term, value: u32) -> FlatLiteral {
        let terms = &self.bank.terms;
        if terms.is_ground(term) {
            return FlatLiteral { positive, table: Some(self.name(term)), variables: Variables::from_slice(&[value]) };
        }
        let mut variables: Variables = terms.args(term).iter().map(|&arg| self.value(arg)).collect();
        variables.push(value);
        FlatLiteral { positive, table: Some(self.table(terms.symbol(term))), variables }
    }

    /// The constant that equals a ground term.
    fn name(&mut self, term: Term) -> usize {
        let terms = &self.bank.terms;
        let (head, arity) = (self.table(terms.symbol(term)), terms.arity(term) as u32);
        if arity == 0 {
            return head;
        } else if let Some(&name) = self.names.get(&term) {
            return name;
        }
        let constant = |table, variable| FlatLiteral {
            positive: false,
            table: Some(table),
            variables: Variables::from_slice(&[variable]),
        };
        let mut literals: Vec<FlatLiteral> =
            terms.args(term).iter().zip(0..).map(|(&arg, variable)| constant(self.name(arg), variable)).collect();
        let name = self.theory.add_table(None, 1, true);
        literals.extend([
            constant(name, arity),
            FlatLiteral { positive: true, table: Some(head), variables: (0..=arity).collect() },
        ]);
        self.theory.clauses.push(FlatClause::new(literals));
        self.names.insert(term, name);
        name
    }
}

impl FlatClause {
    /// Numbers the variables afresh.
    pub fn new(mut literals: Vec<FlatLiteral>) -> FlatClause {
        let mut numbers = FxHashMap::default();
        for variable in literals.iter_mut().flat_map(|literal| &mut literal.variables) {
            let next = numbers.len() as u32;
            *variable = *numbers.entry(*variable).or_insert(next);
        }
        FlatClause { literals, variables: numbers.len() }
    }
}
