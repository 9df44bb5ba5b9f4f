//! The signs that a file is Prolog, where its name does not say so.

use super::Reader;
use crate::logic::Origin;
use crate::syntax::Reading;
use crate::syntax::diagnostic::Fault;
use crate::syntax::prolog::is_control;
use crate::syntax::prolog::library::callees;

impl Reader<'_> {
    /// Whether a rule or a query calls `findall/3` or the like, and the file does not define that.
    pub(super) fn calls_control(&self) -> bool {
        let Reading { bank, problem, .. } = &self.reading;
        let asked = problem.queries.iter().flat_map(|query| callees(&query.body, bank));
        let mut called = self.called.iter().copied().chain(asked);
        called.any(|predicate| is_control(predicate, &bank.signature) && !self.calls.contains_key(&predicate))
    }

    /// The warning about a goal that would mean something else if the file were Prolog: an arrow, or a call of one of
    /// Prolog's predicates that no file defines so far.
    pub(super) fn goal_that_differs_in_logic(&self) -> Option<Fault> {
        let content = &self.text.content;
        let Reading { bank, problem, .. } = &self.reading;
        let linkage = problem.linkage.as_ref()?;
        let call = linkage.called.iter().find(|(predicate, place)| {
            let is_defined = self.calls.contains_key(predicate) || linkage.defined.contains(predicate);
            place.file == self.file && !is_defined && bank.signature.origin(*predicate) == Origin::User
        });
        let span = match (self.not_prolog.doubtful_goal, call) {
            (Some(span), _) => span.range(),
            (None, Some((predicate, place))) => {
                let name = bank.signature.name(*predicate);
                let line: usize = content.split_inclusive('\n').take(place.line as usize - 1).map(str::len).sum();
                let start = line + content[line..].find(name)?;
                start..start + name.len()
            }
            (None, None) => return None,
        };
        let message = format!(
            "this file is read as first-order logic, so `{}` does not have Prolog's meaning",
            &content[span.clone()]
        );
        Some(Fault::new(
            span,
            message,
            "for Prolog, use the suffix .pl or `--syntax prolog`; for logic, `--syntax fol`",
        ))
    }
}
