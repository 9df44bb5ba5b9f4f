//! What is said of a logic program: why it cannot be run, and where Prolog would do otherwise.

use rustc_hash::FxHashSet;

use super::{Error, describe};
use crate::cnf::Posed;
use crate::horn::{self, Cause, EvaluationError, NotHorn, Program, RuntimeError};
use crate::logic::{
    Bank, Builtin, ClauseId, FAILURES, Origin, Place, Problem, Source, Symbol, Task, Term, Var, is_impure,
    usual_variable,
};
use crate::syntax::{Diagnostic, Notation, Printer, is_output};

/// A task's rules with their places.
#[derive(Clone, Copy)]
pub struct ProgramSource<'a> {
    pub problem: &'a Problem,
    pub task: &'a Task<'a>,
    /// Where the query is, if it is in a file.
    pub query: Option<Place>,
}

impl ProgramSource<'_> {
    fn place(self, rule: u32) -> Option<Place> {
        match self.task.clause(ClauseId(rule)).source {
            Source::Statement(index) => Some(self.problem.statements[index as usize].place),
            Source::Query => self.query,
        }
    }

    fn is_library(self, rule: u32) -> bool {
        self.problem
            .linkage
            .as_ref()
            .zip(self.place(rule))
            .is_some_and(|(linkage, place)| place.file == linkage.library)
    }

    fn locate(self, rule: u32, message: String, hint: &str) -> Diagnostic {
        let (place, hint) = (self.place(rule), Some(hint.to_owned()).filter(|hint| !hint.is_empty()));
        let file = place.map_or("<query>", |place| &self.problem.files[place.file as usize]);
        let (line, column) = place.map_or((1, 1), |place| (place.line, place.column));
        Diagnostic { line, column, hint, ..Diagnostic::about(file, message) }
    }

    /// A goal of a rule, with the names that its variables have there.
    fn written(self, rule: u32, goal: Term, bank: &Bank) -> String {
        let variables = self.task.clause(ClauseId(rule)).clause.variables(&bank.terms);
        let name =
            |var: Var| bank.signature.variable_name(var).map_or_else(|| usual_variable(var.index(), true), Into::into);
        let names: Vec<_> = (0..).map(Var).zip(variables.into_iter().map(name)).collect();
        Printer::new(bank, Notation::Unicode).renaming(&names).term(goal)
    }

    pub fn error(self, flaw: &RuntimeError, bank: &Bank) -> Error {
        let show = |term| Printer::new(bank, Notation::Unicode).term(term).chars().take(200).collect::<String>();
        let goal = show(flaw.goal);
        let (message, hint) = match &flaw.cause {
            Cause::Cycle(cycle) => {
                let goals: Vec<String> = cycle.iter().take(10).chain([&flaw.goal]).map(|&goal| show(goal)).collect();
                (
                    format!("a goal depends on its own negation: {}", goals.join(" needs ")),
                    "such a goal neither follows nor fails",
                )
            }
            Cause::Evaluation(EvaluationError::Unbound) => (
                format!("`{goal}` waits for a variable that is never bound"),
                "add a goal that gives it a value, or give it one in the query",
            ),
            Cause::Evaluation(EvaluationError::Unknown(term)) => {
                (format!("in `{goal}`, `{}` is no number and no function of numbers", show(*term)), "")
            }
            Cause::Evaluation(EvaluationError::NoInteger) => {
                (format!("`{goal}` has a float where an integer is needed"), "")
            }
            Cause::Evaluation(EvaluationError::ZeroDivisor) => (format!("`{goal}` divides by zero"), ""),
            Cause::Evaluation(EvaluationError::Undefined) => (format!("`{goal}` has no value"), ""),
            Cause::Evaluation(EvaluationError::TooLarge) => (format!("the value of `{goal}` is too large"), ""),
        };
        let rule = flaw.rules.iter().copied().find(|&rule| !self.is_library(rule)).or(flaw.rules.first().copied());
        Error::Input(vec![self.locate(rule.unwrap_or(self.task.knowledge.len() as u32), message, hint)])
    }

    /// The first goal that `is_sought` in any rule.
    pub fn find(self, bank: &Bank, is_sought: impl Fn(Symbol) -> bool) -> Option<(u32, Symbol)> {
        let goals =
            self.task.clauses().flat_map(|(id, input)| input.clause.iter().map(move |literal| (id.0, literal.atom())));
        goals.map(|(rule, atom)| (rule, bank.terms.symbol(atom))).find(|goal| is_sought(goal.1))
    }

    /// Refuses negation as failure in what is no logic program.
    pub fn refuse_negation_as_failure(self, cause: NotHorn, bank: &Bank) -> Result<(), Error> {
        let Some((rule, _)) =
            self.find(bank, |symbol| matches!(bank.signature.builtin(symbol), Some(Builtin::Fails(_))))
        else {
            return Ok(());
        };
        let message =
            format!("this has negation as failure, which needs a logic program, but {}", describe(cause, self.problem));
        Err(Error::Input(vec![self.locate(rule, message, "")]))
    }

    /// Refuses what the query can reach and `prove` cannot do, and gives the warnings about the rest.
    pub fn review(self, program: &Program, posed: &Posed, bank: &Bank) -> Result<Vec<Diagnostic>, Error> {
        let (signature, mut warnings, mut seen) = (&bank.signature, Vec::new(), FxHashSet::default());
        let is_declared =
            |symbol| self.problem.linkage.as_ref().is_none_or(|linkage| linkage.defined.contains(&symbol));
        let has_witnesses = !posed.knowledge.witnesses.is_empty() || !posed.goal.witnesses.is_empty();
        let assumes = (program.first_goal..program.size())
            .any(|rule| program.is_query(rule) && !program.tops.contains(&bank.terms.symbol(program.rule(rule).head)));
        let mut has_printed = false;
        for rule in program.reached(bank, true).into_iter().flat_map(|predicate| program.rules_with_bodies(predicate)) {
            for &goal in program.body(rule) {
                let ((callee, is_negated), builtin) =
                    (horn::callee(goal, bank), signature.builtin(bank.terms.symbol(goal)));
                if has_witnesses && builtin.is_some_and(|builtin| builtin != Builtin::Unify) || assumes && is_negated {
                    let what = if has_witnesses {
                        "a query about everything, or a statement that something exists"
                    } else {
                        "a query that assumes something"
                    };
                    let message = format!(
                        "`{}` is a goal of Prolog's, which cannot stand beside {what}",
                        self.written(rule, goal, bank)
                    );
                    return Err(Error::Input(vec![self.locate(rule, message, "")]));
                } else if signature.origin(callee) != Origin::User || !seen.insert(callee) {
                    continue;
                }
                let (name, first) = (signature.name(callee), program.candidates(&bank.terms, callee, None).take());
                let indicator =
                    format!("{}/{}", Printer::new(bank, Notation::Unicode).symbol(callee), signature.arity(callee));
                match first {
                    None if is_declared(callee) || FAILURES.contains(&name) => {}
                    None if name == "!" => {
                        let hint = "`prove` uses every rule that applies: say with a test, or with `\\+`, when the later ones do";
                        return Err(Error::Input(vec![self.locate(
                            rule,
                            "the query reaches a cut, which has no meaning in logic".into(),
                            hint,
                        )]));
                    }
                    None if is_impure(name) => {
                        let message = format!("the query reaches Prolog's `{indicator}`, which `prove` does not have");
                        return Err(Error::Input(vec![self.locate(rule, message, "")]));
                    }
                    // The reader has spoken of what the query itself names.
                    None if program.is_query(rule) => {}
                    None => {
                        let hint = format!("if that is meant, add `:- dynamic {indicator}.`");
                        warnings.push(self.locate(
                            rule,
                            format!("`{indicator}` is defined nowhere, so it never holds"),
                            &hint,
                        ))
                    }
                    Some(first)
                        if self.is_library(first)
                            && is_output(callee, signature)
                            && !std::mem::replace(&mut has_printed, true) =>
                    {
                        warnings.push(self.locate(
                            rule,
                            format!("`{indicator}` and other output goals succeed, and print nothing"),
                            "",
                        ))
                    }
                    Some(_) => {}
                }
            }
        }
        for (rule, goal) in
            if program.has_builtins { horn::premature(program, bank, |rule| self.is_library(rule)) } else { Vec::new() }
        {
            let message = format!(
                "`{}` comes before its variables are bound, so Prolog would answer otherwise",
                self.written(rule, goal, bank)
            );
            warnings.push(self.locate(rule, message, "here it waits for them; to say so, move it to the right"));
        }
        Ok(warnings
            .into_iter()
            .take(20)
            .map(|warning| Diagnostic { is_error: false, is_advice: true, ..warning })
            .collect())
    }
}
