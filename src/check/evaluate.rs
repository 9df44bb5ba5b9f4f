//! Evaluating formulas in a finite interpretation.
//!
//! Under a partial assignment a formula is true, false or not yet known. A quantifier tries values only while its body
//! is not known, so a clause with many variables is settled as soon as one literal is.

use rustc_hash::FxHashMap;

use super::{CheckResult, Premises, Refusal, require, wrong};
use crate::evidence::Interpretation;
use crate::logic::stack::deep;
use crate::logic::{Bank, Claim, Formula, Limits, Meter, Symbol, Term, Var};

/// Checks that every statement holds, that distinct constants differ, and that the query has the value given.
pub fn model(
    interpretation: &Interpretation,
    given: Premises,
    query_holds: Option<bool>,
    bank: &Bank,
    limits: &Limits,
) -> CheckResult {
    if given.problem.linkage.as_ref().is_some_and(|linkage| linkage.calls_impure(&bank.signature)) {
        return Err(Refusal::Unfit);
    }
    let mut evaluator = Evaluator::new(interpretation, bank, limits)?;
    for statement in given.problem.statements.iter() {
        if let Claim::Formula(formula) = &statement.claim {
            let place = statement.place;
            let otherwise = || {
                wrong(&format!(
                    "the statement at {}:{} is false in it",
                    given.problem.files[place.file as usize], place.line
                ))
            };
            evaluator.holds(formula)?.then_some(()).ok_or_else(otherwise)?;
        }
    }
    for (_, members) in given.distinct.groups() {
        require(evaluator.are_distinct(members)?, "two distinct constants denote one element")?;
    }
    let value = given.query.map(|query| evaluator.holds(&query.formula())).transpose()?;
    require(value == query_holds, "the query does not have the truth value that is claimed")
}

type Assignment = Vec<(Var, usize)>;

pub struct Evaluator<'a> {
    interpretation: &'a Interpretation,
    bank: &'a Bank,
    meter: Meter,
    pub assignment: FxHashMap<Var, u32>,
}

impl<'a> Evaluator<'a> {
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
        let (name, arity) = (self.bank.signature.name(symbol), self.bank.signature.arity(symbol));
        wrong(&format!("it gives no meaning to `{name}` with {arity} argument{}", if arity == 1 { "" } else { "s" }))
    }

    pub fn are_distinct(&self, constants: &[Symbol]) -> CheckResult<bool> {
        let value = |&constant: &Symbol| {
            self.interpretation.functions.get(&constant).map(|table| table[0]).ok_or_else(|| self.missing(constant))
        };
        Ok(constants.iter().map(value).collect::<CheckResult<rustc_hash::FxHashSet<u32>>>()?.len() == constants.len())
    }

    /// The value of a formula whose free variables are all assigned.
    pub fn holds(&mut self, formula: &Formula) -> CheckResult<bool> {
        self.value(formula)?.ok_or_else(|| wrong("a formula has a free variable"))
    }

    /// The value of a formula; the values that break its leading universals or witness its leading existentials, which
    /// stay assigned; and what is left of it.
    pub fn explain<'f>(&mut self, mut formula: &'f Formula) -> CheckResult<(bool, Assignment, &'f Formula)> {
        let holds = self.holds(formula)?;
        let (mut value, mut assignment) = (holds, Vec::new());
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

    /// The place of a term's arguments in its symbol's table.
    fn row(&mut self, term: Term) -> CheckResult<Option<usize>> {
        let mut row = 0;
        for &arg in self.bank.terms.args(term) {
            let Some(value) = self.denotation(arg)? else { return Ok(None) };
            row = row * self.interpretation.size + value as usize;
        }
        Ok(Some(row))
    }

    pub fn denotation(&mut self, term: Term) -> CheckResult<Option<u32>> {
        if let Some(var) = term.as_var() {
            return Ok(self.assignment.get(&var).copied());
        }
        let symbol = self.bank.terms.symbol(term);
        let table = self.interpretation.functions.get(&symbol).ok_or_else(|| self.missing(symbol))?;
        self.meter.spend(2)?;
        Ok(deep(|| self.row(term))?.map(|row| table[row]))
    }

    /// The value of a junction that is `decisive` as soon as one part is.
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

    fn value(&mut self, formula: &Formula) -> CheckResult<Option<bool>> {
        self.meter.spend(2)?;
        Ok(match formula {
            Formula::True | Formula::False => Some(*formula == Formula::True),
            Formula::Atom(atom) => match self.bank.terms.sides(*atom) {
                Some([s, t]) => self.denotation(s)?.zip(self.denotation(t)?).map(|(s, t)| s == t),
                None => {
                    let symbol = self.bank.terms.symbol(*atom);
                    require(
                        self.bank.signature.builtin(symbol).is_none(),
                        "a finite model cannot say what a built-in means",
                    )?;
                    let table = self.interpretation.predicates.get(&symbol).ok_or_else(|| self.missing(symbol))?;
                    self.row(*atom)?.map(|row| table[row])
                }
            },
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

    fn quantified(&mut self, formula: &Formula) -> CheckResult<Option<bool>> {
        // It waits for its free variables, or each level of nesting would go through the domain twice.
        let free = formula.free_variables(&self.bank.terms);
        self.meter.spend(30 + 5 * free.len() as u64)?;
        if free.iter().any(|var| !self.assignment.contains_key(var)) {
            return Ok(None);
        }
        let (decisive, mut block, mut body) = (matches!(formula, Formula::Exists(..)), Vec::new(), formula);
        while let (Formula::Forall(var, inner), false) | (Formula::Exists(var, inner), true) = (body, decisive) {
            block.push(*var);
            body = inner;
        }
        let outer: Vec<_> = block.iter().filter_map(|var| self.assignment.remove_entry(var)).collect();
        // In order of use, so that the first literals are settled first.
        let mut used = body.free_variables(&self.bank.terms);
        used.retain(|var| !self.assignment.contains_key(var));
        let value = self.search(&used, body, decisive)?;
        self.assignment.extend(outer);
        Ok(Some(value))
    }

    /// `decisive` if some values of the variables make the body so, and else its opposite.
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
