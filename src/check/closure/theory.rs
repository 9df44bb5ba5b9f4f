//! Reading formulas as Horn rules, by the checker's own code.
//!
//! A formula is multiplied out to clauses, with a new constant for each existential variable. Given those constants,
//! the clauses are equivalent to the formula. It is refused as `Unfit` if a clause has two positive literals or an
//! equation that is no built-in subgoal, or if an existential variable depends on a universal one.

use rustc_hash::FxHashSet;

use super::table::Table;
use crate::check::{CheckResult, Refusal};
use crate::logic::{Bank, Claim, Formula, Literal, Meter, Problem, Signature, Term, Terms, Var};

/// `head :- body`, or a constraint if there is no head.
#[derive(Clone, Debug)]
pub struct HornRule {
    pub head: Option<Term>,
    pub body: Box<[Term]>,
    /// How many variables to make room for. They are numbered from 0.
    pub variables: u32,
}

/// Statements as Horn clauses: facts, rules and constraints. A knowledge base keeps a theory between queries, so that
/// each statement is read once.
#[derive(Clone, Debug, Default)]
pub struct HornTheory {
    pub(super) facts: Table,
    /// The heads of the rules, each with its rule's index in `rules`.
    pub(super) heads: Table,
    pub(super) rules: Vec<HornRule>,
    pub(super) constraints: Vec<HornRule>,
    /// How many of the problem's statements have been read.
    statements: usize,
    /// How many of the witnesses have been used.
    pub(super) witnesses: usize,
}

impl HornTheory {
    /// Reads the statements that have not been read yet. After a refusal the theory must not be used.
    pub fn extend(&mut self, problem: &Problem, witnesses: &[Term], bank: &mut Bank, meter: &mut Meter) -> CheckResult {
        for (_, statement) in problem.statements.since(self.statements) {
            meter.spend(10)?;
            match &statement.claim {
                Claim::Formula(Formula::Atom(atom)) if bank.terms.sides(*atom).is_none() => {
                    self.facts.add(&bank.terms, *atom, 0)
                }
                Claim::Formula(formula) => _ = self.add(formula, true, &[], witnesses, bank, meter)?,
                // Different terms denote different things in the model.
                Claim::Distinct(_) => {}
            }
            self.statements += 1;
        }
        Ok(())
    }

    /// An empty theory that goes on where this one ends.
    pub(super) fn continuation(&self) -> HornTheory {
        HornTheory { statements: self.statements, witnesses: self.witnesses, ..HornTheory::default() }
    }

    /// Builds the large indexes now, so that no query has to.
    pub fn build_indexes(&self, terms: &Terms) {
        self.facts.build_columns(terms);
        self.heads.build_columns(terms);
    }

    /// Adds the formula, or its negation unless `positive`. Says whether that gave a fact or a rule with a head.
    ///
    /// The `free` variables are a query's unknowns, and get the first numbers. If there are any, the formula may give
    /// only constraints.
    pub(super) fn add(
        &mut self,
        formula: &Formula,
        positive: bool,
        free: &[Var],
        witnesses: &[Term],
        bank: &mut Bank,
        meter: &mut Meter,
    ) -> CheckResult<bool> {
        let terms = &mut bank.terms;
        let mut reader = Reader {
            terms,
            signature: &bank.signature,
            meter,
            scope: free.iter().zip(0..).map(|(&var, number)| (var, Var(number).into())).collect(),
            variables: free.len() as u32,
            witnesses: witnesses.get(self.witnesses..).unwrap_or_default(),
            witnesses_taken: 0,
        };
        let clauses = reader.clauses(formula, positive)?;
        let Reader { variables, witnesses_taken, .. } = reader;
        self.witnesses += witnesses_taken;
        let mut has_heads = false;
        for mut clause in clauses {
            let mut seen = FxHashSet::default();
            clause.retain(|&literal| seen.insert(literal));
            let is_tautology = clause.iter().any(|literal| seen.contains(&literal.negated()));
            if is_tautology {
                continue;
            }
            let (heads, body): (Vec<Literal>, Vec<Literal>) = clause.iter().partition(|literal| literal.is_positive());
            let body = body.iter().map(|literal| literal.atom()).collect();
            let rule = HornRule { head: heads.first().map(|head| head.atom()), body, variables };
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

/// Turns one formula into clauses.
struct Reader<'a> {
    terms: &'a mut Terms,
    signature: &'a Signature,
    meter: &'a mut Meter,
    /// What each variable in scope stands for, innermost last: a numbered variable, or a witness.
    scope: Vec<(Var, Term)>,
    /// How many variables have been numbered.
    variables: u32,
    /// The constants for the existential variables, in order.
    witnesses: &'a [Term],
    witnesses_taken: usize,
}

type Clauses = Vec<Vec<Literal>>;

impl Reader<'_> {
    fn value(scope: &[(Var, Term)], var: Var) -> Term {
        scope.iter().rfind(|&&(bound, _)| bound == var).map_or(var.into(), |&(_, value)| value)
    }

    /// The clauses of the formula, or of its negation unless `positive`.
    fn clauses(&mut self, formula: &Formula, positive: bool) -> CheckResult<Clauses> {
        self.meter.spend(10)?;
        match formula {
            Formula::True | Formula::False => self.junction((*formula == Formula::True) == positive, []),
            Formula::Atom(atom) => Ok(vec![vec![self.literal(*atom, positive)?]]),
            Formula::Not(inner) => self.clauses(inner, !positive),
            Formula::And(parts) | Formula::Or(parts) => {
                self.junction(matches!(formula, Formula::And(_)) == positive, parts.iter().map(|part| (part, positive)))
            }
            Formula::Implies(a, b) => self.junction(!positive, [(&**a, !positive), (&**b, positive)]),
            Formula::Iff(a, b) | Formula::Xor(a, b) => {
                let are_alike = matches!(formula, Formula::Iff(..)) == positive;
                let before = self.witnesses_taken;
                let halves = [false, true].map(|sign| self.junction(false, [(&**a, sign), (&**b, sign != are_alike)]));
                let clauses = halves.into_iter().collect::<CheckResult<Vec<_>>>()?.concat();
                // Each side was read twice, and the clausifier may order the witnesses of the copies otherwise.
                if self.witnesses_taken > before { Err(Refusal::Unfit) } else { Ok(clauses) }
            }
            Formula::Forall(var, body) | Formula::Exists(var, body) => {
                let value = if matches!(formula, Formula::Forall(..)) == positive {
                    self.variables += 1;
                    Var(self.variables - 1).into()
                } else {
                    self.take_witness(formula)?
                };
                self.scope.push((*var, value));
                let clauses = self.clauses(body, positive);
                self.scope.pop();
                clauses
            }
        }
    }

    /// A built-in may only be a subgoal, and any other equation is refused.
    fn literal(&mut self, atom: Term, positive: bool) -> CheckResult<Literal> {
        let is_builtin = self.signature.builtin(self.terms.symbol(atom)).is_some();
        let is_unfit = if is_builtin { positive } else { self.terms.sides(atom).is_some() };
        if is_unfit {
            return Err(Refusal::Unfit);
        }
        Ok(Literal::new(positive, self.terms.map_vars(atom, &mut |var| Self::value(&self.scope, var))))
    }

    /// The next witness, for an existential formula. It is a constant, so no universal variable may be free there.
    fn take_witness(&mut self, formula: &Formula) -> CheckResult<Term> {
        let is_closed = formula.free_variables(self.terms).iter().all(|&var| !Self::value(&self.scope, var).is_var());
        let witness = self.witnesses.get(self.witnesses_taken);
        self.witnesses_taken += 1;
        match witness {
            Some(&witness) if is_closed => Ok(witness),
            _ => Err(Refusal::Unfit),
        }
    }

    /// The clauses of a conjunction or a disjunction. A part is negated unless it comes with `true`.
    fn junction<'f>(
        &mut self,
        is_conjunction: bool,
        parts: impl IntoIterator<Item = (&'f Formula, bool)>,
    ) -> CheckResult<Clauses> {
        const MOST_MULTIPLIED_CLAUSES: usize = 1_000;
        let mut all = if is_conjunction { Vec::new() } else { vec![Vec::new()] };
        for (part, positive) in parts {
            let clauses = self.clauses(part, positive)?;
            match &clauses[..] {
                _ if is_conjunction => all.extend(clauses),
                [only] => {
                    for clause in &mut all {
                        clause.extend(only);
                    }
                }
                _ if all.len() > 1 && all.len() * clauses.len() > MOST_MULTIPLIED_CLAUSES => {
                    return Err(Refusal::Unfit);
                }
                _ => all = all.iter().flat_map(|a| clauses.iter().map(move |b| [&a[..], b].concat())).collect(),
            }
        }
        Ok(all)
    }
}
