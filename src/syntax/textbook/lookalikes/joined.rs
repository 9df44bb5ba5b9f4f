//! `v` for "or" with no space around it, as in `PvQ` and `Fav(Gb)`, where the grammar saw one name.

use super::{Likelihood, Rewriter, bracketed_formula, is_book_atom};
use crate::syntax::diagnostic::Fault;
use crate::syntax::textbook::glue::letters;
use crate::syntax::textbook::tree::{Connective, Item, RawTerm, Span};

/// Whether this can stand beside the `v`. Few letters are allowed as arguments, so that `DevOps` is only a name.
pub fn is_disjunct(part: &str) -> bool {
    let part = part.strip_prefix('-').unwrap_or(part);
    is_book_atom(part) && part.chars().skip(1).all(|c| !c.is_alphabetic() || matches!(c, 'a'..='d' | 'm' | 'x'..='z'))
}

/// Whether the name is like the `Pv` of `Pv(Q)`.
pub fn ends_in_or(name: &str) -> bool {
    name.strip_suffix('v').is_some_and(|parts| parts.split('v').all(is_disjunct))
}

pub fn may_be(name: &str) -> bool {
    name.contains('v') && (name.split('v').all(is_disjunct) || ends_in_or(name))
}

impl Rewriter<'_> {
    /// Whether an atom is a disjunction.
    pub(super) fn judge_disjunction(&self, name: Span, args: &[RawTerm]) -> Likelihood {
        let content = self.content;
        let name = name.of(content);
        if !may_be(name) || self.evidence.is_old_predicate(name, args.len()) {
            return Likelihood::No;
        }
        let mut parts: Vec<(&str, usize)> = name.split('v').map(|part| (part.trim_start_matches('-'), 0)).collect();
        let last = parts.len() - 1;
        parts[last] = match args {
            _ if !ends_in_or(name) => (parts[last].0, args.len()),
            [arg] if is_disjunct(arg.span().of(content)) && !self.evidence.is_term(arg, content) => {
                (arg.span().of(content), arg.arguments().len())
            }
            _ => return Likelihood::No,
        };
        let is_known = |&(part, arity): &(&str, usize)| {
            let is_bound = |letter: &&str| self.bound.contains_key(letter);
            self.evidence.is_predicate(part, arity)
                || letters(part).is_some_and(|letters| {
                    letters.iter().any(is_bound) || self.evidence.is_predicate(letters[0], letters.len() - 1)
                })
        };
        if parts.iter().all(is_known) { Likelihood::Sure } else { Likelihood::Maybe }
    }

    /// Appends the disjuncts of an atom, with the connectives between them. So `~PvQ` is `~P ∨ Q`.
    pub(super) fn disjunction(&mut self, name: Span, args: Box<[RawTerm]>, run: &mut Vec<Item>) -> Result<(), Fault> {
        let mut start = name.start;
        let mut args = Some(args);
        for part in name.of(self.content).split('v') {
            let end = start + part.len() as u32;
            if part.starts_with('-') {
                run.push(Item::Not(Span::new(start, start + 1)));
                start += 1;
            }
            let own_args = args.take_if(|_| end == name.end).unwrap_or_default();
            if part.is_empty() {
                self.item(bracketed_formula(name, own_args, self.content)?, run)?;
            } else {
                run.push(Item::Atom(Span::new(start, end), own_args));
            }
            if end < name.end {
                run.push(Item::Connective(Connective::Or, Span::new(end, end + 1)));
            }
            start = end + 1;
        }
        Ok(())
    }
}
