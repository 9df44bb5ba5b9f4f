//! The lines of a proof as a course writes them: a numbered clause, and the reason for it.
//!
//! ```text
//! 1. ¬Man(x) ∨ Mortal(x)    kb.fol:1
//! 2. Man(socrates)          kb.fol:2
//! 3. R[1a, 2]{x = socrates}  Mortal(socrates)
//! ```
//!
//! Line 3 comes by resolution (`R`) from the first literal (`a`) of line 1 and from line 2, under the unifier in
//! braces.

use crate::evidence::Rule;
use crate::syntax::Notation;

/// The part that a line plays in a proof. Pictures and pages give each its own colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    Premise,
    Query,
    Derived,
    Conclusion,
}

impl LineKind {
    /// The CSS class of such a line.
    pub fn name(self) -> &'static str {
        match self {
            LineKind::Premise => "premise",
            LineKind::Query => "query",
            LineKind::Derived => "derived",
            LineKind::Conclusion => "conclusion",
        }
    }
}

/// How a proof cites an inference rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    pub letters: &'static str,
    pub meaning: &'static str,
}

impl Tag {
    pub const RESOLUTION: Tag = Tag { letters: "R", meaning: "resolution" };

    /// `None` for a rule that is cited by its origin, such as a definition.
    pub fn of(rule: &Rule) -> Option<Tag> {
        let (letters, meaning) = match rule {
            Rule::Resolution | Rule::SubsumptionResolution => return Some(Tag::RESOLUTION),
            Rule::Factoring => ("F", "factoring"),
            Rule::Instance => ("I", "instance"),
            Rule::ModusPonens => ("MP", "a rule applied to facts"),
            Rule::Call => ("CL", "a call of a goal"),
            Rule::Paramodulation | Rule::Superposition => ("P", "paramodulation into the first clause"),
            Rule::Demodulation => ("D", "rewriting of the first clause"),
            Rule::EqualityResolution => ("ER", "equality resolution"),
            Rule::EqualityFactoring => ("EF", "equality factoring"),
            Rule::SplitComponent => ("C", "a case"),
            Rule::Split => ("S", "splitting into cases"),
            Rule::UnitPropagation => ("U", "unit propagation"),
            _ => return None,
        };
        Some(Tag { letters, meaning })
    }
}

/// An earlier line that a line is derived from.
#[derive(Clone, Debug)]
pub struct Parent {
    /// The index of the earlier line, from 0.
    pub line: usize,
    /// The index of the literal that was acted on, if the parent has several.
    pub literal: Option<usize>,
}

/// One of several resolution steps that are shown as a single line.
#[derive(Clone, Debug)]
pub struct FoldedStep {
    pub unifier: String,
    /// The clause after this step.
    pub clause: String,
}

/// A clause of a proof, with its literals and its unifier already spelt out. A `Namer` makes it, and every format that
/// people read lays it out.
#[derive(Clone, Debug)]
pub struct Line {
    pub kind: LineKind,
    /// For a line without parents, where it comes from.
    pub origin: String,
    pub rule: Option<Tag>,
    pub parents: Vec<Parent>,
    /// Such as `x = a, y = b`.
    pub unifier: String,
    /// Never empty: a formula, a Horn rule or the empty clause is one piece.
    pub literals: Vec<String>,
    pub is_unit: bool,
    /// If the line stands for a run of steps: one for each parent after the first.
    pub folded: Vec<FoldedStep>,
}

impl Line {
    pub fn new(kind: LineKind, origin: String) -> Line {
        Line {
            kind,
            origin,
            rule: None,
            parents: Vec::new(),
            unifier: String::new(),
            literals: Vec::new(),
            is_unit: false,
            folded: Vec::new(),
        }
    }

    pub fn text(&self, notation: Notation) -> String {
        self.literals.join(notation.pick([" ∨ ", " | ", " | ", " \\lor "]))
    }

    /// Such as `R[5, 9a]`; for an input clause, where it comes from.
    pub fn justification(&self) -> String {
        let Some(tag) = self.rule else { return self.origin.clone() };
        let cite = |parent: &Parent| format!("{}{}", parent.line + 1, parent.literal.map_or(String::new(), letter));
        let parents: Vec<String> = self.parents.iter().map(cite).collect();
        format!("{}[{}]", tag.letters, parents.join(", "))
    }

    /// The justification with the unifier.
    pub fn reason(&self) -> String {
        self.justification() + &braced(&self.unifier)
    }
}

/// A unifier in braces, or nothing if it is empty.
pub fn braced(unifier: &str) -> String {
    if unifier.is_empty() { String::new() } else { format!("{{{unifier}}}") }
}

/// The name of a literal within its clause: `a` to `z`, and then `.27`, `.28` and so on.
fn letter(index: usize) -> String {
    if index < 26 { char::from(b'a' + index as u8).to_string() } else { format!(".{}", index + 1) }
}
