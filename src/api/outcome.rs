//! The public methods of [`Outcome`].

use super::{Model, Step};
use crate::logic::stack::with_large_stack;
use crate::report::statements::{self, Statement};
use crate::report::{Look, html, json, steps, text};
use crate::solve::{Answer, Doubt, Engine, Outcome, Status};
use crate::syntax::{Diagnostic, Notation};
use crate::textbook_proofs;

impl Outcome {
    /// The verdict.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The engine that reached the verdict.
    pub fn engine(&self) -> Engine {
        self.search.engine
    }

    /// Whether the checker has accepted a proof, a model or a closure for the verdict.
    pub fn is_checked(&self) -> bool {
        self.evidence.is_checked()
    }

    /// The answers, if the query has variables.
    pub fn answers(&self) -> Vec<Answer> {
        self.each_answer().collect()
    }

    /// Whether it is known that there are no more answers.
    pub fn is_complete(&self) -> bool {
        self.answers.is_complete
    }

    /// The number of answers, if [`Options::count`](crate::Options::count) asked for it.
    pub fn count(&self) -> Option<usize> {
        self.answers.count
    }

    /// The statements that the proof rests on, in the order of the input.
    pub fn statements_used(&self) -> Vec<Statement> {
        with_large_stack(|| statements::used(self))
    }

    /// The proof as a textbook writes it, each step after its parents. It is empty if there is no proof.
    pub fn steps(&self) -> Vec<Step> {
        let Some(proof) = self.shown_proof() else { return Vec::new() };
        with_large_stack(|| {
            let recast = textbook_proofs::recast(&proof.derivation, &proof.conclusions, self.is_in_rules(), &self.bank);
            steps::lines(self, &recast, Notation::Unicode).into_iter().map(Step::new).collect()
        })
    }

    /// The model or countermodel, if one was found. For `NoConsequence`, a model in which the query holds comes next.
    pub fn models(&self) -> Vec<Model> {
        self.evidence.worlds().iter().map(|world| Model::new(world, &self.bank)).collect()
    }

    /// The other readings of the input under which the status or the answers differ.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// The likely mistakes that were noticed in the query.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Remarks for the reader: what the verdict rests on, what to try next.
    pub fn notes(&self) -> Vec<String> {
        with_large_stack(|| json::notes(self))
    }

    /// The verdict, answers and evidence as `prove` prints them.
    pub fn to_text(&self) -> String {
        with_large_stack(|| text::render(self, Look::default()))
    }

    /// The document that `prove --format json` prints, and that `prove check` reads.
    pub fn to_json(&self) -> String {
        with_large_stack(|| json::document(std::slice::from_ref(self), &[], false))
    }

    /// The page that `prove --format html` writes.
    pub fn to_html(&self) -> String {
        with_large_stack(|| html::render(std::slice::from_ref(self)))
    }
}
