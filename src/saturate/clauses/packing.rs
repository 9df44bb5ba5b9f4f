//! Clauses and histories as strings of bytes: about a byte a symbol, and independent of any arena.
//!
//! Variables are numbered in order of first occurrence, so variants with the same order of literals pack alike.
//!
//! A clause is its assumptions and then its literals, each list after its length. A literal is written in preorder,
//! with one number for each symbol or variable. The lowest bit of a predicate's number is the literal's sign, and that
//! of any other number says whether it is a variable.

use smallvec::SmallVec;

use super::arena::Arena;
use super::draft::{Action, Assumptions, Inference, Position};
use super::symbols::Symbols;
use crate::logic::{Literal, Symbol, Term, Var};

/// Writes a number in LEB128.
#[inline]
fn put(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[derive(Debug, Default)]
pub struct Packer {
    /// For each variable, one more than its new number, or 0.
    numbers: Vec<u32>,
    /// The variables of the clause, in order of first occurrence.
    met: Vec<Var>,
}

impl Packer {
    /// Appends a clause to `bytes`.
    pub fn clause(&mut self, bytes: &mut Vec<u8>, terms: &Arena, literals: &[Literal], assumptions: &[u32]) {
        for var in self.met.drain(..) {
            self.numbers[var.index()] = 0;
        }
        put(bytes, assumptions.len() as u32);
        for &assumption in assumptions {
            put(bytes, assumption);
        }
        put(bytes, literals.len() as u32);
        for literal in literals {
            put(bytes, terms.symbol(literal.atom()).0 << 1 | u32::from(literal.is_positive()));
            self.arguments(bytes, terms, literal.atom());
        }
    }

    /// The variables of the last clause, in the order of their new numbers.
    pub fn variables(&self) -> &[Var] {
        &self.met
    }

    fn arguments(&mut self, bytes: &mut Vec<u8>, terms: &Arena, term: Term) {
        for &arg in terms.args(term) {
            let Some(var) = arg.as_var() else {
                put(bytes, terms.symbol(arg).0 << 1);
                self.arguments(bytes, terms, arg);
                continue;
            };
            if self.numbers.len() <= var.index() {
                self.numbers.resize(var.index() + 1, 0);
            }
            if self.numbers[var.index()] == 0 {
                self.met.push(var);
                self.numbers[var.index()] = self.met.len() as u32;
            }
            put(bytes, (self.numbers[var.index()] - 1) << 1 | 1);
        }
    }
}

pub fn pack_history(bytes: &mut Vec<u8>, history: &[Inference]) {
    put(bytes, history.len() as u32);
    for &Inference { action, main, side } in history {
        bytes.push(action as u8);
        for number in [main.clause, main.literal, main.offset, side.clause, side.literal, side.offset] {
            put(bytes, number);
        }
    }
}

/// Reads what was packed, in the same order.
pub struct Unpacker<'a>(pub &'a [u8]);

impl Unpacker<'_> {
    #[inline]
    fn number(&mut self) -> u32 {
        let mut number = 0;
        let mut shift = 0;
        loop {
            let byte = self.0[0];
            self.0 = &self.0[1..];
            number |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }

    pub fn assumptions(&mut self) -> Assumptions {
        (0..self.number()).map(|_| self.number()).collect()
    }

    pub fn literals(&mut self, symbols: &Symbols, terms: &mut Arena, literals: &mut Vec<Literal>) {
        for _ in 0..self.number() {
            let head = self.number();
            literals.push(Literal::new(head & 1 == 1, self.application(symbols, terms, Symbol(head >> 1))));
        }
    }

    fn application(&mut self, symbols: &Symbols, terms: &mut Arena, symbol: Symbol) -> Term {
        let mut args = SmallVec::<[Term; 8]>::new();
        for _ in 0..symbols[symbol].arity {
            let code = self.number();
            args.push(if code & 1 == 1 {
                Var(code >> 1).into()
            } else {
                self.application(symbols, terms, Symbol(code >> 1))
            });
        }
        terms.app(symbol, &args)
    }

    fn position(&mut self) -> Position {
        Position { clause: self.number(), literal: self.number(), offset: self.number() }
    }

    pub fn history(&mut self) -> Vec<Inference> {
        let step = |this: &mut Self| {
            let action = Action::ALL[this.number() as usize];
            Inference { action, main: this.position(), side: this.position() }
        };
        (0..self.number()).map(|_| step(self)).collect()
    }
}
