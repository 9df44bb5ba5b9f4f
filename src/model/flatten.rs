//! Flattening: `P(f(x))` becomes `f(x) ≠ y ∨ P(y)`, so that every argument is a variable.
//!
//! A function is a table with one more column, for its value, so `f(x) = y` is an atom of that table. A compound ground
//! term such as `f(g(a))` is first named by a new constant. Its clauses then need one variable for it, and not one for
//! each of its subterms.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::logic::{Bank, Kind, Literal, Meter, Stop, Symbol, Task, Term};

pub type Variables = SmallVec<[u32; 4]>;
/// A place in `Theory::tables`.
pub type TableId = usize;

/// A predicate, or the graph of a function.
#[derive(Clone, Copy, Debug)]
pub struct Table {
    /// `None` for a table of the finder's own: the name of a ground term, or the link of a split clause.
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
    /// `None` for an equation between two variables, which is always positive.
    pub table: Option<TableId>,
    /// The variable in each column.
    pub variables: Variables,
}

impl FlatLiteral {
    /// Whether this is `f(x̄) ≠ y`, which makes `y` stand for `f(x̄)` in the rest of the clause.
    pub fn defines_value(&self, theory: &Theory) -> bool {
        !self.positive && self.table.is_some_and(|table| theory.tables[table].is_function)
    }
}

/// A clause in which every argument is a variable.
#[derive(Clone, Debug, Default)]
pub struct FlatClause {
    pub literals: Vec<FlatLiteral>,
    /// How many variables the clause has. They are numbered from 0.
    pub variables: usize,
}

/// A problem as flat clauses over tables.
#[derive(Debug, Default)]
pub struct Theory {
    pub tables: Vec<Table>,
    pub clauses: Vec<FlatClause>,
    /// Groups of constants that differ.
    pub distinct: Vec<Vec<TableId>>,
}

struct Flattener<'a> {
    bank: &'a Bank,
    theory: Theory,
    tables: FxHashMap<Symbol, TableId>,
    /// The constants that stand for ground terms.
    names: FxHashMap<Term, TableId>,
    /// The variable that stands for each term in the current clause.
    values: FxHashMap<Term, u32>,
    clause: FlatClause,
}

impl Theory {
    pub fn new(bank: &Bank, task: &Task, meter: &mut Meter) -> Result<Theory, Stop> {
        let mut flattener = Flattener {
            bank,
            theory: Theory::default(),
            tables: FxHashMap::default(),
            names: FxHashMap::default(),
            values: FxHashMap::default(),
            clause: FlatClause::default(),
        };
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
            flattener.add_clause(&literals);
        }
        Ok(flattener.theory)
    }

    pub fn add_table(&mut self, symbol: Option<Symbol>, columns: usize, is_function: bool) -> TableId {
        self.tables.push(Table { symbol, columns, is_function });
        self.tables.len() - 1
    }
}

impl Flattener<'_> {
    fn table(&mut self, symbol: Symbol) -> TableId {
        let is_function = self.bank.signature.kind(symbol) == Kind::Function;
        let columns = self.bank.signature.arity(symbol) + usize::from(is_function);
        *self.tables.entry(symbol).or_insert_with(|| self.theory.add_table(Some(symbol), columns, is_function))
    }

    fn add_clause(&mut self, literals: &[Literal]) {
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
        // Positive equations come last, when it is known which terms have a variable already.
        for literal in literals {
            if literal.is_positive()
                && let Some([s, t]) = terms.sides(literal.atom())
            {
                let equation = self.equation(s, t);
                self.clause.literals.push(equation);
            }
        }
        let mut clause = std::mem::take(&mut self.clause);
        let mut sets = petgraph::unionfind::UnionFind::new(clause.variables);
        for [a, b] in merged {
            sets.union(a, b);
        }
        for variable in clause.literals.iter_mut().flat_map(|literal| &mut literal.variables) {
            *variable = sets.find_mut(*variable);
        }
        self.theory.clauses.push(FlatClause::new(clause.literals));
    }

    /// The literal for `s = t`. One side can be a table's entry, and then needs no variable of its own.
    fn equation(&mut self, s: Term, t: Term) -> FlatLiteral {
        let has_variable = s.is_var() || self.values.contains_key(&s);
        let [s, t] = if has_variable { [t, s] } else { [s, t] };
        let other = self.value(t);
        if s.is_var() {
            FlatLiteral { positive: true, table: None, variables: Variables::from_slice(&[self.value(s), other]) }
        } else {
            self.entry(true, s, other)
        }
    }

    /// The variable that stands for a term. If it is new, the literals that define it are added to the clause.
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

    /// The constant that equals a ground term. A new one, `c` for `f(a)`, is defined by the clause `a ≠ x ∨ c ≠ y ∨
    /// f(x) = y`.
    fn name(&mut self, term: Term) -> TableId {
        let terms = &self.bank.terms;
        let head = self.table(terms.symbol(term));
        let arity = terms.arity(term) as u32;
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
    /// The clause of these literals, with the variables renumbered in the order of their first occurrence.
    pub fn new(mut literals: Vec<FlatLiteral>) -> FlatClause {
        let mut numbers = FxHashMap::default();
        for variable in literals.iter_mut().flat_map(|literal| &mut literal.variables) {
            let next = numbers.len() as u32;
            *variable = *numbers.entry(*variable).or_insert(next);
        }
        FlatClause { literals, variables: numbers.len() }
    }
}
