//! Printing terms and formulas.
//!
//! In the textbook notations, Unicode and ASCII, what is printed reads back as the same formula. Much of the code here
//! sees to that: it adds the brackets and quotes without which the reader would take a name or a sign for something
//! else.

mod formula;
mod latex;
mod names;
mod prolog;
mod term;

use std::borrow::Cow;

use rustc_hash::FxHashSet;

pub use self::latex::latex_text;
pub use self::names::tptp_name;
use crate::logic::{Bank, Claim, Formula, Literal, Term, Var};

/// The signs to print with. Tables of spellings list the four in this order.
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

/// How much of the input's own language shows in the textbook notations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    /// None of it, so that the text is a file of the textbook language.
    Textbook,
    /// TPTP's objects and numbers, and Prolog's terms. The text reads back beside the same knowledge base.
    Saved,
    /// As `Saved`, and also the operators that a file declared. The text is for people.
    AsWritten,
}

/// Prints the terms and formulas of one `Bank`.
///
/// A printer is a small set of options that is passed by value. Methods such as `with_spelling` and `renaming` return a changed
/// copy, and methods such as `term`, `clause` and `formula` return text. Each of those starts a `Writer`, which holds
/// the state of one text.
///
/// ```text
/// Printer::new(&bank, Notation::Unicode).formula(&formula)    ∀x (P(x) → Q(x))
/// Printer::new(&bank, Notation::Ascii).formula(&formula)      forall x (P(x) -> Q(x))
/// Printer::new(&bank, Notation::Tptp).formula(&formula)       ![X]: ('P'(X) => 'Q'(X))
/// ```
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    bank: &'a Bank,
    notation: Notation,
    spelling: Spelling,
    /// Variables that a constant must not be taken for, besides those of the text itself.
    beside: &'a [Var],
    /// What some variables are to be called.
    names: &'a [(Var, String)],
    /// A symbol that has an alias, as a Skolem symbol may, is printed by it.
    has_aliases: bool,
}

/// Which subformulas to highlight, and the two strings to put around each.
#[derive(Clone, Copy)]
struct MarkedFormulas<'a> {
    mark: &'a dyn Fn(&Formula) -> Option<Mark>,
    around: [&'a str; 2],
}

/// One occurrence of a term to highlight, and the two strings to put around it.
struct MarkedTerm<'a> {
    term: Term,
    /// How many other occurrences are still to be written before it.
    earlier: usize,
    around: [&'a str; 2],
}

/// How much of a subformula to highlight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Whole,
    /// Just the quantifier with its variable.
    Quantifier,
}

/// One text being written.
struct Writer<'a> {
    printer: Printer<'a>,
    text: String,
    /// The names of the text's variables. A constant with one of these names is quoted.
    variables: FxHashSet<Cow<'a, str>>,
    all_brackets: bool,
    marks: Option<MarkedFormulas<'a>>,
    marked_term: Option<MarkedTerm<'a>>,
}

impl<'a> Printer<'a> {
    pub fn new(bank: &'a Bank, notation: Notation) -> Printer<'a> {
        Printer { bank, notation, spelling: Spelling::AsWritten, beside: &[], names: &[], has_aliases: false }
    }

    /// For text that only people read, where a Skolem symbol is named for what it stands for.
    pub fn for_people(bank: &'a Bank, notation: Notation) -> Printer<'a> {
        Printer::new(bank, notation).with_aliases()
    }

    pub fn with_aliases(self) -> Printer<'a> {
        Printer { has_aliases: true, ..self }
    }

    /// For text that programs read, `prove check` among them.
    pub fn for_saving(bank: &'a Bank) -> Printer<'a> {
        Printer::new(bank, Notation::Unicode).with_spelling(Spelling::Saved)
    }

    pub fn with_spelling(self, spelling: Spelling) -> Printer<'a> {
        Printer { spelling, ..self }
    }

    fn has_tptp_names(self) -> bool {
        self.spelling >= Spelling::Saved && self.bank.signature.has_tptp_names
    }

    pub fn renaming(self, names: &'a [(Var, String)]) -> Printer<'a> {
        Printer { names, ..self }
    }

    pub fn avoiding(self, variables: &'a [Var]) -> Printer<'a> {
        Printer { beside: variables, ..self }
    }

    fn writer(self) -> Writer<'a> {
        Writer {
            printer: self,
            text: String::new(),
            variables: self.beside.iter().map(|&var| self.variable_name(var)).collect(),
            all_brackets: false,
            marks: None,
            marked_term: None,
        }
    }

    pub fn term(self, term: Term) -> String {
        let mut writer = self.writer();
        writer.note_variables(term);
        writer.whole_term(term);
        writer.text
    }

    /// A term, with the subterm at the end of `path` between the two strings.
    pub fn term_with_highlight(self, term: Term, path: &[usize], around: [&'a str; 2]) -> String {
        let terms = &self.bank.terms;
        let mut target = term;
        let mut to_the_left: Vec<Term> = Vec::new();
        for &place in path {
            to_the_left.extend(&terms.args(target)[..place]);
            target = terms.arg(target, place);
        }
        // Equal subterms are one shared term, so the occurrence is known by the number of those before it.
        let mut earlier = 0;
        while let Some(other) = to_the_left.pop() {
            earlier += usize::from(other == target);
            if !other.is_var() {
                to_the_left.extend(terms.args(other));
            }
        }
        let mut writer = Writer { marked_term: Some(MarkedTerm { term: target, earlier, around }), ..self.writer() };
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

    /// What a statement says: its formula, or `distinct a, b, c`.
    pub fn claim(self, claim: &Claim) -> String {
        match claim {
            Claim::Formula(formula) => self.formula(formula),
            Claim::Distinct(members) => {
                format!("distinct {}", members.iter().map(|&member| self.symbol(member)).collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// A formula, with even the brackets that precedence makes needless.
    pub fn bracketed(self, formula: &Formula) -> String {
        Writer { all_brackets: true, ..self.writer() }.finish(formula)
    }

    /// A formula, with each outermost part that has a `mark` between the two strings.
    pub fn marked(self, formula: &Formula, mark: &'a dyn Fn(&Formula) -> Option<Mark>, around: [&'a str; 2]) -> String {
        Writer { marks: Some(MarkedFormulas { mark, around }), ..self.writer() }.finish(formula)
    }
}
