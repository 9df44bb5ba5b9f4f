//! Marking one line after another, and keeping the step of each.

use rustc_hash::FxHashMap;

use super::inputs::{Matcher, Witnesses};
use super::steps::Search;
use super::{Fault, TRIES, diagnosis, fault};
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Bank, Clause, ClauseId, Distinctions, Term};
use crate::textbook_proofs::Bindings;

/// One attempt to read a work against one clausal form.
pub struct Marker {
    pub bank: Bank,
    /// The problem's, and those that the query would give if it were not negated.
    pub clauses: Vec<(Clause, String)>,
    pub unnegated: Vec<Clause>,
    pub needs: FxHashMap<Term, Vec<Term>>,
    pub derivation: Derivation,
    /// By number, with its step; `x = x` needs none.
    pub earlier: Vec<(u64, Option<Clause>, Option<StepId>)>,
}

/// The step of a line that is right, and a remark.
type Accepted = Result<(Option<StepId>, Option<String>), Fault>;

impl Marker {
    pub fn input(&mut self, line: &Clause, id: usize, stated: &Clause) -> Accepted {
        let step = self.derivation.add(Rule::Assumed(ClauseId(id as u32)), Content::Clause(stated.clone()), []);
        let substitution = Bindings::subsumption(stated, line, &mut self.bank.terms).unwrap_or_default();
        let step = self.derivation.add(
            Rule::Instance,
            Content::Clause(line.clone()),
            [Premise { substitution, ..Premise::plain(step) }],
        );
        Ok((Some(step), Some(self.clauses[id].1.clone())))
    }

    pub fn step(&mut self, line: &Clause, numbers: &[u64]) -> Accepted {
        let (mut parents, mut steps) = (Vec::new(), Vec::new());
        for number in numbers {
            match self.earlier.iter().find(|earlier| earlier.0 == *number) {
                None => return fault("no_such_line", format!("no line before it has the number {number}")),
                Some((_, None, _)) => {
                    return fault("syntax", format!("it rests on line {number}, which cannot be read"));
                }
                Some((_, Some(clause), step)) => {
                    parents.extend(step.map(|_| clause));
                    steps.extend(*step);
                }
            }
        }
        if parents.is_empty() {
            return fault("wrong_conclusion", "nothing comes from x = x alone");
        }
        let mut search = Search::new(line, &parents, &mut self.bank.terms);
        match search.inference() {
            Some(inference) => Ok((
                Some(inference.add_to(&mut self.derivation, &steps)),
                diagnosis::more_general(line, &parents, &mut self.bank),
            )),
            None if search.tries == 0 => {
                fault("too_large", "this step has too many readings to mark: take a smaller one")
            }
            None => Err(diagnosis::of_step(line, &parents, &mut self.bank)),
        }
    }

    /// A line without parents that is no clause of the problem.
    pub fn axiom(&mut self, line: &Clause, distinct: &Distinctions, witnesses: &Witnesses) -> Accepted {
        let terms = &self.bank.terms;
        if let Some([s, t]) = line.first().filter(|_| line.len() == 1).and_then(|literal| terms.sides(literal.atom())) {
            let is_constant = |side: Term| !side.is_var() && terms.arity(side) == 0;
            if s == t && line[0].is_positive() {
                return Ok((None, Some("reflexivity".into())));
            } else if !line[0].is_positive()
                && is_constant(s)
                && is_constant(t)
                && distinct.reason(terms.symbol(s), terms.symbol(t)).is_some()
            {
                return Ok((
                    Some(self.derivation.add(Rule::Distinct, Content::Clause(line.clone()), [])),
                    Some("distinct".into()),
                ));
            }
        }
        let mut matcher = Matcher { bank: &mut self.bank, needs: &self.needs, tries: TRIES };
        let mut readings = |clause: &Clause| matcher.readings(clause, line, witnesses).into_iter().next();
        let unnegated = self.unnegated.iter().filter_map(&mut readings).max_by_key(Result::is_ok);
        let slip = self.clauses.iter().find_map(|own| readings(&own.0)?.err());
        match (unnegated, slip) {
            (Some(Ok(_)), _) | (Some(_), None) => {
                fault("query_not_negated", "this is the query itself. A refutation begins with its negation")
            }
            (_, Some(slip)) => Err(slip),
            _ => self.nearest(line),
        }
    }

    fn nearest(&mut self, line: &Clause) -> Accepted {
        const KIND: &str = "not_a_clause_of_the_problem";
        const MOST_TO_PAIR: usize = 40;
        let recent: Vec<_> =
            self.earlier.iter().rev().take(MOST_TO_PAIR).filter_map(|own| Some((own.0, own.1.as_ref()?))).collect();
        for (at, (later, b)) in recent.iter().enumerate() {
            let gives = |(_, a): &&(u64, &Clause)| {
                let mut search = Search::new(line, &[a, b], &mut self.bank.terms);
                search.tries = 2_000;
                search.inference().is_some()
            };
            if let Some((earlier, _)) = recent[at + 1..].iter().find(gives) {
                return fault(
                    "parents_missing",
                    format!("it follows from lines {earlier} and {later}, but must say so: ({earlier}, {later})"),
                );
            }
        }
        let predicates =
            |clause: &Clause| -> Vec<_> { clause.iter().map(|own| self.bank.terms.symbol(own.atom())).collect() };
        let own = predicates(line);
        let likeness = |entry: &&(Clause, String)| {
            let other = predicates(&entry.0);
            3 * own.iter().filter(|predicate| other.contains(predicate)).count() as isize
                - other.len().abs_diff(own.len()) as isize
        };
        let likest = self
            .clauses
            .iter()
            .rev()
            .max_by_key(likeness)
            .filter(|entry| predicates(&entry.0).iter().any(|other| own.contains(other)));
        for (clause, source) in self.clauses.iter().take(10_000) {
            let stated = format!("{} ({source})", diagnosis::written(clause, &self.bank));
            if clause.len() == line.len() && Bindings::subsumption(clause, line, &mut self.bank.terms).is_some() {
                return fault(
                    KIND,
                    format!("this is only an instance of {stated}: write that clause, and let unification do the rest"),
                );
            }
        }
        let Some((clause, source)) = likest else {
            return fault(KIND, "this is no clause of the problem, and names no parents");
        };
        let kind = if diagnosis::lost(clause, line, &mut self.bank).is_some() { "literal_lost" } else { KIND };
        let what =
            if kind == KIND { "this is no clause of the problem. The nearest is" } else { "a literal is lost from" };
        fault(kind, format!("{what} {} ({source})", diagnosis::written(clause, &self.bank)))
    }
}
