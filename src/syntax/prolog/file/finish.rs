//! What waits for the end of a file: its denials, its guesses, and the record of its predicates.

use super::{Denial, Reader};
use crate::logic::{Dialect, Kind, Symbol};
use crate::syntax::Reading;
use crate::syntax::diagnostic::Fault;
use crate::syntax::log::Log;
use crate::syntax::prolog::library::{self, callees};
use crate::syntax::prolog::parser::Flags;
use crate::syntax::prolog::{linkage, startup};

impl Reader<'_> {
    /// Adds each `:- Goal` as a denial, unless it runs a program.
    fn add_denials(&mut self) {
        for Denial { body, formula, place, span, names } in std::mem::take(&mut self.denials) {
            let called = callees(&formula, &self.reading.bank);
            if startup::has_effects(called.clone(), &self.calls, &self.reading.bank) {
                self.startup_goals.push((place, names));
                self.log
                    .advise(self.text, Fault::new(span.range(), "this directive runs a program, and is skipped", ""));
                continue;
            }
            let is_main = |symbol: &Symbol| {
                self.reading.bank.signature.arity(*symbol) == 0
                    && self.calls.get(symbol).is_none_or(|calls| !calls.is_empty())
            };
            if formula.as_literal().is_some() && called.iter().any(is_main) {
                let message = "this looks like a directive, but is read as a denial: it says that the goal is false";
                self.log.warn(self.text, Fault::new(span.range(), message, "to ask for it, write `?-`"));
            }
            self.note_calls(&called, place);
            self.add_statement(None, body, formula, place);
        }
    }

    /// Notes the first directive that would change the clauses if it were run.
    fn note_startup_changes(&mut self) {
        for (place, names) in std::mem::take(&mut self.startup_goals) {
            let Reading { bank, problem, .. } = &self.reading;
            let name = problem.linkage.as_ref().and_then(|linkage| startup::changing_predicate(&names, linkage, bank));
            if let Some(name) = name {
                linkage(&mut self.reading).startup_change.get_or_insert((place, name));
            }
        }
    }

    /// Adds the denials and the guesses, and records the file's predicates for queries and for the library.
    pub(super) fn finish(mut self) -> (Reading, Log) {
        /// This many predicates are enough to show the file's style.
        const STYLE_SAMPLE: usize = 1_000;
        self.add_denials();
        self.note_startup_changes();
        self.usage.finish(self.text, &mut self.log);
        let Reading { bank, problem, context, .. } = &mut self.reading;
        let predicates = || {
            self.calls
                .keys()
                .chain(&self.called)
                .copied()
                .filter(|&symbol| bank.signature.kind(symbol) == Kind::Predicate)
        };
        context.textbook.note_prolog(predicates().take(STYLE_SAMPLE).map(|symbol| bank.signature.name(symbol)));
        if self.continues || self.directives.flags != Flags::default() {
            context.prolog.flags = self.directives.flags;
        }
        if problem.dialect == Dialect::Native {
            problem.dialect = Dialect::Prolog;
        }
        let defined: Vec<Symbol> =
            self.calls.into_keys().filter(|&symbol| library::needs_linking(symbol, &bank.signature)).collect();
        let count = problem.statements.len();
        let linkage = linkage(&mut self.reading);
        linkage.defined.extend(defined);
        linkage.searched = count;
        (self.reading, self.log)
    }
}
