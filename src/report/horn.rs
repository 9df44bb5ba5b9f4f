//! Explanations for Horn problems: a proof as a tree of rule instances, and why a goal fails.
//!
//! ```text
//! grandparent(ann, cal)  [rule at kb.pl:3]
//!   parent(ann, bob)  [fact at kb.pl:1]
//!   parent(bob, cal)  [fact at kb.pl:2]
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::refuted_name;
use crate::evidence::{Rule, StepId};
use crate::horn::{Because, Failure, NodeResult, SldNode, Success};
use crate::logic::stack::deep;
use crate::logic::{
    Bank, Builtin, Formula, InputClause, Literal, Source, Substitution, Symbol, Term, Terms, head_and_body,
};
use crate::solve::{Outcome, Status};
use crate::syntax::{Notation, Printer};
use crate::teaching::origins::cite;

/// `head ← body`, as a rule is written.
pub fn rule(head: Option<Term>, body: &[Term], printer: Printer, notation: Notation) -> String {
    let body: Vec<String> = body.iter().map(|&atom| format!(" {}", printer.term(atom))).collect();
    format!(
        "{}{}{}",
        head.map_or(String::new(), |head| printer.term(head) + " "),
        notation.pick(["←", "<-", "", "\\leftarrow"]),
        body.join(",")
    )
}

pub fn as_rule(clause: &[Literal], printer: Printer, notation: Notation) -> String {
    let (head, body) = head_and_body(clause);
    rule(head, &body, printer, notation)
}

/// What a node of an SLD tree shows: its goals or, for a clause that was never tried, the head of that clause.
pub fn sld_goals(node: &SldNode, printer: Printer, notation: Notation) -> String {
    match (&node.goals[..], &node.result) {
        ([], NodeResult::CutOff) => notation.pick(["…", "...", "", "\\dots"]).into(),
        ([], _) => notation.pick(["□", "[]", "", "\\square"]).into(),
        (&[head], NodeResult::Pruned | NodeResult::NotTried) if node.rule.is_some() => printer.term(head),
        (goals, _) => rule(None, goals, printer, notation),
    }
}

/// A line of a tree. Its parent is the last row before it that has a smaller depth.
pub struct Row {
    pub depth: usize,
    /// Empty where the tree is cut short.
    pub formula: String,
    /// What is said of the formula, such as " fails".
    pub words: &'static str,
    pub reason: String,
}

/// A tree as a list of indented rows, which each format lays out.
pub struct Outline {
    /// Such as `H1 = h(red, english)`: the names that the rows have for items of lists.
    pub key: Vec<String>,
    pub rows: Vec<Row>,
}

/// The proofs of the first `most` answers. Each atom stands above the atoms that it follows from, under the values that
/// its variables have there. The tree is cut short after `most_rows` rows.
pub fn tree(outcome: &Outcome, most: usize, most_rows: usize, notation: Notation) -> Outline {
    let mut tree = Tree::new(outcome, notation);
    let Some(proof) = outcome.evidence.proof() else { return tree.finish() };
    let root = |&id| Pending { id, values: Substitution::default(), depth: 0 };
    let mut pending: Vec<_> = proof.conclusions.iter().take(most).rev().map(root).collect();
    let mut shown = FxHashSet::default();
    while tree.rows.len() < most_rows
        && let Some(Pending { id, values, depth }) = pending.pop()
    {
        let derivation = &proof.derivation;
        let step = derivation.step(id);
        let terms = &mut tree.bank.terms;
        // The first premise of modus ponens is the rule.
        let facts = match step.rule {
            Rule::ModusPonens => derivation.premises(id).split_off(1),
            Rule::Call => derivation.premises(id),
            _ => Vec::new(),
        };
        let atom = step.clause().and_then(|clause| clause.first()).map(|literal| values.apply(terms, literal.atom()));
        let is_new = shown.insert((id, atom)) || facts.is_empty();
        if is_new {
            for fact in facts.iter().rev() {
                let variables =
                    derivation.step(fact.step).clause().map_or(Vec::new(), |clause| clause.variables(terms));
                let bindings = variables.into_iter().map(|var| (var, values.apply(terms, fact.substitution.get(var))));
                pending.push(Pending { id: fact.step, values: bindings.collect(), depth: depth + 1 });
            }
        }
        let source = if step.rule == Rule::Call { &step.rule } else { &derivation.step(derivation.source(id)).rule };
        let reason = if is_new { tree.reason_for_rule(source, facts.is_empty()) } else { "as above".into() };
        tree.proved(atom, source, reason, depth);
        if let Some((_, failure)) = proof.denials.iter().find(|(goal, _)| Some(*goal) == atom) {
            tree.failure(failure, depth + 1);
        }
    }
    if !pending.is_empty() {
        tree.row(0, String::new(), "... and more: `--format json` has every step.", String::new());
    }
    tree.finish()
}

/// A step that is still to get its row.
struct Pending {
    id: StepId,
    /// The values that the steps above it give to its variables.
    values: Substitution,
    depth: usize,
}

/// Why the query fails: each goal stands above the rules that fit it, and each rule above its subgoal that fails.
pub fn failures(outcome: &Outcome, notation: Notation) -> Outline {
    let mut tree = Tree::new(outcome, notation);
    for failure in &outcome.explanation.failures {
        tree.failure(failure, 0);
    }
    tree.finish()
}

/// The first item of a list, or `None` if the term is no list with an item.
fn list_head(term: Term, terms: &Terms) -> Option<Term> {
    (!term.is_var() && terms.symbol(term) == Symbol::CONS).then(|| terms.arg(term, 0))
}

/// The term with each item of a list replaced by its name, if it has one.
fn abbreviated(term: Term, names: &FxHashMap<Term, Term>, terms: &mut Terms) -> Term {
    if term.is_var() {
        return term;
    }
    let item = list_head(term, terms);
    terms.map_args(term, |terms, arg| match names.get(&arg) {
        Some(&name) if item == Some(arg) => name,
        _ => deep(|| abbreviated(arg, names, terms)),
    })
}

/// An outline that is being built.
struct Tree<'a> {
    outcome: &'a Outcome,
    bank: Bank,
    notation: Notation,
    rows: Vec<Row>,
    /// The proved atoms that may be abbreviated, each after the index of its row.
    atoms: Vec<(usize, Term)>,
}

impl Tree<'_> {
    fn new(outcome: &Outcome, notation: Notation) -> Tree<'_> {
        Tree { outcome, bank: outcome.bank.clone(), notation, rows: Vec::new(), atoms: Vec::new() }
    }

    /// Gives names to the long items that lists repeat many times, such as the houses of the zebra puzzle.
    fn finish(mut self) -> Outline {
        let items = self.repeated_items();
        let Bank { terms, signature } = &mut self.bank;
        let mut names: FxHashMap<Term, Term> = FxHashMap::default();
        for (number, &item) in (1..).zip(&items) {
            let initial = signature.name(terms.symbol(item)).chars().next().filter(char::is_ascii_alphabetic);
            let letter = initial.unwrap_or('t').to_ascii_uppercase();
            names.insert(item, signature.variable(&format!("{letter}{number}")).into());
        }
        if !names.is_empty() {
            for &(row, atom) in &self.atoms {
                let short = abbreviated(atom, &names, &mut self.bank.terms);
                self.rows[row].formula = self.goal(short);
            }
        }
        let printer = Printer::for_people(&self.bank, self.notation);
        let key = items.iter().map(|item| format!("{} = {}", printer.term(names[item]), printer.term(*item))).collect();
        Outline { key, rows: self.rows }
    }

    /// The items of lists that deserve a name, in the order in which they first occur.
    fn repeated_items(&self) -> Vec<Term> {
        const SMALLEST_ITEM: u32 = 4;
        const FEWEST_OCCURRENCES: usize = 8;
        let terms = &self.bank.terms;
        let mut counts = FxHashMap::<Term, usize>::default();
        let mut items = Vec::new();
        for &(_, atom) in &self.atoms {
            terms.walk(atom, |term| {
                if let Some(item) = list_head(term, terms)
                    && terms.size(item) >= SMALLEST_ITEM
                    && terms.is_ground(item)
                    && list_head(item, terms).is_none()
                {
                    let count = counts.entry(item).or_default();
                    *count += 1;
                    if *count == 1 {
                        items.push(item);
                    }
                }
                true
            });
        }
        items.retain(|item| counts[item] >= FEWEST_OCCURRENCES);
        items
    }

    fn goal(&self, atom: Term) -> String {
        Printer::for_people(&self.bank, self.notation).formula(&Formula::Atom(atom))
    }

    /// Cites a clause. One without a source is built in.
    fn reason(&self, source: Option<Source>, is_fact: bool) -> String {
        let problem = &self.outcome.problem;
        let library = problem.linkage.as_ref().map(|linkage| linkage.library);
        match source {
            None => "built in".into(),
            Some(Source::Statement(index)) if library == Some(problem.statements[index as usize].place.file) => {
                "library".into()
            }
            Some(Source::Statement(index)) => {
                format!("{} at {}", if is_fact { "fact" } else { "rule" }, problem.cite(index))
            }
            Some(Source::Query) => "the query".into(),
        }
    }

    /// Cites a clause by the rule with which its derivation begins.
    fn reason_for_rule(&self, source: &Rule, is_fact: bool) -> String {
        match *source {
            Rule::Input(index) => self.reason(Some(Source::Statement(index)), is_fact),
            Rule::NegatedQuery => refuted_name(self.outcome, "the query"),
            Rule::Evaluation | Rule::Call => self.reason(None, true),
            Rule::Search => "by the search".into(),
            Rule::Failure => "the goal fails".into(),
            _ => "by definition".into(),
        }
    }

    fn row(&mut self, depth: usize, formula: String, words: &'static str, reason: String) {
        self.rows.push(Row { depth, formula, words, reason });
    }

    /// Adds the row for an atom of the proof, or for the empty clause.
    fn proved(&mut self, atom: Option<Term>, source: &Rule, reason: String, depth: usize) {
        const LARGEST_TO_ABBREVIATE: u32 = 2_000;
        let is_yes = *source == Rule::NegatedQuery && self.outcome.status != Status::CounterTheorem;
        let formula = match atom {
            Some(atom) => self.goal(atom),
            None if is_yes => self.notation.pick(["yes", "yes", "", "\\textit{yes}"]).into(),
            None => self.notation.pick(["⊥", "false", "", "\\bot"]).into(),
        };
        if let Some(atom) = atom
            && self.bank.terms.size(atom) <= LARGEST_TO_ABBREVIATE
        {
            self.atoms.push((self.rows.len(), atom));
        }
        self.row(depth, formula, "", reason);
    }

    /// Whether the atom only stands for a goal under a negation, and so gets no row of its own.
    fn is_auxiliary(&self, atom: Term) -> bool {
        self.bank.signature.template(self.bank.terms.symbol(atom)).is_some()
    }

    fn failure(&mut self, failure: &Failure, depth: usize) {
        let words = match &failure.because {
            Because::Omitted => " fails",
            Because::False => " is false",
            Because::NegatedGoalHolds(_) => " fails, as this follows:",
            Because::Rules(rules) if rules.is_empty() => " fails: no fact or rule fits it",
            // The rule of a negated goal is that goal again.
            Because::Rules(rules) if self.is_auxiliary(failure.goal) => {
                for (_, subgoal) in rules {
                    self.failure(subgoal, depth);
                }
                return;
            }
            Because::Rules(_) => " fails:",
        };
        self.row(depth, self.goal(failure.goal), words, String::new());
        match &failure.because {
            Because::NegatedGoalHolds(success) => self.success(success, depth + 1),
            Because::Rules(rules) => {
                for (InputClause { clause, source, .. }, subgoal) in rules {
                    let rule = as_rule(clause, Printer::for_people(&self.bank, self.notation), self.notation);
                    self.row(depth + 1, rule, "", cite(*source, &self.outcome.problem));
                    self.failure(subgoal, depth + 2);
                }
            }
            _ => {}
        }
    }

    fn success(&mut self, success: &Success, mut depth: usize) {
        if !self.is_auxiliary(success.atom) {
            let is_negation =
                matches!(self.bank.signature.builtin(self.bank.terms.symbol(success.atom)), Some(Builtin::Fails(_)));
            let reason =
                if is_negation { "the goal fails".into() } else { self.reason(success.source, success.is_fact) };
            self.row(depth, self.goal(success.atom), "", reason);
            depth += 1;
        }
        for premise in &success.premises {
            self.success(premise, depth);
        }
    }
}
