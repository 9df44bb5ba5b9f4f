//! SLD resolution in Prolog's order: the leftmost goal, with the first rule that fits, backtracking on failure.
//!
//! Goals are a linked list on the heap and choices a stack of their own, so depth costs no native stack. The rules
//! applied on the current branch are logged, and on success that log is the proof, in preorder.

mod builtins;
mod heap;

use rustc_hash::{FxHashMap, FxHashSet};

use self::heap::{Cell, Heap, Pattern};
use super::atoms::{numbered, unit};
use super::program::{Candidates, Program};
use super::proof::{ProofBuilder, Reason};
use super::rules::{BUILT_IN, RuleId};
use super::{Event, Request, Run, Watch};
use crate::evidence::{Answer, End, Finding};
use crate::logic::{Bank, ClauseId, Meter, Stop, Symbol, Term};

/// A branch that needs more cells than this is taken to have run out of memory.
const MOST_CELLS: usize = 1 << 26;

/// The address of a goal's structure. The cell before it holds the next goal and, if there are built-ins, the one before
/// that holds the goal's rule.
type Goal = u32;
const NO_GOAL: Goal = 0;

struct Compiled {
    head: Box<[Pattern]>,
    body: Box<[(Symbol, Box<[Pattern]>)]>,
    /// Its head is in its body, so it can prove nothing new.
    is_circular: bool,
}

/// The rules that a goal has yet to try, and the heights to return to for that.
struct Choice<'a> {
    goal: Goal,
    rest: Candidates<'a>,
    cells: u32,
    trail: u32,
    log: u32,
    delays: (u32, u32),
}

struct Machine<'a, 'w> {
    program: &'a Program<'a>,
    bank: &'a mut Bank,
    watch: &'a mut Watch<'w>,
    /// By rule, once it has been tried.
    compiled: Vec<Option<Box<Compiled>>>,
    heap: Heap,
    choices: Vec<Choice<'a>>,
    log: Vec<(Goal, RuleId)>,
    meter: Meter,
    inferences: u64,
    /// It gives up after this much work.
    budget: u64,
    tests: builtins::Tests,
}

/// Also returns, if it was stopped, a goal that keeps coming back.
pub fn sld(program: &Program, bank: &mut Bank, request: &Request, watch: &mut Watch) -> (Run, Option<Term>) {
    let (heap, choices, log, tests) = Default::default();
    let compiled = (0..program.size()).map(|_| None).collect();
    let mut machine = Machine {
        program,
        bank,
        watch,
        compiled,
        heap,
        choices,
        log,
        meter: request.limits.meter(),
        inferences: 0,
        budget: request.work,
        tests,
    };
    let (mut builder, mut answers) = (ProofBuilder::new(program, request.limits.with_grace().meter()), Vec::new());
    let end = machine.search(request, &mut builder, &mut answers).unwrap_or_else(|stop| match machine.meter.check() {
        Ok(()) if stop == Stop::Cancelled => {
            if answers.is_empty() {
                End::GaveUp
            } else {
                End::Enough
            }
        }
        _ => End::Stopped(stop),
    });
    let repeating = if matches!(end, End::Stopped(_)) { machine.repeating_goal() } else { None };
    let statistics = vec![("inferences", machine.inferences)];
    (
        machine
            .tests
            .flaw
            .map_or(Ok(Finding { answers, derivation: builder.derivation, statistics, ..end.into() }), Err),
        repeating,
    )
}

impl<'a> Machine<'a, '_> {
    fn search(
        &mut self,
        request: &Request,
        builder: &mut ProofBuilder<usize>,
        answers: &mut Vec<Answer>,
    ) -> Result<End, Stop> {
        let (program, mut seen) = (self.program, FxHashSet::default());
        let terms = &self.bank.terms;
        let mut roots: Vec<RuleId> =
            program.roots().flat_map(|root| program.candidates(terms, terms.symbol(root), None).all()).collect();
        // The query first, then the constraints.
        roots.sort_by_key(|&rule| (rule < program.first_goal, rule));
        let mut named = 0;
        for rule in roots {
            let is_constraint = program.rule(rule).head == program.falsum;
            let mut goals = self.start(rule, program.answer.filter(|_| !is_constraint).unwrap_or(program.falsum));
            while self.solve(goals)? {
                goals = None;
                let atom = self.goal_term(self.log[0].0, &mut FxHashMap::default());
                if !seen.insert(atom) {
                    continue;
                }
                self.meter.spend(self.bank.terms.size(atom).min(1 << 20).into())?;
                // The list that is shown drops Skolem terms and what an answer with a variable subsumes, and must keep a proof.
                let is_named = !self.bank.has_skolem(atom);
                let is_prominent = if is_named { named } else { answers.len() } < request.proofs;
                let step = (is_constraint || is_prominent || !self.bank.terms.is_ground(atom))
                    .then(|| self.prove(builder))
                    .transpose()?;
                if let Some(step) = step.filter(|_| is_constraint) {
                    return Ok(End::Refuted(step));
                }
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
        self.tests.return_to((0, 0));
        let arity = self.bank.terms.arity(root);
        self.heap.registers.resize(arity, Cell(0));
        self.heap.cells.push(Cell(NO_GOAL));
        self.heap
            .build(self.bank.terms.symbol(root), &Pattern::arguments(&self.bank.terms, root, &mut vec![false; arity]));
        self.apply(1, rule)
    }

    /// Runs until no goal is left, from `goals` or else from the last choice. False if no choice is left either.
    fn solve(&mut self, mut goals: Option<Goal>) -> Result<bool, Stop> {
        loop {
            if let Some(goal) = goals.filter(|_| self.program.has_builtins) {
                goals = self.pass_tests(goal)?;
            }
            let (goal, mut rest) = match goals {
                Some(NO_GOAL) => return Ok(true),
                Some(goal) => (goal, self.candidates(goal)),
                None => {
                    let Some(Choice { goal, rest, cells, trail, log, delays }) = self.choices.pop() else {
                        return Ok(false);
                    };
                    self.heap.undo(cells as usize, trail as usize);
                    self.heap.boundary = self.choices.last().map_or(0, |choice| choice.cells as usize);
                    self.log.truncate(log as usize);
                    self.tests.return_to(delays);
                    (goal, rest)
                }
            };
            self.meter.spend(4 + std::mem::take(&mut self.heap.steps))?;
            if self.heap.cells.len() > MOST_CELLS {
                return Err(Stop::Memory);
            } else if self.meter.work() > self.budget {
                return Err(Stop::Cancelled);
            }
            let traced = self.is_traced().then(|| self.goal_term(goal, &mut FxHashMap::default()));
            let rule = rest.take();
            if rest.count() > 0 {
                let [cells, trail, log] =
                    [self.heap.cells.len(), self.heap.trail.len(), self.log.len()].map(|height| height as u32);
                self.choices.push(Choice { goal, rest, cells, trail, log, delays: self.tests.mark() });
                self.heap.boundary = cells as usize;
            }
            goals = rule.and_then(|rule| self.apply(goal, rule));
            if let Some(goal) = traced.filter(|_| goals.is_none() && rest.count() == 0) {
                self.watch.report(self.bank, Event::Failed { depth: self.log.len(), goal });
            }
        }
    }

    /// By the first argument, as Prolog does; in a large predicate, by the first that is bound.
    #[inline]
    fn candidates(&self, goal: Goal) -> Candidates<'a> {
        const LARGE: usize = 8;
        let (cells, terms) = (&self.heap.cells[goal as usize..], &self.bank.terms);
        let (predicate, args) = (Symbol(cells[0].0), &cells[2..][..cells[1].0 as usize]);
        if let Some(first) = args.first().and_then(|&arg| self.heap.symbol(terms, arg)) {
            return self.program.candidates(terms, predicate, Some((0, first)));
        }
        let all = self.program.candidates(terms, predicate, None);
        let bound =
            || args.iter().enumerate().find_map(|(position, &arg)| Some((position, self.heap.symbol(terms, arg)?)));
        if all.count() > LARGE { self.program.candidates(terms, predicate, bound()) } else { all }
    }

    /// Resolves the goal with a rule, and returns the new list of goals.
    #[inline]
    fn apply(&mut self, goal: Goal, rule: RuleId) -> Option<Goal> {
        let (heap, terms, program) = (&mut self.heap, &self.bank.terms, self.program);
        let written = program.rule(rule);
        let compiled = self.compiled[rule as usize].get_or_insert_with(|| {
            let seen = &mut vec![false; written.variables as usize];
            let head = Pattern::arguments(terms, written.head, seen);
            Box::new(Compiled {
                head,
                is_circular: program.body(rule).contains(&written.head),
                body: program
                    .body(rule)
                    .iter()
                    .map(|&atom| (terms.symbol(atom), Pattern::arguments(terms, atom, seen)))
                    .collect(),
            })
        });
        if heap.registers.len() < written.variables as usize {
            heap.registers.resize(written.variables as usize, Cell(0));
        }
        if !heap.unify_arguments(terms, &compiled.head, Cell::structure(goal as usize)) {
            return None;
        }
        let after = heap.cells[goal as usize - 1];
        let mut first = after.0;
        let mut last_link = None;
        for (predicate, args) in &compiled.body {
            // For the place of an error.
            if program.has_builtins {
                heap.cells.push(Cell(rule));
            }
            heap.cells.push(after);
            let address = heap.cells.len();
            heap.build(*predicate, args);
            match last_link.replace(address - 1) {
                Some(link) => heap.cells[link] = Cell(address as Goal),
                None => first = address as Goal,
            }
        }
        let is_circular = compiled.is_circular;
        self.log.push((goal, rule));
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

    #[inline]
    fn is_traced(&self) -> bool {
        self.watch.every_step && self.log.len() <= self.watch.depth
    }

    #[cold]
    fn trace(&mut self, first: Goal, rule: RuleId) {
        const MOST_SHOWN: usize = 20;
        let depth = self.log.len() - 1;
        if depth == self.watch.depth.saturating_add(1) {
            return self.watch.report(self.bank, Event::Deeper { depth });
        } else if depth > self.watch.depth {
            return;
        }
        let goals =
            std::iter::successors(Some(first), |&goal| (goal != NO_GOAL).then(|| self.heap.cells[goal as usize - 1].0));
        let known = &mut FxHashMap::default();
        let mut extract = |goal: Goal| self.heap.extract(self.bank, Cell::structure(goal as usize), known);
        let head = Some(extract(self.log[0].0)).filter(|&head| head != self.program.falsum);
        let body = goals.take_while(|&goal| goal != NO_GOAL).take(MOST_SHOWN).map(extract).collect();
        self.watch.report(self.bank, Event::Goals { depth, head, body, rule: ClauseId(rule) });
    }

    /// A goal as it stands now, with its variables numbered from 0.
    fn goal_term(&mut self, goal: Goal, known: &mut FxHashMap<Cell, Term>) -> Term {
        let atom = self.heap.extract(self.bank, Cell::structure(goal as usize), known);
        numbered(atom, &mut self.bank.terms)
    }

    /// The proof of the branch that has just succeeded.
    fn prove(&mut self, builder: &mut ProofBuilder<usize>) -> Result<crate::evidence::StepId, Stop> {
        let mut ends = vec![0; self.log.len()];
        let children = |ends: &[usize], entry: usize| {
            let count = self.program.body(self.log[entry].1).len();
            std::iter::successors(Some(entry + 1), |&child| ends.get(child).copied())
                .take(count)
                .collect::<Vec<usize>>()
        };
        for entry in (0..self.log.len()).rev() {
            ends[entry] = children(&ends, entry).last().map_or(entry + 1, |&last| ends[last]);
        }
        let known = &mut FxHashMap::default();
        builder.proved.clear();
        builder.prove(self.bank, 0, &mut |bank, entry| {
            let atom = self.heap.extract(bank, Cell::structure(self.log[entry].0 as usize), known);
            Reason { atom: numbered(atom, &mut bank.terms), rule: self.log[entry].1, premises: children(&ends, entry) }
        })
    }

    /// A goal that the current branch has called twice; failing that, the first call of the rule that it uses most.
    fn repeating_goal(&mut self) -> Option<Term> {
        const SAMPLE: usize = 200;
        let mut uses = FxHashMap::<RuleId, usize>::default();
        self.log
            .iter()
            .rev()
            .take(50 * SAMPLE)
            .filter(|entry| entry.1 != BUILT_IN)
            .for_each(|&(_, rule)| *uses.entry(rule).or_default() += 1);
        let (&rule, _) =
            uses.iter().filter(|&(_, &count)| count >= SAMPLE).max_by_key(|&(&rule, &count)| (count, rule))?;
        let calls: Vec<Goal> = self.log.iter().filter(|entry| entry.1 == rule).map(|entry| entry.0).take(4).collect();
        let known = &mut FxHashMap::default();
        let small: Vec<Goal> =
            calls.into_iter().filter(|&goal| self.heap.is_small(Cell::structure(goal as usize))).collect();
        let goals: Vec<Term> = small.into_iter().map(|goal| self.goal_term(goal, known)).collect();
        let twice = goals.iter().enumerate().find(|&(index, goal)| goals[..index].contains(goal)).map(|(_, goal)| goal);
        Some(twice.or(goals.first()).copied().unwrap_or(self.program.rule(rule).head))
    }
}
