//! What there is to show of a proof, in whichever format: its lines, its chains of equations and its Skolem symbols.

use rustc_hash::FxHashSet;

use super::fold::fold;
use super::steps;
use crate::cnf::Witness;
use crate::evidence::Chain;
use crate::logic::{Bank, Source};
use crate::solve::{Engine, Outcome, Status};
use crate::syntax::{Notation, Printer};
use crate::teaching::lines::Line;
use crate::teaching::namer::{Names, fresh_name};
use crate::teaching::origins::{Gloss, cite};
use crate::textbook_proofs::{self, Equational, Recast};

/// These stand around a highlighted part of a term or formula, until a format puts its own marks in their place. No
/// name holds them: a file with these characters is refused as binary.
pub const MARKS: [&str; 2] = ["\x01", "\x02"];

/// A term in a chain `t1 = t2 = …`.
pub struct ChainTerm {
    /// `MARKS` surround the subterm that the next link rewrites.
    pub text: String,
    /// The number of the equation that leads to this term. The first term has none.
    pub by: Option<usize>,
}

/// An equation, and the chain that proves it.
pub struct Lemma {
    /// Such as "Lemma 4." or "Goal.".
    pub title: String,
    pub equation: String,
    pub terms: Vec<ChainTerm>,
}

/// An equational proof as a mathematician writes it: axioms, and then lemmas, of which the last is the goal.
pub struct Chains {
    pub axioms: Vec<Line>,
    /// The disequation that is refuted.
    pub denial: Line,
    pub lemmas: Vec<Lemma>,
}

/// A proof that is ready to be laid out.
pub struct Exposition {
    pub title: String,
    pub lines: Vec<Line>,
    /// The same proof as chains of equations, if it has that form.
    pub chains: Option<Chains>,
}

/// The proof of the first `most` conclusions, or `None` if no proof is to be shown.
pub fn expound(outcome: &Outcome, most: usize, notation: Notation) -> Option<Exposition> {
    let proof = outcome.shown_proof()?;
    let conclusions = &proof.conclusions[..most.min(proof.conclusions.len())];
    let mut recast = textbook_proofs::recast(&proof.derivation, conclusions, outcome.is_in_rules(), &outcome.bank);
    let lines = fold(steps::lines(outcome, &recast, notation), notation);
    let title = match outcome.status {
        Status::CounterTheorem => "Proof of its negation".into(),
        _ if outcome.answers.clauses.len() > most => format!("Proof of the first {most} answers"),
        _ => "Proof".into(),
    };
    let mut exposition = Exposition { title, lines, chains: None };
    // Whoever asks for resolution wants to see its steps.
    if outcome.options.engine != Engine::Resolution
        && let Some(equational) = textbook_proofs::in_chains(&mut recast)
        && equational.chains.iter().any(|chain| chain.links.len() > 1)
    {
        exposition.chains = Some(chains(outcome, &recast, &equational, notation));
    }
    Some(exposition)
}

fn chains(outcome: &Outcome, recast: &Recast, equational: &Equational, notation: Notation) -> Chains {
    let Recast { bank, derivation, .. } = recast;
    let printer = Printer::for_people(bank, notation);
    let mut written_names = Vec::new();
    let mut input_line = |id| {
        let clause = derivation.step(id).clause().cloned().unwrap_or_default();
        let variables = clause.variables(&bank.terms).into_iter();
        written_names.extend(variables.filter_map(|var| bank.signature.variable_name(var)));
        Line { literals: vec![printer.clause(&clause)], ..steps::input(outcome, derivation, id) }
    };
    let axioms: Vec<Line> = equational.axioms.iter().map(|&id| input_line(id)).collect();
    let denial = input_line(equational.goal);
    let mut lemmas = Vec::new();
    for (number, chain) in (1..).zip(&equational.chains) {
        let is_goal = number == equational.chains.len();
        let title = if is_goal { "Goal.".into() } else { format!("Lemma {}.", axioms.len() + number) };
        let names = name_variables(chain, &written_names, bank);
        lemmas.push(lemma(title, chain, printer.renaming(&names)));
    }
    Chains { axioms, denial, lemmas }
}

/// The variables of a chain get the names that the user wrote in the axioms, as long as those last.
fn name_variables(chain: &Chain, written_names: &[&str], bank: &Bank) -> Names {
    let mut names = Names::new();
    for &term in chain.ends().iter().chain(&chain.terms) {
        bank.terms.for_each_var(term, |var| {
            if names.iter().all(|(named, _)| *named != var) {
                let is_used = |name: &str| names.iter().any(|(_, other)| other == name);
                let written = written_names.iter().find(|name| !is_used(name)).map(|&name| name.into());
                names.push((var, written.unwrap_or_else(|| fresh_name("", bank, &is_used))));
            }
        });
    }
    names
}

fn lemma(title: String, chain: &Chain, printer: Printer) -> Lemma {
    let mut terms = Vec::new();
    for (place, &term) in chain.terms.iter().enumerate() {
        let text = match chain.links.get(place) {
            Some(link) => printer.term_with_highlight(term, &link.path, MARKS),
            None => printer.term(term),
        };
        terms.push(ChainTerm { text, by: place.checked_sub(1).map(|before| chain.links[before].equation + 1) });
    }
    Lemma { title, equation: chain.ends().map(|end| printer.term(end)).join(" = "), terms }
}

/// Each Skolem term, and what it stands for.
pub fn glossary(outcome: &Outcome, notation: Notation) -> Vec<Gloss> {
    let gloss = |witness| Gloss::new(witness, &source(outcome, witness), &outcome.bank, notation);
    outcome.explanation.witnesses.iter().map(gloss).collect()
}

/// The formula that says that a Skolem term's value exists.
fn source(outcome: &Outcome, witness: &Witness) -> String {
    match witness.source {
        Source::Query if outcome.status == Status::CounterTheorem => "the query".into(),
        Source::Query => super::refuted_name(outcome, "the negated query"),
        statement => cite(statement, &outcome.problem),
    }
}

/// A note for each Skolem symbol in the answers. It is for programs, which get no glossary.
pub fn notes_on_answers(outcome: &Outcome) -> Vec<String> {
    const ANSWERS_SEARCHED: usize = 100;
    if outcome.explanation.witnesses.is_empty() {
        return Vec::new();
    }
    let bank = &outcome.bank;
    let mut in_answers = FxHashSet::default();
    for literal in outcome.answers.clauses.iter().take(ANSWERS_SEARCHED).flat_map(|answer| answer.iter()) {
        bank.terms.for_each_symbol(literal.atom(), |symbol| _ = in_answers.insert(symbol));
    }
    let mut notes = Vec::new();
    for witness in &outcome.explanation.witnesses {
        let symbol = bank.terms.symbol(witness.term);
        if in_answers.contains(&symbol) {
            let name = bank.signature.name(symbol);
            let var = Printer::for_saving(bank).var(witness.variable);
            let article = if witness.source == Source::Query { "" } else { "the statement at " };
            notes.push(format!(
                "{name} is a Skolem symbol: it stands for the {var} that {article}{} says exists, and no name for it was found.",
                source(outcome, witness)
            ));
        }
    }
    notes
}
