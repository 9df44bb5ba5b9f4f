//! The two rules that only a run in Prolog's order uses: `Search` and `Call`.

use super::{CheckResult, Checker, require, wrong};
use crate::evidence::Premise;
use crate::logic::stack::deep;
use crate::logic::{Bank, Literal, Meter, Term};
use crate::syntax::needs_linking;

fn sole_atom(clause: &[Literal]) -> CheckResult<Term> {
    match *clause {
        [literal] if literal.is_positive() => Ok(literal.atom()),
        _ => Err(wrong("it is not one atom")),
    }
}

impl Checker<'_> {
    /// The caller vouches for the atom, but cannot do so for a predicate of the program's.
    pub(super) fn search_step(&self, clause: &[Literal]) -> CheckResult {
        let atom = sole_atom(clause)?;
        require(self.failures.contains(&atom), "only a run in Prolog's order can rest on the search")?;
        let predicate = self.bank.terms.symbol(atom);
        let signature = &self.bank.signature;
        let is_programs =
            self.given.problem.linkage.as_ref().is_none_or(|linkage| linkage.defined.contains(&predicate));
        let is_prologs = signature.builtin(predicate).is_some() || needs_linking(predicate, signature) && !is_programs;
        require(is_prologs, "its predicate is not one of Prolog's own")
    }

    pub(super) fn call_step(&mut self, clause: &[Literal], premises: &[&Premise]) -> CheckResult {
        let atom = sole_atom(clause)?;
        let mut facts = Vec::new();
        for premise in premises {
            facts.push(sole_atom(&self.instance(premise)?)?);
        }
        let Bank { terms, signature } = &*self.bank;
        let (true, [goal, extra @ ..]) = (signature.name(terms.symbol(atom)) == "call", terms.args(atom)) else {
            return Err(wrong("it is no call"));
        };
        let holds = holds(*goal, extra, &facts, self.bank, &mut self.meter)?;
        require(holds, "its premises do not make its goal true")
    }
}

/// Whether a goal, with `extra` arguments added, is true by these facts. An arrow counts as "and".
fn holds(goal: Term, extra: &[Term], facts: &[Term], bank: &Bank, meter: &mut Meter) -> CheckResult<bool> {
    let Bank { terms, signature } = bank;
    meter.spend(10 + facts.len() as u64)?;
    let is_fact = |name: &str, args: &[Term]| {
        facts.iter().any(|&fact| signature.name(terms.symbol(fact)) == name && terms.args(fact) == args)
    };
    // A part that was a variable at the time of the call, and a negation, each have a step of their own.
    if extra.is_empty() && is_fact("call", &[goal]) {
        return Ok(true);
    } else if goal.is_var() {
        return Ok(false);
    }
    let name = signature.name(terms.symbol(goal));
    if let (":", &[_, inner]) = (name, terms.args(goal)) {
        return deep(|| holds(inner, extra, facts, bank, meter));
    }
    let args = [terms.args(goal), extra].concat();
    let mut part_holds = |part| deep(|| holds(part, &[], facts, bank, meter));
    Ok(match (name, &args[..]) {
        ("true", []) => true,
        ("," | "->" | "*->", &[first, second]) => part_holds(first)? && part_holds(second)?,
        (";" | "|", &[first, second]) => part_holds(first)? || part_holds(second)?,
        (":", &[_, inner]) => part_holds(inner)?,
        ("\\+" | "not" | "forall", _) => {
            let is_this =
                |term: Term| !term.is_var() && signature.name(terms.symbol(term)) == name && terms.args(term) == args;
            let is_call_of_this = |&fact: &Term| {
                signature.name(terms.symbol(fact)) == "call" && matches!(*terms.args(fact), [term] if is_this(term))
            };
            facts.iter().any(is_call_of_this) || is_fact(name, &args)
        }
        _ => is_fact(name, &args),
    })
}
