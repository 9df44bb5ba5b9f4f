//! A Horn program: the rules of a query on top of those of a knowledge base.

use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashSet;

use super::atoms::most_general;
use super::rules::{BUILT_IN, Entry, NotHorn, Predicate, Rule, RuleBase, RuleId};
use super::traits::Traits;
use crate::logic::{Bank, Builtin, ClauseId, Source, Symbol, Task, Term, Terms};

/// An edge leads from a predicate to each one that its rules call, and says whether any of those calls is negated.
type CallGraph = DiGraphMap<Symbol, bool, rustc_hash::FxBuildHasher>;

/// The rules that a goal has yet to try. `take` gives them in the order written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidates<'a> {
    /// The two lists of `RuleBase::fitting`, which are merged.
    keyed: &'a [Entry],
    open: &'a [Entry],
    /// The query's rules for a predicate that the knowledge base has too. They come last.
    later: &'a [Entry],
}

impl Candidates<'_> {
    #[inline]
    pub fn count(&self) -> usize {
        self.keyed.len() + self.open.len() + self.later.len()
    }

    #[inline]
    pub fn take(&mut self) -> Option<RuleId> {
        let list = match (self.keyed.first(), self.open.first()) {
            (Some(keyed), Some(open)) if open.rule < keyed.rule => &mut self.open,
            (None, None) => &mut self.later,
            (None, _) => &mut self.open,
            _ => &mut self.keyed,
        };
        list.split_off_first().map(|entry| entry.rule)
    }

    pub fn all(mut self) -> impl Iterator<Item = RuleId> {
        std::iter::from_fn(move || self.take())
    }
}

/// The rules that an engine runs, and what is known about them.
///
/// The knowledge base's rules are borrowed, so a query pays only for its own, which are numbered after them. The query
/// `ancestor(ann, X)` adds the one rule `answer(X) :- ancestor(ann, X)`, and a query without unknowns adds a rule for
/// `⊥`.
///
/// The flags tell the caller which engine suits. For a logic program they describe only the rules that `wanted_predicates` depend
/// on, so that an unused library predicate does not rule out an engine.
#[derive(Debug)]
pub struct Program<'a> {
    pub task: &'a Task<'a>,
    /// The rules of the knowledge base.
    stated: &'a RuleBase,
    /// The rules of the query.
    goal: RuleBase,
    /// The head of constraints.
    pub falsum: Term,
    /// The answer predicate on variables alone, if the query has unknowns.
    pub answer: Option<Term>,
    /// The rules from this one on come from the query.
    pub first_goal: RuleId,
    /// No compound term contains a variable and no rule computes numbers, so every engine but plain SLD resolution
    /// ends.
    pub is_function_free: bool,
    /// The relational engine can run the program: no compound term outside arithmetic contains a variable, the bodies
    /// bind all variables, some rule has a variable, and no predicate depends on its own negation.
    pub is_relational: bool,
    pub has_builtins: bool,
    pub has_negation: bool,
    /// The predicates whose consequences are wanted. At first they are the answer predicate and `⊥`.
    pub wanted_predicates: Vec<Symbol>,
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

/// Whether no predicate depends on its own negation.
fn is_stratified(graph: &CallGraph) -> bool {
    petgraph::algo::kosaraju_scc(graph).iter().all(|stratum| {
        let members: FxHashSet<&Symbol> = stratum.iter().collect();
        let mut calls = stratum.iter().flat_map(|&member| graph.edges(member));
        calls.all(|(_, called, is_negated)| !is_negated || !members.contains(&called))
    })
}

impl<'a> Program<'a> {
    /// `stated` holds the task's knowledge base.
    pub fn new(stated: &'a RuleBase, bank: &mut Bank, task: &'a Task) -> Result<Program<'a>, NotHorn> {
        let mut goal = RuleBase::starting_at(stated.end());
        goal.falsum = stated.falsum;
        goal.extend(task.goal, bank, &task.limits)?;
        let falsum = goal.falsum.expect("`extend` makes it");
        let traits = stated.traits.union(goal.traits);
        let answer = task.answer.map(|symbol| most_general(bank, symbol));
        let wanted_predicates = task.answer.into_iter().chain([bank.terms.symbol(falsum)]).collect();
        let first_goal = goal.first;
        let mut program = Program {
            task,
            stated,
            goal,
            falsum,
            answer,
            first_goal,
            is_function_free: false,
            is_relational: false,
            has_builtins: false,
            has_negation: false,
            wanted_predicates,
        };
        if bank.signature.programming.is_some() {
            program.classify_reachable(bank)
        } else {
            program.set_flags(traits, true)
        }
        Ok(program)
    }

    fn set_flags(&mut self, traits: Traits, is_stratified: bool) {
        self.is_function_free = !traits.has_functions && !traits.computes;
        self.is_relational = !traits.has_functions && !traits.is_unsafe && traits.has_variables && is_stratified;
        self.has_builtins = traits.has_builtins;
    }

    /// Sets the flags of a logic program, from the rules that `wanted_predicates` depend on.
    fn classify_reachable(&mut self, bank: &Bank) {
        let mut traits = Traits::default();
        let mut graph = CallGraph::default();
        for predicate in self.reached(bank, true) {
            for definition in self.definitions(predicate) {
                traits = traits.union(definition.traits);
            }
            for &goal in self.rules_with_bodies(predicate).flat_map(|rule| self.body(rule)) {
                let (called, is_negated) = callee(goal, bank);
                let was_negated = graph.edge_weight(predicate, called) == Some(&true);
                graph.add_edge(predicate, called, is_negated || was_negated);
            }
        }
        self.has_negation = graph.all_edges().any(|(_, _, &is_negated)| is_negated);
        self.set_flags(traits, !self.has_negation || is_stratified(&graph));
    }

    /// Adds to `wanted_predicates` every predicate that the knowledge base concludes.
    pub fn want_all_predicates(&mut self, bank: &Bank) {
        let mut seen: FxHashSet<Symbol> = self.wanted_predicates.iter().copied().collect();
        let heads = (0..self.first_goal).map(|rule| bank.terms.symbol(self.stated.rule(rule).head));
        self.wanted_predicates.extend(heads.filter(|&head| seen.insert(head)));
        if bank.signature.programming.is_some() {
            self.classify_reachable(bank);
        }
    }

    /// Whether any rule has a built-in goal, even a rule that `wanted_predicates` do not depend on.
    pub fn may_have_builtins(&self) -> bool {
        self.stated.traits.has_builtins || self.goal.traits.has_builtins
    }

    /// The number of rules.
    pub fn size(&self) -> RuleId {
        self.goal.end()
    }

    #[inline]
    fn base_of(&self, rule: RuleId) -> &RuleBase {
        if rule < self.first_goal { self.stated } else { &self.goal }
    }

    #[inline]
    pub fn rule(&self, rule: RuleId) -> &Rule {
        self.base_of(rule).rule(rule)
    }

    #[inline]
    pub fn body(&self, rule: RuleId) -> &[Term] {
        if rule == BUILT_IN { &[] } else { self.base_of(rule).body(rule) }
    }

    /// Whether the rule is a clause of the negated query.
    pub fn is_query(&self, rule: RuleId) -> bool {
        rule >= self.first_goal && self.task.clause(ClauseId(rule)).source == Source::Query
    }

    /// The answer predicate and `⊥`.
    pub fn roots(&self) -> impl Iterator<Item = Term> + use<> {
        self.answer.into_iter().chain([self.falsum])
    }

    /// The predicate's rules in the knowledge base, and then those in the query.
    fn definitions(&self, predicate: Symbol) -> impl Iterator<Item = &Predicate> {
        self.stated.predicate(predicate).into_iter().chain(self.goal.predicate(predicate))
    }

    pub fn rules_with_bodies(&self, predicate: Symbol) -> impl Iterator<Item = RuleId> {
        self.definitions(predicate).flat_map(|definition| &definition.with_bodies).copied()
    }

    /// Whether some rule with a body concludes the predicate.
    pub fn is_derived(&self, predicate: Symbol) -> bool {
        self.rules_with_bodies(predicate).next().is_some()
    }

    /// `wanted_predicates` and the predicates that they depend on, built-in ones too, in breadth-first order.
    pub fn reached(&self, bank: &Bank, through_negations: bool) -> Vec<Symbol> {
        let mut found = self.wanted_predicates.clone();
        let mut seen: FxHashSet<Symbol> = self.wanted_predicates.iter().copied().collect();
        let mut next = 0;
        while let Some(&predicate) = found.get(next) {
            for &goal in self.rules_with_bodies(predicate).flat_map(|rule| self.body(rule)) {
                let (called, is_negated) = callee(goal, bank);
                if (through_negations || !is_negated) && seen.insert(called) {
                    found.push(called);
                }
            }
            next += 1;
        }
        found
    }

    /// The rules of the `reached` predicates, in the order written.
    pub fn relevant(&self, bank: &Bank, through_negations: bool) -> Vec<RuleId> {
        let predicates = self.reached(bank, through_negations).into_iter();
        let mut rules: Vec<RuleId> =
            predicates.flat_map(|predicate| self.candidates(&bank.terms, predicate, None).all()).collect();
        rules.sort_unstable();
        rules
    }

    /// Whether the query has a ground argument, so that working back from it touches only part of the program.
    pub fn has_bound_query(&self, terms: &Terms) -> bool {
        let rules = self.roots().flat_map(|root| self.rules_with_bodies(terms.symbol(root)));
        let subgoals = rules.filter(|&rule| rule >= self.first_goal).flat_map(|rule| self.body(rule));
        subgoals.flat_map(|&atom| terms.args(atom)).any(|&arg| terms.is_ground(arg))
    }

    /// The rules for a predicate. If `argument` gives a position and a top symbol, rules that cannot fit it may be left
    /// out.
    #[inline]
    pub fn candidates(&self, terms: &Terms, predicate: Symbol, argument: Option<(usize, Symbol)>) -> Candidates<'_> {
        let ([keyed, open], later) = match (self.stated.predicate(predicate), self.goal.predicate(predicate)) {
            (Some(stated), queried) => {
                (self.stated.fitting(terms, stated, argument), queried.map_or(&[][..], |queried| &queried.rules))
            }
            (None, Some(queried)) => (self.goal.fitting(terms, queried, argument), &[][..]),
            (None, None) => return Candidates::default(),
        };
        Candidates { keyed, open, later }
    }

    /// The rules for a goal, by the argument that leaves the fewest.
    pub fn rules_for(&self, terms: &Terms, goal: Term) -> Candidates<'_> {
        /// So few rules are not worth a look at another index.
        const FEW: usize = 4;
        let predicate = terms.symbol(goal);
        let mut best = self.candidates(terms, predicate, None);
        for (position, &arg) in terms.args(goal).iter().enumerate() {
            if best.count() > FEW && !arg.is_var() {
                let fitting = self.candidates(terms, predicate, Some((position, terms.symbol(arg))));
                if fitting.count() < best.count() {
                    best = fitting;
                }
            }
        }
        best
    }
}
