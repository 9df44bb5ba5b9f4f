//! Marking one line after another, and building the derivation that the lines make up.

use super::inputs::{Matcher, NeededArguments, Witnesses};
use super::steps::Search;
use super::work::WrittenLine;
use super::{Fault, MarkedLine, diagnosis};
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Bank, Clause, ClauseId, DistinctConstants, Literal, Symbol, Term};
use crate::textbook_proofs::Bindings;

/// Bounds on the search for what a student meant by a line that is no clause of the problem.
const MOST_LINES_TO_PAIR: usize = 40;
const TRIES_FOR_A_PAIR: u32 = 2_000;
const MOST_CLAUSES_TO_MATCH: usize = 10_000;

pub struct ProblemClause {
    pub clause: Clause,
    pub origin: String,
}

struct EarlierLine {
    number: u64,
    /// `None` if it cannot be read.
    clause: Option<Clause>,
    step: Option<StepId>,
}

/// A line that is right.
struct Accepted {
    /// `None` for `x = x`, which needs no step.
    step: Option<StepId>,
    remark: Option<String>,
}

/// Marks the lines of one work, in order, against one clausal form of the problem.
///
/// A right line adds its step to `derivation`. A wrong line is added as an assumption, so that the lines that use it
/// are marked on their own merits.
pub struct Marker<'a> {
    pub bank: Bank,
    pub clauses: Vec<ProblemClause>,
    /// The clauses that the query would give if it were not negated.
    pub unnegated: Vec<Clause>,
    pub needs: NeededArguments,
    pub witnesses: Witnesses,
    distinct: &'a DistinctConstants,
    /// The answer predicate, if the work uses one.
    answer: Option<Symbol>,
    earlier: Vec<EarlierLine>,
    pub derivation: Derivation,
    /// The step of the first line that is the empty clause or an answer.
    pub end: Option<StepId>,
}

impl<'a> Marker<'a> {
    pub fn new(bank: Bank, distinct: &'a DistinctConstants, answer: Option<Symbol>) -> Marker<'a> {
        Marker {
            bank,
            clauses: Vec::new(),
            unnegated: Vec::new(),
            needs: NeededArguments::default(),
            witnesses: Witnesses::default(),
            distinct,
            answer,
            earlier: Vec::new(),
            derivation: Derivation::default(),
            end: None,
        }
    }

    /// Marks the next line. `input` is the clause of the problem that the line has been identified with, if any.
    pub fn mark(
        &mut self,
        written: &WrittenLine,
        clause: Result<Clause, &String>,
        input: Option<(ClauseId, &Clause)>,
    ) -> MarkedLine {
        let is_repeated = self.earlier.iter().any(|line| line.number == written.number);
        let outcome = match (&clause, input) {
            _ if is_repeated => Err(Fault::new("syntax", "an earlier line has this number")),
            (Err(message), _) => Err(Fault::new("syntax", *message)),
            (Ok(clause), Some((id, stated))) => Ok(self.input(clause, id, stated)),
            (Ok(clause), None) if written.parents.is_empty() => {
                self.axiom_of_equality(clause).ok_or_else(|| self.unknown_clause(clause))
            }
            (Ok(clause), None) => self.inference(clause, &written.parents),
        };
        let clause = clause.ok();
        let (number, line) = (written.number, written.line);
        let mut marked = MarkedLine { number, line, text: written.text.clone(), fault: None, remark: None };
        let step = match outcome {
            Ok(Accepted { step, remark }) => {
                marked.remark = remark;
                step
            }
            Err(fault) => {
                marked.fault = Some(fault);
                clause
                    .clone()
                    .map(|clause| self.derivation.add(Rule::Assumed(ClauseId(0)), Content::Clause(clause), []))
            }
        };
        if self.end.is_none() && clause.as_ref().is_some_and(|clause| self.ends_proof(clause)) {
            self.end = step;
        }
        self.earlier.push(EarlierLine { number, clause, step });
        marked
    }

    fn ends_proof(&self, clause: &Clause) -> bool {
        clause.iter().all(|literal| literal.is_positive() && Some(self.predicate(literal)) == self.answer)
    }

    fn predicate(&self, literal: &Literal) -> Symbol {
        self.bank.terms.symbol(literal.atom())
    }

    /// A line that is a clause of the problem, up to the names of its variables.
    fn input(&mut self, line: &Clause, id: ClauseId, stated: &Clause) -> Accepted {
        let given = self.derivation.add(Rule::Assumed(id), Content::Clause(stated.clone()), []);
        let substitution = Bindings::subsumption(stated, line, &mut self.bank.terms).unwrap_or_default();
        let premise = Premise { substitution, ..Premise::plain(given) };
        let step = self.derivation.add(Rule::Instance, Content::Clause(line.clone()), [premise]);
        Accepted { step: Some(step), remark: Some(self.clauses[id.0 as usize].origin.clone()) }
    }

    /// A line that cites the lines with these numbers.
    fn inference(&mut self, line: &Clause, numbers: &[u64]) -> Result<Accepted, Fault> {
        let mut parents = Vec::new();
        let mut steps = Vec::new();
        for &number in numbers {
            let Some(earlier) = self.earlier.iter().find(|earlier| earlier.number == number) else {
                return Err(Fault::new("no_such_line", format!("no line before it has the number {number}")));
            };
            let Some(clause) = &earlier.clause else {
                return Err(Fault::new("syntax", format!("it rests on line {number}, which cannot be read")));
            };
            if let Some(step) = earlier.step {
                parents.push(clause);
                steps.push(step);
            }
        }
        if parents.is_empty() {
            return Err(Fault::new("wrong_conclusion", "nothing comes from x = x alone"));
        }
        let mut search = Search::new(line, &parents, &mut self.bank.terms);
        match search.inference() {
            Some(inference) => Ok(Accepted {
                step: Some(inference.add_to(&mut self.derivation, &steps)),
                remark: diagnosis::more_general(line, &parents, &mut self.bank),
            }),
            None if search.tries == 0 => {
                Err(Fault::new("too_large", "this step has too many readings to mark: take a smaller one"))
            }
            None => Err(diagnosis::of_step(line, &parents, &mut self.bank)),
        }
    }

    /// Accepts `t = t`, and `a ≠ b` for constants that are known to differ.
    fn axiom_of_equality(&mut self, line: &Clause) -> Option<Accepted> {
        let terms = &self.bank.terms;
        let [literal] = line[..] else { return None };
        let [s, t] = terms.sides(literal.atom())?;
        if literal.is_positive() {
            return (s == t).then(|| Accepted { step: None, remark: Some("reflexivity".into()) });
        }
        let is_constant = |side: Term| !side.is_var() && terms.arity(side) == 0;
        if !is_constant(s) || !is_constant(t) || self.distinct.reason(terms.symbol(s), terms.symbol(t)).is_none() {
            return None;
        }
        let step = self.derivation.add(Rule::Distinct, Content::Clause(line.clone()), []);
        Some(Accepted { step: Some(step), remark: Some("distinct".into()) })
    }

    /// Explains a line that has no parents and is no clause of the problem.
    fn unknown_clause(&mut self, line: &Clause) -> Fault {
        let mut matcher = Matcher::new(&mut self.bank, &self.needs);
        let mut first_reading = |clause: &Clause| matcher.readings(clause, line, &self.witnesses).into_iter().next();
        let as_query = self.unnegated.iter().filter_map(&mut first_reading).max_by_key(Result::is_ok);
        let skolem_fault = self.clauses.iter().find_map(|given| first_reading(&given.clause)?.err());
        match (as_query, skolem_fault) {
            (Some(Ok(_)), _) | (Some(_), None) => {
                Fault::new("query_not_negated", "this is the query itself. A refutation begins with its negation")
            }
            (_, Some(fault)) => fault,
            (None, None) => self.uncited_parents(line).unwrap_or_else(|| self.nearest_clause(line)),
        }
    }

    /// Looks for two recent lines from which this one follows.
    fn uncited_parents(&mut self, line: &Clause) -> Option<Fault> {
        let recent = self.earlier.iter().rev().take(MOST_LINES_TO_PAIR);
        let recent: Vec<_> = recent.filter_map(|earlier| Some((earlier.number, earlier.clause.as_ref()?))).collect();
        for (at, (later, b)) in recent.iter().enumerate() {
            for (earlier, a) in &recent[at + 1..] {
                let mut search = Search::new(line, &[a, b], &mut self.bank.terms);
                search.tries = TRIES_FOR_A_PAIR;
                if search.inference().is_some() {
                    let message =
                        format!("it follows from lines {earlier} and {later}, but must say so: ({earlier}, {later})");
                    return Some(Fault::new("parents_missing", message));
                }
            }
        }
        None
    }

    /// Says which clause of the problem the student may have meant.
    fn nearest_clause(&mut self, line: &Clause) -> Fault {
        const KIND: &str = "not_a_clause_of_the_problem";
        let cite = |given: &ProblemClause, bank: &Bank| {
            format!("{} ({})", diagnosis::written(&given.clause, bank), given.origin)
        };
        for given in self.clauses.iter().take(MOST_CLAUSES_TO_MATCH) {
            if given.clause.len() == line.len()
                && Bindings::subsumption(&given.clause, line, &mut self.bank.terms).is_some()
            {
                let given = cite(given, &self.bank);
                let advice = "write that clause, and let unification do the rest";
                return Fault::new(KIND, format!("this is only an instance of {given}: {advice}"));
            }
        }
        let shared_predicates = |given: &ProblemClause| {
            let is_shared =
                |literal: &&Literal| given.clause.iter().any(|other| self.predicate(other) == self.predicate(literal));
            line.iter().filter(is_shared).count()
        };
        let likeness = |given: &&ProblemClause| {
            3 * shared_predicates(given) as isize - given.clause.len().abs_diff(line.len()) as isize
        };
        // Reversed, so that the first of equals wins.
        let Some(nearest) = self.clauses.iter().rev().max_by_key(likeness).filter(|given| shared_predicates(given) > 0)
        else {
            return Fault::new(KIND, "this is no clause of the problem, and names no parents");
        };
        if diagnosis::lost(&nearest.clause, line, &mut self.bank).is_some() {
            Fault::new("literal_lost", format!("a literal is lost from {}", cite(nearest, &self.bank)))
        } else {
            Fault::new(KIND, format!("this is no clause of the problem. The nearest is {}", cite(nearest, &self.bank)))
        }
    }
}
