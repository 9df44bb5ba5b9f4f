//! Going over a logic program before it runs: refusing what `prove` cannot do, and warning where Prolog would differ.
//!
//! Only the rules that the query can reach are reviewed, so a file may hold other predicates that use anything.

use rustc_hash::FxHashSet;

use super::program::locate;
use super::{Error, ProgramSource, why_not_horn};
use crate::cnf::QueryClauses;
use crate::horn::{self, NotHorn, Program};
use crate::logic::{Bank, Builtin, FAILURES, Kind, Origin, Problem, Source, Symbol, Term};
use crate::syntax::{Diagnostic, Notation, Printer, analyse_order, is_output};

const MOST_WARNINGS: usize = 20;
/// The end of the warning about a goal that Prolog would run too early.
pub const PREMATURE: &str = "so Prolog would answer otherwise";

struct Review<'a> {
    source: ProgramSource<'a>,
    program: &'a Program<'a>,
    bank: &'a Bank,
    /// The statements or the query have a Skolem term.
    has_witnesses: bool,
    /// The query adds facts or rules, as `p → q` does.
    query_assumes: bool,
    /// The predicates whose first call has been reviewed.
    seen: FxHashSet<Symbol>,
    has_warned_of_output: bool,
    warnings: Vec<Diagnostic>,
}

/// Refuses what the query can reach and `prove` cannot do, and returns the warnings about the rest.
pub fn review(
    source: ProgramSource,
    program: &Program,
    posed: &QueryClauses,
    bank: &Bank,
) -> Result<Vec<Diagnostic>, Error> {
    if program.task.goal.iter().all(|input| input.source != Source::Query) {
        refuse_committing_goals(source, program, bank)?;
    }
    let is_assumed = |rule| {
        program.is_query(rule) && !program.wanted_predicates.contains(&bank.terms.symbol(program.rule(rule).head))
    };
    let mut review = Review {
        source,
        program,
        bank,
        has_witnesses: !posed.knowledge.witnesses.is_empty() || !posed.goal.witnesses.is_empty(),
        query_assumes: (program.first_goal..program.size()).any(is_assumed),
        seen: FxHashSet::default(),
        has_warned_of_output: false,
        warnings: Vec::new(),
    };
    for predicate in program.reached(bank, true) {
        for rule in program.rules_with_bodies(predicate) {
            for &goal in program.body(rule) {
                review.refuse_mixture(rule, goal)?;
                review.call(rule, horn::callee(goal, bank).0)?;
            }
        }
    }
    if program.has_builtins {
        review.warn_of_premature_goals();
    }
    review.warnings.truncate(MOST_WARNINGS);
    Ok(review.warnings)
}

/// Without a query, all predicates may be wanted. Only a query can be run in Prolog's order.
fn refuse_committing_goals(source: ProgramSource, program: &Program, bank: &Bank) -> Result<(), Error> {
    let Some(goal) = analyse_order(source.problem, None, &program.wanted_predicates, bank).committing else {
        return Ok(());
    };
    let message = format!("`{}` has a meaning only in Prolog's order, so these rules have no least model", goal.name);
    Err(Error::Input(vec![locate(source.problem, goal.place, message, "ask a query instead")]))
}

/// TPTP's number `1` and object `"a"` are not the terms that Prolog writes so. Beside Prolog's, they would silently be
/// taken for other things.
pub fn refuse_distinct_objects(problem: &Problem, bank: &Bank) -> Result<(), Error> {
    let signature = &bank.signature;
    let Some(programming) = signature.programming.as_ref().filter(|_| signature.has_tptp_names) else { return Ok(()) };
    let has_twin = |object| signature.find(signature.name(object), 0, Kind::Function, Origin::User).is_some();
    let mut objects = signature.symbols().filter(|&symbol| signature.origin(symbol) == Origin::Object);
    let Some(object) = objects.find(|&object| !programming.builtins.is_empty() || has_twin(object)) else {
        return Ok(());
    };
    let message = format!(
        "TPTP's `{}` is no term of Prolog's, so the two languages cannot be mixed here",
        signature.name(object)
    );
    Err(Error::Input(vec![locate(problem, None, message, "write the query and the rules in one language")]))
}

/// Refuses negation as failure in clauses that are no logic program, for the reason `cause`.
pub fn refuse_negation_as_failure(source: ProgramSource, cause: NotHorn, bank: &Bank) -> Result<(), Error> {
    let is_negation = |atom| matches!(bank.signature.builtin(bank.terms.symbol(atom)), Some(Builtin::Fails(_)));
    let found = source.task.clauses().find(|(_, input)| input.clause.iter().any(|literal| is_negation(literal.atom())));
    let Some((rule, _)) = found else { return Ok(()) };
    let cause = why_not_horn(cause, source.problem);
    Err(source.refusal(rule.0, format!("this has negation as failure, which needs a logic program, but {cause}"), ""))
}

impl Review<'_> {
    fn warn(&mut self, rule: u32, message: String, hint: &str) {
        self.warnings.push(Diagnostic { is_error: false, is_advice: true, ..self.source.locate(rule, message, hint) });
    }

    /// A built-in goal means nothing for a Skolem term, whose value is not known. And negation as failure would see the
    /// assumptions of a query as facts.
    fn refuse_mixture(&self, rule: u32, goal: Term) -> Result<(), Error> {
        let (_, is_negated) = horn::callee(goal, self.bank);
        let builtin = self.bank.signature.builtin(self.bank.terms.symbol(goal));
        let needs_values = builtin.is_some_and(|builtin| builtin != Builtin::Unify);
        if !(self.has_witnesses && needs_values || self.query_assumes && is_negated) {
            return Ok(());
        }
        let what = if self.has_witnesses {
            "a query about everything, or a statement that something exists"
        } else {
            "a query that assumes something"
        };
        let goal = self.source.goal_as_written(rule, goal, self.bank);
        Err(self.source.refusal(rule, format!("`{goal}` is a goal of Prolog's, which cannot stand beside {what}"), ""))
    }

    /// Reviews the first call of each of the user's predicates.
    fn call(&mut self, rule: u32, callee: Symbol) -> Result<(), Error> {
        let signature = &self.bank.signature;
        if signature.origin(callee) != Origin::User || !self.seen.insert(callee) {
            return Ok(());
        }
        let definition = self.program.candidates(&self.bank.terms, callee, None).take();
        let problem = self.source.problem;
        if problem
            .linkage
            .as_ref()
            .is_some_and(|linkage| linkage.may_be_changed(callee, definition.is_some(), signature))
        {
            return Err(Error::Input(vec![startup_error(callee, problem, self.bank)]));
        }
        let Some(definition) = definition else { return self.undefined_call(rule, callee) };
        if !self.has_warned_of_output && self.source.is_library(definition) && is_output(callee, signature) {
            self.has_warned_of_output = true;
            let (message, hint) = output_warning(callee, self.bank);
            self.warn(rule, message, &hint);
        }
        Ok(())
    }

    fn undefined_call(&mut self, rule: u32, callee: Symbol) -> Result<(), Error> {
        let name = self.bank.signature.name(callee);
        let is_declared = self.source.problem.linkage.as_ref().is_none_or(|linkage| linkage.defined.contains(&callee));
        if is_declared || FAILURES.contains(&name) {
            return Ok(());
        }
        if self.bank.signature.is_impure(callee) {
            let (message, hint) = unsupported_error(callee, self.bank);
            return Err(self.source.refusal(rule, message, &hint));
        }
        // The reader has already warned of what the query itself names.
        if !self.program.is_query(rule) {
            let (message, hint) = undefined_warning(callee, self.bank);
            self.warn(rule, message, &hint);
        }
        Ok(())
    }

    /// A test such as `X > 0` waits here until `X` is bound. Prolog runs it where it stands.
    fn warn_of_premature_goals(&mut self) {
        for (rule, goal) in horn::premature_goals(self.program, self.bank, |rule| self.source.is_library(rule)) {
            let goal = self.source.goal_as_written(rule, goal, self.bank);
            let message = format!("`{goal}` comes before its variables are bound, {PREMATURE}");
            self.warn(rule, message, "here it waits for them; to say so, move it to the right");
        }
    }
}

/// Prolog's way to name a predicate, as in `append/3`.
pub fn indicator(predicate: Symbol, bank: &Bank) -> String {
    let name = Printer::new(bank, Notation::Unicode).symbol(predicate);
    format!("{name}/{}", bank.signature.arity(predicate))
}

/// The message and the hint for a call of a predicate that only Prolog has.
pub fn unsupported_error(predicate: Symbol, bank: &Bank) -> (String, String) {
    let indicator = indicator(predicate, bank);
    (
        format!("the query reaches Prolog's `{indicator}`, which `prove` does not have"),
        format!("if it is a predicate of your own without facts, add `:- dynamic {indicator}.`"),
    )
}

/// The error for a call of a predicate that a directive may have changed. It is at that directive.
pub fn startup_error(predicate: Symbol, problem: &Problem, bank: &Bank) -> Diagnostic {
    let (place, name) = problem.linkage.as_ref().and_then(|linkage| linkage.startup_change).unzip();
    let message = format!(
        "this directive may change `{}` with `{}`, and `prove` does not run it",
        indicator(predicate, bank),
        name.unwrap_or_default()
    );
    locate(problem, place, message, "write the facts into the file, and remove the directive")
}

/// The message and the hint for a call of a predicate without rules.
pub fn undefined_warning(predicate: Symbol, bank: &Bank) -> (String, String) {
    let indicator = indicator(predicate, bank);
    (
        format!("`{indicator}` is defined nowhere, so it never holds"),
        format!("if that is meant, add `:- dynamic {indicator}.`"),
    )
}

/// The message for a call of `write/1` or the like. It needs no hint.
pub fn output_warning(predicate: Symbol, bank: &Bank) -> (String, String) {
    (format!("`{}` and other output goals succeed, and print nothing", indicator(predicate, bank)), String::new())
}
