//! Going through the solutions of a rule's body, among the atoms that a closure makes true.
//!
//! This is a nested-loop join by backtracking. At each level it takes a built-in subgoal that can be decided, or else
//! the covered subgoal with the fewest candidate rows, unifies it with each row, and goes on with the rest of the body.
//!
//! The *rank* of a listed atom is its position in the closure, from 1, and a stated fact has rank 0. A listed atom is
//! *derived* once it is the head of a solution that uses only lower ranks.

use rustc_hash::FxHashSet;

use super::table::{Rows, Table, Wanted};
use super::theory::{HornRule, HornTheory};
use crate::check::bindings::{Bindings, subsumes};
use crate::check::builtins::decide;
use crate::check::{CheckResult, Refusal, require, wrong};
use crate::logic::{Bank, Builtin, Clause, Linkage, Literal, Meter, Origin, Symbol, Term};

/// Built-ins are looked for only among this many of a body's remaining subgoals, as the search is made at each level.
const MOST_SUBGOALS_TESTED: usize = 1_000;

/// The state of checking one closure.
pub struct Join<'a> {
    /// The statements that were read ahead, and the others with the negated query.
    pub theories: [&'a HornTheory; 2],
    /// The closure's calls, each with its stage.
    pub calls: &'a Table,
    /// The closure's atoms, each with its rank.
    pub atoms: &'a Table,
    pub linkage: Option<&'a Linkage>,
    /// Whether built-ins other than `=` may be decided. A Skolem constant forbids it, as it could be any term.
    pub may_test: bool,
    /// Whether negations may be decided. They may not if there is a Skolem constant, or if the query assumes
    /// something, which could change what fails.
    pub may_negate: bool,
    pub bank: &'a mut Bank,
    pub meter: &'a mut Meter,
    /// The stage of the call that is being checked.
    pub stage: u64,
    pub bindings: Bindings,
    /// For each listed atom, whether it has been derived.
    pub is_derived: Vec<bool>,
    /// The query's answers so far, and their atoms.
    pub answers: Vec<Clause>,
    pub answer_atoms: FxHashSet<Term>,
}

/// The rows that may fit a goal: the facts of the two theories, and the listed atoms.
type Candidates<'a> = [Rows<'a>; 3];

/// The stages whose calls may cover a goal.
#[derive(Clone, Copy)]
enum Stages {
    UpToThis,
    Earlier,
}

impl<'a> Join<'a> {
    /// Checks each rule whose head may unify with the call.
    pub fn check_call(&mut self, call: Term) -> CheckResult {
        for theory in self.theories {
            let terms = &self.bank.terms;
            for (_, index) in theory.heads.rows(terms, terms.symbol(call), terms.args(call), Wanted::Unifiable) {
                let rule = &theory.rules[index as usize];
                self.check_rule(rule, rule.head, Some(call))?;
            }
        }
        Ok(())
    }

    /// Checks `head` for each solution of the rule's body, as far as it unifies with `call`. Without a head, the body
    /// must have no solution.
    pub fn check_rule(&mut self, rule: &HornRule, head: Option<Term>, call: Option<Term>) -> CheckResult {
        self.meter.spend(10)?;
        self.bindings.restart(rule.variables);
        let call = call.map(|call| self.bindings.renamed(&mut self.bank.terms, call));
        if head.zip(call).is_none_or(|(head, call)| self.bindings.unify(&self.bank.terms, head, call)) {
            self.solve(head, &mut rule.body.to_vec(), 0, false)?;
        }
        Ok(())
    }

    fn candidates(&self, predicate: Symbol, args: &[Term], wanted: Wanted) -> Candidates<'a> {
        [&self.theories[0].facts, &self.theories[1].facts, self.atoms]
            .map(|table| table.rows(&self.bank.terms, predicate, args, wanted))
    }

    /// Whether a goal is an instance of a stated fact or of a listed atom.
    #[inline]
    fn is_true(&self, predicate: Symbol, args: &[Term]) -> bool {
        let terms = &self.bank.terms;
        let mut rows = self.candidates(predicate, args, Wanted::MoreGeneral).into_iter().flatten();
        rows.any(|(atom, _)| subsumes(terms, terms.args(atom), args))
    }

    /// Whether the tables have all true instances of a goal. They do if it is an instance of a call, or if its
    /// predicate has no rules.
    fn is_covered(&self, predicate: Symbol, args: &[Term], stages: Stages) -> CheckResult<bool> {
        let terms = &self.bank.terms;
        if self.theories.iter().any(|theory| theory.heads.has(predicate)) {
            let is_in_time = |stage: u32| match stages {
                Stages::UpToThis => u64::from(stage) <= self.stage,
                Stages::Earlier => u64::from(stage) < self.stage,
            };
            let mut calls = self.calls.rows(terms, predicate, args, Wanted::MoreGeneral);
            return Ok(calls.any(|(call, stage)| is_in_time(stage) && subsumes(terms, terms.args(call), args)));
        }
        // A predicate such as `assert` has no clauses here, but Prolog would not take it to be false.
        let is_prologs =
            |linkage: &Linkage| self.bank.signature.is_impure(predicate) && !linkage.defined.contains(&predicate);
        let has_facts = self.theories.iter().any(|theory| theory.facts.has(predicate));
        if !has_facts && self.linkage.is_some_and(is_prologs) { Err(Refusal::Unfit) } else { Ok(true) }
    }

    /// The value of `\+ goal`. It is known only if the goal is ground, and covered at an earlier stage.
    pub fn decide_negation(&self, negation: Term) -> CheckResult<Option<bool>> {
        let terms = &self.bank.terms;
        let predicate = match self.bank.signature.builtin(terms.symbol(negation)) {
            Some(Builtin::Fails(predicate)) if self.may_negate => predicate,
            _ => return Err(Refusal::Unfit),
        };
        let args = terms.args(negation);
        let is_known = terms.is_ground(negation) && self.is_covered(predicate, args, Stages::Earlier)?;
        Ok(is_known.then(|| !self.is_true(predicate, args)))
    }

    /// The position of the first built-in subgoal whose value is known, and that value.
    fn decide_builtin(&mut self, body: &[Term]) -> CheckResult<Option<(usize, bool)>> {
        if self.bank.signature.programming.is_none() {
            return Ok(None);
        }
        for (place, &subgoal) in body.iter().enumerate().take(MOST_SUBGOALS_TESTED) {
            let Some(builtin) = self.bank.signature.builtin(self.bank.terms.symbol(subgoal)) else { continue };
            let atom = self.bindings.instance(&mut self.bank.terms, subgoal);
            let holds = match builtin {
                Builtin::Fails(_) => self.decide_negation(atom)?,
                _ if !self.may_test && builtin != Builtin::Unify => return Err(Refusal::Unfit),
                _ => {
                    let arguments = [0, 1].map(|place| self.bank.terms.arg(atom, place));
                    decide(builtin, arguments, &mut self.bindings, self.bank, self.meter)
                }
            };
            self.meter.spend(10)?;
            if let Some(holds) = holds {
                return Ok(Some((place, holds)));
            }
        }
        Ok(None)
    }

    /// The position of the covered subgoal with the fewest candidates, and those candidates.
    #[inline]
    fn choose_subgoal(&mut self, body: &[Term]) -> CheckResult<(usize, Candidates<'a>)> {
        let length = |rows: &Candidates| rows.iter().map(Rows::length).sum::<u32>();
        let mut best: Option<(usize, Candidates)> = None;
        for (place, &subgoal) in body.iter().enumerate() {
            let predicate = self.bank.terms.symbol(subgoal);
            let args = self.bindings.arguments(&mut self.bank.terms, subgoal);
            self.meter.spend(10)?;
            let rows = self.candidates(predicate, &args, Wanted::Unifiable);
            let is_better = self.bank.signature.builtin(predicate).is_none()
                && best.is_none_or(|(_, best_rows)| length(&rows) < length(&best_rows));
            if is_better && self.is_covered(predicate, &args, Stages::UpToThis)? {
                best = Some((place, rows));
                if length(&rows) <= 1 {
                    break;
                }
            }
        }
        best.ok_or_else(|| wrong("a rule needs a subgoal that no call covers"))
    }

    /// Goes through the solutions of `body`, and checks `head` for each. `rank` is the highest rank used so far.
    /// The subgoal that is chosen is swapped to the front of `body`, and afterwards back again.
    ///
    /// Returns whether the head is *settled*: true, and derived if it is listed. If the head is also ground, further
    /// solutions can tell nothing new, and are skipped.
    fn solve(
        &mut self,
        head: Option<Term>,
        body: &mut [Term],
        rank: u32,
        mut is_head_ground: bool,
    ) -> CheckResult<bool> {
        self.meter.spend(10 + std::mem::take(&mut self.bindings.steps))?;
        if body.is_empty() {
            let head = head.ok_or_else(|| wrong("it violates a constraint, or makes the query true"))?;
            return self.conclude(head, rank);
        }
        if !is_head_ground && let Some(head) = head {
            let args = self.bindings.arguments(&mut self.bank.terms, head);
            is_head_ground = args.iter().all(|&arg| self.bank.terms.is_ground(arg));
            if is_head_ground && self.is_settled(self.bank.terms.symbol(head), &args) {
                return Ok(true);
            }
        }
        let mark = self.bindings.mark();
        if let Some((place, holds)) = self.decide_builtin(body)? {
            body.swap(0, place);
            let is_settled = holds && self.solve(head, &mut body[1..], rank, is_head_ground)? && is_head_ground;
            body.swap(0, place);
            self.bindings.undo(mark);
            return Ok(is_settled);
        }
        let (place, [stated, assumed, listed]) = self.choose_subgoal(body)?;
        body.swap(0, place);
        let mut is_settled = false;
        for (atom, atom_rank) in stated.chain(assumed).map(|(atom, _)| (atom, 0)).chain(listed) {
            self.meter.spend(3)?;
            let atom = self.bindings.renamed(&mut self.bank.terms, atom);
            is_settled = self.bindings.unify(&self.bank.terms, body[0], atom)
                && self.solve(head, &mut body[1..], rank.max(atom_rank), is_head_ground)?
                && is_head_ground;
            self.bindings.undo(mark);
            if is_settled {
                break;
            }
        }
        body.swap(0, place);
        Ok(is_settled)
    }

    /// Whether a ground head is an answer that has been found, or is itself listed and has been derived.
    fn is_settled(&self, predicate: Symbol, args: &[Term]) -> bool {
        let Some(atom) = self.bank.terms.find(predicate, args) else { return false };
        let mut listed = self.atoms.rows(&self.bank.terms, predicate, args, Wanted::MoreGeneral);
        self.answer_atoms.contains(&atom)
            || listed.any(|(other, rank)| other == atom && self.is_derived[rank as usize - 1])
    }

    /// Deals with the head of one solution, whose highest rank is `rank`. Returns whether the head is settled.
    fn conclude(&mut self, head: Term, rank: u32) -> CheckResult<bool> {
        let predicate = self.bank.terms.symbol(head);
        let args = self.bindings.arguments(&mut self.bank.terms, head);
        if self.bank.signature.origin(predicate) == Origin::Answer {
            self.add_answer(predicate, &args);
            return Ok(true);
        }
        let terms = &self.bank.terms;
        let mut is_listed = false;
        let mut is_settled = true;
        for (atom, atom_rank) in self.atoms.rows(terms, predicate, &args, Wanted::Unifiable) {
            self.meter.spend(3)?;
            is_listed = is_listed || subsumes(terms, terms.args(atom), &args);
            // The solution derives each listed instance of its head that comes after all the atoms that it used.
            let is_derived = &mut self.is_derived[atom_rank as usize - 1];
            if !*is_derived && subsumes(terms, &args, terms.args(atom)) {
                *is_derived = rank < atom_rank;
                is_settled &= *is_derived;
            }
        }
        require(is_listed || self.is_true(predicate, &args), "a rule gives an atom that it lacks")?;
        Ok(is_settled)
    }

    #[inline]
    fn add_answer(&mut self, predicate: Symbol, args: &[Term]) {
        let literal = Literal::new(true, self.bank.terms.app(predicate, args));
        let answer = Clause::from_iter([literal]).numbered(&mut self.bank.terms);
        if self.answer_atoms.insert(answer[0].atom()) {
            self.answers.push(answer);
        }
    }
}
