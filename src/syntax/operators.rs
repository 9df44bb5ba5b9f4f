//! The operators of the textbook language. Each is an ordinary symbol, known by its name, kind and arity.

use crate::logic::Kind;

/// Where an operator stands, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Relation,
    Sum,
    Product,
    Negative,
    Inverse,
}

/// Each operator's sign, its level, and its spelling in LaTeX.
const OPERATORS: [(&str, Level, &str); 18] = [
    ("<", Level::Relation, "<"),
    (">", Level::Relation, ">"),
    ("≤", Level::Relation, "\\leq"),
    ("≥", Level::Relation, "\\geq"),
    ("∈", Level::Relation, "\\in"),
    ("⊆", Level::Relation, "\\subseteq"),
    ("⊂", Level::Relation, "\\subset"),
    ("+", Level::Sum, "+"),
    ("-", Level::Sum, "-"),
    ("∪", Level::Sum, "\\cup"),
    ("*", Level::Product, "*"),
    ("/", Level::Product, "/"),
    ("·", Level::Product, "\\cdot"),
    ("×", Level::Product, "\\times"),
    ("∘", Level::Product, "\\circ"),
    ("∩", Level::Product, "\\cap"),
    ("-", Level::Negative, "-"),
    ("⁻¹", Level::Inverse, "^{-1}"),
];

/// The level and the LaTeX of a symbol that is an operator.
pub fn find(name: &str, kind: Kind, arity: usize) -> Option<(Level, &'static str)> {
    let fits = |level| match level {
        Level::Relation => (kind, arity) == (Kind::Predicate, 2),
        Level::Sum | Level::Product => (kind, arity) == (Kind::Function, 2),
        Level::Negative | Level::Inverse => (kind, arity) == (Kind::Function, 1),
    };
    if name.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return None;
    }
    OPERATORS.iter().find(|&&(sign, level, _)| sign == name && fits(level)).map(|&(_, level, latex)| (level, latex))
}

/// The name of the symbol that an operator stands for. Signs that look alike are one symbol.
pub fn canonical(written: &str) -> &str {
    match written {
        "⋅" => "·",
        "−" => "-",
        ">=" => "≥",
        "∉" => "∈",
        _ => written,
    }
}
