//! The parts of a file that are not in its program: branches of `:- if(…)` that are not taken, and unit tests.

use super::tree::Node;
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    /// The branch of an `if` that is taken.
    Taken,
    /// A branch that is not taken, where a later one may be.
    Waiting,
    /// A branch that is not taken, and neither is a later one.
    Passed,
    /// From `begin_tests` to `end_tests`. SWI-Prolog puts these clauses in a module of their own.
    Tests,
}

/// The blocks that are open, the innermost last, each with the place of its directive.
#[derive(Default)]
pub struct Blocks(Vec<(Block, Span)>);

/// Whether the condition of an `if` holds in SWI-Prolog. Only those that need no program are known.
fn holds(condition: &Node) -> Result<bool, Fault> {
    match condition.parts() {
        ("true", []) => Ok(true),
        ("fail" | "false", []) => Ok(false),
        ("\\+", [inner]) => Ok(!holds(inner)?),
        ("current_prolog_flag", [flag, value]) if !value.name().is_empty() && flag.name() == "dialect" => {
            Ok(value.name() == "swi")
        }
        _ => Err(condition.fault("`prove` cannot decide this condition of `:- if`", "keep just one of the branches")),
    }
}

impl Blocks {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|&(block, _)| block != Block::Taken)
    }

    /// Takes note of a sentence. Returns whether that is all, as it opens or closes a block, or is in a skipped one.
    pub fn absorb(&mut self, sentence: &Node) -> Result<bool, Fault> {
        let is_skipping = self.is_skipping();
        let (":-", [directive]) = sentence.parts() else { return Ok(is_skipping) };
        let innermost = self.0.last().map(|&(block, _)| block);
        match (directive.parts(), innermost) {
            (("if", [_]), _) if is_skipping => self.0.push((Block::Passed, directive.span)),
            (("if", [condition]), _) => self.branch(condition, directive.span)?,
            (("elif", [_]) | ("else" | "endif", []), None | Some(Block::Tests)) => {
                return Err(directive.fault("no `:- if` comes before this", ""));
            }
            (("elif", [condition]), Some(Block::Waiting)) => {
                self.0.pop();
                self.branch(condition, directive.span)?;
            }
            (("elif", [_]) | ("else", []), Some(block)) => {
                self.0.pop();
                self.0.push((if block == Block::Waiting { Block::Taken } else { Block::Passed }, directive.span));
            }
            (("endif", []), _) | (("end_tests", [_]), Some(Block::Tests)) => _ = self.0.pop(),
            (("begin_tests", [_] | [_, _]), _) if !is_skipping => self.0.push((Block::Tests, directive.span)),
            _ => return Ok(is_skipping),
        }
        Ok(true)
    }

    /// Opens a branch. It is open even after an error, so that its `endif` is no error too.
    fn branch(&mut self, condition: &Node, span: Span) -> Result<(), Fault> {
        let outcome = holds(condition);
        self.0.push((if matches!(outcome, Ok(true)) { Block::Taken } else { Block::Waiting }, span));
        outcome.map(drop)
    }

    /// The error for a block that is still open at the end of the file.
    pub fn unclosed(&self) -> Option<Fault> {
        let &(block, span) = self.0.last()?;
        let end = if block == Block::Tests { "end_tests" } else { "endif" };
        Some(Fault::new(span.range(), format!("this has no `:- {end}`"), ""))
    }
}
