//! Stage 4: Skolemize. `∃y` goes, and `y` becomes a new function of the universal variables around it:
//! `∀x ∃y Loves(x, y)` becomes `∀x Loves(x, sk1(x))`. The term `sk1(x)` is the *witness* of `y`.
//!
//! The result is satisfiable just when the formula is, but is not equivalent to it.

use rustc_hash::FxHashMap;

use super::{aliases, miniscope};
use crate::logic::{Bank, Formula, Kind, Meter, Origin, Stop, Substitution, Term, Var};

/// Which of the universal variables around it a Skolem function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arguments {
    /// All of them, as a course teaches.
    Enclosing,
    /// Only those on which the witness depends, which gives smaller terms. See [`miniscope`].
    Needed,
}

/// Skolemizes a formula that has been through stage 3. Also returns the witness of each existential variable.
pub fn skolemize(
    formula: &Formula,
    arguments: Arguments,
    bank: &mut Bank,
    meter: &mut Meter,
) -> Result<(Formula, Substitution), Stop> {
    let mut skolemizer = Skolemizer {
        bank,
        meter,
        arguments,
        universals: Vec::new(),
        witnesses: FxHashMap::default(),
        witnesses_in_order: Vec::new(),
        stop: None,
    };
    let result = skolemizer.formula(formula);
    match skolemizer.stop {
        Some(stop) => Err(stop),
        None => Ok((result, Substitution(skolemizer.witnesses_in_order))),
    }
}

struct Skolemizer<'a> {
    bank: &'a mut Bank,
    meter: &'a mut Meter,
    arguments: Arguments,
    /// The universal variables in scope, outermost first.
    universals: Vec<Var>,
    witnesses: FxHashMap<Var, Term>,
    witnesses_in_order: Vec<(Var, Term)>,
    /// Set once a limit is reached. The walk then only unwinds, and its result is thrown away.
    stop: Option<Stop>,
}

impl Skolemizer<'_> {
    fn formula(&mut self, formula: &Formula) -> Formula {
        match formula {
            _ if self.stop.is_some() => Formula::True,
            Formula::Atom(_) if self.witnesses.is_empty() => formula.clone(),
            Formula::Atom(atom) => Formula::Atom(
                self.bank.terms.map_vars(*atom, &mut |var| self.witnesses.get(&var).copied().unwrap_or(var.into())),
            ),
            Formula::Forall(var, body) => {
                self.universals.push(*var);
                let body = self.formula(body);
                self.universals.pop();
                body.forall(&[*var])
            }
            Formula::Exists(var, body) => {
                let args = self.arguments(*var, body);
                let symbol = self.bank.signature.fresh("sk", args.len(), Kind::Function, Origin::Skolem);
                if self.arguments == Arguments::Enclosing {
                    aliases::give(symbol, *var, body, self.bank);
                }
                let witness = self.bank.terms.app(symbol, &args);
                self.witnesses.insert(*var, witness);
                self.witnesses_in_order.push((*var, witness));
                self.formula(body)
            }
            _ => formula.map_children(|child| self.formula(child)),
        }
    }

    /// The arguments of the witness for `∃var body`.
    fn arguments(&mut self, var: Var, body: &Formula) -> Vec<Term> {
        let mut arguments = self.universals.clone();
        if self.arguments == Arguments::Needed && !arguments.is_empty() {
            self.stop = self.meter.spend(20 * body.size() as u64).err();
            let mut needed = miniscope::dependencies(var, body, &self.bank.terms);
            // An outer existential variable has become a witness, so its arguments are needed in its place.
            for witness in needed.iter().filter_map(|var| self.witnesses.get(var)).copied().collect::<Vec<_>>() {
                needed.extend(self.bank.terms.args(witness).iter().filter_map(|arg| arg.as_var()));
            }
            arguments.retain(|var| needed.contains(var));
        }
        arguments.into_iter().map(Term::from).collect()
    }
}
