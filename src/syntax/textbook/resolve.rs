//! Resolving names to variables and symbols, and raw terms to terms.
//!
//! A name without arguments is, by the first rule that applies:
//!
//! 1. the variable of the innermost quantifier that binds it;
//! 2. what a `variables` or `constants` statement declares it to be;
//! 3. a free variable, if the file's style says so, or if a query asks for it, as in `?- Likes(Who, mary)`;
//! 4. a constant.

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

/// What a `Resolver` is told of how to read the names that no quantifier binds.
#[derive(Clone, Copy)]
pub struct ResolverOptions<'a> {
    pub convention: Convention,
    /// Whether each declared name is a variable.
    pub declared: &'a FxHashMap<Box<str>, bool>,
    pub query_variables: QueryVariables,
    /// Set if `prove` itself wrote the text. Its names may then be symbols that the prover introduced, such as Skolem
    /// functions, and new symbols get this origin.
    pub exact: Option<Origin>,
    /// The file is named as Prolog, so an operator would be meant as arithmetic.
    pub is_prolog: bool,
    /// `"a"` and numerals are TPTP's distinct objects.
    pub has_objects: bool,
    /// Arguments are written as in `Rab`, by books in which the letters before `u` are names.
    pub is_glued: bool,
    /// Connectives are written as in Z3, where a name that no quantifier binds is a constant.
    pub has_calls: bool,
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
            has_calls: false,
        }
    }
}

/// A bound or free variable, with how it has been used so far.
#[derive(Clone, Copy, Debug)]
pub struct VariableUse {
    pub var: Var,
    /// Where it is bound, or first used if it is free.
    pub span: Span,
    pub count: u32,
    /// The offset of its last use, if it is bound.
    pub last: u32,
}

/// A warning that waits until its statement has been built.
pub struct PendingWarning {
    /// A `{}` at the end of the message stands for the statement as it was read.
    pub fault: Fault,
    /// Set if the warning is about a guess.
    pub choice: Option<Choice>,
}

/// Turns the raw statements of one text into formulas.
///
/// For each statement the caller calls `statement`, `fact` or `query`, and then `report`. The first walks the raw tree
/// and interns its names in `bank`. It tracks the quantifiers in scope in `bound`, and collects the other variables in
/// `free`, over which the formula is closed at the end. So `Man(x) → Mortal(x)` becomes `∀x (Man(x) → Mortal(x))`.
/// Warnings may quote that formula, so they wait in `warnings` until `report` logs them.
///
/// `new_symbols` and `usage` last for the whole text, and are reviewed after its last statement.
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
    /// The free variables that were written `_`.
    pub anonymous: FxHashSet<Var>,
    /// Each symbol that this text added to the signature, with its first place.
    pub new_symbols: Vec<(Symbol, Span)>,
    pub usage: NameUsage<'a>,
    /// The offset of the current statement.
    pub start: u32,
    /// The warnings about the current statement.
    pub warnings: Vec<PendingWarning>,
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
            self.bound = FxHashMap::default();
            self.free_index = FxHashMap::default();
            self.anonymous = FxHashSet::default();
        }
    }

    /// The symbol that a name stands for, which is added to the signature if it is new.
    pub fn symbol(&mut self, span: Span, arity: usize, kind: Kind) -> Symbol {
        let written = span.of(self.content);
        let name = unquote(if arity > 0 { operators::canonical(written) } else { written });
        let known = self.bank.signature.symbols().len();
        let may_be_object = self.options.has_objects && arity == 0 && kind == Kind::Function;
        let symbol = if may_be_object && let Some(object) = tptp::object_name(written) {
            self.bank.signature.intern(&object, 0, kind, Origin::Object)
        } else if let Some(symbol) = self.existing_symbol(written, &name, arity, kind) {
            symbol
        } else {
            self.bank.signature.intern(&name, arity, kind, self.options.exact.unwrap_or(Origin::User))
        };
        if symbol.index() >= known {
            self.new_symbols.push((symbol, span));
        }
        symbol
    }

    /// Looks a name up in the signature. `name` is `written` without its quotes.
    #[inline]
    fn existing_symbol(&self, written: &str, name: &str, arity: usize, kind: Kind) -> Option<Symbol> {
        let signature = &self.bank.signature;
        let is_exact = self.options.exact.is_some();
        let is_visible = |&symbol: &Symbol| match signature.origin(symbol) {
            // Where names are not TPTP's, as in a textbook file beside a TPTP one, they still reach its objects.
            Origin::Object => !self.options.has_objects,
            origin => origin == Origin::User || is_exact && origin.is_introduced(),
        };
        let mut found = signature
            .named(name)
            .filter(|&s| signature.arity(s) == arity && signature.kind(s) == kind)
            .find(is_visible);
        if found.is_none() && written.starts_with('"') {
            found = signature.find(written, arity, kind, Origin::Object);
        }
        // A saved result without `prolog_terms` spells a string as an atom.
        if found.is_none() && is_exact && signature.programming.is_some() {
            found = signature.find(&format!("\"{name}\""), arity, kind, Origin::User);
        }
        found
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

    /// The variable or constant that a name without arguments stands for.
    pub fn leaf(&mut self, span: Span) -> Term {
        let name = span.of(self.content);
        if !self.bound.is_empty()
            && let Some(binding) = self.bound.get_mut(name).and_then(|uses| uses.last_mut())
        {
            binding.count += 1;
            binding.last = span.start;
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
        let var = self.free_variable(name);
        self.use_free(var, span)
    }

    /// The variable for a name that no quantifier binds. Each `_` is a new one, called `_1`, `_2` and so on.
    fn free_variable(&mut self, name: &'a str) -> Var {
        if name == "_" {
            let var = self.fresh_variable("_", self.anonymous.len() + 1);
            self.anonymous.insert(var);
            return var;
        }
        let var = self.bank.signature.variable(name);
        if name.starts_with('_') {
            let stem = name.trim_end_matches('\'');
            if self.anonymous.contains(&self.bank.signature.variable(stem)) {
                // A `_` has taken the name `_1`, so the text's own `_1` becomes `_1'`, and its `_1'` becomes `_1''`.
                return self.bank.signature.variable(&format!("{name}'"));
            } else if stem != name {
                // The text has `_1'`. An entry for `_1` keeps a later `_` from taking that name.
                self.bound.entry(stem).or_default();
            }
        }
        var
    }

    fn use_free(&mut self, var: Var, span: Span) -> Term {
        let index = *self.free_index.entry(var).or_insert(self.free.len());
        if index == self.free.len() {
            self.free.push(VariableUse { var, span, count: 0, last: 0 });
        }
        self.free[index].count += 1;
        var.into()
    }

    /// A function or a predicate with its arguments.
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
                Err(Fault::too_long(span.start as usize))
            }
            RawTerm::List { items, has_tail, .. } => {
                let items = items.iter().zip(depth..).map(|(item, depth)| self.term(item, depth));
                let items = items.collect::<Result<_, _>>()?;
                Ok(self.bank.list(items, *has_tail))
            }
        }
    }
}
