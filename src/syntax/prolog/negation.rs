//! Turning negation as failure into an atom, so that clauses and proofs need no new kind of literal.
//!
//! `\+ p(X)` becomes an atom of a built-in predicate that holds when `p(X)` fails. Other negations take two steps.
//!
//! 1. `scope` finds the *local* variables of each negation: those that occur nowhere outside it. `\+ enrolled(_, C)`
//!    says that no one is enrolled in `C`.
//! 2. `auxiliary` makes a predicate for the negated goal, here `goal1(C) :- enrolled(_, C)`, and the negation is that
//!    of `goal1(C)`. The arguments are the goal's largest subterms without local variables, and the rest is a
//!    `Template`. So a goal and all its instances have the same predicate, and can be printed as they were written.

use rustc_hash::FxHashSet;

use crate::logic::{Bank, Builtin, Formula, Goal, Kind, Origin, Symbol, Template, Term, Var};

/// The variables that a goal can bind, in order.
fn bindable_variables(goal: &Goal, bank: &Bank, found: &mut Vec<Var>) {
    match goal {
        Goal::Atom(atom) if is_non_unification(*atom, bank) => {}
        Goal::Atom(atom) => bank.terms.for_each_var(*atom, |var| found.push(var)),
        Goal::And(parts) | Goal::Or(parts) => {
            for part in parts {
                bindable_variables(part, bank, found);
            }
        }
        Goal::Not(..) => {}
    }
}

/// Whether the atom is `A \= B`, which is short for `\+ A = B`.
pub fn is_non_unification(atom: Term, bank: &Bank) -> bool {
    let symbol = bank.terms.symbol(atom);
    bank.signature.builtin(symbol) == Some(Builtin::Differ) && bank.signature.name(symbol) == "\\="
}

fn has_negation(goal: &Goal, bank: &Bank) -> bool {
    match goal {
        Goal::Atom(atom) => is_non_unification(*atom, bank),
        Goal::And(parts) | Goal::Or(parts) => parts.iter().any(|part| has_negation(part, bank)),
        Goal::Not(..) => true,
    }
}

/// Fills in each negation's local variables: those that are neither `outer` nor bindable by a goal beside it.
pub fn scope(goal: Goal, outer: &FxHashSet<Var>, bank: &mut Bank) -> Goal {
    match goal {
        _ if !has_negation(&goal, bank) => goal,
        // `X \= f(_)` says that X is no `f` at all.
        Goal::Atom(atom) => {
            let args = bank.terms.args(atom).to_vec();
            let mut has_local = false;
            bank.terms.for_each_var(atom, |var| has_local |= !outer.contains(&var));
            let unification = Goal::Atom(bank.terms.app(Symbol::EQUALS, &args));
            if has_local { scope(Goal::Not(Vec::new(), Box::new(unification)), outer, bank) } else { goal }
        }
        Goal::Or(parts) => Goal::Or(parts.into_iter().map(|part| scope(part, outer, bank)).collect()),
        Goal::And(parts) => Goal::And(scope_conjuncts(parts, outer, bank)),
        Goal::Not(_, inner) => {
            let mut locals = Vec::new();
            let mut visible = outer.clone();
            bindable_variables(&inner, bank, &mut locals);
            locals.retain(|&var| visible.insert(var));
            Goal::Not(locals, Box::new(scope(*inner, &visible, bank)))
        }
    }
}

/// Applies `scope` to each conjunct, for which the variables that the others can bind are outer ones too.
fn scope_conjuncts(parts: Vec<Goal>, outer: &FxHashSet<Var>, bank: &mut Bank) -> Vec<Goal> {
    // The else branch of a long if-then-else is large. Its variables are gathered only if its neighbour needs them.
    let mut bindable: Vec<Option<Vec<Var>>> = vec![None; parts.len()];
    let mut outers = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let mut visible = has_negation(part, bank).then(|| outer.clone());
        if let Some(visible) = visible.as_mut().filter(|_| !is_negation_without_locals(part, outer, bank)) {
            for (other, variables) in bindable.iter_mut().enumerate().filter(|&(other, _)| other != index) {
                visible.extend(variables.get_or_insert_with(|| bindable_set(&parts[other], bank)).iter());
            }
        }
        outers.push(visible);
    }
    let scoped = |(part, visible): (Goal, Option<FxHashSet<Var>>)| match visible {
        Some(visible) => scope(part, &visible, bank),
        None => part,
    };
    parts.into_iter().zip(outers).map(scoped).collect()
}

fn bindable_set(goal: &Goal, bank: &Bank) -> Vec<Var> {
    let mut variables = Vec::new();
    bindable_variables(goal, bank, &mut variables);
    variables.sort_unstable();
    variables.dedup();
    variables
}

fn is_negation_without_locals(goal: &Goal, outer: &FxHashSet<Var>, bank: &Bank) -> bool {
    let Goal::Not(_, inner) = goal else { return false };
    let mut has_others = false;
    inner.for_each_atom(&mut |atom| bank.terms.for_each_var(atom, |var| has_others |= !outer.contains(&var)));
    !has_others
}

/// The formula of a goal that `scope` has gone over.
pub fn formula(goal: &Goal, bank: &mut Bank) -> Formula {
    match goal {
        Goal::Atom(atom) => Formula::Atom(*atom),
        Goal::And(parts) => Formula::all(parts.iter().map(|part| formula(part, bank)).collect()),
        Goal::Or(parts) => Formula::any(parts.iter().map(|part| formula(part, bank)).collect()),
        Goal::Not(locals, inner) => {
            let atom = match **inner {
                Goal::Atom(atom)
                    if locals.is_empty() && bank.signature.origin(bank.terms.symbol(atom)) == Origin::User =>
                {
                    atom
                }
                _ => auxiliary(locals, inner, bank),
            };
            Formula::Atom(bank.negation(atom))
        }
    }
}

/// In a template, local variables are numbered from here, and arguments from 0.
const FIRST_LOCAL: u32 = 1 << 20;

/// Splits a goal into a template and its arguments.
struct Abstraction<'a> {
    bank: &'a mut Bank,
    arguments: Vec<Term>,
    /// The locals in scope, innermost last, each with its number once it has been met.
    locals: Vec<(Var, Option<Var>)>,
    /// How many different locals have been met.
    met: u32,
    /// How many occurrences of locals have been met.
    uses: usize,
}

impl Abstraction<'_> {
    fn term(&mut self, term: Term) -> Term {
        if let Some((_, number)) = self.locals.iter_mut().rfind(|(local, _)| Some(*local) == term.as_var()) {
            self.met += u32::from(number.is_none());
            self.uses += 1;
            return (*number.get_or_insert(Var(FIRST_LOCAL + self.met))).into();
        }
        let known = self.arguments.len();
        let uses = self.uses;
        if !term.is_var() && !self.bank.terms.is_ground(term) && !self.locals.is_empty() {
            let abstracted = self.arguments_of(term);
            if self.uses > uses {
                return abstracted;
            }
        }
        // The term has no local, so it is an argument as a whole.
        self.arguments.truncate(known);
        self.arguments.push(term);
        Var(known as u32).into()
    }

    fn arguments_of(&mut self, term: Term) -> Term {
        let args: Vec<Term> = self.bank.terms.args(term).to_vec().into_iter().map(|arg| self.term(arg)).collect();
        self.bank.terms.app(self.bank.terms.symbol(term), &args)
    }

    fn quantified(&mut self, locals: &[Var], goal: &Goal) -> (Vec<Var>, Goal) {
        let outer = self.locals.len();
        self.locals.extend(locals.iter().map(|&var| (var, None)));
        let goal = self.goal(goal);
        let mut numbers: Vec<Var> = self.locals.drain(outer..).filter_map(|(_, number)| number).collect();
        numbers.sort_unstable();
        (numbers, goal)
    }

    fn goal(&mut self, goal: &Goal) -> Goal {
        match goal {
            Goal::Atom(atom) => Goal::Atom(self.arguments_of(*atom)),
            Goal::And(parts) => Goal::And(parts.iter().map(|part| self.goal(part)).collect()),
            Goal::Or(parts) => Goal::Or(parts.iter().map(|part| self.goal(part)).collect()),
            Goal::Not(locals, inner) => {
                let (locals, inner) = self.quantified(locals, inner);
                Goal::Not(locals, Box::new(inner))
            }
        }
    }
}

/// The atom that holds just when the goal does for some values of `locals`.
pub fn auxiliary(locals: &[Var], goal: &Goal, bank: &mut Bank) -> Term {
    let mut abstraction = Abstraction { bank, arguments: Vec::new(), locals: Vec::new(), met: 0, uses: 0 };
    let (locals, goal) = abstraction.quantified(locals, goal);
    let arguments = abstraction.arguments;
    let template = Template { locals, goal };
    let templates = bank.signature.programming.iter().flat_map(|programming| &programming.templates);
    let known = templates.into_iter().find(|(_, other)| **other == template).map(|(&symbol, _)| symbol);
    let symbol = known.unwrap_or_else(|| {
        let name = format!("goal{}", bank.signature.programming_mut().templates.len() + 1);
        let symbol = bank.signature.intern(&name, arguments.len(), Kind::Predicate, Origin::BuiltIn);
        bank.signature.programming_mut().templates.insert(symbol, template);
        symbol
    });
    bank.terms.app(symbol, &arguments)
}

/// The rule of an auxiliary predicate.
pub fn definition(symbol: Symbol, template: &Template, bank: &mut Bank) -> Formula {
    let body = formula(&template.goal, bank);
    let parameters: Vec<Term> = (0..bank.signature.arity(symbol) as u32).map(|number| Var(number).into()).collect();
    let rule = Formula::Implies(Box::new(body), Box::new(Formula::Atom(bank.terms.app(symbol, &parameters))));
    let numbered = rule.free_variables(&bank.terms);
    let named: Vec<Var> =
        (0..numbered.len()).map(|index| bank.signature.variable(&crate::logic::usual_variable(index, true))).collect();
    let renaming =
        numbered.into_iter().zip(named.iter().map(|&var| var.into())).collect::<crate::logic::Substitution>();
    renaming.apply_to_formula(bank, &rule).forall(&named)
}
