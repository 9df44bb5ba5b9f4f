//! Readable names for the variables of a proof.
//!
//! An input clause has the variables that the user wrote, and a derived one inherits its parents', so mere renamings do
//! not show. Where two parents share a name, the second's has a prime: `P(x) ∨ Q(x)` and `¬P(f(x))` resolve under
//! `{x = f(y), x' = y}` to `Q(f(y))`.

use rustc_hash::FxHashSet;

use super::lines::{Line, LineKind, Parent, Tag};
use crate::evidence::Rule;
use crate::logic::{Bank, Clause, Substitution, Term, Var, usual_variable};
use crate::syntax::{Notation, Printer};
use crate::textbook_proofs::Inference;

/// A longer name gets its parent's number in place of one more prime.
const LONGEST_PRIMED_NAME: usize = 8;

/// What the variables of a clause are called.
pub type Names = Vec<(Var, String)>;

/// How an inference uses an earlier line.
pub struct UsedLine<'a> {
    pub line: usize,
    /// The literal that is acted on.
    pub literal: Option<usize>,
    pub substitution: &'a Substitution,
}

/// A variable of a parent, under its name in the unifier, and the term that it becomes.
struct Binding {
    name: String,
    value: Term,
}

/// Turns the clauses of a proof into [`Line`]s, one after another. It remembers what each line calls its variables, so
/// that later lines can inherit the names.
#[derive(Clone, Debug)]
pub struct Namer {
    pub lines: Vec<Line>,
    /// One entry for each line.
    names: Vec<Names>,
    notation: Notation,
}

/// An unused variable name: `base` with a number if `base` is a word, and else the next of the usual letters.
pub fn fresh_name(base: &str, bank: &Bank, is_used: &dyn Fn(&str) -> bool) -> String {
    let signature = &bank.signature;
    let base = base.trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit());
    let is_capital = base.chars().next().map_or(signature.has_capital_variables(), char::is_uppercase);
    let is_usual = base.is_empty() || base.len() == 1 && "uvwxyzUVWXYZ".contains(base);
    let name = |index| if is_usual { usual_variable(index, is_capital) } else { format!("{base}{}", index + 1) };
    (0..).map(name).find(|name| !is_used(name) && signature.named(name).next().is_none()).unwrap_or_default()
}

impl Namer {
    pub fn new(notation: Notation) -> Namer {
        Namer { lines: Vec::new(), names: Vec::new(), notation }
    }

    /// Adds a line whose text is already filled in.
    pub fn push_written(&mut self, line: Line, names: Names) {
        self.lines.push(line);
        self.names.push(names);
    }

    /// Adds a line for `clause`, with its variables called by `names`.
    pub fn push(&mut self, mut line: Line, clause: &Clause, names: Names, bank: &Bank) {
        let printer = Printer::for_people(bank, self.notation).renaming(&names);
        line.literals = clause.iter().map(|&literal| printer.clause(&[literal])).collect();
        if clause.is_empty() {
            line.literals.push(self.notation.pick(["□", "false", "$false", "\\square"]).into());
        }
        line.is_unit = clause.len() == 1;
        self.push_written(line, names);
    }

    /// Adds a given clause, whose variables keep their names.
    pub fn push_premise(&mut self, origin: String, clause: &Clause, bank: &Bank) {
        let printer = Printer::new(bank, self.notation);
        let names = clause.variables(&bank.terms).into_iter().map(|var| (var, printer.var(var).into())).collect();
        self.push(Line::new(LineKind::Premise, origin), clause, names, bank);
    }

    /// Adds the conclusion of an inference whose parents are the lines with these indices.
    pub fn push_inference(&mut self, inference: &Inference, parents: &[usize], bank: &Bank) {
        let mut premises = Vec::new();
        for (parent, literal, substitution) in &inference.premises {
            premises.push(UsedLine { line: parents[*parent], literal: *literal, substitution });
        }
        self.push_derived(&inference.rule, &inference.clause, &premises, bank);
    }

    /// Adds a clause that `rule` derives from earlier lines.
    pub fn push_derived(&mut self, rule: &Rule, clause: &Clause, premises: &[UsedLine], bank: &Bank) {
        let bindings = self.bindings(premises);
        let mut variables = clause.variables(&bank.terms);
        let in_clause = variables.len();
        // The unifier may show variables that the clause has lost.
        for binding in &bindings {
            bank.terms.for_each_var(binding.value, |var| {
                if !variables.contains(&var) {
                    variables.push(var);
                }
            });
        }
        let mut names = inherit_names(&variables, &bindings, bank);
        let origin = match rule {
            Rule::Distinct => "distinct",
            Rule::Evaluation => "built in",
            Rule::Failure => "the goal fails",
            Rule::Search => "by the search",
            _ => "definition",
        };
        let mut line = Line::new(LineKind::Derived, origin.into());
        line.rule = Tag::of(rule);
        line.unifier = self.unifier(&bindings, &names, bank);
        for premise in premises {
            let has_several = self.lines[premise.line].literals.len() > 1;
            line.parents.push(Parent { line: premise.line, literal: if has_several { premise.literal } else { None } });
        }
        names.truncate(in_clause);
        self.push(line, clause, names, bank);
    }

    /// Each variable of each premise, under a name that no other has.
    fn bindings(&self, premises: &[UsedLine]) -> Vec<Binding> {
        let mut bindings = Vec::new();
        let mut taken = FxHashSet::default();
        for (index, premise) in premises.iter().enumerate() {
            for (var, name) in &self.names[premise.line] {
                let mut name = name.clone();
                while !taken.insert(name.clone()) {
                    name = if name.len() > LONGEST_PRIMED_NAME { format!("{name}{index}") } else { name + "'" };
                }
                bindings.push(Binding { name, value: premise.substitution.get(*var) });
            }
        }
        bindings
    }

    /// The bindings as text, without those that read `x = x`.
    fn unifier(&self, bindings: &[Binding], names: &Names, bank: &Bank) -> String {
        let printer = Printer::for_people(bank, self.notation).renaming(names);
        let mut shown = Vec::new();
        for binding in bindings {
            // A printer spells the name, as LaTeX needs it escaped. Any variable will do to carry it.
            let carrier = [(Var(0), binding.name.clone())];
            let name = Printer::new(bank, self.notation).renaming(&carrier).var(Var(0));
            let value = printer.term(binding.value);
            if name != value {
                shown.push(format!("{name} = {value}"));
            }
        }
        shown.join(", ")
    }
}

/// Calls each variable after a parent's variable that is bound to it. If there are only primed ones, or none, it gets a
/// fresh name.
fn inherit_names(variables: &[Var], bindings: &[Binding], bank: &Bank) -> Names {
    let taken: FxHashSet<&str> = bindings.iter().map(|binding| &*binding.name).collect();
    let mut names = Names::new();
    for &var in variables {
        let candidates = || bindings.iter().filter(|binding| binding.value == var.into()).map(|binding| &*binding.name);
        let is_used = |name: &str| taken.contains(name) || names.iter().any(|(_, other)| other == name);
        let name = match candidates().find(|name| !name.ends_with('\'')) {
            Some(name) => name.into(),
            None => fresh_name(candidates().next().unwrap_or_default(), bank, &is_used),
        };
        names.push((var, name));
    }
    names
}
