//! The guesses in a Prolog file. Its rule for variables is fixed, but a beginner may have meant another.

use rustc_hash::FxHashSet;

use super::goals::Builder;
use crate::logic::{Formula, Term};
use crate::syntax::Text;
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::Choice;
use crate::syntax::log::Log;
use crate::syntax::source::Span;

#[derive(Default)]
pub struct Usage<'a> {
    has_variables: bool,
    /// The letters in facts, and those in rules that have no variable.
    named: FxHashSet<&'a str>,
    suspects: Vec<Span>,
    guessed: FxHashSet<&'a str>,
}

impl<'a> Usage<'a> {
    pub fn note(&mut self, builder: &Builder, head: Term, clause: &Formula, text: &'a Text, log: &mut Log) {
        let (is_fact, terms) = (matches!(clause.matrix(), Formula::Atom(_)), &builder.bank.terms);
        self.has_variables |= !builder.variables.is_empty();
        if is_fact {
            self.named.extend(builder.letters.iter().map(|span| span.of(&text.content)));
        } else if builder.variables.is_empty() {
            self.suspects.extend(&builder.letters);
        }
        // `likes(John, mary)`. In `first([Head | Tail], Head)` the writer knows what a variable is.
        let is_datum = || {
            terms.args(head).iter().all(|&arg| terms.size(arg) == 1)
                && builder.variables.iter().all(|used| used.count == 1)
        };
        for used in builder.variables.iter().filter(|used| used.count == 1 && is_fact && is_datum()) {
            let name = used.span.of(&text.content);
            if !name.starts_with('_') && !crate::syntax::textbook::is_usual_letter(name) && self.guessed.insert(name) {
                let message = format!("`{name}` is read as a variable, so this is said of everything");
                let hint = format!("if it names one thing, write '{name}'; if not, `_{name}`");
                log.guess(text, Choice::Capital, Fault::new(used.span.range(), message, hint));
            }
        }
    }

    pub fn finish(mut self, text: &'a Text, log: &mut Log) {
        for span in self.suspects {
            let name = span.of(&text.content);
            if (!self.has_variables || matches!(name, "x" | "y" | "z"))
                && !self.named.contains(name)
                && self.guessed.insert(name)
            {
                let hint = format!("if it stands for anything, write `{}`; if not, '{name}'", name.to_uppercase());
                log.guess(
                    text,
                    Choice::Letter,
                    Fault::new(span.range(), format!("`{name}` is read as a constant"), hint),
                );
            }
        }
    }
}
