//! What each predicate means, and which of its clauses fit a goal.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::code::CompiledRule;
use crate::horn::heap::Heap;
use crate::logic::{
    Bank, Body, Builtin, Claim, FAILURES, Formula, Place, Primitive, Problem, Symbol, Term, Terms, WrittenRule,
};
use crate::syntax::{is_output, library_name};

/// Clauses are indexed by at most this many of their first arguments.
const INDEXED_ARGUMENTS: usize = 8;

/// What a call of a predicate does.
#[derive(Clone, Copy)]
pub enum Procedure {
    /// It tries the clauses of `Procedures::definitions[index]`.
    Clauses {
        index: usize,
        is_output: bool,
        is_tabled: bool,
    },
    Builtin(Builtin),
    Primitive(Primitive),
    /// It fails, as `fail` does, or a dynamic predicate without clauses.
    Fail,
    /// It fails, but the predicate is defined nowhere.
    Undefined,
    /// Prolog has it, and `prove` does not.
    Unsupported,
    /// A directive that is not run may have changed its clauses.
    Changed,
}

/// Indexes of statements, in the order written.
pub type Statements = Rc<[u32]>;

/// The clauses of a predicate, by the top symbol of one argument of their heads.
#[derive(Default)]
struct ArgumentIndex {
    keyed: FxHashMap<Symbol, Vec<u32>>,
    /// The clauses that have a variable there, and so fit every goal.
    open: Vec<u32>,
    /// The two kinds together, for each symbol that a goal has had.
    merged: FxHashMap<Symbol, Statements>,
}

struct Definition {
    statements: Statements,
    /// Each is built when it is first needed.
    indexes: Vec<Option<ArgumentIndex>>,
}

/// The statements of a linked problem, as Prolog's clauses.
pub struct Procedures<'a> {
    pub problem: &'a Problem,
    /// The statements without a head.
    pub(super) denials: Vec<u32>,
    by_head: FxHashMap<Symbol, Vec<u32>>,
    written: FxHashMap<(Place, Option<Term>), &'a WrittenRule>,
    known: FxHashMap<Symbol, Procedure>,
    definitions: Vec<Definition>,
    compiled: FxHashMap<u32, Rc<CompiledRule>>,
}

/// The head and the body of a statement that `Body::of_statement` accepts.
pub fn sides(formula: &Formula) -> (Option<Term>, &Formula) {
    match formula.matrix() {
        Formula::Atom(head) => (Some(*head), &Formula::True),
        Formula::Implies(body, head) => (head.as_literal().map(|head| head.atom()), body),
        Formula::Not(body) => (None, body),
        _ => unreachable!("`Procedures::new` has accepted it"),
    }
}

impl<'a> Procedures<'a> {
    /// Fails with the index of the first statement that is no fact, rule or denial.
    pub fn new(problem: &'a Problem, bank: &Bank) -> Result<Procedures<'a>, u32> {
        let mut denials = Vec::new();
        let mut by_head = FxHashMap::<Symbol, Vec<u32>>::default();
        for (index, statement) in (0..).zip(problem.statements.iter()) {
            // In a program, different constants differ anyway.
            let Claim::Formula(formula) = &statement.claim else { continue };
            let (head, _) = Body::of_statement(formula).ok_or(index)?;
            match head.map(|head| bank.terms.symbol(head)) {
                None => denials.push(index),
                Some(predicate) if bank.signature.builtin(predicate).is_some() => return Err(index),
                Some(predicate) => by_head.entry(predicate).or_default().push(index),
            }
        }
        let rules = problem.linkage.iter().flat_map(|linkage| linkage.rules.iter());
        Ok(Procedures {
            problem,
            denials,
            by_head,
            written: rules.map(|rule| ((rule.place, rule.head), rule)).collect(),
            known: FxHashMap::default(),
            definitions: Vec::new(),
            compiled: FxHashMap::default(),
        })
    }

    pub(super) fn formula(&self, statement: u32) -> &'a Formula {
        match &self.problem.statements[statement as usize].claim {
            Claim::Formula(formula) => formula,
            Claim::Distinct(_) => unreachable!("it is no clause"),
        }
    }

    pub(super) fn place(&self, statement: u32) -> Place {
        self.problem.statements[statement as usize].place
    }

    pub(super) fn is_library(&self, statement: u32) -> bool {
        self.problem.linkage.as_ref().is_some_and(|linkage| linkage.library == self.place(statement).file)
    }

    /// A statement as the machine runs it. It is compiled when it is first tried.
    pub(super) fn compiled(&mut self, statement: u32, terms: &mut Terms) -> Rc<CompiledRule> {
        if let Some(rule) = self.compiled.get(&statement) {
            return rule.clone();
        }
        let (head, formula) = sides(self.formula(statement));
        let body = self.written.get(&(self.place(statement), head)).map_or(&Body::TRUE, |rule| &*rule.body).clone();
        let rule = Rc::new(CompiledRule::new(head, &[], &body, formula, terms));
        self.compiled.insert(statement, rule.clone());
        rule
    }

    #[inline]
    pub(super) fn procedure(&mut self, predicate: Symbol, bank: &Bank) -> Procedure {
        match self.known.get(&predicate) {
            Some(&procedure) => procedure,
            None => {
                let procedure = self.look_up(predicate, bank);
                self.known.insert(predicate, procedure);
                procedure
            }
        }
    }

    /// The program's own clauses come first, as it may define a predicate that Prolog has too.
    fn look_up(&mut self, predicate: Symbol, bank: &Bank) -> Procedure {
        let signature = &bank.signature;
        let (name, arity) = (library_name(predicate, signature), signature.arity(predicate));
        let has_clauses = self.by_head.contains_key(&predicate);
        if self
            .problem
            .linkage
            .as_ref()
            .is_some_and(|linkage| linkage.may_be_changed(predicate, has_clauses, signature))
        {
            return Procedure::Changed;
        }
        if let Some(statements) = self.by_head.remove(&predicate) {
            let is_output = self.is_library(statements[0]) && is_output(predicate, signature);
            let is_tabled = self.problem.linkage.as_ref().is_some_and(|linkage| linkage.tabled.contains(&predicate));
            let indexes = (0..arity.min(INDEXED_ARGUMENTS)).map(|_| None).collect();
            self.definitions.push(Definition { statements: statements.into(), indexes });
            return Procedure::Clauses { index: self.definitions.len() - 1, is_output, is_tabled };
        }
        let is_declared = self.problem.linkage.as_ref().is_some_and(|linkage| linkage.defined.contains(&predicate));
        match (signature.builtin(predicate), Primitive::named(name, arity)) {
            (Some(builtin), _) => Procedure::Builtin(builtin),
            _ if is_declared || FAILURES.contains(&name) => Procedure::Fail,
            (_, Some(primitive)) => Procedure::Primitive(primitive),
            // Outside `bagof` and `setof`, `X^Goal` is an error in Prolog.
            _ if signature.is_impure(predicate) || name == "^" => Procedure::Unsupported,
            _ => Procedure::Undefined,
        }
    }

    /// The clauses of a definition that may fit the goal at this address, by the argument that leaves the fewest.
    pub(super) fn candidates(&mut self, definition: usize, goal: u32, heap: &Heap, terms: &Terms) -> Statements {
        let mut best = self.definitions[definition].statements.clone();
        for (position, &arg) in heap.arguments_at(goal).iter().enumerate().take(INDEXED_ARGUMENTS) {
            if best.len() > 1
                && let Some(symbol) = heap.symbol(terms, arg)
            {
                let fitting = self.fitting(definition, position, symbol, terms);
                if fitting.len() < best.len() {
                    best = fitting;
                }
            }
        }
        best
    }

    fn fitting(&mut self, definition: usize, position: usize, symbol: Symbol, terms: &Terms) -> Statements {
        if self.definitions[definition].indexes[position].is_none() {
            self.definitions[definition].indexes[position] = Some(self.index(definition, position, terms));
        }
        let index = self.definitions[definition].indexes[position].get_or_insert_default();
        // All symbols that no head has share one list. `=` is no function, so it can stand for them.
        let key = if index.keyed.contains_key(&symbol) { symbol } else { Symbol::EQUALS };
        let merge = || {
            let mut statements = [index.keyed.get(&key).map_or(&[][..], |keyed| keyed), &index.open].concat();
            statements.sort_unstable();
            statements.into()
        };
        index.merged.entry(key).or_insert_with(merge).clone()
    }

    fn index(&self, definition: usize, position: usize, terms: &Terms) -> ArgumentIndex {
        let mut index = ArgumentIndex::default();
        for &statement in self.definitions[definition].statements.iter() {
            let (head, _) = sides(self.formula(statement));
            match head.map(|head| terms.arg(head, position)).filter(|arg| !arg.is_var()) {
                Some(arg) => index.keyed.entry(terms.symbol(arg)).or_default().push(statement),
                None => index.open.push(statement),
            }
        }
        index
    }
}
