//! Control: calling a goal, cutting, and backtracking.
//!
//! The machine has a *continuation*, the list of what is still to do, and a stack of *choice points*, the ways that are
//! still to try. A step takes the first goal off the continuation. For a call it unifies the goal with the head of a
//! clause, and puts the clause's goals in front. When a goal fails, the machine pops the latest choice point, undoes
//! all that was done since, and takes the way that is recorded there.
//!
//! A cut drops the choice points that were made since its rule was called. The other control constructs are cuts too:
//!
//! ```text
//! ( C -> T ; E )    push a choice point for E;    run C;    drop it and all later ones;    run T
//! \+ G              push a choice point to go on;    run G;    drop it and all later ones;    fail
//! ```
//!
//! Each call of the current branch is logged with the call whose rule it belongs to. After a success, that log is the
//! proof tree.

use super::code::{CompiledRule, Goal, Goals, Part};
use super::procedures::{Procedure, Procedures, Statements};
use super::proof::Proofs;
use super::records::{
    Alternative, Call, ChoicePoint, Commitment, Continuation, Entry, Flow, Next, Reason, Scope, Task,
};
use super::tables::Tables;
use super::tree::Recorder;
use super::{Abort, GoalError, GoalErrorKind, Notice, NoticeKind, OrderedQuery};
use crate::horn::builtins::Builtins;
use crate::horn::heap::{Cell, Heap};
use crate::horn::{NodeResult, Tracing};
use crate::logic::{Bank, Formula, Limits, Meter, Place, Source, Stop, Term};

/// A branch that needs more bytes than this is taken to have run out of memory.
const MOST_BYTES: usize = 1 << 29;

/// The state of a search. `start` begins a query, and each `next_solution` runs to its next success.
pub struct Machine<'a> {
    pub procedures: Procedures<'a>,
    pub query: Option<&'a OrderedQuery<'a>>,
    pub bank: &'a mut Bank,
    pub heap: Heap,
    /// Linked lists that share their ends. The entry at 0 is `Task::Done`.
    pub continuations: Vec<Continuation>,
    pub choices: Vec<ChoicePoint>,
    /// The calls of the current branch, each after the call whose rule it belongs to.
    pub log: Vec<Entry>,
    /// The calls of `dif/2` whose sides could still become the same.
    pub disequations: Vec<Call>,
    /// The solutions so far of each `findall/3` that is running.
    pub bags: Vec<Vec<Term>>,
    pub tables: Tables,
    pub builtins: Builtins,
    pub proofs: Proofs,
    pub notices: Vec<Notice>,
    pub meter: Meter,
    pub inferences: u64,
    /// Present if the SLD tree is wanted.
    pub recorder: Option<Box<Recorder>>,
    /// The length of the heap before the latest unification with a head. Later variables are that rule's own.
    pub step_start: usize,
    /// Where `next_solution` goes on. `None` makes it backtrack.
    resume: Option<Next>,
}

impl<'a> Machine<'a> {
    pub fn new(
        procedures: Procedures<'a>,
        query: Option<&'a OrderedQuery<'a>>,
        bank: &'a mut Bank,
        limits: &Limits,
    ) -> Machine<'a> {
        Machine {
            procedures,
            query,
            bank,
            heap: Heap::default(),
            continuations: vec![Continuation { task: Task::Done, next: 0 }],
            choices: Vec::new(),
            log: Vec::new(),
            disequations: Vec::new(),
            bags: Vec::new(),
            tables: Tables::default(),
            builtins: Builtins::new(limits),
            proofs: Proofs::new(limits),
            notices: Vec::new(),
            meter: limits.meter(),
            inferences: 0,
            recorder: None,
            step_start: 0,
            resume: None,
        }
    }

    pub fn compiled(&mut self, source: Source) -> std::rc::Rc<CompiledRule> {
        match (source, self.query) {
            (Source::Statement(statement), _) => self.procedures.compiled(statement, &mut self.bank.terms),
            (Source::Query, Some(OrderedQuery { body, formula, unknowns, .. })) => {
                CompiledRule::new(None, unknowns, body, formula, &mut self.bank.terms).into()
            }
            (Source::Query, None) => unreachable!("only a query that is there is started"),
        }
    }

    /// Begins the query or a denial. An earlier one must have run out of solutions.
    pub fn start(&mut self, source: Source) {
        self.heap = Heap::default();
        self.log.clear();
        self.disequations.clear();
        let rule = self.compiled(source);
        self.step_start = 0;
        let call = Call { goal: 0, parent: 0, part: Part::None, is_hidden: source != Source::Query };
        self.resume = Some(self.enter(&rule, source, call, 0, 0));
    }

    /// Runs until the query succeeds once more. False if no choice point is left.
    pub fn next_solution(&mut self, watch: &mut Tracing) -> Result<bool, Abort> {
        let mut flow = self.resume.take();
        loop {
            let extra = std::mem::take(&mut self.heap.steps) + std::mem::take(&mut self.builtins.calculator.work);
            self.meter.spend(6 + extra)?;
            flow = match flow {
                Some(_) if !self.disequations.is_empty() && self.violates_disequation()? => None,
                Some(position) => {
                    if self.recorder.is_some() {
                        self.record_node(position);
                        self.trace(watch);
                    }
                    if position == 0 {
                        return self.require_no_open_disequation().map(|()| true);
                    }
                    self.step(position)?
                }
                None => {
                    if let Some(recorder) = &mut self.recorder {
                        recorder.backtrack();
                        self.trace(watch);
                    }
                    let Some(choice) = self.choices.pop() else { return Ok(false) };
                    self.retry(choice)?
                }
            };
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.heap.cells[..])
            + size_of_val(&self.log[..])
            + size_of_val(&self.continuations[..])
            + size_of_val(&self.choices[..])
    }

    /// Does the first task of a continuation.
    fn step(&mut self, position: Next) -> Flow {
        if self.bytes() > MOST_BYTES {
            return Err(Stop::Memory.into());
        }
        let Continuation { task, next } = self.continuations[position as usize].clone();
        // Unless a choice point leads back to it, it is of no more use.
        let kept = self.choices.last().map_or(0, |choice| choice.continuations);
        if position >= kept && position as usize + 1 == self.continuations.len() {
            self.continuations.pop();
        }
        match task {
            Task::Run { goals, at, scope } => {
                let rest = self.then_run(&goals, at + 1, scope, next);
                return self.run(&goals[at as usize], scope, rest);
            }
            Task::Commit { choice, kind: Commitment::Soft, .. } => {
                self.choices[choice as usize].alternative = Alternative::Disabled;
                if let Some(recorder) = &mut self.recorder {
                    recorder.disable(choice as usize);
                }
            }
            Task::Commit { choice, kind, .. } => {
                self.cut(choice);
                return Ok((kind == Commitment::Cut).then_some(next));
            }
            Task::Collect(call) => return self.collect(call),
            Task::Store { table, goal, root } => return self.store_answer(table, goal, root),
            Task::Done => {}
        }
        Ok(Some(next))
    }

    /// The continuation that does `task` and goes on with `next`.
    pub fn then(&mut self, task: Task, next: Next) -> Next {
        self.continuations.push(Continuation { task, next });
        self.continuations.len() as Next - 1
    }

    #[inline]
    pub fn then_run(&mut self, goals: &Goals, at: u32, scope: Scope, next: Next) -> Next {
        if at as usize == goals.len() { next } else { self.then(Task::Run { goals: goals.clone(), at, scope }, next) }
    }

    /// As `then_run`, for goals that keep their cuts to themselves.
    pub fn then_call(&mut self, goals: &Goals, scope: Scope, next: Next) -> Next {
        self.then_run(goals, 0, Scope { barrier: self.choices.len() as u32, ..scope }, next)
    }

    fn run(&mut self, goal: &Goal, scope: Scope, next: Next) -> Flow {
        let Scope { parent, is_hidden, .. } = scope;
        let choice = self.choices.len() as u32;
        let commit = |kind| Task::Commit { choice, kind, is_hidden };
        let negation = |goal, part| Some(Call { goal, parent, part, is_hidden });
        Ok(Some(match goal {
            Goal::Atom { predicate, args, part } => {
                self.heap.load_registers(scope.frame, scope.variables);
                let goal = self.heap.build(*predicate, args).address() as u32;
                return self.call(Call { goal, parent, part: *part, is_hidden }, scope, next);
            }
            Goal::Or(first, second) => {
                self.push_choice(Alternative::Branch { goals: second.clone(), scope, negation: None }, next);
                self.then_run(first, 0, scope, next)
            }
            Goal::If { condition, then, otherwise, is_soft, part } => {
                let alternative = match otherwise {
                    Some(goals) => Alternative::Branch { goals: goals.clone(), scope, negation: negation(0, *part) },
                    None => Alternative::Disabled,
                };
                self.push_choice(alternative, next);
                let then = self.then_run(then, 0, scope, next);
                let commit = self.then(commit(if *is_soft { Commitment::Soft } else { Commitment::Cut }), then);
                self.then_call(condition, scope, commit)
            }
            Goal::Not { goals, part, term } => {
                let goal = term.map_or(0, |term| self.goal_that_calls(term));
                let go_on = Alternative::Branch { goals: Goals::default(), scope, negation: negation(goal, *part) };
                self.push_choice(go_on, next);
                let refute = self.then(commit(Commitment::Refute), next);
                self.then_call(goals, scope, refute)
            }
            Goal::Call(goals) => self.then_call(goals, scope, next),
        }))
    }

    fn call(&mut self, call: Call, scope: Scope, next: Next) -> Flow {
        self.inferences += 1;
        let predicate = self.heap.symbol_at(call.goal);
        match self.procedures.procedure(predicate, self.bank) {
            Procedure::Clauses { index, is_output, is_tabled } => {
                if is_output {
                    self.notice(call, NoticeKind::Output);
                }
                let candidates = self.procedures.candidates(index, call.goal, &self.heap, &self.bank.terms);
                if is_tabled {
                    self.call_tabled(call, candidates, next)
                } else {
                    self.try_clause(call, candidates, 0, next)
                }
            }
            Procedure::Builtin(builtin) => {
                let holds = self.builtin(builtin, call)?;
                Ok(self.succeed_if(holds, call, Reason::Builtin, next))
            }
            Procedure::Primitive(primitive) => self.primitive(primitive, call, scope, next),
            Procedure::Fail => Ok(None),
            Procedure::Undefined => {
                self.notice(call, NoticeKind::Undefined);
                Ok(None)
            }
            Procedure::Changed => Err(self.error(call, GoalErrorKind::Changed(predicate))),
            Procedure::Unsupported => Err(self.error(call, GoalErrorKind::Unsupported(predicate))),
        }
    }

    pub fn succeed_if(&mut self, holds: bool, call: Call, by: Reason, next: Next) -> Option<Next> {
        if holds && call.part != Part::None {
            self.log.push(Entry { call, by });
        }
        holds.then_some(next)
    }

    /// Tries the clause at the position `at` among the candidates, and leaves a choice point for the later ones.
    pub fn try_clause(&mut self, call: Call, candidates: Statements, at: usize, next: Next) -> Flow {
        let Some(&statement) = candidates.get(at) else { return Ok(None) };
        let barrier = self.choices.len() as u32;
        if at + 1 < candidates.len() {
            self.push_choice(Alternative::Clauses { call, candidates, at: at + 1 }, next);
        }
        let source = Source::Statement(statement);
        // There may be millions of ground facts, so they are not compiled.
        if let Formula::Atom(fact) = self.procedures.formula(statement) {
            let fits = self.unify(Cell::structure(call.goal as usize), Cell::of_ground(*fact), call)?;
            if fits && self.recorder.is_some() && !call.is_hidden {
                self.record_fact(source);
            }
            return Ok(self.succeed_if(fits, call, Reason::Rule { source, frame: 0 }, next));
        }
        self.step_start = self.heap.cells.len();
        let rule = self.compiled(source);
        self.heap.registers.resize(self.heap.registers.len().max(rule.head_variables), Cell(0));
        let fits = self.heap.unify_arguments(&self.bank.terms, &rule.head, Cell::structure(call.goal as usize));
        self.require_no_cycle(call)?;
        Ok(fits.then(|| self.enter(&rule, source, call, barrier, next)))
    }

    /// Makes the frame of a rule whose head has been unified, and returns the continuation that runs its goals.
    fn enter(&mut self, rule: &CompiledRule, source: Source, call: Call, barrier: u32, next: Next) -> Next {
        let frame = self.heap.save_registers(rule.head_variables);
        for _ in rule.head_variables..rule.variables.len() {
            self.heap.new_variable();
        }
        let is_hidden =
            call.is_hidden || matches!(source, Source::Statement(index) if self.procedures.is_library(index));
        let scope =
            Scope { frame, variables: rule.variables.len() as u32, barrier, parent: self.log.len() as u32, is_hidden };
        if self.recorder.is_some() && !call.is_hidden {
            self.record_rule(rule, source, scope);
        }
        self.log.push(Entry { call, by: Reason::Rule { source, frame } });
        self.then_run(&rule.body, 0, scope, next)
    }

    pub fn push_choice(&mut self, alternative: Alternative, next: Next) {
        self.choices.push(ChoicePoint {
            alternative,
            next,
            cells: self.heap.cells.len() as u32,
            trail: self.heap.trail.len() as u32,
            log: self.log.len() as u32,
            continuations: self.continuations.len() as u32,
            disequations: self.disequations.len() as u32,
        });
        self.heap.trail_below = self.heap.cells.len();
        if self.recorder.is_some() {
            self.record_choice();
        }
    }

    /// Keeps only the first `barrier` choice points.
    pub fn cut(&mut self, barrier: u32) {
        self.choices.truncate(barrier as usize);
        if let Some(recorder) = &mut self.recorder {
            recorder.abandon(barrier as usize, &NodeResult::Pruned);
        }
    }

    /// Undoes all that was done since a choice point, which has just been popped, and takes its way.
    fn retry(&mut self, choice: ChoicePoint) -> Flow {
        self.heap.undo(choice.cells as usize, choice.trail as usize);
        self.heap.trail_below = self.choices.last().map_or(0, |earlier| earlier.cells as usize);
        self.log.truncate(choice.log as usize);
        self.continuations.truncate(choice.continuations as usize);
        self.disequations.truncate(choice.disequations as usize);
        let next = choice.next;
        match choice.alternative {
            Alternative::Clauses { call, candidates, at } => self.try_clause(call, candidates, at, next),
            Alternative::Branch { goals, scope, negation } => {
                if let Some(negation) = negation {
                    self.succeed_if(true, negation, Reason::Search, next);
                }
                Ok(Some(self.then_run(&goals, 0, scope, next)))
            }
            Alternative::Collected(call) => self.finish_collecting(call, next),
            Alternative::Count { call, value, last } => self.count(call, value, last, next),
            Alternative::TableFilled(call) => self.finish_table(call, next),
            Alternative::TableAnswers { call, table, at } => self.use_table(table, at, call, next),
            Alternative::Disabled => Ok(None),
        }
    }

    /// The goal in a rule of the user's that has led to a call, and that rule's place.
    fn blame(&self, call: Call) -> (u32, Option<Place>) {
        let Call { mut goal, mut parent, .. } = call;
        loop {
            let entry = self.log[parent as usize];
            match entry.by {
                Reason::Rule { source: Source::Query, .. } => return (goal, self.query.and_then(|query| query.place)),
                Reason::Rule { source: Source::Statement(statement), .. } => {
                    if !self.procedures.is_library(statement) {
                        return (goal, Some(self.procedures.place(statement)));
                    }
                    goal = entry.call.goal;
                }
                _ => {}
            }
            parent = entry.call.parent;
        }
    }

    pub fn error(&mut self, call: Call, kind: GoalErrorKind) -> Abort {
        let (goal, place) = self.blame(call);
        let goal = self.read(Cell::structure(goal as usize));
        Abort::Error(Box::new(GoalError { goal, place, kind }))
    }

    pub fn notice(&mut self, call: Call, kind: NoticeKind) {
        let predicate = self.heap.symbol_at(call.goal);
        let is_general = matches!(kind, NoticeKind::Output | NoticeKind::VariableOrder);
        let is_repeat = |notice: &Notice| notice.kind == kind && (notice.predicate == predicate || is_general);
        if !self.notices.iter().any(is_repeat) {
            let (_, place) = self.blame(call);
            self.notices.push(Notice { predicate, place, kind });
        }
    }
}
