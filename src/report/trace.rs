//! The events of a search as lines of text, for `--trace`.

use super::horn::{cite, rule};
use crate::horn;
use crate::logic::{Bank, Problem, Term, Var};
use crate::saturate::{self, Action, Redundancy};
use crate::solve::Progress;
use crate::syntax::{Notation, Printer};

pub struct Tracer<'a> {
    problem: &'a Problem,
    notation: Notation,
    /// The last round of forward chaining that has been announced.
    round: Option<u32>,
    /// The depth of the last answer clause of SLD resolution.
    depth: Option<usize>,
}

fn redundancy(why: Redundancy) -> String {
    match why {
        Redundancy::Tautology => "a tautology".into(),
        Redundancy::Subsumed(id) => format!("subsumed by {}", id + 1),
        Redundancy::Repeats(id) => format!("the same as {}", id + 1),
        Redundancy::Abandoned => "too large".into(),
    }
}

fn numbers(ids: &[u32]) -> String {
    ids.iter().map(|id| (id + 1).to_string()).collect::<Vec<_>>().join(", ")
}

impl<'a> Tracer<'a> {
    pub fn new(problem: &'a Problem, notation: Notation) -> Tracer<'a> {
        Tracer { problem, notation, round: None, depth: None }
    }

    pub fn line(&mut self, bank: &Bank, progress: &Progress) -> Option<String> {
        let printer = Printer::new(bank, self.notation);
        match progress {
            Progress::Saturation(event) => saturation(event, printer),
            Progress::Horn(_, horn::Event::Answer(_)) => None,
            Progress::Horn(_, horn::Event::Called(goal)) => Some(format!("call {}", printer.term(*goal))),
            Progress::Horn(_, horn::Event::Tabled { goal, atom }) => {
                Some(format!("  {} answers {}", printer.term(*atom), printer.term(*goal)))
            }
            Progress::Horn(_, horn::Event::Consequence { round, atom }) => {
                let title = if self.round.replace(*round) == Some(*round) {
                    String::new()
                } else {
                    format!("round {round}:\n")
                };
                Some(format!("{title}  {}", printer.term(*atom)))
            }
            Progress::Horn(_, horn::Event::Failed { depth, goal }) => {
                Some(format!("{}{} fails", indent(*depth), printer.term(*goal)))
            }
            Progress::Horn(task, horn::Event::Goals { depth, head, body, rule: used }) => {
                let back = if self.depth.replace(*depth).is_some_and(|last| last >= *depth) {
                    format!("{}backtrack\n", indent(*depth))
                } else {
                    String::new()
                };
                let args = head.map_or(&[][..], |head| bank.terms.args(head));
                let unknowns = task
                    .goal
                    .iter()
                    .flat_map(|input| input.clause.iter())
                    .find(|literal| Some(bank.terms.symbol(literal.atom())) == task.answer);
                let names = names(bank, unknowns.map_or(&[], |literal| bank.terms.args(literal.atom())), args, body);
                let printer = printer.renaming(&names);
                let args: Vec<String> = args.iter().map(|&arg| printer.term(arg)).collect();
                let yes = if args.is_empty() { "yes".into() } else { format!("yes({})", args.join(", ")) };
                let place = cite(task.clause(*used).source, self.problem);
                Some(format!("{back}{}{yes} {}  [{place}]", indent(*depth), rule(None, body, printer, self.notation)))
            }
        }
    }
}

fn indent(depth: usize) -> String {
    "  ".repeat(depth.min(30))
}

/// An unknown that is still open keeps its name. Other variables are numbered.
fn names(bank: &Bank, unknowns: &[Term], values: &[Term], body: &[Term]) -> Vec<(Var, String)> {
    let printer = Printer::new(bank, Notation::Unicode);
    let mut names: Vec<(Var, String)> = values
        .iter()
        .zip(unknowns)
        .filter_map(|(value, &unknown)| Some((value.as_var()?, printer.term(unknown))))
        .collect();
    let open = names.len();
    for &term in values.iter().chain(body) {
        bank.terms.for_each_var(term, |var| {
            if names.len() < 100 && names.iter().all(|name| name.0 != var) {
                names.push((var, format!("_{}", names.len() + 1 - open)));
            }
        });
    }
    names
}

fn saturation(event: &saturate::Event, printer: Printer) -> Option<String> {
    Some(match event {
        saturate::Event::Given { id, clause } => format!("given {}. {}", id + 1, printer.clause(clause)),
        saturate::Event::Removed { id, why } => format!("  {} is dropped: {}", id + 1, redundancy((*why)?)),
        saturate::Event::New { id, clause, action, parents, simplifiers } => {
            let from = match action {
                Action::Resolution => format!("R[{}]", numbers(parents)),
                Action::Factoring => format!("F[{}]", numbers(parents)),
                Action::Superposition => format!("P[{}]", numbers(parents)),
                Action::EqualityResolution => format!("ER[{}]", numbers(parents)),
                Action::EqualityFactoring => format!("EF[{}]", numbers(parents)),
                Action::Copy => format!("replaces {}", numbers(parents)),
                _ => "input".into(),
            };
            let from =
                if simplifiers.is_empty() { from } else { format!("{from}, simplified by {}", numbers(simplifiers)) };
            match id {
                Ok(id) => format!("  {}. {from}  {}", id + 1, printer.clause(clause)),
                Err(why) => format!("  {from}  {}  is dropped: {}", printer.clause(clause), redundancy(*why)),
            }
        }
    })
}
