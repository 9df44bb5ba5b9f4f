//! Reading the terms, formulas and substitutions of an exercise in unification, which share their variables.

use rustc_hash::FxHashMap;

use super::analysis::Analysis;
use super::context::{refuse_premises, sole_formula};
use super::parse;
use super::resolve::{Resolver, ResolverOptions};
use super::scope::ScopeFinder;
use super::style::{NameStatistics, Style, is_capitalised, sole_letter};
use super::tree::{RawStatement, RawTerm};
use crate::logic::{Bank, Formula, Substitution, Term, Var};
use crate::syntax::diagnostic::Fault;
use crate::syntax::log::Log;
use crate::syntax::{ReadError, SourceFile, Text};

/// One input of such an exercise.
#[derive(Clone, Debug)]
pub enum Piece {
    /// A term or an atom.
    Term(Term),
    /// A formula whose unbound variables are left free.
    Formula(Formula),
    Substitution(Substitution),
}

/// A parsed piece.
enum Raw {
    Term(Box<[RawTerm]>),
    Formula([RawStatement; 1]),
    Substitution(Box<[RawTerm]>),
}

impl Raw {
    fn new(text: &Text) -> Result<Raw, ReadError> {
        let terms = |rule| parse::terms(rule, &text.content).map_err(|fault| ReadError::from(text.locate(fault)));
        if text.content.trim_start().starts_with('{') {
            return Ok(Raw::Substitution(terms(parse::Rule::substitution)?));
        }
        terms(parse::Rule::lone_term).map(Raw::Term).or_else(|_| {
            let sentence = sole_formula(text, &mut Log::default())?;
            refuse_premises(&sentence).map_err(|fault| text.locate(fault))?;
            Ok(Raw::Formula([RawStatement::Formula(sentence)]))
        })
    }
}

/// Whether capitals are the variables. Terms have no predicates to show a style, so the sign of Prolog's is a capital
/// letter as an argument while no function has a capital, as in `f(X, a)`.
fn has_prolog_variables(parsed: &[(Text, Raw)]) -> bool {
    let is_separator = |c: char| !c.is_alphanumeric() && !"_'′″’\"".contains(c);
    let has_capital_letter = |(text, _): &(Text, Raw)| {
        text.content.split(is_separator).skip(1).any(|name| sole_letter(name).is_some_and(char::is_uppercase))
    };
    let has_capital_head = |(text, raw): &(Text, Raw)| match raw {
        Raw::Formula(_) => {
            let mut heads = text.content.rsplit('(').skip(1);
            heads.any(|before| before.rsplit(is_separator).next().is_some_and(is_capitalised))
        }
        _ => is_capitalised(text.content.trim_start()) && text.content.contains('('),
    };
    parsed.iter().any(has_capital_letter) && !parsed.iter().any(has_capital_head)
}

/// `sides` has the left and right sides of the bindings in turn.
fn substitution(sides: &[RawTerm], resolver: &mut Resolver) -> Result<Substitution, Fault> {
    let mut bindings: Vec<(Var, Term)> = Vec::new();
    for pair in sides.chunks(2) {
        let left = resolver.term(&pair[0], 0)?;
        let right = resolver.term(&pair[1], 0)?;
        let span = pair[0].span();
        let name = span.of(resolver.content);
        match left.as_var() {
            Some(var) if bindings.iter().all(|&(bound, _)| bound != var) => bindings.push((var, right)),
            Some(_) => return Err(Fault::new(span.range(), format!("the substitution binds `{name}` twice"), "")),
            None => {
                let hint = if right.is_var() {
                    "the variable comes first: `{x/a}` puts `a` for `x`"
                } else {
                    "`--variables` chooses which names are variables"
                };
                let message = format!("`{name}` is no variable, so a substitution cannot bind it");
                return Err(Fault::new(span.range(), message, hint));
            }
        }
    }
    Ok(bindings.into_iter().collect())
}

/// Reads each text as a piece. All are read in one style, which is inferred from them all unless it is given.
pub fn read_pieces(texts: &[&str], style: Option<Style>, bank: &mut Bank) -> Result<Vec<Piece>, ReadError> {
    let mut statistics = NameStatistics::default();
    let mut parsed = Vec::new();
    for text in texts {
        let text = SourceFile::text("<term>", text).decode(&mut Log::default())?;
        let raw = Raw::new(&text)?;
        match &raw {
            Raw::Term(terms) | Raw::Substitution(terms) => {
                ScopeFinder::new(&text.content, &mut statistics).terms(terms)
            }
            Raw::Formula(statement) => statistics.merge(&Analysis::new(&text.content, statement).statistics),
        }
        parsed.push((text, raw));
    }
    let style = style.unwrap_or(if has_prolog_variables(&parsed) { Style::Prolog } else { Style::Textbook });
    let declared = FxHashMap::default();
    let options = ResolverOptions::new(statistics.convention(Some(style)), &declared);
    let piece = |(text, raw): &(Text, Raw)| {
        let analysis = Analysis::new(&text.content, if let Raw::Formula(statement) = raw { statement } else { &[] });
        let mut resolver = Resolver::new(&text.content, bank, options, &analysis);
        let piece = match raw {
            Raw::Term(terms) => resolver.term(&terms[0], 0).map(Piece::Term),
            Raw::Substitution(sides) => substitution(sides, &mut resolver).map(Piece::Substitution),
            Raw::Formula([statement]) => {
                let items = statement.sentence().map_or(&[][..], |sentence| &sentence.items);
                resolver.whole(0, items, true).map(|formula| match formula {
                    Formula::Atom(atom) => Piece::Term(atom),
                    formula => Piece::Formula(formula),
                })
            }
        };
        piece.map_err(|fault| text.locate(fault).into())
    };
    parsed.iter().map(piece).collect()
}
