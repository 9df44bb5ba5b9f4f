//! Recursion without stack overflow.
//!
//! Input is limited in depth, and every entry point runs under [`with_large_stack`], so plain recursion over what was
//! read is safe. Terms that an engine builds have no such bound: recursion over them goes through [`deep`].
//!
//! A browser's stack cannot grow. There the limits on input are lower, and the host reports an overflow.

/// The stack that the deepest input needs. Only the pages that are touched cost memory.
pub const LARGE_STACK: usize = 256 << 20;

/// Runs `work` with about [`LARGE_STACK`] bytes of stack.
pub fn with_large_stack<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    let mut work = Some(work);
    let mut result = None;
    // The code that starts a thread is long, so all callers share one copy of it.
    run_on_large_stack(&mut || result = work.take().map(|work| work()));
    result.expect("the work has run")
}

/// It takes a thread, not a new segment of the stack, so that pest can see how much stack it has left.
fn run_on_large_stack(work: &mut (dyn FnMut() + Send)) {
    if cfg!(target_arch = "wasm32") || stacker::remaining_stack().is_some_and(|left| left > LARGE_STACK / 2) {
        return work();
    }
    let has_run = std::thread::scope(|scope| {
        let Ok(thread) = std::thread::Builder::new().stack_size(LARGE_STACK).spawn_scoped(scope, &mut *work) else {
            return false;
        };
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        true
    });
    // Where the system refuses so large a stack, all but extreme input still fits on this one.
    if !has_run {
        work();
    }
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    if cfg!(target_arch = "wasm32") { level() } else { stacker::maybe_grow(128 << 10, 8 << 20, level) }
}
