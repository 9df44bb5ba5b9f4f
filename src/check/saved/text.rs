//! Reading the text of a saved query, answer, proof or closure.

use rustc_hash::FxHashMap;

use super::format::{RULES, SavedAnswer, SavedClosure, SavedProof, SavedStep};
use super::{Ruling, require};
use crate::evidence::{Closure, Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Bank, Claim, Clause, Formula, Kind, Literal, Origin, Problem, Query, Substitution, Term};
use crate::syntax::{ReadError, read_exactly};

/// Reads a formula in which just the `variables` may be free. A name that the bank lacks becomes a symbol of this
/// `origin`: the user's in a query, and an introduced one in evidence.
fn parse(text: &str, variables: &[String], origin: Origin, bank: &mut Bank) -> Result<Formula, String> {
    read_exactly(text, variables, origin, bank).map_err(|error| match error {
        ReadError::Invalid(errors) if !errors.is_empty() => format!("a formula cannot be read: {}", errors[0].message),
        _ => "a formula cannot be read".into(),
    })
}

/// Reads a term. The reader knows only formulas, so the term is read as the argument of an atom.
fn term(text: &str, variables: &[String], bank: &mut Bank) -> Result<Term, String> {
    let atom = parse(&format!("term({text})"), variables, Origin::Skolem, bank)?.as_literal();
    match atom.map_or(&[][..], |atom| bank.terms.args(atom.atom())) {
        &[term] => Ok(term),
        _ => Err(format!("`{text}` is no term")),
    }
}

/// Reads a query, which is saved as a closed formula that begins with an `∃` for each unknown.
pub fn query(text: &str, unknowns: &[String], bank: &mut Bank) -> Result<Query, String> {
    let mut query = Query::new(parse(text, &[], Origin::User, bank)?, Vec::new());
    for name in unknowns {
        match query.body {
            Formula::Exists(var, body) if var == bank.signature.variable(name) && !query.unknowns.contains(&var) => {
                query.unknowns.push(var);
                query.body = *body;
            }
            _ => return Err(format!("`{name}` is not one of the query's outermost existential variables")),
        }
    }
    if query.formula().free_variables(&bank.terms).is_empty() {
        Ok(query)
    } else {
        Err("the query has a free variable".into())
    }
}

/// Reads a proof, and the ids of its conclusions. In the file, steps are numbered from 1.
pub fn derivation(proof: &SavedProof, problem: &Problem, bank: &mut Bank) -> Result<(Derivation, Vec<StepId>), Ruling> {
    let mut statements = FxHashMap::default();
    for (index, statement) in problem.statements.since(0) {
        if let Claim::Formula(formula) = &statement.claim {
            statements.insert(formula, index);
        }
    }
    let mut derivation = Derivation::default();
    for (number, saved) in (1..).zip(&proof.steps) {
        let (rule, content, premises) = step(saved, number, &statements, bank)
            .map_err(|reason| Ruling::Refused(format!("step {}: {reason}", saved.id)))?;
        derivation.add(rule, content, premises);
    }
    require(
        proof.conclusions.iter().all(|id| (1..=proof.steps.len()).contains(id)),
        "a conclusion is no step of the proof",
    )?;
    Ok((derivation, proof.conclusions.iter().map(|id| StepId::new(id - 1)).collect()))
}

/// Reads the step with this `number`. An input step is known by its formula, which is looked up in `statements`.
fn step(
    saved: &SavedStep,
    number: usize,
    statements: &FxHashMap<&Formula, u32>,
    bank: &mut Bank,
) -> Result<(Rule, Content, Vec<Premise>), String> {
    if saved.id != number {
        return Err(format!("steps must be numbered in order, and step {number} is missing"));
    }
    let formula = parse(&saved.formula, &saved.variables, Origin::Skolem, bank)?;
    let rule = match RULES.iter().find(|(name, _)| *name == saved.rule) {
        Some((_, rule)) => rule.clone(),
        None if saved.rule == "input" => {
            Rule::Input(*statements.get(&formula).ok_or("the knowledge base has no such statement")?)
        }
        None => return Err(format!("`{}` is no rule", saved.rule)),
    };
    let content = if saved.clause {
        Content::Clause(as_clause(&formula).ok_or("its formula is no clause")?)
    } else {
        Content::Formula(formula)
    };
    Ok((rule, content, premises(saved, bank)?))
}

/// The clause that is written as this formula: `⊥`, a literal, or a disjunction of literals.
fn as_clause(formula: &Formula) -> Option<Clause> {
    let literals = match formula {
        Formula::False => &[],
        Formula::Or(parts) => &parts[..],
        literal => std::slice::from_ref(literal),
    };
    literals.iter().map(Formula::as_literal).collect()
}

fn premises(saved: &SavedStep, bank: &mut Bank) -> Result<Vec<Premise>, String> {
    let mut premises = Vec::new();
    for (index, &parent) in saved.parents.iter().enumerate() {
        if !(1..saved.id).contains(&parent) {
            return Err(format!("its premise {parent} does not come before it"));
        }
        let mut bindings = Vec::new();
        for (name, value) in saved.unifier.get(index).into_iter().flatten() {
            let term = term(value.as_str().unwrap_or_default(), &saved.variables, bank)?;
            bindings.push((bank.signature.variable(name), term));
        }
        premises.push(Premise {
            step: StepId::new(parent - 1),
            literal: saved.literals.get(index).copied().flatten(),
            substitution: Substitution(bindings),
        });
    }
    Ok(premises)
}

/// Reads an answer as a clause, with a literal for each alternative. Its predicate has no name, and means nothing else.
pub fn answer(saved: &SavedAnswer, unknowns: &[String], bank: &mut Bank) -> Result<Clause, String> {
    let predicate = bank.signature.intern("", unknowns.len(), Kind::Predicate, Origin::Answer);
    let mut clause = Clause::default();
    for bindings in saved {
        let texts: Option<Vec<&str>> = unknowns.iter().map(|name| bindings.get(name)?.as_str()).collect();
        let texts =
            texts.filter(|texts| texts.len() == bindings.len()).ok_or("it does not give one value to each unknown")?;
        let values: Vec<Term> = texts.into_iter().map(|text| term(text, &[], bank)).collect::<Result<_, _>>()?;
        clause.0.push(Literal::new(true, bank.terms.app(predicate, &values)));
    }
    Ok(clause)
}

pub fn closure(saved: &SavedClosure, bank: &mut Bank) -> Result<Closure, String> {
    let witnesses = saved.witnesses.iter().map(|text| term(text, &[], bank)).collect::<Result<_, _>>()?;
    let mut atom = |text: &String| match parse(text, &[], Origin::Skolem, bank)? {
        Formula::Atom(atom) => Ok(atom),
        _ => Err(format!("`{text}` is no atom")),
    };
    let stages = saved.stages.iter().copied().chain(std::iter::repeat(0));
    let calls =
        saved.calls.iter().zip(stages).map(|(text, stage)| Ok((atom(text)?, stage))).collect::<Result<_, String>>()?;
    Ok(Closure { witnesses, calls, atoms: saved.atoms.iter().map(atom).collect::<Result<_, _>>()? })
}
