//! The clausal form of statements and their negated query, with or without the stages.

use super::Medium;
use super::conversion::{Converted, ConvertedFormula, NEGATED_QUERY};
use crate::knowledge::KnowledgeBase;
use crate::logic::{Claim, Clause, Limits, Origin, Query};
use crate::report::stages;
use crate::report::{Look, escape, html, say, text};
use crate::solve::Error;
use crate::syntax::{self, Diagnostic, Notation, Printer, Spelling};

pub struct ClausalForm {
    derived: Converted,
    /// These need no conversion, and are as many clauses as they have pairs.
    distinct: Vec<Claim>,
    /// Only TPTP knows by itself that its objects differ.
    objects: Option<Claim>,
    warnings: Vec<Diagnostic>,
}

impl ClausalForm {
    pub fn new(knowledge: KnowledgeBase, query: Option<&Query>, limits: &Limits) -> Result<ClausalForm, Error> {
        let KnowledgeBase { mut bank, problem, warnings, .. } = knowledge;
        let problem = syntax::link(&problem, query, &mut bank);
        super::require_logic(&bank)?;
        // Without its answer literal, so that the clauses are inconsistent just when the query follows.
        let derived = Converted::new(&problem, query.map(Query::closed).as_ref(), bank, &|_| true, limits)
            .map_err(super::stopped)?;
        let signature = &derived.bank.signature;
        let objects: Box<[_]> =
            signature.symbols().filter(|&symbol| signature.origin(symbol) == Origin::Object).collect();
        let claims = problem.statements.iter().map(|statement| &statement.claim);
        let distinct = claims.filter(|claim| matches!(claim, Claim::Distinct(_))).cloned().collect();
        Ok(ClausalForm {
            distinct,
            objects: (objects.len() > 1).then_some(Claim::Distinct(objects)),
            derived,
            warnings,
        })
    }

    pub fn tptp(&self) -> String {
        tptp(&self.derived, &self.distinct.iter().collect::<Vec<_>>())
    }

    pub fn render(&self, medium: Medium, with_steps: bool, look: Look) -> String {
        let (derived, warnings) = (&self.derived, &self.warnings);
        let (Converted { bank, formulas: entries }, distinct) =
            (derived, self.distinct.iter().chain(&self.objects).collect::<Vec<_>>());
        let each =
            |render: &dyn Fn(&ConvertedFormula) -> String| entries.iter().map(render).collect::<Vec<_>>().join("\n");
        let listed = |notation, line: &dyn Fn(String) -> String| {
            entries
                .iter()
                .flat_map(clauses)
                .map(|clause| line(Printer::new(bank, notation).clause(clause)))
                .collect::<String>()
        };
        let page = |body: String| html::page_of_markup("Clausal form", &format!("<h1>Clausal form</h1>\n{body}"));
        let heading = |entry: &ConvertedFormula| {
            format!(
                "<h2 class=\"formula\">{}</h2>\n",
                escape(&Printer::new(bank, Notation::Unicode).formula(&entry.formula))
            )
        };
        let groups = |notation| -> Vec<Vec<String>> {
            let printer = Printer::new(bank, notation);
            let members = distinct
                .iter()
                .filter_map(|claim| if let Claim::Distinct(members) = claim { Some(members) } else { None });
            members.map(|members| members.iter().map(|&member| printer.symbol(member).into()).collect()).collect()
        };
        let stated = |notation, line: &dyn Fn(String) -> String| {
            groups(notation).iter().map(|group| line(group.join(", "))).collect::<String>()
        };
        let in_latex = stated(Notation::Latex, &|names| format!("\\[ \\textrm{{distinct }} {names} \\]\n"));
        let in_html =
            stated(Notation::Unicode, &|names| format!("<div class=\"formula\">distinct {}</div>\n", escape(&names)));
        match (medium, with_steps) {
            (Medium::Text, true) => {
                stated(look.notation(), &|names| format!("distinct {names}\n\n"))
                    + &each(&|entry| stages::text(entry, bank, look))
            }
            (Medium::Text, false) => native(derived, &distinct, look),
            (Medium::Json, steps) => {
                let formulas: Vec<_> = entries.iter().map(|entry| stages::json(entry, bank, steps)).collect();
                let distinct = groups(Notation::Unicode);
                format!(
                    "{}\n",
                    serde_json::json!({"schema": 1, "warnings": warnings, "formulas": formulas, "distinct": distinct})
                )
            }
            (Medium::Latex, true) => in_latex + &each(&|entry| stages::latex(entry, bank)),
            (Medium::Latex, false) => in_latex + &listed(Notation::Latex, &|clause| format!("\\[ {clause} \\]\n")),
            (Medium::Html, true) => page(in_html + &each(&|entry| heading(entry) + &html::stages(entry, bank).0)),
            (Medium::Html, false) => page(
                in_html
                    + &listed(Notation::Unicode, &|clause| {
                        format!("<div class=\"formula\">{}</div>\n", escape(&clause))
                    }),
            ),
        }
    }
}

fn clauses(entry: &ConvertedFormula) -> impl Iterator<Item = &Clause> {
    entry.translation.conversions.iter().flat_map(|conversion| &conversion.clauses).map(|(_, clause)| clause)
}

/// In a form that `prove` reads back with the same meaning.
fn native(Converted { bank, formulas: entries }: &Converted, distinct: &[&Claim], look: Look) -> String {
    let literals = || entries.iter().flat_map(clauses).flat_map(|clause| clause.iter());
    let mut variables = Vec::new();
    literals().for_each(|literal| bank.terms.for_each_var(literal.atom(), |var| variables.push(var)));
    variables.sort_unstable();
    variables.dedup();
    // Only a variable that shares its name with a constant matters to the printer.
    variables.retain(|&var| {
        bank.signature.variable_name(var).is_some_and(|name| bank.signature.named(name).next().is_some())
    });
    let (printer, mut text) = (
        Printer::new(bank, look.notation()).spelt(Spelling::Textbook).beside(&variables),
        syntax::declarations(bank, literals()),
    );
    distinct.iter().for_each(|claim| say!(text, "{}.", text::statement(claim, printer)));
    for entry in entries {
        text.extend((entry.title == NEGATED_QUERY).then_some("% The negated query:\n"));
        clauses(entry).for_each(|clause| say!(text, "{}", printer.clause(clause)));
    }
    text
}

fn tptp(Converted { bank, formulas: entries }: &Converted, distinct: &[&Claim]) -> String {
    let (printer, mut text) = (Printer::new(bank, Notation::Tptp), String::new());
    for (number, claim) in (1..).zip(distinct) {
        if let Claim::Distinct(members) = claim {
            say!(text, "fof(d{number}, axiom, {}).", crate::report::tstp::distinct(members, printer));
        }
    }
    for (number, (entry, clause)) in
        (1..).zip(entries.iter().flat_map(|entry| clauses(entry).map(move |clause| (entry, clause))))
    {
        say!(
            text,
            "cnf(c{number}, {}, {}).",
            if entry.is_goal { "negated_conjecture" } else { "axiom" },
            printer.clause(clause)
        );
    }
    text
}
