//! The first pass over the `.lp` files of a batch. It finds out whose they are, and what each needs to know of the others.

use rustc_hash::FxHashSet;

use super::cycles::negation_on_a_cycle;
use super::parser::{Constants, Parser, Statement};
use super::rule::{Form, Rule};
use super::translate::translate;
use super::{Finding, HOW_TO_CHOOSE, Item, Program, Scanner};
use crate::logic::{Kind, Meter, Origin, Signature, Stop};
use crate::syntax::Text;
use crate::syntax::diagnostic::Fault;
use crate::syntax::log::MAX_MESSAGES;
use crate::syntax::prolog::parser::Unread;
use crate::syntax::prolog::{library, operators, tree};
use crate::syntax::source::Span;

/// The work of going over one rule, in the units of `Meter`.
const WORK_PER_RULE: u64 = 50;

impl Finding {
    fn add(&mut self, Unread { fault, is_refused }: Unread) {
        let faults = if is_refused { &mut self.refusals } else { &mut self.mistakes };
        if faults.len() < MAX_MESSAGES && faults.last().is_none_or(|last| last.span != fault.span) {
            faults.push(fault);
        }
    }

    fn differs(&mut self, difference: Option<(Span, &'static str)>) {
        self.difference = self.difference.into_iter().chain(difference).min_by_key(|(span, _)| span.start);
    }
}

/// Whether a constraint is one of Prolog's directives, as `:- dynamic(p/1).` is.
fn is_directive(rule: &Rule) -> bool {
    let Some((atom, false)) = rule.calls().next().filter(|_| rule.head.is_none()) else { return false };
    match atom.predicate() {
        ("use_module" | "ensure_loaded" | "style_check", 1) | ("set_prolog_flag" | "initialization", 1 | 2) => true,
        ("op", 3) => matches!(atom.parts()[1].predicate(), ("xfx" | "xfy" | "yfx" | "fy" | "fx" | "xf" | "yf", 0)),
        ("dynamic" | "discontiguous" | "table", _) => atom.any(&|form| matches!(form, Form::Operation("/", _))),
        _ => false,
    }
}

impl Program {
    pub fn survey(&mut self, texts: &[&Text], meter: &mut Meter) -> Result<(), Stop> {
        let mut findings = vec![Finding::default(); texts.len()];
        for (text, finding) in texts.iter().zip(&mut findings) {
            self.collect_constants(text, finding, meter)?;
        }
        let constants = self.constants.clone();
        let mut rules = Vec::new();
        for (index, text) in texts.iter().enumerate() {
            let own = self.collect_rules(text, &constants, &mut findings[index], meter)?;
            rules.extend(own.into_iter().map(|rule| (index, rule)));
        }
        while rules.iter().filter(|(_, rule)| self.predicates.add_rule(rule)).count() > 0 {
            meter.spend(WORK_PER_RULE * rules.len() as u64)?;
        }
        self.find_undefined(&rules, &mut findings);
        for (index, rule) in &rules {
            match translate(rule, self) {
                Ok(translation) => findings[*index].differs(translation.difference),
                Err(unread) if unread.is_refused && !findings[*index].is_unlike_prolog => {
                    // The rule is Prolog's too, and may be meant as that.
                    let span = Span::new(unread.fault.span.start as u32, unread.fault.span.end as u32);
                    findings[*index].differs(Some((span, "with Prolog's meaning, which may not be clingo's")));
                }
                Err(unread) => findings[*index].add(unread),
            }
            meter.spend(WORK_PER_RULE * (1 + rule.body.len() as u64))?;
        }
        if let Some((rule, span)) = negation_on_a_cycle(&rules.iter().map(|(_, rule)| rule).collect::<Vec<_>>()) {
            let message = "this predicate depends on its own negation, so clingo may find several answer sets or none";
            let hint = "`prove` answers from the rules that the query reaches, if they leave no choice";
            findings[rules[rule].0].warnings.push(Fault::new(span.range(), message, hint));
        }
        self.is_certain |= findings.iter().any(|finding| finding.is_unlike_prolog && finding.mistakes.is_empty());
        // In Prolog, a semicolon in an argument is of use only to a predicate that runs goals, such as `findall`.
        if !rules.iter().flat_map(|(_, rule)| rule.calls()).any(|(atom, _)| self.is_built_into_prolog(atom.predicate()))
        {
            self.decide_by_pool(&mut findings);
        }
        self.findings.extend(texts.iter().map(|text| text.source).zip(findings));
        Ok(())
    }

    fn decide_by_pool(&mut self, findings: &mut [Finding]) {
        for finding in findings.iter_mut().filter(|finding| finding.mistakes.is_empty()) {
            if let Some(pool) = finding.pool.filter(|_| !self.is_certain) {
                self.is_certain = true;
                let message = "this is read as a pool, and so the whole program as clingo's";
                finding.warnings.push(Fault::new(pool.range(), message, HOW_TO_CHOOSE));
            }
        }
    }

    /// A `#const` holds in all files, and also before its own line.
    fn collect_constants(&mut self, text: &Text, finding: &mut Finding, meter: &mut Meter) -> Result<(), Stop> {
        if !text.content.contains("#const") {
            return Ok(());
        }
        let none = Constants::default();
        let mut scanner = Scanner::new(&text.content, &none);
        while let Some((item, range)) = scanner.next() {
            if let Item::Other(Ok(Statement::Constant { name, value, span })) = item {
                let is_again = self.constants.insert(name.into(), value.into()).is_some();
                if is_again || !self.findings.is_empty() {
                    let when = if is_again { "a second time" } else { "after other files of clingo's were read" };
                    let fault = Fault::new(span.range(), format!("`#const` defines `{name}` {when}"), "");
                    finding.add(Unread { fault, is_refused: true });
                }
            }
            meter.spend(range.len() as u64)?;
        }
        Ok(())
    }

    /// Notes the plain facts of a file, and returns its other rules without their pools.
    fn collect_rules<'a>(
        &mut self,
        text: &'a Text,
        constants: &'a Constants,
        finding: &mut Finding,
        meter: &mut Meter,
    ) -> Result<Vec<Rule<'a>>, Stop> {
        let mut rules = Vec::new();
        let mut scanner = Scanner::new(&text.content, constants);
        while let Some((item, range)) = scanner.next()
            && finding.mistakes.len() < MAX_MESSAGES
        {
            let known = rules.len();
            match item {
                Item::Fact(name) => _ = self.predicates.add(name, &scanner.kinds),
                Item::Other(Ok(Statement::Rule(rule))) if is_directive(&rule) => {
                    finding.add(Fault::new(range.clone(), "this is a directive of Prolog's", "").into());
                }
                Item::Other(Ok(Statement::Rule(rule))) => {
                    let as_prolog =
                        tree::sentence(&text.content[..range.end], range.start, &operators::STANDARD, false);
                    finding.is_unlike_prolog |= scanner.parser.lexer.is_unlike_prolog || as_prolog.is_err();
                    let Parser { conjunction, pool, .. } = scanner.parser;
                    finding.differs(conjunction.map(|span| (span, "as \"or\", and not as clingo's \"and\"")));
                    finding.differs(pool.map(|span| (span, "as part of one term, and not as clingo's pool")));
                    finding.pool = finding.pool.or(pool);
                    match rule.without_pools(false) {
                        Ok(alternatives) => rules.extend(alternatives),
                        Err(fault) => finding.add(Unread { fault, is_refused: true }),
                    }
                }
                Item::Other(Ok(_)) => finding.is_unlike_prolog = true,
                Item::Other(Err(unread)) => {
                    finding.has_logic |=
                        !unread.is_refused && crate::syntax::prolog::is_logic(&text.content[range.clone()]);
                    finding.add(unread);
                }
            }
            meter.spend(range.len() as u64 + WORK_PER_RULE * (rules.len() - known) as u64)?;
        }
        finding.is_unlike_prolog |= finding.mistakes.is_empty() && scanner.parser.lexer.is_unlike_prolog;
        Ok(rules)
    }

    /// Finds the predicates that are called and not defined, and that a Prolog file would get from the library.
    fn find_undefined(&mut self, rules: &[(usize, Rule)], findings: &mut [Finding]) {
        let mut signature = Signature::default();
        let mut seen = FxHashSet::default();
        for (index, rule) in rules {
            for (atom, _) in rule.calls().filter(|(atom, _)| seen.insert(atom.predicate())) {
                let (name, arity) = atom.predicate();
                let symbol = signature.intern(name, arity, Kind::Predicate, Origin::User);
                if self.predicates.get((name, arity)).is_none() && library::needs_linking(symbol, &signature) {
                    self.undefined.push((name.into(), arity));
                    let message = format!("no `.lp` file defines `{name}/{arity}`, and clingo has no library");
                    let hint = "for Prolog's predicate, give the file the suffix .pl";
                    findings[*index].warnings.push(Fault::new(atom.span.range(), message, hint));
                }
            }
        }
        self.has_own_between |= seen.contains(&("between", 3)) || self.predicates.get(("between", 3)).is_some();
    }
}
