//! Reading the knowledge base: the flags that say how, and the warnings that come of it.

use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::destination::Destination;
use super::flags::{LanguageFlags, StrictFlag};
use super::given::GivenFlags;
use super::{console, watchdog};
use crate::knowledge::{KnowledgeBase, Question};
use crate::logic::{Dialect, Limits};
use crate::solve::Error;
use crate::syntax::{self, Diagnostic, ReadOptions, SourceFile, Table};

/// The end of the warning about `--syntax`, where it applies to files alone and there are none.
pub const WITHOUT_STATEMENTS: &str = "without a file of statements";

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    #[command(flatten)]
    language: LanguageFlags,
    /// The encoding of the files that are not UTF-8, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// Read each row of a CSV or TSV file as a fact of this predicate
    #[arg(long, value_name = "NAME=FILE", value_parser = table)]
    facts: Vec<(String, PathBuf)>,
    /// The first row of each table names its columns
    #[arg(long, requires = "facts")]
    header: bool,
    #[command(flatten)]
    strict: StrictFlag,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        self.language.settings().read_options()
    }

    /// Warns of the flags that have nothing to apply to. `has_formulas` says whether the command line has some too.
    pub fn review_flags(&self, given: &GivenFlags, paths: &[PathBuf], has_formulas: bool) {
        if paths.is_empty() && self.facts.is_empty() {
            given.idle(&["encoding"], "without a file");
        }
        let is_tptp = |path: &PathBuf| match self.options().dialect {
            Some(dialect) => dialect == Dialect::Tptp,
            None => syntax::is_tptp(&SourceFile::text(&path.to_string_lossy(), "")),
        };
        if !has_formulas && paths.iter().all(is_tptp) {
            given.idle(&["variables"], "for TPTP files and tables");
        }
    }

    /// Reads the files, and reports the warnings.
    pub fn load(&self, paths: &[PathBuf], limits: &Limits) -> Result<KnowledgeBase, Error> {
        watchdog::watch(limits, || self.read(self.open(paths)?, limits))
    }

    /// Reads the files and then the `formulas` of `-e`, for a result that will go to `destination`.
    pub fn load_for(
        &self,
        destination: &Destination,
        paths: &[PathBuf],
        formulas: &[String],
        limits: &Limits,
    ) -> anyhow::Result<KnowledgeBase> {
        destination.protect(paths)?;
        let knowledge = self.read(self.open_with_formulas(paths, formulas)?, limits)?;
        // Only now is it known which other files they include.
        destination.protect(knowledge.problem.files.iter())?;
        Ok(knowledge)
    }

    pub fn open_with_formulas(&self, paths: &[PathBuf], formulas: &[String]) -> Result<Vec<SourceFile>, Error> {
        let mut files = self.open(paths)?;
        files.extend(formulas.iter().map(|formula| SourceFile::text("<formula>", formula)));
        Ok(files)
    }

    /// Opens the files, and then the tables of `--facts`.
    pub fn open(&self, paths: &[PathBuf]) -> Result<Vec<SourceFile>, Error> {
        let table = |(predicate, path): &(String, PathBuf)| {
            let table = Some(Table { predicate: predicate.clone(), has_header: self.header, rows: None });
            self.open_file(path).map(|file| SourceFile { table, ..file })
        };
        paths.iter().map(|path| self.open_file(path)).chain(self.facts.iter().map(table)).collect()
    }

    /// Opens a file in the encoding of `--encoding`. Rules in UTF-8 often go with a table that is not, so that flag
    /// leaves a file alone that is plainly Unicode.
    pub fn open_file(&self, path: &Path) -> Result<SourceFile, Error> {
        let file = watchdog::pause(|| SourceFile::open(path))?;
        let Some(named) = self.encoding else { return Ok(file) };
        let Some(evident) = file.evident_encoding(named) else { return Ok(file.converted_from(named)?) };
        // The name `utf-16` is taken for UTF-16LE, but fits both orders of bytes.
        let agrees = evident == named || (evident, named) == (UTF_16BE, UTF_16LE) || file.bytes.is_ascii();
        if !agrees {
            console::remark(&format!(
                "warning: {} is {}, so --encoding is not applied to it",
                file.name,
                evident.name()
            ));
        }
        Ok(file)
    }

    /// The text of a file that is no knowledge base, such as a student's work.
    pub fn text(&self, path: &Path) -> Result<String, Error> {
        Ok(self.open_file(path)?.into_string()?)
    }

    pub fn read(&self, files: Vec<SourceFile>, limits: &Limits) -> Result<KnowledgeBase, Error> {
        let knowledge = KnowledgeBase::read(files, &self.options(), limits)?;
        self.report(&knowledge.warnings).map(|()| knowledge)
    }

    /// Reads the query given, or else the files' only one, and reports its warnings.
    pub fn sole_question(&self, knowledge: &KnowledgeBase, query: Option<&str>) -> anyhow::Result<Question> {
        let question = knowledge.question(knowledge.sole_subject(query)?, &[])?;
        self.report(&question.remarks.warnings)?;
        Ok(question)
    }

    /// Shows the warnings, or under `--strict` refuses the input for them.
    pub fn report(&self, warnings: &[Diagnostic]) -> Result<(), Error> {
        if self.strict.settings().options.strict {
            syntax::refuse_warnings(warnings)?;
        }
        console::diagnostics(warnings);
        Ok(())
    }
}

/// The text of a file that `prove` wrote, to which `--encoding` does not apply.
pub fn read_text(path: &Path) -> Result<String, Error> {
    Ok(watchdog::pause(|| SourceFile::open(path))?.into_string()?)
}

/// Takes the names that browsers know, and those that Python and Windows have for the same encodings.
fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let name = name.to_lowercase().replace('_', "-");
    let joined = name.replace('-', "");
    let usual = match &*joined {
        "utf8sig" | "cp65001" => "utf-8",
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "cp874" => "windows-874",
        "cp932" => "shift-jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "macroman" => "macintosh",
        "iso2022jp" => "iso-2022-jp",
        other => other,
    };
    let known = [&*name, usual].into_iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    known.ok_or("expected an encoding such as utf-8, utf-16, windows-1250, iso-8859-2, koi8-r, gbk or shift_jis")
}

fn table(text: &str) -> Result<(String, PathBuf), &'static str> {
    let parts = text.split_once('=').filter(|(name, path)| !name.is_empty() && !path.is_empty());
    parts.map(|(name, path)| (name.into(), path.into())).ok_or("expected a predicate and a file, as in edge=edges.csv")
}
