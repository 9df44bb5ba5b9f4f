//! Terms and atoms: applications, lists and operators.
//!
//! An operand that has an operator of its own is bracketed, but for a product in a sum and for a postfix operator, so
//! that `(x * y) * z` shows its grouping.

use std::borrow::Cow;

use super::names::{is_keyword, quoted};
use super::{Notation, Printer, Spelling, Writer, latex_text};
use crate::logic::stack::deep;
use crate::logic::{Fixity, Kind, Literal, Symbol, Term};
use crate::syntax::operators::{self, Level};

/// The most symbols that one term is printed with. Sharing can make a term exponentially larger as text.
const MAX_PRINTED_SIZE: u32 = 1_000_000;

/// A larger term is cut off after this many symbols.
const ABRIDGED_SIZE: u32 = 200;

impl<'a> Printer<'a> {
    /// Where a symbol stands and how it is spelt, if it is written as an operator.
    pub fn operator(self, symbol: Symbol) -> Option<(Fixity, Cow<'a, str>)> {
        let signature = &self.bank.signature;
        let name = signature.name(symbol);
        // TPTP has no operators, and its `1/2` is a number.
        if self.notation == Notation::Tptp || self.has_tptp_names() || self.prolog_operators().is_some() {
            return None;
        }
        let Some((level, latex)) = operators::find(name, signature.kind(symbol), signature.arity(symbol)) else {
            if self.spelling != Spelling::AsWritten {
                return None;
            }
            let fixity = *signature.fixities.get(&symbol)?;
            let in_latex = || format!("\\mathbin{{\\textrm{{{}}}}}", latex_text(name)).into();
            return Some((fixity, if self.notation == Notation::Latex { in_latex() } else { name.into() }));
        };
        let fixity = match level {
            Level::Relation | Level::Sum | Level::Product => Fixity::Infix,
            Level::Negative => Fixity::Prefix,
            Level::Inverse => Fixity::Postfix,
        };
        Some((fixity, if self.notation == Notation::Latex { latex } else { name }.into()))
    }

    /// A symbol by itself, as it heads a table.
    pub fn heading(self, symbol: Symbol) -> Cow<'a, str> {
        self.operator(symbol).map_or_else(|| self.symbol(symbol), |(_, sign)| sign)
    }

    /// The sign between the two sides of a literal, if it is written with one.
    pub(super) fn relation(self, literal: Literal) -> Option<Cow<'a, str>> {
        let symbol = self.bank.terms.symbol(literal.atom());
        match (symbol, literal.is_positive()) {
            (Symbol::EQUALS, true) => Some("=".into()),
            (Symbol::EQUALS, false) => Some(self.notation.pick(["≠", "!=", "!=", "\\neq"]).into()),
            (_, true) => self.operator(symbol).filter(|(fixity, _)| *fixity == Fixity::Infix).map(|(_, sign)| sign),
            (_, false) => match self.operator(symbol)? {
                (_, sign) if sign == "∈" => Some("∉".into()),
                (_, sign) if sign == "\\in" => Some("\\notin".into()),
                _ => None,
            },
        }
    }

    /// A symbol applied to names, as in the table of a model.
    pub fn entry(self, symbol: Symbol, arguments: &[&str]) -> String {
        let plain = |name: &str| if name.starts_with('-') { format!("({name})") } else { name.into() };
        match (self.operator(symbol), arguments) {
            (_, []) => self.symbol(symbol).into(),
            (Some((Fixity::Infix, sign)), [left, right]) => format!("{} {sign} {}", plain(left), plain(right)),
            (Some((Fixity::Postfix, sign)), [only]) if sign == "⁻¹" => format!("{}{sign}", plain(only)),
            (Some((Fixity::Postfix, sign)), [only]) => format!("({only}){sign}"),
            (Some((Fixity::Prefix, sign)), [only]) => format!("{sign}({only})"),
            _ => format!("{}({})", self.symbol(symbol), arguments.join(", ")),
        }
    }

    /// The name at the head of a term, and its place if it is an operator.
    fn head(self, term: Term) -> (&'a str, Option<Fixity>) {
        if term.is_var() {
            return ("", None);
        }
        let symbol = self.bank.terms.symbol(term);
        (self.bank.signature.name(symbol), self.operator(symbol).map(|(fixity, _)| fixity))
    }

    fn is_list(self, term: Term) -> bool {
        !term.is_var() && matches!(self.bank.terms.symbol(term), Symbol::NIL | Symbol::CONS)
    }
}

impl Writer<'_> {
    pub(super) fn whole_term(&mut self, term: Term) {
        let mut budget = if self.printer.bank.terms.size(term) > MAX_PRINTED_SIZE { ABRIDGED_SIZE } else { u32::MAX };
        if self.printer.prolog_operators().is_some() {
            self.whole_prolog_term(term, &mut budget)
        } else {
            self.term(term, &mut budget)
        }
    }

    pub(super) fn infix_atom(&mut self, atom: Term, sign: &str) {
        let [left, right] = [0, 1].map(|index| self.printer.bank.terms.arg(atom, index));
        // Where a formula begins, `-` is negation.
        let (name, fixity) = self.printer.head(left);
        let is_signed = self.printer.notation != Notation::Tptp
            && self.printer.prolog_operators().is_none()
            && name.starts_with('-')
            && fixity != Some(Fixity::Infix);
        self.bracketed_if(is_signed, |writer| writer.whole_term(left));
        self.text.extend([" ", sign, " "]);
        self.whole_term(right);
    }

    /// Writes `budget` symbols at most, and an ellipsis for the rest.
    fn term(&mut self, term: Term, budget: &mut u32) {
        if let Some(marked) = self.marked_term.take_if(|marked| marked.term == term && marked.earlier == 0) {
            let [open, close] = marked.around;
            self.text.push_str(open);
            self.term(term, budget);
            return self.text.push_str(close);
        }
        if let Some(marked) = &mut self.marked_term
            && marked.term == term
        {
            marked.earlier -= 1;
        }
        let Printer { bank, notation, .. } = self.printer;
        if *budget == 0 {
            return self.put(["…", "...", "'...'", "\\ldots{}"]);
        }
        *budget -= 1;
        if let Some(var) = term.as_var() {
            return self.text.push_str(&self.printer.var(var));
        }
        let symbol = bank.terms.symbol(term);
        let args = bank.terms.args(term);
        if self.printer.is_list(term) && notation != Notation::Tptp {
            return deep(|| self.list(term, budget));
        }
        match self.printer.operator(symbol) {
            // `(-[a])` would begin like a negated formula in square brackets.
            Some((Fixity::Prefix, _)) if self.printer.is_list(args[0]) => {}
            Some((fixity, sign)) => return deep(|| self.operation(term, fixity, &sign, budget)),
            None => {}
        }
        let name = self.printer.symbol(symbol);
        let is_shadowed = args.is_empty()
            && matches!(notation, Notation::Unicode | Notation::Ascii)
            && self.variables.contains(&name);
        self.text.push_str(&if is_shadowed { quoted(&name).into() } else { name });
        self.arguments(args, budget);
    }

    fn arguments(&mut self, args: &[Term], budget: &mut u32) {
        for (index, &arg) in args.iter().enumerate() {
            self.put(if index == 0 { ["("; 4] } else { [", ", ", ", ",", ", "] });
            deep(|| self.term(arg, budget));
        }
        if !args.is_empty() {
            self.text.push(')');
        }
    }

    fn operation(&mut self, term: Term, fixity: Fixity, sign: &str, budget: &mut u32) {
        let args = self.printer.bank.terms.args(term);
        let gap = if sign.starts_with(char::is_alphanumeric) { " " } else { "" };
        if fixity == Fixity::Prefix {
            self.text.extend([sign, gap]);
        }
        self.operand(args[0], term, budget);
        match fixity {
            Fixity::Prefix => {}
            Fixity::Postfix => self.text.extend([gap, sign]),
            Fixity::Infix => {
                self.text.extend([" ", sign, " "]);
                self.operand(args[1], term, budget);
            }
        }
    }

    fn operand(&mut self, operand: Term, of: Term, budget: &mut u32) {
        let Printer { bank, notation, .. } = self.printer;
        let (name, fixity) = self.printer.head(operand);
        let (outer_name, outer) = self.printer.head(of);
        let is_in_relation = bank.signature.kind(bank.terms.symbol(of)) == Kind::Predicate;
        let bracket = match (fixity, outer) {
            _ if is_in_relation && outer == Some(Fixity::Infix) => false,
            // A file's own operators have priorities of their own.
            (Some(Fixity::Infix), Some(Fixity::Infix)) if !bank.signature.fixities.is_empty() => true,
            (Some(Fixity::Infix), Some(Fixity::Infix)) => {
                !(matches!(outer_name, "+" | "-") && matches!(name, "*" | "·" | "×" | "/"))
            }
            (Some(Fixity::Postfix), Some(Fixity::Postfix)) => name == "⁻¹",
            (Some(Fixity::Postfix), Some(Fixity::Infix)) => false,
            (Some(_), _) => true,
            // Without brackets the sign would be read as part of a numeral.
            (None, Some(Fixity::Prefix)) => name.starts_with(|c: char| c == '-' || c.is_ascii_digit()),
            (None, _) => name.starts_with('-'),
        };
        self.bracketed_if(bracket, |writer| {
            // An operand may stand where a formula could begin, so a keyword is quoted.
            if is_keyword(name) && fixity.is_none() && notation != Notation::Latex {
                writer.text.push_str(&quoted(name));
                writer.arguments(bank.terms.args(operand), budget);
            } else {
                writer.term(operand, budget);
            }
        });
    }

    fn list(&mut self, mut list: Term, budget: &mut u32) {
        let terms = &self.printer.bank.terms;
        let mut separator = "";
        self.text.push('[');
        while !list.is_var() && terms.symbol(list) == Symbol::CONS && (*budget > 0 || separator.is_empty()) {
            self.text.push_str(std::mem::replace(&mut separator, ", "));
            self.term(terms.arg(list, 0), budget);
            list = terms.arg(list, 1);
        }
        if list.is_var() || terms.symbol(list) != Symbol::NIL {
            self.put([" | ", " | ", "", " \\mid "]);
            self.term(list, budget);
        }
        self.text.push(']');
    }
}
