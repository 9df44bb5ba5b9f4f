//! What went wrong on a line that does not follow, in the words of a teacher.

use super::Fault;
use super::steps::Search;
use crate::evidence::Rule;
use crate::logic::{Bank, Clause, Literal, Obstacle, Substitution, disagreements};
use crate::syntax::{Notation, Printer};
use crate::teaching::lines::{Line, braced};
use crate::teaching::namer::Namer;
use crate::textbook_proofs::{Bindings, Inference, conclusions};

fn fault(kind: &'static str, message: String) -> Fault {
    Fault { kind, message }
}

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
    let mut has =
        |literal: Literal| Bindings::subsumption(&Clause::from_iter([literal]), line, &mut bank.terms).is_some();
    let (kept, lost): (Vec<usize>, Vec<usize>) = (0..clause.len()).partition(|&place| has(clause[place]));
    let rest: Clause = kept.iter().map(|&place| clause[place]).collect();
    (!lost.is_empty() && rest.len() >= line.len() && Bindings::subsumption(&rest, line, &mut bank.terms).is_some())
        .then_some(lost)
}

/// For a line that is right: what a most general unifier would have given, if that is more.
pub fn more_general(line: &Clause, parents: &[&Clause], bank: &mut Bank) -> Option<String> {
    let all = if parents.len() == 2 { conclusions(parents, &mut bank.terms) } else { Vec::new() };
    let terms = &mut bank.terms;
    (!all.iter().any(|own| Bindings::are_variants(&own.clause, line, terms))).then_some(())?;
    let best = all
        .iter()
        .find(|own| own.clause.len() == line.len() && Bindings::subsumption(&own.clause, line, terms).is_some())?;
    Some(format!("a most general unifier gives more: {}", named(best, parents, bank).text(Notation::Unicode)))
}

pub fn no_unifier([a, b]: [&Clause; 2], bank: &mut Bank) -> Fault {
    let pairs = a.iter().flat_map(|&a| b.iter().map(move |&b| (a, b)));
    let alike: Vec<_> = pairs.filter(|(a, b)| bank.terms.symbol(a.atom()) == bank.terms.symbol(b.atom())).collect();
    let Some(&(first, second)) = alike.iter().find(|(a, b)| a.is_positive() != b.is_positive()) else {
        let why = alike.first().map_or("the two clauses have no predicate in common".into(), |&(a, b)| {
            format!("{} and {} have the same sign", written(&[a], bank), written(&[b], bank))
        });
        return fault("no_complementary_literals", format!("no two literals are opposite, as {why}"));
    };
    let own = a.variables(&bank.terms);
    let primed =
        |var| (var, bank.signature.variable(&format!("{}'", Printer::new(bank, Notation::Unicode).var(var))).into());
    let apart: Substitution = own.into_iter().map(primed).collect();
    let renamed = apart.apply(&mut bank.terms, second.atom());
    let last = disagreements(&mut bank.terms, first.atom(), renamed).pop();
    let printer = Printer::for_people(bank, Notation::Unicode);
    let why = last.map_or(String::new(), |last| match last.outcome {
        Err(Obstacle::Occurs(var, term)) => {
            format!(": {} would have to be {}, in which it occurs", printer.var(var), printer.term(term))
        }
        _ => format!(": {} and {} clash", printer.term(last.pair[0]), printer.term(last.pair[1])),
    });
    fault("no_unifier", format!("{} and {} have no unifier{why}", written(&[first], bank), written(&[second], bank)))
}

pub fn of_step(line: &Clause, parents: &[&Clause], bank: &mut Bank) -> Fault {
    if parents.len() > 2 {
        let message =
            "it does not come from resolving one of its parents with all the others, which must be unit clauses";
        return fault("wrong_conclusion", format!("{message}: take one step a line"));
    } else if parents.len() == 2 && Search::new(line, parents, &mut bank.terms).drops_two_pairs() {
        let message =
            "two pairs of literals are resolved at once. A step removes one pair, and the other stays in the resolvent";
        return fault("two_pairs", message.into());
    }
    let all = conclusions(parents, &mut bank.terms);
    for own in &all {
        let (shown, noun) = (named(own, parents, bank), noun(&own.rule));
        let right = format!("the {noun} is {}", shown.text(Notation::Unicode));
        if let Some(lost) = lost(&own.clause, line, bank) {
            let lost: Vec<&str> = lost.iter().map(|&place| &*shown.literals[place]).collect();
            let verb = if lost.len() == 1 { "is" } else { "are" };
            return fault("literal_lost", format!("{} {verb} lost: {right}", lost.join(" and ")));
        } else if Bindings::subsumption(&own.clause, line, &mut bank.terms).is_some() {
            return fault("extra_literal", format!("it has a literal too many: {right}"));
        } else if own.clause.len() == line.len() && Bindings::subsumption(line, &own.clause, &mut bank.terms).is_some()
        {
            let unifier = braced(&shown.unifier);
            return fault(
                "unifier_not_applied",
                format!("it says too much, as the unifier {unifier} applies to every literal: {right}"),
            );
        }
    }
    match (all.first(), parents) {
        (Some(first), _) => {
            let (article, shown) = (if all.len() == 1 { "the" } else { "one" }, named(first, parents, bank));
            fault(
                "wrong_conclusion",
                format!("it does not follow so: {article} {} is {}", noun(&first.rule), shown.text(Notation::Unicode)),
            )
        }
        (None, &[a, b]) => no_unifier([a, b], bank),
        _ => fault("wrong_conclusion", "it is no factor or instance of its parent, and resolution takes two".into()),
    }
}
