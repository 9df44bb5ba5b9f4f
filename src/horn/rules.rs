//! Horn clauses as rules, with indexes from a goal to the rules that may conclude it.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::traits::Traits;
use crate::logic::{Bank, Clause, InputClause, Kind, Limits, Literal, Origin, Source, Stop, Symbol, Term, Terms};

/// A rule's number is that of its clause in the task.
pub type RuleId = u32;
/// Stands in for the rule in a step that solves a built-in goal.
pub const BUILT_IN: RuleId = RuleId::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub head: Term,
    /// The rule's body is `RuleBase::bodies[start..end]`.
    start: u32,
    end: u32,
    /// How many variables the rule has. They are numbered from 0.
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

/// A rule in an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// The top symbol of the head's indexed argument. Meaningless outside `ArgumentIndex::keyed`.
    symbol: Symbol,
    pub rule: RuleId,
}

impl Entry {
    fn unkeyed(rule: RuleId) -> Entry {
        Entry { symbol: Symbol::EQUALS, rule }
    }
}

/// The rules of a predicate, by the top symbol of one argument of their heads.
#[derive(Clone, Debug, Default)]
struct ArgumentIndex {
    /// The rules that have a symbol there, sorted by that symbol and then by number.
    keyed: Vec<Entry>,
    /// The rules that have a variable there, and so fit every goal.
    open: Vec<Entry>,
}

impl ArgumentIndex {
    /// Adds a rule that is later than all the others, and has `arg` at the indexed position.
    fn insert(&mut self, rule: RuleId, arg: Term, terms: &Terms) {
        if arg.is_var() {
            self.open.push(Entry::unkeyed(rule));
        } else {
            let symbol = terms.symbol(arg);
            let place = self.keyed.partition_point(|entry| entry.symbol <= symbol);
            self.keyed.insert(place, Entry { symbol, rule });
        }
    }
}

/// The rules that conclude one predicate.
#[derive(Clone, Debug)]
pub struct Predicate {
    pub rules: Vec<Entry>,
    /// The rules that are not facts.
    pub with_bodies: Vec<RuleId>,
    pub traits: Traits,
    /// One index for each argument, built when it is first needed.
    indexes: Box<[OnceLock<ArgumentIndex>]>,
}

/// A run of consecutively numbered rules, grouped by the predicate of their heads.
///
/// A knowledge base has one `RuleBase`, which is extended as statements are added and is shared by all queries. Each
/// query has a small one of its own, whose numbers go on from there. A `Program` joins the two.
///
/// An engine finds the `Predicate` of a goal, and asks for the rules `fitting` one of the goal's arguments. Of `p(a)`,
/// `p(X) :- q(X)` and `p(b)`, the goal `p(b)` gets the third from the index's keyed list, and the second from its open
/// list.
#[derive(Clone, Debug)]
pub struct RuleBase {
    /// The number of the first rule.
    pub first: RuleId,
    rules: Vec<Rule>,
    /// The subgoals of all rules, one rule after another.
    bodies: Vec<Term>,
    predicates: Vec<Predicate>,
    /// The place in `predicates` of each symbol below `EARLY`. An array is quicker than the map for the later ones.
    early: Vec<Option<u32>>,
    late: FxHashMap<Symbol, u32>,
    pub traits: Traits,
    /// `⊥`, the head of constraints. The first call of `extend` makes it.
    pub falsum: Option<Term>,
}

impl RuleBase {
    const EARLY: usize = 1 << 12;

    pub fn starting_at(first: RuleId) -> RuleBase {
        RuleBase {
            first,
            rules: Vec::new(),
            bodies: Vec::new(),
            predicates: Vec::new(),
            early: Vec::new(),
            late: FxHashMap::default(),
            traits: Traits::default(),
            falsum: None,
        }
    }

    /// The number that the next rule would get.
    pub fn end(&self) -> RuleId {
        self.first + self.rules.len() as RuleId
    }

    /// Adds the `clauses` beyond those that are here already. After a stop, another call goes on from where it was.
    pub fn extend(&mut self, clauses: &[InputClause], bank: &mut Bank, limits: &Limits) -> Result<(), NotHorn> {
        /// With more new rules, sorting an index afresh is quicker than inserting each in its place.
        const MOST_INSERTED: usize = 16;
        let new = &clauses[self.rules.len()..];
        for input in new {
            require_horn(input, bank)?;
        }
        let falsum = *self.falsum.get_or_insert_with(|| {
            let symbol = bank.signature.intern("⊥", 0, Kind::Predicate, Origin::Definition);
            bank.terms.app(symbol, &[])
        });
        if new.len() > MOST_INSERTED {
            for index in self.predicates.iter_mut().flat_map(|predicate| &mut predicate.indexes) {
                index.take();
            }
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
        let id = self.end();
        let start = self.bodies.len();
        self.bodies.extend(clause.iter().filter(|literal| !literal.is_positive()).map(|literal| literal.atom()));
        let end = self.bodies.len();
        let traits = Traits::of(head, &self.bodies[start..], variables, bank);
        self.traits = self.traits.union(traits);
        self.rules.push(Rule { head, start: start as u32, end: end as u32, variables: variables as u32 });

        let terms = &bank.terms;
        let symbol = terms.symbol(head);
        let place = self.place(symbol).unwrap_or_else(|| self.add_predicate(symbol, terms.arity(head)));
        let predicate = &mut self.predicates[place as usize];
        predicate.rules.push(Entry::unkeyed(id));
        if end > start {
            predicate.with_bodies.push(id);
        }
        predicate.traits = predicate.traits.union(traits);
        for (index, &arg) in predicate.indexes.iter_mut().zip(terms.args(head)) {
            if let Some(index) = index.get_mut() {
                index.insert(id, arg, terms);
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
            for &Entry { rule, .. } in &predicate.rules {
                match terms.arg(self.rule(rule).head, position) {
                    arg if arg.is_var() => index.open.push(Entry::unkeyed(rule)),
                    arg => index.keyed.push(Entry { symbol: terms.symbol(arg), rule }),
                }
            }
            index.keyed.sort_unstable();
            index
        })
    }

    /// Builds the large indexes now, so that no later query has to.
    pub fn build_indexes(&self, terms: &Terms) {
        const LARGE: usize = 1_000;
        for predicate in self.predicates.iter().filter(|predicate| predicate.rules.len() > LARGE) {
            for position in 0..predicate.indexes.len() {
                self.index(terms, predicate, position);
            }
        }
    }

    /// The rules of a predicate that may fit a goal, as two lists that are each in the order written. `argument` is a
    /// position in the goal and the top symbol there. Without it, all rules fit.
    #[inline]
    pub fn fitting<'a>(
        &self,
        terms: &Terms,
        predicate: &'a Predicate,
        argument: Option<(usize, Symbol)>,
    ) -> [&'a [Entry]; 2] {
        /// Most symbols have fewer rules than this, and counting them is quicker than a binary search.
        const FEW: usize = 8;
        let (position, symbol) = match argument {
            Some(argument) if predicate.rules.len() > 1 => argument,
            _ => return [&predicate.rules, &[]],
        };
        let ArgumentIndex { keyed, open } = self.index(terms, predicate, position);
        let rest = &keyed[keyed.partition_point(|entry| entry.symbol < symbol)..];
        let mut count = rest.iter().take(FEW).take_while(|entry| entry.symbol == symbol).count();
        if count == FEW {
            count = rest.partition_point(|entry| entry.symbol == symbol);
        }
        [&rest[..count], open]
    }
}

fn require_horn(input: &InputClause, bank: &Bank) -> Result<(), NotHorn> {
    let heads = || input.clause.iter().filter(|literal| literal.is_positive());
    // A logic program may have built-in goals, `=` among them, in a body but not as a head. Others have no equations.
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
