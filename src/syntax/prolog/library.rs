//! Linking: adding the rules that a question needs beyond its knowledge base.
//!
//! These are the rules of `library.pl`, such as those of `member/2`, and the rules of the auxiliary predicates that
//! `negation` makes. `link` starts from the predicates that are called and not defined, and adds their rules, and then
//! the rules of what those call.

use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::goals::ClauseBuilder;
use super::tree::{Node, Sentence, sentence};
use super::{negation, operators};
use crate::logic::{Bank, Builtin, Claim, Formula, Origin, Place, Problem, Query, Role, Signature, Statement, Symbol};

const TEXT: &str = include_str!("library.pl");
/// If the user defines a predicate that the library has too, the library's rules call theirs with this prefix.
pub const PREFIX: &str = "lists:";

struct LibraryClause {
    line: u32,
    node: Node<'static>,
}

/// The library's clauses, by the name and arity of their predicate.
type Clauses = FxHashMap<(String, usize), Vec<LibraryClause>>;

static CLAUSES: LazyLock<Clauses> = LazyLock::new(|| {
    let mut clauses = Clauses::default();
    let mut at = 0;
    while let Some(Sentence { node, start, end }) =
        sentence(TEXT, at, &operators::STANDARD, false).expect("a test reads the library")
    {
        let (name, args) = if let (":-", [head, _]) = node.parts() { head.parts() } else { node.parts() };
        let line = TEXT[..start].matches('\n').count() as u32 + 1;
        clauses.entry((name.into(), args.len())).or_default().push(LibraryClause { line, node: node.clone() });
        at = end;
    }
    clauses
});

fn clauses(symbol: Symbol, signature: &Signature) -> Option<&'static [LibraryClause]> {
    let name = signature.name(symbol);
    CLAUSES.get(&(name.strip_prefix(PREFIX).unwrap_or(name).into(), signature.arity(symbol))).map(Vec::as_slice)
}

/// Whether this is one of the library's predicates for output, which are the last in `library.pl`.
pub fn is_output(symbol: Symbol, signature: &Signature) -> bool {
    static FIRST: LazyLock<u32> =
        LazyLock::new(|| TEXT.lines().take_while(|line| !line.starts_with("% Output")).count() as u32);
    clauses(symbol, signature).is_some_and(|clauses| clauses[0].line > *FIRST)
}

/// Whether it matters to `link` that a program calls or defines this predicate: it is the library's, or impure, or
/// auxiliary.
pub fn needs_linking(symbol: Symbol, signature: &Signature) -> bool {
    match signature.origin(symbol) {
        Origin::User => clauses(symbol, signature).is_some() || signature.is_impure(symbol),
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

/// The problem, extended by the rules that it and the query need.
pub fn link(problem: &Arc<Problem>, query: Option<&Query>, bank: &mut Bank) -> Arc<Problem> {
    if bank.signature.programming.is_none() {
        return problem.clone();
    }
    let linkage = problem.linkage.clone().unwrap_or_default();
    let mut files = problem.files.clone();
    let library = if problem.linkage.is_some() { linkage.library } else { super::add_files(&mut files) };
    let place = query.and_then(|query| query.place).unwrap_or(Place { file: library + 1, line: 1, column: 1 });
    let asked = query.into_iter().flat_map(|query| callees(&query.body, bank)).map(|symbol| (symbol, place));
    let mut pending: Vec<_> = linkage.called.iter().copied().chain(asked).collect();
    let mut seen = FxHashSet::default();
    let mut statements = Vec::new();
    while let Some((symbol, place)) = pending.pop() {
        if linkage.defined.contains(&symbol) || !seen.insert(symbol) {
            continue;
        }
        let mut rules = Vec::new();
        if let Some(template) = bank.signature.template(symbol).cloned() {
            rules.push((negation::definition(symbol, &template, bank), place));
        }
        // Without a Prolog file, it is not known which names the knowledge base has taken.
        if problem.linkage.is_some() {
            for clause in clauses(symbol, &bank.signature).unwrap_or_default() {
                let mut builder = ClauseBuilder::new(bank, "");
                builder.user_predicates = Some(&linkage.defined);
                let (_, formula) = builder.clause(&clause.node).expect("a test reads the library");
                rules.push((formula, Place { file: library, line: clause.line, column: 1 }));
            }
        }
        for (formula, place) in rules {
            pending.extend(callees(&formula, bank).into_iter().map(|callee| (callee, place)));
            statements.push(Statement { claim: Claim::Formula(formula), label: None, role: Role::Axiom, place });
        }
    }
    if statements.is_empty() {
        return problem.clone();
    }
    let mut linked = Problem { files, ..Problem::clone(problem) };
    for statement in statements {
        linked.statements.push(statement);
    }
    Arc::new(linked)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_clause_is_read_and_calls_only_what_the_library_has() {
        let mut bank = Bank::default();
        for LibraryClause { node, .. } in CLAUSES.values().flatten() {
            let none = FxHashSet::default();
            let mut builder = ClauseBuilder::new(&mut bank, "");
            builder.user_predicates = Some(&none);
            let (_, formula) = builder.clause(node).unwrap();
            assert!(callees(&formula, &bank).into_iter().all(|callee| needs_linking(callee, &bank.signature)));
        }
        for (name, arity) in CLAUSES.keys() {
            let predicate = bank.signature.intern(name, *arity, crate::logic::Kind::Predicate, Origin::User);
            assert!(!bank.signature.is_impure(predicate), "{name}/{arity}");
        }
    }
}
