//! A search's own signature: the symbols of its clauses, numbered densely so that they pack and index well.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arena::Arena;
use crate::logic::{Bank, Kind, Literal, Origin, Symbol, Term, Var};

#[derive(Clone, Debug)]
pub struct SymbolInfo {
    /// The symbol in the caller's bank. `None` if the search made it up.
    pub global: Option<Symbol>,
    pub arity: u32,
    pub kind: Kind,
    pub origin: Origin,
    /// Occurrences in the input clauses.
    pub frequency: u32,
    pub in_goal: bool,
    /// The least SInE level of an input clause that has the symbol.
    pub level: u8,
    /// The least rank of an input clause that has the symbol.
    pub rank: u16,
}

#[derive(Debug, Default)]
pub struct Symbols {
    table: Vec<SymbolInfo>,
    /// The search's symbol for each of the caller's.
    locals: FxHashMap<Symbol, Symbol>,
}

impl std::ops::Index<Symbol> for Symbols {
    type Output = SymbolInfo;

    #[inline]
    fn index(&self, symbol: Symbol) -> &SymbolInfo {
        &self.table[symbol.index()]
    }
}

impl std::ops::IndexMut<Symbol> for Symbols {
    fn index_mut(&mut self, symbol: Symbol) -> &mut SymbolInfo {
        &mut self.table[symbol.index()]
    }
}

impl Symbols {
    /// A signature with only equality, which keeps its number.
    pub fn new(bank: &Bank) -> Symbols {
        let mut symbols = Symbols { table: Vec::new(), locals: FxHashMap::default() };
        symbols.local(bank, Symbol::EQUALS);
        symbols
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = Symbol> + use<> {
        (0..self.table.len() as u32).map(Symbol)
    }

    fn push(&mut self, global: Option<Symbol>, arity: usize, kind: Kind, origin: Origin) -> Symbol {
        self.table.push(SymbolInfo {
            global,
            arity: arity as u32,
            kind,
            origin,
            frequency: 0,
            in_goal: false,
            level: 0,
            rank: 0,
        });
        Symbol(self.table.len() as u32 - 1)
    }

    /// The search's number for one of the caller's symbols.
    pub fn local(&mut self, bank: &Bank, global: Symbol) -> Symbol {
        if let Some(&local) = self.locals.get(&global) {
            return local;
        }
        let signature = &bank.signature;
        let local = self.push(Some(global), signature.arity(global), signature.kind(global), signature.origin(global));
        self.locals.insert(global, local);
        local
    }

    pub fn fresh_constant(&mut self) -> Symbol {
        self.push(None, 0, Kind::Function, Origin::Definition)
    }

    /// Copies one of the caller's clauses in, numbering its variables in order of first occurrence.
    pub fn import(&mut self, bank: &Bank, terms: &mut Arena, clause: &[Literal]) -> Vec<Literal> {
        let mut numbers = FxHashMap::default();
        clause
            .iter()
            .map(|literal| literal.with_atom(self.import_term(bank, terms, literal.atom(), &mut numbers)))
            .collect()
    }

    fn import_term(&mut self, bank: &Bank, terms: &mut Arena, term: Term, numbers: &mut FxHashMap<Var, Var>) -> Term {
        if let Some(var) = term.as_var() {
            let next = Var(numbers.len() as u32);
            return (*numbers.entry(var).or_insert(next)).into();
        }
        let symbol = self.local(bank, bank.terms.symbol(term));
        let args: SmallVec<[Term; 8]> =
            bank.terms.args(term).iter().map(|&arg| self.import_term(bank, terms, arg, numbers)).collect();
        terms.app(symbol, &args)
    }

    /// Copies a term out to the caller's bank, where made-up symbols get their names.
    pub fn export(&mut self, terms: &Arena, bank: &mut Bank, term: Term) -> Term {
        if term.is_var() {
            return term;
        }
        let args: SmallVec<[Term; 8]> = terms.args(term).iter().map(|&arg| self.export(terms, bank, arg)).collect();
        let SymbolInfo { global, arity, kind, origin, .. } = &mut self[terms.symbol(term)];
        let symbol = *global.get_or_insert_with(|| bank.signature.fresh("term", *arity as usize, *kind, *origin));
        bank.terms.app(symbol, &args)
    }

    pub fn export_clause(&mut self, terms: &Arena, bank: &mut Bank, literals: &[Literal]) -> crate::logic::Clause {
        literals.iter().map(|literal| literal.with_atom(self.export(terms, bank, literal.atom()))).collect()
    }
}
