//! Where a clause or a Skolem term comes from, in words.

use crate::cnf::Witness;
use crate::logic::{Bank, Problem, Source};
use crate::syntax::{Notation, Printer};

/// The file and line of a statement, or "the query".
pub fn cite(source: Source, problem: &Problem) -> String {
    match source {
        Source::Statement(index) => problem.cite(index),
        Source::Query => "the query".into(),
    }
}

/// Where an input clause of a refutation comes from.
pub fn origin(source: Source, problem: &Problem) -> String {
    if source == Source::Query { "negated query".into() } else { cite(source, problem) }
}

/// An entry in the glossary of Skolem terms: `sk1(x)` is "the y that kb.fol:2 says exists, for each x".
pub struct Gloss {
    pub term: String,
    pub meaning: String,
}

impl Gloss {
    /// `source` names the formula that has the existential quantifier.
    pub fn new(witness: &Witness, source: &str, bank: &Bank, notation: Notation) -> Gloss {
        let prose = Printer::new(bank, in_prose(notation));
        let arguments: Vec<String> = bank.terms.args(witness.term).iter().map(|&arg| prose.term(arg)).collect();
        let mut meaning = format!("the {} that {source} says exists", prose.var(witness.variable));
        if !arguments.is_empty() {
            meaning += &format!(", for each {}", arguments.join(", "));
        }
        Gloss { term: Printer::for_people(bank, notation).term(witness.term), meaning }
    }
}

/// The notation for terms inside a sentence. It is never LaTeX, as a sentence is escaped as a whole.
pub fn in_prose(notation: Notation) -> Notation {
    if notation == Notation::Ascii { notation } else { Notation::Unicode }
}
