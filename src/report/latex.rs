//! Proofs, models and tables as a document for pdflatex. Its body needs no package but `amssymb` and `longtable`.

use super::exposition::{ChainTerm, Chains, MARKS, expound, glossary};
use super::horn::{self, Outline, Row};
use super::{say, steps, world};
use crate::evidence::Interpretation;
use crate::logic::Bank;
use crate::solve::{Answer, Outcome};
use crate::syntax::{Notation, Printer, latex_text};
use crate::teaching::lines::{Line, braced};
use crate::teaching::origins::Gloss;

const PROOFS_SHOWN: usize = 3;
const MOST_ROWS: usize = 300;
/// A wider table would run off the page, and is written as a list.
const MOST_COLUMNS: usize = 10;

pub fn document(body: &str) -> String {
    let preamble = "\\documentclass{article}\n\\usepackage{amssymb,longtable}\n\\usepackage[margin=2.5cm]{geometry}\n\\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{3pt}";
    format!("{preamble}\n\\begin{{document}}\n\\raggedright\n{body}\\end{{document}}\n")
}

/// A formula that may break after a comma too.
pub fn math(formula: &str) -> String {
    format!("${}$", formula.replace(", ", ",\\allowbreak "))
}

pub fn heading(title: &str) -> String {
    format!("\n\\subsection*{{{}}}\n", latex_text(title))
}

/// A table whose cells are in math mode. `columns` gives their alignment, such as `c|cc`.
pub fn table(columns: &str, head: &[String], rows: impl Iterator<Item = Vec<String>>) -> String {
    let row =
        |cells: &[String]| cells.iter().map(|cell| format!("${{{cell}}}$")).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let rows: String = rows.map(|cells| row(&cells)).collect();
    format!("\\begin{{longtable}}[l]{{{columns}}}\n{}\\hline\n\\endhead\n{rows}\\end{{longtable}}\n", row(head))
}

/// Sets formulas and proofs: those of a logic program as code, and all else as mathematics.
#[derive(Clone, Copy)]
struct Typesetter {
    notation: Notation,
}

impl Typesetter {
    fn formula(self, text: &str) -> String {
        match self.notation {
            _ if text.is_empty() => String::new(),
            Notation::Latex => math(text),
            _ => format!("\\texttt{{{}}}", latex_text(text)),
        }
    }

    fn lines(self, lines: &[Line]) -> String {
        let mut text = String::from("\\begin{enumerate}\\setlength{\\itemsep}{0pt}\n");
        for line in lines {
            let unifier = match self.notation {
                Notation::Latex if !line.unifier.is_empty() => format!("\\{{{}\\}}", line.unifier),
                _ => braced(&line.unifier),
            };
            let reason = format!("{} {}", latex_text(&line.justification()), self.formula(&unifier));
            say!(
                text,
                "\\item {} \\qquad {{\\footnotesize {}}}",
                self.formula(&line.text(self.notation)),
                reason.trim_end()
            );
        }
        text + "\\end{enumerate}\n" + &steps::legend(lines).map_or(String::new(), |legend| latex_text(&legend) + "\n")
    }

    fn chains(self, Chains { axioms, denial, lemmas }: &Chains) -> String {
        let marks = if self.notation == Notation::Latex { ["\\underline{", "}"] } else { ["<<", ">>"] };
        let mut text = self.lines(axioms);
        for lemma in lemmas {
            say!(text, "\n\\medskip\\textbf{{{}}} {}\\nopagebreak", lemma.title, self.formula(&lemma.equation));
            say!(text, "\\begin{{list}}{{}}{{\\setlength{{\\itemsep}}{{0pt}}}}");
            for ChainTerm { text: term, by } in &lemma.terms {
                let term = self.formula(&term.replace(MARKS[0], marks[0]).replace(MARKS[1], marks[1]));
                match by {
                    Some(by) => say!(text, "\\item[$=$] {term} \\qquad {{\\footnotesize by {by}}}"),
                    None => say!(text, "\\item[] {term}"),
                }
            }
            say!(text, "\\end{{list}}");
        }
        say!(text, "That contradicts {} ({}).", self.formula(&denial.text(self.notation)), latex_text(&denial.origin));
        text
    }

    fn tree(self, Outline { key, rows }: &Outline) -> String {
        const DEEPEST_INDENT: usize = 20;
        let mut text = String::new();
        for entry in key {
            say!(text, "Let {}\\par", self.formula(entry));
        }
        for Row { depth, formula, words, reason } in rows {
            let indent = DEEPEST_INDENT.min(*depth);
            let claim = self.formula(formula) + &latex_text(words);
            let reason = latex_text(reason);
            say!(text, "{{\\leftskip={indent}em\\hangindent=2em {claim} \\quad {{\\footnotesize {reason}}}\\par}}");
        }
        text
    }

    fn answers(self, outcome: &Outcome) -> String {
        let printer = Printer::for_people(&outcome.bank, self.notation);
        let mut text = String::new();
        for clause in outcome.answers.clauses.iter().take(MOST_ROWS) {
            let mut alternatives = Vec::new();
            for bindings in Answer::new(outcome.unknowns(), clause, printer, &outcome.bank).alternatives {
                let equations: Vec<String> = bindings.iter().map(|(name, value)| format!("{name} = {value}")).collect();
                alternatives.push(self.formula(&equations.join(", ")));
            }
            say!(text, "{}\\par", alternatives.join(" or "));
        }
        if !outcome.answers.is_complete || outcome.answers.clauses.len() > MOST_ROWS {
            say!(text, "The list may be incomplete.\\par");
        }
        text
    }
}

pub fn model(interpretation: &Interpretation, bank: &Bank) -> String {
    let printer = Printer::new(bank, Notation::Latex);
    let size = interpretation.size;
    let names = world::element_names_in(interpretation, bank, Notation::Latex);
    let arguments = |symbol, row| world::arguments(interpretation, bank, symbol, row, &names);
    let mut text = String::new();
    if world::has_domain(interpretation, bank) {
        say!(text, "{}\\par", math(&format!("\\textrm{{domain}} = \\{{{}\\}}", names.join(", "))));
    }
    for (&symbol, values) in &interpretation.functions {
        let value = |row: usize| names[values[row] as usize].clone();
        if bank.signature.arity(symbol) == 2 && (2..=MOST_COLUMNS).contains(&size) {
            let row = |first: usize| {
                [names[first].clone()].into_iter().chain((0..size).map(|second| value(first * size + second))).collect()
            };
            let head = [&[printer.heading(symbol).into()], &names[..]].concat();
            text += &table(&format!("c|{}", "c".repeat(size)), &head, (0..size).map(row));
        } else if bank.signature.arity(symbol) > 0 || printer.symbol(symbol) != value(0) {
            let entry = |row| math(&format!("{} = {}", printer.entry(symbol, &arguments(symbol, row)), value(row)));
            say!(text, "{}\\par", world::abridged((0..values.len()).map(entry)).replace("$, ", "$,\n"));
        }
    }
    for (&symbol, values) in &interpretation.predicates {
        let rows: Vec<usize> = (0..values.len()).filter(|&row| values[row]).collect();
        let member = |row| match arguments(symbol, row)[..] {
            [only] => math(only),
            ref all => math(&format!("({})", all.join(", "))),
        };
        let value = match bank.signature.arity(symbol) {
            0 => values[0].to_string(),
            _ => format!("$\\{{${{}}{}{{}}$\\}}$", world::abridged(rows.into_iter().map(member))),
        };
        say!(text, "${{{}}} = {{}}${{}}{value}\\par", printer.heading(symbol));
    }
    text
}

fn notation(outcome: &Outcome) -> Notation {
    if outcome.bank.signature.programming.is_some() { Notation::Ascii } else { Notation::Latex }
}

/// A sentence as a bold paragraph, without its backquotes.
pub fn bold(sentence: &str) -> String {
    format!("\\textbf{{{}}}\\par\n", latex_text(&sentence.replace('`', "")))
}

pub fn render(outcomes: &[Outcome]) -> String {
    let bodies: Vec<String> = outcomes.iter().map(|outcome| body(&super::without_folders(outcome))).collect();
    document(&bodies.join("\\bigskip\\hrule\\bigskip\n"))
}

fn body(outcome: &Outcome) -> String {
    let notation = notation(outcome);
    let mut text = String::new();
    if let Some(query) = super::query(outcome, notation) {
        say!(text, "Query: {}\\par", Typesetter { notation }.formula(&query));
    }
    for line in super::verdict::with_doubts(outcome) {
        text += &bold(&line);
    }
    text + &evidence(outcome)
}

/// The answers, and the proof or the reason that there is none.
pub fn evidence(outcome: &Outcome) -> String {
    let notation = notation(outcome);
    let setter = Typesetter { notation };
    let mut text = String::new();
    if !outcome.explanation.witnesses.is_empty() {
        text += &heading("Skolem symbols");
    }
    for Gloss { term, meaning } in glossary(outcome, notation) {
        say!(text, "{} is {}.\\par", setter.formula(&term), latex_text(&meaning));
    }
    if !outcome.answers.clauses.is_empty() {
        text += &heading("Answers");
        text += &setter.answers(outcome);
    }
    if let Some(shown) = expound(outcome, PROOFS_SHOWN, notation) {
        text += &heading(&shown.title);
        text += &match &shown.chains {
            _ if outcome.is_in_rules() => setter.tree(&horn::tree(outcome, PROOFS_SHOWN, MOST_ROWS, notation)),
            Some(chains) => setter.chains(chains),
            None => setter.lines(&shown.lines),
        };
    }
    if !outcome.explanation.failures.is_empty() {
        text += &heading("Why not");
        text += &setter.tree(&horn::failures(outcome, notation));
    }
    for shown in outcome.evidence.worlds() {
        text += &heading(&world::title(outcome, shown));
        if let Some(witness) = world::witness(outcome, shown, Notation::Unicode) {
            say!(text, "{}\\par", latex_text(&witness));
        }
        text += &model(&shown.interpretation, &outcome.bank);
    }
    for note in &outcome.notes {
        say!(text, "\\medskip {}\\par", latex_text(&note.replace('`', "")));
    }
    text
}
