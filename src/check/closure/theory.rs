//! Formulas as Horn rules, by the checker's own reading. The rules are equivalent to the formulas, once each
//! existential variable is replaced by a new constant.

use rustc_hash::FxHashSet;

use super::table::Table;
use crate::check::{CheckResult, Refusal};
use crate::logic::{Bank, Claim, Formula, Literal, Meter, Problem, Signature, Term, Terms, Var};

/// Its variables are numbered from 0.
#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Option<Term>,
    pub body: Box<[Term]>,
    pub variables: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Theory {
    pub(super) facts: Table,
    /// Each with its place in `rules`.
    pub(super) heads: Table,
    pub(super) rules: Vec<Rule>,
    pub(super) constraints: Vec<Rule>,
    /// How many statements and how many witnesses it has taken.
    statements: usize,
    pub(super) witnesses: usize,
}

impl Theory {
    /// Reads the statements that it does not have yet. After a refusal it is of no use.
    pub fn extend(&mut self, problem: &Problem, witnesses: &[Term], bank: &mut Bank, meter: &mut Meter) -> CheckResult {
        for (_, statement) in problem.statements.since(self.statements) {
            meter.spend(10)?;
            match &statement.claim {
                Claim::Formula(Formula::Atom(atom)) if bank.terms.sides(*atom).is_none() => {
                    self.facts.add(&bank.terms, *atom, 0)
                }
                Claim::Formula(formula) => self.add(formula, true, &[], witnesses, bank, meter).map(drop)?,
                // Different terms denote different things in the model.
                Claim::Distinct(_) => {}
            }
            self.statements += 1;
        }
        Ok(())
    }

    /// An empty one, to go on where this one ends.
    pub(super) fn sequel(&self) -> Theory {
        Theory { statements: self.statements, witnesses: self.witnesses, ..Theory::default() }
    }

    pub fn build_indexes(&self, terms: &Terms) {
        [&self.facts, &self.heads].into_iter().for_each(|table| table.build_columns(terms));
    }

    /// Adds the formula, or its negation. The `free` variables get the first numbers. Says whether that gave a fact or
    /// a rule with a head.
    pub(super) fn add(
        &mut self,
        formula: &Formula,
        positive: bool,
        free: &[Var],
        witnesses: &[Term],
        bank: &mut Bank,
        meter: &mut Meter,
    ) -> CheckResult<bool> {
        let (terms, signature, mut has_heads) = (&mut bank.terms, &bank.signature, false);
        let scope = free.iter().zip(0..).map(|(&var, number)| (var, Var(number).into())).collect();
        let witnesses = witnesses.get(self.witnesses..).unwrap_or_default();
        let mut reader = Reader { terms, signature, meter, scope, variables: free.len() as u32, witnesses, taken: 0 };
        let clauses = reader.clauses(formula, positive)?;
        let Reader { variables, taken, .. } = reader;
        self.witnesses += taken;
        for mut clause in clauses {
            let mut seen = FxHashSet::default();
            clause.retain(|&literal| seen.insert(literal));
            if clause.iter().any(|literal| seen.contains(&literal.negated())) {
                continue;
            }
            let (heads, body): (Vec<Literal>, Vec<Literal>) = clause.iter().partition(|literal| literal.is_positive());
            let body = body.iter().map(|literal| literal.atom()).collect();
            let rule = Rule { head: heads.first().map(|head| head.atom()), body, variables };
            has_heads |= rule.head.is_some();
            match rule.head {
                Some(_) if heads.len() > 1 || !free.is_empty() => return Err(Refusal::Unfit),
                Some(head) if rule.body.is_empty() => self.facts.add(terms, head, 0),
                Some(head) => {
                    self.heads.add(terms, head, self.rules.len() as u32);
                    self.rules.push(rule);
                }
                None => self.constraints.push(rule),
            }
        }
        Ok(has_heads)
    }
}

struct Reader<'a> {
    terms: &'a mut Terms,
    signature: &'a Signature,
    meter: &'a mut Meter,
    /// What the variables stand for, innermost last.
    scope: Vec<(Var, Term)>,
    variables: u32,
    witnesses: &'a [Term],
    taken: usize,
}

type Clauses = Vec<Vec<Literal>>;

impl Reader<'_> {
    fn value(scope: &[(Var, Term)], var: Var) -> Term {
        scope.iter().rfind(|entry| entry.0 == var).map_or(var.into(), |entry| entry.1)
    }

    fn clauses(&mut self, formula: &Formula, positive: bool) -> CheckResult<Clauses> {
        self.meter.spend(10)?;
        match formula {
            Formula::True | Formula::False => self.junction((*formula == Formula::True) == positive, []),
            Formula::Atom(atom) => {
                let is_builtin = self.signature.builtin(self.terms.symbol(*atom)).is_some();
                if if is_builtin { positive } else { self.terms.sides(*atom).is_some() } {
                    return Err(Refusal::Unfit);
                }
                let atom = self.terms.map_vars(*atom, &mut |var| Self::value(&self.scope, var));
                Ok(vec![vec![Literal::new(positive, atom)]])
            }
            Formula::Not(inner) => self.clauses(inner, !positive),
            Formula::And(parts) | Formula::Or(parts) => {
                self.junction(matches!(formula, Formula::And(_)) == positive, parts.iter().map(|part| (part, positive)))
            }
            Formula::Implies(a, b) => self.junction(!positive, [(&**a, !positive), (&**b, positive)]),
            Formula::Iff(a, b) | Formula::Xor(a, b) => {
                let (are_alike, before) = (matches!(formula, Formula::Iff(..)) == positive, self.taken);
                let halves = [false, true].map(|sign| self.junction(false, [(&**a, sign), (&**b, sign != are_alike)]));
                // There is no agreed order for the witnesses of a part that stands twice.
                let clauses = halves.into_iter().collect::<CheckResult<Vec<_>>>()?.concat();
                if self.taken > before { Err(Refusal::Unfit) } else { Ok(clauses) }
            }
            Formula::Forall(var, body) | Formula::Exists(var, body) => {
                let value = if matches!(formula, Formula::Forall(..)) == positive {
                    self.variables += 1;
                    Var(self.variables - 1).into()
                } else {
                    let is_closed =
                        formula.free_variables(self.terms).iter().all(|&var| !Self::value(&self.scope, var).is_var());
                    self.taken += 1;
                    *self.witnesses.get(self.taken - 1).filter(|_| is_closed).ok_or(Refusal::Unfit)?
                };
                self.scope.push((*var, value));
                let clauses = self.clauses(body, positive);
                self.scope.pop();
                clauses
            }
        }
    }

    fn junction<'f>(
        &mut self,
        is_conjunction: bool,
        parts: impl IntoIterator<Item = (&'f Formula, bool)>,
    ) -> CheckResult<Clauses> {
        const MOST: usize = 1_000;
        let mut all = if is_conjunction { Vec::new() } else { vec![Vec::new()] };
        for (part, positive) in parts {
            let clauses = self.clauses(part, positive)?;
            match &clauses[..] {
                _ if is_conjunction => all.extend(clauses),
                [only] => all.iter_mut().for_each(|clause| clause.extend(only)),
                _ if all.len() > 1 && all.len() * clauses.len() > MOST => return Err(Refusal::Unfit),
                _ => all = all.iter().flat_map(|a| clauses.iter().map(move |b| [&a[..], b].concat())).collect(),
            }
        }
        Ok(all)
    }
}
