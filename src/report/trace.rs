//! The events of a search as lines of text, for `--trace`.

use super::horn::{as_rule, rule};
use crate::horn;
use crate::logic::{Bank, InputClause, Problem, Term, Var};
use crate::saturate::{self, Action, Redundancy};
use crate::solve::Progress;
use crate::syntax::{Notation, Printer};
use crate::teaching::origins::cite;

const LOOP: &str = "a loop: these are the goals of a line above, so this branch never ends";
const CIRCULAR: &str = "a loop: the rule asks for its own head. Prolog would never return; here it is passed over";

pub struct Tracer<'a> {
    problem: &'a Problem,
    notation: Notation,
    /// The last round of forward chaining that has been announced.
    round: Option<u32>,
    /// The depth of the last answer clause of SLD resolution.
    depth: Option<usize>,
    /// The answer clauses of the current branch, and the depth below which it is not shown.
    branch: Vec<String>,
    hidden_below: Option<usize>,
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
        Tracer { problem, notation, round: None, depth: None, branch: Vec::new(), hidden_below: None }
    }

    pub fn line(&mut self, bank: &Bank, progress: &Progress) -> Option<String> {
        let printer = Printer::for_people(bank, self.notation);
        if let Progress::Horn(
            _,
            horn::Event::Goals { depth, .. }
            | horn::Event::Failed { depth, .. }
            | horn::Event::Deeper { depth }
            | horn::Event::Circular { depth },
        ) = progress
            && self.hidden_below.take_if(|last| *last >= *depth).is_none()
            && self.hidden_below.is_some()
        {
            return None;
        }
        match progress {
            Progress::Horn(_, horn::Event::Deeper { depth }) => {
                self.hidden_below = Some(depth - 1);
                Some(format!("{}... the branch goes on: `--depth` shows more of it", indent(*depth)))
            }
            Progress::Horn(_, horn::Event::Circular { depth }) => Some(format!("{}{CIRCULAR}", indent(*depth))),
            Progress::Saturation(event) => saturation(event, printer),
            Progress::Horn(_, horn::Event::Answer(_)) => None,
            Progress::Horn(_, horn::Event::Called(goal)) => Some(format!("call {}", printer.term(*goal))),
            Progress::Horn(_, horn::Event::Tabled { goal, atom }) => {
                Some(format!("  {} answers {}", printer.term(*atom), printer.term(*goal)))
            }
            Progress::Horn(task, horn::Event::Consequence { round, atom, rule: used }) => {
                let title = if self.round.replace(*round) == Some(*round) {
                    String::new()
                } else {
                    format!("round {round}:\n")
                };
                let InputClause { clause, source, .. } = task.clause(*used);
                let fired = if clause.len() > 1 {
                    format!("by {}, ", as_rule(clause, printer, self.notation))
                } else {
                    String::new()
                };
                Some(format!("{title}  {}  [{fired}{}]", printer.term(*atom), cite(*source, self.problem)))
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
                let clause = format!("{yes} {}", rule(None, body, printer, self.notation));
                let mut line = format!("{back}{}{clause}  [{place}]", indent(*depth));
                self.branch.truncate(*depth);
                // A test that is put off leaves the goals as they were, and a long list is not shown whole.
                let is_whole =
                    body.len() < 20 && bank.signature.programming.as_ref().is_none_or(|own| own.builtins.is_empty());
                let is_circular =
                    task.clause(*used).clause.iter().any(|own| task.clause(*used).clause.contains(&own.negated()));
                if is_whole && !is_circular && self.branch.contains(&clause) {
                    self.hidden_below = Some(*depth);
                    line += &format!("\n{}{LOOP}", indent(depth + 1));
                }
                self.branch.push(clause);
                Some(line)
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
