//! What an engine reports.

use super::{Closure, Derivation, Interpretation, StepId};
use crate::logic::{Clause, Stop};

/// A clause of answer literals alone: one for a definite answer, several for a disjunctive one.
#[derive(Clone, Debug)]
pub struct Answer {
    pub clause: Clause,
    /// The step that concludes the clause, unless proofs were not asked for.
    pub step: Option<StepId>,
}

/// How a search ended.
#[derive(Clone, Debug)]
pub enum End {
    /// This step is the empty clause.
    Refuted(StepId),
    /// A complete search ran out of things to try: there is no refutation, and every answer is subsumed by one found.
    Exhausted,
    /// The clauses hold in this interpretation.
    Model(Interpretation),
    /// The search has found answers, and did not look for all of them.
    Enough,
    /// An incomplete search ran out of things to try, or out of its share of the work.
    GaveUp,
    Stopped(Stop),
}

/// The result of running one engine on a `Task`. Every engine reports in this form, and none prints anything.
///
/// `end` says why the search ended, and the other fields hold what it found on the way. The two are independent: a
/// search that ran out of time may still have answers.
///
/// ```text
/// query               end                      answers                       derivation
/// Mortal(socrates)    Refuted(step)            none                          leads to the empty clause at `step`
/// Mortal(x)           Exhausted                Answer(socrates), with step   leads to that step
/// Mortal(zeus)        Model(interpretation)    none                          empty
/// ```
///
/// A finding is a claim about clauses, and has not been checked. `solve` has the checker verify its evidence against
/// the user's statements, and makes an `Outcome` of it. An engine starts from `Finding::from(end)`, and fills in the
/// fields that it has something for.
#[derive(Clone, Debug)]
pub struct Finding {
    pub end: End,
    /// In the order in which they were found. One may subsume another: see [`super::answers::minimal`].
    pub answers: Vec<Answer>,
    /// The proofs of the refutation and the answers, from `Rule::Assumed` leaves.
    pub derivation: Derivation,
    /// The number of answers, if more were found than are listed.
    pub count: Option<usize>,
    /// The clauses that a saturation without answers ended with.
    pub saturated: Vec<Clause>,
    /// The evidence that a Horn engine has missed no answer, with the units of work that finding it took.
    pub closure: Option<(Closure, u64)>,
    /// Counters for `--stats`.
    pub statistics: Vec<(&'static str, u64)>,
}

impl From<End> for Finding {
    fn from(end: End) -> Finding {
        Finding {
            end,
            answers: Vec::new(),
            derivation: Derivation::default(),
            count: None,
            saturated: Vec::new(),
            closure: None,
            statistics: Vec::new(),
        }
    }
}
