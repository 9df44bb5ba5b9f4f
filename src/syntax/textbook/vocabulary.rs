//! Warnings about likely slips in the choice of names.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::resolve::Resolver;
use super::style::is_capitalised;
use crate::logic::{Bank, Chunked, Kind, Origin, Place, Signature, Symbol};
use crate::syntax::diagnostic::Fault;
use crate::syntax::log::Log;
use crate::syntax::source::Span;
use crate::syntax::{Text, language};

/// What is remembered of the symbols read so far.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    files: Chunked<String>,
    /// The first place of each symbol but the constants, of which there can be millions.
    places: FxHashMap<Symbol, Place>,
    /// The symbols that have a capital letter, by their names in small letters.
    by_small_name: FxHashMap<String, Symbol>,
    /// Where they go once they are many, so that a copy is cheap.
    archive: Vec<Arc<FxHashMap<String, Symbol>>>,
    pub has_constants: bool,
    pub has_capitalised_constants: bool,
}

fn describe(bank: &Bank, symbol: Symbol) -> String {
    match (bank.signature.kind(symbol), bank.signature.arity(symbol)) {
        (Kind::Function, 0) => "a constant".into(),
        (Kind::Predicate, 0) => "a proposition".into(),
        (kind, arity) => {
            let kind = if kind == Kind::Function { "function" } else { "predicate" };
            format!("a {kind} of {arity} argument{}", if arity == 1 { "" } else { "s" })
        }
    }
}

/// Says that a symbol of a query is not among the `known` first ones, and which of those it may be a slip for.
pub fn advise_of_new_symbol(
    (symbol, span): (Symbol, Span),
    known: usize,
    signature: &Signature,
    text: &Text,
    log: &mut Log,
) {
    if !log.wants_advice() {
        return;
    }
    let name = signature.name(symbol);
    let is_alike =
        |&other: &Symbol| signature.origin(other) == Origin::User && signature.kind(other) == signature.kind(symbol);
    // A query must not cost what the knowledge base does. Rules mostly come first or last.
    const REACH: usize = 400;
    let near_ends = (0..known.min(REACH)).chain(known.saturating_sub(REACH).max(REACH)..known);
    let others =
        near_ends.map(|index| Symbol(index as u32)).chain(signature.named(name).filter(|&other| other != symbol));
    let names = others.filter(is_alike).map(|other| signature.name(other));
    let nearest = names.map(|other| (strsim::osa_distance(name, other), other)).min();
    let hint = match nearest.filter(|&(distance, _)| distance <= name.chars().count() / 2) {
        Some((0, _)) => format!("its `{name}` has another number of arguments"),
        Some((_, nearest)) => format!("did you mean `{nearest}`?"),
        None => "nothing is known about it".into(),
    };
    log.advise(text, Fault::new(span.range(), format!("the knowledge base does not mention `{name}`"), hint));
}

impl Vocabulary {
    fn capitalised(&self, small_name: &str) -> Option<Symbol> {
        let archived = || self.archive.iter().find_map(|names| names.get(small_name));
        self.by_small_name.get(small_name).or_else(archived).copied()
    }

    fn first_place(&self, symbol: Symbol, resolver: &Resolver, text: &Text) -> String {
        let here = resolver
            .new_symbols
            .binary_search_by_key(&symbol, |new| new.0)
            .ok()
            .map(|index| resolver.new_symbols[index].1);
        match (here.map(|span| text.place(0, span.0 as usize)), self.places.get(&symbol)) {
            (Some(place), _) => format!("at {}:{}:{}", text.name, place.line, place.column),
            (None, Some(place)) => format!("at {}:{}:{}", self.files[place.file as usize], place.line, place.column),
            (None, None) => "in the knowledge base".into(),
        }
    }

    /// Warns of each new symbol that is easily taken for an older one, or comes after the `stated` ones, in a query.
    /// Returns those that have a capital letter, for `remember`.
    pub fn review(&self, resolver: &Resolver, text: &Text, stated: usize, log: &mut Log) -> FxHashMap<String, Symbol> {
        let (bank, signature) = (&*resolver.bank, &resolver.bank.signature);
        let mut capitalised = FxHashMap::default();
        let first_queried = resolver.new_symbols.get(stated).map_or(usize::MAX, |new| new.0.index());
        for &(symbol, span) in &resolver.new_symbols {
            let name = signature.name(symbol);
            let is_older = |other: &Symbol| *other < symbol && signature.origin(*other) == Origin::User;
            let small = name.contains(char::is_uppercase).then(|| name.to_lowercase());
            let key = small.as_deref().unwrap_or(name);
            let twins = small
                .iter()
                .flat_map(|small| signature.named(small))
                .chain(self.capitalised(key).or(capitalised.get(key).copied()));
            let twin = twins
                .filter(is_older)
                .find(|&other| signature.kind(other) == signature.kind(symbol) && signature.name(other) != name);
            if !log.wants_warnings() {
                break;
            } else if let Some(language) = language::keyword(span.of(resolver.content), signature.arity(symbol))
                .filter(|_| signature.kind(symbol) == Kind::Predicate)
            {
                let message = format!("`{name}` is a keyword of {language}, but is read here as a predicate");
                let hint = format!("give {language} a file of its own; if a predicate is meant, write '{name}'");
                log.warn(text, Fault::new(span.range(), message, hint));
            } else if let Some(other) =
                signature.older_namesake(symbol).filter(|_| signature.origin(symbol) == Origin::User)
            {
                let (this, that, place) =
                    (describe(bank, symbol), describe(bank, other), self.first_place(other, resolver, text));
                log.warn(
                    text,
                    Fault::new(
                        span.range(),
                        format!("`{name}` is {this} here, but {that} {place}"),
                        "they are two unrelated symbols; if one is meant, use it alike",
                    ),
                );
            } else if let Some(other) = twin {
                let message = format!(
                    "`{name}` differs only in case from `{}` {}",
                    signature.name(other),
                    self.first_place(other, resolver, text)
                );
                log.warn(
                    text,
                    Fault::new(
                        span.range(),
                        message,
                        "they are two unrelated symbols; if one is meant, spell it alike",
                    ),
                );
            } else if symbol.index() >= first_queried && first_queried > Symbol::CONS.index() + 1
                // Laws with no constant of their own are meant for any.
                && (self.has_constants || signature.arity(symbol) > 0 || signature.kind(symbol) == Kind::Predicate)
            {
                advise_of_new_symbol((symbol, span), first_queried, signature, text, log);
            }
            capitalised.extend(small.map(|small| (small, symbol)));
        }
        capitalised
    }

    pub fn remember(&mut self, resolver: &Resolver, text: &Text, capitalised: FxHashMap<String, Symbol>) {
        self.by_small_name.extend(capitalised);
        if self.by_small_name.len() > 1_000 {
            self.archive.push(Arc::new(std::mem::take(&mut self.by_small_name)));
        }
        let signature = &resolver.bank.signature;
        for &(symbol, span) in &resolver.new_symbols {
            if signature.arity(symbol) > 0 {
                self.places.insert(symbol, text.place(self.files.len() as u32, span.0 as usize));
            }
        }
        self.files.push(text.name.clone());
    }

    pub fn note_constants(&mut self, resolver: &Resolver) {
        let signature = &resolver.bank.signature;
        for &(symbol, span) in &resolver.new_symbols {
            if signature.arity(symbol) == 0 && signature.kind(symbol) == Kind::Function {
                self.has_constants = true;
                self.has_capitalised_constants |= is_capitalised(span.of(resolver.content));
            }
        }
    }
}
