//! Engines for Horn clauses: SLD resolution, tabling and forward chaining.
//!
//! A Horn clause has at most one positive literal, so it can be read as a rule `head :- subgoal, …, subgoal`. A
//! `Program` holds the rules of a knowledge base and a query, and three engines can run it:
//!
//! - `sld` works backward from the query, depth first, as Prolog does. It is quick, but may loop.
//! - `earley` remembers each goal and atom that it meets. It does both tabling and forward chaining on arbitrary terms.
//! - `datalog` does forward chaining by joins on relations, for programs without function symbols.
//!
//! A query that reaches a cut or the like has no meaning in logic. `ordered` runs it as Prolog does.
//!
//! The meaning stays classical. A clause without a head is a *constraint*, and concludes `⊥`. The negated query
//! concludes `⊥` too, or an atom of the answer predicate if it has unknowns. These two heads are the *roots*. Each
//! engine looks for both, but may find the query's proof before it meets a violated constraint.

mod arithmetic;
mod atoms;
mod builtins;
mod datalog;
mod earley;
mod heap;
mod modes;
#[cfg(test)]
mod naive;
mod ordered;
mod program;
mod proof;
mod rules;
mod sld;
mod sld_tree;
#[cfg(test)]
mod tests;
mod traits;
mod why_not;

pub use self::arithmetic::EvaluationError;
pub use self::builtins::{Cause, RuntimeError};
use self::earley::{Direction, Earley};
pub use self::modes::premature_goals;
pub use self::ordered::{
    GoalError, GoalErrorKind, Notice, NoticeKind, OrderedQuery, OrderedRun, Procedures, run_in_order,
};
pub use self::program::{Program, callee};
pub use self::rules::{NotHorn, RuleBase};
pub use self::sld::sld;
pub use self::sld_tree::{NodeResult, SldNode, sld_tree};
pub use self::why_not::{Because, Failure, Success, justify_negations, why_not};
use crate::evidence::Finding;
use crate::logic::{Bank, ClauseId, Limits, Origin, Stop, Term};

/// Reading an answer is charged by its size, but for no more than this.
const MOST_ANSWER_WORK: u32 = 1 << 20;

/// What is asked of an engine.
#[derive(Clone, Debug)]
pub struct Request {
    /// The engine may stop once it has this many answers.
    pub wanted: usize,
    /// How many answers need a proof.
    pub proofs: usize,
    /// Beyond those with a proof, only the number of answers is needed.
    pub count_only: bool,
    /// The engine gives up after this much work without an answer.
    pub work: u64,
    /// If set, a search that runs to its end also returns a `Closure`, which shows that there are no more answers. The
    /// closure is left out if checking it would take far more than this much work.
    pub closure_budget: Option<u64>,
    pub limits: Limits,
}

impl Request {
    /// A request for all answers, with no proofs and no closure.
    pub fn plain(work: u64, limits: &Limits) -> Request {
        Request { wanted: usize::MAX, proofs: 0, count_only: false, work, closure_budget: None, limits: limits.clone() }
    }
}

/// A step of a search, for `--trace`.
#[derive(Clone, Debug)]
pub enum Event {
    /// SLD resolution has reached this answer clause, by the rule given. It has no head for a yes-or-no query.
    Goals { depth: usize, head: Option<Term>, body: Vec<Term>, rule: ClauseId },
    /// A run in Prolog's order has come to this node of its tree, or has removed it.
    Node(Box<SldNode>),
    /// No rule is left for this goal.
    Failed { depth: usize, goal: Term },
    /// SLD resolution has found this answer. Answers are reported even if no other step is traced.
    Answer(Term),
    /// The branch goes on below this depth, untraced.
    Deeper { depth: usize },
    /// The rule just used asks for its own head, so its branch is left.
    Circular { depth: usize },
    /// Forward chaining has added this atom in this round.
    Consequence { round: u32, atom: Term, rule: ClauseId },
    /// Tabling has opened a table for this goal.
    Called(Term),
    /// Tabling has added an atom to the table of a goal.
    Tabled { goal: Term, atom: Term },
}

pub type Observer<'a> = &'a mut dyn FnMut(&Bank, Event);

/// Who receives the events of a search, and which events.
#[derive(Default)]
pub struct Tracing<'a> {
    pub observer: Option<Observer<'a>>,
    /// Whether to report every step, and not only the answers of SLD resolution.
    pub every_step: bool,
    /// The depth down to which SLD resolution reports its steps.
    pub depth: usize,
}

impl Tracing<'_> {
    fn report(&mut self, bank: &Bank, event: Event) {
        if let Some(observer) = &mut self.observer {
            observer(bank, event);
        }
    }
}

/// What a search found, or the error that ended it.
pub type Run = Result<Finding, RuntimeError>;

/// SLD resolution with tables. It ends whenever only finitely many goals and answers arise.
pub fn tabled(program: &Program, bank: &mut Bank, request: &Request, watch: &mut Tracing) -> Run {
    Earley::new(program, bank, Direction::Backward { reorder: program.is_function_free }, request).run(watch)
}

/// Forward chaining. It ends whenever the least model has a finite description.
pub fn forward(program: &Program, bank: &mut Bank, request: &Request, watch: &mut Tracing) -> Run {
    // The relational engine cannot be traced: it goes stratum by stratum, but a textbook counts rounds over all rules.
    if program.is_relational && !watch.every_step {
        datalog::answer(program, bank, request)
    } else {
        Earley::new(program, bank, Direction::Forward, request).run(watch)
    }
}

/// The least model, or its beginning.
#[derive(Debug, Default)]
pub struct Consequences {
    /// An atom with variables stands for all its instances.
    pub atoms: Vec<Term>,
    /// A constraint is violated, so everything follows.
    pub is_inconsistent: bool,
    /// `atoms` is the whole least model.
    pub is_whole: bool,
    /// The limit that cut the list short, if one did.
    pub stop: Option<Stop>,
}

/// Derives every atom that follows. Unless the program is function-free, this ends after about `most` atoms.
pub fn consequences(
    program: &Program,
    bank: &mut Bank,
    most: usize,
    limits: &Limits,
    watch: &mut Tracing,
) -> Result<Consequences, RuntimeError> {
    /// The relational engine is limited by work, not by atoms. This converts one to the other.
    const WORK_PER_ATOM: u64 = 1_000;
    let mut found = if program.is_relational && !watch.every_step {
        let work = if program.is_function_free { u64::MAX } else { (most as u64).saturating_mul(WORK_PER_ATOM) };
        datalog::consequences(program, bank, work, limits)?
    } else {
        let request = Request::plain(u64::MAX, limits);
        let most = if program.is_function_free { usize::MAX } else { most };
        Earley::new(program, bank, Direction::Forward, &request).consequences(most, watch)?
    };
    found.is_inconsistent = found.atoms.contains(&program.falsum);
    found.atoms.retain(|&atom| bank.signature.origin(bank.terms.symbol(atom)) == Origin::User);
    if !found.is_whole && !program.is_function_free {
        found.atoms.truncate(most.saturating_add(program.size() as usize));
    }
    Ok(found)
}
