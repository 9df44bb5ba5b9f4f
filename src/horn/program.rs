//! A Horn program: the rules of a query on top of those of a knowledge base.

use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashSet;

use super::rules::{BUILT_IN, Entry, NotHorn, Predicate, Rule, RuleBase, RuleId, Traits};
use crate::logic::{Bank, Builtin, ClauseId, Source, Symbol, Task, Term, Terms, Var};

/// Rules in the order written: from two sorted lists, and then from a third.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidates<'a>(&'a [Entry], &'a [Entry], &'a [Entry]);

impl Candidates<'_> {
    #[inline]
    pub fn count(&self) -> usize {
        self.0.len() + self.1.len() + self.2.len()
    }

    #[inline]
    pub fn take(&mut self) -> Option<RuleId> {
        let list = match (self.0.first(), self.1.first()) {
            (Some(a), Some(b)) if b.1 < a.1 => &mut self.1,
            (None, None) => &mut self.2,
            (None, _) => &mut self.1,
            _ => &mut self.0,
        };
        list.split_off_first().map(|entry| entry.1)
    }

    pub fn all(mut self) -> impl Iterator<Item = RuleId> {
        std::iter::from_fn(move || self.take())
    }
}

#[derive(Debug)]
pub struct Program<'a> {
    pub task: &'a Task<'a>,
    stated: &'a RuleBase,
    goal: RuleBase,
    /// The head of constraints.
    pub falsum: Term,
    /// The answer predicate on variables alone, if the query has unknowns.
    pub answer: Option<Term>,
    /// The rules from this one on come from the query.
    pub first_goal: RuleId,
    /// No term with a variable in it is compound, so every engine but plain SLD ends.
    pub is_function_free: bool,
    /// No term is compound, the bodies bind all variables, some rule has one, and no predicate depends on its own
    /// negation: a job for joins on relations.
    pub is_relational: bool,
    pub has_builtins: bool,
    pub has_negation: bool,
    /// The predicates whose consequences are wanted: the answer predicate and `⊥`, unless that is changed.
    pub tops: Vec<Symbol>,
}

/// The predicate that a goal calls, and whether it negates it.
pub fn callee(goal: Term, bank: &Bank) -> (Symbol, bool) {
    let predicate = bank.terms.symbol(goal);
    if let Some(Builtin::Fails(negated)) = bank.signature.builtin(predicate) {
        (negated, true)
    } else {
        (predicate, false)
    }
}

/// The predicate on different variables.
pub fn most_general(bank: &mut Bank, predicate: Symbol) -> Term {
    let args: Vec<Term> = (0..bank.signature.arity(predicate) as u32).map(|number| Var(number).into()).collect();
    bank.terms.app(predicate, &args)
}

impl<'a> Program<'a> {
    /// `stated` holds the task's knowledge base.
    pub fn new(stated: &'a RuleBase, bank: &mut Bank, task: &'a Task) -> Result<Program<'a>, NotHorn> {
        let mut goal = RuleBase::starting_at(stated.end());
        goal.falsum = stated.falsum;
        goal.extend(task.goal, bank, &task.limits)?;
        let (falsum, traits) = (goal.falsum.expect("`extend` makes it"), stated.traits.with(goal.traits));
        let answer = task.answer.map(|symbol| most_general(bank, symbol));
        let tops = task.answer.into_iter().chain([bank.terms.symbol(falsum)]).collect();
        let (is_function_free, is_relational, has_builtins, has_negation) = Default::default();
        let first_goal = goal.first;
        let mut program = Program {
            task,
            stated,
            goal,
            falsum,
            answer,
            first_goal,
            is_function_free,
            is_relational,
            has_builtins,
            has_negation,
            tops,
        };
        if bank.signature.programming.is_some() {
            program.survey(bank)
        } else {
            program.take_on(traits, true)
        }
        Ok(program)
    }

    fn take_on(&mut self, traits: Traits, is_stratified: bool) {
        self.is_function_free = !traits.has_functions && !traits.computes;
        self.is_relational = !traits.has_functions && !traits.is_unsafe && traits.has_variables && is_stratified;
        self.has_builtins = traits.has_builtins;
    }

    /// Of a logic program, only the part counts that the tops depend on.
    fn survey(&mut self, bank: &Bank) {
        let (mut traits, mut graph) =
            (Traits::default(), DiGraphMap::<Symbol, bool, rustc_hash::FxBuildHasher>::default());
        for predicate in self.reached(bank, true) {
            traits = self.parts(predicate).fold(traits, |traits, part| traits.with(part.traits));
            for &goal in self.rules_with_bodies(predicate).flat_map(|rule| self.body(rule)) {
                let (used, is_negated) = callee(goal, bank);
                let was_negated = graph.edge_weight(predicate, used) == Some(&true);
                graph.add_edge(predicate, used, is_negated || was_negated);
            }
        }
        self.has_negation = graph.all_edges().any(|edge| *edge.2);
        let is_stratified = !self.has_negation
            || petgraph::algo::kosaraju_scc(&graph).iter().all(|stratum| {
                let members: FxHashSet<&Symbol> = stratum.iter().collect();
                stratum
                    .iter()
                    .flat_map(|&member| graph.edges(member))
                    .all(|(_, used, is_negated)| !is_negated || !members.contains(&used))
            });
        self.take_on(traits, is_stratified);
    }

    /// Makes tops of all predicates that the knowledge base concludes.
    pub fn open_up(&mut self, bank: &Bank) {
        let mut seen: FxHashSet<Symbol> = self.tops.iter().copied().collect();
        let heads = (0..self.first_goal).map(|rule| bank.terms.symbol(self.stated.rule(rule).head));
        self.tops.extend(heads.filter(|&head| seen.insert(head)));
        if bank.signature.programming.is_some() {
            self.survey(bank);
        }
    }

    /// Whether any rule has one, even out of reach.
    pub fn may_have_builtins(&self) -> bool {
        self.stated.traits.has_builtins || self.goal.traits.has_builtins
    }

    /// The number of rules.
    pub fn size(&self) -> RuleId {
        self.goal.end()
    }

    #[inline]
    fn part(&self, rule: RuleId) -> &RuleBase {
        if rule < self.first_goal { self.stated } else { &self.goal }
    }

    #[inline]
    pub fn rule(&self, rule: RuleId) -> &Rule {
        self.part(rule).rule(rule)
    }

    #[inline]
    pub fn body(&self, rule: RuleId) -> &[Term] {
        if rule == BUILT_IN { &[] } else { self.part(rule).body(rule) }
    }

    /// Whether it is a clause of the negated query.
    pub fn is_query(&self, rule: RuleId) -> bool {
        rule >= self.first_goal && self.task.clause(ClauseId(rule)).source == Source::Query
    }

    /// The answer predicate and `⊥`.
    pub fn roots(&self) -> impl Iterator<Item = Term> + use<> {
        self.answer.into_iter().chain([self.falsum])
    }

    fn parts(&self, predicate: Symbol) -> impl Iterator<Item = &Predicate> {
        self.stated.predicate(predicate).into_iter().chain(self.goal.predicate(predicate))
    }

    pub fn rules_with_bodies(&self, predicate: Symbol) -> impl Iterator<Item = RuleId> {
        self.parts(predicate).flat_map(|part| &part.with_bodies).copied()
    }

    /// Whether more than facts conclude it.
    pub fn is_derived(&self, predicate: Symbol) -> bool {
        self.rules_with_bodies(predicate).next().is_some()
    }

    /// The predicates that the tops depend on, built-in ones too.
    pub fn reached(&self, bank: &Bank, through_negations: bool) -> Vec<Symbol> {
        let (mut found, mut seen, mut next): (_, FxHashSet<Symbol>, _) =
            (self.tops.clone(), self.tops.iter().copied().collect(), 0);
        while let Some(&predicate) = found.get(next) {
            let called =
                self.rules_with_bodies(predicate).flat_map(|rule| self.body(rule)).map(|&goal| callee(goal, bank));
            found.extend(
                called
                    .filter(|&(used, is_negated)| (through_negations || !is_negated) && seen.insert(used))
                    .map(|call| call.0),
            );
            next += 1;
        }
        found
    }

    /// The rules of those predicates, in order.
    pub fn relevant(&self, bank: &Bank, through_negations: bool) -> Vec<RuleId> {
        let predicates = self.reached(bank, through_negations).into_iter();
        let mut rules: Vec<RuleId> =
            predicates.flat_map(|predicate| self.candidates(&bank.terms, predicate, None).all()).collect();
        rules.sort();
        rules
    }

    /// Whether the query gives some argument, so that working back from it touches only part of the program.
    pub fn has_bound_query(&self, terms: &Terms) -> bool {
        let rules = self.roots().flat_map(|root| self.rules_with_bodies(terms.symbol(root)));
        let subgoals = rules.filter(|&rule| rule >= self.first_goal).flat_map(|rule| self.body(rule));
        subgoals.flat_map(|&atom| terms.args(atom)).any(|&arg| terms.is_ground(arg))
    }

    /// The rules for a predicate: all, or at least those that fit one argument's position and head symbol.
    #[inline]
    pub fn candidates(&self, terms: &Terms, predicate: Symbol, argument: Option<(usize, Symbol)>) -> Candidates<'_> {
        let ([keyed, open], last) = match (self.stated.predicate(predicate), self.goal.predicate(predicate)) {
            (Some(stated), own) => {
                (self.stated.fitting(terms, stated, argument), own.map_or(&[][..], |own| &own.rules))
            }
            (None, Some(own)) => (self.goal.fitting(terms, own, argument), &[][..]),
            (None, None) => Default::default(),
        };
        Candidates(keyed, open, last)
    }

    /// The rules for a goal, by its most telling argument.
    pub fn rules_for(&self, terms: &Terms, goal: Term) -> Candidates<'_> {
        let predicate = terms.symbol(goal);
        let mut best = self.candidates(terms, predicate, None);
        for (position, &arg) in terms.args(goal).iter().enumerate() {
            if best.count() > 4 && !arg.is_var() {
                best = std::cmp::min_by_key(
                    best,
                    self.candidates(terms, predicate, Some((position, terms.symbol(arg)))),
                    Candidates::count,
                );
            }
        }
        best
    }
}
