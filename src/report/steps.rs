//! An outcome's proof as numbered [`Line`]s, for all the formats that people read. The steps to clausal form are left
//! out, so the proof begins with clauses.

use rustc_hash::FxHashMap;

use crate::cnf;
use crate::evidence::{Content, Derivation, Rule, StepId};
use crate::logic::{Bank, Claim, Clause, Formula, Role, Symbol, Var};
use crate::solve::Outcome;
use crate::syntax::{Notation, Printer};
use crate::teaching::lines::{Line, LineKind, Tag};
use crate::teaching::namer::{Namer, Names, UsedLine};
use crate::textbook_proofs::Recast;

/// For each variable that standardizing has renamed, the one that the user wrote.
type WrittenVariables = FxHashMap<Var, Var>;

/// Explains the tags that these lines use, except `R`, which every course has.
pub fn legend(lines: &[Line]) -> Option<String> {
    let tags = lines.iter().filter_map(|line| line.rule).filter(|&tag| tag != Tag::RESOLUTION);
    let mut legend: Vec<String> = tags.map(|tag| format!("{}: {}", tag.letters, tag.meaning)).collect();
    legend.sort_unstable();
    legend.dedup();
    if lines.iter().any(|line| !line.folded.is_empty()) {
        legend.push("R with more than two parents: the first is resolved with each other in turn".into());
    }
    (!legend.is_empty()).then(|| format!("({})", legend.join("; ")))
}

/// The line for a clause of the input, without its text.
pub fn input(outcome: &Outcome, derivation: &Derivation, id: StepId) -> Line {
    match derivation.step(derivation.source(id)).rule {
        Rule::Input(index) => {
            let is_goal = outcome.problem.statements[index as usize].role == Role::NegatedConjecture;
            Line::new(if is_goal { LineKind::Query } else { LineKind::Premise }, outcome.problem.cite(index))
        }
        Rule::NegatedQuery => Line::new(LineKind::Query, super::refuted_name(outcome, "negated query")),
        Rule::Distinct => Line::new(LineKind::Premise, "distinct".into()),
        _ => Line::new(LineKind::Premise, "definition".into()),
    }
}

/// Standardizing renames a variable that two quantifiers share. It gets its name back in a clause that has only one of
/// the two.
fn names_as_written(clause: &Clause, written: Option<&WrittenVariables>, bank: &Bank) -> Names {
    let printer = Printer::new(bank, Notation::Unicode);
    let variables = clause.variables(&bank.terms);
    let mut shown = variables.clone();
    for (place, var) in variables.iter().enumerate() {
        if let Some(old) = written.and_then(|written| written.get(var))
            && !shown.contains(old)
        {
            shown[place] = *old;
        }
    }
    variables.into_iter().zip(shown).map(|(var, shown)| (var, printer.var(shown).into_owned())).collect()
}

/// Passes the user's variable names along a step to clausal form, which has `formula` as its result.
fn follow_variables(
    derivation: &Derivation,
    id: StepId,
    formula: &Formula,
    written: &mut FxHashMap<StepId, WrittenVariables>,
) {
    let Some(parent) = derivation.premises(id).first().map(|premise| premise.step) else { return };
    let variables = match (&derivation.step(id).rule, &derivation.step(parent).content) {
        (Rule::NegationNormalForm, Content::Formula(before)) => Some(cnf::as_written(before, formula)),
        (Rule::Skolemization, _) => written.remove(&parent),
        _ => None,
    };
    if let Some(variables) = variables {
        written.insert(id, variables);
    }
}

/// A line for each clause that the conclusions depend on, parents first.
pub fn lines(outcome: &Outcome, Recast { bank, derivation, conclusions }: &Recast, notation: Notation) -> Vec<Line> {
    let printer = Printer::for_people(bank, notation);
    let is_used = derivation.ancestors(conclusions.iter().copied());
    let mut namer = Namer::new(notation);
    let mut line_of = FxHashMap::<StepId, usize>::default();
    let mut written = FxHashMap::default();
    for (id, step) in derivation.steps().filter(|(id, _)| is_used[id.index()]) {
        let premises = derivation.premises(id);
        let index = namer.lines.len();
        match (&step.content, &step.rule) {
            (Content::Clause(clause), Rule::Clausification) => {
                let names = names_as_written(clause, written.get(&premises[0].step), bank);
                let is_rule = outcome.is_in_rules() && clause.iter().any(|literal| !literal.is_positive());
                let rule = is_rule.then(|| super::horn::as_rule(clause, printer.renaming(&names), notation));
                namer.push(input(outcome, derivation, id), clause, names, bank);
                if let Some(rule) = rule {
                    namer.lines[index].literals = vec![rule];
                }
            }
            (Content::Clause(clause), rule) => {
                let mut used = Vec::new();
                for premise in &premises {
                    let line = line_of[&premise.step];
                    used.push(UsedLine { line, literal: premise.literal, substitution: &premise.substitution });
                }
                namer.push_derived(rule, clause, &used, bank);
            }
            (Content::Formula(formula), Rule::SplitDefinition) => {
                let mut line = Line::new(LineKind::Derived, "definition".into());
                line.literals = vec![printer.formula(formula)];
                namer.push_written(line, Names::new());
            }
            (Content::Formula(formula), _) => {
                follow_variables(derivation, id, formula, &mut written);
                continue;
            }
        }
        line_of.insert(id, index);
    }
    for id in conclusions {
        namer.lines[line_of[id]].kind = LineKind::Conclusion;
    }
    namer.lines
}

/// The indices of the statements that a proof uses, `distinct` ones too, in order.
pub fn statements_used(outcome: &Outcome) -> Vec<u32> {
    let Some(proof) = outcome.evidence.proof() else { return Vec::new() };
    let terms = &outcome.bank.terms;
    let is_needed = proof.derivation.ancestors(proof.conclusions.iter().copied());
    let mut used = Vec::new();
    for (_, step) in proof.derivation.steps().filter(|(id, _)| is_needed[id.index()]) {
        match step.rule {
            Rule::Input(index) => used.push(index),
            Rule::Distinct => {
                if let Some(sides) = step.clause().and_then(|clause| terms.sides(clause[0].atom())) {
                    used.extend(distinct_statement(outcome, sides.map(|side| terms.symbol(side))));
                }
            }
            _ => {}
        }
    }
    used.sort_unstable();
    used.dedup();
    used
}

/// The first `distinct` statement that lists both constants.
fn distinct_statement(outcome: &Outcome, [a, b]: [Symbol; 2]) -> Option<u32> {
    let lists_both =
        |claim: &Claim| matches!(claim, Claim::Distinct(members) if members.contains(&a) && members.contains(&b));
    outcome.problem.statements.iter().position(|statement| lists_both(&statement.claim)).map(|index| index as u32)
}
