//! The Herbrand universe and base of a problem's clauses, and their ground instances.

use std::collections::BTreeSet;

use serde_json::json;

use super::{Medium, stopped};
use crate::cnf::Clausal;
use crate::knowledge::{KnowledgeBase, Question};
use crate::logic::{Bank, Clause, Distinctions, Kind, Limits, Literal, Origin, Query, Substitution, Symbol, Term};
use crate::report::{Look, escape, html, latex};
use crate::solve::Error;
use crate::syntax::{Notation, Printer, latex_text};

/// The beginning of a list, and how long all of it is.
struct Listing<T> {
    items: Vec<T>,
    total: u128,
}

pub struct Grounding<'a> {
    knowledge: &'a KnowledgeBase,
    bank: Bank,
    /// Where function symbols make the universe infinite, how deep its terms are.
    depth: Option<usize>,
    /// The clauses have no constant, so one was added.
    is_seeded: bool,
    universe: Listing<Term>,
    base: Listing<Term>,
    instances: Vec<(Clause, String, Listing<Clause>)>,
}

/// All tuples of the items, the last place fastest.
fn tuples(items: &[Term], length: usize) -> impl Iterator<Item = Vec<Term>> {
    std::iter::successors(Some(vec![0; length]), |places| {
        let last = places.iter().rposition(|&place| place + 1 < items.len())?;
        Some(
            places[..last]
                .iter()
                .copied()
                .chain([places[last] + 1])
                .chain(places[last + 1..].iter().map(|_| 0))
                .collect(),
        )
    })
    .map(|places| places.into_iter().map(|place| items[place]).collect())
}

/// Each symbol, applied to the terms in every way.
fn applications(symbols: &[Symbol], of: &Listing<Term>, most: usize, bank: &mut Bank) -> Listing<Term> {
    let mut listing = Listing { items: Vec::new(), total: 0 };
    for &symbol in symbols {
        let (arity, room) = (bank.signature.arity(symbol), most - listing.items.len());
        listing.total = listing.total.saturating_add(of.total.saturating_pow(arity as u32));
        listing.items.extend(tuples(&of.items, arity).take(room).map(|args| bank.terms.app(symbol, &args)));
    }
    listing
}

impl<'a> Grounding<'a> {
    /// Each list has at most `most` items.
    pub fn new(
        knowledge: &'a KnowledgeBase,
        question: Question,
        depth: usize,
        most: usize,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let (Question { mut bank, query, .. }, problem, distinct) =
            (question, &knowledge.problem, Distinctions::default());
        super::require_logic(&bank)?;
        let query = query.map(|query| Query::new(query.formula(), Vec::new()));
        let clausal = Clausal::new(problem, &mut bank, limits).map_err(stopped)?;
        let posed = clausal.pose(problem, query.as_ref(), &mut bank, limits).map_err(stopped)?;
        let (task, mut symbols, mut meter) = (posed.task(&distinct, 0, limits), BTreeSet::new(), limits.meter());
        for literal in task.clauses().flat_map(|own| own.1.clause.iter()) {
            bank.terms.for_each_symbol(literal.atom(), |symbol| _ = symbols.insert(symbol));
        }
        let (mut functions, predicates): (Vec<_>, Vec<_>) =
            symbols.into_iter().partition(|&own| bank.signature.kind(own) == Kind::Function);
        functions.sort_by_key(|&symbol| bank.signature.arity(symbol));
        let is_seeded = functions.first().is_none_or(|&first| bank.signature.arity(first) > 0);
        if is_seeded {
            let signature = &mut bank.signature;
            let seed = if signature.is_taken("a") {
                signature.fresh("a", 0, Kind::Function, Origin::User)
            } else {
                signature.intern("a", 0, Kind::Function, Origin::User)
            };
            functions.insert(0, seed);
        }
        let constants = functions.partition_point(|&symbol| bank.signature.arity(symbol) == 0);
        let depth = (constants < functions.len()).then_some(depth);
        let mut universe =
            applications(&functions[..constants], &Listing { items: Vec::new(), total: 0 }, most, &mut bank);
        for _ in 0..depth.unwrap_or(0) {
            meter.spend(100 * universe.items.len() as u64).map_err(stopped)?;
            // The shallow terms stay first.
            let (deeper, old) =
                (applications(&functions, &universe, 2 * most, &mut bank), BTreeSet::from_iter(universe.items.clone()));
            universe.items.extend(deeper.items.into_iter().filter(|term| !old.contains(term)).take(most - old.len()));
            universe.total = deeper.total;
        }
        let (base, mut instances) = (applications(&predicates, &universe, most, &mut bank), Vec::new());
        for (_, input) in task.clauses() {
            let variables = input.clause.variables(&bank.terms);
            let instance = |values: Vec<Term>| {
                let values: Substitution = variables.iter().copied().zip(values).collect();
                meter.spend(100).map(|()| input.clause.map_vars(&mut bank.terms, |var| values.get(var)))
            };
            let items = tuples(&universe.items, variables.len())
                .take(most)
                .map(instance)
                .collect::<Result<_, _>>()
                .map_err(stopped)?;
            let source = super::origins::origin(input.source, problem);
            instances.push((
                input.clause.clone(),
                source,
                Listing { items, total: universe.total.saturating_pow(variables.len() as u32) },
            ));
        }
        Ok(Grounding { knowledge, bank, depth, is_seeded, universe, base, instances })
    }

    fn titles(&self) -> [String; 3] {
        let (depth, over) = self.depth.map_or((String::new(), ""), |depth| {
            (format!(", which is infinite, to depth {depth}"), " over those terms")
        });
        let seed = if self.is_seeded { " (the clauses have no constant, so one is added)" } else { "" };
        [format!("Herbrand universe{depth}{seed}"), format!("Herbrand base{over}"), format!("Ground instances{over}")]
    }

    pub fn render(&self, medium: Medium, look: Look) -> String {
        let printer = match medium {
            Medium::Json => Printer::for_saving(&self.bank),
            _ => {
                Printer::for_people(&self.bank, if medium == Medium::Latex { Notation::Latex } else { look.notation() })
            }
        };
        let set = |text: String| if medium == Medium::Latex { latex::math(&text) } else { text };
        let clause = |clause: &Clause| set(printer.clause(clause));
        let universe: Vec<String> = self.universe.items.iter().map(|&term| set(printer.term(term))).collect();
        let base: Vec<String> =
            self.base.items.iter().map(|&atom| set(printer.clause(&[Literal::new(true, atom)]))).collect();
        let rest = |shown: usize, total: u128| match total - shown as u128 {
            0 => None,
            _ if total == u128::MAX => Some("and very many more".to_owned()),
            more => Some(format!("and {more} more")),
        };
        if medium == Medium::Json {
            let list =
                |items: &[String], total| json!({"items": items, "complete": rest(items.len(), total).is_none()});
            let instances = self.instances.iter().map(|(own, source, all)| {
                json!({"clause": clause(own), "source": source, "instances": list(&all.items.iter().map(clause).collect::<Vec<_>>(), all.total)})
            });
            let document = json!({
                "schema": 1, "warnings": self.knowledge.warnings, "finite": self.depth.is_none(), "depth": self.depth.unwrap_or(0),
                "universe": list(&universe, self.universe.total), "base": list(&base, self.base.total), "clauses": instances.collect::<Vec<_>>(),
            });
            return format!("{document}\n");
        }
        let (mut text, titles) = (String::new(), self.titles());
        let title = |title: &str| match medium {
            Medium::Latex => latex::heading(title),
            Medium::Html => format!("<h2>{title}</h2>\n"),
            _ => format!("\n{title}:\n"),
        };
        let line = |depth: usize, line: String| match medium {
            Medium::Latex => format!("{{\\leftskip={depth}em {line}\\par}}\n"),
            Medium::Html => {
                format!("<div class=\"formula\" style=\"margin-left: {depth}em\">{}</div>\n", escape(&line))
            }
            _ => format!("{}{line}\n", "  ".repeat(depth)),
        };
        for (heading, (items, total)) in titles.iter().zip([(universe, self.universe.total), (base, self.base.total)]) {
            let more = rest(items.len(), total);
            text += &(title(heading) + &line(1, items.into_iter().chain(more).collect::<Vec<_>>().join(", ")));
        }
        text += &title(&titles[2]);
        for (own, source, all) in &self.instances {
            text += &line(
                1,
                format!(
                    "{}  ({})",
                    clause(own),
                    if medium == Medium::Latex { latex_text(source) } else { source.clone() }
                ),
            );
            let instances = all.items.iter().filter(|instance| *instance != own).map(clause);
            instances.chain(rest(all.items.len(), all.total)).for_each(|instance| text += &line(2, instance));
        }
        match medium {
            Medium::Latex => latex::document(&text),
            Medium::Html => html::page_of_markup("Ground instances", &text),
            _ => crate::report::wrap::wrap(text.trim_start(), look.width.unwrap_or(100)),
        }
    }
}
