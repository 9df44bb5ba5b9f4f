//! Formulas, with the brackets that a reader needs.

use std::fmt::Write;

use super::{Mark, Notation, Writer};
use crate::logic::{Formula, Term, Var};
use crate::syntax::textbook::is_usual_letter;

fn is_binary(formula: &Formula) -> bool {
    matches!(formula, Formula::And(_) | Formula::Or(_) | Formula::Implies(..) | Formula::Iff(..) | Formula::Xor(..))
}

/// Whether a name is one small letter with its index and then a capital, as `xP` is.
fn looks_glued(name: &str) -> bool {
    let is_index = |c: char| c.is_numeric() || "_'′″’".contains(c);
    name.strip_prefix(char::is_lowercase)
        .is_some_and(|rest| rest.trim_start_matches(is_index).starts_with(char::is_uppercase))
}

impl Writer<'_> {
    /// Writes the spelling for this notation.
    pub(super) fn put(&mut self, spellings: [&str; 4]) {
        self.text.push_str(self.printer.notation.pick(spellings));
    }

    #[inline]
    pub(super) fn bracketed_if(&mut self, bracket: bool, write: impl FnOnce(&mut Self)) {
        if bracket {
            self.text.push('(');
        }
        write(self);
        if bracket {
            self.text.push(')');
        }
    }

    pub(super) fn note_variables(&mut self, term: Term) {
        self.printer.bank.terms.for_each_var(term, |var| _ = self.variables.insert(self.printer.variable_name(var)));
    }

    fn note_all_variables(&mut self, formula: &Formula) {
        match formula {
            Formula::Atom(atom) => self.note_variables(*atom),
            Formula::Forall(var, _) | Formula::Exists(var, _) => {
                _ = self.variables.insert(self.printer.variable_name(*var))
            }
            _ => {}
        }
        for child in formula.children() {
            self.note_all_variables(child);
        }
    }

    pub(super) fn finish(mut self, formula: &Formula) -> String {
        self.note_all_variables(formula);
        self.formula(formula, false);
        self.text
    }

    /// Whether the formula is written as two terms with a sign between them.
    fn is_infix(&self, formula: &Formula) -> bool {
        let is_prolog_operator = matches!(formula, Formula::Atom(atom) if self.printer.needs_brackets(*atom));
        is_prolog_operator || formula.as_literal().is_some_and(|literal| self.printer.relation(literal).is_some())
    }

    fn formula(&mut self, formula: &Formula, bracket: bool) {
        // The marks are taken away inside a marked part, so that only the outermost is highlighted.
        let marks = self.marks.take_if(|marks| (marks.mark)(formula) == Some(Mark::Whole));
        let [open, close] = marks.map_or([""; 2], |marks| marks.around);
        self.text.push_str(open);
        self.bracketed_if(bracket, |writer| writer.without_brackets(formula));
        self.text.push_str(close);
        self.marks = self.marks.or(marks);
    }

    fn without_brackets(&mut self, formula: &Formula) {
        if let Some(literal) = formula.as_literal()
            && let Some(sign) = self.printer.relation(literal)
        {
            return self.infix_atom(literal.atom(), &sign);
        }
        let connective = match formula {
            Formula::True => return self.put(["⊤", "true", "$true", "\\top"]),
            Formula::False => return self.put(["⊥", "false", "$false", "\\bot"]),
            Formula::Atom(atom) => return self.whole_term(*atom),
            Formula::Not(inner) => {
                self.put(["¬", "~", "~ ", "\\lnot "]);
                return self.formula(inner, is_binary(inner) || self.is_infix(inner));
            }
            Formula::Forall(var, body) | Formula::Exists(var, body) => {
                return self.quantified(formula, *var, body);
            }
            Formula::And(_) => [" ∧ ", " & ", " & ", " \\land "],
            Formula::Or(_) => [" ∨ ", " | ", " | ", " \\lor "],
            Formula::Implies(..) => [" → ", " -> ", " => ", " \\to "],
            Formula::Iff(..) => [" ↔ ", " <-> ", " <=> ", " \\leftrightarrow "],
            Formula::Xor(..) => [" ⊕ ", " <~> ", " <~> ", " \\oplus "],
        };
        // `∧` and `∨` bind more tightly than an arrow, but TPTP has no precedence.
        let relies_on_precedence = matches!(formula, Formula::Implies(..) | Formula::Iff(..))
            && !self.all_brackets
            && self.printer.notation != Notation::Tptp;
        for (index, child) in formula.children().enumerate() {
            if index > 0 {
                self.put(connective);
            }
            let is_quantified = matches!(child, Formula::Forall(..) | Formula::Exists(..));
            let bracket =
                is_binary(child) && !(relies_on_precedence && matches!(child, Formula::And(_) | Formula::Or(_)));
            self.formula(child, bracket || is_quantified && self.all_brackets);
        }
    }

    fn occurs(&self, var: Var, formula: &Formula) -> bool {
        formula.free_variables(&self.printer.bank.terms).contains(&var)
    }

    fn quantified(&mut self, formula: &Formula, var: Var, body: &Formula) {
        let marks = self.marks.filter(|marks| (marks.mark)(formula) == Some(Mark::Quantifier));
        let [open, close] = marks.map_or([""; 2], |marks| marks.around);
        self.text.push_str(open);
        self.put(if matches!(formula, Formula::Forall(..)) {
            ["∀", "forall ", "![", "\\forall "]
        } else {
            ["∃", "exists ", "?[", "\\exists "]
        });
        _ = write!(self.text, "{}{close}", self.printer.var(var));
        self.put([" ", " ", "]: ", "\\, "]);
        // An atom needs brackets if the reader could take its name for one more variable of the quantifier.
        let is_doubtful = match body {
            Formula::Atom(atom) => {
                let name = self.printer.symbol(self.printer.bank.terms.symbol(*atom));
                let is_own_argument =
                    self.printer.bank.signature.named(&name).count() > 1 || self.variables.contains(&name);
                is_usual_letter(&name) || is_own_argument || self.printer.bank.terms.arity(*atom) == 0
            }
            _ => false,
        };
        let bracket = is_binary(body) || is_doubtful || self.is_infix(body);
        // `∀xP (A)` reads as `∀x P(A)`, unless `xP` comes again.
        let is_read_back = matches!(self.printer.notation, Notation::Unicode | Notation::Ascii);
        if bracket && is_read_back && looks_glued(&self.printer.var(var)) && !self.occurs(var, body) {
            self.text.push('[');
            self.formula(body, false);
            self.text.push(']');
        } else {
            self.formula(body, bracket);
        }
    }
}
