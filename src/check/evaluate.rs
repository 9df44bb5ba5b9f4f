//! Evaluating formulas in a finite interpretation.
//!
//! A quantifier over `k` variables has `size^k` assignments, too many to try each in full. So the logic has three
//! values: under a partial assignment a formula is true, false or not yet known (`None`). Variables are assigned one at
//! a time, and only while the body is not known. In `∀x ∀y ∀z (¬P(x) ∨ Q(y, z))`, no `y` or `z` is tried where `P(x)`
//! is false.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Assumptions, CheckResult, Refusal, require, wrong};
use crate::evidence::Interpretation;
use crate::logic::stack::deep;
use crate::logic::{Bank, Claim, Formula, Limits, Meter, Place, Symbol, Term, Var};

/// Checks that every statement holds, that distinct constants differ, and that the query has the value given.
pub fn model(
    interpretation: &Interpretation,
    given: Assumptions,
    query_holds: Option<bool>,
    bank: &Bank,
    limits: &Limits,
) -> CheckResult {
    if given.problem.linkage.as_ref().is_some_and(|linkage| linkage.calls_impure(&bank.signature)) {
        return Err(Refusal::Unfit);
    }
    let mut evaluator = Evaluator::new(interpretation, bank, limits)?;
    for statement in given.problem.statements.iter() {
        if let Claim::Formula(formula) = &statement.claim
            && !evaluator.holds(formula)?
        {
            let Place { file, line, .. } = statement.place;
            let file = &given.problem.files[file as usize];
            return Err(wrong(&format!("the statement at {file}:{line} is false in it")));
        }
    }
    for (_, members) in given.distinct.groups() {
        require(evaluator.are_distinct(members)?, "two distinct constants denote one element")?;
    }
    let value = given.query.map(|query| evaluator.holds(&query.formula())).transpose()?;
    require(value == query_holds, "the query does not have the truth value that is claimed")
}

/// Variables, each with an element of the domain.
type Assignment = Vec<(Var, usize)>;

/// Gives formulas their truth values, and terms their elements, in one interpretation.
pub struct Evaluator<'a> {
    interpretation: &'a Interpretation,
    bank: &'a Bank,
    meter: Meter,
    /// The elements that variables stand for at present.
    pub assignment: FxHashMap<Var, u32>,
}

impl<'a> Evaluator<'a> {
    /// Refuses an interpretation whose tables do not fit its domain, so that no later lookup can be out of range.
    pub fn new(interpretation: &'a Interpretation, bank: &'a Bank, limits: &Limits) -> CheckResult<Evaluator<'a>> {
        let size = interpretation.size;
        let fits =
            |symbol: &Symbol, length: usize| size.checked_pow(bank.signature.arity(*symbol) as u32) == Some(length);
        let functions_fit = interpretation
            .functions
            .iter()
            .all(|(symbol, table)| fits(symbol, table.len()) && table.iter().all(|&value| (value as usize) < size));
        require(size > 0, "its domain is empty")?;
        require(
            functions_fit && interpretation.predicates.iter().all(|(symbol, table)| fits(symbol, table.len())),
            "a table does not fit the domain",
        )?;
        Ok(Evaluator { interpretation, bank, meter: limits.meter(), assignment: FxHashMap::default() })
    }

    fn missing(&self, symbol: Symbol) -> Refusal {
        let name = self.bank.signature.name(symbol);
        let arity = self.bank.signature.arity(symbol);
        wrong(&format!("it gives no meaning to `{name}` with {arity} argument{}", if arity == 1 { "" } else { "s" }))
    }

    pub fn are_distinct(&self, constants: &[Symbol]) -> CheckResult<bool> {
        let value = |&constant: &Symbol| {
            self.interpretation.functions.get(&constant).map(|table| table[0]).ok_or_else(|| self.missing(constant))
        };
        let elements = constants.iter().map(value).collect::<CheckResult<FxHashSet<u32>>>()?;
        Ok(elements.len() == constants.len())
    }

    /// The value of a formula whose free variables are all assigned.
    pub fn holds(&mut self, formula: &Formula) -> CheckResult<bool> {
        self.value(formula)?.ok_or_else(|| wrong("a formula has a free variable"))
    }

    /// Evaluates a formula, and finds the elements that are the reason: a counterexample to its leading universals, or
    /// a witness of its leading existentials. Those stay assigned.
    ///
    /// Returns the truth value, that assignment, and the rest of the formula. For a false `∀x P(x)` they might be
    /// `false`, `x = 1` and `P(x)`.
    pub fn explain<'f>(&mut self, mut formula: &'f Formula) -> CheckResult<(bool, Assignment, &'f Formula)> {
        let holds = self.holds(formula)?;
        let mut value = holds;
        let mut assignment = Vec::new();
        loop {
            formula = match (formula, value) {
                (Formula::Not(inner), _) => {
                    value = !value;
                    inner
                }
                (Formula::Forall(var, body), false) | (Formula::Exists(var, body), true) => {
                    for element in 0..self.interpretation.size {
                        self.assignment.insert(*var, element as u32);
                        if self.holds(body)? == value {
                            assignment.push((*var, element));
                            break;
                        }
                    }
                    body
                }
                _ => return Ok((holds, assignment, formula)),
            }
        }
    }

    /// The row of a term's arguments in its symbol's table, or `None` if a variable is not assigned.
    fn row(&mut self, term: Term) -> CheckResult<Option<usize>> {
        let mut row = 0;
        for &arg in self.bank.terms.args(term) {
            let Some(value) = self.denotation(arg)? else { return Ok(None) };
            row = row * self.interpretation.size + value as usize;
        }
        Ok(Some(row))
    }

    /// The element that a term denotes, or `None` if a variable is not assigned.
    pub fn denotation(&mut self, term: Term) -> CheckResult<Option<u32>> {
        if let Some(var) = term.as_var() {
            return Ok(self.assignment.get(&var).copied());
        }
        let symbol = self.bank.terms.symbol(term);
        let table = self.interpretation.functions.get(&symbol).ok_or_else(|| self.missing(symbol))?;
        self.meter.spend(2)?;
        Ok(deep(|| self.row(term))?.map(|row| table[row]))
    }

    /// The value of a disjunction if `decisive` is true, and of a conjunction if it is false: one part with that value
    /// decides the whole. A part is negated unless it comes with `true`.
    fn junction<'f>(
        &mut self,
        decisive: bool,
        parts: impl IntoIterator<Item = (&'f Formula, bool)>,
    ) -> CheckResult<Option<bool>> {
        let mut value = Some(!decisive);
        for (part, positive) in parts {
            match self.value(part)? {
                Some(part) if (part == positive) == decisive => return Ok(Some(decisive)),
                Some(_) => {}
                None => value = None,
            }
        }
        Ok(value)
    }

    /// The value of an atom, or `None` if a variable is not assigned.
    #[inline]
    fn atom(&mut self, atom: Term) -> CheckResult<Option<bool>> {
        if let Some([s, t]) = self.bank.terms.sides(atom) {
            return Ok(self.denotation(s)?.zip(self.denotation(t)?).map(|(s, t)| s == t));
        }
        let symbol = self.bank.terms.symbol(atom);
        require(self.bank.signature.builtin(symbol).is_none(), "a finite model cannot say what a built-in means")?;
        let table = self.interpretation.predicates.get(&symbol).ok_or_else(|| self.missing(symbol))?;
        Ok(self.row(atom)?.map(|row| table[row]))
    }

    /// The value of a formula, or `None` if the present assignment does not settle it.
    fn value(&mut self, formula: &Formula) -> CheckResult<Option<bool>> {
        self.meter.spend(2)?;
        Ok(match formula {
            Formula::True | Formula::False => Some(*formula == Formula::True),
            Formula::Atom(atom) => self.atom(*atom)?,
            Formula::Not(inner) => self.value(inner)?.map(|value| !value),
            Formula::And(parts) | Formula::Or(parts) => {
                self.junction(matches!(formula, Formula::Or(_)), parts.iter().map(|part| (part, true)))?
            }
            Formula::Implies(a, b) => self.junction(true, [(&**a, false), (&**b, true)])?,
            Formula::Iff(a, b) | Formula::Xor(a, b) => match self.value(a)? {
                Some(a) => self.value(b)?.map(|b| (a == b) == matches!(formula, Formula::Iff(..))),
                None => None,
            },
            Formula::Forall(..) | Formula::Exists(..) => self.quantified(formula)?,
        })
    }

    /// The value of a formula that begins with a block of like quantifiers, such as `∀x ∀y`.
    fn quantified(&mut self, formula: &Formula) -> CheckResult<Option<bool>> {
        // Wait until the free variables are assigned, or each level of nesting would go through the domain twice.
        let free = formula.free_variables(&self.bank.terms);
        self.meter.spend(30 + 5 * free.len() as u64)?;
        if free.iter().any(|var| !self.assignment.contains_key(var)) {
            return Ok(None);
        }
        let decisive = matches!(formula, Formula::Exists(..));
        let mut block = Vec::new();
        let mut body = formula;
        while let (Formula::Forall(var, inner), false) | (Formula::Exists(var, inner), true) = (body, decisive) {
            block.push(*var);
            body = inner;
        }
        // The block hides any outer variables of the same names.
        let outer: Vec<_> = block.iter().filter_map(|var| self.assignment.remove_entry(var)).collect();
        // Variables are assigned in order of use, so that the first literals are settled first.
        let mut used = body.free_variables(&self.bank.terms);
        used.retain(|var| !self.assignment.contains_key(var));
        let value = self.search(&used, body, decisive)?;
        self.assignment.extend(outer);
        Ok(Some(value))
    }

    /// Looks for values of the variables that give `body` the value `decisive`. Returns that if there are any, and else
    /// its opposite.
    fn search(&mut self, variables: &[Var], body: &Formula, decisive: bool) -> CheckResult<bool> {
        let Some((&var, rest)) = variables.split_first() else { return self.holds(body) };
        if let Some(value) = self.value(body)? {
            return Ok(value);
        }
        let mut value = !decisive;
        for element in 0..self.interpretation.size as u32 {
            self.assignment.insert(var, element);
            value = self.search(rest, body, decisive)?;
            if value == decisive {
                break;
            }
        }
        self.assignment.remove(&var);
        Ok(value)
    }
}
