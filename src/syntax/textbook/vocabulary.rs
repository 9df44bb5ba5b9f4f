//! The symbols read so far, and warnings about new ones that are likely mistakes: `Likes` beside `likes`, one name with
//! two arities, or a name in a query that no statement has.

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
    /// The names of the files, to which `places` refers.
    files: Chunked<String>,
    /// The first place of each symbol but the constants, of which there can be millions.
    places: FxHashMap<Symbol, Place>,
    /// The symbols that have a capital letter, by their names in small letters.
    by_small_name: FxHashMap<String, Symbol>,
    /// Earlier contents of `by_small_name`. They are moved here once they are many, so that a copy is cheap.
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

/// Advises that a symbol of a query is not among the first `known` symbols, and suggests the nearest in spelling.
pub fn advise_of_new_symbol(
    symbol: Symbol,
    span: Span,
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
    // The time for a query must not grow with the knowledge base, so only the first and last symbols are compared.
    // Rules mostly come first or last.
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

    /// Where a symbol was first written, as a phrase for a message.
    fn first_place(&self, symbol: Symbol, resolver: &Resolver, text: &Text) -> String {
        if let Ok(index) = resolver.new_symbols.binary_search_by_key(&symbol, |&(new, _)| new) {
            let (_, span) = resolver.new_symbols[index];
            let place = text.place(0, span.start as usize);
            format!("at {}:{}:{}", text.name, place.line, place.column)
        } else if let Some(place) = self.places.get(&symbol) {
            format!("at {}:{}:{}", self.files[place.file as usize], place.line, place.column)
        } else {
            "in the knowledge base".into()
        }
    }

    /// Warns of each new symbol that is easily taken for an older one, and of each that only a query has. The symbols
    /// of queries begin at the index `first_of_queries` in `Resolver::new_symbols`.
    ///
    /// Returns the new symbols that have a capital letter, for `remember`.
    pub fn review(
        &self,
        resolver: &Resolver,
        text: &Text,
        first_of_queries: Option<usize>,
        log: &mut Log,
    ) -> FxHashMap<String, Symbol> {
        let signature = &resolver.bank.signature;
        let mut capitalised = FxHashMap::default();
        let first_queried = first_of_queries.and_then(|index| resolver.new_symbols.get(index));
        let known = first_queried.map_or(usize::MAX, |(symbol, _)| symbol.index());
        let knows_user_symbols = known > Symbol::CONS.index() + 1;
        for &(symbol, span) in &resolver.new_symbols {
            if !log.wants_warnings() {
                break;
            }
            let name = signature.name(symbol);
            let small = name.contains(char::is_uppercase).then(|| name.to_lowercase());
            let key = small.as_deref().unwrap_or(name);
            let is_older = |other: &Symbol| *other < symbol && signature.origin(*other) == Origin::User;
            let case_twin = small
                .iter()
                .flat_map(|small| signature.named(small))
                .chain(self.capitalised(key).or(capitalised.get(key).copied()))
                .filter(is_older)
                .find(|&other| signature.kind(other) == signature.kind(symbol) && signature.name(other) != name);
            if let Some(warning) = self.confusion(symbol, span, case_twin, resolver, text) {
                log.warn(text, warning);
            } else if symbol.index() >= known && knows_user_symbols {
                // Laws with no constant of their own are meant for any constant.
                let is_constant = signature.arity(symbol) == 0 && signature.kind(symbol) == Kind::Function;
                if self.has_constants || !is_constant {
                    advise_of_new_symbol(symbol, span, known, signature, text, log);
                }
            }
            if let Some(small) = small {
                capitalised.insert(small, symbol);
            }
        }
        capitalised
    }

    /// A warning if a new symbol is named like another language's keyword, like an older symbol of another kind or
    /// arity, or like its `case_twin`.
    #[inline]
    fn confusion(
        &self,
        symbol: Symbol,
        span: Span,
        case_twin: Option<Symbol>,
        resolver: &Resolver,
        text: &Text,
    ) -> Option<Fault> {
        let signature = &resolver.bank.signature;
        let name = signature.name(symbol);
        if let Some(language) = language::keyword(span.of(resolver.content), signature.arity(symbol))
            && signature.kind(symbol) == Kind::Predicate
        {
            let message = format!("`{name}` is a keyword of {language}, but is read here as a predicate");
            let hint = format!("give {language} a file of its own; if a predicate is meant, write '{name}'");
            return Some(Fault::new(span.range(), message, hint));
        }
        if let Some(other) = signature.older_namesake(symbol)
            && signature.origin(symbol) == Origin::User
        {
            let this = describe(resolver.bank, symbol);
            let that = describe(resolver.bank, other);
            let message = format!("`{name}` is {this} here, but {that} {}", self.first_place(other, resolver, text));
            let hint = "they are two unrelated symbols; if one is meant, use it alike";
            return Some(Fault::new(span.range(), message, hint));
        }
        let other = case_twin?;
        let place = self.first_place(other, resolver, text);
        let message = format!("`{name}` differs only in case from `{}` {place}", signature.name(other));
        Some(Fault::new(span.range(), message, "they are two unrelated symbols; if one is meant, spell it alike"))
    }

    /// Adds a file's new symbols. `capitalised` is what `review` returned.
    pub fn remember(&mut self, resolver: &Resolver, text: &Text, capitalised: FxHashMap<String, Symbol>) {
        const MOST_TO_COPY: usize = 1_000;
        self.by_small_name.extend(capitalised);
        if self.by_small_name.len() > MOST_TO_COPY {
            self.archive.push(Arc::new(std::mem::take(&mut self.by_small_name)));
        }
        let signature = &resolver.bank.signature;
        for &(symbol, span) in &resolver.new_symbols {
            if signature.arity(symbol) > 0 {
                self.places.insert(symbol, text.place(self.files.len() as u32, span.start as usize));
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
