//! Names to variables and symbols, and raw terms to terms.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::analysis::Analysis;
use super::guesses::NameUsage;
use super::style::{Convention, is_capitalised, is_question_word};
use super::tree::{RawTerm, Span};
use crate::logic::{Bank, Kind, Origin, Symbol, Term, Var};
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::Choice;
use crate::syntax::{MAX_TERM_DEPTH, operators, tptp};

/// A name without its quotes, if it has any.
pub fn unquote(name: &str) -> Cow<'_, str> {
    let mut chars = name.chars();
    let Some(quote @ ('\'' | '"' | '‘' | '“' | '„')) = chars.next() else { return name.into() };
    chars.next_back();
    let unescaped = std::iter::from_fn(|| match chars.next()? {
        '\\' if quote.is_ascii() => chars.next().map(|c| if c == 'n' { '\n' } else { c }),
        '\'' if quote == '\'' => chars.next(),
        c => Some(c),
    });
    unescaped.collect()
}

/// The names that are variables in a query, besides those of the style.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum QueryVariables {
    Nothing,
    /// `Who`, `What` and the like, unless the knowledge base has such a constant.
    QuestionWords,
    /// Every capitalised name, where no constant is one.
    Capitals,
}

/// How unbound names are read.
#[derive(Clone, Copy)]
pub struct ResolverOptions<'a> {
    pub convention: Convention,
    /// Whether each declared name is a variable.
    pub declared: &'a FxHashMap<Box<str>, bool>,
    pub query_variables: QueryVariables,
    /// The text is the prover's own: its names may be introduced symbols, and new ones have this origin.
    pub exact: Option<Origin>,
    /// The text is Prolog's, where an operator would be arithmetic.
    pub is_prolog: bool,
    /// `"a"` and numerals are TPTP's distinct objects.
    pub has_objects: bool,
    /// Arguments are written as in `Rab`, by books in which the letters before `u` are names.
    pub is_glued: bool,
}

impl<'a> ResolverOptions<'a> {
    pub fn new(convention: Convention, declared: &'a FxHashMap<Box<str>, bool>) -> ResolverOptions<'a> {
        ResolverOptions {
            convention,
            declared,
            query_variables: QueryVariables::Nothing,
            exact: None,
            is_prolog: false,
            has_objects: false,
            is_glued: false,
        }
    }
}

/// A variable in scope or unbound, with how it has been used.
#[derive(Clone, Copy, Debug)]
pub struct VariableUse {
    pub var: Var,
    pub span: Span,
    pub count: u32,
    /// Where it was last used.
    pub last: u32,
}

pub struct Resolver<'a> {
    pub content: &'a str,
    pub bank: &'a mut Bank,
    pub options: ResolverOptions<'a>,
    pub(super) analysis: &'a Analysis,
    /// For each name, its quantifiers in scope, innermost last.
    pub bound: FxHashMap<&'a str, Vec<VariableUse>>,
    /// The unbound variables of the statement, in order.
    pub free: Vec<VariableUse>,
    free_index: FxHashMap<Var, usize>,
    /// Those among them that were written `_`.
    pub anonymous: FxHashSet<Var>,
    /// Each symbol that this text added to the signature, with its first place.
    pub new_symbols: Vec<(Symbol, Span)>,
    pub usage: NameUsage<'a>,
    pub start: u32,
    /// Those of the current statement, each with its choice if it is about a guess. `{}` in a message stands for the
    /// statement as it was read.
    pub warnings: Vec<(Fault, Option<Choice>)>,
    pub has_warned_of_arithmetic: bool,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(
        content: &'a str,
        bank: &'a mut Bank,
        options: ResolverOptions<'a>,
        analysis: &'a Analysis,
    ) -> Resolver<'a> {
        Resolver {
            content,
            bank,
            options,
            analysis,
            bound: FxHashMap::default(),
            free: Vec::new(),
            free_index: FxHashMap::default(),
            anonymous: FxHashSet::default(),
            new_symbols: Vec::new(),
            usage: NameUsage::default(),
            start: 0,
            warnings: Vec::new(),
            has_warned_of_arithmetic: false,
        }
    }

    pub fn begin_statement(&mut self, start: u32) {
        self.start = start;
        self.warnings.clear();
        self.usage.begin_statement();
        if !self.free.is_empty() || !self.bound.is_empty() {
            self.free.clear();
            (self.bound, self.free_index, self.anonymous) = Default::default();
        }
    }

    pub fn symbol(&mut self, span: Span, arity: usize, kind: Kind) -> Symbol {
        let name = unquote(if arity > 0 { operators::canonical(span.of(self.content)) } else { span.of(self.content) });
        let signature = &mut self.bank.signature;
        let known = signature.symbols().len();
        let mut namesakes =
            signature.named(&name).filter(|&s| signature.arity(s) == arity && signature.kind(s) == kind);
        // Where names are not TPTP's, as in a textbook file beside a TPTP one, they still reach its objects.
        let fits = |&s: &Symbol| match signature.origin(s) {
            Origin::Object => !self.options.has_objects,
            origin => origin == Origin::User || self.options.exact.is_some() && origin.is_introduced(),
        };
        let found = namesakes.find(fits);
        drop(namesakes);
        let written = span.of(self.content);
        let found = found.or_else(|| {
            written.starts_with('"').then(|| signature.find(written, arity, kind, Origin::Object)).flatten()
        });
        // A saved result without `prolog_terms` spells a string as an atom.
        let string = || signature.find(&format!("\"{name}\""), arity, kind, Origin::User);
        let found = found.or_else(|| (signature.programming.is_some() && self.options.exact.is_some()).then(string)?);
        let is_object = self.options.has_objects && (arity, kind) == (0, Kind::Function);
        let symbol = match is_object.then(|| tptp::object_name(written)).flatten() {
            Some(object) => signature.intern(&object, 0, kind, Origin::Object),
            None => found
                .unwrap_or_else(|| signature.intern(&name, arity, kind, self.options.exact.unwrap_or(Origin::User))),
        };
        if symbol.index() >= known {
            self.new_symbols.push((symbol, span));
        }
        symbol
    }

    /// A variable with a name that the statement has not had so far.
    pub fn fresh_variable(&mut self, prefix: &str, mut number: usize) -> Var {
        let is_taken = |this: &mut Self, name: &str| {
            let var = this.bank.signature.variable(name);
            this.bound.contains_key(name) || this.free_index.contains_key(&var)
        };
        while is_taken(self, &format!("{prefix}{number}")) {
            number += 1;
        }
        self.bank.signature.variable(&format!("{prefix}{number}"))
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.bound.get(name).is_some_and(|uses| !uses.is_empty())
    }

    fn is_asked_for(&self, name: &str) -> bool {
        match self.options.query_variables {
            QueryVariables::Nothing => false,
            QueryVariables::QuestionWords => {
                is_question_word(name) && self.bank.signature.find(name, 0, Kind::Function, Origin::User).is_none()
            }
            QueryVariables::Capitals => is_capitalised(name),
        }
    }

    /// A name in the place of a term, with no arguments.
    pub fn leaf(&mut self, span: Span) -> Term {
        let name = span.of(self.content);
        if !self.bound.is_empty()
            && let Some(binding) = self.bound.get_mut(name).and_then(|uses| uses.last_mut())
        {
            (binding.count, binding.last) = (binding.count + 1, span.0);
            return binding.var.into();
        }
        let ResolverOptions { convention, declared, .. } = self.options;
        let declared = if declared.is_empty() { None } else { declared.get(name).copied() };
        if !declared.unwrap_or_else(|| convention.is_variable(name) || self.is_asked_for(name)) {
            let symbol = self.symbol(span, 0, Kind::Function);
            if declared.is_none() {
                self.usage.note_constant(name, symbol, span);
            }
            return self.bank.terms.app(symbol, &[]);
        }
        let var = if name == "_" {
            self.fresh_variable("_", self.anonymous.len() + 1)
        } else {
            self.bank.signature.variable(name)
        };
        if name == "_" {
            self.anonymous.insert(var);
        } else if name.starts_with('_') {
            let stem = name.trim_end_matches('\'');
            if self.anonymous.contains(&self.bank.signature.variable(stem)) {
                // The text has a `_1` of its own, after a `_` that took the name. So has `_1'` to make way for that.
                let renamed = self.bank.signature.variable(&format!("{name}'"));
                return self.use_free(renamed, span);
            } else if stem != name {
                self.bound.entry(stem).or_default();
            }
        }
        self.use_free(var, span)
    }

    fn use_free(&mut self, var: Var, span: Span) -> Term {
        let index = *self.free_index.entry(var).or_insert(self.free.len());
        if index == self.free.len() {
            self.free.push(VariableUse { var, span, count: 0, last: 0 });
        }
        self.free[index].count += 1;
        var.into()
    }

    pub fn apply(&mut self, name: Span, kind: Kind, args: &[RawTerm], depth: usize) -> Result<Term, Fault> {
        if operators::find(operators::canonical(name.of(self.content)), kind, args.len()).is_some() {
            self.check_operator(name, args)?;
        }
        let symbol = self.symbol(name, args.len(), kind);
        let args: SmallVec<[Term; 8]> = args.iter().map(|arg| self.term(arg, depth + 1)).collect::<Result<_, _>>()?;
        Ok(self.bank.terms.app(symbol, &args))
    }

    pub fn term(&mut self, term: &RawTerm, depth: usize) -> Result<Term, Fault> {
        match term {
            RawTerm::Apply(name, args) if args.is_empty() => Ok(self.leaf(*name)),
            RawTerm::Apply(name, args) => match self.rational(*name, args) {
                Some(span) => Ok(self.leaf(span)),
                None => self.apply(*name, Kind::Function, args, depth),
            },
            RawTerm::List { span, items, .. } if depth + items.len() > MAX_TERM_DEPTH => {
                Err(Fault::too_long(span.0 as usize))
            }
            RawTerm::List { items, has_tail, .. } => {
                let items = items.iter().zip(depth..).map(|(item, depth)| self.term(item, depth));
                let items = items.collect::<Result<_, _>>()?;
                Ok(self.bank.list(items, *has_tail))
            }
        }
    }
}
