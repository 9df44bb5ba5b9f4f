//! What asking a question yields.

use std::sync::Arc;
use std::time::Duration;

use super::evidence::{Evidence, Proof};
use super::{Answer, Engine, Options};
use crate::cnf::Witness;
use crate::evidence::Status;
use crate::horn::{Failure, SldNode};
use crate::logic::{Bank, Clause, Problem, Query, Term, Var};
use crate::syntax::{Diagnostic, Printer};

/// The result of one query: a verdict, the evidence for it, and the answers if the query has variables.
///
/// [`status`](Outcome::status) is the verdict. There are three kinds:
///
/// - The query follows. The evidence is a proof, which [`steps`](Outcome::steps) lists. If the query has variables,
///   [`answers`](Outcome::answers) gives the values for which it follows.
/// - The query does not follow. The evidence is usually a countermodel: a world in which every statement is true and
///   the query is false. [`models`](Outcome::models) gives it.
/// - Unknown. A limit was reached or the engine gave up, and nothing is claimed.
///
/// A checker that is independent of the engines goes over the evidence before the outcome is handed over, and
/// [`is_checked`](Outcome::is_checked) says whether it could confirm the verdict. The checker vouches for the formulas
/// as they were read. If the input could also be read in a way that gives another result,
/// [`doubts`](Outcome::doubts) says so.
///
/// ```
/// use fol_prove::{KnowledgeBase, Options, Status};
///
/// let knowledge = KnowledgeBase::parse("Cat(tom). ∀x (Cat(x) → Animal(x)).")?;
/// let outcome = knowledge.ask("Animal(x)", &Options::default())?;
/// assert_eq!(outcome.status(), Status::Theorem);
/// assert!(outcome.is_checked());
/// assert_eq!(outcome.answers()[0].to_string(), "x = tom");
/// # Ok::<(), fol_prove::Error>(())
/// ```
///
/// An outcome holds all that is needed to print it, so it stays valid when its knowledge base changes or is dropped.
// `solve::attempt` builds it, `report` renders it, and its public methods are in `api/outcome.rs`.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The symbols and terms that the other fields refer to.
    pub(crate) bank: Bank,
    pub(crate) problem: Arc<Problem>,
    /// `None` if the question was whether the statements are consistent.
    pub(crate) query: Option<Query>,
    /// What a report calls the query: "query", or "first formula" in a comparison.
    pub(crate) query_name: &'static str,
    pub(crate) options: Options,

    pub(crate) status: Status,
    pub(crate) evidence: Evidence,
    pub(crate) answers: Answers,
    pub(crate) explanation: Explanation,
    pub(crate) features: Features,
    pub(crate) search: SearchSummary,

    /// Remarks for the reader, each a sentence: what the verdict rests on, what to try next.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) doubts: Vec<Doubt>,
}

/// Another way to read the input, under which the result is not the same.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// What the other reading is, what it gives, and how to ask for it.
    pub message: String,
    /// The verdict under the other reading. If that is the outcome's own verdict, the answers differ.
    pub status: Status,
}

/// The answers that are shown, and what is known about the rest.
#[derive(Clone, Debug, Default)]
pub struct Answers {
    /// Clauses of the answer predicate. Those with a proof come first, in the order of `Proof::conclusions`.
    pub clauses: Vec<Clause>,
    /// The number of answers, if only that was asked for.
    pub count: Option<usize>,
    /// There are no more answers.
    pub is_complete: bool,
    /// The checker has confirmed that there are no more.
    pub is_complete_checked: bool,
}

/// What helps a reader to understand the verdict, but is no evidence for it.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// Why a query on Horn rules does not follow.
    pub failures: Vec<Failure>,
    /// The Skolem terms that occur in the proof, the answers and the failures.
    pub witnesses: Vec<Witness>,
    /// The top of the SLD tree, if it is to be drawn.
    pub sld_tree: Vec<SldNode>,
    /// The goal on which SLD resolution went round in circles.
    pub repeating_goal: Option<Term>,
}

/// What the question uses beyond plain predicate logic.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    /// The statements or the query have an equation.
    pub has_equality: bool,
    /// The query reaches a built-in goal of a logic program.
    pub has_builtins: bool,
    /// The query reaches negation as failure, so what does not follow is taken to be false.
    pub is_closed_world: bool,
    /// The query reaches a goal such as the cut, and so was run in Prolog's order.
    pub is_in_prolog_order: bool,
}

/// How the search went, for `--stats`.
#[derive(Clone, Debug)]
pub struct SearchSummary {
    /// The engine that had the last word.
    pub engine: Engine,
    /// Why that engine ran.
    pub reason: &'static str,
    pub statistics: Vec<(&'static str, u64)>,
    pub elapsed: Duration,
}

impl Outcome {
    /// The outcome of a question that a limit stopped before any engine ran.
    pub(crate) fn unknown(
        status: Status,
        problem: Arc<Problem>,
        bank: Bank,
        query: Option<Query>,
        options: &Options,
    ) -> Outcome {
        let engine = if options.engine == Engine::Auto { Engine::Superposition } else { options.engine };
        Outcome {
            bank,
            problem,
            query,
            query_name: "query",
            options: options.clone(),
            status,
            evidence: Evidence::None,
            answers: Answers::default(),
            explanation: Explanation::default(),
            features: Features::default(),
            search: SearchSummary { engine, reason: "", statistics: Vec::new(), elapsed: Duration::ZERO },
            notes: Vec::new(),
            warnings: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// The variables of the query whose values are asked for.
    pub(crate) fn unknowns(&self) -> &[Var] {
        self.query.as_ref().map_or(&[], |query| &query.unknowns)
    }

    /// The query as it was written, if it was run in Prolog's order. Its formula does not show all that it means.
    pub(crate) fn written_query(&self) -> Option<&str> {
        let written = self.query.as_ref()?.written.as_ref()?;
        self.features.is_in_prolog_order.then_some(&written.text)
    }

    /// The answers as text that reads back as the same terms.
    pub(crate) fn each_answer(&self) -> impl Iterator<Item = Answer> {
        let printer = Printer::for_saving(&self.bank);
        self.answers.clauses.iter().map(move |clause| Answer::new(self.unknowns(), clause, printer, &self.bank))
    }

    /// Whether the proof is shown as a tree of rules: the input is written as rules, and a Horn engine has answered.
    pub(crate) fn is_in_rules(&self) -> bool {
        let is_program = self.problem.has_rules || self.bank.signature.programming.is_some();
        is_program && self.search.engine.is_horn()
    }

    /// The proof, unless it is not to be shown.
    pub(crate) fn shown_proof(&self) -> Option<&Proof> {
        self.evidence.proof().filter(|_| self.options.shows_proof())
    }

    /// This outcome with the proof of just one of its answers, and no list of answers.
    pub(crate) fn with_proof_of(&self, answer: usize) -> Outcome {
        let mut outcome = self.clone();
        if let Evidence::Proof(proof) = &mut outcome.evidence {
            proof.conclusions = vec![proof.conclusions[answer]];
            outcome.answers.clauses.clear();
        }
        outcome
    }
}
