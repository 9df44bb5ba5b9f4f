//! Choosing the engine for a logic program with built-in goals, where saturation is of no use.

use super::Engine;
use super::route::{LARGE_PROGRAM, Routed, Router, is_settled};
use crate::evidence::End;
use crate::horn::{Program, RuntimeError};
use crate::saturate::SECOND;

impl Router<'_> {
    /// Each engine may go on for ever where another ends at once, so they take turns, with more work each time.
    pub(super) fn rotate(&mut self, program: &Program) -> Result<Routed, RuntimeError> {
        const REASON: &str = "a logic program, and this engine came to an end first";
        let size = u64::from(program.size());
        let looks_back =
            program.has_bound_query(&self.bank.terms) && (size > LARGE_PROGRAM || !program.is_function_free);
        let mut engines = match program.is_relational {
            true if looks_back => vec![Engine::Tabled, Engine::Forward],
            true => vec![Engine::Forward, Engine::Tabled],
            false => vec![Engine::Tabled, Engine::Sld],
        };
        let mut work = SECOND / 50 + 30 * size;
        let mut partial: Option<Routed> = None;
        loop {
            for engine in engines.clone() {
                let share = match engine {
                    // Without `is` it must end. With it, it is still by far the quickest where it does.
                    Engine::Forward if program.is_function_free => u64::MAX,
                    Engine::Forward => work.saturating_mul(if looks_back { 2 } else { 256 }),
                    _ => work,
                };
                match self.try_engine(program, engine, share, REASON) {
                    // Tabling asks only what the query needs, and in an order that suits the tests.
                    Err(flaw) if engine == Engine::Tabled => return partial.ok_or(flaw),
                    Err(_) => engines.retain(|&other| other != engine),
                    Ok(routed) if !is_settled(&routed.finding) => {}
                    Ok(routed) => {
                        let found = |routed: &Routed| routed.finding.count.unwrap_or(routed.finding.answers.len());
                        let is_cut_short = matches!(routed.finding.end, End::Enough | End::Stopped(_))
                            && found(&routed) < self.source.task.wanted;
                        let is_stopped = matches!(routed.finding.end, End::Stopped(_));
                        let best = partial
                            .take()
                            .filter(|partial| is_cut_short && found(partial) >= found(&routed))
                            .unwrap_or(routed);
                        if !is_cut_short || is_stopped {
                            return Ok(best);
                        }
                        partial = Some(best);
                    }
                }
            }
            // Once there are answers, more are sought only for a while.
            if let Some(partial) = partial.take_if(|_| work > SECOND / 20 && self.source.task.wanted < usize::MAX) {
                return Ok(partial);
            }
            work = work.saturating_mul(4);
        }
    }
}
