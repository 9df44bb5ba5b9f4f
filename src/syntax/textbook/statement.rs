//! Whole statements and queries: what their unbound variables and their bracketed lists mean.

use rustc_hash::FxHashSet;

use super::resolve::{PendingWarning, QueryVariables, Resolver};
use super::tree::{Connective, Item, Sentence, SentenceKind, Span};
use crate::logic::{Claim, Formula, Kind, Query, Term, Var};
use crate::syntax::diagnostic::Fault;
use crate::syntax::log::Log;
use crate::syntax::{MAX_NESTING, Notation, Printer, Text};

impl Resolver<'_> {
    fn free_variables(&self) -> Result<Vec<Var>, Fault> {
        if self.free.len() > MAX_NESTING {
            Err(Fault::too_deep(self.start as usize))
        } else {
            Ok(self.free.iter().map(|used| used.var).collect())
        }
    }

    /// One fact of a `RawStatement::Facts`, closed over its variables.
    pub fn fact(&mut self, predicate: Span, args: &[Span]) -> Formula {
        self.begin_statement(predicate.start);
        let symbol = self.symbol(predicate, args.len(), Kind::Predicate);
        let args: smallvec::SmallVec<[Term; 8]> = args.iter().map(|&arg| self.leaf(arg)).collect();
        let fact = Formula::Atom(self.bank.terms.app(symbol, &args));
        self.note_guesses(&fact);
        let variables: Vec<Var> = self.free.iter().map(|used| used.var).collect();
        fact.forall(&variables)
    }

    /// The statement `distinct a, b, c`.
    pub fn distinct(&mut self, names: &[Span]) -> Result<Claim, Fault> {
        let mut seen = FxHashSet::default();
        let mut members = Vec::new();
        for &name in names {
            let symbol = self.symbol(name, 0, Kind::Function);
            if !seen.insert(symbol) {
                let message = format!("`{}` is listed twice", name.of(self.content));
                return Err(Fault::new(name.range(), message, "nothing differs from itself: remove one"));
            }
            members.push(symbol);
        }
        Ok(Claim::Distinct(members.into()))
    }

    /// The formula of a whole statement or query, not yet closed. An assertion that is only a bracketed list of
    /// literals, such as `(¬A(x), S(x))`, is a clause: its commas mean "or".
    pub fn whole(&mut self, start: u32, items: &[Item], is_assertion: bool) -> Result<Formula, Fault> {
        self.begin_statement(start);
        let [Item::Group(span, inner)] = items else { return Ok(self.phrase(items, 0)?.formula) };
        let phrase = self.phrase(inner, 1)?;
        match phrase.formula {
            Formula::And(parts) if phrase.top.is_some_and(|top| top.connective == Connective::Comma) => {
                if span.of(self.content).starts_with('{') {
                    let hint = "for a clause use round or square brackets; for facts, no brackets";
                    return Err(Fault::new(
                        span.range(),
                        "a list in curly brackets may be a clause or a set of facts",
                        hint,
                    ));
                }
                let is_literal = |part: &Formula| {
                    part.as_literal().is_some() || matches!(part, Formula::Not(inner) if inner.as_literal().is_some())
                };
                if is_assertion && parts.iter().all(is_literal) {
                    return Ok(Formula::Or(parts));
                }
                self.warn(
                    *span,
                    "the commas in these brackets mean `and`: this is read as {}",
                    "only a statement that lists literals is a clause; for `or`, write `|`",
                );
                Ok(Formula::And(parts))
            }
            formula => Ok(formula),
        }
    }

    /// The formula of a statement, with its free variables universally quantified.
    pub fn statement(&mut self, sentence: &Sentence) -> Result<Formula, Fault> {
        let items = &sentence.items;
        let is_denial = sentence.kind == SentenceKind::Denial;
        let formula = self.whole(sentence.start, items, !is_denial)?;
        let formula = if is_denial { formula.negated() } else { formula };
        self.note_guesses(&formula);
        self.check_statement(items);
        Ok(formula.forall(&self.free_variables()?))
    }

    /// A query, whose free variables ask for values. That is a guess in a conclusion and in a formula whose validity is
    /// asked, where logic books would take them as universal.
    pub fn query(&mut self, sentence: &Sentence, asks_validity: bool) -> Result<Query, Fault> {
        let usual = self.options.query_variables;
        let mut premises = Vec::new();
        let mut warnings = Vec::new();
        for premise in &sentence.premises {
            self.options.query_variables = QueryVariables::Nothing;
            let formula = self.statement(premise);
            self.options.query_variables = usual;
            premises.push(formula?);
            warnings.append(&mut self.warnings);
        }
        // A sequent's premises may have the capitalised constants that the knowledge base lacks.
        if !premises.is_empty() {
            self.options.query_variables = usual.min(QueryVariables::QuestionWords);
        }
        let body = self.whole(sentence.start, &sentence.items, false);
        self.options.query_variables = usual;
        let mut body = body?;
        if !premises.is_empty() {
            body = Formula::Implies(Box::new(Formula::all(premises)), Box::new(body));
        }
        self.warnings.splice(0..0, warnings);
        let universal = self.guess_unknowns(asks_validity || sentence.kind == SentenceKind::Conclusion);
        let existential = self.free_variables()?.into_iter().filter(|var| !universal.contains(var));
        let (hidden, unknowns): (Vec<Var>, Vec<Var>) = existential.partition(|var| self.anonymous.contains(var));
        let mut query = Query::new(body.forall(&universal), unknowns);
        query.ask_for_witnesses(&hidden);
        Ok(Query { body: query.body.exists(&hidden), ..query })
    }

    /// Logs the warnings about the statement that was read as `formula`.
    pub fn report(&mut self, formula: &Formula, text: &Text, log: &mut Log) {
        const LONGEST_QUOTE: usize = 500;
        for PendingWarning { fault: mut warning, choice } in self.warnings.drain(..) {
            let is_shown = if choice.is_some() { log.shows_guesses() } else { log.wants_warnings() };
            if is_shown && warning.message.ends_with("{}") {
                let reading: String =
                    Printer::new(self.bank, Notation::Unicode).bracketed(formula).chars().take(LONGEST_QUOTE).collect();
                warning.message.replace_range(warning.message.len() - 2.., &format!("`{reading}`"));
            }
            match choice {
                Some(choice) => log.guess(text, choice, warning),
                None => log.warn(text, warning),
            }
        }
    }
}
