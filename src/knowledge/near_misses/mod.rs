//! The warning for a *near miss*: a predicate that nothing can make true, and whose name is close to another's.
//!
//! ```text
//! Human(ann)
//! ∀x (Humans(x) → Mortal(x))
//! ```
//!
//! An atom is a *condition* if it stands under an odd number of negations, where the left side of `→` counts as one and
//! so does a query. `Humans` occurs only in conditions, so no statement can ever make it true. That alone is common,
//! as the facts may come later. But beside `Human` it is most likely a typo.
//!
//! This works on formulas, so it holds for every language. `NearMisses` keeps a record for each predicate, and each
//! addition to the knowledge base looks only at the new statements and compares only the predicates that they change.

mod spelling;

use rustc_hash::FxHashMap;

use self::spelling::{Sketch, Slip};
use crate::logic::{Bank, Builtin, Claim, FAILURES, Formula, Origin, Place, Problem, Symbol, Term};
use crate::syntax::{Context, Diagnostic};

/// More warnings than a screenful would only hide the first.
const MOST_WARNINGS: usize = 20;
/// The most pairs of names that one addition compares. Input with more is written by a program, and has no typos.
const MOST_PAIRS: usize = 2_000_000;

/// How the review of a logic program ends its warning about a predicate without rules.
const UNDEFINED: &str = "is defined nowhere, so it never holds";

/// How a predicate is used.
#[derive(Clone, Copy, Debug)]
struct Usage {
    symbol: Symbol,
    arity: usize,
    sketch: Sketch,
    /// It occurs outside conditions.
    can_be_true: bool,
    /// The number of its occurrences in conditions.
    conditions: u32,
    /// The first statement or query that has it.
    place: Place,
}

#[derive(Clone, Debug)]
struct NearMiss {
    /// The index in `NearMisses::usages` of the predicate that nothing can make true, and of the one that it is close to.
    suspect: usize,
    other: usize,
    warning: Diagnostic,
}

/// The near misses of a knowledge base.
#[derive(Clone, Debug, Default)]
pub struct NearMisses {
    usages: Vec<Usage>,
    index: FxHashMap<Symbol, usize>,
    found: Vec<NearMiss>,
    /// How many statements and queries have been seen.
    statements: usize,
    queries: usize,
}

/// A knowledge base, as far as this module needs it.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub problem: &'a Problem,
    pub bank: &'a Bank,
    pub context: &'a Context,
}

/// Whether an atom counts for its formula, against it, or in both ways, as it does beside `↔`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Polarity {
    Positive,
    Negative,
    Both,
}

fn for_each_atom(formula: &Formula, polarity: Polarity, visit: &mut dyn FnMut(Term, Polarity)) {
    let opposite = match polarity {
        Polarity::Positive => Polarity::Negative,
        Polarity::Negative => Polarity::Positive,
        Polarity::Both => Polarity::Both,
    };
    if let Formula::Atom(atom) = formula {
        return visit(*atom, polarity);
    }
    for (index, child) in formula.children().enumerate() {
        let inner = match (formula, index) {
            (Formula::Not(_), _) | (Formula::Implies(..), 0) => opposite,
            (Formula::Iff(..) | Formula::Xor(..), _) => Polarity::Both,
            _ => polarity,
        };
        for_each_atom(child, inner, visit);
    }
}

/// Whether a logic program gives the predicate a meaning without a rule: it is `dynamic`, or is Prolog's own.
fn is_provided(symbol: Symbol, input: Input) -> bool {
    input.problem.linkage.as_ref().is_some_and(|linkage| {
        linkage.defined.contains(&symbol)
            || linkage.called.iter().any(|&(called, _)| called == symbol)
            || FAILURES.contains(&input.bank.signature.name(symbol))
    })
}

impl NearMisses {
    /// Takes in the statements and queries that are new. Removes the `warnings` that they settle, and appends those
    /// that they cause. Returns how many it appended.
    pub fn update(&mut self, input: Input, warnings: &mut Vec<Diagnostic>) -> usize {
        let changed = self.note_new_formulas(input);
        let settled: Vec<NearMiss> =
            self.found.extract_if(.., |miss| !self.usages[miss.suspect].is_suspect(input)).collect();
        for miss in settled {
            warnings.retain(|warning| warning.message != miss.warning.message);
        }
        let before = warnings.len();
        for (suspect, other) in self.pairs(&changed, input) {
            let is_known = |miss: &NearMiss| miss.suspect == suspect || (miss.suspect, miss.other) == (other, suspect);
            let names = [suspect, other].map(|index| input.bank.signature.name(self.usages[index].symbol));
            if self.found.len() < MOST_WARNINGS
                && !self.found.iter().any(is_known)
                && !is_said(names, &warnings[..before])
            {
                let warning = warning(self.usages[suspect], names, input);
                warnings.push(warning.clone());
                self.found.push(NearMiss { suspect, other, warning });
            }
        }
        warnings.len() - before
    }

    /// Forgets all, and removes its `warnings`. This is for when a statement is taken back.
    pub fn clear(&mut self, warnings: &mut Vec<Diagnostic>) {
        warnings.retain(|warning| self.found.iter().all(|miss| miss.warning.message != warning.message));
        *self = NearMisses::default();
    }

    /// Goes over the warnings of a query that a Prolog predicate is defined nowhere. One that repeats a near miss is
    /// dropped. Another gets the close name, if there is one: a goal inside `findall` is a term until it is called.
    pub fn revise(&self, warnings: &mut Vec<Diagnostic>, bank: &Bank) {
        warnings.retain(|warning| !self.found.iter().any(|miss| miss.warning.message.starts_with(&warning.message)));
        for warning in warnings {
            let indicator = warning.message.strip_suffix(UNDEFINED).map(|subject| subject.trim_matches(['`', ' ']));
            let Some((name, arity)) = indicator.and_then(|indicator| indicator.rsplit_once('/')) else { continue };
            let (name, arity) = (name.trim_matches('\''), arity.parse());
            let sketch = Sketch::of(name);
            let alike = self.usages.iter().filter(|usage| arity == Ok(usage.arity) && sketch.may_be_near(usage.sketch));
            let others = alike.map(|usage| bank.signature.name(usage.symbol)).filter(|other| *other != name);
            if let Some((_, other)) = others.filter_map(|other| Some((spelling::slip(name, other)?, other))).max() {
                warning.message += &format!(", and its name is close to `{other}`");
            }
        }
    }

    /// Returns the indices of the predicates whose record has changed.
    fn note_new_formulas(&mut self, input: Input) -> Vec<usize> {
        let Input { problem, bank, .. } = input;
        let mut changed = Vec::new();
        // A large input is mostly runs of facts of one predicate, and only the first of a run needs a look.
        let mut last_fact = None;
        for (_, statement) in problem.statements.since(self.statements) {
            let Claim::Formula(formula) = &statement.claim else { continue };
            if let Formula::Atom(atom) = formula
                && last_fact.replace(bank.terms.symbol(*atom)) == Some(bank.terms.symbol(*atom))
            {
                continue;
            }
            for_each_atom(formula, Polarity::Positive, &mut |atom, polarity| {
                self.note(bank.terms.symbol(atom), polarity, statement.place, bank, &mut changed)
            });
        }
        for query in &problem.queries[self.queries.min(problem.queries.len())..] {
            for_each_atom(&query.body, Polarity::Negative, &mut |atom, polarity| {
                self.note(bank.terms.symbol(atom), polarity, query.place.unwrap_or_default(), bank, &mut changed)
            });
        }
        (self.statements, self.queries) = (problem.statements.len(), problem.queries.len());
        crate::logic::sort::ascending(&mut changed);
        changed.dedup();
        changed
    }

    fn note(&mut self, symbol: Symbol, polarity: Polarity, place: Place, bank: &Bank, changed: &mut Vec<usize>) {
        let signature = &bank.signature;
        // What stands under Prolog's `\+` is a condition too.
        if let Some(Builtin::Fails(negated)) = signature.builtin(symbol) {
            return self.note(negated, Polarity::Negative, place, bank, changed);
        } else if let Some(template) = signature.template(symbol) {
            let mut note = |atom| self.note(bank.terms.symbol(atom), Polarity::Negative, place, bank, changed);
            return template.goal.for_each_atom(&mut note);
        } else if signature.origin(symbol) != Origin::User {
            return;
        }
        let index = *self.index.entry(symbol).or_insert(self.usages.len());
        if index == self.usages.len() {
            let (arity, sketch) = (signature.arity(symbol), Sketch::of(signature.name(symbol)));
            self.usages.push(Usage {
                symbol,
                arity,
                sketch,
                can_be_true: signature.is_sort(symbol),
                conditions: 0,
                place,
            });
            changed.push(index);
        }
        let usage = &mut self.usages[index];
        usage.conditions += u32::from(polarity != Polarity::Positive);
        if polarity != Polarity::Negative && !usage.can_be_true {
            usage.can_be_true = true;
            changed.push(index);
        }
    }

    /// The near misses in which a `changed` predicate has a part, each as the indices of the suspect and of the other.
    fn pairs(&self, changed: &[usize], input: Input) -> Vec<(usize, usize)> {
        if changed.is_empty() {
            return Vec::new();
        }
        let all: Vec<usize> = (0..self.usages.len()).collect();
        let mut pairs = Vec::new();
        let mut work = 0;
        for (index, suspect) in self.usages.iter().enumerate().filter(|(_, usage)| !usage.can_be_true) {
            let others = if changed.binary_search(&index).is_ok() { &all[..] } else { changed };
            work += others.len();
            if work > MOST_PAIRS {
                break;
            }
            let ranked =
                others.iter().filter_map(|&other| Some((suspect.likeness(&self.usages[other], input.bank)?, other)));
            if let Some((_, other)) = ranked.max()
                && suspect.is_suspect(input)
            {
                pairs.push((index, other));
            }
        }
        pairs
    }
}

impl Usage {
    fn is_suspect(&self, input: Input) -> bool {
        !self.can_be_true && !is_provided(self.symbol, input)
    }

    /// A rank of how likely it is that `other` was meant in place of this predicate. `None` if it is not likely.
    #[inline]
    fn likeness(&self, other: &Usage, bank: &Bank) -> Option<(bool, Slip)> {
        if self.arity != other.arity || !self.sketch.may_be_near(other.sketch) || self.symbol == other.symbol {
            return None;
        }
        let slip = spelling::slip(bank.signature.name(self.symbol), bank.signature.name(other.symbol))?;
        // A typo is seldom made twice. And it often leaves the other predicate without any use.
        let is_unused = other.conditions == 0;
        let is_likely = match slip {
            Slip::Form => other.can_be_true || self.conditions <= other.conditions,
            Slip::Typo => is_unused || self.conditions == 1,
            Slip::OtherLetter => is_unused,
        };
        is_likely.then_some((other.can_be_true, slip))
    }
}

/// Whether one of the reader's warnings already has both names, as one about their case or about a query's names has.
fn is_said(names: [&str; 2], warnings: &[Diagnostic]) -> bool {
    let quoted = names.map(|name| format!("`{name}`"));
    let has = |warning: &Diagnostic, name: &str| {
        warning.message.contains(name) || warning.hint.as_ref().is_some_and(|hint| hint.contains(name))
    };
    warnings.iter().any(|warning| quoted.iter().all(|name| has(warning, name)))
}

fn warning(suspect: Usage, [name, other]: [&str; 2], input: Input) -> Diagnostic {
    let file = input.problem.files.get(suspect.place.file as usize).map_or("", String::as_str);
    let (message, hint) = if input.problem.linkage.is_some() {
        let indicator = format!("{name}/{}", suspect.arity);
        (
            format!("`{indicator}` {UNDEFINED}, and its name is close to `{other}`"),
            format!("if they are one predicate, spell them alike; if not, add `:- dynamic {indicator}.`"),
        )
    } else {
        (
            format!("nothing can make `{name}` true, and its name is close to `{other}`"),
            "if they are one predicate, spell them alike".into(),
        )
    };
    let located = input.context.point_at(name, file, suspect.place, message);
    Diagnostic { is_error: false, is_advice: true, ..located.hint(hint) }
}
