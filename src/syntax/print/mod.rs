//! Terms and formulas as text. In the native notations, what is printed reads back as the same formula.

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
    /// None, so that the text is a file of the textbook language.
    Textbook,
    /// TPTP's objects and numbers, and Prolog's terms. It reads back beside the same knowledge base.
    Saved,
    /// Those, and the operators that a file declared. It is for people.
    AsWritten,
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    bank: &'a Bank,
    notation: Notation,
    spelling: Spelling,
    /// Variables that a constant must not be taken for, besides those of the text itself.
    beside: &'a [Var],
    /// What some variables are to be called.
    names: &'a [(Var, String)],
    has_aliases: bool,
}

/// Which subformulas to put between two strings.
type Marks<'a> = (&'a dyn Fn(&Formula) -> Option<Mark>, [&'a str; 2]);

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
    /// The names of its variables. A constant with one of them is quoted.
    variables: FxHashSet<Cow<'a, str>>,
    all_brackets: bool,
    marks: Option<Marks<'a>>,
    /// A term to put between two strings, once so many others like it have passed.
    spot: Option<(Term, usize, [&'a str; 2])>,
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
        Printer::new(bank, Notation::Unicode).spelt(Spelling::Saved)
    }

    pub fn spelt(self, spelling: Spelling) -> Printer<'a> {
        Printer { spelling, ..self }
    }

    fn has_tptp_names(self) -> bool {
        self.spelling >= Spelling::Saved && self.bank.signature.has_tptp_names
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
            spot: None,
        }
    }

    pub fn term(self, term: Term) -> String {
        let mut writer = self.writer();
        writer.note_variables(term);
        writer.whole_term(term);
        writer.text
    }

    /// With the subterm at the end of `path` between the two strings.
    pub fn pointing(self, term: Term, path: &[usize], around: [&'a str; 2]) -> String {
        let terms = &self.bank.terms;
        let spot = path.iter().fold(term, |term, &place| terms.arg(term, place));
        let (mut at, mut before, mut earlier) = (term, Vec::<Term>::new(), 0);
        for &place in path {
            before.extend(&terms.args(at)[..place]);
            at = terms.arg(at, place);
        }
        while let Some(other) = before.pop() {
            earlier += usize::from(other == spot);
            before.extend(if other.is_var() { &[][..] } else { terms.args(other) });
        }
        let mut writer = Writer { spot: Some((spot, earlier, around)), ..self.writer() };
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
    #[allow(dead_code)]
    pub fn claim(self, claim: &Claim) -> String {
        match claim {
            Claim::Formula(formula) => self.formula(formula),
            Claim::Distinct(members) => {
                format!("distinct {}", members.iter().map(|&member| self.symbol(member)).collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// With every bracket that precedence would make needless.
    pub fn bracketed(self, formula: &Formula) -> String {
        Writer { all_brackets: true, ..self.writer() }.finish(formula)
    }

    /// With each outermost part that has a `mark` between the two strings.
    pub fn marked(self, formula: &Formula, mark: &'a dyn Fn(&Formula) -> Option<Mark>, around: [&'a str; 2]) -> String {
        Writer { marks: Some((mark, around)), ..self.writer() }.finish(formula)
    }
}
