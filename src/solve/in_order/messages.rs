//! The notes, warnings and errors of a run in Prolog's order.

use super::OrderedAttempt;
use crate::evidence::Rule;
use crate::horn::{Cause, EvaluationError, GoalError, GoalErrorKind, Notice, NoticeKind, RuntimeError};
use crate::logic::{Bank, Builtin, Clause, DistinctConstants};
use crate::solve::evidence::Evidence;
use crate::solve::program::{evaluation_error, locate, shown};
use crate::solve::review::{indicator, output_warning, startup_error, undefined_warning, unsupported_error};
use crate::solve::{Error, Prepared, ProgramSource, Solver};
use crate::syntax::{Diagnostic, OrderedGoal};

impl OrderedAttempt<'_> {
    /// Says why the order matters, and what the checker has not seen.
    pub(super) fn note_on_order(&self, evidence: &Evidence, bank: &Bank) -> String {
        let OrderedGoal { name, place } = self.cause;
        let at = place
            .map_or(String::new(), |place| format!(" at {}:{}", self.problem.files[place.file as usize], place.line));
        let why = format!("The goals were run in Prolog's order, because of `{name}`{at}.");
        let Some(proof) = evidence.proof() else {
            return format!("{why} That there is no solution rests on that search alone, and is not checked.");
        };
        let mut names = Vec::new();
        for atom in proof.derivation.atoms_by(Rule::Search) {
            let predicate = bank.terms.symbol(atom);
            let name = match bank.signature.builtin(predicate) {
                Some(Builtin::Fails(_)) => "`\\+`".into(),
                _ => format!("`{}`", indicator(predicate, bank)),
            };
            if !names.contains(&name) && bank.signature.name(predicate) != "!" {
                names.push(name);
            }
        }
        let goals =
            if names.is_empty() { String::new() } else { format!(" So do the steps for {}.", names.join(", ")) };
        format!(
            "{why} The checker has verified the derivation. Which solutions came first, and which were cut off, rests \
             on the search alone.{goals}"
        )
    }

    pub(super) fn warning(&self, notice: &Notice, bank: &Bank) -> Diagnostic {
        let (message, hint) = match notice.kind {
            NoticeKind::Output => output_warning(notice.predicate, bank),
            NoticeKind::Undefined => undefined_warning(notice.predicate, bank),
            NoticeKind::VariableOrder => (
                "two unbound variables are put in order here, and Prolog may order them otherwise".into(),
                "bind them before they are compared or sorted".into(),
            ),
            NoticeKind::UnorderedAnswers => (
                format!(
                    "`{}` is tabled, so Prolog may give its answers in another order",
                    indicator(notice.predicate, bank)
                ),
                "that matters to a cut or `findall`, but not to `setof` or a count".into(),
            ),
        };
        Diagnostic { is_error: false, is_advice: true, ..locate(&self.problem, notice.place, message, &hint) }
    }

    /// Arithmetic may have met a cell of a table that is no number. That cell is found by way of the clauses.
    pub(super) fn error_at_table(&self, error: &GoalError, solver: &Solver, bank: &Bank) -> Option<Diagnostic> {
        let GoalErrorKind::Evaluation(cause @ EvaluationError::Unknown(_)) = error.kind else { return None };
        if bank.signature.tables.is_empty() {
            return None;
        }
        let Prepared { problem, clausal, .. } = solver.prepared;
        let bank = &mut bank.clone();
        let posed = clausal.pose(problem, self.query, bank, self.limits).ok()?;
        let distinct = &DistinctConstants::default();
        let task = &posed.task(distinct, 0, self.limits);
        let source = ProgramSource { problem, task, query: self.query.and_then(|query| query.place) };
        let has_goal = |clause: &Clause| {
            clause.iter().any(|literal| bank.terms.symbol(literal.atom()) == bank.terms.symbol(error.goal))
        };
        let (rule, _) =
            task.clauses().find(|(rule, input)| source.place(rule.0) == error.place && has_goal(&input.clause))?;
        let error = RuntimeError { rules: vec![rule.0], goal: error.goal, cause: Cause::Evaluation(cause) };
        let Error::Input(mut errors) = source.error(&error, bank) else { return None };
        errors.pop()
    }

    pub(super) fn error(&self, error: &GoalError, bank: &Bank) -> Diagnostic {
        let goal = shown(error.goal, bank);
        let (message, hint): (String, String) = match &error.kind {
            GoalErrorKind::Evaluation(cause) => (evaluation_error(*cause, &goal, bank), String::new()),
            GoalErrorKind::Unbound => (
                format!("`{goal}` needs the value of a variable that is not bound yet"),
                format!("because of `{}`, goals run from left to right: bind the variable first", self.cause.name),
            ),
            GoalErrorKind::Unexpected(term, expected) => {
                (format!("in `{goal}`, `{}` is not {expected}", shown(*term, bank)), String::new())
            }
            GoalErrorKind::Unsupported(predicate) => unsupported_error(*predicate, bank),
            GoalErrorKind::Changed(predicate) => return startup_error(*predicate, &self.problem, bank),
            GoalErrorKind::CyclicTerm => (
                format!("`{goal}` would make a term that contains itself"),
                "Prolog goes on with such an infinite term, and `prove` cannot".into(),
            ),
            GoalErrorKind::TableCycle => (
                format!("the tabled goal `{goal}` depends on itself through a cut, a negation or `findall`"),
                "its table is not complete yet, so the result would depend on chance".into(),
            ),
            GoalErrorKind::OpenConstraint => (
                format!("`{goal}` is still undecided when its variables are copied or reported"),
                "add a goal that gives them values".into(),
            ),
        };
        locate(&self.problem, error.place, message, &hint)
    }
}
