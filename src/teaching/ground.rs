//! The Herbrand universe and base of a problem's clauses, and their ground instances.
//!
//! The universe is the set of terms without variables that the clauses' function symbols can build, and the base is the
//! set of atoms over those terms. For `P(a)` and `¬P(x) ∨ P(f(x))` they are `a, f(a), …` and `P(a), P(f(a)), …`. Both
//! may be infinite, so terms are built only to a given depth, and each list is cut at a given length.

use std::collections::BTreeSet;

use super::origins::origin;
use crate::cnf::ClauseSet;
use crate::knowledge::Question;
use crate::logic::{
    Bank, Clause, DistinctConstants, Kind, Limits, Meter, Origin, Problem, Query, Stop, Substitution, Symbol, Task,
    Term, sort,
};
use crate::solve::Error;

/// What the meter is charged for each term or instance.
const WORK_PER_ITEM: u64 = 100;

/// The beginning of a list.
pub struct Listing<T> {
    pub items: Vec<T>,
    /// The length of the whole list, or `u128::MAX` if it is at least that.
    pub total: u128,
}

impl<T> Listing<T> {
    fn empty() -> Listing<T> {
        Listing { items: Vec::new(), total: 0 }
    }

    pub fn left_out(&self) -> u128 {
        self.total - self.items.len() as u128
    }
}

pub struct GroundedClause {
    pub clause: Clause,
    pub origin: String,
    pub instances: Listing<Clause>,
}

pub struct Grounding {
    pub bank: Bank,
    /// How deep the terms are. `None` if there is no function with arguments, so that the universe is finite.
    pub depth: Option<usize>,
    /// The clauses have no constant, so one was added.
    pub has_added_constant: bool,
    pub universe: Listing<Term>,
    pub base: Listing<Term>,
    pub clauses: Vec<GroundedClause>,
}

impl Grounding {
    /// Each list has at most `most` items.
    pub fn new(
        problem: &Problem,
        question: Question,
        depth: usize,
        most: usize,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let Question { mut bank, query, .. } = question;
        super::require_logic(problem, &bank)?;
        let clausal = ClauseSet::new(problem, &mut bank, limits)?;
        let posed = clausal.pose(problem, query.as_ref().map(Query::closed).as_ref(), &mut bank, limits)?;
        let distinct = DistinctConstants::default();
        let task = posed.task(&distinct, 0, limits);

        let (mut functions, predicates) = functions_and_predicates(&task, &bank);
        let has_added_constant = functions.first().is_none_or(|&first| bank.signature.arity(first) > 0);
        if has_added_constant {
            functions.insert(0, new_constant(&mut bank));
        }
        let depth = functions.iter().any(|&symbol| bank.signature.arity(symbol) > 0).then_some(depth);

        let mut builder = Builder { bank, most, meter: limits.meter() };
        let universe = builder.universe(&functions, depth.unwrap_or(0))?;
        let base = builder.applications(&predicates, &universe, most)?;
        let mut clauses = Vec::new();
        for (_, input) in task.clauses() {
            let instances = builder.instances(&input.clause, &universe)?;
            clauses.push(GroundedClause {
                clause: input.clause.clone(),
                origin: origin(input.source, problem),
                instances,
            });
        }
        Ok(Grounding { bank: builder.bank, depth, has_added_constant, universe, base, clauses })
    }
}

/// The symbols of the clauses. The functions are in the order of their arities, so constants come first.
fn functions_and_predicates(task: &Task, bank: &Bank) -> (Vec<Symbol>, Vec<Symbol>) {
    let mut symbols = BTreeSet::new();
    for literal in task.clauses().flat_map(|(_, input)| input.clause.iter()) {
        bank.terms.for_each_symbol(literal.atom(), |symbol| _ = symbols.insert(symbol));
    }
    let (mut functions, predicates): (Vec<_>, Vec<_>) =
        symbols.into_iter().partition(|&symbol| bank.signature.kind(symbol) == Kind::Function);
    sort::by_key(&mut functions, |&symbol| bank.signature.arity(symbol));
    (functions, predicates)
}

fn new_constant(bank: &mut Bank) -> Symbol {
    if bank.signature.is_taken("a") {
        bank.signature.fresh("a", 0, Kind::Function, Origin::User)
    } else {
        bank.signature.intern("a", 0, Kind::Function, Origin::User)
    }
}

struct Builder {
    bank: Bank,
    /// The most items of a list.
    most: usize,
    meter: Meter,
}

impl Builder {
    /// The terms up to `depth`, the shallow ones first.
    fn universe(&mut self, functions: &[Symbol], depth: usize) -> Result<Listing<Term>, Stop> {
        let constants = functions.partition_point(|&symbol| self.bank.signature.arity(symbol) == 0);
        let mut universe = self.applications(&functions[..constants], &Listing::empty(), self.most)?;
        for _ in 0..depth {
            self.meter.spend(WORK_PER_ITEM)?;
            // Twice as many are built, as up to `most` of them are known already.
            let deeper = self.applications(functions, &universe, self.most.saturating_mul(2))?;
            let known = BTreeSet::from_iter(universe.items.clone());
            let new = deeper.items.into_iter().filter(|term| !known.contains(term));
            universe.items.extend(new.take(self.most - known.len()));
            universe.total = deeper.total;
        }
        Ok(universe)
    }

    fn instances(&mut self, clause: &Clause, universe: &Listing<Term>) -> Result<Listing<Clause>, Stop> {
        let variables = clause.variables(&self.bank.terms);
        let mut items = Vec::new();
        for values in tuples(&universe.items, variables.len()).take(self.most) {
            self.meter.spend(WORK_PER_ITEM)?;
            let substitution: Substitution = variables.iter().copied().zip(values).collect();
            items.push(clause.map_vars(&mut self.bank.terms, |var| substitution.get(var)));
        }
        Ok(Listing { items, total: universe.total.saturating_pow(variables.len() as u32) })
    }

    /// Each symbol, applied to the terms in every way.
    fn applications(&mut self, symbols: &[Symbol], terms: &Listing<Term>, most: usize) -> Result<Listing<Term>, Stop> {
        let mut listing = Listing::empty();
        for &symbol in symbols {
            let arity = self.bank.signature.arity(symbol);
            listing.total = listing.total.saturating_add(terms.total.saturating_pow(arity as u32));
            for args in tuples(&terms.items, arity).take(most - listing.items.len()) {
                self.meter.spend(WORK_PER_ITEM)?;
                listing.items.push(self.bank.terms.app(symbol, &args));
            }
        }
        Ok(listing)
    }
}

/// All tuples of the items, in the order of an odometer: the last place changes fastest.
fn tuples(items: &[Term], length: usize) -> impl Iterator<Item = Vec<Term>> {
    let next = |indices: &Vec<usize>| {
        let place = indices.iter().rposition(|&index| index + 1 < items.len())?;
        let mut next = indices.clone();
        next[place] += 1;
        next[place + 1..].fill(0);
        Some(next)
    };
    std::iter::successors(Some(vec![0; length]), next)
        .map(|indices| indices.into_iter().map(|index| items[index]).collect())
}
