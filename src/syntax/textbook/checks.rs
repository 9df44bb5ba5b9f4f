//! Warnings about formulas that are well formed, but seldom what their writer meant.

use super::resolve::Resolver;
use super::style::{is_numeral, is_usual_letter, sole_letter};
use super::tree::{Item, RawStatement, Sentence, SentenceKind, Span};
use crate::logic::{Formula, Kind, Var};
use crate::syntax::Text;
use crate::syntax::diagnostic::Fault;
use crate::syntax::log::Log;

impl Resolver<'_> {
    /// Warns of `∃x (A(x) → B(x))`, which is true as soon as anything is not an `A`.
    pub fn check_witness(&mut self, quantifier: Span, variables: &[Var], body: &Formula) {
        let Formula::Implies(a, b) = body else { return };
        let mentions = |part: &Formula| part.free_variables(&self.bank.terms).iter().any(|var| variables.contains(var));
        if self.options.exact.is_none() && mentions(a) && mentions(b) {
            let message = "`∃` over `→` is true as soon as the left side is false of anything";
            self.warn(
                quantifier,
                message,
                "for \"some A is B\", write `∃x (A(x) ∧ B(x))`; if this is meant, `∃x (¬A(x) ∨ B(x))`",
            );
        }
    }

    /// Warns of `not` in the body of a rule, where a Prolog programmer means negation as failure.
    pub fn check_body(&mut self, items: &[Item]) {
        for item in items {
            match item {
                Item::Not(span) if span.of(self.content) == "not" => self.warn(
                    *span,
                    "this `not` is read as logic's negation, and not as negation as failure",
                    "it holds only where the opposite can be proved; if that is meant, write `~`",
                ),
                Item::Group(_, inner) if !inner.iter().any(Item::is_rule_sign) => self.check_body(inner),
                _ => {}
            }
        }
    }

    /// Warns of a label such as `goal:`. A label is only a name for proofs to cite, whatever it says.
    pub fn check_label(&mut self, label: Span) {
        const GOALS: [&str; 7] = ["conclusion", "goal", "query", "question", "conjecture", "prove", "therefore"];
        let name = label.of(self.content);
        if GOALS.iter().any(|goal| name.eq_ignore_ascii_case(goal)) {
            let message = format!("`{name}:` is only a label, so this statement is taken as true");
            self.warn(label, message, "to ask whether it follows, put `?-` before the formula");
        }
    }

    /// Runs the checks that need a whole statement, once it has been resolved.
    pub fn check_statement(&mut self, items: &[Item]) {
        self.check_lone_numeral(items);
        let has_warned = matches!(items, [Item::Relation(..)]) && self.check_primed_variables();
        if !has_warned {
            self.check_connectives_between_terms(items);
        }
        self.check_hyphens();
    }

    /// Warns of a line that has only the number of the next statement.
    fn check_lone_numeral(&mut self, items: &[Item]) {
        if let [Item::Atom(name, args)] = items
            && args.is_empty()
            && is_numeral(name.of(self.content))
        {
            let message = format!("the numeral `{}` is read as a proposition that is true", name.of(self.content));
            self.warn(*name, message, "if it numbers the next line, join the two, as in `1. P(a)`; if not, remove it");
        }
    }

    /// Warns of `x * x' = e`, where `x'` is meant as the inverse. Returns whether it warned.
    fn check_primed_variables(&mut self) -> bool {
        let mut has_warned = false;
        for index in 0..self.free.len() {
            let used = self.free[index];
            let name = used.span.of(self.content);
            if used.count == 1 && name.strip_suffix('\'').is_some_and(|base| self.is_free(base)) {
                let message = format!("`{name}` is read as another variable, and is used only once");
                self.warn(used.span, message, "for an inverse or a complement, write `x⁻¹` or `i(x)`");
                has_warned = true;
            }
        }
        has_warned
    }

    /// Warns once of `x <= y` or `x^2 = y`, where the signs are read as connectives.
    fn check_connectives_between_terms(&mut self, items: &[Item]) {
        for pair in items.windows(2) {
            let ([Item::Atom(name, args), Item::Connective(_, sign)]
            | [Item::Connective(_, sign), Item::Atom(name, args)]) = pair
            else {
                continue;
            };
            let connective = sign.of(self.content);
            let (message, hint) = match connective {
                "<=" => ("`<=` means `if`: this is read as {}", "for `at most`, write `≤`; for `if`, `<-`"),
                "^" => ("`^` means `and`: this is read as {}", "for a power, write `x * x` or `pow(x, 2)`"),
                _ => continue,
            };
            let name = name.of(self.content);
            let is_term = is_numeral(name)
                || is_usual_letter(name)
                    && (connective == "<=" || self.is_free(name) || self.bank.signature.named(name).count() > 1);
            if args.is_empty() && is_term {
                return self.warn(*sign, message, hint);
            }
        }
    }

    /// Warns of `x-y`, where the hyphen joins two variables into one name.
    fn check_hyphens(&mut self) {
        for index in (0..self.new_symbols.len()).rev() {
            let (symbol, span) = self.new_symbols[index];
            if span.start < self.start {
                break;
            }
            let name = span.of(self.content);
            let is_joined = name.contains('-') && name.split('-').all(|part| sole_letter(part).is_some());
            if is_joined && self.bank.signature.kind(symbol) == Kind::Function && name.split('-').any(is_usual_letter) {
                self.warn(span, format!("`{name}` is read as one name"), "for a difference, put spaces around the `-`");
            }
        }
    }

    fn is_free(&self, name: &str) -> bool {
        self.free.iter().any(|used| used.span.of(self.content) == name)
    }
}

/// Warns of a statement after a conclusion such as `∴ C`. A file is one knowledge base, so the premises of a second
/// argument also count for the first.
pub fn check_premises_after_conclusion(statements: &[RawStatement], text: &Text, log: &mut Log) {
    let is_conclusion = |found: &Sentence| found.kind == SentenceKind::Conclusion && found.premises.is_empty();
    let mut later = statements.iter().skip_while(|statement| !statement.sentence().is_some_and(is_conclusion));
    let start = later.find_map(|statement| match statement {
        RawStatement::Formula(sentence) if !sentence.is_query() => Some(sentence.start as usize),
        RawStatement::Facts(run) => Some(run.start as usize),
        _ => None,
    });
    if let Some(start) = start {
        let message = "this statement also counts for the conclusion above it";
        log.warn(text, Fault::new(start..start, message, "give each argument a file, or a line such as `A, B ⊨ C`"));
    }
}
