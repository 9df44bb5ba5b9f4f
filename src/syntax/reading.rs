//! Reading files into a problem, each with the reader of its language, and reading them again another way.
//!
//! The comment of the parent module lists the steps.

use std::path::PathBuf;
use std::sync::Arc;

use super::diagnostic::Fault;
use super::guess::Guess;
use super::log::Log;
use super::{Context, Diagnostic, ReadError, SourceFile, Style, Text, language, prolog, prover9, textbook, tptp};
use crate::logic::{Bank, Dialect, Limits, Meter, Place, Problem};

/// Overrides of what is otherwise recognised from the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    pub dialect: Option<Dialect>,
    pub style: Option<Style>,
}

/// A problem as read so far, with all that is needed to read more files or queries into it.
///
/// `read` makes one from the first files, and `extend` adds more. The formulas of `problem` refer to symbols and terms
/// in `bank`. `context` keeps the files' conventions and their text, from which `reversing` can read them again.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub bank: Bank,
    pub problem: Problem,
    pub warnings: Vec<Diagnostic>,
    pub context: Context,
}

/// A decoded file whose language is known.
#[derive(Clone, Debug)]
struct Source {
    name: String,
    path: Option<PathBuf>,
    content: Arc<String>,
    dialect: Dialect,
    /// The user chose the language, so the content has no say in it.
    is_forced: bool,
    table: Option<prolog::Table>,
}

/// Files that were read together.
#[derive(Clone, Debug)]
pub(super) struct Batch {
    sources: Vec<Source>,
    continues: bool,
}

impl Batch {
    pub fn are_all(&self, dialect: Dialect) -> bool {
        !self.sources.is_empty() && self.sources.iter().all(|source| source.dialect == dialect)
    }
}

impl Context {
    /// A message about the first `name` at or soon after a place in a file that was read. If the file's text is not
    /// kept, as that of an include is not, the message is about the place itself.
    pub fn point_at(&self, name: &str, file: &str, place: Place, message: String) -> Diagnostic {
        // Texts that are added one by one all have the same name, so each is tried.
        for source in self.history.iter().flat_map(|batch| &batch.sources).filter(|source| source.name == file) {
            if let Some(at) = find_name(name, &source.content, place) {
                let text = Text::new(source.name.clone(), None, source.content.clone());
                return text.locate(Fault::new(at..at + name.len(), message, ""));
            }
        }
        Diagnostic { line: place.line, column: place.column, ..Diagnostic::about(file, message) }
    }
}

/// The offset of the first whole `name` at or soon after a place.
fn find_name(name: &str, content: &str, place: Place) -> Option<usize> {
    const REACH: usize = 10_000;
    let line: usize = content.split_inclusive('\n').take(place.line.saturating_sub(1) as usize).map(str::len).sum();
    let start = line + content[line..].char_indices().nth(place.column.saturating_sub(1) as usize)?.0;
    let near = &content[start..content.floor_char_boundary(start + REACH)];
    let is_name_part = |c: char| c.is_alphanumeric() || c == '_';
    let is_whole =
        |at: &usize| !near[..*at].ends_with(is_name_part) && !near[at + name.len()..].starts_with(is_name_part);
    near.match_indices(name).map(|(at, _)| at).find(is_whole).map(|at| start + at)
}

/// What the readers share while they read a batch.
pub struct Pass<'a> {
    pub log: Log,
    pub meter: Meter,
    /// The files share the style and the declarations of what was read before.
    pub continues: bool,
    /// The guesses to make the other way.
    pub reversed: &'a [Guess],
}

/// A file before its names are resolved, which may depend on the other files.
enum Parsed {
    Textbook(textbook::Parsed),
    Prover9(prover9::Parsed),
    /// TPTP, tables and Prolog do not depend on the other files, and are parsed as their formulas are built.
    Tptp,
    Table(prolog::Table),
    Prolog {
        /// False if the file is named like a textbook file, and only its content suggests Prolog.
        is_by_name: bool,
    },
}

/// Reads files as one problem.
pub fn read(files: Vec<SourceFile>, options: &ReadOptions, limits: &Limits) -> Result<Reading, ReadError> {
    let mut reading = Reading { context: Context::with_style(options.style), ..Reading::default() };
    reading.extend(files, options.dialect, false, limits)?;
    Ok(reading)
}

impl Reading {
    /// Reads more files. If they `continue` what was read, they share its style and declarations.
    /// After an error the reading holds part of them.
    pub fn extend(
        &mut self,
        files: Vec<SourceFile>,
        dialect: Option<Dialect>,
        continues: bool,
        limits: &Limits,
    ) -> Result<(), ReadError> {
        let mut log = Log::default();
        let mut sources = Vec::new();
        for mut file in files {
            let table = file.table.take();
            let text = file.decode(&mut log)?;
            let is_forced = dialect.is_some();
            let dialect =
                if table.is_some() { Dialect::Prolog } else { dialect.unwrap_or_else(|| language::of(&text)) };
            sources.push(Source { name: text.name, path: text.path, content: text.content, dialect, is_forced, table });
        }
        // A wrong guess at an encoding is the likeliest cause of any error, so its warning is shown with the errors.
        let causes = log.warnings_as_errors();
        let pass = Pass { log, meter: limits.meter(), continues, reversed: &[] };
        self.add(Batch { sources, continues }, pass).map_err(|error| match error {
            ReadError::Invalid(errors) => ReadError::Invalid([causes, errors].concat()),
            other => other,
        })
    }

    /// Reads again all that `context` has read, with the `reversed` guesses made the other way.
    pub fn reversing(context: &Context, reversed: &[Guess], limits: &Limits) -> Result<Reading, ReadError> {
        let mut reading = Reading { context: Context::with_style(context.style), ..Reading::default() };
        for batch in context.history.iter() {
            let pass = Pass { log: Log::default(), meter: limits.meter(), continues: batch.continues, reversed };
            reading.add(batch.clone(), pass)?;
        }
        Ok(reading)
    }

    /// Reads a file that the Prolog reader refused as a textbook file. If that fails too, the errors are those of the
    /// language that the writer more likely meant.
    fn read_as_logic(
        &mut self,
        text: &Text,
        is_by_name: bool,
        not_prolog: prolog::NotProlog,
        pass: &mut Pass,
    ) -> Result<(), ReadError> {
        refuse_prolog_only_parts(text, &not_prolog)?;
        let is_meant_as_prolog = not_prolog.classical.is_none()
            && (not_prolog.prolog_only_goal.is_some() || is_by_name && text.content.contains(":-"));
        let errors = pass.log.error_count();
        let read = textbook::Parsed::new(text, is_by_name, pass).and_then(|mut parsed| {
            textbook::survey(vec![(text, &mut parsed)], self, pass)?;
            textbook::read(text, parsed, self, pass)
        });
        let has_failed = matches!(read, Err(ReadError::Invalid(_))) || pass.log.error_count() > errors;
        match not_prolog.faults.first() {
            Some(_) if is_meant_as_prolog && has_failed && language::foreign(text).is_none() => {
                return Err(ReadError::Invalid(
                    not_prolog.faults.into_iter().map(|fault| text.locate(fault)).collect(),
                ));
            }
            Some(Fault { span, message, hint }) if is_meant_as_prolog && !has_failed => {
                let message = format!("this is not Prolog, so the file is read as first-order logic: {message}");
                pass.log.warn(text, Fault::new(span.clone(), message, hint));
            }
            _ => {}
        }
        read
    }

    /// Reads a batch of decoded files.
    fn add(&mut self, batch: Batch, mut pass: Pass) -> Result<(), ReadError> {
        let mut texts = Vec::new();
        let mut parsed = Vec::new();
        for (number, source) in (self.context.texts..).zip(&batch.sources) {
            let mut text = Text::new(source.name.clone(), source.path.clone(), source.content.clone());
            text.source = number;
            parsed.push(self.parse(source, &text, &mut pass)?);
            texts.push(text);
        }
        let mut textbook_files = Vec::new();
        for (text, parsed) in texts.iter().zip(&mut parsed) {
            if let Parsed::Textbook(parsed) = parsed {
                textbook_files.push((text, parsed));
            }
        }
        textbook::survey(textbook_files, self, &mut pass)?;

        let programs = texts.iter().zip(&parsed).filter(|(_, parsed)| matches!(parsed, Parsed::Prolog { .. }));
        self.context.prolog.survey(programs.map(|(text, _)| text).collect(), &mut pass.meter)?;

        let mut goals = tptp::Goals::default();
        let before = tptp::typing::Before::new(self);
        for (text, parsed) in texts.iter().zip(parsed) {
            self.build(text, parsed, &mut goals, &mut pass)?;
        }

        goals.finish(self, &mut pass.log);
        prolog::note_other_statements(self);
        self.context.textbook.constants.settle(&texts, &mut self.context.guesses, &mut pass.log);
        let remarks = pass.log.finish()?;
        tptp::typing::finish(self, before, &goals.places)?;
        self.warnings.extend(remarks.warnings);
        self.context.guesses.extend(remarks.guesses);
        self.context.textbook.has_statements = !self.problem.statements.is_empty() || !self.problem.queries.is_empty();
        self.context.texts += batch.sources.len() as u32;
        self.context.history.push(batch);
        Ok(())
    }

    /// Chooses the reader of a file, and parses the file if that reader has a separate step for it.
    fn parse(&mut self, source: &Source, text: &Text, pass: &mut Pass) -> Result<Parsed, ReadError> {
        let may_be_prolog = self.context.style.is_none_or(|style| style == Style::Prolog);
        Ok(match source.dialect {
            Dialect::Prolog if may_be_prolog || source.table.is_some() => {
                source.table.clone().map_or(Parsed::Prolog { is_by_name: true }, Parsed::Table)
            }
            Dialect::Native if pass.continues && self.context.is_program => Parsed::Prolog { is_by_name: true },
            Dialect::Native if may_be_prolog && !source.is_forced && prolog::has_marks(&source.content) => {
                Parsed::Prolog { is_by_name: false }
            }
            Dialect::Tptp => Parsed::Tptp,
            Dialect::Prover9 => Parsed::Prover9(prover9::parse(text, &mut self.context.prover9, pass)?),
            _ => Parsed::Textbook(textbook::Parsed::new(text, source.dialect == Dialect::Prolog, pass)?),
        })
    }

    /// Has a file's reader add its statements and queries to the problem.
    fn build(
        &mut self,
        text: &Text,
        parsed: Parsed,
        goals: &mut tptp::Goals,
        pass: &mut Pass,
    ) -> Result<(), ReadError> {
        let is_first_file = self.problem.files.is_empty();
        let is_program_so_far = self.context.is_program || is_first_file;
        self.context.is_program &= matches!(parsed, Parsed::Table(_));
        match parsed {
            Parsed::Prolog { is_by_name } => match prolog::read(text, !is_by_name, self, pass)? {
                Ok(()) => {
                    self.context.is_program = is_program_so_far;
                    Ok(())
                }
                Err(not_prolog) => self.read_as_logic(text, is_by_name, not_prolog, pass),
            },
            Parsed::Table(table) => {
                // With no other file to go by, tables are queried as Datalog is. Reading an empty program sets that up.
                if is_first_file {
                    _ = prolog::read(&Text::new(text.name.clone(), None, Arc::default()), false, self, pass)?;
                    self.context.is_program = true;
                }
                prolog::read_table(text, &table, self, pass)
            }
            Parsed::Textbook(parsed) => textbook::read(text, parsed, self, pass),
            Parsed::Prover9(parsed) => prover9::read(text, parsed, self, pass),
            Parsed::Tptp => {
                self.context.textbook.is_tptp |= is_first_file;
                tptp::read(text, self, goals, &mut pass.log, &mut pass.meter)
            }
        }
    }
}

/// Fails if a file that is not Prolog has a part that the textbook reader cannot be trusted with.
fn refuse_prolog_only_parts(text: &Text, not_prolog: &prolog::NotProlog) -> Result<(), ReadError> {
    // The textbook reader would skip clingo's `#const` and the like as comments.
    let is_clingo = |fault: &&Fault| prolog::clingo_word(&text.content[fault.span.start..]).is_some();
    if let Some(fault) = not_prolog.faults.iter().find(is_clingo) {
        return Err(text.locate(fault.clone()).into());
    }
    if let Some((classical, prolog_only_goal)) = not_prolog.classical.as_ref().zip(not_prolog.prolog_only_goal) {
        let goal = prolog_only_goal.of(&text.content);
        let line = text.place(0, classical.span.start).line;
        let what = if goal == "\\+" { "negation as failure" } else { "a goal of Prolog's" };
        let message =
            format!("`{goal}` is {what}, and cannot stand beside the first-order statement at {}:{line}", text.name);
        let hint = "a program has only facts, and rules with one atom as their head";
        return Err(text.locate(Fault::new(prolog_only_goal.range(), message, hint)).into());
    }
    Ok(())
}
