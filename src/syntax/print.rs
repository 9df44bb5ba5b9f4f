//! Terms and formulas as text. In the native notations, what is printed reads back as the same formula.

use std::borrow::Cow;
use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::native::{is_name, is_usual_letter};
use crate::logic::stack::deep;
use crate::logic::{Bank, Formula, Kind, Literal, Origin, Symbol, Term, Var, usual_variable};

/// The most symbols that one term is printed with. Sharing can make a term exponentially larger as text.
const MAX_PRINTED_SIZE: u32 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Unicode,
    Ascii,
    Tptp,
    Latex,
}

impl Notation {
    /// The spelling for this notation, from those for all four.
    pub fn pick(self, spellings: [&str; 4]) -> &str {
        spellings[self as usize]
    }
}

fn quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'").replace('\n', "\\n"))
}

/// A name as TPTP allows it: bare, or quoted and in ASCII.
pub fn tptp_name(name: &str) -> Cow<'_, str> {
    if name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
    {
        return name.into();
    }
    // `#` marks an escape, so it is escaped too, and different names stay different.
    let escape = |c: char| if matches!(c, ' '..='~') && c != '#' { c.to_string() } else { format!("#{:x};", c as u32) };
    quoted(&if name.is_empty() { "#;".into() } else { name.chars().map(escape).collect::<String>() }).into()
}

/// Text that LaTeX takes as it stands.
pub fn latex_text(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '~' | '^' => format!("\\{c}{{}}"),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '{' | '}' | '$' | '&' | '#' | '_' | '%' => format!("\\{c}"),
        c => c.to_string(),
    };
    text.chars().map(escape).collect()
}

fn latex(name: &str) -> String {
    if name.len() == 1 && name.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        name.into()
    } else {
        format!("\\textit{{{}}}", latex_text(name))
    }
}

/// Words that mean something else where a formula begins.
const KEYWORDS: [&str; 14] = [
    "and",
    "or",
    "xor",
    "implies",
    "iff",
    "not",
    "true",
    "false",
    "forall",
    "all",
    "exists",
    "variables",
    "constants",
    "distinct",
];

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    bank: &'a Bank,
    notation: Notation,
    /// Variables that a constant must not be taken for, besides those of the text itself.
    beside: &'a [Var],
    /// What some variables are to be called.
    names: &'a [(Var, String)],
}

/// Which subformulas to put between two strings.
type Marks<'a> = (&'a dyn Fn(&Formula) -> bool, [&'a str; 2]);

/// One text being written.
struct Writer<'a> {
    printer: Printer<'a>,
    text: String,
    /// The names of its variables. A constant with one of them is quoted.
    variables: FxHashSet<Cow<'a, str>>,
    all_brackets: bool,
    marks: Option<Marks<'a>>,
}

impl<'a> Printer<'a> {
    pub fn new(bank: &'a Bank, notation: Notation) -> Printer<'a> {
        Printer { bank, notation, beside: &[], names: &[] }
    }

    pub fn renaming(self, names: &'a [(Var, String)]) -> Printer<'a> {
        Printer { names, ..self }
    }

    pub fn beside(self, variables: &'a [Var]) -> Printer<'a> {
        Printer { beside: variables, ..self }
    }

    fn writer(self) -> Writer<'a> {
        Writer {
            printer: self,
            text: String::new(),
            variables: self.beside.iter().map(|&var| self.variable_name(var)).collect(),
            all_brackets: false,
            marks: None,
        }
    }

    fn variable_name(self, var: Var) -> Cow<'a, str> {
        let signature = &self.bank.signature;
        let given = self.names.iter().find(|entry| entry.0 == var).map(|entry| &*entry.1);
        given
            .or(signature.variable_name(var))
            .map_or_else(|| usual_variable(var.index(), signature.has_capital_variables()).into(), Cow::from)
    }

    pub fn var(self, var: Var) -> Cow<'a, str> {
        let name = self.variable_name(var);
        let is_word = name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_');
        match self.notation {
            Notation::Tptp
                if is_word && name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.starts_with("V_") =>
            {
                name
            }
            Notation::Tptp
                if is_word && name.starts_with(|c: char| c.is_ascii_lowercase()) && !name.starts_with("v_") =>
            {
                let capitalised = name[..1].to_uppercase() + &name[1..];
                let is_free =
                    self.bank.signature.variable_name(var).is_none() || !self.bank.signature.is_taken(&capitalised);
                if is_free { capitalised } else { format!("V_{name}") }.into()
            }
            Notation::Tptp => format!("V_{}", var.0 % (1 << 30) * 2 + var.0 / (1 << 30)).into(),
            Notation::Latex => latex(&name).into(),
            _ => name,
        }
    }

    pub fn symbol(self, symbol: Symbol) -> Cow<'a, str> {
        let signature = &self.bank.signature;
        let name = signature.name(symbol);
        match self.notation {
            Notation::Latex => latex(name).into(),
            Notation::Tptp if signature.origin(symbol) == Origin::Object => name.into(),
            // TPTP has no lists, and other provers refuse one name for two symbols.
            Notation::Tptp => match signature
                .named(name)
                .filter(|&other| other < symbol && signature.origin(other) != Origin::Object)
                .count()
            {
                0 => tptp_name(name),
                earlier => format!(
                    "'{}#{earlier}'",
                    tptp_name(name).trim_start_matches('\'').strip_suffix('\'').unwrap_or(name)
                )
                .into(),
            },
            _ => {
                let is_simple = !name.is_empty() && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_');
                let is_predicate = signature.kind(symbol) == Kind::Predicate;
                let is_special = name.starts_with(['_', '?', '\'', '"', '‘', '“', '„'])
                    || is_predicate && name.starts_with('-')
                    || is_predicate && KEYWORDS.iter().any(|word| name == *word || name == word.to_uppercase());
                if (is_simple || is_name(name)) && !is_special { name.into() } else { quoted(name).into() }
            }
        }
    }

    pub fn term(self, term: Term) -> String {
        let mut writer = self.writer();
        writer.note_variables(term);
        writer.whole_term(term);
        writer.text
    }

    /// `{x = a, y = b}`.
    pub fn substitution(self, bindings: &[(Var, Term)]) -> String {
        let bindings: Vec<String> =
            bindings.iter().map(|&(var, term)| format!("{} = {}", self.var(var), self.term(term))).collect();
        format!("{{{}}}", bindings.join(", "))
    }

    pub fn clause(self, literals: &[Literal]) -> String {
        self.formula(&Formula::any(literals.iter().map(|&literal| literal.into()).collect()))
    }

    pub fn formula(self, formula: &Formula) -> String {
        self.writer().finish(formula)
    }

    /// With every bracket that precedence would make needless.
    pub fn bracketed(self, formula: &Formula) -> String {
        Writer { all_brackets: true, ..self.writer() }.finish(formula)
    }

    /// With each outermost subformula that `is_marked` between the two strings.
    pub fn marked(self, formula: &Formula, is_marked: &'a dyn Fn(&Formula) -> bool, around: [&'a str; 2]) -> String {
        Writer { marks: Some((is_marked, around)), ..self.writer() }.finish(formula)
    }
}

fn is_binary(formula: &Formula) -> bool {
    matches!(formula, Formula::And(_) | Formula::Or(_) | Formula::Implies(..) | Formula::Iff(..) | Formula::Xor(..))
}

impl Writer<'_> {
    fn put(&mut self, spellings: [&str; 4]) {
        self.text.push_str(self.printer.notation.pick(spellings));
    }

    fn note_variables(&mut self, term: Term) {
        self.printer.bank.terms.for_each_var(term, |var| _ = self.variables.insert(self.printer.variable_name(var)));
    }

    fn note_binders(&mut self, formula: &Formula) {
        match formula {
            Formula::Atom(atom) => self.note_variables(*atom),
            Formula::Forall(var, _) | Formula::Exists(var, _) => {
                _ = self.variables.insert(self.printer.variable_name(*var))
            }
            _ => {}
        }
        formula.children().for_each(|child| self.note_binders(child));
    }

    fn finish(mut self, formula: &Formula) -> String {
        self.note_binders(formula);
        self.formula(formula, false);
        self.text
    }

    fn whole_term(&mut self, term: Term) {
        let mut room = if self.printer.bank.terms.size(term) > MAX_PRINTED_SIZE { 200 } else { u32::MAX };
        self.term(term, &mut room);
    }

    /// Writes `room` symbols at most, and an ellipsis for the rest.
    fn term(&mut self, term: Term, room: &mut u32) {
        let Printer { bank, notation, .. } = self.printer;
        if *room == 0 {
            return self.put(["…", "...", "'...'", "\\ldots{}"]);
        }
        *room -= 1;
        if let Some(var) = term.as_var() {
            return self.text.push_str(&self.printer.var(var));
        }
        let (symbol, args) = (bank.terms.symbol(term), bank.terms.args(term));
        if matches!(symbol, Symbol::NIL | Symbol::CONS) && notation != Notation::Tptp {
            return deep(|| self.list(term, room));
        }
        let name = self.printer.symbol(symbol);
        let is_shadowed = args.is_empty()
            && matches!(notation, Notation::Unicode | Notation::Ascii)
            && self.variables.contains(&name);
        self.text.push_str(&if is_shadowed { quoted(&name).into() } else { name });
        for (index, &arg) in args.iter().enumerate() {
            self.put(if index == 0 { ["("; 4] } else { [", ", ", ", ",", ", "] });
            deep(|| self.term(arg, room));
        }
        self.text.extend((!args.is_empty()).then_some(')'));
    }

    fn list(&mut self, mut list: Term, room: &mut u32) {
        let terms = &self.printer.bank.terms;
        let mut separator = "";
        self.text.push('[');
        while !list.is_var() && terms.symbol(list) == Symbol::CONS && (*room > 0 || separator.is_empty()) {
            self.text.push_str(std::mem::replace(&mut separator, ", "));
            self.term(terms.arg(list, 0), room);
            list = terms.arg(list, 1);
        }
        if list.is_var() || terms.symbol(list) != Symbol::NIL {
            self.put([" | ", " | ", "", " \\mid "]);
            self.term(list, room);
        }
        self.text.push(']');
    }

    fn equation(&mut self, [s, t]: [Term; 2], positive: bool) {
        self.whole_term(s);
        self.put(if positive { [" = "; 4] } else { [" ≠ ", " != ", " != ", " \\neq "] });
        self.whole_term(t);
    }

    fn sides(&self, formula: &Formula) -> Option<[Term; 2]> {
        formula.as_literal().and_then(|literal| self.printer.bank.terms.sides(literal.atom()))
    }

    fn formula(&mut self, formula: &Formula, bracket: bool) {
        let marks = self.marks.take_if(|(is_marked, _)| is_marked(formula));
        self.text.extend(marks.map(|(_, [open, _])| open));
        self.text.extend(bracket.then_some('('));
        self.bare(formula);
        self.text.extend(bracket.then_some(')'));
        self.text.extend(marks.map(|(_, [_, close])| close));
        self.marks = self.marks.or(marks);
    }

    fn bare(&mut self, formula: &Formula) {
        if let Some(sides) = self.sides(formula) {
            return self.equation(sides, matches!(formula, Formula::Atom(_)));
        }
        let connective = match formula {
            Formula::True => return self.put(["⊤", "true", "$true", "\\top"]),
            Formula::False => return self.put(["⊥", "false", "$false", "\\bot"]),
            Formula::Atom(atom) => return self.whole_term(*atom),
            Formula::Not(inner) => {
                self.put(["¬", "~", "~ ", "\\lnot "]);
                return self.formula(inner, is_binary(inner) || self.sides(inner).is_some());
            }
            Formula::Forall(var, body) | Formula::Exists(var, body) => {
                return self.quantified(matches!(formula, Formula::Forall(..)), *var, body);
            }
            Formula::And(_) => [" ∧ ", " & ", " & ", " \\land "],
            Formula::Or(_) => [" ∨ ", " | ", " | ", " \\lor "],
            Formula::Implies(..) => [" → ", " -> ", " => ", " \\to "],
            Formula::Iff(..) => [" ↔ ", " <-> ", " <=> ", " \\leftrightarrow "],
            Formula::Xor(..) => [" ⊕ ", " <~> ", " <~> ", " \\oplus "],
        };
        let is_loose = matches!(formula, Formula::Implies(..) | Formula::Iff(..))
            && !self.all_brackets
            && self.printer.notation != Notation::Tptp;
        for (index, child) in formula.children().enumerate() {
            if index > 0 {
                self.put(connective);
            }
            let is_quantified = matches!(child, Formula::Forall(..) | Formula::Exists(..));
            let bracket = is_binary(child) && !(is_loose && matches!(child, Formula::And(_) | Formula::Or(_)));
            self.formula(child, bracket || is_quantified && self.all_brackets);
        }
    }

    fn quantified(&mut self, is_universal: bool, var: Var, body: &Formula) {
        self.put(if is_universal {
            ["∀", "forall ", "![", "\\forall "]
        } else {
            ["∃", "exists ", "?[", "\\exists "]
        });
        _ = write!(self.text, "{}", self.printer.var(var));
        self.put([" ", " ", "]: ", "\\, "]);
        // An atom that could be taken for one more variable.
        let is_doubtful = match body {
            Formula::Atom(atom) => {
                let name = self.printer.symbol(self.printer.bank.terms.symbol(*atom));
                let is_own_argument =
                    self.printer.bank.signature.named(&name).count() > 1 || self.variables.contains(&name);
                is_usual_letter(&name) || is_own_argument || self.printer.bank.terms.arity(*atom) == 0
            }
            _ => false,
        };
        self.formula(body, is_binary(body) || is_doubtful || self.sides(body).is_some());
    }
}
