//! The replies to `:clauses`, `:resolve` and `:hint` at the prompt.

use crate::report::{Look, say, text};
use crate::teaching::guide::Hint;
use crate::teaching::origins::Gloss;
use crate::teaching::practice::{Effect, Practice};

pub fn list(practice: &Practice, look: Look) -> String {
    let mut out = String::new();
    for Gloss { term, meaning } in &practice.glossary {
        say!(out, "{term} is {meaning}.");
    }
    out + &text::numbered(practice.lines(), 0, look)
}

/// The lines that a step has added, which begin at the index `first_new`, and what the step has achieved.
pub fn step(practice: &Practice, first_new: usize, effect: &Effect, look: Look) -> String {
    let mut out = text::numbered(practice.lines(), first_new, look);
    match effect {
        Effect::Added => {}
        Effect::Refuted => say!(out, "That is the empty clause: the refutation is complete."),
        Effect::Answered(line) => say!(out, "Line {} is an answer: the proof is complete.", line + 1),
        Effect::Known(line) => say!(out, "That gives nothing new: see line {}.", line + 1),
        Effect::NoResolvent(why) => say!(out, "There is no resolvent: {why}."),
        Effect::NoFactor => say!(out, "It has no factor: no two of its literals unify."),
    }
    out
}

pub fn hint(hint: Result<Hint, String>) -> String {
    match hint {
        Ok(Hint { lines, outlook }) => {
            let numbers: Vec<String> = lines.iter().map(usize::to_string).collect();
            format!("Try `:resolve {}`. {outlook}\n", numbers.join(" "))
        }
        Err(why) => why + "\n",
    }
}
