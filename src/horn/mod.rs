//! Engines for Horn clauses: SLD resolution, tabling and forward chaining.
//!
//! The meaning stays classical. A clause without a head concludes `⊥`, and the negated query concludes `⊥` or an
//! answer. Each engine looks for both, but may come to the query's proof before it meets a violated constraint.

mod arithmetic;
mod builtins;
mod datalog;
mod earley;
mod modes;
#[cfg(test)]
mod naive;
mod program;
mod proof;
mod rules;
mod sld;
mod sld_tree;
#[cfg(test)]
mod tests;
mod why_not;

pub use self::arithmetic::EvaluationError;
pub use self::builtins::{Cause, RuntimeError};
use self::earley::{Direction, Earley};
pub use self::modes::premature;
pub use self::program::{Program, callee};
pub use self::rules::{NotHorn, RuleBase};
pub use self::sld::sld;
pub use self::sld_tree::{Fate, SldNode, sld_tree};
pub use self::why_not::{Because, Failure, Success, deny, why_not};
use crate::evidence::Finding;
use crate::logic::{Bank, ClauseId, Limits, Origin, Stop, Term};

/// What is asked of an engine.
#[derive(Clone, Debug)]
pub struct Request {
    /// It may stop once it has this many answers.
    pub wanted: usize,
    /// How many answers need a proof.
    pub proofs: usize,
    /// Beyond those with a proof, only the number of answers is needed.
    pub count_only: bool,
    /// It gives up after this much work without an answer.
    pub work: u64,
    /// If the search comes to an end, it gives a closure, unless that would take far more than this work to check.
    pub closure_budget: Option<u64>,
    pub limits: Limits,
}

impl Request {
    /// For all answers, with no evidence.
    pub fn plain(work: u64, limits: &Limits) -> Request {
        Request { wanted: usize::MAX, proofs: 0, count_only: false, work, closure_budget: None, limits: limits.clone() }
    }
}

/// A step of a search, for `--trace`.
#[derive(Clone, Debug)]
pub enum Event {
    /// SLD resolution has reached this answer clause, by the rule given. It has no head for a yes-or-no query.
    Goals { depth: usize, head: Option<Term>, body: Vec<Term>, rule: ClauseId },
    /// No rule is left for this goal.
    Failed { depth: usize, goal: Term },
    /// SLD resolution has found this answer. It is reported whether or not the rest is traced.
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

/// Where events go.
#[derive(Default)]
pub struct Watch<'a> {
    pub observer: Option<Observer<'a>>,
    pub every_step: bool,
    /// For SLD resolution, the depth to which that goes.
    pub depth: usize,
}

impl Watch<'_> {
    fn report(&mut self, bank: &Bank, event: Event) {
        if let Some(observer) = &mut self.observer {
            observer(bank, event);
        }
    }
}

/// What a search found, unless the program has a flaw.
pub type Run = Result<Finding, RuntimeError>;

/// SLD resolution with tables. It ends whenever only finitely many goals and answers arise.
pub fn tabled(program: &Program, bank: &mut Bank, request: &Request, watch: &mut Watch) -> Run {
    Earley::new(program, bank, Direction::Backward { reorder: program.is_function_free }, request).run(watch)
}

/// Forward chaining. It ends whenever the least model has a finite description.
pub fn forward(program: &Program, bank: &mut Bank, request: &Request, watch: &mut Watch) -> Run {
    // The relational engine goes stratum by stratum, where a course counts rounds over the whole program.
    if program.is_relational && !watch.every_step {
        datalog::answer(program, bank, request)
    } else {
        Earley::new(program, bank, Direction::Forward, request).run(watch)
    }
}

/// The least model, or its beginning.
#[derive(Debug, Default)]
pub struct Consequences {
    /// Each stands for all its instances.
    pub atoms: Vec<Term>,
    /// A constraint is violated, so everything follows.
    pub is_inconsistent: bool,
    pub is_whole: bool,
    pub stop: Option<Stop>,
}

/// Derives every atom that follows. Unless the program is function-free, it ends after about `most`.
pub fn consequences(
    program: &Program,
    bank: &mut Bank,
    most: usize,
    limits: &Limits,
    watch: &mut Watch,
) -> Result<Consequences, RuntimeError> {
    let mut found = if program.is_relational && !watch.every_step {
        datalog::consequences(
            program,
            bank,
            if program.is_function_free { u64::MAX } else { (most as u64).saturating_mul(1_000) },
            limits,
        )?
    } else {
        let request = Request::plain(u64::MAX, limits);
        Earley::new(program, bank, Direction::Forward, &request)
            .consequences(if program.is_function_free { usize::MAX } else { most }, watch)?
    };
    found.is_inconsistent = found.atoms.contains(&program.falsum);
    found.atoms.retain(|&atom| bank.signature.origin(bank.terms.symbol(atom)) == Origin::User);
    if !found.is_whole && !program.is_function_free {
        found.atoms.truncate(most.saturating_add(program.size() as usize));
    }
    Ok(found)
}
