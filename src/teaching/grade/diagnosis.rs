//! What went wrong on a line that does not follow, in the words of a teacher.

use super::Fault;
use super::steps::Search;
use crate::evidence::Rule;
use crate::logic::{Bank, Clause, Literal, Obstacle, Substitution, disagreements};
use crate::syntax::{Notation, Printer};
use crate::teaching::lines::{Line, braced};
use crate::teaching::namer::Namer;
use crate::textbook_proofs::{Bindings, Inference, conclusions};

/// A clause as the messages write it.
pub fn written(clause: &[Literal], bank: &Bank) -> String {
    if clause.is_empty() { "□".into() } else { Printer::for_people(bank, Notation::Unicode).clause(clause) }
}

/// The conclusion of an inference, with its variables named after those of its parents.
pub fn named(inference: &Inference, parents: &[&Clause], bank: &Bank) -> Line {
    let mut namer = Namer::new(Notation::Unicode);
    for parent in parents {
        namer.push_premise(String::new(), parent, bank);
    }
    namer.push_inference(inference, &Vec::from_iter(0..parents.len()), bank);
    namer.lines.swap_remove(parents.len())
}

fn noun(rule: &Rule) -> &'static str {
    match rule {
        Rule::Resolution => "resolvent",
        Rule::Factoring => "factor",
        Rule::Paramodulation => "paramodulant",
        _ => "result",
    }
}

/// The places of the literals of `clause` that `line` lacks, if it has all the others and nothing else.
pub fn lost(clause: &Clause, line: &Clause, bank: &mut Bank) -> Option<Vec<usize>> {
    let mut is_in_line = |literal: Literal| subsumes(&Clause::from_iter([literal]), line, bank);
    let (kept, lost): (Vec<usize>, Vec<usize>) = (0..clause.len()).partition(|&place| is_in_line(clause[place]));
    let rest: Clause = kept.iter().map(|&place| clause[place]).collect();
    (!lost.is_empty() && rest.len() >= line.len() && subsumes(&rest, line, bank)).then_some(lost)
}

fn subsumes(general: &Clause, special: &Clause, bank: &mut Bank) -> bool {
    Bindings::subsumption(general, special, &mut bank.terms).is_some()
}

/// A remark on a line that is right, if a most general unifier would have given a more general clause.
pub fn more_general(line: &Clause, parents: &[&Clause], bank: &mut Bank) -> Option<String> {
    if parents.len() != 2 {
        return None;
    }
    let inferences = conclusions(parents, &mut bank.terms);
    if inferences.iter().any(|inference| Bindings::are_variants(&inference.clause, line, &mut bank.terms)) {
        return None;
    }
    let best = inferences
        .iter()
        .find(|inference| inference.clause.len() == line.len() && subsumes(&inference.clause, line, bank))?;
    Some(format!("a most general unifier gives more: {}", named(best, parents, bank).text(Notation::Unicode)))
}

/// Explains why two clauses have no resolvent.
pub fn no_unifier([left, right]: [&Clause; 2], bank: &mut Bank) -> Fault {
    let pairs = left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b)));
    let alike: Vec<_> = pairs.filter(|(a, b)| bank.terms.symbol(a.atom()) == bank.terms.symbol(b.atom())).collect();
    let Some(&(first, second)) = alike.iter().find(|(a, b)| a.is_positive() != b.is_positive()) else {
        let why = match alike.first() {
            Some(&(a, b)) => format!("{} and {} have the same sign", written(&[a], bank), written(&[b], bank)),
            None => "the two clauses have no predicate in common".into(),
        };
        return Fault::new("no_complementary_literals", format!("no two literals are opposite, as {why}"));
    };
    // Where the two share a variable, the second clause's gets a prime.
    let variables = left.variables(&bank.terms);
    let primed =
        |var| (var, bank.signature.variable(&format!("{}'", Printer::new(bank, Notation::Unicode).var(var))).into());
    let apart: Substitution = variables.into_iter().map(primed).collect();
    let renamed = apart.apply(&mut bank.terms, second.atom());
    let last = disagreements(&mut bank.terms, first.atom(), renamed).pop();
    let printer = Printer::for_people(bank, Notation::Unicode);
    let why = last.map_or(String::new(), |last| match last.outcome {
        Err(Obstacle::Occurs(var, term)) => {
            format!(": {} would have to be {}, in which it occurs", printer.var(var), printer.term(term))
        }
        _ => format!(": {} and {} clash", printer.term(last.pair[0]), printer.term(last.pair[1])),
    });
    Fault::new(
        "no_unifier",
        format!("{} and {} have no unifier{why}", written(&[first], bank), written(&[second], bank)),
    )
}

/// Explains why a line does not follow from its parents.
pub fn of_step(line: &Clause, parents: &[&Clause], bank: &mut Bank) -> Fault {
    if parents.len() > 2 {
        let message =
            "it does not come from resolving one of its parents with all the others, which must be unit clauses";
        return Fault::new("wrong_conclusion", format!("{message}: take one step a line"));
    }
    if parents.len() == 2 && Search::new(line, parents, &mut bank.terms).drops_two_pairs() {
        let message =
            "two pairs of literals are resolved at once. A step removes one pair, and the other stays in the resolvent";
        return Fault::new("two_pairs", message);
    }
    let inferences = conclusions(parents, &mut bank.terms);
    if let Some(fault) = inferences.iter().find_map(|inference| near_miss(line, inference, parents, bank)) {
        return fault;
    }
    match (inferences.first(), parents) {
        (Some(first), _) => {
            let article = if inferences.len() == 1 { "the" } else { "one" };
            let right = named(first, parents, bank).text(Notation::Unicode);
            Fault::new("wrong_conclusion", format!("it does not follow so: {article} {} is {right}", noun(&first.rule)))
        }
        (None, &[a, b]) => no_unifier([a, b], bank),
        _ => Fault::new("wrong_conclusion", "it is no factor or instance of its parent, and resolution takes two"),
    }
}

/// The mistake, if the line is almost the conclusion of this inference.
fn near_miss(line: &Clause, inference: &Inference, parents: &[&Clause], bank: &mut Bank) -> Option<Fault> {
    let shown = named(inference, parents, bank);
    let right = format!("the {} is {}", noun(&inference.rule), shown.text(Notation::Unicode));
    if let Some(lost) = lost(&inference.clause, line, bank) {
        let lost: Vec<&str> = lost.iter().map(|&place| &*shown.literals[place]).collect();
        let verb = if lost.len() == 1 { "is" } else { "are" };
        Some(Fault::new("literal_lost", format!("{} {verb} lost: {right}", lost.join(" and "))))
    } else if subsumes(&inference.clause, line, bank) {
        Some(Fault::new("extra_literal", format!("it has a literal too many: {right}")))
    } else if inference.clause.len() == line.len() && subsumes(line, &inference.clause, bank) {
        let unifier = braced(&shown.unifier);
        let message = format!("it says too much, as the unifier {unifier} applies to every literal: {right}");
        Some(Fault::new("unifier_not_applied", message))
    } else {
        None
    }
}
