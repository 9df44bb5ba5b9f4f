//! Explanations for Horn problems: a proof as a tree of rule instances, and why a goal fails.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Look, say};
use crate::evidence::Rule;
use crate::horn::{Because, Failure, Success};
use crate::logic::stack::deep;
use crate::logic::{
    Bank, Builtin, Formula, InputClause, Literal, Source, Substitution, Symbol, Term, Terms, head_and_body,
};
use crate::solve::{Outcome, Status};
use crate::syntax::{Notation, Printer};
use crate::teaching::origins::cite;

const DEEPEST_INDENT: usize = 30;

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

/// A line of a tree, which is below the last one of less depth.
pub struct Row {
    pub depth: usize,
    /// It is empty where the tree is cut short.
    pub formula: String,
    /// What is said of it, such as " fails".
    pub words: &'static str,
    pub reason: String,
}

pub struct Outline {
    /// Such as `H1 = h(red, english)`: the names that the rows have for items of lists.
    pub key: Vec<String>,
    pub rows: Vec<Row>,
}

pub fn text(Outline { key, rows }: &Outline, look: Look) -> String {
    let mut text: String = key.iter().map(|entry| format!("  Let {entry}\n")).collect();
    for Row { depth, formula, words, reason } in rows {
        let reason =
            if reason.is_empty() { String::new() } else { format!("  {}", look.paint("2", &format!("[{reason}]"))) };
        say!(text, "{}{formula}{words}{reason}", "  ".repeat((depth + 1).min(DEEPEST_INDENT)));
    }
    text
}

/// The instance of each atom that the proofs of the first `most` answers use, above the atoms that it follows from.
pub fn tree(outcome: &Outcome, most: usize, most_rows: usize, notation: Notation) -> Outline {
    let (mut tree, mut shown) = (Tree::new(outcome, notation), FxHashSet::default());
    let Some(proof) = outcome.evidence.proof() else { return tree.finish() };
    let derivation = &proof.derivation;
    let mut pending: Vec<_> =
        proof.conclusions.iter().take(most).rev().map(|&id| (id, Substitution::default(), 0)).collect();
    while let Some((id, values, depth)) = pending.pop_if(|_| tree.rows.len() < most_rows) {
        let (step, terms) = (derivation.step(id), &mut tree.bank.terms);
        let facts = if step.rule == Rule::ModusPonens { derivation.premises(id).split_off(1) } else { Vec::new() };
        let atom = step.clause().and_then(|clause| clause.first()).map(|literal| values.apply(terms, literal.atom()));
        let is_new = shown.insert((id, atom)) || facts.is_empty();
        for fact in facts.iter().rev().filter(|_| is_new) {
            let variables = derivation.step(fact.step).clause().map_or(Vec::new(), |clause| clause.variables(terms));
            let own = variables.into_iter().map(|var| (var, values.apply(terms, fact.substitution.get(var))));
            pending.push((fact.step, own.collect(), depth + 1));
        }
        let source = &derivation.step(derivation.source(id)).rule;
        let reason = match *source {
            _ if !is_new => "as above".into(),
            Rule::Input(index) => tree.reason(Some(Source::Statement(index)), facts.is_empty()),
            Rule::NegatedQuery => super::steps::negated(outcome, "the query"),
            Rule::Evaluation => tree.reason(None, true),
            Rule::Failure => "the goal fails".into(),
            _ => "by definition".into(),
        };
        let is_yes = *source == Rule::NegatedQuery && outcome.status != Status::CounterTheorem;
        let end =
            notation.pick(if is_yes { ["yes", "yes", "", "\\textit{yes}"] } else { ["⊥", "false", "", "\\bot"] });
        tree.atoms.extend(atom.map(|atom| (tree.rows.len(), atom)));
        tree.row(depth, atom.map_or(end.into(), |atom| tree.goal(atom)), "", reason);
        let denial = proof.denials.iter().find(|denial| Some(denial.0) == atom);
        denial.into_iter().for_each(|denial| tree.failure(&denial.1, depth + 1));
    }
    if !pending.is_empty() {
        tree.row(0, String::new(), "... and more: `--format json` has every step.", String::new());
    }
    tree.finish()
}

pub fn failures(outcome: &Outcome, notation: Notation) -> Outline {
    let mut tree = Tree::new(outcome, notation);
    outcome.explanation.failures.iter().for_each(|failure| tree.failure(failure, 0));
    tree.finish()
}

fn abbreviated(term: Term, names: &FxHashMap<Term, Term>, terms: &mut Terms) -> Term {
    if term.is_var() {
        return term;
    }
    let item = (terms.symbol(term) == Symbol::CONS).then(|| terms.arg(term, 0));
    terms.map_args(term, |terms, arg| match names.get(&arg).filter(|_| item == Some(arg)) {
        Some(&name) => name,
        None => deep(|| abbreviated(arg, names, terms)),
    })
}

struct Tree<'a> {
    outcome: &'a Outcome,
    bank: Bank,
    notation: Notation,
    rows: Vec<Row>,
    /// Those of the proof, each with its row.
    atoms: Vec<(usize, Term)>,
}

impl Tree<'_> {
    fn new(outcome: &Outcome, notation: Notation) -> Tree<'_> {
        Tree { outcome, bank: outcome.bank.clone(), notation, rows: Vec::new(), atoms: Vec::new() }
    }

    /// A long item that lists repeat many times gets a name.
    fn finish(mut self) -> Outline {
        const LARGEST: u32 = 2_000;
        let (Bank { terms, signature }, mut counts, mut items) =
            (&mut self.bank, FxHashMap::<Term, usize>::default(), Vec::new());
        self.atoms.retain(|own| terms.size(own.1) <= LARGEST);
        let is_list = |term: Term, terms: &Terms| !term.is_var() && terms.symbol(term) == Symbol::CONS;
        for &(_, atom) in &self.atoms {
            terms.walk(atom, |term| {
                let item = is_list(term, terms).then(|| terms.arg(term, 0));
                if let Some(item) =
                    item.filter(|&item| terms.size(item) > 3 && terms.is_ground(item) && !is_list(item, terms))
                {
                    items.extend((!counts.contains_key(&item)).then_some(item));
                    *counts.entry(item).or_default() += 1;
                }
                true
            });
        }
        items.retain(|item| counts[item] > 7);
        let name = |(number, &item): (usize, &Term)| {
            let letter =
                signature.name(terms.symbol(item)).chars().next().filter(char::is_ascii_alphabetic).unwrap_or('t');
            (item, signature.variable(&format!("{}{number}", letter.to_ascii_uppercase())).into())
        };
        let names: FxHashMap<Term, Term> = (1..).zip(&items).map(name).collect();
        for (row, atom) in std::mem::take(&mut self.atoms).into_iter().filter(|_| !names.is_empty()) {
            let short = abbreviated(atom, &names, &mut self.bank.terms);
            self.rows[row].formula = self.goal(short);
        }
        let printer = Printer::for_people(&self.bank, self.notation);
        let key = items.iter().map(|item| format!("{} = {}", printer.term(names[item]), printer.term(*item))).collect();
        Outline { key, rows: self.rows }
    }

    fn goal(&self, atom: Term) -> String {
        Printer::for_people(&self.bank, self.notation).formula(&Formula::Atom(atom))
    }

    fn reason(&self, source: Option<Source>, is_fact: bool) -> String {
        let problem = &self.outcome.problem;
        let is_library = |index: u32| {
            problem
                .linkage
                .as_ref()
                .is_some_and(|linkage| problem.statements[index as usize].place.file == linkage.library)
        };
        match source {
            None => "built in".into(),
            Some(Source::Statement(index)) if is_library(index) => "library".into(),
            Some(Source::Statement(index)) => {
                format!("{} at {}", if is_fact { "fact" } else { "rule" }, problem.cite(index))
            }
            Some(Source::Query) => "the query".into(),
        }
    }

    fn row(&mut self, depth: usize, formula: String, words: &'static str, reason: String) {
        self.rows.push(Row { depth, formula, words, reason });
    }

    fn failure(&mut self, failure: &Failure, depth: usize) {
        let words = match &failure.because {
            Because::Unsaid => " fails",
            Because::False => " is false",
            Because::Defeated(_) => " fails, as this follows:",
            Because::Rules(rules) if rules.is_empty() => " fails: no fact or rule fits it",
            // The rule of a negated goal is that goal again.
            Because::Rules(rules) if self.bank.signature.template(self.bank.terms.symbol(failure.goal)).is_some() => {
                return rules.iter().for_each(|rule| self.failure(&rule.1, depth));
            }
            Because::Rules(_) => " fails:",
        };
        self.row(depth, self.goal(failure.goal), words, String::new());
        match &failure.because {
            Because::Defeated(success) => self.success(success, depth + 1),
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

    fn success(&mut self, success: &Success, depth: usize) {
        let is_shown = self.bank.signature.template(self.bank.terms.symbol(success.atom)).is_none();
        if is_shown {
            let is_negation =
                matches!(self.bank.signature.builtin(self.bank.terms.symbol(success.atom)), Some(Builtin::Fails(_)));
            let reason =
                if is_negation { "the goal fails".into() } else { self.reason(success.source, success.is_fact) };
            self.row(depth, self.goal(success.atom), "", reason);
        }
        success.premises.iter().for_each(|premise| self.success(premise, depth + usize::from(is_shown)));
    }
}
