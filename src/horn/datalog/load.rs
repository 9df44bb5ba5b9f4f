//! Loading a program: its facts become rows, and its rules become rules over registers.

use super::Database;
use super::conditions::{Condition, Expression, Test};
use super::plan::{Atom, FlatRule};
use super::relation::{ConstantId, Relation};
use crate::horn::arithmetic::Function;
use crate::horn::program::{Program, callee};
use crate::horn::rules::RuleId;
use crate::logic::{Bank, Builtin, Meter, Stop, Term};

impl Database {
    /// The number of the relation for the atom's predicate, or for the one that it negates. The relation is made if it
    /// is new.
    pub(super) fn relation(&mut self, atom: Term, bank: &Bank) -> usize {
        let (predicate, _) = callee(atom, bank);
        *self.relation_numbers.entry(predicate).or_insert_with(|| {
            self.relations.push(Relation::new(bank.terms.arity(atom)));
            self.predicates.push(predicate);
            self.stated.push(Vec::new());
            self.is_complete.push(false);
            self.rules_for.push(Vec::new());
            self.relations.len() - 1
        })
    }

    pub(super) fn load(&mut self, program: &Program, bank: &Bank, meter: &mut Meter) -> Result<(), Stop> {
        let mut tuple = Vec::new();
        let mut newest = None;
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
            // Equal atoms are one term. So a fact with a higher id than all before it is no repeat, and needs no
            // lookup.
            let is_new = newest.is_none_or(|newest| head > newest);
            newest = newest.max(Some(head));
            tuple.clear();
            tuple.extend(bank.terms.args(head).iter().map(|&arg| self.domain.value(arg)));
            if is_new || self.relations[relation].rows.find(&tuple).is_none() {
                self.relations[relation].rows.push(&tuple);
                self.stated[relation].push(id);
            }
        }
        for relation in &mut self.relations {
            relation.close_round(0);
        }
        Ok(())
    }

    /// The register of a variable, or a new one that holds a ground term.
    fn register(&mut self, term: Term, registers: &mut Vec<ConstantId>) -> usize {
        term.as_var().map(|var| var.index()).unwrap_or_else(|| {
            registers.push(self.domain.value(term));
            registers.len() - 1
        })
    }

    fn flat_atom(&mut self, atom: Term, registers: &mut Vec<ConstantId>, bank: &Bank) -> Atom {
        let arguments = bank.terms.args(atom).iter().map(|&arg| self.register(arg, registers)).collect();
        Atom { registers: arguments, relation: self.relation(atom, bank) }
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
        let second = if args.len() > 1 { Some(self.expression(args[1], registers, bank)) } else { None };
        Expression::Apply(function, Box::new(first), second.map(Box::new))
    }

    fn flat_rule(&mut self, program: &Program, id: RuleId, bank: &Bank) -> FlatRule {
        let rule = program.rule(id);
        let variables = rule.variables as usize;
        let mut registers = vec![0; variables];
        let head = self.flat_atom(rule.head, &mut registers, bank);
        let mut body = Vec::new();
        let mut conditions = Vec::new();
        for (place, &goal) in program.body(id).iter().enumerate() {
            let Some(builtin) = bank.signature.builtin(bank.terms.symbol(goal)) else {
                body.push(self.flat_atom(goal, &mut registers, bank));
                continue;
            };
            let test = self.test(builtin, goal, &mut registers, bank);
            let input = if builtin == Builtin::Is { bank.terms.arg(goal, 1) } else { goal };
            let mut inputs = Vec::new();
            bank.terms.for_each_var(input, |var| inputs.push(var.index()));
            // Arithmetic can end in an error, so it waits for all the subgoals written before it.
            let after = if builtin.is_arithmetic() { (1 << body.len()) - 1 } else { 0 };
            conditions.push(Condition { test, place, inputs, is_unification: builtin == Builtin::Unify, after });
        }
        FlatRule { id, head, body, conditions, registers, variables }
    }

    fn test(&mut self, builtin: Builtin, goal: Term, registers: &mut Vec<ConstantId>, bank: &Bank) -> Test {
        let args = bank.terms.args(goal);
        let mut sides = || [0, 1].map(|side| self.register(args[side], registers));
        match builtin {
            Builtin::Unify | Builtin::Same => Test::Equal(sides()),
            Builtin::Differ => Test::Differ(sides()),
            Builtin::Order(outcomes) => Test::Order(outcomes, sides()),
            Builtin::Compare(outcomes) => {
                Test::Compare(outcomes, [0, 1].map(|side| self.expression(args[side], registers, bank)))
            }
            Builtin::Is => Test::Is(self.register(args[0], registers), self.expression(args[1], registers, bank)),
            Builtin::Fails(_) => Test::Absent(self.flat_atom(goal, registers, bank)),
            Builtin::Kind => unreachable!("a program with it is not relational"),
        }
    }
}
