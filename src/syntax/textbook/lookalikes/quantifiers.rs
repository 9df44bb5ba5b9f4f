//! Quantifiers that are typed as letters, as in `AxF(x)` and `ExAy(Rxy)`, where the grammar saw one name.

use super::{Likelihood, Rewriter, bracketed_formula, is_book_atom};
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::Choice;
use crate::syntax::textbook::glue::letters;
use crate::syntax::textbook::style::{is_capitalised, sole_letter};
use crate::syntax::textbook::tree::{Binder, Item, Quantifier, RawTerm, Sentence, Span, for_each_item};

/// A quantifier at the start of a name.
#[derive(Clone, Copy)]
struct Prefix<'a> {
    sign: char,
    variable: &'a str,
    /// A `-` follows, as in `Ax-Fx`.
    is_negated: bool,
}

/// The quantifier that a name begins with, and the rest of the name.
fn first_prefix(name: &str) -> Option<(Prefix<'_>, &str)> {
    let sign = name.chars().next().filter(|sign| matches!(sign, 'A' | 'E' | 'V' | '3' | 'Ɐ' | 'Ǝ'))?;
    let after_sign = &name[sign.len_utf8()..];
    let index = after_sign.strip_prefix(|c| matches!(c, 's'..='z'))?;
    let rest = index.trim_start_matches(|c: char| c.is_ascii_digit() || "_'′".contains(c));
    // The 3 of `Ax3yRxy` is the next quantifier, and no index.
    let is_three_next = rest.starts_with(char::is_lowercase) && name[..name.len() - rest.len()].ends_with('3');
    let rest = &name[name.len() - rest.len() - usize::from(is_three_next)..];
    let variable = &after_sign[..after_sign.len() - rest.len()];
    Some((Prefix { sign, variable, is_negated: rest.starts_with('-') }, rest.strip_prefix('-').unwrap_or(rest)))
}

pub fn may_begin(name: &str) -> bool {
    first_prefix(name).is_some()
}

/// As `may_begin`, but false of a word such as `Exit`.
pub fn may_begin_atom(name: &str) -> bool {
    first_prefix(name)
        .is_some_and(|(_, rest)| !rest.trim_start_matches(['x', 'y', 'z']).starts_with(char::is_lowercase))
}

/// The quantifiers that a name begins with, and the rest of it. `fits` says whether a rest can be their formula.
fn prefixes<'a>(name: &'a str, fits: &dyn Fn(&str) -> bool) -> (Vec<Prefix<'a>>, &'a str) {
    const MOST: usize = 64;
    let mut found = Vec::new();
    let mut rest = name;
    while let Some((prefix, after)) = first_prefix(rest)
        && (fits(after) || may_begin(after))
        && found.len() < MOST
    {
        found.push(prefix);
        rest = after;
    }
    (found, rest)
}

/// The quantifiers in an atom's name, and the name of its predicate. That is empty in `Ax(F(x))`.
fn prefixes_of_atom<'a>(name: &'a str, args: &[RawTerm], content: &str) -> (Vec<Prefix<'a>>, &'a str) {
    let has_formula =
        matches!(args, [RawTerm::Apply(head, inner)] if !inner.is_empty() || is_capitalised(head.of(content)));
    prefixes(name, &|rest| is_capitalised(rest) || rest.is_empty() && has_formula)
}

pub fn is_only_quantifiers(name: &str) -> bool {
    prefixes(name, &str::is_empty).1.is_empty()
}

/// Whether the variable is among a name's arguments, at any depth. Those may be glued to the name, as in `Rxy`.
pub fn mentions(name: &str, args: &[RawTerm], variable: &str, content: &str) -> bool {
    if !args.is_empty() {
        return args.iter().any(|arg| mentions(arg.span().of(content), arg.arguments(), variable, content));
    }
    let mut parts = name.match_indices(char::is_uppercase).map(|(at, _)| &name[at..]);
    let is_glued = |part: &str| {
        let end = part.char_indices().skip(1).find(|(_, c)| c.is_uppercase() || *c == '-');
        letters(&part[..end.map_or(part.len(), |(at, _)| at)]).is_some_and(|letters| letters.contains(&variable))
    };
    name == variable || parts.any(is_glued)
}

/// Whether the atom uses the variable of each quantifier that its name may begin with.
pub fn are_all_used(name: &str, args: &[RawTerm], content: &str) -> bool {
    let (found, rest) = prefixes_of_atom(name, args, content);
    found.iter().all(|prefix| mentions(rest, args, prefix.variable, content))
}

impl Rewriter<'_> {
    /// Refuses `AxyR(x, y)`, where one letter may quantify two variables.
    pub(super) fn refuse_shared_quantifier(&self, name: Span, args: &[RawTerm]) -> Result<(), Fault> {
        let written = name.of(self.content);
        let Some(after_sign) = written.strip_prefix(['A', 'E']) else { return Ok(()) };
        let rest = after_sign.trim_start_matches(['x', 'y', 'z']);
        let variables = &after_sign[..after_sign.len() - rest.len()];
        let is_free = |at| {
            !self.bound.contains_key(&variables[at..=at]) && mentions(rest, args, &variables[at..=at], self.content)
        };
        if variables.len() < 2 || !is_capitalised(rest) || !(0..variables.len()).all(is_free) {
            return Ok(());
        }
        let hint = format!("give each variable its quantifier, as in `AxAy`; for a name, write '{written}'");
        Err(Fault::new(name.range(), format!("`{written}` may begin with a quantifier, or be one name"), hint))
    }

    /// Whether an atom's name begins with quantifiers.
    pub(super) fn judge_quantifiers(&self, name: Span, args: &[RawTerm]) -> Likelihood {
        let name = name.of(self.content);
        let (found, rest) = prefixes_of_atom(name, args, self.content);
        let Some(first) = found.first() else { return Likelihood::No };
        let is_used = are_all_used(name, args, self.content);
        let is_bound = self.bound.get(first.variable) == Some(&false);
        let has_letter = if args.is_empty() {
            rest.split('v').next().is_some_and(is_book_atom)
        } else {
            sole_letter(rest).is_some()
        };
        let likelihood = if has_letter {
            if is_used { Likelihood::Sure } else { Likelihood::Maybe }
        } else if rest.is_empty() {
            self.judge_bracket(&args[0], is_used, is_bound)
        } else if !is_used || is_bound || self.evidence.is_ordinary(name, args.len()) {
            Likelihood::No
        } else if first.sign != 'E'
            || found.len() > 1
            || self.is_one_atom && self.evidence.is_predicate(rest, args.len())
        {
            Likelihood::Sure
        } else {
            // `ExHuman(x)` looks like `ExWife(x, y)`.
            Likelihood::Maybe
        };
        // `As`, `At` and the like begin English names. `V` is a typed `∀` in some books, and `∃` in others.
        let is_rare = found.len() == 1 && !first.variable.starts_with(['x', 'y', 'z']);
        let is_english = is_rare && (name.starts_with("At") || name.starts_with("As"));
        let has_word = !has_letter && (!rest.is_empty() || !is_book_atom(args[0].span().of(self.content)));
        if is_rare && !is_used || is_english && has_word {
            Likelihood::No
        } else if is_english || found.iter().any(|prefix| prefix.sign == 'V') {
            likelihood.min(Likelihood::Maybe)
        } else {
            likelihood
        }
    }

    /// Whether the argument of `Ax(…)` is a formula. `is_bound` says that `∀` or `∃` has already bound the `x`.
    fn judge_bracket(&self, arg: &RawTerm, is_used: bool, is_bound: bool) -> Likelihood {
        let head = arg.span().of(self.content);
        let is_formula = self.evidence.is_formula(arg, self.content);
        if self.evidence.is_term(arg, self.content) && !is_formula {
            Likelihood::No
        } else if is_used && !is_bound {
            Likelihood::Sure
        } else if is_formula || is_capitalised(head) && (!arg.arguments().is_empty() || sole_letter(head).is_some()) {
            Likelihood::Maybe
        } else {
            Likelihood::No
        }
    }

    /// Appends the quantifiers that begin at the offset `start`, and returns where they end.
    fn push_prefixes(&mut self, found: &[Prefix], mut start: u32, run: &mut Vec<Item>) -> u32 {
        for prefix in found {
            let after_sign = start + prefix.sign.len_utf8() as u32;
            let end = after_sign + prefix.variable.len() as u32;
            let variable = Span::new(after_sign, end);
            let quantifier =
                if matches!(prefix.sign, 'A' | 'V' | 'Ɐ') { Quantifier::Forall } else { Quantifier::Exists };
            let span = Span::new(start, end);
            self.bound.insert(variable.of(self.content), true);
            run.push(Item::Binder(Box::new(Binder {
                quantifier,
                variables: vec![variable],
                bound: None,
                span,
                dotted: false,
            })));
            start = end + u32::from(prefix.is_negated);
            if prefix.is_negated {
                run.push(Item::Not(Span::new(end, start)));
            }
        }
        start
    }

    /// Appends the quantifiers in an atom's name, and then their formula.
    pub(super) fn quantified_atom(
        &mut self,
        name: Span,
        args: Box<[RawTerm]>,
        run: &mut Vec<Item>,
    ) -> Result<(), Fault> {
        let (found, rest) = prefixes_of_atom(name.of(self.content), &args, self.content);
        let start = self.push_prefixes(&found, name.start, run);
        let formula = if rest.is_empty() {
            bracketed_formula(name, args, self.content)?
        } else {
            Item::Atom(Span::new(start, name.end), args)
        };
        self.item(formula, run)
    }

    /// Takes the quantifiers off the first name of an equation such as `Axx=x` or `Exf(x)=a`, and appends them.
    pub(super) fn quantifiers_before_relation(&mut self, sides: &mut [RawTerm; 2], run: &mut Vec<Item>) {
        let content = self.content;
        let [RawTerm::Apply(name, args), right] = sides else { return };
        let is_term = |rest: &str| sole_letter(rest).is_some_and(|letter| matches!(letter, 'a'..='h' | 'u'..='z'));
        let (found, rest) = prefixes(name.of(content), &is_term);
        let is_used = |prefix: &Prefix| {
            mentions(rest, args, prefix.variable, content)
                || mentions(right.span().of(content), right.arguments(), prefix.variable, content)
        };
        if found.is_empty() || !is_term(rest) || !found.iter().all(is_used) {
            return;
        }
        let is_variable =
            found.iter().any(|prefix| prefix.variable == rest) && found.iter().all(|prefix| prefix.sign != 'V');
        if self.accepts(if is_variable { Likelihood::Sure } else { Likelihood::Maybe }, Choice::Lettered, *name) {
            name.start = self.push_prefixes(&found, name.start, run);
        }
    }

    /// Turns the label of `Ex: P(x)` into a quantifier, if that guess is reversed. `Ax:` says the same in both readings.
    pub(super) fn label(&mut self, sentence: &mut Sentence, run: &mut Vec<Item>) {
        let content = self.content;
        let Some(label) = sentence.label else { return };
        let Some((prefix @ Prefix { sign: 'E', variable, .. }, "")) = first_prefix(label.of(content)) else { return };
        let mut is_used = false;
        let mut is_bound = false;
        for_each_item(&sentence.items, &mut |item| match item {
            Item::Atom(name, args) => is_used |= mentions(name.of(content), args, variable, content),
            Item::Relation(_, sides) => is_used |= mentions("", &sides[..], variable, content),
            Item::Binder(binder) => is_bound |= binder.variables.iter().any(|name| name.of(content) == variable),
            _ => {}
        });
        if is_used && !is_bound && self.accepts(Likelihood::Maybe, Choice::Lettered, label) {
            sentence.label = None;
            self.push_prefixes(&[prefix], label.start, run);
            if let Some(Item::Binder(binder)) = run.last_mut() {
                binder.dotted = true;
            }
        }
    }
}
