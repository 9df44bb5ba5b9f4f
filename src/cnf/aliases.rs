//! Readable names for Skolem symbols: `fox` for the `x` of `∃x Fox(x)`, and `mother_of` for the `y` of
//! `∀x ∃y (Mother(y) ∧ …)`.
//!
//! The name comes from a predicate that the formula asserts of the variable, or else from the variable's own name.
//! It is only an alias, which is shown to people. The symbol is still called `sk1`.

use crate::logic::{Bank, Formula, Origin, Symbol, Var};

/// Keywords of the textbook language, which would not read back as names.
const RESERVED: [&str; 10] = ["all", "and", "not", "xor", "iff", "some", "true", "false", "exists", "forall"];

/// A word of one or two letters says no more than `sk1` does.
const SHORTEST_WORD: usize = 3;

/// The first predicate that the formula asserts of the variable alone.
fn describing_predicate(var: Var, formula: &Formula, bank: &Bank) -> Option<Symbol> {
    match formula {
        Formula::Atom(atom) => (bank.terms.args(*atom) == [var.into()]).then(|| bank.terms.symbol(*atom)),
        Formula::And(_) | Formula::Exists(..) | Formula::Forall(..) => {
            formula.children().find_map(|child| describing_predicate(var, child, bank))
        }
        _ => None,
    }
}

/// A name as a lower-case word, if it makes a good one: `grad_student` for `IsGradStudent`.
fn as_word(name: &str) -> Option<String> {
    let mut word = String::new();
    let mut follows_lowercase = false;
    for c in name.chars() {
        if c.is_uppercase() && follows_lowercase {
            word.push('_');
        }
        word.extend(c.to_lowercase());
        follows_lowercase = c.is_lowercase();
    }
    let word = word.strip_prefix("is_").unwrap_or(&word);
    let is_plain = word.starts_with(char::is_alphabetic) && word.chars().all(|c| c.is_alphabetic() || c == '_');
    (is_plain && word.chars().count() >= SHORTEST_WORD && !RESERVED.contains(&word)).then(|| word.into())
}

fn has_only_equations(formula: &Formula, bank: &Bank) -> bool {
    let mut only_equations = true;
    formula.for_each_atom(&mut |atom| only_equations &= bank.terms.sides(atom).is_some());
    only_equations
}

/// Gives an alias, if there is a good one, to the symbol that replaces the variable of `∃var body`.
pub fn give(symbol: Symbol, var: Var, body: &Formula, bank: &mut Bank) {
    let signature = &bank.signature;
    let word = describing_predicate(var, body, bank)
        .filter(|&predicate| signature.origin(predicate) == Origin::User)
        .and_then(|predicate| as_word(signature.name(predicate)))
        .or_else(|| as_word(signature.variable_name(var)?));
    let is_constant = signature.arity(symbol) == 0;
    let candidates = match word {
        Some(word) => {
            let best =
                if is_constant { vec![word.clone(), format!("some_{word}")] } else { vec![format!("{word}_of")] };
            best.into_iter().chain((2..10).map(|number| format!("{word}{number}"))).collect()
        }
        // As in algebra: "Let a and b be any elements."
        None if is_constant && has_only_equations(body, bank) => ["a", "b", "c", "d"].map(String::from).into(),
        None => Vec::new(),
    };
    bank.signature.give_alias(symbol, candidates.into_iter());
}
