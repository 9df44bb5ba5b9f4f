//! The first pass over a text's raw statements, which finds what must be known before any name can be resolved.

use std::convert::Infallible;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::ScopeFinder;
use super::style::NameStatistics;
use super::tree::{RawStatement, Sentence, SentenceKind, for_each_fact};
use crate::syntax::Text;
use crate::syntax::guess::{self, Choice, Guess};

/// The quantifiers whose scope is not what their spelling says, each by the offset where it starts.
#[derive(Default)]
pub struct Scopes {
    /// These have no dot, but their variable is used past the next unit.
    pub widened: FxHashSet<u32>,
    /// These cover only the next unit, because a guess was reversed.
    pub narrowed: FxHashSet<u32>,
}

/// What the first pass finds in one text.
#[derive(Default)]
pub struct Analysis {
    pub statistics: NameStatistics,
    pub scopes: Scopes,
    /// For each declared name, whether it is a variable.
    pub declared: FxHashMap<Box<str>, bool>,
    /// The offsets of the free variables that are to be universal in a query, because a guess was reversed.
    pub generalised: FxHashSet<u32>,
}

impl Analysis {
    pub fn new(content: &str, statements: &[RawStatement]) -> Analysis {
        let mut analysis = Analysis::default();
        let mut finder = ScopeFinder::new(content, &mut analysis.statistics);
        for statement in statements {
            match statement {
                RawStatement::Formula(sentence) => analyse_sentence(sentence, content, &mut finder),
                RawStatement::Facts(run) => {
                    let Ok(()) = for_each_fact::<Infallible>(content, *run, |predicate, args| {
                        finder.statistics.predicate(predicate.of(content));
                        for arg in args {
                            finder.statistics.unbound(arg.of(content));
                        }
                        Ok(())
                    });
                }
                RawStatement::Declaration { keyword, names } => {
                    let are_variables = keyword.of(content) == "variables";
                    analysis.declared.extend(names.iter().map(|name| (name.of(content).into(), are_variables)));
                }
            }
        }
        analysis.scopes.widened = finder.widened;
        analysis
    }

    /// The analysis as if the text had the declarations and brackets that reverse these guesses.
    pub fn reversing(mut self, reversed: &[Guess], text: &Text) -> Analysis {
        for (choice, is_variable) in [(Choice::Constant, true), (Choice::Variable, false), (Choice::Unknown, false)] {
            for guess in guess::within(reversed, text, choice) {
                self.declared.insert(guess.written.clone(), is_variable);
            }
        }
        self.scopes.narrowed.extend(guess::within(reversed, text, Choice::WideScope).map(|guess| guess.at));
        self.generalised.extend(guess::within(reversed, text, Choice::Existential).map(|guess| guess.at));
        self
    }
}

fn analyse_sentence(sentence: &Sentence, content: &str, finder: &mut ScopeFinder) {
    finder.statistics.has_prolog_marks |=
        sentence.kind == SentenceKind::Denial || content[sentence.start as usize..].starts_with("?-");
    for premise in &sentence.premises {
        finder.bracket(&premise.items);
    }
    // What a query calls its unknowns says nothing of the file's constants, so it counts only if it stands first.
    let is_counted = !sentence.is_query() || !finder.statistics.has_predicates();
    if is_counted {
        finder.bracket(&sentence.items);
    } else {
        let before = finder.statistics.clone();
        finder.bracket(&sentence.items);
        *finder.statistics = before;
    }
}
