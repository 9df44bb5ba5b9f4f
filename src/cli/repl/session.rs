//! The state of the prompt, and what each command does to it. A command returns the text of its reply.

use std::io::IsTerminal;

use anyhow::{Context as _, anyhow, bail};
use rustc_hash::FxHashMap;

use super::commands::{Command, HELP};
use crate::cli::input::Reading;
use crate::cli::{console, exit, watchdog};
use crate::knowledge::{KnowledgeBase, Subject};
use crate::logic::{Claim, Limits, Place, Problem, Role, Statement};
use crate::report::teaching::practice as practice_report;
use crate::report::{self, Ink, Look, stages, text};
use crate::solve::{Answer, Error, Options, Outcome};
use crate::syntax::{Printer, QueryConventions, QueryText, SourceFile};
use crate::teaching::conversion::Converted;
use crate::teaching::practice::Practice;

/// When the answers run out, the query is asked again for this many times as many.
const ANSWER_GROWTH: usize = 4;

/// The last query, and the answers to it that have been shown.
struct Asked {
    text: String,
    outcome: Outcome,
    shown: Vec<Answer>,
}

impl Asked {
    fn unseen_answer(&self) -> Option<Answer> {
        report::answers(&self.outcome).find(|answer| !self.shown.contains(answer))
    }

    /// Whether the search stopped only because it had as many answers as were wanted.
    fn is_cut_at_wanted(&self) -> bool {
        let Outcome { answers, options, .. } = &self.outcome;
        answers.clauses.len() == options.answers && !answers.is_complete
    }
}

pub struct Session<'a> {
    pub knowledge: KnowledgeBase,
    reading: &'a Reading,
    /// How each query was first read, by its text without spaces. A later statement does not change that.
    conventions: FxHashMap<String, QueryConventions>,
    options: Options,
    look: Look,
    asked: Option<Asked>,
    /// The refutation by hand. It is dropped when the statements or the query change.
    practice: Option<Practice>,
    /// The number of lines that have been read.
    line_count: usize,
}

impl<'a> Session<'a> {
    pub fn new(knowledge: KnowledgeBase, reading: &'a Reading, options: Options, look: Look) -> Session<'a> {
        let conventions = FxHashMap::default();
        Session { knowledge, reading, conventions, options, look, asked: None, practice: None, line_count: 0 }
    }

    /// Carries out a line and prints the reply. Returns whether the session goes on: an error ends only the line.
    pub fn obey(&mut self, line: &str) -> bool {
        self.line_count += 1;
        let reply = match Command::parse(line) {
            Command::Quit => return false,
            Command::Help => Ok(HELP.into()),
            Command::Tell(statement) => self.tell(statement),
            Command::Ask(query) => self.ask(query),
            Command::NextAnswer => self.next_answer(),
            Command::How => self.how(),
            Command::WhyNot(query) => self.why_not(query),
            Command::Cnf(formula) => self.cnf(formula),
            Command::Clauses(query) => self.clauses(query),
            Command::Resolve(numbers) => self.resolve(numbers),
            Command::Hint => self.hint(),
            Command::List => Ok((0..self.statement_count()).map(|index| self.listed(index)).collect()),
            Command::Retract(which) => self.retract(which),
            Command::Load(path) => self.load(path),
            Command::Unknown(name) => Err(anyhow!("there is no command `{name}`; see :help")),
        };
        self.options.interrupt.clear();
        match reply {
            Ok(reply) => console::try_print(&self.look.fit(reply)).unwrap_or(false),
            Err(error) => {
                exit::report_error(&error);
                true
            }
        }
    }

    fn statement_count(&self) -> usize {
        self.knowledge.problem.statements.len()
    }

    /// A statement with its number.
    fn listed(&self, index: usize) -> String {
        let printer = Printer::new(&self.knowledge.bank, self.look.notation());
        format!("{}. {}\n", index + 1, printer.claim(&self.knowledge.problem.statements[index].claim))
    }

    fn tell(&mut self, statement: &str) -> anyhow::Result<String> {
        let added = self.add(SourceFile::text(&format!("<input {}>", self.line_count), statement), true)?;
        Ok(added.map(|index| format!("Added {}", self.listed(index))).collect())
    }

    fn load(&mut self, path: &str) -> anyhow::Result<String> {
        // Someone at a terminal would rather wait than lose the session.
        let limits = if std::io::stdin().is_terminal() { Limits::default() } else { self.options.limits() };
        let added = watchdog::watch(&limits, || self.add(self.reading.open_file(path.as_ref())?, false))?;
        Ok(format!("Added {} statements.\n", added.len()))
    }

    /// Returns the indices of the new statements. If the file `continues`, it is read in the style of those so far.
    fn add(&mut self, file: SourceFile, continues: bool) -> Result<std::ops::Range<usize>, Error> {
        let before = self.statement_count();
        self.knowledge
            .extend(vec![file], continues, &self.options.limits(), &|warnings| self.reading.report(warnings))?;
        if self.statement_count() > before {
            self.practice = None;
        }
        Ok(before..self.statement_count())
    }

    fn retract(&mut self, which: &str) -> anyhow::Result<String> {
        let index = self.find_statement(which).context("there is no such statement; :list shows their numbers")?;
        let reply = format!("Retracted {}", self.listed(index));
        self.knowledge.remove(index as u32);
        self.asked = None;
        self.practice = None;
        Ok(reply)
    }

    /// Finds a statement by its number, its label or its formula.
    fn find_statement(&self, which: &str) -> Option<usize> {
        let statements = &self.knowledge.problem.statements;
        if let Ok(number) = which.trim_end_matches('.').parse::<usize>() {
            return number.checked_sub(1).filter(|&index| index < statements.len());
        }
        if let Some(index) = statements.iter().position(|statement| statement.label.as_deref() == Some(which)) {
            return Some(index);
        }
        let (formula, _) = self.knowledge.context.textbook.formula(which, &mut self.knowledge.bank.clone()).ok()?;
        statements.iter().position(|statement| matches!(&statement.claim, Claim::Formula(stated) if *stated == formula))
    }

    /// Searches for up to `answers` answers. Warnings are shown only if the query `is_new`.
    fn solve(&mut self, text: &str, answers: usize, is_new: bool) -> anyhow::Result<Outcome> {
        let key = text.trim_start_matches(['?', '-']).trim_end_matches('.').replace(char::is_whitespace, "");
        let conventions =
            self.conventions.get(&key).cloned().unwrap_or_else(|| self.knowledge.context.textbook.conventions());
        let asking = QueryText { text: text.into(), conventions: Some(conventions.clone()) };
        let question = self.knowledge.question(Subject::Apart(asking), &[])?;
        if is_new {
            self.reading.report(&question.remarks.warnings)?;
        }
        self.conventions.insert(key, conventions);
        let options = Options { answers, ..self.options.clone() };
        let already_reported = question.remarks.warnings.len();
        let outcome = console::with_progress(options.time_limit, true, || {
            self.knowledge.answer(question, &options, &options.limits(), &mut |_, _| {})
        })?;
        if is_new {
            console::diagnostics(&outcome.warnings[already_reported..]);
        }
        Ok(outcome)
    }

    fn ask(&mut self, query: &str) -> anyhow::Result<String> {
        let outcome = self.solve(query, self.options.answers, true)?;
        let mut reply = text::head(&outcome, self.look);
        let notes = text::notes(&outcome, self.look);
        let has_answers = !outcome.answers.clauses.is_empty();
        if has_answers {
            reply += text::glossary(&outcome, self.look).trim_start();
        }
        self.asked = Some(Asked { text: query.into(), outcome, shown: Vec::new() });
        self.practice = None;
        if has_answers {
            reply += &self.next_answer()?;
        }
        Ok(reply + notes.trim_start())
    }

    fn next_answer(&mut self) -> anyhow::Result<String> {
        let mut asked = self.asked.take().context("nothing has been asked yet")?;
        if asked.unseen_answer().is_none() && asked.is_cut_at_wanted() {
            asked.outcome = self.solve(&asked.text, ANSWER_GROWTH * asked.outcome.options.answers, false)?;
        }
        let is_complete = asked.outcome.answers.is_complete;
        let reply = match asked.unseen_answer() {
            Some(answer) => {
                let mut line = format!("  {answer}");
                asked.shown.push(answer);
                if !is_complete || asked.unseen_answer().is_some() {
                    line += &self.look.paint(Ink::Dim, "    (`;` for more)");
                }
                line + "\n"
            }
            None if is_complete => "No more answers.\n".into(),
            None => "No more answers were found, but there may be others.\n".into(),
        };
        self.asked = Some(asked);
        Ok(reply)
    }

    fn how(&self) -> anyhow::Result<String> {
        let proved = self.asked.as_ref().filter(|asked| asked.outcome.evidence.proof().is_some());
        let asked = proved.context("the last query has no proof; try :whynot")?;
        let outcome = match report::answers(&asked.outcome).position(|answer| Some(&answer) == asked.shown.last()) {
            Some(index) => asked.outcome.with_proof_of(index),
            None => asked.outcome.clone(),
        };
        Ok((text::glossary(&outcome, self.look) + &text::evidence(&outcome, self.look)).trim_start().into())
    }

    fn why_not(&mut self, query: &str) -> anyhow::Result<String> {
        let head = if query.is_empty() { String::new() } else { self.ask(query)? };
        let outcome = &self.asked.as_ref().context("nothing has been asked yet")?.outcome;
        if outcome.evidence.proof().is_some() {
            bail!("the query does follow; try :how");
        }
        let look = self.look;
        let reasons = text::glossary(outcome, look) + &text::evidence(outcome, look) + &text::notes(outcome, look);
        Ok(head + reasons.trim_start())
    }

    fn cnf(&self, formula: &str) -> anyhow::Result<String> {
        let mut bank = self.knowledge.bank.clone();
        bank.signature.forget_introduced();
        let (formula, remarks) = self.knowledge.context.textbook.formula(formula, &mut bank).map_err(Error::from)?;
        self.reading.report(&remarks.warnings)?;
        let place = Place { file: 0, line: 1, column: 1 };
        let statement = Statement { claim: Claim::Formula(formula), label: None, role: Role::default(), place };
        let problem = Problem {
            files: ["<formula>".into()].into_iter().collect(),
            statements: [statement].into_iter().collect(),
            ..Problem::default()
        };
        let converted = Converted::new(&problem, None, bank, &|_| true, &self.options.limits()).map_err(Error::from)?;
        Ok(converted.formulas.iter().map(|formula| stages::text(formula, &converted.bank, self.look)).collect())
    }

    /// Lists the clauses of the refutation by hand. A query starts a new one.
    fn clauses(&mut self, query: &str) -> anyhow::Result<String> {
        if query.is_empty()
            && let Some(practice) = &self.practice
        {
            return Ok(practice_report::list(practice, self.look));
        }
        let query = if query.is_empty() { self.asked.as_ref().map(|asked| &*asked.text) } else { Some(query) };
        let question = self.reading.sole_question(&self.knowledge, query)?;
        let practice = Practice::new(&self.knowledge, question, self.look.notation(), &self.options)?;
        Ok(practice_report::list(self.practice.insert(practice), self.look))
    }

    /// The refutation by hand. If it has to be started, its clauses are printed, so that the user sees their numbers.
    fn practice(&mut self) -> anyhow::Result<&mut Practice> {
        if self.practice.is_none() {
            let list = self.clauses("")?;
            console::print(&self.look.fit(list))?;
        }
        self.practice.as_mut().context("there are no clauses")
    }

    fn resolve(&mut self, numbers: &str) -> anyhow::Result<String> {
        let words = numbers.split([' ', ',']).filter(|word| !word.is_empty());
        let numbers: Vec<usize> = words.map(str::parse).collect::<Result<_, _>>().unwrap_or_default();
        if !matches!(numbers.len(), 1 | 2) {
            bail!("expected the numbers of two clauses, as in `:resolve 3 5`, or of one to factor");
        }
        let look = self.look;
        let practice = self.practice()?;
        let first_new = practice.lines().len();
        let effect = practice.resolve(&numbers)?;
        Ok(practice_report::step(practice, first_new, &effect, look))
    }

    fn hint(&mut self) -> anyhow::Result<String> {
        // The time limit is to start only once the clauses are there.
        let options = self.options.clone();
        let practice = self.practice()?;
        Ok(practice_report::hint(practice.hint(&options.limits())))
    }
}
