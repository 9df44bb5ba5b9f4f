//! Linking: adding the rules that a question needs beyond its knowledge base.
//!
//! These are the rules of `library.pl`, such as those of `member/2`, and the rules of the auxiliary predicates that
//! `negation` makes. `link` starts from the predicates that are called and not defined, and adds their rules, and then
//! the rules of what those call. A query that runs in Prolog's order gets the rules of `ordered.pl` too.

use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::goals::ClauseBuilder;
use super::tree::{Node, Sentence, sentence};
use super::{negation, operators};
use crate::logic::{
    Bank, Builtin, Claim, Formula, Linkage, Origin, Place, Primitive, Problem, Query, Role, Signature, Statement,
    Symbol, WrittenRule, is_impure_name, sort,
};

const PURE_TEXT: &str = include_str!("library.pl");
const ORDERED_TEXT: &str = include_str!("ordered.pl");
/// If the user defines a predicate that the library has too, the library's rules call theirs with this prefix.
pub const PREFIX: &str = "lists:";

struct LibraryClause {
    line: u32,
    node: Node<'static>,
}

/// The clauses of one of the library's files, by the name and arity of their predicate.
type Clauses = FxHashMap<(String, usize), Vec<LibraryClause>>;

static PURE: LazyLock<Clauses> = LazyLock::new(|| parse(PURE_TEXT, 1));
/// The two files are cited as one, so the lines of the second are numbered on from those of the first.
static ORDERED: LazyLock<Clauses> = LazyLock::new(|| parse(ORDERED_TEXT, 1 + PURE_TEXT.lines().count() as u32));

fn parse(text: &'static str, mut line: u32) -> Clauses {
    let mut clauses = Clauses::default();
    let mut at = 0;
    while let Some(Sentence { node, start, end }) =
        sentence(text, at, &operators::STANDARD, false).expect("a test reads the library")
    {
        let (name, args) = if let (":-", [head, _]) = node.parts() { head.parts() } else { node.parts() };
        let key = (name.into(), args.len());
        line += text[at..start].matches('\n').count() as u32;
        clauses.entry(key).or_default().push(LibraryClause { line, node });
        line += text[start..end].matches('\n').count() as u32;
        at = end;
    }
    clauses
}

/// The name that a predicate has in the library.
pub fn library_name(symbol: Symbol, signature: &Signature) -> &str {
    let name = signature.name(symbol);
    name.strip_prefix(PREFIX).unwrap_or(name)
}

fn key(symbol: Symbol, signature: &Signature) -> (String, usize) {
    (library_name(symbol, signature).into(), signature.arity(symbol))
}

fn clauses(symbol: Symbol, signature: &Signature) -> Option<&'static [LibraryClause]> {
    PURE.get(&key(symbol, signature)).map(Vec::as_slice)
}

/// Whether SWI-Prolog has a predicate of this name.
pub fn is_prologs_name(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| PURE.keys().map(|(name, _)| name.as_str()).collect());
    NAMES.contains(name) || is_impure_name(name)
}

/// Whether this is one of the library's predicates for output, which are the last in `library.pl`.
pub fn is_output(symbol: Symbol, signature: &Signature) -> bool {
    static FIRST: LazyLock<u32> =
        LazyLock::new(|| PURE_TEXT.lines().take_while(|line| !line.starts_with("% Output")).count() as u32);
    clauses(symbol, signature).is_some_and(|clauses| clauses[0].line > *FIRST)
}

/// Whether it matters to `link` that a program calls or defines this predicate: it is the library's, or impure, or
/// auxiliary.
pub fn needs_linking(symbol: Symbol, signature: &Signature) -> bool {
    match signature.origin(symbol) {
        Origin::User => {
            clauses(symbol, signature).is_some()
                || signature.is_impure(symbol)
                || signature.name(symbol).ends_with('_') && ORDERED.contains_key(&key(symbol, signature))
        }
        _ => signature.template(symbol).is_some(),
    }
}

/// The predicates that a formula calls. A negation calls the predicate that it negates.
pub fn callees(formula: &Formula, bank: &Bank) -> Vec<Symbol> {
    let mut found = Vec::new();
    formula.for_each_atom(&mut |atom| match bank.signature.builtin(bank.terms.symbol(atom)) {
        Some(Builtin::Fails(negated)) => found.push(negated),
        Some(_) => {}
        None => found.push(bank.terms.symbol(atom)),
    });
    found
}

/// Whether the predicate has a meaning only in Prolog's order, as the cut and `findall/3` do.
pub fn runs_only_in_order(symbol: Symbol, signature: &Signature) -> bool {
    // The first test spares most programs the parsing of ordered.pl.
    signature.is_impure(symbol)
        && (Primitive::named(signature.name(symbol), signature.arity(symbol)).is_some()
            || ORDERED.contains_key(&key(symbol, signature)))
}

/// A copy of a problem that is getting more rules.
struct Linker {
    problem: Problem,
    linkage: Linkage,
}

impl Linker {
    fn new(problem: &Problem, bank: &Bank) -> Linker {
        let mut problem = problem.clone();
        let linkage = match problem.linkage.take() {
            Some(linkage) => Arc::unwrap_or_clone(linkage),
            // Only the query is Prolog.
            None => {
                let mut linkage = Linkage { library: super::add_files(&mut problem.files), ..Linkage::default() };
                super::note_statements(&mut linkage, &problem.statements, bank);
                linkage
            }
        };
        Linker { problem, linkage }
    }

    fn add(&mut self, formula: Formula, place: Place) {
        self.problem.statements.push(Statement {
            claim: Claim::Formula(formula),
            label: None,
            role: Role::Axiom,
            place,
        });
    }

    /// Adds a clause of the library, and returns the predicates that it calls.
    fn add_clause(&mut self, clause: &LibraryClause, bank: &mut Bank) -> Vec<(Symbol, Place)> {
        let mut builder = ClauseBuilder::new(bank, "");
        builder.user_predicates = Some(&self.linkage.defined);
        let (head, formula) = builder.clause(&clause.node).expect("a test reads the library");
        let body = Arc::new(builder.written);
        let place = Place { file: self.linkage.library, line: clause.line, column: 1 };
        self.linkage.rules.push(WrittenRule { head: Some(head), body, place });
        let called = callees(&formula, bank).into_iter().map(|callee| (callee, place)).collect();
        self.add(formula, place);
        called
    }

    fn finish(self) -> Arc<Problem> {
        Arc::new(Problem { linkage: Some(Arc::new(self.linkage)), ..self.problem })
    }
}

/// The problem, extended by the rules that it and the query need.
pub fn link(problem: &Arc<Problem>, query: Option<&Query>, bank: &mut Bank) -> Arc<Problem> {
    let Some(programming) = &bank.signature.programming else { return problem.clone() };
    let mut asked = query.map_or(Vec::new(), |query| callees(&query.body, bank));
    asked.retain(|&symbol| needs_linking(symbol, &bank.signature));
    let lacks_nothing = match &problem.linkage {
        Some(linkage) => linkage.called.is_empty(),
        None => problem.statements.is_empty() && !programming.has_conditionals,
    };
    if asked.is_empty() && lacks_nothing {
        return problem.clone();
    }
    let mut linker = Linker::new(problem, bank);
    let apart = Place { file: linker.linkage.library + 1, line: 1, column: 1 };
    let place = query.and_then(|query| query.place).unwrap_or(apart);
    linker.linkage.called.extend(asked.into_iter().map(|symbol| (symbol, place)));
    let mut pending = linker.linkage.called.clone();
    let mut seen = FxHashSet::default();
    while let Some((symbol, place)) = pending.pop() {
        if linker.linkage.defined.contains(&symbol) || !seen.insert(symbol) {
            continue;
        }
        if let Some(template) = bank.signature.template(symbol).cloned() {
            let formula = negation::definition(symbol, &template, bank);
            pending.extend(callees(&formula, bank).into_iter().map(|callee| (callee, place)));
            linker.add(formula, place);
        }
        for clause in clauses(symbol, &bank.signature).unwrap_or_default() {
            pending.extend(linker.add_clause(clause, bank));
        }
    }
    linker.finish()
}

/// The problem with the whole library for Prolog's order. Which predicates a run calls is known only as it runs.
pub fn link_in_order(problem: &Problem, bank: &mut Bank) -> Arc<Problem> {
    let mut linker = Linker::new(problem, bank);
    let kept = PURE.iter().filter(|(key, _)| !ORDERED.contains_key(key));
    let mut clauses: Vec<&LibraryClause> = kept.chain(ORDERED.iter()).flat_map(|(_, clauses)| clauses).collect();
    sort::by_key(&mut clauses, |clause| clause.line);
    for clause in clauses {
        linker.add_clause(clause, bank);
    }
    linker.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_clause_is_read_and_calls_only_what_the_library_has() {
        let mut bank = Bank::default();
        super::super::begin(&mut bank);
        let problem = link_in_order(&Problem::default(), &mut bank);
        for rule in problem.linkage.as_ref().unwrap().rules.iter() {
            rule.body.for_each_atom(&mut |atom| {
                let symbol = bank.terms.symbol(atom);
                let (name, arity) = key(symbol, &bank.signature);
                let is_known = bank.signature.builtin(symbol).is_some()
                    || Primitive::named(&name, arity).is_some()
                    || needs_linking(symbol, &bank.signature);
                assert!(is_known, "{name}/{arity}");
            });
        }
        for (name, arity) in PURE.keys() {
            let predicate = bank.signature.intern(name, *arity, crate::logic::Kind::Predicate, Origin::User);
            assert!(!bank.signature.is_impure(predicate), "{name}/{arity}");
        }
    }
}
