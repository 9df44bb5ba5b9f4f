//! Seeing that a saved result does not choose what its symbols mean.
//!
//! A result says how its names are spelt, as releases have spelt them differently. But the spelling can decide a
//! meaning: in Prolog's spelling `1 < 2` is arithmetic, and in TPTP's `1` and `2` are unequal. So the query is read in the
//! file's spelling, and is then held against the knowledge base, which alone decides what symbols mean.
//!
//! 1. In a typed problem, the query must be well sorted, with a guard on each quantifier.
//! 2. Its text must give the same symbols in the knowledge base's spelling.
//! 3. Each of its atoms is given to the reader of the prover's own queries, which must find the same predicate and the
//!    same distinct objects. So this module needs no list of the words that a reader knows, such as `not`.
//!
//! The statements come from the knowledge base, and the evidence must lead from them to that query. So any other symbol
//! in the evidence is new, and cannot bear on the verdict.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::format::SavedResult;
use super::{Knowledge, Ruling, require};
use crate::check::sorts::is_query_well_sorted;
use crate::check::{Assumptions, HornTheory, Refusal};
use crate::evidence::{Derivation, Rule};
use crate::logic::{Bank, Claim, Formula, Kind, Limits, Origin, Query, Signature, Symbol, Term};
use crate::syntax::{Context, Printer, begin_program, needs_linking, read_exactly};

/// How names and terms are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Spelling {
    pub prolog_terms: bool,
    pub tptp_names: bool,
}

impl Spelling {
    /// The spelling of the knowledge base that has this signature.
    pub fn of_knowledge(signature: &Signature) -> Spelling {
        Spelling { prolog_terms: signature.programming.is_some(), tptp_names: signature.has_tptp_names }
    }

    pub fn of_file(saved: &SavedResult, signature: &Signature) -> Spelling {
        let tptp_names = signature.has_tptp_names && (saved.tptp_names || needs_tptp_names(signature));
        Spelling { prolog_terms: saved.prolog_terms, tptp_names }
    }

    /// Makes the bank read text in this spelling.
    pub fn apply(self, bank: &mut Bank) {
        if self.prolog_terms {
            begin_program(bank);
        }
        if let Some(programming) = &mut bank.signature.programming {
            Arc::make_mut(programming).is_spelt_plainly = !self.prolog_terms;
        }
        bank.signature.has_tptp_names = self.tptp_names;
    }
}

/// Whether an object and a constant have the same name, as `1` and `'1'` do. Only TPTP's spelling tells them apart.
fn needs_tptp_names(signature: &Signature) -> bool {
    let has_twin = |object| signature.find(signature.name(object), 0, Kind::Function, Origin::User).is_some();
    signature.symbols().filter(|&symbol| signature.origin(symbol) == Origin::Object).any(has_twin)
}

/// Adds the atoms that a type test computes. A proof may have them although no statement does, and they would
/// otherwise be read as Skolem constants.
pub fn add_computed_atoms(bank: &mut Bank) {
    if bank.signature.programming.is_some() {
        for kind in ["integer", "float", "atom", "string", "nil", "compound"] {
            bank.constant(kind);
        }
    }
}

/// A saved query, as it was read in the file's spelling.
pub struct SavedQuery<'a> {
    pub text: &'a str,
    pub query: &'a Query,
    pub spelling: Spelling,
}

impl SavedQuery<'_> {
    /// Requires that the prover would read the query alike. `bank` is the one that the query was read into.
    pub fn confirm(&self, knowledge: Knowledge, bank: &Bank, limits: &Limits) -> Result<(), Ruling> {
        require(is_query_well_sorted(self.query, bank), "the query is not well sorted")?;
        let mut spelling = Spelling::of_knowledge(&knowledge.bank.signature);
        let mut bank = bank.clone();
        bank.signature.has_tptp_names = spelling.tptp_names;
        let (atoms, has_negation) = ground_atoms(&self.query.body, &mut bank);
        let mut meter = limits.meter();
        let mut prover = Prover { context: knowledge.context, bank: knowledge.bank.clone(), is_prolog: has_negation };

        // One goal that only Prolog has makes the whole query Prolog's, whatever the knowledge base is written in.
        for &atom in &atoms {
            meter.check().map_err(Refusal::from)?;
            if !prover.is_prolog && is_built_in(atom, &bank) {
                prover.is_prolog = prover.reads_alike(atom, &bank);
            }
        }
        let mut predicates = FxHashSet::default();
        for &atom in &atoms {
            meter.check().map_err(Refusal::from)?;
            let predicate = bank.terms.symbol(atom);
            if !prover.reads_alike(atom, &bank) || predicates.insert(predicate) && self.lacks_quotes(predicate, &bank) {
                let name = bank.signature.name(predicate);
                let reason = format!("beside this knowledge base, the query's atom with `{name}` has another meaning");
                return Err(reason.into());
            }
        }

        spelling.prolog_terms |= prover.is_prolog;
        if self.spelling.prolog_terms && !spelling.prolog_terms {
            // Prolog's spelling would also bring the rules of its library.
            let known = knowledge.bank.signature.symbols().len();
            let is_library =
                |predicate: &Symbol| predicate.index() >= known && needs_linking(*predicate, &bank.signature);
            require(
                !predicates.iter().any(is_library),
                "beside this knowledge base, the query has no library of Prolog's",
            )?;
        }
        if spelling != self.spelling {
            spelling.apply(&mut bank);
            // If the text is not in that spelling at all, it has no second meaning.
            if let Ok(other) = read_exactly(self.text, &[], Origin::User, &mut bank) {
                require(
                    has_same_symbols(&self.query.formula(), &other, &bank),
                    "beside this knowledge base, a name in the query has another meaning",
                )?;
            }
        }
        Ok(())
    }

    /// Whether the text has a predicate without the quotes that Prolog needs for it. `'!='` is the user's, but `!=` is not.
    fn lacks_quotes(&self, predicate: Symbol, bank: &Bank) -> bool {
        let name = Printer::for_saving(bank).symbol(predicate);
        if !self.spelling.prolog_terms || bank.signature.origin(predicate) != Origin::User || !name.starts_with('\'') {
            return false;
        }
        let mut bank = bank.clone();
        let Ok(rest) = read_exactly(&self.text.replace(&*name, "'another name'"), &[], Origin::User, &mut bank) else {
            return true;
        };
        let (atoms, _) = ground_atoms(&rest, &mut bank);
        atoms.into_iter().any(|atom| bank.terms.symbol(atom) == predicate)
    }
}

fn is_built_in(atom: Term, bank: &Bank) -> bool {
    let predicate = bank.terms.symbol(atom);
    predicate != Symbol::EQUALS && bank.signature.origin(predicate) == Origin::BuiltIn
}

/// The different atoms of a formula, with a constant for each variable, and whether it has negation as failure. In
/// place of a negation, the atoms under it are listed.
fn ground_atoms(formula: &Formula, bank: &mut Bank) -> (Vec<Term>, bool) {
    let mut written = Vec::new();
    formula.for_each_atom(&mut |atom| written.push(atom));
    let mut atoms = Vec::new();
    let mut has_negation = false;
    for atom in written {
        let Some(negated) = bank.negated(atom) else {
            atoms.push(atom);
            continue;
        };
        has_negation = true;
        match bank.signature.template(bank.terms.symbol(negated)) {
            Some(template) => template.goal.for_each_atom(&mut |atom| atoms.push(atom)),
            None => atoms.push(negated),
        }
    }
    let constant = bank.constant("c");
    for atom in &mut atoms {
        *atom = bank.terms.map_vars(*atom, &mut |_| constant);
    }
    let mut seen = FxHashSet::default();
    atoms.retain(|&atom| seen.insert(atom));
    (atoms, has_negation)
}

/// Reads atoms as the prover reads a query.
struct Prover<'a> {
    context: &'a Context,
    /// A copy of the knowledge base's bank, which has none of the symbols that the saved result brought.
    bank: Bank,
    /// Each atom is to be read as a part of a query that has a goal which only Prolog has.
    is_prolog: bool,
}

impl Prover<'_> {
    /// Whether the text of a ground atom of the `saved` bank is read with the atom's own predicate and objects.
    fn reads_alike(&mut self, atom: Term, saved: &Bank) -> bool {
        let predicate = saved.terms.symbol(atom);
        let text = Printer::for_saving(saved).formula(&Formula::Atom(atom));
        // Beside a program, a proposition of logic keeps its capital. By itself it would be taken for a variable.
        let is_proposition = saved.signature.is_proposition(predicate);
        if saved.signature.programming.is_some() && is_proposition && text.starts_with(char::is_uppercase) {
            return true;
        }
        let text = if self.is_prolog { format!("\\+ fail, {text}") } else { text };
        let Ok((query, _)) = self.context.query(&text.as_str().into(), &[], &mut self.bank) else {
            // The reader gives it no other meaning, but no built-in one either.
            return !is_built_in(atom, saved);
        };
        let bank = &self.bank;
        let mut read = Vec::new();
        query.body.for_each_atom(&mut |atom| read.push(atom));
        read.retain(|&atom| !bank.signature.is_sort(bank.terms.symbol(atom)));
        let Some(&[other]) = read.get(usize::from(self.is_prolog)..) else { return false };
        let is_same_predicate = identity(predicate, saved) == identity(bank.terms.symbol(other), bank);
        // A file of Prover9 can give equality another sign, but a saved result always writes `=`.
        (is_same_predicate || predicate == Symbol::EQUALS) && objects(atom, saved) == objects(other, bank)
    }
}

/// What tells a symbol from all others, in any bank.
fn identity(symbol: Symbol, bank: &Bank) -> (&str, usize, Origin) {
    (bank.signature.name(symbol), bank.signature.arity(symbol), bank.signature.origin(symbol))
}

/// The names of TPTP's distinct objects and numbers in an atom.
fn objects(atom: Term, bank: &Bank) -> FxHashSet<&str> {
    let mut objects = FxHashSet::default();
    bank.terms.for_each_symbol(atom, |symbol| {
        if bank.signature.origin(symbol) == Origin::Object {
            objects.insert(bank.signature.name(symbol));
        }
    });
    objects
}

/// Whether two readings of one text have the same symbol at each place. But `other` may have a variable in place of a
/// constant, because only Prolog's spelling quotes a constant that has a capital.
fn has_same_symbols(formula: &Formula, other: &Formula, bank: &Bank) -> bool {
    let [symbols, other_symbols] = [formula, other].map(|formula| {
        let mut symbols = Vec::new();
        formula.for_each_atom(&mut |atom| {
            bank.terms.walk(atom, |term| {
                symbols.push((!term.is_var()).then(|| bank.terms.symbol(term)));
                true
            })
        });
        symbols
    });
    symbols.len() == other_symbols.len()
        && symbols.iter().zip(&other_symbols).all(|(symbol, other)| other.is_none() || symbol == other)
}

/// Requires that a proof computes Prolog's goals only where they have their meaning, which is in a logic program. There
/// different terms are different things, and what fails does not depend on anything that the query assumes.
pub fn confirm_computations(derivation: &Derivation, given: Assumptions, bank: &Bank) -> Result<(), Ruling> {
    let has = |rule: Rule| derivation.steps().any(|(_, step)| step.rule == rule);
    let query_assumes =
        |is_wanted: &dyn Fn(Term) -> bool| given.query.is_some_and(|query| asserts(&query.body, false, is_wanted));
    if has(Rule::Failure) {
        require(!query_assumes(&|_| true), "negation as failure cannot stand beside a query that assumes something")?;
    }
    if has(Rule::Failure) || has(Rule::Evaluation) {
        let is_equation = |atom| bank.terms.sides(atom).is_some();
        let is_stated = given.problem.statements.iter().any(
            |statement| matches!(&statement.claim, Claim::Formula(formula) if asserts(formula, true, &is_equation)),
        );
        require(
            !is_stated && !query_assumes(&is_equation),
            "Prolog's built-in predicates cannot stand beside a statement that two terms are equal",
        )?;
    }
    Ok(())
}

/// Requires that a model is not used to deny a goal of a logic program to which Prolog gives a meaning that no rule
/// states. In a question of plain logic, such a name is an ordinary predicate, for the prover too.
pub fn confirm_interpretable(given: Assumptions, bank: &mut Bank, limits: &Limits) -> Result<(), Ruling> {
    let (Some(linkage), Some(query)) = (&given.problem.linkage, given.query) else { return Ok(()) };
    let mut is_prologs = false;
    for atom in ground_atoms(&query.body, bank).0 {
        let predicate = bank.terms.symbol(atom);
        is_prologs |= bank.signature.is_impure(predicate) && !linkage.defined.contains(&predicate);
    }
    if !is_prologs || asserts(&query.body, false, &|_| true) {
        return Ok(());
    }
    match HornTheory::default().extend(given.problem, &[], bank, &mut limits.meter()) {
        Ok(()) => Err("a model cannot say what a predicate of Prolog means".to_owned().into()),
        Err(Refusal::Unfit) => Ok(()),
        Err(other) => Err(other.into()),
    }
}

/// Whether a wanted atom occurs positively in the formula, or in its negation unless `positive`.
fn asserts(formula: &Formula, positive: bool, is_wanted: &dyn Fn(Term) -> bool) -> bool {
    match formula {
        Formula::Atom(atom) => positive && is_wanted(*atom),
        Formula::Not(inner) => asserts(inner, !positive, is_wanted),
        Formula::Implies(a, b) => asserts(a, !positive, is_wanted) || asserts(b, positive, is_wanted),
        Formula::Iff(..) | Formula::Xor(..) => {
            let mut found = false;
            formula.for_each_atom(&mut |atom| found |= is_wanted(atom));
            found
        }
        _ => formula.children().any(|child| asserts(child, positive, is_wanted)),
    }
}
