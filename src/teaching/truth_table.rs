//! The truth table of propositional statements and queries.

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::Medium;
use crate::check::Evaluator;
use crate::evidence::Interpretation;
use crate::knowledge::KnowledgeBase;
use crate::logic::{Claim, Formula, Limits, Symbol};
use crate::report::{Look, escape, html, latex, say};
use crate::syntax::{Notation, Printer};

const MOST_ATOMS: usize = 10;
/// With so few compound parts, each gets a column.
const MOST_PARTS: usize = 6;

pub struct TruthTable<'a> {
    knowledge: &'a KnowledgeBase,
    atoms: Vec<Symbol>,
    /// The parts that are shown, the statements, and then the queries.
    columns: Vec<(&'static str, Formula)>,
    /// The values of the atoms and of the columns.
    rows: Vec<Vec<bool>>,
}

fn parts(formula: &Formula, found: &mut Vec<Formula>) {
    for child in formula.children().filter(|child| child.children().next().is_some()) {
        parts(child, found);
        found.extend((found.len() <= MOST_PARTS && !found.contains(child)).then(|| child.clone()));
    }
}

impl<'a> TruthTable<'a> {
    /// `None` unless all is propositional, with few enough atoms.
    pub fn new(knowledge: &'a KnowledgeBase) -> Option<TruthTable<'a>> {
        let KnowledgeBase { problem, bank, .. } = knowledge;
        let stated = problem.statements.iter().map(|own| {
            if let Claim::Formula(formula) = &own.claim { Some(("statement", formula.clone())) } else { None }
        });
        let wholes: Vec<_> = stated
            .chain(problem.queries.iter().map(|query| Some(("query", query.formula()))))
            .take(1_000)
            .collect::<Option<_>>()?;
        let (mut atoms, mut inner) = (Vec::new(), Vec::new());
        for (_, formula) in &wholes {
            formula.for_each_atom(&mut |atom| atoms.push(bank.terms.symbol(atom)));
            parts(formula, &mut inner);
        }
        atoms.sort_by_key(|&atom| bank.signature.name(atom));
        atoms.dedup();
        let is_proposition = |&atom: &Symbol| bank.signature.is_proposition(atom);
        (atoms.len() <= MOST_ATOMS && wholes.len() < 1_000 && atoms.iter().all(is_proposition)).then_some(())?;
        inner.retain(|part| wholes.iter().all(|whole| whole.1 != *part));
        let shown = if wholes.len() == 1 && inner.len() <= MOST_PARTS { inner } else { Vec::new() };
        let columns: Vec<_> = shown.into_iter().map(|part| ("part", part)).chain(wholes).collect();
        let row = |number: usize| {
            let values: Vec<bool> = (0..atoms.len()).rev().map(|place| number >> place & 1 == 0).collect();
            let predicates = atoms.iter().zip(&values).map(|(&atom, &value)| (atom, vec![value])).collect();
            let world = Interpretation { size: 1, functions: Default::default(), predicates };
            let mut evaluator = Evaluator::new(&world, bank, &Limits::default()).ok()?;
            values.into_iter().map(Some).chain(columns.iter().map(|column| evaluator.holds(&column.1).ok())).collect()
        };
        let rows = (0..1 << atoms.len()).map(row).collect::<Option<_>>()?;
        Some(TruthTable { knowledge, atoms, columns, rows })
    }

    fn is_model(&self, row: &[bool]) -> bool {
        self.columns.iter().zip(&row[self.atoms.len()..]).all(|(column, &value)| value || column.0 != "statement")
    }

    pub fn count(&self) -> usize {
        self.rows.iter().filter(|row| self.is_model(row)).count()
    }

    fn headings(&self, notation: Notation) -> Vec<String> {
        let printer = Printer::new(&self.knowledge.bank, notation);
        let atoms = self.atoms.iter().map(|&atom| printer.symbol(atom).into());
        atoms.chain(self.columns.iter().map(|column| printer.formula(&column.1))).collect()
    }

    fn summary(&self, notation: Notation) -> Vec<String> {
        let (count, all, has_statements) =
            (self.count(), self.rows.len(), !self.knowledge.problem.statements.is_empty());
        let first = match count {
            0 => "No row is a model: the statements are unsatisfiable.".into(),
            _ if count == all => "Every row is a model: the statements are valid.".into(),
            1 => format!("1 of the {all} rows is a model, marked *."),
            _ => format!("{count} of the {all} rows are models, marked *."),
        };
        let headings = self.headings(notation);
        let queries = (self.atoms.len()..).zip(&self.columns).filter(|entry| entry.1.0 == "query").map(|(place, _)| {
            match self.rows.iter().filter(|row| self.is_model(row) && !row[place]).count() {
                0 => format!("The query {} is true in every model, so it follows.", headings[place]),
                failed => {
                    format!("The query {} is false in {failed} of the models, so it does not follow.", headings[place])
                }
            }
        });
        has_statements.then_some(first).into_iter().chain(queries).collect()
    }

    /// Headings that are too wide give way to numbers, and come in a key.
    fn keyed(&self, notation: Notation, room: usize) -> (Vec<String>, Vec<(String, String)>) {
        let (mut headings, mut key) = (self.headings(notation), Vec::new());
        if self.headings(Notation::Unicode).iter().map(|heading| heading.width() + 3).sum::<usize>() + 4 > room {
            for (number, heading) in (1..).zip(&mut headings[self.atoms.len()..]) {
                key.push((format!("({number})"), std::mem::replace(heading, format!("({number})"))));
            }
        }
        (headings, key)
    }

    pub fn render(&self, medium: Medium, look: Look) -> String {
        let (letter, mut text) = (|value: &bool| if *value { "T" } else { "F" }, String::new());
        let is_valid = self.count() == self.rows.len();
        let star = |row: &[bool]| if self.is_model(row) && !is_valid { "*" } else { "" };
        match medium {
            Medium::Json => {
                let (headings, atoms) = (self.headings(Notation::Unicode), self.atoms.len());
                let columns: Vec<_> = self
                    .columns
                    .iter()
                    .zip(&headings[atoms..])
                    .map(|(own, formula)| json!({"role": own.0, "formula": formula}))
                    .collect();
                let rows: Vec<_> = self
                    .rows
                    .iter()
                    .map(|row| json!({"atoms": row[..atoms], "values": row[atoms..], "model": self.is_model(row)}))
                    .collect();
                let table = json!({"atoms": headings[..atoms], "columns": columns, "rows": rows});
                format!(
                    "{}\n",
                    json!({"schema": 1, "warnings": self.knowledge.warnings, "count": self.count(), "complete": true, "table": table})
                )
            }
            Medium::Latex => {
                let (headings, key) = self.keyed(Notation::Latex, 80);
                key.iter().for_each(|(number, formula)| say!(text, "{number} {}\\par", latex::math(formula)));
                let cells = |row: &Vec<bool>| {
                    row.iter().map(|value| format!("\\mathrm{{{}}}", letter(value))).chain([star(row).into()]).collect()
                };
                let columns = format!("{}|{}l", "c".repeat(self.atoms.len()), "c".repeat(self.columns.len()));
                text += &latex::table(&columns, &[headings, vec![String::new()]].concat(), self.rows.iter().map(cells));
                self.summary(Notation::Unicode)
                    .iter()
                    .for_each(|line| say!(text, "{}\\par", crate::syntax::latex_text(line)));
                latex::document(&text)
            }
            Medium::Html => {
                let (headings, key) = self.keyed(Notation::Unicode, 80);
                self.summary(Notation::Unicode).iter().for_each(|line| say!(text, "<p>{}</p>", escape(line)));
                key.iter().for_each(|(number, formula)| {
                    say!(text, "<div class=\"formula\">{number} {}</div>", escape(formula))
                });
                let headings: String = headings.iter().map(|heading| format!("<th>{}</th>", escape(heading))).collect();
                say!(text, "<div class=\"tables formula\"><table class=\"truth\"><tr>{headings}</tr>");
                for row in &self.rows {
                    let cells: String = row.iter().map(|value| format!("<td>{}</td>", letter(value))).collect();
                    say!(
                        text,
                        "<tr{}>{cells}<td>{}</td></tr>",
                        if star(row).is_empty() { "" } else { " class=\"holds\"" },
                        star(row)
                    );
                }
                html::page_of_markup("Truth table", &format!("<h1>Truth table</h1>\n{text}</table></div>\n"))
            }
            Medium::Text => {
                let (headings, key) = self.keyed(look.notation(), look.width.unwrap_or(100));
                key.iter().for_each(|(number, formula)| say!(text, "  {number} {formula}"));
                text.extend((!key.is_empty()).then_some('\n'));
                let line = |cells: Vec<String>| {
                    let (atoms, columns) = cells.split_at(self.atoms.len());
                    format!("  {} | {}", atoms.join("  "), columns.join("   "))
                };
                let ruler: String = line(headings.iter().map(|own| "-".repeat(own.width())).collect())[2..]
                    .replace(' ', "-")
                    .replace('|', "+");
                say!(text, "{}\n  {ruler}", line(headings.clone()));
                for row in &self.rows {
                    let cells = row
                        .iter()
                        .zip(&headings)
                        .map(|(value, heading)| format!("{:^1$}", letter(value), heading.width()));
                    say!(text, "{}", format!("{}  {}", line(cells.collect()), star(row)).trim_end());
                }
                look.fit(text + &self.summary(look.notation()).iter().flat_map(|line| [line, "\n"]).collect::<String>())
            }
        }
    }
}
