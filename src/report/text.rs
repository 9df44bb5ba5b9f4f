//! An outcome for a person at a terminal.

use unicode_width::UnicodeWidthStr;

use super::exposition::{self, ChainTerm, Chains, Exposition, MARKS};
use super::horn::{self, Outline, Row};
use super::{Ink, Look, USUAL_WIDTH, say, steps, verdict, world, wrap};
use crate::logic::Dialect;
use crate::solve::{Outcome, Status};
use crate::syntax::Printer;
use crate::teaching::lines::{Line, LineKind};
use crate::teaching::origins::Gloss;

/// The most answers whose proofs are shown. The exports have them all.
const PROOFS_SHOWN: usize = 3;
/// A Horn proof with more lines, or with long ones, is shown as a tree alone.
const LONGEST_TWICE: usize = 30;
const STATEMENTS_SHOWN: usize = 50;
const ROWS_SHOWN: usize = 300;

/// Without a terminal only the evidence is wrapped. An answer or a verdict then stays on one line, for `grep`.
pub fn render(outcome: &Outcome, look: Look) -> String {
    let mut text = match outcome.answers.count {
        Some(count) if outcome.status.is_decided() => format!("{count}\n"),
        _ => [
            head(outcome, look),
            how_to_ask(outcome),
            glossary(outcome, look),
            answers(outcome),
            evidence(outcome, look),
            notes(outcome, look),
        ]
        .concat(),
    };
    if look.statistics {
        text += &statistics(outcome);
    }
    look.fit(text)
}

fn statistics(Outcome { status, search, .. }: &Outcome) -> String {
    let mut text = format!("\nStatistics:\n  status: {status}\n  engine: {} ({})\n", search.engine, search.reason);
    for (name, value) in &search.statistics {
        say!(text, "  {name}: {value}");
    }
    say!(text, "  seconds: {:.3}", search.elapsed.as_secs_f64());
    text
}

/// The query and the verdict.
pub fn head(outcome: &Outcome, look: Look) -> String {
    let mut text = String::new();
    if let Some(query) = super::query(outcome, look.notation()) {
        say!(text, "Query: {query}");
    }
    let ink = match outcome.status {
        status if status.is_refutation() => Ink::BoldGreen,
        status if status.is_decided() => Ink::BoldRed,
        _ => Ink::BoldYellow,
    };
    let assurance =
        verdict::assurance(outcome).map_or(String::new(), |words| look.paint(Ink::Dim, &format!(" [{words}]")));
    say!(text, "{}{assurance}", look.paint(ink, &verdict::sentence(outcome)));
    for doubt in &outcome.doubts {
        say!(text, "{}", look.paint(Ink::BoldYellow, &doubt.message));
    }
    text
}

/// Advice for a user who may have expected more than "consistent".
fn how_to_ask(outcome: &Outcome) -> String {
    let is_a_surprise =
        outcome.status == Status::Satisfiable && matches!(outcome.problem.dialect, Dialect::Native | Dialect::Prolog);
    let advice = "There is no query. To ask whether F follows, add the line `?- F`, or pass `--query F`.\n";
    if is_a_surprise { advice } else { "" }.into()
}

fn answers(outcome: &Outcome) -> String {
    let Outcome { answers, options, .. } = outcome;
    let mut text = match answers.clauses.len() {
        0 => return String::new(),
        1 => String::from("\nAnswer:\n"),
        count => format!("\n{count} answers:\n"),
    };
    for answer in super::answers(outcome) {
        say!(text, "  {answer}");
    }
    if answers.is_complete {
        if options.verify && answers.is_complete_checked {
            say!(text, "It is checked that there are no more.");
        }
    } else if answers.clauses.len() == options.answers {
        say!(text, "There may be more: `--answers all` asks for them all.");
    } else {
        say!(text, "The list may be incomplete.");
    }
    text
}

pub fn notes(outcome: &Outcome, look: Look) -> String {
    let mut text = String::new();
    if let Some(goal) = outcome.explanation.repeating_goal {
        let goal = Printer::new(&outcome.bank, look.notation()).term(goal);
        say!(text, "\nThe goal {goal} keeps coming back, so depth-first search may never end. Try `--engine tabled`.");
    }
    for note in &outcome.notes {
        say!(text, "\n{note}");
    }
    text
}

/// The width of a column of these texts. One that is wider than `widest` sticks out and does not widen the column.
fn column_width(widths: impl Iterator<Item = usize>, widest: usize) -> usize {
    widths.filter(|&width| width <= widest).max().unwrap_or(0)
}

pub fn glossary(outcome: &Outcome, look: Look) -> String {
    const WIDEST_COLUMN: usize = 24;
    let entries = exposition::glossary(outcome, look.notation());
    if entries.is_empty() {
        return String::new();
    }
    let column = column_width(entries.iter().map(|entry| entry.term.width()), WIDEST_COLUMN);
    let mut text = String::from("\nSkolem symbols, for things that have no name:\n");
    for Gloss { term, meaning } in entries {
        say!(text, "  {term}{}  {meaning}", " ".repeat(column.saturating_sub(term.width())));
    }
    text
}

/// The proof, or the models and the reasons for failure.
pub fn evidence(outcome: &Outcome, look: Look) -> String {
    let notation = look.notation();
    let exposition = exposition::expound(outcome, PROOFS_SHOWN, notation);
    let mut text = exposition.as_ref().map_or(String::new(), |exposition| proof(outcome, exposition, look));
    // Chains and trees of rules show the statements themselves, but numbered steps show only their clauses.
    let has_only_steps = exposition.is_some_and(|exposition| exposition.chains.is_none()) && !outcome.is_in_rules();
    if matches!(outcome.status, Status::ContradictoryAxioms | Status::Unsatisfiable) {
        write_statements(&mut text, outcome, "Statements that clash", look);
    } else if has_only_steps {
        write_statements(&mut text, outcome, "Statements used", look);
    }
    if !outcome.explanation.failures.is_empty() {
        say!(text, "\nWhy not:");
        text += &outline(&horn::failures(outcome, notation), look);
    }
    for shown in outcome.evidence.worlds() {
        if let Some(witness) = world::witness(outcome, shown, notation) {
            say!(text, "\n{witness}");
        }
        say!(text, "\n{}:", world::title(outcome, shown));
        text += &world::text(&shown.interpretation, &outcome.bank, look);
    }
    wrap::wrap(&text, look.columns())
}

fn proof(outcome: &Outcome, exposition: &Exposition, look: Look) -> String {
    let Exposition { title, lines, .. } = exposition;
    let notation = look.notation();
    let is_small =
        || lines.len() <= LONGEST_TWICE && lines.iter().all(|line| line.text(notation).width() <= USUAL_WIDTH);
    let mut text = String::new();
    if !outcome.is_in_rules() || is_small() {
        say!(text, "\n{title}:");
        text += &match &exposition.chains {
            Some(equations) => chains(equations, look),
            None => steps_with_legend(lines, look),
        };
    }
    if outcome.is_in_rules() {
        say!(text, "\n{title}, as a tree:");
        text += &outline(&horn::tree(outcome, PROOFS_SHOWN, ROWS_SHOWN, notation), look);
    }
    text
}

fn outline(Outline { key, rows }: &Outline, look: Look) -> String {
    const DEEPEST_INDENT: usize = 30;
    let mut text: String = key.iter().map(|entry| format!("  Let {entry}\n")).collect();
    for Row { depth, formula, words, reason } in rows {
        let reason = if reason.is_empty() {
            String::new()
        } else {
            format!("  {}", look.paint(Ink::Dim, &format!("[{reason}]")))
        };
        say!(text, "{}{formula}{words}{reason}", "  ".repeat((depth + 1).min(DEEPEST_INDENT)));
    }
    text
}

/// The lines from the index `first` on. The origins of input clauses stand in a column.
pub fn numbered(lines: &[Line], first: usize, look: Look) -> String {
    const WIDEST_COLUMN: usize = 44;
    /// The indentation, the full stop and the gaps on a line.
    const PUNCTUATION: usize = 6;
    let digits = lines.len().to_string().len();
    let inputs = lines.iter().filter(|line| line.rule.is_none());
    let column = column_width(inputs.map(|line| line.text(look.notation()).width()), WIDEST_COLUMN);
    let mut text = String::new();
    for (number, line) in (1..).zip(lines).skip(first) {
        let clause = line.text(look.notation());
        let room = look.columns().saturating_sub(digits + PUNCTUATION + line.origin.width());
        let padding = " ".repeat(column.min(room).saturating_sub(clause.width()));
        let clause = look.paint(if line.kind == LineKind::Conclusion { Ink::Bold } else { Ink::Plain }, &clause);
        match line.rule {
            Some(_) => say!(text, "  {number:digits$}. {}  {clause}", look.paint(Ink::Cyan, &line.reason())),
            None => say!(text, "  {number:digits$}. {clause}{padding}  {}", look.paint(Ink::Dim, &line.origin)),
        }
    }
    text
}

fn steps_with_legend(lines: &[Line], look: Look) -> String {
    let legend = steps::legend(lines).map_or(String::new(), |legend| look.paint(Ink::Dim, &legend) + "\n");
    numbered(lines, 0, look) + &legend
}

fn chains(Chains { axioms, denial, lemmas }: &Chains, look: Look) -> String {
    const WIDEST_COLUMN: usize = 60;
    let marks = if look.ascii { ["<<", ">>"] } else { ["«", "»"] };
    let marked = |term: &str| term.replace(MARKS[0], marks[0]).replace(MARKS[1], marks[1]);
    let mut text = numbered(axioms, 0, look);
    for lemma in lemmas {
        say!(text, "\n  {} {}", look.paint(Ink::Bold, &lemma.title), lemma.equation);
        let column = column_width(lemma.terms.iter().map(|term| marked(&term.text).width()), WIDEST_COLUMN);
        for ChainTerm { text: term, by } in &lemma.terms {
            let padding = " ".repeat(column.saturating_sub(marked(term).width()));
            let term = match term.split(['\x01', '\x02']).collect::<Vec<_>>()[..] {
                [before, spot, after] => [before, &look.paint(Ink::Yellow, &marks.join(spot)), after].concat(),
                _ => term.clone(),
            };
            match by {
                Some(by) => say!(text, "    = {term}{padding}  {}", look.paint(Ink::Cyan, &format!("by {by}"))),
                None => say!(text, "      {term}"),
            }
        }
    }
    say!(text, "  That contradicts {} ({}).", denial.text(look.notation()), denial.origin);
    text + &look.paint(Ink::Dim, &format!("({} marks what the next link rewrites)", marks.join(" "))) + "\n"
}

fn write_statements(text: &mut String, outcome: &Outcome, title: &str, look: Look) {
    let used = steps::statements_used(outcome);
    if !used.is_empty() {
        say!(text, "\n{title}:");
    }
    for &index in used.iter().take(STATEMENTS_SHOWN) {
        let claim = &outcome.problem.statements[index as usize].claim;
        say!(
            text,
            "  {}  {}",
            look.paint(Ink::Dim, &outcome.problem.cite(index)),
            Printer::new(&outcome.bank, look.notation()).claim(claim)
        );
    }
    if used.len() > STATEMENTS_SHOWN {
        say!(text, "  and {} more", used.len() - STATEMENTS_SHOWN);
    }
}
