//! `prove FILE... --query FORMULA`: the main command.

use std::path::PathBuf;

use anyhow::bail;

use super::console;
use super::destination::Destination;
use super::flags::{Bounds, ProofFlag, SearchFlags, ThreadsFlag, cores};
use super::input::Reading;
use super::signals;
use crate::horn;
use crate::knowledge::{KnowledgeBase, Question, Subject};
use crate::logic::{Bank, Dialect, Limits, Literal};
use crate::report::trace::Tracer;
use crate::report::{self, Format, Look, Settings, json, tstp};
use crate::solve::{Answer, Engine, Error, Options, Outcome, Progress, Status};
use crate::syntax::{self, Printer, SourceFile};

#[derive(clap::Args)]
pub struct Args {
    /// The knowledge base; `-` is standard input. With none, the question is whether the query is valid
    #[arg(required_unless_present_any = ["query", "facts"], value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What to ask; with no formula, the file's own queries
    #[arg(short, long, value_name = "FORMULA", num_args = 0..=1, default_missing_value = "")]
    query: Vec<String>,
    #[command(flatten)]
    search: SearchFlags,
    /// Show which engine ran, why, and how much it did
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    destination: Destination,
    /// [default: text, or tstp for TPTP input]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    proof: ProofFlag,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    threads: ThreadsFlag,
    /// End when standard input does; `batch` passes this
    #[arg(long, hide = true)]
    with_parent: bool,
}

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let format = args.destination.format(args.format);
    signals::catch_termination();
    if args.with_parent {
        signals::end_with_parent();
    }
    answer(args, format).inspect_err(|error| {
        let (status, errors) = match error.downcast_ref() {
            Some(Error::Input(errors)) => ("InputError", serde_json::json!(errors)),
            Some(Error::Inappropriate(error)) => ("Inappropriate", serde_json::json!([error])),
            Some(Error::Internal(_)) => ("Error", serde_json::json!([{"message": error.to_string()}])),
            _ => ("UsageError", serde_json::json!([{"message": format!("{error:#}")}])),
        };
        let is_in_text = status == "InputError" && errors[0]["line"].as_u64().is_some_and(|line| line > 0);
        _ = match signals::owe_status(None) {
            Some(name) => console::print(&tstp::status_line(if is_in_text { "SyntaxError" } else { status }, &name)),
            None if format == Some(Format::Json) => console::print(&json::failure(status, errors)),
            None => Ok(()),
        };
    })
}

impl Args {
    fn name(&self) -> String {
        self.files.first().map_or("query".into(), |file| file.file_stem().unwrap_or_default().to_string_lossy().into())
    }

    fn options(&self) -> Options {
        let defaults = Options { threads: cores(), ..self.bounds.options() };
        self.search.over(self.proof.over(self.threads.over(defaults)))
    }

    /// All are read before any is answered, so that a slip in the last costs no wait.
    fn questions(&self, knowledge: &KnowledgeBase) -> anyhow::Result<Vec<Question>> {
        let mut subjects = if self.query.is_empty() { knowledge.own_subjects() } else { Vec::new() };
        for text in &self.query {
            match &**text {
                "" if knowledge.problem.queries.is_empty() => {
                    bail!("--query has no formula, and the file has no query of its own (`?- F.`)")
                }
                "" => subjects.extend(knowledge.own_subjects()),
                text => subjects.push(Subject::Apart(text.into())),
            }
        }
        let questions: Vec<_> =
            subjects.into_iter().map(|subject| knowledge.question(subject, &[])).collect::<Result<_, _>>()?;
        questions.iter().try_for_each(|question| self.reading.report(&question.remarks.warnings))?;
        Ok(questions)
    }
}

fn answer(args: &Args, format: Option<Format>) -> anyhow::Result<u8> {
    let options = args.options();
    let mut first_limits = Some(options.limits());
    // Until the files are read, the format has to be told from their names, and then from their beginnings.
    let format_for = |files: &[SourceFile]| {
        let forced = args.reading.options().dialect.map(|dialect| dialect == Dialect::Tptp);
        let is_tptp = forced.unwrap_or_else(|| files.iter().any(syntax::is_tptp));
        let format = format.unwrap_or(if is_tptp { Format::Tstp } else { Format::Text });
        signals::owe_status((format == Format::Tstp).then(|| args.name()));
        format
    };
    format_for(&args.files.iter().map(|file| SourceFile::text(&file.to_string_lossy(), "")).collect::<Vec<_>>());
    args.destination.protect(&args.files)?;
    let files = args.reading.open(&args.files)?;
    let expected = format_for(&files);
    let is_quiet =
        !options.trace && options.engine != Engine::Sld && !args.files.iter().any(|file| file.as_os_str() == "-");
    let loaded = console::with_progress(options.time_limit, is_quiet, || args.reading.read(files, &options.limits()));
    let (knowledge, mut outcomes) = match loaded {
        Err(Error::Stopped(status)) => (
            KnowledgeBase::default(),
            vec![Outcome::unknown(status, Default::default(), Bank::default(), None, &options)],
        ),
        loaded => (loaded?, Vec::new()),
    };
    args.destination.protect(knowledge.problem.files.iter())?;
    let format = format.unwrap_or(if knowledge.problem.dialect == Dialect::Tptp { Format::Tstp } else { expected });
    let look = Look { statistics: args.stats, ..args.destination.look() };
    let is_live = format == Format::Text && args.destination.output.is_none();
    let questions = if outcomes.is_empty() { args.questions(&knowledge)? } else { Vec::new() };
    let options =
        Options { is_last: questions.len() == 1, draws: matches!(format, Format::Svg | Format::Html), ..options };
    for question in questions {
        let reported = question.remarks.warnings.len();
        let limits = first_limits.take().unwrap_or_else(|| options.limits());
        let outcome = console::with_progress(options.time_limit, is_quiet, || {
            watch(&knowledge, question, &options, &limits, look, is_live)
        })?;
        console::diagnostics(&outcome.warnings[reported..]);
        if format == Format::Csv
            && !options.count
            && (!outcome.status.is_decided() || !outcome.answers.is_complete && !outcome.unknowns().is_empty())
        {
            console::remark(&format!(
                "warning: there may be more answers than these: see --answers and the limits [{}]",
                outcome.status
            ));
        }
        if options.count && !outcome.answers.is_complete && outcome.status.is_refutation() {
            console::remark("warning: the search did not end, so there may be more answers than this");
        }
        if options.count
            && options.verify
            && outcome.answers.is_complete
            && !outcome.answers.clauses.is_empty()
            && !outcome.answers.is_complete_checked
        {
            console::remark("warning: the count could not be checked");
        }
        // A count stands alone on standard output, for the programs that read it.
        for doubt in outcome.doubts.iter().filter(|_| options.count && format == Format::Text || format == Format::Csv)
        {
            console::remark(&format!("warning: this is as read. {}", doubt.message));
        }
        outcomes.push(outcome);
    }
    outcomes
        .iter_mut()
        .filter(|outcome| outcome.status == Status::User)
        .for_each(|outcome| outcome.status = signals::interrupted());
    let settings = Settings { look, warnings: &knowledge.warnings, problem_name: &args.name() };
    let text = report::render(format, &outcomes, settings).map_err(anyhow::Error::msg)?;
    let owed = signals::owe_status(None);
    args.destination.deliver(&text).inspect_err(|_| _ = signals::owe_status(owed))?;
    let status = outcomes.iter().map(|outcome| outcome.status.exit_code()).max().unwrap_or(0);
    // The process is about to end, and freeing a million statements one by one would only delay that.
    std::mem::forget((knowledge, outcomes));
    Ok(status)
}

/// Answers a question, and shows its trace and SLD resolution's answers as they come: on standard output if the
/// result is `live` text there, and else on standard error.
fn watch(
    knowledge: &KnowledgeBase,
    question: Question,
    options: &Options,
    limits: &Limits,
    look: Look,
    is_live: bool,
) -> Result<Outcome, Error> {
    let unknowns = question.query.as_ref().map_or(Vec::new(), |query| query.unknowns.clone());
    let mut tracer = Tracer::new(&knowledge.problem, look.notation());
    let mut has_spoken = false;
    let outcome = knowledge.answer(question, options, limits, &mut |bank, progress| {
        let line = match progress {
            Progress::Horn(_, horn::Event::Answer(atom)) if is_live && !options.count => Some(format!(
                "found {}",
                Answer::new(&unknowns, &[Literal::new(true, atom)], Printer::for_saving(bank), bank)
            )),
            _ => tracer.line(bank, &progress),
        };
        has_spoken |= line.is_some();
        match line {
            Some(line) if !is_live => console::remark(&line),
            Some(line) if !console::try_print(&look.fit(format!("{line}\n"))).unwrap_or(false) => {
                options.interrupt.raise()
            }
            _ => {}
        }
    });
    _ = console::print(if has_spoken && is_live { "\n" } else { "" });
    outcome
}
