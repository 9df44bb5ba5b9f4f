//! `prove repl`: load once, ask many times.

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::{Context as _, bail};
use rustc_hash::FxHashMap;
use rustyline::error::ReadlineError;

use super::completion::Names;
use super::input::{Bounds, EngineName, Reading, cores};
use super::output::{self, print};
use crate::knowledge::{KnowledgeBase, Subject};
use crate::logic::{Claim, Limits, Place, Problem, Statement};
use crate::report::stages;
use crate::report::teaching::practice as replies;
use crate::report::{self, Look, text};
use crate::solve::{Answer, Error, Options, Outcome};
use crate::syntax::{self, Asking, Habits, Printer, SourceFile};
use crate::teaching::conversion::Converted;
use crate::teaching::practice::Practice;

const HELP: &str = "\
Man(socrates).      tell a statement
?- Mortal(x).       ask a query; `? Mortal(x)` and `Mortal(x)?` do too
;                   the next answer
:how                the proof of the last answer
:whynot [QUERY]     why the last query, or this one, does not follow
:cnf FORMULA        its clausal form, stage by stage
:clauses [QUERY]    the clauses with this query negated, or the last one, to refute by hand
:resolve N [M]      the resolvents of two of them, or the factors of one
:hint               a step that leads on
:list               the statements, numbered
:retract N|FORMULA  take a statement back
:load FILE          add a file's statements
:help  :quit        `help`, `quit` and `exit` do too
";
pub const COMMANDS: [&str; 11] =
    [":how", ":whynot", ":cnf", ":clauses", ":resolve", ":hint", ":list", ":retract", ":load", ":help", ":quit"];

#[derive(clap::Args)]
pub struct Args {
    /// The knowledge base to begin with
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to search
    #[arg(long, value_enum, default_value_t)]
    engine: EngineName,
    /// Different constants denote different things
    #[arg(long)]
    unique_names: bool,
    /// Write connectives and quantifiers in ASCII
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

/// The last query, and the answers to it that have been shown.
struct Asked {
    text: String,
    outcome: Outcome,
    shown: Vec<Answer>,
}

struct Session<'a> {
    knowledge: KnowledgeBase,
    reading: &'a Reading,
    /// How each query was first read, by its text without spaces. A later statement does not change that.
    habits: FxHashMap<String, Habits>,
    options: Options,
    look: Look,
    asked: Option<Asked>,
    /// It is dropped when the statements or the query change.
    practice: Option<Practice>,
    lines: usize,
}

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let options = Options {
        engine: args.engine.into(),
        unique_names: args.unique_names,
        threads: cores(),
        answers: 10,
        ..args.bounds.options()
    };
    let look = output::look(args.ascii);
    let knowledge = args.reading.load(&args.files, &options.limits())?;
    let mut session = Session {
        knowledge,
        reading: &args.reading,
        habits: FxHashMap::default(),
        options,
        look,
        asked: None,
        practice: None,
        lines: 0,
    };
    if !std::io::stdin().is_terminal() {
        for line in std::io::BufRead::split(std::io::stdin().lock(), b'\n') {
            if !session.obey(&String::from_utf8_lossy(&line?)) {
                break;
            }
        }
        return Ok(0);
    }
    let mut editor = rustyline::Editor::with_config(rustyline::Config::builder().auto_add_history(true).build())?;
    let history = std::env::home_dir().map(|home| home.join(".prove_history"));
    history.iter().for_each(|path| _ = editor.load_history(path));
    print(&format!(
        "{} statements. Type a statement, `?- query`, or :help.\n",
        session.knowledge.problem.statements.len()
    ))?;
    loop {
        editor.set_helper(Some(Names(session.knowledge.bank.signature.clone())));
        let line = editor.readline("prove> ");
        // Line by line and under a lock, so that neither another prompt nor a kill loses any.
        history.iter().for_each(|path| _ = editor.append_history(path));
        match line {
            Ok(line) if session.obey(&line) => {}
            Err(ReadlineError::Interrupted) => {}
            Ok(_) | Err(ReadlineError::Eof) => break,
            Err(error) => return Err(error.into()),
        }
    }
    Ok(0)
}

impl Session<'_> {
    /// Returns false when the session is over. An error ends only the line.
    fn obey(&mut self, line: &str) -> bool {
        self.lines += 1;
        let line = line.trim();
        let (command, rest) =
            line.split_once(char::is_whitespace).map_or((line, ""), |(command, rest)| (command, rest.trim()));
        let is_word = |words: &[&str]| words.iter().any(|word| line.trim_end_matches('.').eq_ignore_ascii_case(word));
        let reply = match command {
            ":quit" | ":q" | ":exit" => return false,
            _ if is_word(&["quit", "exit", "halt", "quit()", "exit()"]) => return false,
            _ if command == ":help" || line == "?" || is_word(&["help", "help()"]) => Ok(HELP.into()),
            ";" => self.next_answer(),
            ":how" => self.how(),
            ":whynot" => self.why_not(rest),
            ":cnf" => self.cnf(rest),
            ":clauses" => self.clauses(rest),
            ":resolve" | ":factor" => self.resolve(rest),
            ":hint" => self.practise(|practice, limits| Ok(replies::hint(practice.hint(limits)))),
            ":list" => Ok(self.list()),
            ":retract" => self.retract(rest),
            ":load" => SourceFile::open(rest.trim_matches(['\'', '"']).as_ref())
                .map_err(|error| Error::from(error).into())
                .and_then(|file| self.tell(file, false)),
            _ if line.starts_with(':') && !line.starts_with(":-") => {
                Err(anyhow::anyhow!("there is no command `{command}`; see :help"))
            }
            _ if !line.starts_with(['%', '#']) && syntax::is_query(line) => self.ask(line.trim_end_matches('?')),
            _ => self.tell(SourceFile::text(&format!("<input {}>", self.lines), line), true),
        };
        self.options.interrupt.clear();
        match reply {
            Ok(reply) => output::try_print(&self.look.fit(reply)).unwrap_or(false),
            Err(error) => super::complain(&error) > 0,
        }
    }

    fn tell(&mut self, file: SourceFile, continues: bool) -> anyhow::Result<String> {
        let before = self.knowledge.problem.statements.len();
        self.knowledge
            .extend(vec![file], continues, &self.options.limits(), &|warnings| self.reading.report(warnings))?;
        self.practice.take_if(|_| self.knowledge.problem.statements.len() > before);
        let added = self.knowledge.problem.statements.len() - before;
        Ok(if continues {
            (before..before + added).map(|index| format!("Added {}", self.listed(index))).collect()
        } else {
            format!("Added {added} statements.\n")
        })
    }

    fn solve(&mut self, text: &str, answers: usize, is_new: bool) -> anyhow::Result<Outcome> {
        let key = text.trim_start_matches(['?', '-']).trim_end_matches('.').replace(char::is_whitespace, "");
        let now = || self.knowledge.context.textbook.habits();
        let habits = self.habits.get(&key).cloned().unwrap_or_else(now);
        let asking = Asking { text: text.into(), habits: Some(habits.clone()) };
        let question = self.knowledge.question(Subject::Apart(asking), &[])?;
        self.reading.report(if is_new { &question.remarks.warnings } else { &[] })?;
        self.habits.insert(key, habits);
        let options = Options { answers, ..self.options.clone() };
        let reported = question.remarks.warnings.len();
        let outcome = output::with_progress(options.time_limit, true, || {
            self.knowledge.answer(question, &options, &options.limits(), &mut |_, _| {})
        })?;
        output::diagnostics(if is_new { &outcome.warnings[reported..] } else { &[] });
        Ok(outcome)
    }

    fn ask(&mut self, text: &str) -> anyhow::Result<String> {
        let outcome = self.solve(text, self.options.answers, true)?;
        let (reply, has_answers) = (text::head(&outcome, self.look), !outcome.answers.clauses.is_empty());
        let reply = reply + if has_answers { text::glossary(&outcome, self.look) } else { String::new() }.trim_start();
        let notes = text::notes(&outcome, self.look);
        (self.asked, self.practice) = (Some(Asked { text: text.into(), outcome, shown: Vec::new() }), None);
        Ok(reply + &if has_answers { self.next_answer()? } else { String::new() } + notes.trim_start())
    }

    fn next_answer(&mut self) -> anyhow::Result<String> {
        let mut asked = self.asked.take().context("nothing has been asked yet")?;
        let unseen = |asked: &Asked| report::answers(&asked.outcome).find(|answer| !asked.shown.contains(answer));
        if unseen(&asked).is_none()
            && asked.outcome.answers.clauses.len() == asked.outcome.options.answers
            && !asked.outcome.answers.is_complete
        {
            asked.outcome = self.solve(&asked.text, 4 * asked.outcome.options.answers, false)?;
        }
        let reply = match unseen(&asked) {
            Some(answer) => {
                asked.shown.push(answer.clone());
                let has_more = unseen(&asked).is_some() || !asked.outcome.answers.is_complete;
                format!(
                    "  {answer}{}\n",
                    if has_more { self.look.paint("2", "    (`;` for more)") } else { String::new() }
                )
            }
            None if asked.outcome.answers.is_complete => "No more answers.\n".into(),
            None => "No more answers were found, but there may be others.\n".into(),
        };
        self.asked = Some(asked);
        Ok(reply)
    }

    fn how(&self) -> anyhow::Result<String> {
        let asked = self
            .asked
            .as_ref()
            .filter(|asked| asked.outcome.evidence.proof().is_some())
            .context("the last query has no proof; try :whynot")?;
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
        Ok(head
            + [text::glossary, text::evidence, text::notes].map(|part| part(outcome, self.look)).concat().trim_start())
    }

    fn cnf(&self, formula: &str) -> anyhow::Result<String> {
        let mut bank = self.knowledge.bank.clone();
        bank.signature.forget_introduced();
        let (formula, remarks) = self.knowledge.context.textbook.formula(formula, &mut bank).map_err(Error::from)?;
        self.reading.report(&remarks.warnings)?;
        let statement = Statement {
            claim: Claim::Formula(formula),
            label: None,
            role: Default::default(),
            place: Place { file: 0, line: 1, column: 1 },
        };
        let problem = Problem {
            files: ["<formula>".into()].into_iter().collect(),
            statements: [statement].into_iter().collect(),
            ..Problem::default()
        };
        let derived = Converted::new(&problem, None, bank, &|_| true, &self.options.limits())
            .map_err(|stop| Error::Stopped(stop.into()))?;
        Ok(derived.formulas.iter().map(|entry| stages::text(entry, &derived.bank, self.look)).collect())
    }

    fn clauses(&mut self, query: &str) -> anyhow::Result<String> {
        if self.practice.is_none() || !query.is_empty() {
            let text = Some(query).filter(|query| !query.is_empty()).or(self.asked.as_ref().map(|asked| &*asked.text));
            let question = self.reading.sole_question(&self.knowledge, text)?;
            self.practice = Some(Practice::new(&self.knowledge, question, self.look.notation(), &self.options)?);
        }
        Ok(self.practice.iter().map(|practice| replies::list(practice, self.look)).collect())
    }

    /// Lists the clauses first, if the user has not seen their numbers yet.
    fn practise(
        &mut self,
        act: impl FnOnce(&mut Practice, &Limits) -> Result<String, Error>,
    ) -> anyhow::Result<String> {
        let list = if self.practice.is_none() { self.clauses("")? } else { String::new() };
        print(&self.look.fit(list))?;
        Ok(act(self.practice.as_mut().context("there are no clauses")?, &self.options.limits())?)
    }

    fn resolve(&mut self, numbers: &str) -> anyhow::Result<String> {
        let numbers = numbers.split([' ', ',']).filter(|word| !word.is_empty()).map(|word| word.parse().ok());
        let numbers = numbers.collect::<Option<Vec<usize>>>().filter(|numbers| matches!(numbers.len(), 1 | 2));
        let numbers =
            numbers.context("expected the numbers of two clauses, as in `:resolve 3 5`, or of one to factor")?;
        let look = self.look;
        self.practise(|practice, _| {
            let first_new = practice.lines().len();
            let effect = practice.resolve(&numbers)?;
            Ok(replies::step(practice, first_new, &effect, look))
        })
    }

    fn listed(&self, index: usize) -> String {
        let printer = Printer::new(&self.knowledge.bank, self.look.notation());
        format!("{}. {}\n", index + 1, text::statement(&self.knowledge.problem.statements[index].claim, printer))
    }

    fn list(&self) -> String {
        (0..self.knowledge.problem.statements.len()).map(|index| self.listed(index)).collect()
    }

    fn retract(&mut self, which: &str) -> anyhow::Result<String> {
        let statements = &self.knowledge.problem.statements;
        let index = match which.trim_end_matches('.').parse::<usize>() {
            Ok(number) => number.checked_sub(1).filter(|&index| index < statements.len()),
            Err(_) => statements.iter().position(|statement| statement.label.as_deref() == Some(which)).or_else(|| {
                let (formula, _) =
                    self.knowledge.context.textbook.formula(which, &mut self.knowledge.bank.clone()).ok()?;
                statements
                    .iter()
                    .position(|statement| matches!(&statement.claim, Claim::Formula(stated) if *stated == formula))
            }),
        };
        let index = index.context("there is no such statement; :list shows their numbers")?;
        let reply = format!("Retracted {}", self.listed(index));
        self.knowledge.remove(index as u32);
        (self.asked, self.practice) = (None, None);
        Ok(reply)
    }
}
