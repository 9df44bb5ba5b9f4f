//! Proofs, models and tables as a document for pdflatex. Its body needs no package but `amssymb` and `longtable`.

use super::exposition::{ChainTerm, Chains, MARKS, expound, glossary};
use super::horn::{self, Outline, Row};
use super::{say, steps, world};
use crate::evidence::Interpretation;
use crate::logic::{Bank, Symbol};
use crate::solve::Outcome;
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

/// Its cells are in math mode.
pub fn table(columns: &str, head: &[String], rows: impl Iterator<Item = Vec<String>>) -> String {
    let row =
        |cells: &[String]| cells.iter().map(|cell| format!("${{{cell}}}$")).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let rows: String = rows.map(|cells| row(&cells)).collect();
    format!("\\begin{{longtable}}[l]{{{columns}}}\n{}\\hline\n\\endhead\n{rows}\\end{{longtable}}\n", row(head))
}

/// A logic program is set as code, and all else as mathematics.
#[derive(Clone, Copy)]
struct Setter(Notation);

impl Setter {
    fn formula(self, text: &str) -> String {
        match self.0 {
            _ if text.is_empty() => String::new(),
            Notation::Latex => math(text),
            _ => format!("\\texttt{{{}}}", latex_text(text)),
        }
    }

    fn lines(self, lines: &[Line]) -> String {
        let mut text = String::from("\\begin{enumerate}\\setlength{\\itemsep}{0pt}\n");
        for line in lines {
            let unifier = match self.0 {
                Notation::Latex if !line.unifier.is_empty() => format!("\\{{{}\\}}", line.unifier),
                _ => braced(&line.unifier),
            };
            let reason = format!("{} {}", latex_text(&line.justification()), self.formula(&unifier));
            say!(text, "\\item {} \\qquad {{\\footnotesize {}}}", self.formula(&line.text(self.0)), reason.trim_end());
        }
        text + "\\end{enumerate}\n" + &steps::legend(lines).map_or(String::new(), |legend| latex_text(&legend) + "\n")
    }

    fn chains(self, Chains { axioms, denial, lemmas }: &Chains) -> String {
        let (mut text, marks) =
            (self.lines(axioms), if self.0 == Notation::Latex { ["\\underline{", "}"] } else { ["<<", ">>"] });
        for lemma in lemmas {
            let title = &lemma.title;
            say!(text, "\n\\medskip\\textbf{{{title}}} {}\\nopagebreak", self.formula(&lemma.equation));
            say!(text, "\\begin{{list}}{{}}{{\\setlength{{\\itemsep}}{{0pt}}}}");
            for ChainTerm { text: term, by } in &lemma.terms {
                let term = self.formula(&term.replace(MARKS[0], marks[0]).replace(MARKS[1], marks[1]));
                text += &by.map_or(format!("\\item[] {term}\n"), |by| {
                    format!("\\item[$=$] {term} \\qquad {{\\footnotesize by {by}}}\n")
                });
            }
            say!(text, "\\end{{list}}");
        }
        text + &format!("That contradicts {} ({}).\n", self.formula(&denial.text(self.0)), latex_text(&denial.origin))
    }

    fn tree(self, Outline { key, rows }: &Outline) -> String {
        let line = |Row { depth, formula, words, reason }: &Row| {
            let (formula, words, reason, depth) =
                (self.formula(formula), latex_text(words), latex_text(reason), depth.min(&20));
            format!(
                "{{\\leftskip={depth}em\\hangindent=2em {formula}{words} \\quad {{\\footnotesize {reason}}}\\par}}\n"
            )
        };
        key.iter().map(|entry| format!("Let {}\\par\n", self.formula(entry))).chain(rows.iter().map(line)).collect()
    }
}

pub fn model(interpretation: &Interpretation, bank: &Bank) -> String {
    let (printer, size, mut text) = (Printer::new(bank, Notation::Latex), interpretation.size, String::new());
    let names = world::element_names_in(interpretation, bank, Notation::Latex);
    let arguments = |symbol: Symbol, row| -> Vec<&str> {
        world::tuple(interpretation, bank, symbol, row).into_iter().map(|element| &*names[element]).collect()
    };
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

pub fn bold(sentence: &str) -> String {
    format!("\\textbf{{{}}}\\par\n", latex_text(&sentence.replace('`', "")))
}

fn body(outcome: &Outcome) -> String {
    let query = super::query(outcome, notation(outcome))
        .map(|query| format!("Query: {}\\par\n", Setter(notation(outcome)).formula(&query)));
    query
        .into_iter()
        .chain(super::verdict::with_doubts(outcome).iter().map(|line| bold(line)))
        .chain([evidence(outcome)])
        .collect()
}

pub fn evidence(outcome: &Outcome) -> String {
    let (notation, mut text) = (notation(outcome), String::new());
    let setter = Setter(notation);
    text.extend((!outcome.explanation.witnesses.is_empty()).then(|| heading("Skolem symbols")));
    for Gloss { term, meaning } in glossary(outcome, notation) {
        say!(text, "{} is {}.\\par", setter.formula(&term), latex_text(&meaning));
    }
    text.extend((!outcome.answers.clauses.is_empty()).then(|| heading("Answers")));
    for clause in outcome.answers.clauses.iter().take(MOST_ROWS) {
        let printer = Printer::for_people(&outcome.bank, notation);
        let answer = crate::solve::Answer::new(outcome.unknowns(), clause, printer, &outcome.bank);
        let bindings = |own: &Vec<(String, String)>| {
            own.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
        };
        say!(
            text,
            "{}\\par",
            answer.alternatives.iter().map(|own| setter.formula(&bindings(own))).collect::<Vec<_>>().join(" or ")
        );
    }
    let is_whole =
        outcome.answers.clauses.is_empty() || outcome.answers.is_complete && outcome.answers.clauses.len() <= MOST_ROWS;
    text.extend((!is_whole).then_some("The list may be incomplete.\\par\n"));
    if let Some(shown) = expound(outcome, PROOFS_SHOWN, notation) {
        text += &heading(&shown.title);
        text += &match &shown.chains {
            _ if outcome.is_in_rules() => setter.tree(&horn::tree(outcome, PROOFS_SHOWN, MOST_ROWS, notation)),
            Some(chains) => setter.chains(chains),
            None => setter.lines(&shown.lines),
        };
    }
    if !outcome.explanation.failures.is_empty() {
        text += &(heading("Why not") + &setter.tree(&horn::failures(outcome, notation)));
    }
    for shown in outcome.evidence.worlds() {
        text += &heading(&world::title(outcome, shown));
        text.extend(world::witness(outcome, shown, Notation::Unicode).map(|witness| latex_text(&witness) + "\\par\n"));
        text += &model(&shown.interpretation, &outcome.bank);
    }
    outcome.notes.iter().for_each(|note| say!(text, "\\medskip {}\\par", latex_text(&note.replace('`', ""))));
    text
}

pub fn render(outcomes: &[Outcome]) -> String {
    document(
        &outcomes
            .iter()
            .map(|outcome| body(&super::without_folders(outcome)))
            .collect::<Vec<_>>()
            .join("\\bigskip\\hrule\\bigskip\n"),
    )
}
