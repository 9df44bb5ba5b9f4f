//! What there is to show of a proof, in whichever format: its Skolem symbols, lines, chains and tree.

use rustc_hash::FxHashSet;

use super::fold::fold;
use super::horn;
use super::steps::{self, Line, Names};
use crate::cnf::Witness;
use crate::evidence::Chain;
use crate::logic::{Bank, Source, Term};
use crate::solve::{Engine, Outcome, Status};
use crate::syntax::{Notation, Printer};
use crate::textbook_proofs::{self, Equational, Recast};

/// Around the subterm that the next link rewrites. No name holds these: a file with them is refused as binary.
pub const MARKS: [&str; 2] = ["\x01", "\x02"];

pub struct Lemma {
    /// `None` for the goal.
    pub number: Option<usize>,
    pub equation: String,
    /// Each but the first has the number of the equation that leads to it.
    pub terms: Vec<(String, Option<usize>)>,
}

pub struct Chains {
    pub axioms: Vec<Line>,
    /// The disequation that is refuted.
    pub denial: Line,
    pub lemmas: Vec<Lemma>,
}

pub struct Exposition {
    pub title: String,
    pub lines: Vec<Line>,
    pub chains: Option<Chains>,
}

/// For the first `most` conclusions.
pub fn expound(outcome: &Outcome, most: usize, notation: Notation) -> Option<Exposition> {
    let proof = outcome.shown_proof()?;
    let conclusions = &proof.conclusions[..most.min(proof.conclusions.len())];
    let mut recast = textbook_proofs::recast(&proof.derivation, conclusions, outcome.is_in_rules(), &outcome.bank);
    let lines = fold(steps::lines(outcome, &recast, notation), notation);
    // Whoever asks for resolution wants to see its steps.
    let equational =
        (outcome.options.engine != Engine::Resolution).then(|| textbook_proofs::in_chains(&mut recast)).flatten();
    let title = match outcome.status {
        Status::CounterTheorem => "Proof of its negation".into(),
        _ if outcome.answers.clauses.len() > most => format!("Proof of the first {most} answers"),
        _ => "Proof".into(),
    };
    let has_links = |equational: &Equational| equational.chains.iter().any(|chain| chain.links.len() > 1);
    let chains = equational.filter(has_links).map(|equational| chains(outcome, &recast, &equational, notation));
    Some(Exposition { title, lines, chains })
}

fn chains(outcome: &Outcome, recast: &Recast, equational: &Equational, notation: Notation) -> Chains {
    let Recast { bank, derivation, .. } = recast;
    let (printer, mut spellings) = (Printer::for_people(bank, notation), Vec::new());
    let mut given = |id| {
        let clause = derivation.step(id).clause().cloned().unwrap_or_default();
        let variables = clause.variables(&bank.terms).into_iter();
        spellings.extend(variables.filter_map(|var| bank.signature.variable_name(var)));
        Line { literals: vec![printer.clause(&clause)], ..steps::input(outcome, derivation, id) }
    };
    let axioms: Vec<Line> = equational.axioms.iter().map(|&id| given(id)).collect();
    let denial = given(equational.goal);
    let lemma = |(index, chain): (usize, &Chain)| {
        let mut names = Names::new();
        for &term in chain.ends().iter().chain(&chain.terms) {
            bank.terms.for_each_var(term, |var| {
                let is_used = |name: &str| names.iter().any(|other| other.1 == name);
                if names.iter().all(|other| other.0 != var) {
                    let own = spellings.iter().find(|name| !is_used(name)).map(|&name| name.into());
                    names.push((var, own.unwrap_or_else(|| steps::fresh("", bank, is_used))));
                }
            });
        }
        let printer = printer.renaming(&names);
        let term = |(place, &term): (usize, &Term)| {
            let text = chain
                .links
                .get(place)
                .map_or_else(|| printer.term(term), |link| printer.pointing(term, &link.path, MARKS));
            (text, place.checked_sub(1).map(|before| chain.links[before].equation + 1))
        };
        Lemma {
            number: (index + 1 < equational.chains.len()).then_some(axioms.len() + index + 1),
            equation: chain.ends().map(|end| printer.term(end)).join(" = "),
            terms: chain.terms.iter().enumerate().map(term).collect(),
        }
    };
    Chains { lemmas: equational.chains.iter().enumerate().map(lemma).collect(), axioms, denial }
}

/// Each Skolem term, and what it stands for.
pub fn glossary(outcome: &Outcome, notation: Notation) -> Vec<(String, String)> {
    outcome.explanation.witnesses.iter().map(|own| gloss(own, &source(outcome, own), &outcome.bank, notation)).collect()
}

pub fn gloss(witness: &Witness, source: &str, bank: &Bank, notation: Notation) -> (String, String) {
    let plain = Printer::new(bank, if notation == Notation::Ascii { notation } else { Notation::Unicode });
    let arguments: Vec<String> = bank.terms.args(witness.term).iter().map(|&arg| plain.term(arg)).collect();
    let each = if arguments.is_empty() { String::new() } else { format!(", for each {}", arguments.join(", ")) };
    let meaning = format!("the {} that {source} says exists{each}", plain.var(witness.variable));
    (Printer::for_people(bank, notation).term(witness.term), meaning)
}

fn source(outcome: &Outcome, witness: &Witness) -> String {
    match witness.source {
        Source::Query if outcome.status == Status::CounterTheorem => "the query".into(),
        Source::Query => steps::negated(outcome, "the negated query"),
        statement => horn::cite(statement, &outcome.problem),
    }
}

/// For programs, which see the answers alone, with `sk1` and the like.
pub fn notes_on_answers(outcome: &Outcome) -> Vec<String> {
    let (bank, mut symbols) = (&outcome.bank, FxHashSet::default());
    for literal in outcome
        .answers
        .clauses
        .iter()
        .take(100)
        .filter(|_| !outcome.explanation.witnesses.is_empty())
        .flat_map(|answer| answer.iter())
    {
        bank.terms.for_each_symbol(literal.atom(), |symbol| _ = symbols.insert(symbol));
    }
    let note = |witness: &Witness| {
        let (name, var) =
            (bank.signature.name(bank.terms.symbol(witness.term)), Printer::for_saving(bank).var(witness.variable));
        let article = if witness.source == Source::Query { "" } else { "the statement at " };
        format!(
            "{name} is a Skolem symbol: it stands for the {var} that {article}{} says exists, and no name for it was found.",
            source(outcome, witness)
        )
    };
    outcome
        .explanation
        .witnesses
        .iter()
        .filter(|witness| symbols.contains(&bank.terms.symbol(witness.term)))
        .map(note)
        .collect()
}
