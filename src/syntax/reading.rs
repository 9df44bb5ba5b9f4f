//! Reading files into a problem, each with the reader of its language, and reading them again another way.

use std::path::PathBuf;
use std::sync::Arc;

use super::diagnostic::Fault;
use super::guess::Guess;
use super::log::Log;
use super::{Context, Diagnostic, ReadError, SourceFile, Style, Text, language, prolog, prover9, textbook, tptp};
use crate::logic::{Bank, Dialect, Limits, Meter, Problem};

/// Overrides of what is otherwise recognised from the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    pub dialect: Option<Dialect>,
    pub style: Option<Style>,
}

/// A problem, and what it takes to read more in its terms.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub bank: Bank,
    pub problem: Problem,
    pub warnings: Vec<Diagnostic>,
    pub context: Context,
}

#[derive(Clone, Debug)]
struct Source {
    name: String,
    path: Option<PathBuf>,
    content: Arc<String>,
    dialect: Dialect,
    /// The content decides only if no language was asked for.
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
    /// These need nothing of the kind, and are parsed as they are read.
    Tptp,
    Table(prolog::Table),
    /// Whether the file is Prolog by its name, and not only perhaps by its content.
    Prolog(bool),
}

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
        let (mut log, mut sources) = (Log::default(), Vec::new());
        for mut file in files {
            let (table, text) = (file.table.take(), file.decode(&mut log)?);
            let (is_forced, dialect) =
                (dialect.is_some(), if table.is_some() { Some(Dialect::Prolog) } else { dialect });
            let dialect = dialect.unwrap_or_else(|| language::of(&text));
            sources.push(Source { name: text.name, path: text.path, content: text.content, dialect, is_forced, table });
        }
        // A wrong guess at an encoding is the likeliest cause of any error, so it is not left unsaid.
        let causes = log.warnings_as_errors();
        let pass = Pass { log, meter: limits.meter(), continues, reversed: &[] };
        self.add(Batch { sources, continues }, pass).map_err(|error| match error {
            ReadError::Invalid(errors) => ReadError::Invalid([causes, errors].concat()),
            other => other,
        })
    }

    /// All that `context` has read, with some of its guesses made the other way.
    pub fn reversing(context: &Context, reversed: &[Guess], limits: &Limits) -> Result<Reading, ReadError> {
        let mut reading = Reading { context: Context::with_style(context.style), ..Reading::default() };
        for batch in context.history.iter() {
            let pass = Pass { log: Log::default(), meter: limits.meter(), continues: batch.continues, reversed };
            reading.add(batch.clone(), pass)?;
        }
        Ok(reading)
    }

    /// Reads a file that is no Prolog program. If it is no first-order logic either, the likelier errors are given.
    fn read_as_logic(
        &mut self,
        text: &Text,
        is_by_name: bool,
        misfit: prolog::Misfit,
        pass: &mut Pass,
    ) -> Result<(), ReadError> {
        // To the textbook reader it would be a comment.
        let is_clingo = |fault: &&Fault| prolog::clingo_word(&text.content[fault.span.start..]).is_some();
        if let Some(fault) = misfit.faults.iter().find(is_clingo) {
            return Err(text.locate(fault.clone()).into());
        }
        if let Some((classical, peculiar)) = misfit.classical.as_ref().zip(misfit.peculiar) {
            let (goal, line) = (peculiar.of(&text.content), text.place(0, classical.span.start).line);
            let what = if goal == "\\+" { "negation as failure" } else { "a goal of Prolog's" };
            let message = format!(
                "`{goal}` is {what}, and cannot stand beside the first-order statement at {}:{line}",
                text.name
            );
            return Err(text
                .locate(Fault::new(
                    peculiar.range(),
                    message,
                    "a program has only facts, and rules with one atom as their head",
                ))
                .into());
        }
        let is_meant =
            misfit.classical.is_none() && (misfit.peculiar.is_some() || is_by_name && text.content.contains(":-"));
        let errors = pass.log.error_count();
        let read = textbook::Parsed::new(text, is_by_name, pass).and_then(|parsed| {
            parsed.survey(text, &mut self.context.textbook, pass.reversed);
            textbook::read(text, parsed, self, pass)
        });
        let has_failed = matches!(read, Err(ReadError::Invalid(_))) || pass.log.error_count() > errors;
        match misfit.faults.first() {
            Some(_) if is_meant && has_failed && language::foreign(text).is_none() => {
                return Err(ReadError::Invalid(misfit.faults.into_iter().map(|fault| text.locate(fault)).collect()));
            }
            Some(Fault { span, message, hint }) if is_meant && !has_failed => {
                let message = format!("this is not Prolog, so the file is read as first-order logic: {message}");
                pass.log.warn(text, Fault::new(span.clone(), message, hint));
            }
            _ => {}
        }
        read
    }

    fn add(&mut self, batch: Batch, mut pass: Pass) -> Result<(), ReadError> {
        let (mut texts, mut parsed) = (Vec::new(), Vec::new());
        for (number, Source { name, path, content, dialect, is_forced, table }) in
            (self.context.texts..).zip(&batch.sources)
        {
            let mut text = Text::new(name.clone(), path.clone(), content.clone());
            text.source = number;
            let may_be_prolog = self.context.style.is_none_or(|style| style == Style::Prolog);
            parsed.push(match dialect {
                Dialect::Prolog if may_be_prolog || table.is_some() => {
                    table.clone().map_or(Parsed::Prolog(true), Parsed::Table)
                }
                Dialect::Native if batch.continues && self.context.is_program => Parsed::Prolog(true),
                Dialect::Native if may_be_prolog && !is_forced && prolog::has_marks(content) => Parsed::Prolog(false),
                Dialect::Tptp => Parsed::Tptp,
                Dialect::Prover9 => Parsed::Prover9(prover9::parse(&text, &mut self.context.prover9, &mut pass)?),
                _ => Parsed::Textbook(textbook::Parsed::new(&text, *dialect == Dialect::Prolog, &mut pass)?),
            });
            texts.push(text);
        }
        for (text, parsed) in texts.iter().zip(&parsed) {
            if let Parsed::Textbook(parsed) = parsed {
                parsed.survey(text, &mut self.context.textbook, pass.reversed);
            }
        }
        let (mut goals, before) = (tptp::Goals::default(), tptp::typing::Before::new(self));
        for (text, parsed) in texts.iter().zip(parsed) {
            let is_program = self.context.is_program || self.problem.files.is_empty();
            self.context.is_program &= matches!(parsed, Parsed::Table(_));
            match parsed {
                Parsed::Prolog(is_by_name) => match prolog::read(text, !is_by_name, self, &mut pass)? {
                    Ok(()) => self.context.is_program = is_program,
                    Err(misfit) => self.read_as_logic(text, is_by_name, misfit, &mut pass)?,
                },
                Parsed::Table(table) => {
                    // With nothing else to go by, tables are asked as Datalog is.
                    if self.problem.files.is_empty() {
                        _ = prolog::read(&Text::new(text.name.clone(), None, Arc::default()), false, self, &mut pass)?;
                        self.context.is_program = true;
                    }
                    prolog::read_table(text, &table, self, &mut pass)?
                }
                Parsed::Textbook(parsed) => textbook::read(text, parsed, self, &mut pass)?,
                Parsed::Prover9(parsed) => prover9::read(text, parsed, self, &mut pass)?,
                Parsed::Tptp => {
                    self.context.textbook.is_tptp |= self.problem.files.is_empty();
                    tptp::read(text, self, &mut goals, &mut pass.log, &mut pass.meter)?
                }
            }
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
}
