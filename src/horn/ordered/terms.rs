//! Reading, copying, unifying and comparing terms on the heap.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::machine::Machine;
use super::records::Call;
use super::{Abort, GoalErrorKind, NoticeKind};
use crate::horn::heap::{Cell, Heap};
use crate::logic::stack::deep;
use crate::logic::{Kind, Origin, Stop, Symbol, Term, Terms, Var};

/// Copies terms from the heap to the bank, and numbers their variables from 0 as it meets them. It remembers what it
/// has read, so it holds only as long as no binding changes.
#[derive(Default)]
pub struct Reader {
    pub variables: Vec<Cell>,
    known: FxHashMap<Cell, Term>,
}

impl Reader {
    pub fn read(&mut self, cell: Cell, heap: &Heap, terms: &mut Terms) -> Term {
        let cell = heap.dereference(cell);
        if let Some(term) = cell.as_ground().or_else(|| self.known.get(&cell).copied()) {
            return term;
        }
        let term = if cell.is_variable() {
            self.variables.push(cell);
            Var(self.variables.len() as u32 - 1).into()
        } else {
            let address = cell.address() as u32;
            let mut args = Vec::new();
            for &arg in heap.arguments_at(address) {
                args.push(deep(|| self.read(arg, heap, terms)));
            }
            terms.app(heap.symbol_at(address), &args)
        };
        self.known.insert(cell, term);
        term
    }

    /// The work that the reading so far has taken.
    pub fn work(&self) -> u64 {
        10 * self.known.len() as u64
    }
}

impl Machine<'_> {
    /// An argument of a call, dereferenced.
    pub fn argument(&self, call: Call, position: usize) -> Cell {
        self.heap.dereference(self.heap.arguments_at(call.goal)[position])
    }

    /// The top symbol and the arguments of a term, unless it is a variable.
    pub fn parts(&self, cell: Cell) -> Option<(Symbol, Vec<Cell>)> {
        let cell = self.heap.dereference(cell);
        let symbol = self.heap.symbol(&self.bank.terms, cell)?;
        let arity = self.bank.signature.arity(symbol);
        Some((symbol, (0..arity).map(|index| self.heap.argument(&self.bank.terms, cell, index)).collect()))
    }

    /// The term that a cell stands for now, with its variables numbered from 0.
    pub fn read(&mut self, cell: Cell) -> Term {
        let mut reader = Reader::default();
        let term = reader.read(cell, &self.heap, &mut self.bank.terms);
        self.heap.steps += reader.work();
        term
    }

    /// The unbound variables of some terms, in the order in which they occur.
    pub fn variables(&mut self, cells: &[Cell]) -> Vec<Cell> {
        let mut reader = Reader::default();
        for &cell in cells {
            reader.read(cell, &self.heap, &mut self.bank.terms);
        }
        self.heap.steps += reader.work();
        reader.variables
    }

    /// Puts a term on the heap, with new variables.
    pub fn write(&mut self, term: Term) -> Cell {
        self.write_shared(term, &mut FxHashMap::default())
    }

    fn write_shared(&mut self, term: Term, written: &mut FxHashMap<Term, Cell>) -> Cell {
        if self.bank.terms.is_ground(term) {
            return Cell::of_ground(term);
        } else if let Some(&cell) = written.get(&term) {
            return cell;
        }
        let cell = if term.is_var() {
            self.heap.new_variable()
        } else {
            let mut args = Vec::new();
            for index in 0..self.bank.terms.arity(term) {
                args.push(deep(|| self.write_shared(self.bank.terms.arg(term, index), written)));
            }
            self.heap.structure(self.bank.terms.symbol(term), &args)
        };
        written.insert(term, cell);
        cell
    }

    pub fn constant(&mut self, name: &str) -> Cell {
        Cell::of_ground(self.bank.constant(name))
    }

    /// The compound term of this name, which has at least one argument.
    pub fn compound(&mut self, name: &str, args: &[Cell]) -> Cell {
        let signature = &mut self.bank.signature;
        let is_list = args.len() == 2 && name == signature.name(Symbol::CONS);
        let symbol =
            if is_list { Symbol::CONS } else { signature.intern(name, args.len(), Kind::Function, Origin::User) };
        self.heap.structure(symbol, args)
    }

    /// The list of these items. Its ground end goes to the bank, where the occurs check need not enter it.
    pub fn list(&mut self, items: &[Cell]) -> Cell {
        let mut list = Cell::of_ground(self.bank.terms.app(Symbol::NIL, &[]));
        for &item in items.iter().rev() {
            list = match (self.heap.dereference(item).as_ground(), list.as_ground()) {
                (Some(item), Some(rest)) => Cell::of_ground(self.bank.terms.app(Symbol::CONS, &[item, rest])),
                _ => self.heap.structure(Symbol::CONS, &[item, list]),
            };
        }
        self.heap.steps += 5 * items.len() as u64;
        list
    }

    /// The items of a list, and what follows them.
    pub fn items_and_end(&mut self, list: Cell) -> (Vec<Cell>, Cell) {
        let terms = &self.bank.terms;
        let mut items = Vec::new();
        let mut rest = self.heap.dereference(list);
        while self.heap.symbol(terms, rest) == Some(Symbol::CONS) {
            items.push(self.heap.argument(terms, rest, 0));
            rest = self.heap.dereference(self.heap.argument(terms, rest, 1));
        }
        self.heap.steps += items.len() as u64;
        (items, rest)
    }

    /// The items of what must be a proper list.
    pub fn items(&mut self, list: Cell, call: Call) -> Result<Vec<Cell>, Abort> {
        let (items, end) = self.items_and_end(list);
        match self.heap.symbol(&self.bank.terms, end) {
            Some(Symbol::NIL) => Ok(items),
            Some(_) => Err(self.unexpected(list, "a list", call)),
            None => Err(self.error(call, GoalErrorKind::Unbound)),
        }
    }

    /// The error that a term is a variable, or else is not what `expected` describes.
    pub fn unexpected(&mut self, cell: Cell, expected: &str, call: Call) -> Abort {
        let term = self.read(cell);
        self.error(
            call,
            if term.is_var() { GoalErrorKind::Unbound } else { GoalErrorKind::Unexpected(term, expected.into()) },
        )
    }

    pub fn unify(&mut self, a: Cell, b: Cell, call: Call) -> Result<bool, Abort> {
        let fits = self.heap.unify(&self.bank.terms, a, b);
        self.require_no_cycle(call).map(|()| fits)
    }

    /// Prolog has no occurs check. Where the check fails, Prolog would go on with an infinite term.
    #[inline]
    pub fn require_no_cycle(&mut self, call: Call) -> Result<(), Abort> {
        if self.heap.has_met_cycle { Err(self.error(call, GoalErrorKind::CyclicTerm)) } else { Ok(()) }
    }

    pub fn are_identical(&mut self, a: Cell, b: Cell) -> Result<bool, Stop> {
        Ok(self.first_difference(a, b)?.is_none())
    }

    /// Compares by Prolog's standard order of terms, in which variables come first, the oldest of them first of all.
    pub fn compare(&mut self, a: Cell, b: Cell, call: Call) -> Result<Ordering, Abort> {
        let Some((a, b)) = self.first_difference(a, b)? else { return Ok(Ordering::Equal) };
        match (self.heap.symbol(&self.bank.terms, a), self.heap.symbol(&self.bank.terms, b)) {
            (None, None) => {
                self.notice(call, NoticeKind::VariableOrder);
                Ok(a.address().cmp(&b.address()))
            }
            (None, Some(_)) => Ok(Ordering::Less),
            (Some(_), None) => Ok(Ordering::Greater),
            (Some(f), Some(g)) => {
                let ordering = self.builtins.order_of_symbols([f, g], self.bank);
                ordering.map_err(|error| self.error(call, GoalErrorKind::Evaluation(error)))
            }
        }
    }

    /// The leftmost subterms that differ at their tops.
    fn first_difference(&mut self, a: Cell, b: Cell) -> Result<Option<(Cell, Cell)>, Stop> {
        let mut pending: smallvec::SmallVec<[(Cell, Cell); 8]> = smallvec::smallvec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            self.meter.spend(2)?;
            let terms = &self.bank.terms;
            let (a, b) = (self.heap.dereference(a), self.heap.dereference(b));
            match (self.heap.symbol(terms, a), self.heap.symbol(terms, b)) {
                _ if a == b => {}
                (Some(f), Some(g)) if f == g => {
                    for index in (0..self.bank.signature.arity(f)).rev() {
                        pending.push((self.heap.argument(terms, a, index), self.heap.argument(terms, b, index)));
                    }
                }
                _ => return Ok(Some((a, b))),
            }
        }
        Ok(None)
    }
}
