//! The events of a search as lines of text, for `--trace`.

use super::horn::{as_rule, rule, sld_goals};
use crate::horn;
use crate::logic::{Bank, InputClause, Problem, Task, Term, Var};
use crate::saturate::{self, Action, Redundancy};
use crate::solve::Progress;
use crate::syntax::{Notation, Printer};
use crate::teaching::origins::cite;

const LOOP: &str = "a loop: these are the goals of a line above, so this branch never ends";
const CIRCULAR: &str = "a loop: the rule asks for its own head. Prolog would never return; here it is passed over";

/// An event may not have all the goals if it has this many.
const MOST_GOALS: usize = 20;
const MOST_NAMED_VARIABLES: usize = 100;
const DEEPEST_INDENT: usize = 30;

/// Turns events into lines. It remembers enough of the earlier ones to mark rounds, backtracking and loops.
pub struct Tracer<'a> {
    problem: &'a Problem,
    notation: Notation,
    /// The last round of forward chaining that has been announced.
    round: Option<u32>,
    /// The depth of the last answer clause of SLD resolution.
    depth: Option<usize>,
    /// The answer clauses of the current branch.
    branch: Vec<String>,
    /// The depth below which the current branch is not shown.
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

    /// The text for an event, which may be several lines. `None` if the event is not shown.
    pub fn line(&mut self, bank: &Bank, progress: &Progress) -> Option<String> {
        let printer = Printer::for_people(bank, self.notation);
        let (task, event) = match progress {
            Progress::Saturation(event) => return saturation(event, printer),
            Progress::Horn(task, event) => (task, event),
        };
        if self.is_hidden(event) {
            return None;
        }
        Some(match event {
            horn::Event::Answer(_) => return None,
            horn::Event::Deeper { depth } => {
                self.hidden_below = Some(depth - 1);
                format!("{}... the branch goes on: `--depth` shows more of it", indent(*depth))
            }
            horn::Event::Circular { depth } => format!("{}{CIRCULAR}", indent(*depth)),
            horn::Event::Failed { depth, goal } => format!("{}{} fails", indent(*depth), printer.term(*goal)),
            horn::Event::Goals { depth, head, body, rule } => {
                let clause = answer_clause(task, *head, body, bank, self.notation);
                self.sld_step(*depth, clause, body.len(), task.clause(*rule), bank)
            }
            horn::Event::Node(node) => self.node(node, printer),
            horn::Event::Called(goal) => format!("call {}", printer.term(*goal)),
            horn::Event::Tabled { goal, atom } => format!("  {} answers {}", printer.term(*atom), printer.term(*goal)),
            horn::Event::Consequence { round, atom, rule } => {
                self.consequence(*round, *atom, task.clause(*rule), printer)
            }
        })
    }

    /// Whether the event is on a branch of SLD resolution that is not shown. An event higher up ends the hiding.
    fn is_hidden(&mut self, event: &horn::Event) -> bool {
        let (horn::Event::Goals { depth, .. }
        | horn::Event::Failed { depth, .. }
        | horn::Event::Deeper { depth }
        | horn::Event::Circular { depth }) = event
        else {
            return false;
        };
        self.hidden_below.take_if(|last_shown| *depth <= *last_shown);
        self.hidden_below.is_some()
    }

    /// A step of a run in Prolog's order.
    fn node(&mut self, node: &horn::SldNode, printer: Printer) -> String {
        let indent = indent(node.depth);
        let goals = sld_goals(node, printer, self.notation);
        let by = node.rule.map_or(String::new(), |rule| format!("  [{}]", cite(rule, self.problem)));
        match node.result {
            horn::NodeResult::Pruned => format!("{indent}the cut removes {goals}{by}"),
            horn::NodeResult::CutOff => format!("{indent}... the branch goes on: `--depth` shows more of it"),
            _ if self.depth.replace(node.depth).is_some_and(|last| last >= node.depth) => {
                format!("{indent}backtrack\n{indent}{goals}{by}")
            }
            _ => format!("{indent}{goals}{by}"),
        }
    }

    /// A new fact of forward chaining, under a heading if it begins a round.
    fn consequence(&mut self, round: u32, atom: Term, used: &InputClause, printer: Printer) -> String {
        let is_new_round = self.round.replace(round) != Some(round);
        let heading = if is_new_round { format!("round {round}:\n") } else { String::new() };
        let is_rule = used.clause.len() > 1;
        let by =
            if is_rule { format!("by {}, ", as_rule(&used.clause, printer, self.notation)) } else { String::new() };
        format!("{heading}  {}  [{by}{}]", printer.term(atom), cite(used.source, self.problem))
    }

    /// The answer clause that SLD resolution has got by the clause `used`. If its branch has had that before, the rest
    /// of the branch is hidden.
    fn sld_step(&mut self, depth: usize, clause: String, goal_count: usize, used: &InputClause, bank: &Bank) -> String {
        let mut text = String::new();
        if self.depth.replace(depth).is_some_and(|last| last >= depth) {
            text = format!("{}backtrack\n", indent(depth));
        }
        text += &format!("{}{clause}  [{}]", indent(depth), cite(used.source, self.problem));
        self.branch.truncate(depth);
        // Equal lines need not mean a loop: a test that is put off leaves the goals as they were, and a long list of
        // goals is not shown whole.
        let has_builtins =
            bank.signature.programming.as_ref().is_some_and(|programming| !programming.builtins.is_empty());
        let shows_all = goal_count < MOST_GOALS && !has_builtins;
        let is_circular = used.clause.iter().any(|literal| used.clause.contains(&literal.negated()));
        if shows_all && !is_circular && self.branch.contains(&clause) {
            self.hidden_below = Some(depth);
            text += &format!("\n{}{LOOP}", indent(depth + 1));
        }
        self.branch.push(clause);
        text
    }
}

/// Such as `yes(X) ← parent(ann, _1), parent(_1, X)`.
fn answer_clause(task: &Task, head: Option<Term>, body: &[Term], bank: &Bank, notation: Notation) -> String {
    let values = head.map_or(&[][..], |head| bank.terms.args(head));
    let mut query_atoms = task.goal.iter().flat_map(|input| input.clause.iter()).map(|literal| literal.atom());
    let answer = query_atoms.find(|&atom| Some(bank.terms.symbol(atom)) == task.answer);
    let names = names(bank, answer.map_or(&[], |atom| bank.terms.args(atom)), values, body);
    let printer = Printer::for_people(bank, notation).renaming(&names);
    let values: Vec<String> = values.iter().map(|&value| printer.term(value)).collect();
    let yes = if values.is_empty() { "yes".into() } else { format!("yes({})", values.join(", ")) };
    format!("{yes} {}", rule(None, body, printer, notation))
}

fn indent(depth: usize) -> String {
    "  ".repeat(depth.min(DEEPEST_INDENT))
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
            if names.len() < MOST_NAMED_VARIABLES && names.iter().all(|(named, _)| *named != var) {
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
                Action::Input
                | Action::Definition
                | Action::Distinct
                | Action::Component
                | Action::Instance
                | Action::Rewrite
                | Action::SubsumptionResolution
                | Action::Tidy => "input".into(),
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
