//! Choosing the engine for a logic program with built-in goals, where saturation is of no use.

use super::horn::LARGE_PROGRAM;
use super::{Routed, Router};
use crate::evidence::End;
use crate::horn::{Program, RuntimeError};
use crate::saturate::SECOND;
use crate::solve::Engine;

const REASON: &str = "a logic program, and this engine came to an end first";

fn answers_found(routed: &Routed) -> usize {
    routed.finding.count.unwrap_or(routed.finding.answers.len())
}

impl Router<'_> {
    /// Each engine may go on for ever where another ends at once. So they take turns, with more work in each round.
    pub(super) fn with_builtins(&mut self, program: &Program) -> Result<Routed, RuntimeError> {
        let size = u64::from(program.size());
        let wanted = self.source.task.wanted;
        let prefers_backward =
            program.has_bound_query(&self.bank.terms) && (size > LARGE_PROGRAM || !program.is_function_free);
        let mut engines = match program.is_relational {
            true if prefers_backward => vec![Engine::Tabled, Engine::Forward],
            true => vec![Engine::Forward, Engine::Tabled],
            false => vec![Engine::Tabled, Engine::Sld],
        };
        let mut work = SECOND / 50 + 30 * size;
        // The longest list of answers so far, from a search that did not come to its end.
        let mut partial: Option<Routed> = None;
        loop {
            for engine in engines.clone() {
                let share = match engine {
                    // Without `is`, forward chaining must end. With `is`, it is still by far the quickest where it ends.
                    Engine::Forward if program.is_function_free => u64::MAX,
                    Engine::Forward => work.saturating_mul(if prefers_backward { 2 } else { 256 }),
                    _ => work,
                };
                let routed = match self.run_horn_engine(program, engine, share, REASON) {
                    Ok(routed) if routed.gave_up() => continue,
                    Ok(routed) => routed,
                    // Tabling asks only what the query needs, in an order that binds each built-in's arguments first.
                    // So its error is the program's. Another engine's error may be its own, and only puts it out.
                    Err(error) if engine == Engine::Tabled => return partial.ok_or(error),
                    Err(_) => {
                        engines.retain(|&other| other != engine);
                        continue;
                    }
                };
                let is_stopped = matches!(routed.finding.end, End::Stopped(_));
                let has_ended = !is_stopped && !matches!(routed.finding.end, End::Enough);
                if has_ended || answers_found(&routed) >= wanted {
                    return Ok(routed);
                }
                let longest =
                    partial.filter(|partial| answers_found(partial) >= answers_found(&routed)).unwrap_or(routed);
                if is_stopped {
                    return Ok(longest);
                }
                partial = Some(longest);
            }
            // Once there are answers, more are sought only for a while, unless all are wanted.
            if let Some(partial) = partial.take_if(|_| work > SECOND / 20 && wanted < usize::MAX) {
                return Ok(partial);
            }
            work = work.saturating_mul(4);
        }
    }
}
