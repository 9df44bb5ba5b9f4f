//! An outcome for a person at a terminal.

use unicode_width::UnicodeWidthStr;

use super::exposition::{self, ChainTerm, Chains, MARKS};
use super::{Look, horn, say, steps, world, wrap};
use crate::logic::{Claim, Dialect};
use crate::solve::{Outcome, Status};
use crate::syntax::Printer;
use crate::teaching::lines::{Line, LineKind};
use crate::teaching::origins::Gloss;

/// The answers whose proofs are shown. The exports have them all.
const PROOFS_SHOWN: usize = 3;
/// A Horn proof with more lines, or with long ones, is shown as a tree alone.
const LONGEST_TWICE: usize = 30;
const STATEMENTS_SHOWN: usize = 50;
const ROWS_SHOWN: usize = 300;
/// Of a proof that goes to no terminal. An answer or a verdict then stays on one line, for `grep`.
const USUAL_WIDTH: usize = 100;

pub fn render(outcome: &Outcome, look: Look) -> String {
    let mut text = String::new();
    match outcome.answers.count {
        Some(count) if outcome.status.is_decided() => say!(text, "{count}"),
        _ => {
            let evidence = evidence(outcome, look);
            let parts = [head(outcome, look), how_to_ask(outcome), glossary(outcome, look), answers(outcome)];
            text = parts.concat() + &evidence + &notes(outcome, look);
        }
    }
    if look.statistics {
        say!(
            text,
            "\nStatistics:\n  status: {}\n  engine: {} ({})",
            outcome.status,
            outcome.search.engine,
            outcome.search.reason
        );
        outcome.search.statistics.iter().for_each(|(name, value)| say!(text, "  {name}: {value}"));
        say!(text, "  seconds: {:.3}", outcome.search.elapsed.as_secs_f64());
    }
    look.fit(text)
}

/// The query and the verdict.
pub fn head(outcome: &Outcome, look: Look) -> String {
    let mut text = String::new();
    super::query(outcome, look.notation()).into_iter().for_each(|query| say!(text, "Query: {query}"));
    let style = ["1;32", "1;31", "", "1;33"][usize::from(outcome.status.exit_code())];
    let assurance =
        super::verdict::assurance(outcome).map_or(String::new(), |words| look.paint("2", &format!(" [{words}]")));
    say!(text, "{}{assurance}", look.paint(style, &super::verdict::sentence(outcome)));
    outcome.doubts.iter().for_each(|doubt| say!(text, "{}", look.paint("1;33", &doubt.message)));
    text
}

fn how_to_ask(outcome: &Outcome) -> String {
    let is_a_surprise =
        outcome.status == Status::Satisfiable && matches!(outcome.problem.dialect, Dialect::Native | Dialect::Prolog);
    let advice = "There is no query. To ask whether F follows, add the line `?- F`, or pass `--query F`.\n";
    if is_a_surprise { advice } else { "" }.into()
}

fn answers(outcome: &Outcome) -> String {
    let (mut text, answers) = (String::new(), &outcome.answers.clauses);
    if !answers.is_empty() {
        say!(text, "\n{}:", if answers.len() == 1 { "Answer".into() } else { format!("{} answers", answers.len()) });
        super::answers(outcome).for_each(|answer| say!(text, "  {answer}"));
        match outcome.answers.is_complete {
            true if outcome.options.verify && outcome.answers.is_complete_checked => {
                say!(text, "It is checked that there are no more.")
            }
            true => {}
            false if answers.len() == outcome.options.answers => {
                say!(text, "There may be more: `--answers all` asks for them all.")
            }
            false => say!(text, "The list may be incomplete."),
        }
    }
    text
}

pub fn notes(outcome: &Outcome, look: Look) -> String {
    let mut text = String::new();
    if let Some(goal) = outcome.explanation.repeating_goal {
        let goal = Printer::new(&outcome.bank, look.notation()).term(goal);
        say!(text, "\nThe goal {goal} keeps coming back, so depth-first search may never end. Try `--engine tabled`.");
    }
    outcome.notes.iter().for_each(|note| say!(text, "\n{note}"));
    text
}

pub fn glossary(outcome: &Outcome, look: Look) -> String {
    let (entries, mut text) = (exposition::glossary(outcome, look.notation()), String::new());
    let column = entries.iter().map(|entry| entry.term.width()).filter(|&width| width <= 24).max().unwrap_or(0);
    text.extend((!entries.is_empty()).then_some("\nSkolem symbols, for things that have no name:\n"));
    for Gloss { term, meaning } in entries {
        say!(text, "  {term}{}  {meaning}", " ".repeat(column.saturating_sub(term.width())));
    }
    text
}

/// The proof, or the models and the reasons for failure.
pub fn evidence(outcome: &Outcome, look: Look) -> String {
    let (mut text, notation) = (String::new(), look.notation());
    let shown = exposition::expound(outcome, PROOFS_SHOWN, notation);
    if let Some(shown) = &shown {
        let is_small = || shown.lines.iter().all(|line| line.text(notation).width() <= USUAL_WIDTH);
        if !outcome.is_in_rules() || shown.lines.len() <= LONGEST_TWICE && is_small() {
            say!(text, "\n{}:", shown.title);
            text += &shown.chains.as_ref().map_or_else(|| proof(&shown.lines, look), |own| chains(own, look));
        }
        if outcome.is_in_rules() {
            say!(text, "\n{}, as a tree:", shown.title);
            text += &horn::text(&horn::tree(outcome, PROOFS_SHOWN, ROWS_SHOWN, notation), look);
        }
    }
    let is_inconsistent = matches!(outcome.status, Status::ContradictoryAxioms | Status::Unsatisfiable);
    if is_inconsistent || shown.is_some_and(|shown| shown.chains.is_none()) && !outcome.is_in_rules() {
        statements(&mut text, outcome, if is_inconsistent { "Statements that clash" } else { "Statements used" }, look);
    }
    if !outcome.explanation.failures.is_empty() {
        say!(text, "\nWhy not:");
        text += &horn::text(&horn::failures(outcome, notation), look);
    }
    for shown in outcome.evidence.worlds() {
        text.extend(world::witness(outcome, shown, notation).map(|witness| format!("\n{witness}\n")));
        say!(text, "\n{}:", world::title(outcome, shown));
        text += &world::text(&shown.interpretation, &outcome.bank, look);
    }
    wrap::wrap(&text, look.width.unwrap_or(USUAL_WIDTH))
}

/// The lines from the `first` on.
pub fn numbered(lines: &[Line], first: usize, look: Look) -> String {
    const WIDEST_COLUMN: usize = 44;
    let (digits, mut text) = (lines.len().to_string().len(), String::new());
    let inputs = lines.iter().filter(|line| line.rule.is_none()).map(|line| line.text(look.notation()).width());
    let column = inputs.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0);
    for (number, line) in (1..).zip(lines).skip(first) {
        let clause = line.text(look.notation());
        let room = look.width.unwrap_or(USUAL_WIDTH).saturating_sub(digits + 6 + line.origin.width());
        let padding = " ".repeat(column.min(room).saturating_sub(clause.width()));
        let clause = look.paint(if line.kind == LineKind::Conclusion { "1" } else { "0" }, &clause);
        match line.rule {
            Some(_) => say!(text, "  {number:digits$}. {}  {clause}", look.paint("36", &line.reason())),
            None => say!(text, "  {number:digits$}. {clause}{padding}  {}", look.paint("2", &line.origin)),
        }
    }
    text
}

fn proof(lines: &[Line], look: Look) -> String {
    let legend = steps::legend(lines).map_or(String::new(), |legend| look.paint("2", &legend) + "\n");
    numbered(lines, 0, look) + &legend
}

fn chains(Chains { axioms, denial, lemmas }: &Chains, look: Look) -> String {
    const WIDEST_COLUMN: usize = 60;
    let (mut text, marks) = (numbered(axioms, 0, look), if look.ascii { ["<<", ">>"] } else { ["«", "»"] });
    for lemma in lemmas {
        let title = &lemma.title;
        say!(text, "\n  {} {}", look.paint("1", title), lemma.equation);
        let marked = |term: &str| term.replace(MARKS[0], marks[0]).replace(MARKS[1], marks[1]);
        let widths = lemma.terms.iter().map(|term| marked(&term.text).width());
        let column = widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0);
        for ChainTerm { text: term, by } in &lemma.terms {
            let padding = " ".repeat(column.saturating_sub(marked(term).width()));
            let term = match term.split(['\x01', '\x02']).collect::<Vec<_>>()[..] {
                [before, spot, after] => [before, &look.paint("33", &marks.join(spot)), after].concat(),
                _ => term.clone(),
            };
            match by {
                Some(by) => say!(text, "    = {term}{padding}  {}", look.paint("36", &format!("by {by}"))),
                None => say!(text, "      {term}"),
            }
        }
    }
    say!(text, "  That contradicts {} ({}).", denial.text(look.notation()), denial.origin);
    text + &look.paint("2", &format!("({} marks what the next link rewrites)", marks.join(" "))) + "\n"
}

fn statements(text: &mut String, outcome: &Outcome, title: &str, look: Look) {
    let used = steps::statements_used(outcome);
    if !used.is_empty() {
        say!(text, "\n{title}:");
    }
    for &index in used.iter().take(STATEMENTS_SHOWN) {
        let claim = &outcome.problem.statements[index as usize].claim;
        say!(
            text,
            "  {}  {}",
            look.paint("2", &outcome.problem.cite(index)),
            statement(claim, Printer::new(&outcome.bank, look.notation()))
        );
    }
    if used.len() > STATEMENTS_SHOWN {
        say!(text, "  and {} more", used.len() - STATEMENTS_SHOWN);
    }
}

pub fn statement(claim: &Claim, printer: Printer) -> String {
    match claim {
        Claim::Formula(formula) => printer.formula(formula),
        Claim::Distinct(members) => {
            format!("distinct {}", members.iter().map(|&member| printer.symbol(member)).collect::<Vec<_>>().join(", "))
        }
    }
}
