//! SLD resolution in Prolog's order: the leftmost goal, with the first rule that fits, backtracking on failure.
//!
//! The machine keeps a list of goals. A step unifies the first goal with the head of a rule, and replaces the goal by
//! the rule's body. If other rules might fit too, it first pushes a *choice point*. When a goal fails, the machine pops
//! the latest choice point, undoes all that was done since, and tries the next rule there. An empty list of goals is an
//! answer, and backtracking from it finds the next.
//!
//! ```text
//! p(X) :- q(X), r(X).    q(a).    q(b).    r(b).
//!
//! p(X)
//! q(X), r(X)
//! r(a)          by q(a), with a choice point for q(b); no rule fits r(a)
//! r(b)          back at the choice point, by q(b)
//! no goals      the answer X = b
//! ```
//!
//! Terms and the list of goals live on a `Heap`, where each step builds a new copy of the rule's body ("structure
//! copying"). Choice points have a stack of their own, so depth costs no native stack. The steps of the current branch
//! are logged, and on success that log is the proof tree, in preorder.
//!
//! Unlike Prolog, the machine does the occurs check, puts off a built-in goal that lacks its input, and abandons a rule
//! whose head is one of its own subgoals.

mod branch;
mod builtins;

use rustc_hash::{FxHashMap, FxHashSet};

use self::builtins::{BuiltinGoals, DelayMark};
use super::atoms::unit;
use super::heap::{Cell, Heap, Pattern};
use super::program::{Candidates, Program};
use super::proof::ProofBuilder;
use super::rules::RuleId;
use super::{Event, MOST_ANSWER_WORK, Request, Run, Tracing};
use crate::evidence::{Answer, End, Finding};
use crate::logic::{Bank, Meter, Stop, Symbol, Term, Terms, sort};

/// A branch that needs more cells than this is taken to have run out of memory.
const MOST_CELLS: usize = 1 << 26;

/// The address of a goal's structure on the heap. The cells before it link the goals into a list:
///
/// ```text
/// rule   next goal   predicate   arity   arguments…
///                    ^ the address
/// ```
///
/// The rule whose body has the goal is there only if the program has built-in goals, to say where an error is.
type Goal = u32;
/// The end of a list of goals.
const NO_GOAL: Goal = 0;

impl Heap {
    #[inline]
    fn next_goal(&self, goal: Goal) -> Goal {
        self.cells[goal as usize - 1].0
    }

    #[inline]
    fn rule_of(&self, goal: Goal) -> RuleId {
        self.cells[goal as usize - 2].0
    }
}

/// A rule as patterns for the heap.
struct CompiledRule {
    head: Box<[Pattern]>,
    body: Box<[(Symbol, Box<[Pattern]>)]>,
    /// The head is also a subgoal, so the rule can prove nothing new.
    is_circular: bool,
}

impl CompiledRule {
    fn new(program: &Program, rule: RuleId, terms: &Terms) -> CompiledRule {
        let written = program.rule(rule);
        let subgoals = program.body(rule);
        let seen = &mut vec![false; written.variables as usize];
        let head = Pattern::arguments(terms, written.head, seen);
        let body = subgoals.iter().map(|&atom| (terms.symbol(atom), Pattern::arguments(terms, atom, seen))).collect();
        CompiledRule { head, body, is_circular: subgoals.contains(&written.head) }
    }
}

/// A goal with the rules that it has yet to try, and the state to return to for them.
struct ChoicePoint<'a> {
    goal: Goal,
    rest: Candidates<'a>,
    /// The lengths of the heap, the trail and the log.
    cells: u32,
    trail: u32,
    log: u32,
    delays: DelayMark,
}

/// A step of the current branch: a goal, and the rule that it was resolved with.
#[derive(Clone, Copy)]
struct Resolution {
    goal: Goal,
    rule: RuleId,
}

/// The state of a search.
///
/// `search` starts each rule of the query and each constraint in turn. `solve` runs from there to the next answer,
/// calling `apply` for each step. Backtracking restores `heap`, `log` and the delayed goals in `builtins` to what the
/// latest of `choices` has recorded.
struct Machine<'a, 'w> {
    program: &'a Program<'a>,
    bank: &'a mut Bank,
    watch: &'a mut Tracing<'w>,
    /// Each rule is compiled when it is first tried.
    compiled: Vec<Option<Box<CompiledRule>>>,
    heap: Heap,
    choices: Vec<ChoicePoint<'a>>,
    /// The steps of the current branch. The goal of the first is the root: the answer atom or `⊥`.
    log: Vec<Resolution>,
    meter: Meter,
    inferences: u64,
    /// After this much work the search ends with `Stop::Cancelled`.
    budget: u64,
    builtins: BuiltinGoals,
}

/// Runs SLD resolution. If a limit stops it, the second result is the goal on which it seems to loop, if there is one.
pub fn sld(program: &Program, bank: &mut Bank, request: &Request, watch: &mut Tracing) -> (Run, Option<Term>) {
    let mut machine = Machine {
        program,
        bank,
        watch,
        compiled: (0..program.size()).map(|_| None).collect(),
        heap: Heap::default(),
        choices: Vec::new(),
        log: Vec::new(),
        meter: request.limits.meter(),
        inferences: 0,
        budget: request.work,
        builtins: BuiltinGoals::new(&request.limits),
    };
    let mut builder = ProofBuilder::new(program, request.limits.with_grace().meter());
    let mut answers = Vec::new();
    let end = machine.search(request, &mut builder, &mut answers).unwrap_or_else(|stop| {
        let has_cancelled_itself = machine.meter.check().is_ok() && stop == Stop::Cancelled;
        match has_cancelled_itself {
            true if answers.is_empty() => End::GaveUp,
            true => End::Enough,
            false => End::Stopped(stop),
        }
    });
    let repeating = if matches!(end, End::Stopped(_)) { machine.repeating_goal() } else { None };
    let statistics = vec![("inferences", machine.inferences)];
    let run = match machine.builtins.error {
        Some(error) => Err(error),
        None => Ok(Finding { answers, derivation: builder.derivation, statistics, ..end.into() }),
    };
    (run, repeating)
}

impl<'a> Machine<'a, '_> {
    /// Collects different answers until there are enough, or `⊥` is proved, or no choice is left.
    fn search(
        &mut self,
        request: &Request,
        builder: &mut ProofBuilder<usize>,
        answers: &mut Vec<Answer>,
    ) -> Result<End, Stop> {
        let program = self.program;
        let mut seen = FxHashSet::default();
        let terms = &self.bank.terms;
        let mut roots: Vec<RuleId> =
            program.roots().flat_map(|root| program.candidates(terms, terms.symbol(root), None).all()).collect();
        // The query first, then the constraints.
        sort::by_key(&mut roots, |&rule| (rule < program.first_goal, rule));
        // The number of answers without Skolem terms.
        let mut named = 0;
        for rule in roots {
            let is_constraint = program.rule(rule).head == program.falsum;
            let root = if is_constraint { program.falsum } else { program.answer.unwrap_or(program.falsum) };
            let mut goals = self.start(rule, root);
            while self.solve(goals.take())? {
                let atom = self.goal_term(self.log[0].goal, &mut FxHashMap::default());
                if !seen.insert(atom) {
                    continue;
                }
                self.meter.spend(self.bank.terms.size(atom).min(MOST_ANSWER_WORK).into())?;
                if is_constraint {
                    return Ok(End::Refuted(self.prove(builder)?));
                }
                // The list that is shown may drop answers with Skolem terms, and those that an answer with a variable
                // subsumes. The first of those that remain must have proofs, which can be built only now.
                let is_named = !self.bank.has_skolem(atom);
                let rank = if is_named { named } else { answers.len() };
                let needs_proof = rank < request.proofs || !self.bank.terms.is_ground(atom);
                let step = if needs_proof { Some(self.prove(builder)?) } else { None };
                self.watch.report(self.bank, Event::Answer(atom));
                answers.push(Answer { clause: unit(atom), step });
                named += usize::from(is_named);
                if named >= request.wanted {
                    return Ok(End::Enough);
                }
            }
        }
        Ok(End::Exhausted)
    }

    /// Applies a rule to the goal `root`, on an empty heap, and returns the goals that are then left.
    fn start(&mut self, rule: RuleId, root: Term) -> Option<Goal> {
        self.heap = Heap::default();
        self.log.clear();
        self.builtins.return_to(DelayMark::default());
        let terms = &self.bank.terms;
        let arity = terms.arity(root);
        self.heap.registers.resize(arity, Cell(0));
        self.heap.cells.push(Cell(NO_GOAL));
        let goal = self.heap.cells.len() as Goal;
        self.heap.build(terms.symbol(root), &Pattern::arguments(terms, root, &mut vec![false; arity]));
        self.apply(goal, rule)
    }

    /// Runs until no goal is left, and says whether it got there before the choices ran out. `goals` is the list to go
    /// on from. `None` stands for failure, and so starts by backtracking.
    fn solve(&mut self, mut goals: Option<Goal>) -> Result<bool, Stop> {
        loop {
            if self.program.has_builtins
                && let Some(goal) = goals
            {
                goals = self.run_builtins(goal)?;
            }
            let (goal, mut rest) = match goals {
                Some(NO_GOAL) => return Ok(true),
                Some(goal) => (goal, self.candidates(goal)),
                None => {
                    let Some(choice) = self.choices.pop() else { return Ok(false) };
                    self.return_to(&choice);
                    (choice.goal, choice.rest)
                }
            };
            self.meter.spend(4 + std::mem::take(&mut self.heap.steps))?;
            if self.heap.cells.len() > MOST_CELLS {
                return Err(Stop::Memory);
            } else if self.meter.work() > self.budget {
                return Err(Stop::Cancelled);
            }
            // Read before the step, which may bind the goal's variables even if it fails.
            let traced = self.is_traced().then(|| self.goal_term(goal, &mut FxHashMap::default()));
            let rule = rest.take();
            if rest.count() > 0 {
                self.push_choice(goal, rest);
            }
            goals = rule.and_then(|rule| self.apply(goal, rule));
            if let Some(goal) = traced
                && goals.is_none()
                && rest.count() == 0
            {
                self.watch.report(self.bank, Event::Failed { depth: self.log.len(), goal });
            }
        }
    }

    #[inline]
    fn push_choice(&mut self, goal: Goal, rest: Candidates<'a>) {
        self.choices.push(ChoicePoint {
            goal,
            rest,
            cells: self.heap.cells.len() as u32,
            trail: self.heap.trail.len() as u32,
            log: self.log.len() as u32,
            delays: self.builtins.mark(),
        });
        self.heap.trail_below = self.heap.cells.len();
    }

    /// Undoes all that was done since a choice point, which has just been popped.
    #[inline]
    fn return_to(&mut self, choice: &ChoicePoint) {
        self.heap.undo(choice.cells as usize, choice.trail as usize);
        self.heap.trail_below = self.choices.last().map_or(0, |earlier| earlier.cells as usize);
        self.log.truncate(choice.log as usize);
        self.builtins.return_to(choice.delays);
    }

    /// The rules to try for a goal. They are indexed by its first argument, as in Prolog. If that is unbound and the
    /// predicate is large, they are indexed by the first argument that is bound.
    #[inline]
    fn candidates(&self, goal: Goal) -> Candidates<'a> {
        const LARGE: usize = 8;
        let terms = &self.bank.terms;
        let predicate = self.heap.symbol_at(goal);
        let args = self.heap.arguments_at(goal);
        if let Some(first) = args.first().and_then(|&arg| self.heap.symbol(terms, arg)) {
            return self.program.candidates(terms, predicate, Some((0, first)));
        }
        let all = self.program.candidates(terms, predicate, None);
        let bound =
            || args.iter().enumerate().find_map(|(position, &arg)| Some((position, self.heap.symbol(terms, arg)?)));
        if all.count() > LARGE { self.program.candidates(terms, predicate, bound()) } else { all }
    }

    /// Resolves the goal with a rule, and returns the new list of goals. `None` if that fails.
    #[inline]
    fn apply(&mut self, goal: Goal, rule: RuleId) -> Option<Goal> {
        let heap = &mut self.heap;
        let terms = &self.bank.terms;
        let program = self.program;
        let variables = program.rule(rule).variables as usize;
        let compiled =
            self.compiled[rule as usize].get_or_insert_with(|| Box::new(CompiledRule::new(program, rule, terms)));
        if heap.registers.len() < variables {
            heap.registers.resize(variables, Cell(0));
        }
        if !heap.unify_arguments(terms, &compiled.head, Cell::structure(goal as usize)) {
            return None;
        }

        // Each subgoal is linked to the goals after `goal` at first, and to the next subgoal once that is built.
        let after = heap.next_goal(goal);
        let mut first = after;
        let mut last_link = None;
        for (predicate, args) in &compiled.body {
            if program.has_builtins {
                heap.cells.push(Cell(rule));
            }
            heap.cells.push(Cell(after));
            let address = heap.cells.len();
            heap.build(*predicate, args);
            match last_link.replace(address - 1) {
                Some(link) => heap.cells[link] = Cell(address as Goal),
                None => first = address as Goal,
            }
        }

        let is_circular = compiled.is_circular;
        self.log.push(Resolution { goal, rule });
        self.inferences += 1;
        if self.watch.every_step {
            self.trace(first, rule);
        }
        if is_circular {
            self.log.pop();
            if self.is_traced() {
                self.watch.report(self.bank, Event::Circular { depth: self.log.len() + 1 });
            }
            return None;
        }
        Some(first)
    }
}
