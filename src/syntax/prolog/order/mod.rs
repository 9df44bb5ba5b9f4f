//! Whether the answers to a query depend on the order in which Prolog runs its goals.
//!
//! They do if the query reaches a cut, `findall/3` or the like. Other goals depend on the order only if their
//! arguments have variables when they are called. `( age(P, A) -> true ; A = 0 )` is plain logic if `P` and `A` are
//! ground, but otherwise Prolog commits to the first `A` that it finds.
//!
//! So this module is a *groundness analysis*. It follows the calls from the query, left to right, and knows of each
//! variable only whether it is sure to be ground. A call is described by its *mode*, the set of its ground arguments.
//! For each mode the analysis finds the arguments that are ground whenever the call succeeds. It begins by assuming
//! that all are, and goes over the rules again until nothing changes.
//!
//! ```text
//! append([], Ys, Ys).                                     called with         ground on success
//! append([X | Xs], Ys, [X | Zs]) :- append(Xs, Ys, Zs).   1st and 2nd         all three
//!                                                         1st                 1st
//! ```

#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{library, negation};
use crate::logic::{
    Bank, Body, Builtin, Conditional, Goal, Linkage, Place, Problem, Query, Symbol, Term, Var, WrittenRule,
};

/// A predicate that is called in more modes than this is taken to be called with nothing ground.
const MOST_MODES: usize = 64;

/// What the analysis has found.
#[derive(Clone, Debug, Default)]
pub struct OrderAnalysis {
    /// A goal that needs Prolog's order, if the query reaches one.
    pub committing: Option<OrderedGoal>,
    /// A test such as `X \= bob` that Prolog may reach before its variables are bound.
    pub open_test: Option<OrderedGoal>,
}

/// A goal, and the rule or query that has it.
#[derive(Clone, Debug)]
pub struct OrderedGoal {
    /// Such as `findall/3` or `->`.
    pub name: String,
    /// `None` for a query that is in no file.
    pub place: Option<Place>,
}

/// A predicate, with a bit for each of its first 64 arguments that is ground. Later ones count as not ground.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Mode {
    predicate: Symbol,
    ground: u64,
}

/// What is known at one point of a rule.
#[derive(Clone, Default)]
struct Knowledge {
    ground: FxHashSet<Var>,
    /// The sides of the earlier unifications. If one side becomes ground, so does the other.
    equations: Vec<[Term; 2]>,
    /// How many negations are around this point.
    depth: usize,
}

/// The rule that is being followed.
struct Context {
    /// The call that it answers. `None` for the query and for a denial.
    mode: Option<Mode>,
    place: Option<Place>,
    is_library: bool,
    /// How often each variable occurs in the rule.
    occurrences: FxHashMap<Var, usize>,
    /// The fewest negations around an occurrence of each variable. It is local to any negation deeper than that.
    depths: FxHashMap<Var, usize>,
}

struct Analyser<'a> {
    bank: &'a Bank,
    linkage: &'a Linkage,
    rules: FxHashMap<Symbol, Vec<&'a WrittenRule>>,
    /// The arguments that are ground when a call succeeds, as far as is known yet.
    successes: FxHashMap<Mode, u64>,
    mode_counts: FxHashMap<Symbol, usize>,
    /// For each mode, those whose rules have made such a call. They are followed again if its success changes.
    callers: FxHashMap<Mode, FxHashSet<Mode>>,
    pending: Vec<Mode>,
    found: OrderAnalysis,
}

/// Analyses the calls that the query and the denials lead to, and a call of each of the `other_calls` with nothing
/// ground. The problem must be linked.
pub fn analyse_order(problem: &Problem, query: Option<&Query>, other_calls: &[Symbol], bank: &Bank) -> OrderAnalysis {
    let (Some(linkage), Some(programming)) = (&problem.linkage, &bank.signature.programming) else {
        return OrderAnalysis::default();
    };
    let mut asked: Vec<Body> = Vec::new();
    match query {
        Some(Query { written: Some(written), .. }) => asked.push(written.body.clone()),
        Some(query) => query.body.for_each_atom(&mut |atom| asked.push(Body::Atom(atom))),
        None => {}
    }
    let mut is_plain = linkage.called.is_empty() && programming.builtins.is_empty() && !programming.has_conditionals;
    for body in &asked {
        body.for_each_atom(&mut |atom| is_plain &= !library::needs_linking(bank.terms.symbol(atom), &bank.signature));
    }
    if is_plain {
        return OrderAnalysis::default();
    }

    let mut analyser = Analyser::new(linkage, bank);
    let unknowns: Vec<Term> = query.iter().flat_map(|query| &query.unknowns).map(|&var| var.into()).collect();
    // The library's predicates may be among the other calls, and are judged only where the user calls them.
    let outside = Context { is_library: true, ..analyser.context(None, None, &[], &Body::TRUE) };
    for &predicate in other_calls {
        analyser.call(Mode { predicate, ground: 0 }, &outside);
    }
    loop {
        for body in &asked {
            let context = analyser.context(None, query.and_then(|query| query.place), &unknowns, body);
            analyser.follow(body, &mut Knowledge::default(), &context);
        }
        for denial in linkage.rules.iter().filter(|rule| rule.head.is_none()) {
            let context = analyser.context(None, Some(denial.place), &[], &denial.body);
            analyser.follow(&denial.body, &mut Knowledge::default(), &context);
        }
        if analyser.pending.is_empty() || analyser.found.committing.is_some() {
            return analyser.found;
        }
        while let Some(mode) = analyser.pending.pop() {
            analyser.update(mode);
        }
    }
}

impl<'a> Analyser<'a> {
    fn new(linkage: &'a Linkage, bank: &'a Bank) -> Analyser<'a> {
        let mut rules = FxHashMap::<Symbol, Vec<&WrittenRule>>::default();
        for rule in linkage.rules.iter() {
            if let Some(head) = rule.head {
                rules.entry(bank.terms.symbol(head)).or_default().push(rule);
            }
        }
        Analyser {
            bank,
            linkage,
            rules,
            successes: FxHashMap::default(),
            mode_counts: FxHashMap::default(),
            callers: FxHashMap::default(),
            pending: Vec::new(),
            found: OrderAnalysis::default(),
        }
    }

    fn context(&self, mode: Option<Mode>, place: Option<Place>, head: &[Term], body: &Body) -> Context {
        let mut occurrences = self.occurrences(body);
        let mut depths = FxHashMap::default();
        self.note_depths(&body.logical_reading(), 0, &mut depths);
        for &term in head {
            self.bank.terms.for_each_var(term, |var| {
                *occurrences.entry(var).or_default() += 1;
                depths.insert(var, 0);
            });
        }
        let is_library = place.is_some_and(|place| place.file == self.linkage.library);
        Context { mode, place, is_library, occurrences, depths }
    }

    fn note_depths(&self, goal: &Goal, depth: usize, depths: &mut FxHashMap<Var, usize>) {
        match goal {
            Goal::Atom(atom) => {
                let depth = depth + usize::from(negation::is_non_unification(*atom, self.bank));
                self.bank.terms.for_each_var(*atom, |var| {
                    let least = depths.entry(var).or_insert(depth);
                    *least = depth.min(*least);
                });
            }
            Goal::And(parts) | Goal::Or(parts) => {
                for part in parts {
                    self.note_depths(part, depth, depths);
                }
            }
            Goal::Not(_, inner) => self.note_depths(inner, depth + 1, depths),
        }
    }

    fn occurrences(&self, body: &Body) -> FxHashMap<Var, usize> {
        let mut counts = FxHashMap::default();
        body.for_each_atom(&mut |atom| self.bank.terms.for_each_var(atom, |var| *counts.entry(var).or_default() += 1));
        counts
    }

    /// Follows the rules for a call, and corrects what is known of its success.
    fn update(&mut self, mode: Mode) {
        let mut success = self.successes[&mode];
        for rule in self.rules[&mode.predicate].clone() {
            let Some(head) = rule.head else { continue };
            let mut knowledge = Knowledge::default();
            self.learn_arguments(head, mode.ground, &mut knowledge);
            let context = self.context(Some(mode), Some(rule.place), &[head], &rule.body);
            self.follow(&rule.body, &mut knowledge, &context);
            success &= self.ground_arguments(head, &knowledge);
        }
        if self.successes.insert(mode, success) != Some(success) {
            self.pending.extend(self.callers.get(&mode).into_iter().flatten());
        }
    }

    fn is_ground(&self, term: Term, knowledge: &Knowledge) -> bool {
        let mut is_ground = true;
        self.bank.terms.for_each_var(term, |var| is_ground &= knowledge.ground.contains(&var));
        is_ground
    }

    fn ground_arguments(&self, atom: Term, knowledge: &Knowledge) -> u64 {
        let mut ground = 0;
        for (&arg, position) in self.bank.terms.args(atom).iter().zip(0..u64::BITS) {
            ground |= u64::from(self.is_ground(arg, knowledge)) << position;
        }
        ground
    }

    fn learn_arguments(&self, atom: Term, ground: u64, knowledge: &mut Knowledge) {
        for (&arg, position) in self.bank.terms.args(atom).iter().zip(0..u64::BITS) {
            if ground >> position & 1 == 1 {
                self.learn(arg, knowledge);
            }
        }
    }

    /// Notes that a term is ground, with all that follows by the equations.
    fn learn(&self, term: Term, knowledge: &mut Knowledge) {
        self.bank.terms.for_each_var(term, |var| _ = knowledge.ground.insert(var));
        self.solve_equations(knowledge);
    }

    fn solve_equations(&self, knowledge: &mut Knowledge) {
        let has_ground_side = |sides: &[Term; 2]| sides.iter().any(|&side| self.is_ground(side, knowledge));
        if let Some(index) = knowledge.equations.iter().position(has_ground_side) {
            let [left, right] = knowledge.equations.swap_remove(index);
            self.bank.terms.for_each_var(left, |var| _ = knowledge.ground.insert(var));
            self.learn(right, knowledge);
        }
    }

    /// Whether it can matter that Prolog takes only the first solution of a condition. It cannot if the condition is
    /// ground, or if it only looks up a ground fact, and its other variables occur nowhere else.
    fn may_commit(&self, condition: &Body, knowledge: &Knowledge, context: &Context) -> bool {
        let is_look_up = matches!(*condition, Body::Atom(atom) if {
            let predicate = self.bank.terms.symbol(atom);
            !self.rules.contains_key(&predicate) && self.bank.signature.builtin(predicate).is_none()
        });
        let matters = |var: &Var, count: usize| !is_look_up || count < context.occurrences[var];
        self.occurrences(condition).iter().any(|(var, &count)| matters(var, count) && !knowledge.ground.contains(var))
    }

    /// Whether a negated goal or a test has a variable that is not local to it, and that may not be ground.
    fn is_open_negation(&self, goals: &Body, knowledge: &Knowledge, context: &Context) -> bool {
        let is_outer = |var: &Var| context.depths.get(var).is_none_or(|&depth| depth <= knowledge.depth);
        self.occurrences(goals).keys().any(|var| is_outer(var) && !knowledge.ground.contains(var))
    }

    /// Changes `knowledge` from what is known before the goals to what is known after them.
    fn follow(&mut self, goals: &Body, knowledge: &mut Knowledge, context: &Context) {
        match goals {
            Body::Atom(atom) => self.follow_atom(*atom, knowledge, context),
            Body::And(parts) => {
                for part in parts {
                    self.follow(part, knowledge, context);
                }
            }
            Body::Or(branches, conditional) => {
                self.follow_branches(branches, conditional.as_deref(), knowledge, context)
            }
            Body::Not(inner) => {
                if self.is_open_negation(inner, knowledge, context) {
                    self.note_open_test("\\+", context);
                }
                self.follow(inner, &mut Knowledge { depth: knowledge.depth + 1, ..knowledge.clone() }, context);
            }
            Body::Call(inner) | Body::Guard(inner) => self.follow(inner, knowledge, context),
        }
    }

    /// After a disjunction, a variable is ground if it is so at the end of each branch.
    fn follow_branches(
        &mut self,
        branches: &[Body],
        conditional: Option<&Conditional>,
        knowledge: &mut Knowledge,
        context: &Context,
    ) {
        let mut paths: Vec<Vec<&Body>> = branches.iter().map(|branch| vec![branch]).collect();
        if let Some(Conditional { condition, then, otherwise, is_soft }) = conditional {
            if self.may_commit(condition, knowledge, context) {
                self.note_committing(if *is_soft { "*->" } else { "->" }, context);
            }
            paths.push(vec![condition, then]);
            paths.extend(otherwise.iter().map(|otherwise| vec![otherwise]));
        }
        let mut common: Option<FxHashSet<Var>> = None;
        for path in paths {
            let mut at_end = knowledge.clone();
            for goals in path {
                self.follow(goals, &mut at_end, context);
            }
            match &mut common {
                Some(common) => common.retain(|var| at_end.ground.contains(var)),
                None => common = Some(at_end.ground),
            }
        }
        knowledge.ground.extend(common.into_iter().flatten());
        self.solve_equations(knowledge);
    }

    fn follow_atom(&mut self, atom: Term, knowledge: &mut Knowledge, context: &Context) {
        let Bank { terms, signature } = self.bank;
        let predicate = terms.symbol(atom);
        let name = signature.name(predicate);
        match signature.builtin(predicate) {
            None => self.follow_call(atom, knowledge, context),
            Some(Builtin::Unify) => {
                knowledge.equations.push([terms.arg(atom, 0), terms.arg(atom, 1)]);
                self.solve_equations(knowledge);
            }
            // On anything else than ground terms, arithmetic is an error in Prolog.
            Some(Builtin::Is | Builtin::Compare(_)) => self.learn(atom, knowledge),
            Some(Builtin::Kind) => self.learn(terms.arg(atom, 1), knowledge),
            // A saved query has no written form, so its negations are atoms.
            Some(Builtin::Fails(negated)) => {
                let ground = self.ground_arguments(atom, knowledge);
                self.follow_negated(negated, ground, context);
            }
            // `dif` waits for its arguments in Prolog too.
            Some(_) if name == "dif" || !self.is_open_negation(&Body::Atom(atom), knowledge, context) => {}
            Some(_) => self.note_open_test(name, context),
        }
    }

    fn follow_negated(&mut self, predicate: Symbol, ground: u64, context: &Context) {
        match self.bank.signature.template(predicate) {
            Some(template) => template.goal.for_each_atom(&mut |atom| {
                self.follow_atom(atom, &mut Knowledge::default(), context);
            }),
            None => _ = self.call(Mode { predicate, ground }, context),
        }
    }

    fn follow_call(&mut self, atom: Term, knowledge: &mut Knowledge, context: &Context) {
        let mode = Mode { predicate: self.bank.terms.symbol(atom), ground: self.ground_arguments(atom, knowledge) };
        match self.call(mode, context) {
            Some(success) => self.learn_arguments(atom, success, knowledge),
            None => self.learn(atom, knowledge),
        }
    }

    /// Notes a call, and returns the arguments that are ground when it succeeds. `None` if it has only ground facts.
    fn call(&mut self, mut mode: Mode, context: &Context) -> Option<u64> {
        if !self.linkage.defined.contains(&mode.predicate) {
            self.note_library_call(mode, context);
        }
        if !self.rules.contains_key(&mode.predicate) {
            return None;
        }
        let count = self.mode_counts.entry(mode.predicate).or_default();
        if *count >= MOST_MODES && !self.successes.contains_key(&mode) {
            mode.ground = 0;
        }
        let success = *self.successes.entry(mode).or_insert_with(|| {
            *count += 1;
            self.pending.push(mode);
            u64::MAX
        });
        if let Some(caller) = context.mode {
            self.callers.entry(mode).or_default().insert(caller);
        }
        Some(success)
    }

    /// The pure rules of some library predicates agree with Prolog's only where certain arguments are ground.
    fn note_library_call(&mut self, Mode { predicate, ground }: Mode, context: &Context) {
        let signature = &self.bank.signature;
        let (name, arity) = (signature.name(predicate), signature.arity(predicate));
        let lacks = |positions: &[usize]| positions.iter().any(|position| ground >> position & 1 == 0);
        let (commits, is_open_test) = match (name, arity) {
            ("memberchk" | "subset", 2) | ("delete" | "subtract" | "intersection" | "union", 3) => {
                (lacks(&[0, 1]), false)
            }
            ("is_list" | "is_set", 1) | ("list_to_set" | "flatten", 2) => (lacks(&[0]), false),
            // These run backward only in Prolog's order.
            ("succ", 2) => (lacks(&[0]) && !lacks(&[1]), false),
            ("plus", 3) => (lacks(&[0, 1]) && !lacks(&[2]), false),
            ("sort" | "msort", 2) => (false, lacks(&[0])),
            ("integer" | "float" | "number" | "atom" | "string" | "compound" | "atomic", 1) => (false, lacks(&[0])),
            ("min_member" | "max_member", 2) => (false, lacks(&[1])),
            ("compare", 3) => (false, lacks(&[1, 2])),
            _ => (library::runs_only_in_order(predicate, signature), false),
        };
        let indicator = || if name == "!" { name.into() } else { format!("{name}/{arity}") };
        if commits {
            self.note_committing(&indicator(), context);
        } else if is_open_test {
            self.note_open_test(&indicator(), context);
        }
    }

    /// The library's own goals are not reported: `note_library_call` has judged the call that leads to them.
    fn note_committing(&mut self, name: &str, context: &Context) {
        if !context.is_library {
            self.found.committing.get_or_insert_with(|| OrderedGoal { name: name.into(), place: context.place });
        }
    }

    fn note_open_test(&mut self, name: &str, context: &Context) {
        if !context.is_library {
            self.found.open_test.get_or_insert_with(|| OrderedGoal { name: name.into(), place: context.place });
        }
    }
}
