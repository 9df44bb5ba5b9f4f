//! Where results and messages go. A file is written whole or not at all.

use std::io::{ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, bail};
use clap::ValueEnum;

use crate::Diagnostic;
use crate::report::Look;

pub fn is_colourful(stream: impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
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

/// Refuses to go on if `path` is one of the input files, under whatever name.
pub fn protect(path: &Path, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> anyhow::Result<()> {
    let target = path.canonicalize().ok().filter(|target| target.is_file());
    if target.is_some() && inputs.into_iter().any(|input| input.as_ref().canonicalize().ok() == target) {
        bail!("{} is an input file, and is not overwritten: choose another name for the output", path.display());
    }
    Ok(())
}

/// Replaces a file in one step. A device or a pipe is just written to.
pub fn write_file(path: &Path, text: &str) -> anyhow::Result<()> {
    let write = || {
        let existing = std::fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return std::fs::write(path, text);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Made as any new file is, so that it has the usual permissions.
        let mut file = tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
        existing.map_or(Ok(()), |metadata| file.as_file().set_permissions(metadata.permissions()))?;
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(target).map(|_| ()).map_err(|error| error.error)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Destination {
    /// Write to a file, in the format that its suffix names
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write connectives and quantifiers in ASCII
    #[arg(long)]
    ascii: bool,
}

impl Destination {
    pub fn look(&self) -> Look {
        Look { ascii: self.ascii, colour: self.output.is_none() && is_colourful(std::io::stdout()), statistics: false }
    }

    /// The format that the file's suffix names.
    pub fn format<F: ValueEnum>(&self) -> Option<F> {
        let suffix = self.output.as_ref()?.extension()?.to_str()?.to_lowercase();
        let names: &[&str] = match &*suffix {
            "txt" | "fol" => &["text"],
            "htm" => &["html"],
            "gv" => &["dot"],
            "tex" => &["latex"],
            "p" | "s" | "tptp" | "tstp" => &["tstp", "tptp"],
            other => &[other],
        };
        names.iter().find_map(|name| F::from_str(name, false).ok())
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
                _ = write!(
                    std::io::stderr(),
                    "\rsearching: {} of {} s (Ctrl-C stops it)",
                    start.elapsed().as_secs(),
                    limit.as_secs_f64()
                );
                has_shown = true;
            }
            _ = write!(std::io::stderr(), "{}", if has_shown { "\r\x1b[K" } else { "" });
        });
        let _running = running;
        work()
    })
}
