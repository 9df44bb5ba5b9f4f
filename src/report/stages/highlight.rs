//! Marking what a stage has changed in a formula, by comparing its subformulas with those before the stage.

use rustc_hash::FxHashSet;

use crate::logic::{Formula, Var};
use crate::syntax::{Mark, Printer};

/// A larger formula is printed without marks.
const LARGEST_TO_COMPARE: usize = 2_000;

#[derive(PartialEq, Eq, Hash)]
enum Quantifier {
    Forall(Var),
    Exists(Var),
}

fn quantifier(formula: &Formula) -> Option<Quantifier> {
    match formula {
        Formula::Forall(var, _) => Some(Quantifier::Forall(*var)),
        Formula::Exists(var, _) => Some(Quantifier::Exists(*var)),
        _ => None,
    }
}

fn collect_subformulas<'a>(formula: &'a Formula, found: &mut FxHashSet<&'a Formula>) {
    found.insert(formula);
    for child in formula.children() {
        collect_subformulas(child, found);
    }
}

/// Prints `after` with `marks` around the smallest parts that `before` does not have, and around new quantifiers. For
/// the prenex stage, only the quantifiers that have moved are marked.
pub fn highlighted(before: &Formula, after: &Formula, is_prenex: bool, printer: Printer, marks: [&str; 2]) -> String {
    if before.size().max(after.size()) > LARGEST_TO_COMPARE {
        return printer.formula(after);
    }
    // The quantifiers that the prenex stage moves are those that were not in front already.
    let mut old_parts = FxHashSet::default();
    collect_subformulas(if is_prenex { before.matrix() } else { before }, &mut old_parts);
    let old_quantifiers: FxHashSet<Quantifier> = old_parts.iter().filter_map(|part| quantifier(part)).collect();
    let mark = |part: &Formula| match quantifier(part) {
        Some(quantifier) if is_prenex => old_quantifiers.contains(&quantifier).then_some(Mark::Quantifier),
        _ if is_prenex || old_parts.contains(part) => None,
        Some(quantifier) if !old_quantifiers.contains(&quantifier) => Some(Mark::Quantifier),
        _ => part.children().all(|child| old_parts.contains(child)).then_some(Mark::Whole),
    };
    printer.marked(after, &mark, marks)
}
