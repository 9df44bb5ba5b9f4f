//! From a program's rules to relations and rules over registers.

use super::Database;
use super::conditions::{Condition, Expression, Test};
use super::plan::{Atom, FlatRule};
use super::relation::{ConstantId, Relation};
use crate::horn::arithmetic::Function;
use crate::horn::program::{Program, callee};
use crate::horn::rules::RuleId;
use crate::logic::{Bank, Builtin, Meter, Stop, Term};

impl Database {
    /// That of the atom's predicate, or of the one that it negates.
    pub(super) fn relation(&mut self, atom: Term, bank: &Bank) -> usize {
        let (predicate, _) = callee(atom, bank);
        *self.numbers.entry(predicate).or_insert_with(|| {
            self.relations.push(Relation::new(bank.terms.arity(atom)));
            self.predicates.push(predicate);
            self.stated.push(Vec::new());
            self.is_whole.push(false);
            self.rules_for.push(Vec::new());
            self.relations.len() - 1
        })
    }

    pub(super) fn load(&mut self, program: &Program, bank: &Bank, meter: &mut Meter) -> Result<(), Stop> {
        let (mut tuple, mut last) = (Vec::new(), None);
        for id in program.relevant(bank, true) {
            let head = program.rule(id).head;
            meter.spend(15)?;
            let relation = self.relation(head, bank);
            if !program.body(id).is_empty() {
                let rule = self.flat_rule(program, id, bank);
                self.rules_for[relation].push(self.rules.len());
                self.rules.push(rule);
                continue;
            }
            // Equal atoms are one term, and a new term has a higher id than all before it.
            let is_new = last.is_none_or(|last| head > last);
            last = last.max(Some(head));
            tuple.clear();
            tuple.extend(bank.terms.args(head).iter().map(|&arg| self.domain.value(arg)));
            if is_new || self.relations[relation].rows.find(&tuple).is_none() {
                self.relations[relation].rows.push(&tuple);
                self.stated[relation].push(id);
            }
        }
        self.relations.iter_mut().for_each(|relation| relation.close_round(0));
        Ok(())
    }

    fn register(&mut self, term: Term, registers: &mut Vec<ConstantId>) -> usize {
        term.as_var().map(|var| var.index()).unwrap_or_else(|| {
            registers.push(self.domain.value(term));
            registers.len() - 1
        })
    }

    fn flat_atom(&mut self, atom: Term, registers: &mut Vec<ConstantId>, bank: &Bank) -> Atom {
        let own = bank.terms.args(atom).iter().map(|&arg| self.register(arg, registers)).collect();
        Atom { registers: own, relation: self.relation(atom, bank) }
    }

    fn expression(&mut self, term: Term, registers: &mut Vec<ConstantId>, bank: &Bank) -> Expression {
        if term.is_var() || bank.terms.is_ground(term) {
            return Expression::Register(self.register(term, registers));
        }
        let args = bank.terms.args(term);
        let Some(function) = Function::named(bank.signature.name(bank.terms.symbol(term)), args.len()) else {
            return Expression::Unknown(term);
        };
        let first = self.expression(args[0], registers, bank);
        let last = if args.len() > 1 { Some(self.expression(args[1], registers, bank)) } else { None };
        Expression::Apply(function, Box::new(first), last.map(Box::new))
    }

    fn flat_rule(&mut self, program: &Program, id: RuleId, bank: &Bank) -> FlatRule {
        let (rule, mut body, mut conditions) = (program.rule(id), Vec::new(), Vec::new());
        let registers = &mut vec![0; rule.variables as usize];
        let head = self.flat_atom(rule.head, registers, bank);
        for (place, &goal) in program.body(id).iter().enumerate() {
            let args = bank.terms.args(goal);
            let Some(builtin) = bank.signature.builtin(bank.terms.symbol(goal)) else {
                body.push(self.flat_atom(goal, registers, bank));
                continue;
            };
            let mut sides = || [0, 1].map(|side| self.register(args[side], registers));
            let test = match builtin {
                Builtin::Unify | Builtin::Same => Test::Equal(sides()),
                Builtin::Differ => Test::Differ(sides()),
                Builtin::Order(outcomes) => Test::Order(outcomes, sides()),
                Builtin::Compare(outcomes) => {
                    Test::Compare(outcomes, [0, 1].map(|side| self.expression(args[side], registers, bank)))
                }
                Builtin::Is => Test::Is(self.register(args[0], registers), self.expression(args[1], registers, bank)),
                Builtin::Fails(_) => Test::Absent(self.flat_atom(goal, registers, bank)),
                Builtin::Kind => unreachable!("a program with it is not relational"),
            };
            let mut inputs = Vec::new();
            bank.terms
                .for_each_var(if builtin == Builtin::Is { args[1] } else { goal }, |var| inputs.push(var.index()));
            let after = if builtin.is_arithmetic() { (1 << body.len()) - 1 } else { 0 };
            conditions.push(Condition { test, place, inputs, is_unification: builtin == Builtin::Unify, after });
        }
        FlatRule {
            id,
            head,
            body,
            conditions,
            registers: std::mem::take(registers),
            variables: rule.variables as usize,
        }
    }
}
