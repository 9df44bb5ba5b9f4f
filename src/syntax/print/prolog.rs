//! Terms and goals as Prolog writes them, for a logic program.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Notation, Printer, Spelling, Writer};
use crate::logic::stack::deep;
use crate::logic::{Builtin, Fixity, Goal, Kind, Number, Operators, Origin, Priorities, Symbol, Template, Term, Var};
use crate::syntax::prolog::operators::{ARGUMENT_PRIORITY, COMPARISON_PRIORITY, NEGATION_PRIORITY};
use crate::syntax::prolog::{is_sign, is_word_part, quoted, unquote_prolog};

impl<'a> Printer<'a> {
    /// The operators, if terms are to be written as in Prolog.
    pub(super) fn prolog_operators(self) -> Option<&'a Operators> {
        let is_wanted =
            self.spelling >= Spelling::Saved && matches!(self.notation, Notation::Unicode | Notation::Ascii);
        if is_wanted { Some(&self.bank.signature.programming.as_ref()?.operators) } else { None }
    }

    /// Whether a predicate of the user's has the name of a built-in or a connective. Quotes then tell it from that.
    fn has_reserved_name(self, symbol: Symbol) -> bool {
        let signature = &self.bank.signature;
        let name = signature.name(symbol);
        let is_reserved = Builtin::named(name).is_some() || matches!(name, "," | ";" | "\\+" | "^" | "true")
            // In a saved result, `call(Goal)` is the auxiliary predicate of a negation.
            || name == "call" && signature.arity(symbol) == 1 && self.spelling == Spelling::Saved;
        is_reserved && signature.kind(symbol) == Kind::Predicate && signature.origin(symbol) != Origin::BuiltIn
    }

    pub(super) fn prolog_name(self, symbol: Symbol) -> Cow<'a, str> {
        let name = self.bank.signature.name(symbol);
        // A predicate cannot be taken for a variable, so one from logic keeps its capital.
        let is_predicate = self.bank.signature.kind(symbol) == Kind::Predicate;
        let is_word = name.starts_with(|c: char| c.is_alphabetic() && (is_predicate || !c.is_uppercase()))
            && name.chars().all(is_word_part);
        let is_signs = name.chars().all(is_sign)
            && !name.is_empty()
            && name != "."
            && !name.starts_with(['#', '?'])
            && !name.starts_with("/*")
            && name != "//";
        let is_value = || {
            self.bank.signature.arity(symbol) == 0
                && self.bank.signature.kind(symbol) == Kind::Function
                && (Number::named(name).is_some() || name.starts_with('"') && unquote_prolog(name).is_some())
        };
        let is_bare = is_word
            || is_signs
            || symbol == Symbol::NIL
            || name == "!"
            || is_value()
            || name.starts_with('\'') && unquote_prolog(name).is_some();
        if is_bare && !self.has_reserved_name(symbol) { name.into() } else { quoted(name, '\'').into() }
    }

    /// Whether an atom needs brackets after `¬` or a quantifier.
    pub(super) fn needs_brackets(self, atom: Term) -> bool {
        let symbol = self.bank.terms.symbol(atom);
        self.prolog_operators().is_some()
            && (self.prolog_operator(symbol).is_some()
                || matches!(self.bank.signature.builtin(symbol), Some(Builtin::Fails(_))))
    }

    fn prolog_operator(self, symbol: Symbol) -> Option<(Fixity, Priorities)> {
        let operators = self.prolog_operators()?;
        let name = self.bank.signature.name(symbol);
        let fixities: &[Fixity] = match self.bank.signature.arity(symbol) {
            _ if self.has_reserved_name(symbol)
                || symbol == Symbol::CONS
                || !matches!(name, "," | ";" | "//") && self.prolog_name(symbol) != name =>
            {
                &[]
            }
            1 => &[Fixity::Prefix, Fixity::Postfix],
            2 => &[Fixity::Infix],
            _ => &[],
        };
        fixities.iter().find_map(|&fixity| Some((fixity, *operators.0[fixity as usize].get(name)?)))
    }
}

/// What the variables of a `Template` stand for while it is written. The first ones are its `arguments`, and the rest
/// are its local variables, which have `names`.
#[derive(Default)]
struct Bindings<'a> {
    arguments: &'a [Term],
    names: FxHashMap<Var, String>,
}

impl Writer<'_> {
    /// Writes a term or an atom. The atom of a negation or of an auxiliary predicate is written as the goal that it
    /// stands for.
    pub(super) fn whole_prolog_term(&mut self, term: Term, budget: &mut u32) {
        let bank = self.printer.bank;
        let none = Bindings::default();
        if term.is_var() {
            return self.prolog_term(term, ARGUMENT_PRIORITY, &none, budget);
        }
        let symbol = bank.terms.symbol(term);
        let args = bank.terms.args(term);
        match (bank.signature.builtin(symbol), bank.signature.template(symbol)) {
            (Some(Builtin::Fails(negated)), _) => {
                self.text.push_str("\\+ ");
                match bank.signature.template(negated) {
                    Some(template) => self.template(template, args, budget),
                    None => self.compound(negated, args, NEGATION_PRIORITY, &none, budget),
                }
            }
            // By itself, the name of an operator needs no quotes.
            (None, None) if args.is_empty() => self.prolog_term(term, ARGUMENT_PRIORITY, &none, budget),
            (_, Some(template)) => {
                self.text.push_str("call(");
                self.template(template, args, budget);
                self.text.push(')');
            }
            _ => self.prolog_term(
                term,
                if bank.signature.kind(symbol) == Kind::Predicate {
                    NEGATION_PRIORITY
                } else {
                    COMPARISON_PRIORITY - 1
                },
                &none,
                budget,
            ),
        }
    }

    /// Writes a template's goal. A local variable is `_` if it occurs once, and else gets a name such as `_X`.
    fn template(&mut self, template: &Template, arguments: &[Term], budget: &mut u32) {
        let terms = &self.printer.bank.terms;
        let mut counts = std::collections::BTreeMap::<Var, usize>::new();
        template.goal.for_each_atom(&mut |atom| {
            let mut pending = vec![atom];
            while let Some(term) = pending.pop() {
                match term.as_var() {
                    Some(var) => *counts.entry(var).or_default() += 1,
                    None => pending.extend(terms.args(term)),
                }
            }
        });
        let mut letters = (0..)
            .map(|index| format!("_{}", crate::logic::usual_variable(index, true)))
            .filter(|name| !self.variables.contains(&**name));
        let locals = counts.into_iter().filter(|(var, _)| var.index() >= arguments.len());
        let names = locals
            .map(|(var, count)| (var, if count == 1 { "_".into() } else { letters.next().unwrap_or_default() }))
            .collect();
        self.quantified_goal(&template.locals, &template.goal, &Bindings { arguments, names }, budget);
    }

    fn quantified_goal(&mut self, locals: &[Var], goal: &Goal, bindings: &Bindings, budget: &mut u32) {
        let named: Vec<&String> =
            locals.iter().map(|local| &bindings.names[local]).filter(|name| *name != "_").collect();
        for name in &named {
            self.text.extend([name, "^"]);
        }
        self.goal(goal, if named.is_empty() { NEGATION_PRIORITY } else { 0 }, bindings, budget);
    }

    fn goal(&mut self, goal: &Goal, max_priority: u16, bindings: &Bindings, budget: &mut u32) {
        match goal {
            Goal::Atom(atom) => self.prolog_term(*atom, max_priority, bindings, budget),
            Goal::And(parts) if parts.is_empty() => self.text.push_str("true"),
            Goal::And(parts) | Goal::Or(parts) => {
                let separator = if matches!(goal, Goal::And(_)) { ", " } else { " ; " };
                for (index, part) in parts.iter().enumerate() {
                    self.text.push_str(if index == 0 { "(" } else { separator });
                    self.goal(part, ARGUMENT_PRIORITY, bindings, budget);
                }
                self.text.push(')');
            }
            Goal::Not(locals, inner) => self.bracketed_if(max_priority < NEGATION_PRIORITY, |writer| {
                writer.text.push_str("\\+ ");
                writer.quantified_goal(locals, inner, bindings, budget);
            }),
        }
    }

    /// Writes a term, in brackets if its priority is above `max_priority`.
    fn prolog_term(&mut self, term: Term, max_priority: u16, bindings: &Bindings, budget: &mut u32) {
        if *budget == 0 {
            return self.put(["…", "...", "", ""]);
        }
        *budget -= 1;
        let terms = &self.printer.bank.terms;
        match term.as_var() {
            Some(var) if var.index() < bindings.arguments.len() => {
                self.prolog_term(bindings.arguments[var.index()], max_priority, &Bindings::default(), budget)
            }
            Some(var) => self.text.push_str(&bindings.names.get(&var).map_or_else(|| self.printer.var(var), Cow::from)),
            None if terms.symbol(term) == Symbol::CONS => deep(|| self.prolog_list(term, bindings, budget)),
            None => deep(|| self.compound(terms.symbol(term), terms.args(term), max_priority, bindings, budget)),
        }
    }

    fn compound(&mut self, symbol: Symbol, args: &[Term], max_priority: u16, bindings: &Bindings, budget: &mut u32) {
        let signature = &self.printer.bank.signature;
        if let ("\\+", Kind::Function, &[goal]) = (signature.name(symbol), signature.kind(symbol), args) {
            return self.bracketed_if(max_priority < NEGATION_PRIORITY, |writer| {
                writer.text.push_str("\\+ ");
                writer.prolog_term(goal, NEGATION_PRIORITY, bindings, budget);
            });
        }
        // `-(1)` is not the number `-1`, so a prefix operator is written as a name with an argument.
        let Some((Fixity::Infix, [priority, left, right])) = self.printer.prolog_operator(symbol) else {
            return self.prolog_application(symbol, args, max_priority, bindings, budget);
        };
        let name = self.printer.bank.signature.name(symbol);
        self.bracketed_if(priority > max_priority, |writer| {
            writer.prolog_term(args[0], left, bindings, budget);
            // Signs that touch would be read as one name.
            let is_spaced = priority >= COMPARISON_PRIORITY
                || !name.starts_with(is_sign)
                || writer.text.ends_with(is_sign)
                || name.starts_with('.');
            let gap = if is_spaced { " " } else { "" };
            writer.text.extend([if name == "," { "" } else { gap }, name, gap]);
            let start = writer.text.len();
            writer.prolog_term(args[1], right, bindings, budget);
            if !is_spaced && writer.text[start..].starts_with(is_sign) {
                writer.text.insert(start, ' ');
            }
        });
    }

    /// Writes `name` or `name(a, b)`.
    fn prolog_application(
        &mut self,
        symbol: Symbol,
        args: &[Term],
        max_priority: u16,
        bindings: &Bindings,
        budget: &mut u32,
    ) {
        let printer = self.printer;
        let name = printer.bank.signature.name(symbol);
        let is_operator = printer
            .prolog_operators()
            .is_some_and(|operators| operators.0.iter().any(|table| table.contains_key(name)));
        let is_shadowed =
            args.is_empty() && self.variables.contains(name) && printer.bank.signature.kind(symbol) == Kind::Function;
        let is_operand = args.is_empty() && max_priority < ARGUMENT_PRIORITY;
        let is_quoted = is_shadowed || is_operator && (is_operand || name == "\\+");
        self.text.push_str(&if is_quoted { quoted(name, '\'').into() } else { printer.prolog_name(symbol) });
        for (index, &arg) in args.iter().enumerate() {
            self.text.push_str(if index == 0 { "(" } else { ", " });
            self.prolog_term(arg, ARGUMENT_PRIORITY, bindings, budget);
        }
        if !args.is_empty() {
            self.text.push(')');
        }
    }

    fn prolog_list(&mut self, mut list: Term, bindings: &Bindings, budget: &mut u32) {
        let terms = &self.printer.bank.terms;
        let none = Bindings::default();
        let mut separator = "[";
        let mut bindings = bindings;
        while *budget > 0 || separator == "[" {
            match list.as_var() {
                Some(var) if var.index() < bindings.arguments.len() => {
                    list = bindings.arguments[var.index()];
                    bindings = &none;
                }
                None if terms.symbol(list) == Symbol::CONS => {
                    self.text.push_str(std::mem::replace(&mut separator, ", "));
                    self.prolog_term(terms.arg(list, 0), ARGUMENT_PRIORITY, bindings, budget);
                    list = terms.arg(list, 1);
                }
                _ => break,
            }
        }
        if list.is_var() || terms.symbol(list) != Symbol::NIL {
            self.text.push_str(" | ");
            self.prolog_term(list, ARGUMENT_PRIORITY, bindings, budget);
        }
        self.text.push(']');
    }
}
