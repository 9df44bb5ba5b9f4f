//! What a file may change of how its formulas are read: the operators, the signs of logic, and the variables.

use rustc_hash::FxHashMap;

use crate::logic::Fixity;

/// The priority of a quantifier. Greater priorities bind more loosely.
pub const QUANTIFIER: u32 = 750;
pub const LOOSEST: u32 = 998;

/// An operator's priority, and the greatest that it takes on each side without brackets.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub fixity: Fixity,
    pub priority: u32,
    pub left: u32,
    pub right: u32,
}

/// The part that a symbol plays in formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logical {
    True,
    False,
    Not,
    And,
    Or,
    Implies,
    If,
    Iff,
    Forall,
    Exists,
    Equal,
    Unequal,
    Attribute,
}

/// Each part, with its name in `redeclare` and its usual sign.
const LOGICAL: [(Logical, &str, &str); 13] = [
    (Logical::True, "true", "$T"),
    (Logical::False, "false", "$F"),
    (Logical::Not, "negation", "-"),
    (Logical::And, "conjunction", "&"),
    (Logical::Or, "disjunction", "|"),
    (Logical::Implies, "implication", "->"),
    (Logical::If, "backward_implication", "<-"),
    (Logical::Iff, "equivalence", "<->"),
    (Logical::Forall, "universal_quantification", "all"),
    (Logical::Exists, "existential_quantification", "exists"),
    (Logical::Equal, "equality", "="),
    (Logical::Unequal, "negated_equality", "!="),
    (Logical::Attribute, "attribute", "#"),
];

const STANDARD: [(u32, &str, &str); 8] = [
    (810, "infix_right", "#"),
    (800, "infix", "<-> -> <-"),
    (790, "infix_right", "| ||"),
    (780, "infix_right", "& &&"),
    (700, "infix", "= != == !== < <= > >= @< @<= @> @>="),
    (500, "infix", "+ * @ / \\ ^ v"),
    (350, "prefix", "-"),
    (300, "postfix", "'"),
];

/// The operators and signs in force. `op`, `redeclare` and `set` change them as the files are parsed.
#[derive(Clone, Debug)]
pub struct Settings {
    /// For each name, its meaning with one operand, and that with two. A name that is declared `ordinary` has neither,
    /// but stays here so that it is still one token.
    operators: FxHashMap<Box<str>, [Option<Operator>; 2]>,
    signs: Vec<(Logical, Box<str>)>,
    pub has_prolog_variables: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        let signs = LOGICAL.iter().map(|&(part, _, sign)| (part, sign.into())).collect();
        let mut settings = Settings { operators: FxHashMap::default(), signs, has_prolog_variables: false };
        for (priority, kind, names) in STANDARD {
            for name in names.split(' ') {
                settings.declare(name, kind, priority);
            }
        }
        settings
    }
}

impl Settings {
    /// `None` if there is no such kind of operator.
    pub fn declare(&mut self, name: &str, kind: &str, priority: u32) -> Option<()> {
        let same = priority;
        let less = priority.saturating_sub(1);
        let (fixity, left, right) = match kind {
            "infix" => (Fixity::Infix, less, less),
            "infix_left" => (Fixity::Infix, same, less),
            "infix_right" => (Fixity::Infix, less, same),
            "prefix" => (Fixity::Prefix, 0, same),
            "prefix_paren" => (Fixity::Prefix, 0, less),
            "postfix" => (Fixity::Postfix, same, 0),
            "postfix_paren" => (Fixity::Postfix, less, 0),
            "ordinary" => {
                self.operators.insert(name.into(), [None; 2]);
                return Some(());
            }
            _ => return None,
        };
        let meanings = self.operators.entry(name.into()).or_default();
        meanings[usize::from(fixity == Fixity::Infix)] = Some(Operator { fixity, priority, left, right });
        Some(())
    }

    /// Gives a part of logic another sign, which is written as the old one was. `None` if there is no such part.
    pub fn redeclare(&mut self, part: &str, sign: &str) -> Option<()> {
        let index = LOGICAL.iter().position(|&(_, name, _)| name == part)?;
        let (_, current) = &mut self.signs[index];
        let old = std::mem::replace(current, sign.into());
        let [unary, binary] = self.operators.get(&old).copied().unwrap_or_default();
        let meanings = self.operators.entry(sign.into()).or_default();
        *meanings = if unary.is_some() { [unary, meanings[1]] } else { [meanings[0], binary.or(meanings[1])] };
        Some(())
    }

    pub fn operator(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        self.operators.get(name)?[usize::from(fixity == Fixity::Infix)].filter(|found| found.fixity == fixity)
    }

    pub fn logical(&self, name: &str) -> Option<Logical> {
        self.signs.iter().find(|(_, sign)| **sign == *name).map(|&(part, _)| part)
    }

    pub fn sign(&self, part: Logical) -> &str {
        self.signs.iter().find(|&&(other, _)| other == part).map_or("", |(_, sign)| sign)
    }

    /// The length of the first token in a run of signs: the longest that is known, or else one sign.
    pub fn first_token(&self, run: &str) -> usize {
        const LONGEST: usize = 16;
        (2..=run.len().min(LONGEST)).rev().find(|&length| self.operators.contains_key(&run[..length])).unwrap_or(1)
    }

    pub fn is_variable(&self, name: &str) -> bool {
        name.starts_with(
            |c: char| if self.has_prolog_variables { c.is_ascii_uppercase() } else { matches!(c, 'u'..='z') },
        )
    }
}
