//! Horn clauses as rules, with indexes from a goal to the rules that may conclude it. A knowledge base has one set of
//! them, which grows with it, and each query another.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::modes::{bind, has_input, is_bound};
use crate::logic::{
    Bank, Builtin, Clause, InputClause, Kind, Limits, Literal, Origin, Source, Stop, Symbol, Term, Terms,
};

/// A rule's number is that of its clause in the task.
pub type RuleId = u32;
/// In place of a rule, for a built-in goal.
pub const BUILT_IN: RuleId = RuleId::MAX;

/// The relational engine keeps a set of a rule's subgoals in a word.
const LONGEST_RELATIONAL_BODY: usize = 30;

#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub head: Term,
    /// Where its body is in `RuleBase::bodies`.
    start: u32,
    end: u32,
    /// They are numbered from 0.
    pub variables: u32,
}

/// Why a problem is outside the Horn engines' class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotHorn {
    Disjunction(Source),
    Equality(Source),
    /// The query's negation concludes something beside the answer, so an answer may be disjunctive.
    DisjunctiveAnswer,
    Stopped(Stop),
}

/// A rule, with the symbol that it has at the indexed argument.
pub type Entry = (Symbol, RuleId);

/// The rules of a predicate by the head of one argument.
#[derive(Clone, Debug, Default)]
struct ArgumentIndex {
    /// Sorted.
    keyed: Vec<Entry>,
    /// Those with a variable there.
    open: Vec<Entry>,
}

/// What some rules are like. The default is that of none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// A term with a variable in it is compound, outside arithmetic.
    pub has_functions: bool,
    /// A variable of a head or of a test is bound by nothing in the body, or a body is very long.
    pub is_unsafe: bool,
    pub has_variables: bool,
    pub has_builtins: bool,
    /// `is` makes new constants.
    pub computes: bool,
}

impl Traits {
    pub fn with(self, other: Traits) -> Traits {
        Traits {
            has_functions: self.has_functions || other.has_functions,
            is_unsafe: self.is_unsafe || other.is_unsafe,
            has_variables: self.has_variables || other.has_variables,
            has_builtins: self.has_builtins || other.has_builtins,
            computes: self.computes || other.computes,
        }
    }

    fn of(head: Term, body: &[Term], variables: usize, bank: &Bank) -> Traits {
        let (terms, mut known, mut tests) = (&bank.terms, vec![false; variables], Vec::new());
        let mut traits = Traits { has_variables: variables > 0, ..Traits::default() };
        let is_compound = |&arg: &Term| !arg.is_var() && !terms.is_ground(arg);
        traits.has_functions = variables > 0 && terms.args(head).iter().any(is_compound);
        for &goal in body {
            let builtin = bank.signature.builtin(terms.symbol(goal));
            let plain = match builtin {
                Some(Builtin::Compare(_)) => 0,
                Some(Builtin::Is) => 1,
                _ => terms.arity(goal),
            };
            traits.has_functions |= terms.args(goal)[..plain].iter().any(is_compound) || builtin == Some(Builtin::Kind);
            traits.computes |= builtin == Some(Builtin::Is);
            builtin.map_or_else(|| bind(terms, goal, &mut known), |builtin| tests.push((builtin, goal)));
        }
        traits.has_builtins = !tests.is_empty();
        while let Some(place) = tests
            .iter()
            .take(LONGEST_RELATIONAL_BODY)
            .position(|&(builtin, goal)| has_input(builtin, terms, goal, &known))
        {
            bind(terms, tests.remove(place).1, &mut known);
        }
        traits.is_unsafe = body.len() > LONGEST_RELATIONAL_BODY
            || !tests.is_empty()
            || variables > 0 && !is_bound(terms, head, |var| known[var]);
        traits
    }
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub rules: Vec<Entry>,
    /// Those that are no facts.
    pub with_bodies: Vec<RuleId>,
    pub traits: Traits,
    /// Each is built when it is first needed.
    indexes: Box<[OnceLock<ArgumentIndex>]>,
}

#[derive(Clone, Debug)]
pub struct RuleBase {
    /// The number of the first.
    pub first: RuleId,
    rules: Vec<Rule>,
    bodies: Vec<Term>,
    predicates: Vec<Predicate>,
    /// The places in `predicates`: by symbol for the early ones, which is quicker, and hashed for the rest.
    early: Vec<Option<u32>>,
    late: FxHashMap<Symbol, u32>,
    pub traits: Traits,
    /// The head of constraints, once there are rules.
    pub falsum: Option<Term>,
}

impl RuleBase {
    const EARLY: usize = 1 << 12;

    pub fn starting_at(first: RuleId) -> RuleBase {
        let (rules, bodies, predicates, early, late, traits, falsum) = Default::default();
        RuleBase { first, rules, bodies, predicates, early, late, traits, falsum }
    }

    /// The number after the last.
    pub fn end(&self) -> RuleId {
        self.first + self.rules.len() as RuleId
    }

    /// Adds those of `clauses` that it does not have yet. After a stop it can go on where it was.
    pub fn extend(&mut self, clauses: &[InputClause], bank: &mut Bank, limits: &Limits) -> Result<(), NotHorn> {
        let new = &clauses[self.rules.len()..];
        new.iter().try_for_each(|input| require_horn(input, bank))?;
        let falsum = *self.falsum.get_or_insert_with(|| {
            let symbol = bank.signature.intern("⊥", 0, Kind::Predicate, Origin::Definition);
            bank.terms.app(symbol, &[])
        });
        // An index takes a few rules in their places, but is sorted afresh for many.
        if new.len() > 16 {
            self.predicates.iter_mut().flat_map(|predicate| &mut predicate.indexes).for_each(|index| _ = index.take());
        }
        let mut meter = limits.meter();
        self.rules.reserve(new.len());
        for input in new {
            meter.spend(10).map_err(NotHorn::Stopped)?;
            self.add(bank, &input.clause, falsum);
        }
        Ok(())
    }

    fn add(&mut self, bank: &mut Bank, clause: &Clause, falsum: Term) {
        let terms = &mut bank.terms;
        let is_ground = clause.iter().all(|literal| terms.is_ground(literal.atom()));
        let variables = if is_ground { 0 } else { clause.variables(terms).len() };
        let numbered = (!is_ground).then(|| clause.numbered(terms));
        let clause = numbered.as_ref().unwrap_or(clause);
        let head = clause.iter().find(|literal| literal.is_positive()).map_or(falsum, |literal| literal.atom());
        let (id, start) = (self.end(), self.bodies.len());
        self.bodies.extend(clause.iter().filter(|literal| !literal.is_positive()).map(|literal| literal.atom()));
        let (terms, traits) = (&bank.terms, Traits::of(head, &self.bodies[start..], variables, bank));
        self.traits = self.traits.with(traits);
        self.rules.push(Rule { head, start: start as u32, end: self.bodies.len() as u32, variables: variables as u32 });
        let place =
            self.place(terms.symbol(head)).unwrap_or_else(|| self.add_predicate(terms.symbol(head), terms.arity(head)));
        let predicate = &mut self.predicates[place as usize];
        predicate.rules.push((Symbol::EQUALS, id));
        predicate.with_bodies.extend((self.bodies.len() > start).then_some(id));
        predicate.traits = predicate.traits.with(traits);
        for (index, &arg) in predicate.indexes.iter_mut().zip(terms.args(head)) {
            match index.get_mut() {
                Some(index) if arg.is_var() => index.open.push((Symbol::EQUALS, id)),
                Some(ArgumentIndex { keyed, .. }) => {
                    keyed.insert(keyed.partition_point(|entry| entry.0 <= terms.symbol(arg)), (terms.symbol(arg), id))
                }
                None => {}
            }
        }
    }

    fn add_predicate(&mut self, symbol: Symbol, arity: usize) -> u32 {
        let place = self.predicates.len() as u32;
        let indexes = (0..arity).map(|_| OnceLock::new()).collect();
        self.predicates.push(Predicate {
            rules: Vec::new(),
            with_bodies: Vec::new(),
            traits: Traits::default(),
            indexes,
        });
        if symbol.index() < Self::EARLY {
            self.early.resize(self.early.len().max(symbol.index() + 1), None);
            self.early[symbol.index()] = Some(place);
        } else {
            self.late.insert(symbol, place);
        }
        place
    }

    #[inline]
    fn place(&self, symbol: Symbol) -> Option<u32> {
        if symbol.index() < Self::EARLY { *self.early.get(symbol.index())? } else { self.late.get(&symbol).copied() }
    }

    #[inline]
    pub fn predicate(&self, symbol: Symbol) -> Option<&Predicate> {
        self.place(symbol).map(|place| &self.predicates[place as usize])
    }

    #[inline]
    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[(rule - self.first) as usize]
    }

    #[inline]
    pub fn body(&self, rule: RuleId) -> &[Term] {
        let rule = self.rule(rule);
        &self.bodies[rule.start as usize..rule.end as usize]
    }

    #[inline]
    fn index<'a>(&self, terms: &Terms, predicate: &'a Predicate, position: usize) -> &'a ArgumentIndex {
        predicate.indexes[position].get_or_init(|| {
            let mut index = ArgumentIndex::default();
            for &(unused, rule) in &predicate.rules {
                match terms.arg(self.rule(rule).head, position) {
                    arg if arg.is_var() => index.open.push((unused, rule)),
                    arg => index.keyed.push((terms.symbol(arg), rule)),
                }
            }
            index.keyed.sort_unstable();
            index
        })
    }

    /// Builds the large indexes now, so that no later query has to.
    pub fn build_indexes(&self, terms: &Terms) {
        for predicate in self.predicates.iter().filter(|predicate| predicate.rules.len() > 1_000) {
            (0..predicate.indexes.len()).for_each(|position| _ = self.index(terms, predicate, position));
        }
    }

    /// The rules of a predicate, in two sorted lists: all, or those that fit one argument's position and head symbol.
    #[inline]
    pub fn fitting<'a>(
        &self,
        terms: &Terms,
        predicate: &'a Predicate,
        argument: Option<(usize, Symbol)>,
    ) -> [&'a [Entry]; 2] {
        let Some((position, symbol)) = argument.filter(|_| predicate.rules.len() > 1) else {
            return [&predicate.rules, &[]];
        };
        let ArgumentIndex { keyed, open } = self.index(terms, predicate, position);
        let rest = &keyed[keyed.partition_point(|entry| entry.0 < symbol)..];
        let few = rest.iter().take(8).take_while(|entry| entry.0 == symbol).count();
        [&rest[..if few < 8 { few } else { rest.partition_point(|entry| entry.0 == symbol) }], open]
    }
}

fn require_horn(input: &InputClause, bank: &Bank) -> Result<(), NotHorn> {
    let heads = || input.clause.iter().filter(|literal| literal.is_positive());
    // A logic program may test what it likes, but concludes only the user's own predicates.
    let is_unfit = |literal: &Literal| match bank.signature.builtin(bank.terms.symbol(literal.atom())) {
        Some(_) => literal.is_positive(),
        None => bank.terms.sides(literal.atom()).is_some(),
    };
    if input.clause.iter().any(is_unfit) {
        Err(NotHorn::Equality(input.source))
    } else if heads().count() < 2 {
        Ok(())
    } else if heads().any(|head| bank.signature.origin(bank.terms.symbol(head.atom())) == Origin::Answer) {
        Err(NotHorn::DisjunctiveAnswer)
    } else {
        Err(NotHorn::Disjunction(input.source))
    }
}
