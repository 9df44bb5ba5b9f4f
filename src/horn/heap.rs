//! The terms of SLD resolution: cells on a heap, bound in place and unbound from a trail, as in Warren's abstract
//! machine.
//!
//! A compound term is a *structure*: a cell for its symbol, one for its arity, and one for each argument. An unbound
//! variable is a cell that refers to itself, and binding it overwrites that cell. With `X` unbound, `f(X, g(a), X)` is:
//!
//! ```text
//! address   10   11   12       13             14
//! cell      f    3    ref 12   ground g(a)    ref 12
//! ```
//!
//! A ground term of the program stays in the bank and takes one cell, which the occurs check need not enter.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::stack::deep;
use crate::logic::{Bank, Symbol, Term, Terms, Var};

/// A term: a tag in the two lowest bits, and above it an address or a ground term. The cells for symbols, arities and
/// links between goals hold a plain number instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(pub u32);

/// A variable, unbound if its cell refers to itself.
const REFERENCE: u32 = 0;
/// A compound term, by the address of its symbol.
const STRUCTURE: u32 = 1;
/// A term of the bank.
const GROUND: u32 = 2;

/// The cells of a structure that come before its arguments: the symbol and the arity.
const HEADER: usize = 2;

/// After this many steps a traversal starts to remember where it has been, as a term with shared parts can be
/// exponentially large as a tree.
const STEPS_WITHOUT_MEMO: u32 = 1_000;

impl Cell {
    #[inline]
    pub fn structure(address: usize) -> Cell {
        Cell((address as u32) << 2 | STRUCTURE)
    }

    #[inline]
    fn reference(address: u32) -> Cell {
        Cell(address << 2 | REFERENCE)
    }

    #[inline]
    fn tag(self) -> u32 {
        self.0 & 3
    }

    #[inline]
    pub fn address(self) -> usize {
        (self.0 >> 2) as usize
    }

    #[inline]
    pub fn of_ground(term: Term) -> Cell {
        Cell(term.bits() << 2 | GROUND)
    }

    /// For a dereferenced cell: whether it is an unbound variable.
    #[inline]
    pub fn is_variable(self) -> bool {
        self.tag() == REFERENCE
    }

    /// The term of the bank that the cell holds, if it holds one.
    #[inline]
    pub fn as_ground(self) -> Option<Term> {
        (self.tag() == GROUND).then(|| self.ground())
    }

    #[inline]
    fn ground(self) -> Term {
        Term::from_bits(self.0 >> 2)
    }
}

/// A term of a rule, prepared so that the first occurrence of a variable needs neither unification nor occurs check.
#[derive(Debug)]
pub enum Pattern {
    /// The first occurrence of the variable with this register.
    First(usize),
    /// A later occurrence.
    Again(usize),
    /// A term that needs no building: one of the bank, or one that is on the heap already.
    Ground(Cell),
    Compound(Symbol, Box<[Pattern]>),
}

impl Pattern {
    /// Compiles the arguments of `term`. `seen` says which variables have occurred earlier in the rule, and is updated.
    pub fn arguments(terms: &Terms, term: Term, seen: &mut [bool]) -> Box<[Pattern]> {
        let compile = |&arg: &Term| match arg.as_var() {
            Some(var) if std::mem::replace(&mut seen[var.index()], true) => Pattern::Again(var.index()),
            Some(var) => Pattern::First(var.index()),
            None if terms.is_ground(arg) => Pattern::Ground(Cell::of_ground(arg)),
            None => Pattern::Compound(terms.symbol(arg), Pattern::arguments(terms, arg, seen)),
        };
        terms.args(term).iter().map(compile).collect()
    }
}

/// The cells of the current branch, and what it takes to undo their bindings.
///
/// To backtrack is to cut `cells` back to an earlier length, and to unbind the older variables that were bound since.
/// `trail` lists those.
///
/// To apply a rule, the machine calls `unify_arguments` with the patterns of its head, which fills `registers`, and
/// then `build` for each subgoal, which reads them. The rule itself is never copied or renamed.
#[derive(Debug, Default)]
pub struct Heap {
    pub cells: Vec<Cell>,
    /// The addresses of the bound variables that backtracking must unbind.
    pub trail: Vec<u32>,
    /// The length of `cells` at the last choice point. Backtracking drops all later cells, so those need no trailing.
    pub trail_below: usize,
    /// What the variables of the rule being applied stand for.
    pub registers: Vec<Cell>,
    /// Work done in traversals, which the machine has yet to charge.
    pub steps: u64,
    /// Some unification has failed by the occurs check.
    pub has_met_cycle: bool,
    /// The stacks of the occurs check and of `unify`, kept here to save allocations.
    pending: Vec<Cell>,
    pairs: Vec<(Cell, Cell)>,
}

impl Heap {
    /// Follows bound variables to a term that is not one.
    #[inline]
    pub fn dereference(&self, mut cell: Cell) -> Cell {
        while cell.tag() == REFERENCE && self.cells[cell.address()] != cell {
            cell = self.cells[cell.address()];
        }
        cell
    }

    /// The top symbol, unless the cell is an unbound variable.
    #[inline]
    pub fn symbol(&self, terms: &Terms, cell: Cell) -> Option<Symbol> {
        let cell = self.dereference(cell);
        match cell.tag() {
            STRUCTURE => Some(Symbol(self.cells[cell.address()].0)),
            GROUND => Some(terms.symbol(cell.ground())),
            _ => None,
        }
    }

    /// An argument of a dereferenced cell that is not a variable.
    #[inline]
    pub fn argument(&self, terms: &Terms, cell: Cell, index: usize) -> Cell {
        if cell.tag() == GROUND {
            Cell::of_ground(terms.arg(cell.ground(), index))
        } else {
            self.cells[cell.address() + HEADER + index]
        }
    }

    #[inline]
    fn arity(&self, structure: Cell) -> usize {
        self.cells[structure.address() + 1].0 as usize
    }

    /// The symbol of the structure at this address.
    #[inline]
    pub fn symbol_at(&self, address: u32) -> Symbol {
        Symbol(self.cells[address as usize].0)
    }

    /// The arguments of the structure at this address.
    #[inline]
    pub fn arguments_at(&self, address: u32) -> &[Cell] {
        let cells = &self.cells[address as usize..];
        &cells[HEADER..][..cells[1].0 as usize]
    }

    /// Goes back to when `cells` and `trail` had these lengths.
    pub fn undo(&mut self, cells: usize, trail: usize) {
        for address in self.trail.drain(trail..) {
            self.cells[address as usize] = Cell::reference(address);
        }
        self.cells.truncate(cells);
    }

    #[inline]
    fn bind(&mut self, variable: Cell, value: Cell) {
        self.cells[variable.address()] = value;
        if variable.address() < self.trail_below {
            self.trail.push(variable.address() as u32);
        }
    }

    #[inline]
    fn occurs(&mut self, variable: Cell, within: Cell) -> bool {
        let within = self.dereference(within);
        within == variable || within.tag() == STRUCTURE && self.occurs_inside(variable, within)
    }

    fn occurs_inside(&mut self, variable: Cell, structure: Cell) -> bool {
        let mut steps = 0;
        let mut seen = FxHashSet::default();
        self.pending.clear();
        self.pending.push(structure);
        while let Some(structure) = self.pending.pop() {
            steps += 1;
            self.steps += 1;
            for index in 0..self.arity(structure) {
                let cell = self.dereference(self.cells[structure.address() + HEADER + index]);
                if cell == variable {
                    return true;
                } else if cell.tag() == STRUCTURE && (steps < STEPS_WITHOUT_MEMO || seen.insert(cell)) {
                    self.pending.push(cell);
                }
            }
        }
        false
    }

    /// Unifies with the occurs check. A failure may leave bindings, which backtracking undoes.
    pub fn unify(&mut self, terms: &Terms, a: Cell, b: Cell) -> bool {
        let mut steps = 0;
        let mut seen = FxHashSet::default();
        let mut next = Some((a, b));
        self.pairs.clear();
        while let Some((a, b)) = next {
            let (a, b) = (self.dereference(a), self.dereference(b));
            // Order the pair so that `a` is a variable if either is (the newer of two), and ground only if both are.
            let (a, b) = if (a.tag(), b.0) <= (b.tag(), a.0) { (a, b) } else { (b, a) };
            if a.tag() == REFERENCE && a != b {
                if self.occurs(a, b) {
                    self.has_met_cycle = true;
                    return false;
                }
                self.bind(a, b);
            } else if a != b {
                // Equal ground terms are the same cell.
                if a.tag() == GROUND || self.symbol(terms, a) != self.symbol(terms, b) {
                    return false;
                }
                steps += 1;
                self.steps += 1;
                if steps < STEPS_WITHOUT_MEMO || seen.insert((a, b)) {
                    for index in (0..self.arity(a)).rev() {
                        self.pairs.push((self.argument(terms, a, index), self.argument(terms, b, index)));
                    }
                }
            }
            next = self.pairs.pop();
        }
        true
    }

    /// Unifies patterns with the arguments of a dereferenced cell.
    #[inline]
    pub fn unify_arguments(&mut self, terms: &Terms, patterns: &[Pattern], of: Cell) -> bool {
        for (index, pattern) in patterns.iter().enumerate() {
            let cell = self.argument(terms, of, index);
            let fits = match pattern {
                Pattern::First(register) => {
                    self.registers[*register] = cell;
                    true
                }
                Pattern::Again(register) => self.unify(terms, self.registers[*register], cell),
                Pattern::Ground(ground) => self.unify(terms, *ground, cell),
                Pattern::Compound(symbol, args) => self.unify_compound(terms, *symbol, args, self.dereference(cell)),
            };
            if !fits {
                return false;
            }
        }
        true
    }

    fn unify_compound(&mut self, terms: &Terms, symbol: Symbol, args: &[Pattern], cell: Cell) -> bool {
        if cell.tag() != REFERENCE {
            return self.symbol(terms, cell) == Some(symbol) && self.unify_arguments(terms, args, cell);
        }
        let built = self.build(symbol, args);
        if self.built_contains(args, cell) {
            self.has_met_cycle = true;
            return false;
        }
        self.bind(cell, built);
        true
    }

    /// The occurs check for a term just built from `patterns`. Only the variables that had a value before need a look.
    fn built_contains(&mut self, patterns: &[Pattern], variable: Cell) -> bool {
        patterns.iter().any(|pattern| match pattern {
            Pattern::Again(register) => self.occurs(variable, self.registers[*register]),
            Pattern::Compound(_, args) => self.built_contains(args, variable),
            Pattern::First(_) | Pattern::Ground(_) => false,
        })
    }

    /// Puts a structure on the heap. A variable that occurs for the first time becomes a new unbound cell.
    pub fn build(&mut self, symbol: Symbol, args: &[Pattern]) -> Cell {
        let address = self.cells.len();
        self.cells.extend([Cell(symbol.0), Cell(args.len() as u32)]);
        self.cells.extend(args.iter().map(|_| Cell(0)));
        for (slot, pattern) in (address + HEADER..).zip(args) {
            self.cells[slot] = match pattern {
                Pattern::First(register) => {
                    self.registers[*register] = Cell::reference(slot as u32);
                    self.registers[*register]
                }
                Pattern::Again(register) => self.registers[*register],
                Pattern::Ground(ground) => *ground,
                Pattern::Compound(symbol, args) => self.build(*symbol, args),
            };
        }
        Cell::structure(address)
    }

    /// Puts a structure with these arguments on the heap.
    pub fn structure(&mut self, symbol: Symbol, args: &[Cell]) -> Cell {
        let address = self.cells.len();
        self.cells.extend([Cell(symbol.0), Cell(args.len() as u32)]);
        self.cells.extend_from_slice(args);
        Cell::structure(address)
    }

    pub fn new_variable(&mut self) -> Cell {
        let variable = Cell::reference(self.cells.len() as u32);
        self.cells.push(variable);
        variable
    }

    /// Puts the first `count` registers on the heap, and returns their address.
    #[inline]
    pub fn save_registers(&mut self, count: usize) -> u32 {
        let address = self.cells.len() as u32;
        self.cells.extend_from_slice(&self.registers[..count]);
        address
    }

    /// Fills the registers with `count` cells of the heap.
    #[inline]
    pub fn load_registers(&mut self, address: u32, count: u32) {
        self.registers.clear();
        self.registers.extend_from_slice(&self.cells[address as usize..][..count as usize]);
    }

    /// Whether the cell's term is short enough to name in a message.
    pub fn is_small(&self, cell: Cell) -> bool {
        const MOST_CELLS: usize = 40;
        let mut pending = vec![cell];
        for _ in 0..MOST_CELLS {
            let Some(cell) = pending.pop().map(|cell| self.dereference(cell)) else { return true };
            if cell.tag() == STRUCTURE {
                pending.extend(&self.cells[cell.address() + HEADER..][..self.arity(cell)]);
            }
        }
        false
    }

    /// The term that a cell stands for now. A variable is numbered by its address. `extracted` remembers the structures
    /// done so far, and holds only as long as no binding changes.
    pub fn extract(&self, bank: &mut Bank, cell: Cell, extracted: &mut FxHashMap<Cell, Term>) -> Term {
        let cell = self.dereference(cell);
        match cell.tag() {
            REFERENCE => Var(cell.address() as u32).into(),
            GROUND => cell.ground(),
            _ => extracted.get(&cell).copied().unwrap_or_else(|| {
                let address = cell.address() as u32;
                let cells = self.arguments_at(address);
                let args: Vec<Term> = cells.iter().map(|&arg| deep(|| self.extract(bank, arg, extracted))).collect();
                let term = bank.terms.app(self.symbol_at(address), &args);
                extracted.insert(cell, term);
                term
            }),
        }
    }
}
