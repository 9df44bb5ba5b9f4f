//! The guesses in a Prolog file.
//!
//! Prolog's rule for variables is fixed, but a beginner may have meant another: `x` in `mortal(x) :- man(x)` as a
//! variable, or `John` in `likes(John, mary)` as a constant.

use rustc_hash::FxHashSet;

use super::goals::ClauseBuilder;
use crate::logic::{Formula, Term};
use crate::syntax::Text;
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::Choice;
use crate::syntax::log::Log;
use crate::syntax::source::Span;

/// How a file uses its names.
#[derive(Default)]
pub struct NameUsage<'a> {
    has_variables: bool,
    /// The letters that stand in facts, and so name something.
    named: FxHashSet<&'a str>,
    /// The letters in rules that have no variable.
    suspects: Vec<Span>,
    /// The names that already have a guess.
    guessed: FxHashSet<&'a str>,
}

impl<'a> NameUsage<'a> {
    /// Notes the clause that was just built, and makes a guess of each variable in a fact that may be a name.
    pub fn note(&mut self, builder: &ClauseBuilder, head: Term, clause: &Formula, text: &'a Text, log: &mut Log) {
        let is_fact = matches!(clause.matrix(), Formula::Atom(_));
        let terms = &builder.bank.terms;
        self.has_variables |= !builder.variables.is_empty();
        if is_fact {
            self.named.extend(builder.letters.iter().map(|span| span.of(&text.content)));
        } else if builder.variables.is_empty() {
            self.suspects.extend(&builder.letters);
        }
        // `likes(John, mary)` is a datum. In `first([Head | Tail], Head)` the writer knows what a variable is.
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

    /// Makes a guess of each letter in a rule that no fact of the file mentions.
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
