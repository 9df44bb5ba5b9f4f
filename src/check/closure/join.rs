//! Going through the solutions of a rule's body, among the atoms that a closure makes true.

use rustc_hash::FxHashSet;

use super::table::{Rows, Table, Wanted};
use super::theory::{Rule, Theory};
use crate::check::bindings::{Bindings, subsumes};
use crate::check::builtins::decide;
use crate::check::{CheckResult, Refusal, require, wrong};
use crate::logic::{Bank, Builtin, Clause, Linkage, Literal, Meter, Origin, Symbol, Term, is_impure};

pub struct Join<'a> {
    pub theories: [&'a Theory; 2],
    /// Each with its stage.
    pub calls: &'a Table,
    /// Each with its rank, which counts from 1.
    pub atoms: &'a Table,
    pub linkage: Option<&'a Linkage>,
    /// A Skolem constant may be any term, and what a query assumes must not change what fails.
    pub may_test: bool,
    pub may_negate: bool,
    pub bank: &'a mut Bank,
    pub meter: &'a mut Meter,
    pub stage: u64,
    pub bindings: Bindings,
    /// By rank.
    pub is_derived: Vec<bool>,
    pub answers: Vec<Clause>,
    pub is_answer: FxHashSet<Term>,
}

impl<'a> Join<'a> {
    pub fn call(&mut self, call: Term) -> CheckResult {
        for theory in self.theories {
            for (_, rule) in theory.heads.rows(
                &self.bank.terms,
                self.bank.terms.symbol(call),
                self.bank.terms.args(call),
                Wanted::Unifiable,
            ) {
                let rule = &theory.rules[rule as usize];
                self.rule(rule, rule.head, Some(call))?;
            }
        }
        Ok(())
    }

    pub fn rule(&mut self, rule: &Rule, head: Option<Term>, call: Option<Term>) -> CheckResult {
        self.meter.spend(10)?;
        self.bindings.restart(rule.variables);
        let call = call.map(|call| self.bindings.renamed(&mut self.bank.terms, call));
        if head.zip(call).is_none_or(|(head, call)| self.bindings.unify(&self.bank.terms, head, call)) {
            self.solve(head, &mut rule.body.to_vec(), 0, false)?;
        }
        Ok(())
    }

    /// The true atoms that may fit: stated ones, and listed ones.
    fn rows(&self, predicate: Symbol, args: &[Term], wanted: Wanted) -> [Rows<'a>; 3] {
        [&self.theories[0].facts, &self.theories[1].facts, self.atoms]
            .map(|table| table.rows(&self.bank.terms, predicate, args, wanted))
    }

    /// Whether all that follows of this goal is listed, by the calls of this stage and those before, or only `earlier`.
    fn is_covered(&self, predicate: Symbol, args: &[Term], earlier: bool) -> CheckResult<bool> {
        let (terms, mut theories) = (&self.bank.terms, self.theories.iter());
        if theories.clone().any(|theory| theory.heads.has(predicate)) {
            let is_in_time = |stage: u32| u64::from(stage) + u64::from(earlier) <= self.stage;
            let mut calls = self.calls.rows(terms, predicate, args, Wanted::MoreGeneral);
            return Ok(calls.any(|(call, stage)| is_in_time(stage) && subsumes(terms, terms.args(call), args)));
        }
        // Nothing is known of what Prolog would do with it.
        let is_foreign =
            |linkage: &Linkage| is_impure(self.bank.signature.name(predicate)) && !linkage.defined.contains(&predicate);
        if !theories.any(|theory| theory.facts.has(predicate)) && self.linkage.is_some_and(is_foreign) {
            Err(Refusal::Unfit)
        } else {
            Ok(true)
        }
    }

    /// The value of a negation, if it is known.
    pub fn fails(&mut self, negation: Term) -> CheckResult<Option<bool>> {
        let (Some(Builtin::Fails(predicate)), true) =
            (self.bank.signature.builtin(self.bank.terms.symbol(negation)), self.may_negate)
        else {
            return Err(Refusal::Unfit);
        };
        let (terms, args) = (&self.bank.terms, self.bank.terms.args(negation));
        let is_known = terms.is_ground(negation) && self.is_covered(predicate, args, true)?;
        let mut rows = self.rows(predicate, args, Wanted::MoreGeneral).into_iter().flatten();
        Ok(is_known.then(|| !rows.any(|(atom, _)| subsumes(terms, terms.args(atom), args))))
    }

    /// The first built-in subgoal whose value is known, with that value.
    fn test(&mut self, body: &[Term]) -> CheckResult<Option<(usize, bool)>> {
        for (place, &subgoal) in
            body.iter().enumerate().take(if self.bank.signature.programming.is_some() { 1_000 } else { 0 })
        {
            let Some(builtin) = self.bank.signature.builtin(self.bank.terms.symbol(subgoal)) else { continue };
            let atom = self.bindings.instance(&mut self.bank.terms, subgoal);
            let holds = match builtin {
                Builtin::Fails(_) => self.fails(atom)?,
                _ if !self.may_test && builtin != Builtin::Unify => return Err(Refusal::Unfit),
                _ => decide(
                    builtin,
                    [0, 1].map(|place| self.bank.terms.arg(atom, place)),
                    &mut self.bindings,
                    self.bank,
                    self.meter,
                ),
            };
            self.meter.spend(10)?;
            if let Some(holds) = holds {
                return Ok(Some((place, holds)));
            }
        }
        Ok(None)
    }

    /// Goes through the solutions of `body`. `rank` is the highest used so far. Returns true once the head is ground
    /// and nothing more is to be learnt of it.
    fn solve(
        &mut self,
        head: Option<Term>,
        body: &mut [Term],
        rank: u32,
        mut is_head_known: bool,
    ) -> CheckResult<bool> {
        self.meter.spend(10 + std::mem::take(&mut self.bindings.steps))?;
        if body.is_empty() {
            return self
                .conclude(head.ok_or_else(|| wrong("it violates a constraint, or makes the query true"))?, rank);
        }
        if let Some(head) = head.filter(|_| !is_head_known) {
            let args = self.bindings.arguments(&mut self.bank.terms, head);
            is_head_known = args.iter().all(|&arg| self.bank.terms.is_ground(arg));
            if is_head_known && self.is_settled(self.bank.terms.symbol(head), &args) {
                return Ok(true);
            }
        }
        let mark = self.bindings.mark();
        if let Some((place, holds)) = self.test(body)? {
            body.swap(0, place);
            let is_settled = holds && self.solve(head, &mut body[1..], rank, is_head_known)? && is_head_known;
            body.swap(0, place);
            self.bindings.undo(mark);
            return Ok(is_settled);
        }
        let length = |rows: &[Rows; 3]| rows.iter().map(Rows::length).sum::<u32>();
        let mut best: Option<(usize, [Rows; 3])> = None;
        for (place, &subgoal) in body.iter().enumerate() {
            let (predicate, args) =
                (self.bank.terms.symbol(subgoal), self.bindings.arguments(&mut self.bank.terms, subgoal));
            self.meter.spend(10)?;
            let rows = self.rows(predicate, &args, Wanted::Unifiable);
            let is_better = self.bank.signature.builtin(predicate).is_none()
                && best.is_none_or(|best| length(&rows) < length(&best.1));
            if is_better && self.is_covered(predicate, &args, false)? {
                best = Some((place, rows));
                if length(&rows) <= 1 {
                    break;
                }
            }
        }
        let (place, [stated, assumed, listed]) =
            best.ok_or_else(|| wrong("a rule needs a subgoal that no call covers"))?;
        body.swap(0, place);
        let mut is_settled = false;
        for (atom, own_rank) in stated.chain(assumed).map(|(atom, _)| (atom, 0)).chain(listed) {
            self.meter.spend(3)?;
            let atom = self.bindings.renamed(&mut self.bank.terms, atom);
            is_settled = self.bindings.unify(&self.bank.terms, body[0], atom)
                && self.solve(head, &mut body[1..], rank.max(own_rank), is_head_known)?
                && is_head_known;
            self.bindings.undo(mark);
            if is_settled {
                break;
            }
        }
        body.swap(0, place);
        Ok(is_settled)
    }

    /// Whether a ground head is itself listed, and has been derived.
    fn is_settled(&self, predicate: Symbol, args: &[Term]) -> bool {
        let Some(atom) = self.bank.terms.find(predicate, args) else { return false };
        let mut listed = self.atoms.rows(&self.bank.terms, predicate, args, Wanted::MoreGeneral);
        self.is_answer.contains(&atom)
            || listed.any(|(other, rank)| other == atom && self.is_derived[rank as usize - 1])
    }

    fn conclude(&mut self, head: Term, rank: u32) -> CheckResult<bool> {
        let (predicate, args) = (self.bank.terms.symbol(head), self.bindings.arguments(&mut self.bank.terms, head));
        if self.bank.signature.origin(predicate) == Origin::Answer {
            let answer = Clause::from_iter([Literal::new(true, self.bank.terms.app(predicate, &args))])
                .numbered(&mut self.bank.terms);
            self.answers.extend(self.is_answer.insert(answer[0].atom()).then_some(answer));
            return Ok(true);
        }
        let (terms, mut is_true, mut is_settled) = (&self.bank.terms, false, true);
        for (atom, own_rank) in self.atoms.rows(terms, predicate, &args, Wanted::Unifiable) {
            self.meter.spend(3)?;
            is_true = is_true || subsumes(terms, terms.args(atom), &args);
            if !self.is_derived[own_rank as usize - 1] && subsumes(terms, &args, terms.args(atom)) {
                self.is_derived[own_rank as usize - 1] = rank < own_rank;
                is_settled &= rank < own_rank;
            }
        }
        let is_stated = || {
            let mut rows = self.rows(predicate, &args, Wanted::MoreGeneral).into_iter().flatten();
            rows.any(|(atom, _)| subsumes(terms, terms.args(atom), &args))
        };
        require(is_true || is_stated(), "a rule gives an atom that it lacks").map(|()| is_settled)
    }
}
