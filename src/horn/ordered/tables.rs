//! The predicates that a program declares with `:- table`, in a run in Prolog's order.
//!
//! A *table* holds the different answers to one call. To fill it, the call's clauses are run to their end, as for
//! `findall/3`. If the same call comes up meanwhile, it does not run the clauses again, but uses the answers that the
//! table has so far. That ends a left recursion, but may miss answers. So the oldest call of such a cycle, its
//! *leader*, repeats its run until a whole round adds no answer to any table. This is Zhou's linear tabling.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Goal, Part};
use super::machine::Machine;
use super::procedures::Statements;
use super::records::{Alternative, Call, Flow, Next, Reason, Task};
use super::{Abort, GoalErrorKind, NoticeKind};
use crate::evidence::StepId;
use crate::horn::heap::Cell;
use crate::logic::{Signature, Term};

#[derive(Clone, Copy)]
enum State {
    New,
    /// Its clauses are being run. This is its position in `Tables::running`.
    Running(usize),
    /// Its clauses were run in this round, and used the running table at the position `leader`.
    Incomplete {
        round: u64,
        leader: usize,
    },
    Complete,
}

struct Table {
    state: State,
    /// Each answer, with its proof.
    answers: Vec<(Term, StepId)>,
    seen: FxHashSet<Term>,
}

/// A table whose clauses are being run.
struct Running {
    table: usize,
    candidates: Statements,
    /// The position of the oldest running table that this run has used.
    leader: Option<usize>,
    /// `Tables::additions` and the length of `Tables::incomplete` when the run began.
    additions: u64,
    incomplete: usize,
}

#[derive(Default)]
pub struct Tables {
    by_call: FxHashMap<Term, usize>,
    all: Vec<Table>,
    running: Vec<Running>,
    incomplete: Vec<usize>,
    /// How many answers have been added to any table.
    additions: u64,
    round: u64,
}

fn has_cut(goals: &[Goal], signature: &Signature) -> bool {
    goals.iter().any(|goal| match goal {
        Goal::Atom { predicate, .. } => signature.name(*predicate) == "!",
        Goal::Or(first, second) => has_cut(first, signature) || has_cut(second, signature),
        Goal::If { then, otherwise, .. } => {
            has_cut(then, signature) || otherwise.iter().any(|goals| has_cut(goals, signature))
        }
        Goal::Not { .. } | Goal::Call(_) => false,
    })
}

impl Machine<'_> {
    pub fn call_tabled(&mut self, call: Call, candidates: Statements, next: Next) -> Flow {
        let key = self.copy(Cell::structure(call.goal as usize))?;
        let Tables { by_call, all, round, .. } = &mut self.tables;
        let table = *by_call.entry(key).or_insert_with(|| {
            all.push(Table { state: State::New, answers: Vec::new(), seen: FxHashSet::default() });
            all.len() - 1
        });
        match all[table].state {
            State::Complete => {}
            State::Running(leader) => self.depend_on(leader, call, next)?,
            State::Incomplete { round: then, leader } if then == *round => self.depend_on(leader, call, next)?,
            State::New | State::Incomplete { .. } => return self.fill_table(table, candidates, call, next),
        }
        self.use_table(table, 0, call, next)
    }

    /// Notes that the latest running table uses answers that may be incomplete until `leader` is done.
    fn depend_on(&mut self, leader: usize, call: Call, mut next: Next) -> Result<(), Abort> {
        let Some(latest) = self.tables.running.last_mut() else { return Ok(()) };
        latest.leader = Some(latest.leader.map_or(leader, |other| other.min(leader)));
        // A goal that commits or collects would act on a part of the answers. The goals beyond the latest table are
        // looked at when that table is used.
        loop {
            self.meter.tick()?;
            let continuation = &self.continuations[next as usize];
            let commits = match &continuation.task {
                Task::Store { .. } | Task::Done => return Ok(()),
                Task::Run { goals, at, .. } => has_cut(&goals[*at as usize..], &self.bank.signature),
                Task::Commit { .. } | Task::Collect(_) => true,
            };
            next = continuation.next;
            if commits {
                return Err(self.error(call, GoalErrorKind::TableCycle));
            }
        }
    }

    /// Begins a run of the clauses. Its choice point is tried last, and leads to `finish_table`.
    fn fill_table(&mut self, table: usize, candidates: Statements, call: Call, next: Next) -> Flow {
        let Tables { all, running, incomplete, additions, .. } = &mut self.tables;
        all[table].state = State::Running(running.len());
        let (additions, incomplete) = (*additions, incomplete.len());
        running.push(Running { table, candidates: candidates.clone(), leader: None, additions, incomplete });
        self.push_choice(Alternative::TableFilled(call), next);
        let store = self.then(Task::Store { table, goal: call.goal, root: self.log.len() as u32 }, next);
        self.try_clause(Call { part: Part::Called, is_hidden: true, ..call }, candidates, 0, store)
    }

    /// The call at the position `root` in the log has succeeded. Its answer is kept with a proof, if it is new.
    pub fn store_answer(&mut self, table: usize, goal: u32, root: u32) -> Flow {
        let answer = self.copy(Cell::structure(goal as usize))?;
        if self.tables.all[table].seen.insert(answer) {
            self.meter.spend(100)?;
            let step = self.prove(root as usize)?;
            self.tables.all[table].answers.push((answer, step));
            self.tables.additions += 1;
        }
        Ok(None)
    }

    pub fn finish_table(&mut self, call: Call, next: Next) -> Flow {
        let tables = &mut self.tables;
        let run = tables.running.pop().expect("`fill_table` has pushed it");
        let position = tables.running.len();
        self.meter.spend((tables.incomplete.len() - run.incomplete) as u64)?;
        match run.leader {
            Some(leader) if leader < position => {
                tables.incomplete.push(run.table);
                tables.all[run.table].state = State::Incomplete { round: tables.round, leader };
                for &member in &tables.incomplete[run.incomplete..] {
                    if let State::Incomplete { leader: old, .. } = &mut tables.all[member].state {
                        *old = leader;
                    }
                }
                self.depend_on(leader, call, next)?;
            }
            Some(_) if tables.additions > run.additions => {
                tables.round += 1;
                tables.incomplete.truncate(run.incomplete);
                return self.fill_table(run.table, run.candidates, call, next);
            }
            _ => {
                for member in tables.incomplete.drain(run.incomplete..).chain([run.table]) {
                    tables.all[member].state = State::Complete;
                }
            }
        }
        self.use_table(run.table, 0, call, next)
    }

    /// Unifies the call with the answer at this position, and leaves a choice point for the later ones.
    pub fn use_table(&mut self, table: usize, at: usize, call: Call, next: Next) -> Flow {
        let Table { state, answers, .. } = &self.tables.all[table];
        let Some(&(answer, step)) = answers.get(at) else { return Ok(None) };
        let has_more = at + 1 < answers.len();
        if has_more || !matches!(state, State::Complete) {
            self.push_choice(Alternative::TableAnswers { call, table, at: at + 1 }, next);
        }
        if has_more && at == 0 {
            self.notice(call, NoticeKind::UnorderedAnswers);
        }
        let answer = self.write(answer);
        let fits = self.unify(Cell::structure(call.goal as usize), answer, call)?;
        Ok(self.succeed_if(fits, call, Reason::Table(step), next))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::{KnowledgeBase, Options};

    #[test]
    fn tables_give_the_answers_that_follow() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..60 {
            let mut program = String::from(":- table p/2, q/2, r/2.\n:- dynamic p/2, q/2, r/2.\nnone :- \\+ true.\n");
            for _ in 0..6 {
                program += &format!("e({}, {}).\n", random.u8(..5), random.u8(..5));
            }
            for _ in 0..7 {
                let [head, first, second] = [3, 4, 4].map(|count| ["p", "q", "r", "e"][random.usize(..count)]);
                let body = match random.u8(..4) {
                    0 => "e(X, Y)".into(),
                    1 => format!("{first}(Y, X)"),
                    _ => format!("{first}(X, Z), {second}(Z, Y)"),
                };
                program += &format!("{head}(X, Y) :- {body}.\n");
            }
            let knowledge = KnowledgeBase::parse(&program).unwrap();
            let answers = |query: &str| -> BTreeSet<String> {
                let outcome = knowledge.ask(query, &Options { answers: usize::MAX, ..Options::default() }).unwrap();
                outcome.answers().iter().map(ToString::to_string).collect()
            };
            for query in ["p(1, Y)", "q(X, Y)", "r(2, X), p(X, Y)"] {
                assert_eq!(answers(&format!("nonvar(a), {query}")), answers(query), "{query}\n{program}");
            }
        }
    }
}
