//! Where results and messages go.

use std::io::{ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use anyhow::Context;
use clap::ValueEnum;

use super::files::{protect, write_file};
use crate::report::{Format, Look};
use crate::syntax::Diagnostic;

pub fn is_colourful(stream: impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// For standard output. `COLUMNS` overrides the terminal's width.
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
    diagnostics.iter().for_each(|diagnostic| remark(&(diagnostic.render(is_colourful(std::io::stderr())) + "\n")));
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Destination {
    /// Write to a file, in the format that its suffix names; `-` is standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write connectives and quantifiers in ASCII
    #[arg(long)]
    ascii: bool,
}

impl Destination {
    pub fn look(&self) -> Look {
        if self.output.is_none() { look(self.ascii) } else { Look { ascii: self.ascii, ..Look::default() } }
    }

    /// The format that was asked for, or else the one that the file's suffix names.
    pub fn format<F: ValueEnum>(&self, asked: Option<F>) -> Option<F> {
        if asked.is_some() {
            return asked;
        }
        let suffix = self.output.as_ref()?.extension()?.to_str()?.to_lowercase();
        let names: &[&str] = match Format::from_suffix(&suffix) {
            // `prove cnf` calls this format `tptp`.
            Some(Format::Tstp) => &[Format::Tstp.name(), "tptp"],
            Some(format) => &[format.name()],
            None => &[&suffix],
        };
        let format = names.iter().find_map(|name| F::from_str(name, false).ok());
        if format.is_none() && !matches!(&*suffix, "out" | "log") {
            let known =
                F::value_variants().iter().filter_map(F::to_possible_value).map(|value| value.get_name().to_owned());
            let known = known.collect::<Vec<_>>().join(", ");
            remark(&format!(
                "warning: `.{suffix}` names no format, so the default one is used. --format takes {known}"
            ));
        }
        format
    }

    pub fn protect(&self, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> anyhow::Result<()> {
        self.output.as_ref().map_or(Ok(()), |path| protect(path, inputs))
    }

    pub fn deliver(&self, text: &str) -> anyhow::Result<()> {
        self.output.as_ref().map_or_else(|| print(text), |path| write_file(path, text))
    }
}

/// Does `work`, with a line on the terminal that counts the seconds once it has taken one.
pub fn with_progress<R>(limit: Duration, is_wanted: bool, work: impl FnOnce() -> R) -> R {
    if !is_wanted || !std::io::stderr().is_terminal() {
        return work();
    }
    let ((running, done), start) = (channel::<()>(), Instant::now());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut has_shown = false;
            while done.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
                let of = if limit < super::input::UNLIMITED {
                    format!(" of {}", limit.as_secs_f64())
                } else {
                    String::new()
                };
                _ = write!(std::io::stderr(), "\rsearching: {}{of} s (Ctrl-C stops it)", start.elapsed().as_secs());
                has_shown = true;
            }
            _ = write!(std::io::stderr(), "{}", if has_shown { "\r\x1b[K" } else { "" });
        });
        let _running = running;
        work()
    })
}
