//! Standard output and standard error: printing, colour, width and the progress line.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::Context;

use crate::report::Look;
use crate::settings::UNLIMITED;
use crate::syntax::Diagnostic;

fn is_colourful(stream: impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// How text is to look on standard output. `COLUMNS` overrides the terminal's width.
pub fn look(ascii: bool) -> Look {
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let measured = || terminal_size::terminal_size_of(std::io::stdout()).map(|size| usize::from(size.0.0));
    let width = asked.or_else(measured).filter(|&width| width > 0).map(|width| width.max(20));
    Look { ascii, colour: is_colourful(std::io::stdout()), statistics: false, width }
}

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(text: &str) -> anyhow::Result<()> {
    try_print(text).map(|_| ())
}

/// As `print`, and says whether anyone is still reading.
pub fn try_print(text: &str) -> anyhow::Result<bool> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        result => result.map(|()| true).context("cannot write to standard output"),
    }
}

/// Writes a line to standard error, if that can be done.
pub fn remark(line: &str) {
    _ = writeln!(std::io::stderr(), "{line}");
}

pub fn diagnostics(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        remark(&(diagnostic.render(is_colourful(std::io::stderr())) + "\n"));
    }
}

/// Does `work`. Once that has taken a second, a line on the terminal counts the seconds.
pub fn with_progress<R>(limit: Duration, is_wanted: bool, work: impl FnOnce() -> R) -> R {
    let _counter = (is_wanted && std::io::stderr().is_terminal()).then(|| SecondsCounter::start(limit));
    work()
}

/// The thread that keeps the progress line up to date. Dropping it removes the line.
struct SecondsCounter {
    stop: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl SecondsCounter {
    fn start(limit: Duration) -> SecondsCounter {
        let (stop, stopped) = channel();
        let start = Instant::now();
        let of_limit = if limit < UNLIMITED { format!(" of {}", limit.as_secs_f64()) } else { String::new() };
        let thread = std::thread::spawn(move || {
            let mut has_shown = false;
            while stopped.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
                let seconds = start.elapsed().as_secs();
                _ = write!(std::io::stderr(), "\rsearching: {seconds}{of_limit} s (Ctrl-C stops it)");
                has_shown = true;
            }
            if has_shown {
                _ = write!(std::io::stderr(), "\r\x1b[K");
            }
        });
        SecondsCounter { stop, thread: Some(thread) }
    }
}

impl Drop for SecondsCounter {
    fn drop(&mut self) {
        _ = self.stop.send(());
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}
