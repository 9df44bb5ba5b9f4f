//! `prove FILE... --query FORMULA`: the main command.

use std::path::PathBuf;

use anyhow::bail;

use super::console;
use super::destination::Destination;
use super::flags::{Bounds, ProofFlag, SearchFlags, ThreadsFlag, cores};
use super::given::GivenFlags;
use super::input::{Reading, WITHOUT_STATEMENTS};
use super::{exit, signals, watchdog};
use crate::horn;
use crate::knowledge::{KnowledgeBase, Question, Subject};
use crate::logic::{Bank, Dialect, Limits, Literal};
use crate::report::json::{self, Errors, Message};
use crate::report::trace::Tracer;
use crate::report::{self, Format, Look, RenderOptions};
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

pub fn run(args: &Args, given: &GivenFlags) -> anyhow::Result<u8> {
    let format = args.destination.format(args.format);
    signals::catch_termination();
    if args.with_parent {
        signals::end_with_parent();
    }
    answer(args, format, given).inspect_err(|error| print_failure(error, format))
}

/// A program that reads TSTP or JSON gets a status also where there is no result.
fn print_failure(error: &anyhow::Error, format: Option<Format>) {
    let message = [Message { message: format!("{error:#}") }];
    let (status, errors) = match error.downcast_ref() {
        Some(Error::Input(errors)) => ("InputError", Errors::Located(errors)),
        Some(Error::Inappropriate(error)) => ("Inappropriate", Errors::Located(std::slice::from_ref(error))),
        Some(Error::Internal(_)) => ("Error", Errors::Plain(&message)),
        _ => ("UsageError", Errors::Plain(&message)),
    };
    let has_printed = signals::print_owed_status(match error.downcast_ref() {
        Some(Error::Input(errors)) => errors.first().map_or(status, |error| error.szs_status()),
        _ => status,
    });
    if !has_printed && format == Some(Format::Json) {
        _ = console::print(&json::failure(status, errors));
    }
}

impl Args {
    /// What TSTP calls the problem.
    fn name(&self) -> String {
        self.files.first().map_or("query".into(), |file| file.file_stem().unwrap_or_default().to_string_lossy().into())
    }

    /// The format, as far as `files` show it. If it is TSTP, a status line is due from now on.
    fn expect_format(&self, asked: Option<Format>, files: &[SourceFile]) -> Format {
        let is_tptp = match self.reading.options().dialect {
            Some(dialect) => dialect == Dialect::Tptp,
            None => files.iter().any(syntax::is_tptp),
        };
        let format = asked.unwrap_or(if is_tptp { Format::Tstp } else { Format::Text });
        signals::owe_status(format.is_tstp().then(|| self.name()));
        format
    }

    /// The progress line would get in the way of a trace, of answers that come one by one, and of typing.
    fn shows_progress(&self, options: &Options) -> bool {
        !options.trace && options.engine != Engine::Sld && !self.files.iter().any(|file| file.as_os_str() == "-")
    }

    fn options(&self) -> Options {
        let defaults = Options { threads: cores(), ..self.bounds.options() };
        self.search.over(self.proof.over(self.threads.over(defaults)))
    }

    fn review_input_flags(&self, given: &GivenFlags, knowledge: &KnowledgeBase, asked_format: Option<Format>) {
        let has_formula = self.query.iter().any(|text| !text.is_empty());
        let asks_own = self.query.is_empty() || self.query.iter().any(String::is_empty);
        self.reading.review_flags(given, &self.files, has_formula);
        let chooses_format = asked_format.is_none() && self.reading.options().dialect == Some(Dialect::Tptp);
        if self.files.is_empty() && !chooses_format {
            given.idle(&["syntax"], WITHOUT_STATEMENTS);
        }
        if !has_formula && knowledge.problem.queries.is_empty() {
            given.idle(&["decide", "answers", "conjectures-are-questions"], "without a query");
        } else if !asks_own {
            given.idle(&["conjectures-are-questions"], "for the formula of --query");
        }
    }

    /// Reads the queries. All are read before any is answered, so that a mistake in the last costs no wait.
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
        for question in &questions {
            self.reading.report(&question.remarks.warnings)?;
        }
        Ok(questions)
    }
}

fn review_search_flags(given: &GivenFlags, options: &Options, format: Format) {
    given.review_threads(options);
    let with_engine = format!("with --engine {}", options.engine);
    if options.engine == Engine::Models {
        given.idle(&["trace"], &with_engine);
    }
    if !matches!(options.engine, Engine::Auto | Engine::Sld) {
        given.idle(&["depth"], &with_engine);
    } else if !options.trace && !format.draws_sld_tree() {
        given.idle(&["depth"], "without --trace or a picture of the SLD tree");
    }
    if options.count {
        given.idle(&["answers", "proof"], "with --count");
    } else if format == Format::Csv && options.proofs {
        given.idle_in_format("proof", &format);
    }
    if !matches!(format, Format::Text | Format::Json | Format::Tstp) {
        given.idle_in_format("stats", &format);
    }
    if format != Format::Text && !options.trace {
        given.idle_in_format("ascii", &format);
    } else if options.count && !options.trace {
        given.idle(&["ascii"], "with --count");
    }
}

/// Reads the input, answers each query, and writes the result.
fn answer(args: &Args, asked_format: Option<Format>, given: &GivenFlags) -> anyhow::Result<u8> {
    let options = args.options();
    // The time for the first query includes the reading.
    let first_limits = options.limits();
    // A signal may end the run at any time. So the format is told first from the names of the files, then from their
    // beginnings, and at last from what was read.
    let names: Vec<_> = args.files.iter().map(|file| SourceFile::text(&file.to_string_lossy(), "")).collect();
    let format = args.expect_format(asked_format, &names);
    args.destination.protect(&args.files)?;
    let give_up = |format, status| {
        let outcome = Outcome::unknown(status, Default::default(), Bank::default(), None, &options);
        deliver(args, format, KnowledgeBase::default(), vec![outcome])
    };
    let on_overrun = |format| move |status| give_up(format, status).unwrap_or_else(|error| exit::report_error(&error));
    let files = watchdog::watch_or(&first_limits, &on_overrun(format), || args.reading.open(&args.files))?;
    let mut format = args.expect_format(asked_format, &files);

    let limits = options.limits();
    let read = || watchdog::watch_or(&limits, &on_overrun(format), || args.reading.read(files, &limits));
    let knowledge = match console::with_progress(options.time_limit, args.shows_progress(&options), read) {
        Err(Error::Stopped(status)) => return give_up(format, status),
        knowledge => knowledge?,
    };
    args.destination.protect(knowledge.problem.files.iter())?;
    if asked_format.is_none() && knowledge.problem.dialect == Dialect::Tptp {
        format = Format::Tstp;
    }
    args.review_input_flags(given, &knowledge, asked_format);
    review_search_flags(given, &options, format);
    let outcomes = answer_all(args, &knowledge, format, options, first_limits)?;
    deliver(args, format, knowledge, outcomes)
}

fn answer_all(
    args: &Args,
    knowledge: &KnowledgeBase,
    format: Format,
    options: Options,
    first_limits: Limits,
) -> anyhow::Result<Vec<Outcome>> {
    let questions = args.questions(knowledge)?;
    let options = Options { is_last: questions.len() == 1, draws: format.draws_sld_tree(), ..options };
    let is_live = format == Format::Text && args.destination.output.is_none();
    let mut first_limits = Some(first_limits);
    let mut outcomes = Vec::new();
    for question in questions {
        let already_reported = question.remarks.warnings.len();
        let limits = first_limits.take().unwrap_or_else(|| options.limits());
        let search = || answer_traced(knowledge, question, &options, &limits, args.destination.look(), is_live);
        let outcome = console::with_progress(options.time_limit, args.shows_progress(&options), search)?;
        console::diagnostics(&outcome.warnings[already_reported..]);
        warn_of_what_is_left_out(&outcome, format);
        outcomes.push(outcome);
    }
    Ok(outcomes)
}

/// Answers a question, and shows its trace and SLD resolution's answers as they come. They go to standard output if
/// the result will be text there, which `is_live` says, and else to standard error.
fn answer_traced(
    knowledge: &KnowledgeBase,
    question: Question,
    options: &Options,
    limits: &Limits,
    look: Look,
    is_live: bool,
) -> Result<Outcome, Error> {
    let unknowns = question.query.as_ref().map_or(Vec::new(), |query| query.unknowns.clone());
    let mut tracer = Tracer::new(&knowledge.problem, look.notation());
    let mut has_printed = false;
    let outcome = knowledge.answer(question, options, limits, &mut |bank, progress| {
        let line = match progress {
            Progress::Horn(_, horn::Event::Answer(atom)) if is_live && !options.count => {
                let answer = Answer::new(&unknowns, &[Literal::new(true, atom)], Printer::for_saving(bank), bank);
                Some(format!("found {answer}"))
            }
            _ => tracer.line(bank, &progress),
        };
        let Some(line) = line else { return };
        if !is_live {
            return console::remark(&line);
        }
        has_printed = true;
        let has_reader = console::try_print(&look.fit(format!("{line}\n"))).unwrap_or(false);
        if !has_reader {
            options.interrupt.raise();
        }
    });
    if has_printed {
        _ = console::print("\n");
    }
    outcome
}

/// A count and a CSV table stand alone on standard output, for the programs that read them. So what the other formats
/// say beside the answers goes to standard error.
fn warn_of_what_is_left_out(outcome: &Outcome, format: Format) {
    let Outcome { status, answers, options, .. } = outcome;
    let may_have_more = !status.is_decided() || !answers.is_complete && !outcome.unknowns().is_empty();
    if format == Format::Csv && !options.count && may_have_more {
        console::remark(&format!(
            "warning: there may be more answers than these: see --answers and the limits [{status}]"
        ));
    }
    if options.count && !answers.is_complete && status.is_refutation() {
        console::remark("warning: the search did not end, so there may be more answers than this");
    }
    if options.count
        && options.verify
        && answers.is_complete
        && !answers.clauses.is_empty()
        && !answers.is_complete_checked
    {
        console::remark("warning: the count could not be checked");
    }
    if format == Format::Csv || format == Format::Text && options.count {
        for doubt in &outcome.doubts {
            console::remark(&format!("warning: this is as read. {}", doubt.message));
        }
    }
}

/// Writes the result, and returns the highest of its exit statuses.
fn deliver(args: &Args, format: Format, knowledge: KnowledgeBase, mut outcomes: Vec<Outcome>) -> anyhow::Result<u8> {
    for outcome in &mut outcomes {
        if outcome.status == Status::User {
            outcome.status = signals::interrupted();
        }
    }
    let look = Look { statistics: args.stats, ..args.destination.look() };
    let render_options = RenderOptions { look, warnings: &knowledge.warnings, problem_name: &args.name() };
    let text = report::render(format, &outcomes, render_options).map_err(anyhow::Error::msg)?;
    // The text has the status line. If it cannot be written, the line is due again.
    let owed = signals::owe_status(None);
    args.destination.deliver(&text).inspect_err(|_| _ = signals::owe_status(owed))?;
    let status = outcomes.iter().map(|outcome| outcome.status.exit_code()).max().unwrap_or(0);
    // The process is about to end, and freeing a million statements one by one would only delay that.
    std::mem::forget((knowledge, outcomes));
    Ok(status)
}
