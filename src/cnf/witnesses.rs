//! Looking back at the witnesses, which are the Skolem terms that stage 4 made.
//!
//! A report says which of the user's variables each witness stands for. Marking a student's proof takes more, as the
//! student may have chosen other Skolem terms. The marker must know which arguments those terms need, and must then
//! put them into the clauses.

use rustc_hash::FxHashMap;

use super::{
    Arguments, ClauseSet, Conversion, QueryClauses, SKOLEMIZED, STANDARDIZED, implications, negations, skolemize,
};
use crate::logic::stack::deep;
use crate::logic::{Bank, Formula, Meter, Source, Stop, Symbol, Term, Terms, Var, sort};

/// A Skolem term, and where it comes from.
#[derive(Clone, Debug)]
pub struct Witness {
    pub term: Term,
    /// The variable that it replaces, as the user wrote it.
    pub variable: Var,
    pub source: Source,
}

/// Collects the variables of the quantifiers, from left to right.
fn collect_bound(formula: &Formula, found: &mut Vec<Var>) {
    if let Formula::Forall(var, _) | Formula::Exists(var, _) = formula {
        found.push(*var);
    }
    for child in formula.children() {
        collect_bound(child, found);
    }
}

/// Undoes the renaming of stage 3: maps each variable of `standardized` to the one that `original` has there.
pub fn as_written(original: &Formula, standardized: &Formula) -> FxHashMap<Var, Var> {
    let mut old = Vec::new();
    collect_bound(&negations::move_in(&implications::eliminate(original)), &mut old);
    let mut new = Vec::new();
    collect_bound(standardized, &mut new);
    new.into_iter().zip(old).collect()
}

impl QueryClauses<'_> {
    fn conversions(&self) -> impl Iterator<Item = (Source, &Conversion)> {
        self.knowledge.translations.iter().chain(&self.goal.translations).flat_map(|(&source, translated)| {
            translated.translation.conversions.iter().map(move |conversion| (source, conversion))
        })
    }

    /// The witnesses whose symbols are wanted, oldest first.
    pub fn witnesses(&self, is_wanted: impl Fn(Symbol) -> bool, terms: &Terms) -> Vec<Witness> {
        let mut found = Vec::new();
        for (source, conversion) in self.conversions() {
            let wanted: Vec<_> =
                conversion.witnesses.0.iter().filter(|&&(_, term)| is_wanted(terms.symbol(term))).collect();
            if !wanted.is_empty() {
                let written = as_written(&conversion.formula, &conversion.results[STANDARDIZED]);
                found.extend(wanted.iter().map(|&&(var, term)| Witness { term, variable: written[&var], source }));
            }
        }
        sort::by_key(&mut found, |witness| terms.symbol(witness.term));
        found
    }

    /// For each Skolem term, the arguments that it cannot do without.
    pub fn needs(&self, bank: &Bank, meter: &mut Meter) -> Result<FxHashMap<Term, Vec<Term>>, Stop> {
        let mut needs = FxHashMap::default();
        let scratch = &mut bank.clone();
        for (_, conversion) in self.conversions() {
            let (_, least) =
                skolemize::skolemize(&conversion.results[STANDARDIZED], Arguments::Needed, scratch, meter)?;
            for (&(_, witness), (_, least_witness)) in conversion.witnesses.0.iter().zip(least.0) {
                needs.insert(witness, scratch.terms.args(least_witness).to_vec());
            }
        }
        Ok(needs)
    }
}

fn replace_in_term(term: Term, replacements: &FxHashMap<Term, Term>, terms: &mut Terms) -> Term {
    match replacements.get(&term) {
        Some(&replacement) => replacement,
        None if term.is_var() => term,
        None => deep(|| terms.map_args(term, |terms, arg| replace_in_term(arg, replacements, terms))),
    }
}

fn replace_in_formula(formula: &Formula, replacements: &FxHashMap<Term, Term>, terms: &mut Terms) -> Formula {
    match formula {
        Formula::Atom(atom) => Formula::Atom(replace_in_term(*atom, replacements, terms)),
        _ => formula.map_children(|child| replace_in_formula(child, replacements, terms)),
    }
}

impl ClauseSet {
    /// Changes the clauses and their justifications, as if Skolemization had chosen the `replacements`.
    pub fn replace_witnesses(&mut self, replacements: &FxHashMap<Term, Term>, terms: &mut Terms) {
        for literal in self.clauses.iter_mut().flat_map(|input| &mut input.clause.0) {
            *literal = literal.with_atom(replace_in_term(literal.atom(), replacements, terms));
        }
        for conversion in self.translations.values_mut().flat_map(|translated| &mut translated.translation.conversions)
        {
            conversion.results[SKOLEMIZED] = replace_in_formula(&conversion.results[SKOLEMIZED], replacements, terms);
            for (_, witness) in &mut conversion.witnesses.0 {
                *witness = replace_in_term(*witness, replacements, terms);
            }
        }
    }
}
