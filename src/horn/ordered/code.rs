//! A rule's goals in the form that the machine runs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::horn::heap::{Cell, Pattern};
use crate::logic::{Body, Conditional, Formula, Symbol, Term, Terms, Var};

/// A conjunction.
pub type Goals = Rc<[Goal]>;

pub enum Goal {
    Atom {
        predicate: Symbol,
        args: Box<[Pattern]>,
        part: Part,
    },
    Or(Goals, Goals),
    /// `part` is that of the condition's negation, which holds if `otherwise` is run.
    If {
        condition: Goals,
        then: Goals,
        otherwise: Option<Goals>,
        is_soft: bool,
        part: Part,
    },
    /// `term` is the whole negation, if it was built as a term.
    Not {
        goals: Goals,
        part: Part,
        term: Option<Cell>,
    },
    /// Goals that keep their cuts to themselves.
    Call(Goals),
}

/// The part that a goal has in the derivation of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// It is the atom with this index in its rule's formula.
    Stated(u32),
    /// It is a goal of the term that `call/N` was given.
    Called,
    /// It has none: it stands under a negation, or only steers the search.
    None,
}

/// A rule, a denial or a query.
pub struct CompiledRule {
    pub head: Box<[Pattern]>,
    pub body: Goals,
    /// The variables in the order of their registers.
    pub variables: Vec<Var>,
    /// How many of them are in the head, and so get their values from the call.
    pub head_variables: usize,
    /// The atoms of the body's formula, left to right.
    pub atoms: Vec<Term>,
    /// The whole body only steers the search, so the rule explains nothing.
    pub is_opaque: bool,
}

struct Compiler<'a> {
    terms: &'a mut Terms,
    variables: Vec<Var>,
    registers: FxHashMap<Var, Var>,
    /// How many atoms of the formula have been met.
    stated: u32,
}

impl CompiledRule {
    /// `formula` is the logical reading of `body`. The `unknowns` of a query get the first registers.
    pub fn new(
        head: Option<Term>,
        unknowns: &[Var],
        body: &Body,
        formula: &Formula,
        terms: &mut Terms,
    ) -> CompiledRule {
        let mut compiler = Compiler { terms, variables: Vec::new(), registers: FxHashMap::default(), stated: 0 };
        let head = head.map_or(Box::default(), |head| compiler.arguments(head, false));
        let head_variables = compiler.variables.len();
        for &unknown in unknowns {
            compiler.register(unknown);
        }
        let goals = compiler.goals(body, true);
        let mut atoms = Vec::new();
        formula.for_each_atom(&mut |atom| atoms.push(atom));
        debug_assert_eq!(atoms.len(), compiler.stated as usize);
        let is_opaque = matches!(body, Body::Guard(_));
        CompiledRule { head, body: goals, variables: compiler.variables, head_variables, atoms, is_opaque }
    }
}

impl Compiler<'_> {
    fn register(&mut self, var: Var) {
        if !self.registers.contains_key(&var) {
            self.registers.insert(var, Var(self.variables.len() as u32));
            self.variables.push(var);
        }
    }

    /// In a body every register is filled already, so no variable occurs there for the first time.
    fn arguments(&mut self, atom: Term, is_in_body: bool) -> Box<[Pattern]> {
        let mut variables = Vec::new();
        self.terms.for_each_var(atom, |var| variables.push(var));
        for var in variables {
            self.register(var);
        }
        let numbered = self.terms.map_vars(atom, &mut |var| self.registers[&var].into());
        Pattern::arguments(self.terms, numbered, &mut vec![is_in_body; self.variables.len()])
    }

    /// The part of the next goal. The goals that are `is_stated` come in the order of the formula's atoms.
    fn part(&mut self, is_stated: bool) -> Part {
        if !is_stated {
            return Part::None;
        }
        self.stated += 1;
        Part::Stated(self.stated - 1)
    }

    fn goals(&mut self, body: &Body, is_stated: bool) -> Goals {
        let mut goals = Vec::new();
        self.add(body, is_stated, &mut goals);
        goals.into()
    }

    fn add(&mut self, body: &Body, is_stated: bool, goals: &mut Vec<Goal>) {
        match body {
            Body::Atom(atom) => {
                let args = self.arguments(*atom, true);
                goals.push(Goal::Atom { predicate: self.terms.symbol(*atom), args, part: self.part(is_stated) });
            }
            Body::And(parts) => {
                for part in parts {
                    self.add(part, is_stated, goals);
                }
            }
            Body::Or(branches, conditional) => match (&branches[..], conditional.as_deref()) {
                ([], Some(conditional)) => goals.push(self.conditional(conditional, is_stated)),
                ([only], None) => self.add(only, is_stated, goals),
                (_, conditional) => goals.push(self.disjunction(branches, conditional, is_stated)),
            },
            Body::Not(inner) => {
                goals.push(Goal::Not { goals: self.goals(inner, false), part: self.part(is_stated), term: None })
            }
            Body::Call(inner) => goals.push(Goal::Call(self.goals(inner, is_stated))),
            Body::Guard(inner) => self.add(inner, false, goals),
        }
    }

    /// There are two branches or more, the conditional included.
    fn disjunction(&mut self, branches: &[Body], conditional: Option<&Conditional>, is_stated: bool) -> Goal {
        let first = self.goals(&branches[0], is_stated);
        let rest = match (&branches[1..], conditional) {
            ([], Some(conditional)) => Rc::from([self.conditional(conditional, is_stated)]),
            ([last], None) => self.goals(last, is_stated),
            (later, _) => Rc::from([self.disjunction(later, conditional, is_stated)]),
        };
        Goal::Or(first, rest)
    }

    fn conditional(&mut self, conditional: &Conditional, is_stated: bool) -> Goal {
        let condition = self.goals(&conditional.condition, is_stated);
        let then = self.goals(&conditional.then, is_stated);
        let part = self.part(is_stated && conditional.otherwise.is_some());
        let otherwise = conditional.otherwise.as_ref().map(|otherwise| self.goals(otherwise, is_stated));
        Goal::If { condition, then, otherwise, is_soft: conditional.is_soft, part }
    }
}
