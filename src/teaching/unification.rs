//! The exercises of `prove unify`. The kinds of the arguments say which one is meant:
//!
//! ```text
//! P(x, f(a))  P(b, y)          find the most general unifier, by Robinson's algorithm
//! P(x, y)  P(a, y)  {x/a}      the same, and mark the proposed unifier
//! ¬P(x) ∨ Q(y)  {x/y, y/a}     apply a substitution
//! {x = f(y)}  {y = b}          compose two substitutions
//! ```

use crate::logic::{Bank, Disagreement, Formula, Obstacle, Substitution, Term, Terms, Var, disagreements, generalises};
use crate::solve::Error;
use crate::syntax::{Piece, Style, read_pieces};

pub struct Solution {
    pub bank: Bank,
    /// The steps of applying and composing substitutions that led to the result.
    pub workings: Vec<Working>,
    pub result: Solved,
}

pub enum Solved {
    Composition(Substitution),
    Instance(Piece),
    Unification(Unification),
}

pub enum Working {
    Apply { substitution: Substitution, instance: Piece },
    Compose(Composition),
}

/// The steps by which a textbook composes two substitutions.
pub struct Composition {
    pub first: Substitution,
    pub second: Substitution,
    /// The first, with the second applied to its terms.
    pub applied: Vec<(Var, Term)>,
    /// The bindings of the second whose variables the first binds already.
    pub left_out: Vec<(Var, Term)>,
    /// The other bindings of the second.
    pub added: Vec<(Var, Term)>,
    /// The bindings of `applied` that have become `x = x`.
    pub dropped: Vec<(Var, Term)>,
}

pub struct Unification {
    pub steps: Vec<Disagreement>,
    pub outcome: Result<Unified, Failure>,
    pub proposal: Option<Proposal>,
}

pub struct Unified {
    pub unifier: Substitution,
    pub instance: Term,
}

/// The disagreement at which unification stopped, and why.
pub struct Failure {
    pub pair: [Term; 2],
    pub obstacle: Obstacle,
}

/// A substitution that the user proposes as a unifier, with its mark.
pub struct Proposal {
    pub substitution: Substitution,
    /// What it makes of the two terms.
    pub instances: [Term; 2],
    pub mark: Mark,
}

#[derive(PartialEq)]
pub enum Mark {
    NoUnifier,
    /// It is a unifier, but there is no most general one to compare it with, as the terms grew too large.
    Unifier,
    MostGeneral,
    /// It is the most general unifier followed by `rest`.
    TooSpecial {
        rest: Vec<(Var, Term)>,
        /// It is too special only in variables that the two terms do not have.
        is_general_on_terms: bool,
    },
}

impl Solution {
    /// Whether the terms unify or, if a unifier was proposed, whether it is one. `None` if that is unknown. The
    /// exercises that ask no question give `true`.
    pub fn answer(&self) -> Option<bool> {
        let Solved::Unification(unification) = &self.result else { return Some(true) };
        match (&unification.proposal, &unification.outcome) {
            (Some(proposal), _) => Some(proposal.mark != Mark::NoUnifier),
            (None, Ok(_)) => Some(true),
            (None, Err(Failure { obstacle: Obstacle::TooLarge, .. })) => None,
            (None, Err(_)) => Some(false),
        }
    }
}

/// Does what the arguments ask for. `None` if they are none of the exercises.
pub fn solve(arguments: &[String], style: Option<Style>) -> Result<Option<Solution>, Error> {
    let texts: Vec<Vec<&str>> = arguments.iter().map(|argument| split(argument)).collect();
    let starts_argument = texts.iter().flat_map(|texts| (0..texts.len()).map(|place| place == 0));
    let mut bank = Bank::default();
    let pieces = read_pieces(&texts.concat(), style, &mut bank)?;
    // The terms and formulas, and the composition of the substitutions that are applied to none of them.
    let mut subjects = Vec::new();
    let mut composed: Option<Substitution> = None;
    let mut workings = Vec::new();
    for (piece, starts_argument) in pieces.into_iter().zip(starts_argument) {
        let Piece::Substitution(next) = piece else {
            if composed.is_some() {
                return Ok(None);
            }
            subjects.push(piece);
            continue;
        };
        let is_proposal = subjects.len() > 1 && (starts_argument || composed.is_some());
        if !is_proposal && let Some(subject) = subjects.last_mut() {
            *subject = apply(&next, subject, &mut bank);
            workings.push(Working::Apply { substitution: next, instance: subject.clone() });
        } else if let Some(first) = composed {
            workings.push(Working::Compose(Composition::new(&first, &next, &mut bank.terms)));
            composed = Some(first.then(&next, &mut bank.terms));
        } else {
            composed = Some(next);
        }
    }
    let result = match (&subjects[..], composed) {
        ([], Some(composed)) => Solved::Composition(composed),
        ([subject], None) if !workings.is_empty() => Solved::Instance(subject.clone()),
        (&[Piece::Term(s), Piece::Term(t)], proposal) => Solved::Unification(unify([s, t], proposal, &mut bank.terms)),
        _ => return Ok(None),
    };
    Ok(Some(Solution { bank, workings, result }))
}

/// Takes `P(x){x = a}` apart. A curly bracket in quotes belongs to a name.
fn split(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut quote = None;
    let mut last = ' ';
    for (at, c) in text.char_indices() {
        match c {
            _ if quote == Some(c) && last != '\\' => quote = None,
            // After a letter, an apostrophe is a prime.
            '\'' | '"' if quote.is_none() && !last.is_alphanumeric() && last != '\'' => quote = Some(c),
            '{' if quote.is_none() && !text[start..at].trim().is_empty() => {
                pieces.push(&text[start..at]);
                start = at;
            }
            _ => {}
        }
        last = c;
    }
    pieces.push(&text[start..]);
    pieces
}

fn apply(substitution: &Substitution, subject: &Piece, bank: &mut Bank) -> Piece {
    match subject {
        Piece::Term(term) => Piece::Term(substitution.apply(&mut bank.terms, *term)),
        Piece::Formula(formula) => Piece::Formula(substitution.apply_to_formula(bank, formula)),
        Piece::Substitution(first) => Piece::Substitution(first.then(substitution, &mut bank.terms)),
    }
}

impl Composition {
    fn new(first: &Substitution, second: &Substitution, terms: &mut Terms) -> Composition {
        let applied: Vec<_> = first.0.iter().map(|&(var, term)| (var, second.apply(terms, term))).collect();
        let (left_out, added) = second.0.iter().partition(|(var, _)| first.get(*var) != (*var).into());
        let dropped = applied.iter().copied().filter(|&(var, term)| term == var.into()).collect();
        Composition { first: first.clone(), second: second.clone(), applied, left_out, added, dropped }
    }
}

fn unify(pair: [Term; 2], proposal: Option<Substitution>, terms: &mut Terms) -> Unification {
    let steps = disagreements(terms, pair[0], pair[1]);
    let unifier = match steps.last() {
        Some(last) => last.outcome.clone().map_err(|obstacle| Failure { pair: last.pair, obstacle }),
        None => Ok(Substitution::default()),
    };
    let proposal = proposal.map(|substitution| {
        let instances = pair.map(|term| substitution.apply(terms, term));
        let mark = match &unifier {
            _ if instances[0] != instances[1] => Mark::NoUnifier,
            Ok(most_general) => mark_unifier(&substitution, most_general, pair, terms),
            Err(_) => Mark::Unifier,
        };
        Proposal { substitution, instances, mark }
    });
    let outcome = unifier.map(|unifier| Unified { instance: unifier.apply(terms, pair[0]), unifier });
    Unification { steps, outcome, proposal }
}

/// A unifier is most general if one that is known to be so is an instance of it.
fn mark_unifier(proposal: &Substitution, most_general: &Substitution, pair: [Term; 2], terms: &Terms) -> Mark {
    let is_general_on = |mentioned: Vec<Term>| {
        let variables = Formula::all(mentioned.into_iter().map(Formula::Atom).collect()).free_variables(terms);
        let values = |by: &Substitution| -> Vec<Term> { variables.iter().map(|&var| by.get(var)).collect() };
        generalises(terms, &values(proposal), &values(most_general))
    };
    let in_proposal = proposal.0.iter().flat_map(|&(var, term)| [var.into(), term]);
    if is_general_on(pair.into_iter().chain(in_proposal).collect()) {
        return Mark::MostGeneral;
    }
    // The most general unifier is idempotent, so `proposal` is that unifier followed by `proposal`. Of the latter, only
    // the bindings of variables that are still free have an effect.
    let rest = proposal.0.iter().copied().filter(|&(var, _)| most_general.get(var) == var.into()).collect();
    Mark::TooSpecial { rest, is_general_on_terms: is_general_on(pair.into()) }
}
