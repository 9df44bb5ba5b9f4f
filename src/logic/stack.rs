//! Recursion without stack overflow.
//!
//! Input is limited in depth, and every entry point runs on a [`roomy`] stack, so plain recursion over what was read
//! is safe. Terms that an engine builds have no such bound: recursion over them goes through [`deep`].

/// The stack that the deepest input needs. Only the pages that are touched cost memory.
pub const ROOMY: usize = 256 << 20;

/// Runs `work` with about [`ROOMY`] bytes of stack.
pub fn roomy<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(ROOMY - (16 << 20), ROOMY, work)
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 8 << 20, level)
}
