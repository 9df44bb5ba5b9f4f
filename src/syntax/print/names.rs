//! The names of symbols and variables, quoted or escaped as each notation needs.

use std::borrow::Cow;

use super::latex::name as latex;
use super::{Notation, Printer};
use crate::logic::{Kind, Origin, Symbol, Var, usual_variable};
use crate::syntax::textbook::is_name;
use crate::syntax::tptp::object_name;

pub fn quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'").replace('\n', "\\n"))
}

/// A name as TPTP allows it: bare, or quoted and in ASCII.
pub fn tptp_name(name: &str) -> Cow<'_, str> {
    if name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
    {
        return name.into();
    }
    if !name.is_empty() && name.bytes().all(|c| matches!(c, b' '..=b'~')) {
        return quoted(name).into();
    }
    quoted(&escaped(name)).into()
}

/// A name in printable ASCII, with `#e9;` for `é`. `#` itself is escaped too, so different names stay different.
fn escaped(name: &str) -> String {
    let escape = |c: char| if matches!(c, ' '..='~') && c != '#' { c.to_string() } else { format!("#{:x};", c as u32) };
    if name.is_empty() { "#;".into() } else { name.chars().map(escape).collect() }
}

/// Words that mean something else where a formula begins.
const KEYWORDS: [&str; 14] = [
    "and",
    "or",
    "xor",
    "implies",
    "iff",
    "not",
    "true",
    "false",
    "forall",
    "all",
    "exists",
    "variables",
    "constants",
    "distinct",
];

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.iter().any(|word| name == *word || name.eq_ignore_ascii_case(word) && name == word.to_uppercase())
}

impl<'a> Printer<'a> {
    pub(super) fn variable_name(self, var: Var) -> Cow<'a, str> {
        let signature = &self.bank.signature;
        let given = self.names.iter().find(|(other, _)| *other == var).map(|(_, name)| name.as_str());
        given
            .or(signature.variable_name(var))
            .map_or_else(|| usual_variable(var.index(), signature.has_capital_variables()).into(), Cow::from)
    }

    /// Extends a made-up name for a variable until it is none of the user's.
    fn unused(self, mut name: String) -> Cow<'a, str> {
        while self.bank.signature.is_taken(&name) {
            name += "_0";
        }
        name.into()
    }

    pub fn var(self, var: Var) -> Cow<'a, str> {
        let name = self.variable_name(var);
        let is_word = name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_');
        match self.notation {
            Notation::Tptp
                if is_word
                    && name.starts_with(|c: char| c.is_ascii_uppercase())
                    && (!name.starts_with("V_") || self.bank.signature.has_tptp_names) =>
            {
                name
            }
            Notation::Tptp
                if is_word && name.starts_with(|c: char| c.is_ascii_lowercase()) && !name.starts_with("v_") =>
            {
                let capitalised = name[..1].to_uppercase() + &name[1..];
                let is_free =
                    self.bank.signature.variable_name(var).is_none() || !self.bank.signature.is_taken(&capitalised);
                if is_free { capitalised.into() } else { self.unused(format!("V_{name}")) }
            }
            Notation::Tptp => {
                // Named variables are numbered from here. They get the odd numbers, and the others the even ones.
                self.unused(format!("V_{}", var.0 % Var::FIRST_NAMED * 2 + var.0 / Var::FIRST_NAMED))
            }
            Notation::Latex => latex(&name).into(),
            _ => name,
        }
    }

    fn tptp_symbol(self, symbol: Symbol) -> Cow<'a, str> {
        let signature = &self.bank.signature;
        let name = signature.name(symbol);
        let origin = signature.origin(symbol);
        // Other provers refuse one name for two symbols, but what came as TPTP goes back as it came.
        let is_kept = signature.has_tptp_names && origin == Origin::User;
        let is_rival = |&other: &Symbol| other < symbol && signature.origin(other) != Origin::Object;
        let earlier = if is_kept { 0 } else { signature.named(name).filter(is_rival).count() };
        if is_kept && name.starts_with("$$") && name[2..] == tptp_name(&name[2..]) {
            return name.into();
        } else if earlier == 0
            && !name.is_empty()
            && name.chars().all(|c| matches!(c, ' '..='~') || is_kept && !c.is_control())
        {
            return if name.is_ascii() { tptp_name(name) } else { quoted(name).into() };
        }
        let mut other = escaped(name) + &if earlier > 0 { format!("#{earlier}") } else { String::new() };
        while signature.named(&other).next().is_some() {
            other.push('#');
        }
        quoted(&other).into()
    }

    pub fn symbol(self, symbol: Symbol) -> Cow<'a, str> {
        let signature = &self.bank.signature;
        let alias = if self.has_aliases { signature.alias(symbol) } else { None };
        let name = alias.unwrap_or(signature.name(symbol));
        match self.notation {
            Notation::Latex => latex(name).into(),
            _ if alias.is_some() => name.into(),
            Notation::Tptp if signature.origin(symbol) == Origin::Object => name.into(),
            Notation::Tptp => self.tptp_symbol(symbol),
            _ if self.prolog_operators().is_some() => self.prolog_name(symbol),
            _ if self.has_tptp_names() && signature.origin(symbol) == Origin::Object => name.into(),
            _ if self.has_tptp_names() && object_name(name).is_some() => quoted(name).into(),
            // TPTP tells the atom `'1'` from the number `1`. The textbook language does not, so the atom is quoted
            // twice.
            _ if signature.has_tptp_names
                && signature.origin(symbol) == Origin::User
                && signature.find(name, 0, Kind::Function, Origin::Object).is_some() =>
            {
                quoted(&quoted(name)).into()
            }
            _ => {
                let is_simple = !name.is_empty() && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_');
                let is_predicate = signature.kind(symbol) == Kind::Predicate;
                let is_special = name.starts_with(['_', '?', '\'', '"', '‘', '“', '„'])
                    || is_predicate && name.starts_with('-')
                    || is_predicate && is_keyword(name);
                if (is_simple || is_name(name)) && !is_special { name.into() } else { quoted(name).into() }
            }
        }
    }
}
