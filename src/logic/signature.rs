//! The [`Signature`]: the names and properties of function and predicate symbols, and the names of variables.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{PrologSignature, Sorts, Var, widen};

/// [`Signature::share`] copies a shared layer that is in use only to add more symbols than this.
const MOST_UNSHARED_SYMBOLS: usize = 1 << 11;

/// A function or predicate symbol: an index into a [`Signature`]. One name with two arities or kinds is two symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    /// Built-in equality, a binary predicate.
    pub const EQUALS: Symbol = Symbol(0);
    /// The empty list, `[]`.
    pub const NIL: Symbol = Symbol(1);
    /// The list constructor, `[head | tail]`.
    pub const CONS: Symbol = Symbol(2);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Whether a symbol builds terms or atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// Constants are functions of no arguments.
    Function,
    Predicate,
}

/// Where an operator stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

/// Who made a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// Equality, the list constructors, and a logic program's built-in and auxiliary predicates.
    BuiltIn,
    User,
    /// A TPTP `"distinct object"` or number, unequal to every other. Its name is its spelling, quotes included.
    Object,
    Skolem,
    /// The name of a subformula, of a term or of a split component.
    Definition,
    /// The predicate that collects a query's answers.
    Answer,
}

impl Origin {
    /// Whether the prover made the symbol up.
    pub fn is_introduced(self) -> bool {
        matches!(self, Origin::Skolem | Origin::Definition | Origin::Answer)
    }
}

/// What is known of one symbol.
#[derive(Clone, Debug)]
struct Entry {
    /// Where the name ends in `Layer::text`. It starts where the previous one ends.
    end: u32,
    arity: u32,
    kind: Kind,
    origin: Origin,
    /// Whether another symbol had the same name when this one was added.
    has_older_namesake: bool,
}

/// A run of symbols with consecutive ids.
#[derive(Clone, Debug, Default)]
struct Layer {
    /// All names, end to end, so that a name needs no allocation of its own.
    text: String,
    entries: Vec<Entry>,
    /// Hashed by name alone, so that all symbols of one name are found together. The hash is stored too, so that
    /// growing reads no name.
    by_name: HashTable<(Symbol, u32)>,
}

impl Layer {
    fn index(&mut self, symbol: Symbol, hash: u32) {
        self.by_name.insert_unique(widen(hash), (symbol, hash), |&(_, hash)| widen(hash));
    }
}

#[derive(Clone, Debug, Default)]
struct Variables {
    /// In the order of the variables' numbers, from `Var::FIRST_NAMED`.
    names: Vec<Box<str>>,
    by_name: FxHashMap<Box<str>, Var>,
}

fn hash(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

/// The table of symbols and of variable names.
///
/// [`Signature::intern`] gives each combination of name, arity, [`Kind`] and [`Origin`] one [`Symbol`]. Symbols are
/// numbered in the order in which they are added, after the three that every signature has: `=`, `[]` and `[|]`.
///
/// # Introduced symbols
///
/// The prover *introduces* symbols of its own, such as Skolem functions, with [`Signature::fresh`]. Their names must
/// differ from the user's, but a knowledge base is clausified before its queries are known. So if the user takes such
/// a name later, the introduced symbol gets another. Its id stays the same, and no clause has to change.
///
/// ```text
/// let skolem = signature.fresh("sk", 0, Kind::Function, Origin::Skolem);
/// signature.name(skolem)                                                    // "sk1"
/// let users = signature.intern("sk1", 0, Kind::Function, Origin::User);     // a second symbol
/// signature.name(skolem)                                                    // "sk2"
/// ```
///
/// # The rest
///
/// The public fields hold what the input's language adds to its symbols: operators, built-in predicates and sorts.
/// Like `Terms`, a signature has a layer that its clones share and a local one for new symbols.
#[derive(Clone, Debug)]
pub struct Signature {
    shared: Arc<Layer>,
    local: Layer,
    /// The next number to try after each prefix given to `fresh`.
    counters: FxHashMap<Box<str>, u32>,
    /// The new names of the introduced symbols that have given up theirs to the user.
    renamed: FxHashMap<Symbol, Box<str>>,
    /// The introduced symbols before this one still print as they did, but their names are free for new symbols.
    forgotten_before: Symbol,
    /// Whether a Skolem symbol has been added. If not, no term need be searched for one.
    pub has_skolems: bool,
    /// Readable names for some Skolem symbols, such as `fox`, oldest first. Output for programs keeps `sk1`.
    aliases: Arc<Vec<(Symbol, Box<str>)>>,
    variables: Arc<Variables>,
    /// Names are written as in TPTP, where `"a"` is not `a` and `1` is not `'1'`.
    pub has_tptp_names: bool,
    /// The symbols that a file wrote as operators.
    pub fixities: FxHashMap<Symbol, Fixity>,
    /// Present once a logic program has been read. Terms are then written as in Prolog.
    pub programming: Option<Arc<PrologSignature>>,
    /// Present if the input is typed. Every statement is then well sorted, and its quantifiers have guards.
    pub sorts: Option<Arc<Sorts>>,
    /// The predicates that have facts from a table.
    pub tables: Vec<Symbol>,
}

impl Default for Signature {
    fn default() -> Self {
        let mut signature = Signature {
            shared: Arc::default(),
            local: Layer::default(),
            counters: FxHashMap::default(),
            renamed: FxHashMap::default(),
            forgotten_before: Symbol(0),
            has_skolems: false,
            aliases: Arc::default(),
            variables: Arc::default(),
            has_tptp_names: false,
            fixities: FxHashMap::default(),
            programming: None,
            sorts: None,
            tables: Vec::new(),
        };
        signature.intern("=", 2, Kind::Predicate, Origin::BuiltIn);
        signature.intern("[]", 0, Kind::Function, Origin::BuiltIn);
        signature.intern("[|]", 2, Kind::Function, Origin::BuiltIn);
        signature
    }
}

/// One of `x`, `y`, `z`, `u`, `v`, `w`, `x1`, and so on.
pub fn usual_variable(index: usize, capital: bool) -> String {
    let letter = char::from(if capital { b"XYZUVW" } else { b"xyzuvw" }[index % 6]);
    if index < 6 { letter.to_string() } else { format!("{letter}{}", index / 6) }
}

impl Signature {
    /// The one symbol with all four properties, added if it is new.
    pub fn intern(&mut self, name: &str, arity: usize, kind: Kind, origin: Origin) -> Symbol {
        if let Some(symbol) = self.find(name, arity, kind, origin) {
            return symbol;
        }
        let has_older_namesake = self.named(name).next().is_some();
        if has_older_namesake && !origin.is_introduced() {
            self.rename_introduced(name);
        }
        let symbol = Symbol(self.symbols().len() as u32);
        let local = &mut self.local;
        local.text.push_str(name);
        local.entries.push(Entry {
            end: local.text.len() as u32,
            arity: arity as u32,
            kind,
            origin,
            has_older_namesake,
        });
        local.index(symbol, hash(name));
        self.has_skolems |= origin == Origin::Skolem;
        symbol
    }

    /// Gives a fresh name to each introduced symbol that is called `name`, as the user now wants that name.
    fn rename_introduced(&mut self, name: &str) {
        let holders: Vec<Symbol> = self.named(name).filter(|&symbol| self.origin(symbol).is_introduced()).collect();
        for holder in holders {
            let other = self.fresh_name(name.trim_end_matches(|c: char| c.is_ascii_digit()));
            self.local.index(holder, hash(&other));
            self.renamed.insert(holder, other.into());
        }
    }

    /// Moves the local symbols to the shared layer, so that later clones need not copy them. See `Terms::share`.
    pub fn share(&mut self) {
        if self.shared.entries.is_empty() {
            self.shared = Arc::new(std::mem::take(&mut self.local));
        } else if self.local.entries.len() > MOST_UNSHARED_SYMBOLS || Arc::get_mut(&mut self.shared).is_some() {
            let local = std::mem::take(&mut self.local);
            let shared = Arc::make_mut(&mut self.shared);
            let start = shared.text.len() as u32;
            shared.text += &local.text;
            shared.entries.extend(local.entries.into_iter().map(|entry| Entry { end: start + entry.end, ..entry }));
            for (symbol, hash) in local.by_name {
                shared.index(symbol, hash);
            }
        }
    }

    pub fn is_proposition(&self, symbol: Symbol) -> bool {
        self.arity(symbol) == 0 && self.kind(symbol) == Kind::Predicate
    }

    /// The layer that holds a symbol, and its index there.
    #[inline]
    fn locate(&self, symbol: Symbol) -> (&Layer, usize) {
        match symbol.index().checked_sub(self.shared.entries.len()) {
            Some(at) => (&self.local, at),
            None => (&self.shared, symbol.index()),
        }
    }

    #[inline]
    fn entry(&self, symbol: Symbol) -> &Entry {
        let (layer, at) = self.locate(symbol);
        &layer.entries[at]
    }

    pub fn find(&self, name: &str, arity: usize, kind: Kind, origin: Origin) -> Option<Symbol> {
        self.named(name).find(|&s| self.arity(s) == arity && self.kind(s) == kind && self.origin(s) == origin)
    }

    /// Every symbol of this name.
    pub fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = Symbol> + 'a {
        let hash = hash(name);
        let holds_its_name = |symbol| symbol >= self.forgotten_before || !self.origin(symbol).is_introduced();
        let is_namesake = move |&&(symbol, other): &&(Symbol, u32)| {
            other == hash && self.name(symbol) == name && holds_its_name(symbol)
        };
        let alike = self.shared.by_name.iter_hash(widen(hash)).chain(self.local.by_name.iter_hash(widen(hash)));
        alike.filter(is_namesake).map(|entry| entry.0)
    }

    /// The oldest of the user's symbols that had this symbol's name before it did.
    pub fn older_namesake(&self, symbol: Symbol) -> Option<Symbol> {
        if !self.entry(symbol).has_older_namesake {
            return None;
        }
        self.named(self.name(symbol)).filter(|&other| other < symbol && self.origin(other) == Origin::User).min()
    }

    /// A new symbol named `prefix` and a number, whose name no symbol or variable has yet.
    pub fn fresh(&mut self, prefix: &str, arity: usize, kind: Kind, origin: Origin) -> Symbol {
        let name = self.fresh_name(prefix);
        self.intern(&name, arity, kind, origin)
    }

    fn fresh_name(&mut self, prefix: &str) -> String {
        let mut number = self.counters.get(prefix).copied().unwrap_or(1);
        loop {
            let name = format!("{prefix}{number}");
            number += 1;
            if !self.is_taken(&name) {
                self.counters.insert(prefix.into(), number);
                return name;
            }
        }
    }

    /// Frees the names of the introduced symbols for new ones. Their ids stay valid.
    pub fn forget_introduced(&mut self) {
        self.forgotten_before = Symbol(self.symbols().len() as u32);
        self.counters.clear();
        self.aliases = Arc::default();
    }

    /// Gives a symbol the first of `candidates` that is free, if any is, as its alias. The symbol must be newer than
    /// all that have an alias, so that the list stays sorted.
    pub fn give_alias(&mut self, symbol: Symbol, mut candidates: impl Iterator<Item = String>) {
        const MOST_ALIASES: usize = 500;
        if self.aliases.len() >= MOST_ALIASES {
            return;
        }
        let is_free = |name: &String| !self.is_taken(name) && self.aliases.iter().all(|alias| *alias.1 != **name);
        if let Some(name) = candidates.find(is_free) {
            Arc::make_mut(&mut self.aliases).push((symbol, name.into()));
        }
    }

    /// The readable name of a Skolem symbol, unless it has none or the user has since taken that name.
    pub fn alias(&self, symbol: Symbol) -> Option<&str> {
        let place = self.aliases.binary_search_by_key(&symbol, |alias| alias.0).ok()?;
        Some(&*self.aliases[place].1).filter(|name| !self.is_taken(name))
    }

    /// Whether a symbol or a variable has this name.
    pub fn is_taken(&self, name: &str) -> bool {
        self.named(name).next().is_some() || self.variables.by_name.contains_key(name)
    }

    /// Whether the symbol is the predicate that stands for a sort.
    pub fn is_sort(&self, symbol: Symbol) -> bool {
        self.sorts.as_ref().is_some_and(|sorts| sorts.all.contains(&symbol))
    }

    pub fn is_variable_name(&self, name: &str) -> bool {
        self.variables.by_name.contains_key(name)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        let (layer, at) = self.locate(symbol);
        if layer.entries[at].origin.is_introduced()
            && let Some(name) = self.renamed.get(&symbol)
        {
            return name;
        }
        let start = at.checked_sub(1).map_or(0, |previous| layer.entries[previous].end);
        &layer.text[start as usize..layer.entries[at].end as usize]
    }

    pub fn arity(&self, symbol: Symbol) -> usize {
        self.entry(symbol).arity as usize
    }

    pub fn kind(&self, symbol: Symbol) -> Kind {
        self.entry(symbol).kind
    }

    pub fn origin(&self, symbol: Symbol) -> Origin {
        self.entry(symbol).origin
    }

    /// All symbols, oldest first.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + use<> {
        (0..(self.shared.entries.len() + self.local.entries.len()) as u32).map(Symbol)
    }

    /// The variable of this name. The same name is the same variable in every statement; scope tells them apart.
    pub fn variable(&mut self, name: &str) -> Var {
        if let Some(&var) = self.variables.by_name.get(name) {
            return var;
        }
        self.rename_introduced(name);
        let variables = Arc::make_mut(&mut self.variables);
        let var = Var(Var::FIRST_NAMED + variables.names.len() as u32);
        variables.names.push(name.into());
        variables.by_name.insert(name.into(), var);
        var
    }

    /// Whether the user writes variables with capitals, to judge by the first.
    pub fn has_capital_variables(&self) -> bool {
        self.variables
            .names
            .iter()
            .find(|name| name.starts_with(char::is_alphabetic))
            .is_some_and(|name| name.starts_with(char::is_uppercase))
    }

    /// The variable called [`usual_variable`], unless a symbol has that name.
    pub fn nth_variable(&mut self, index: usize, capital: bool) -> Option<Var> {
        let name = usual_variable(index, capital);
        let is_free = self.named(&name).next().is_none();
        is_free.then(|| self.variable(&name))
    }

    /// The name of a variable, or `None` for the numbered variables that engines use.
    pub fn variable_name(&self, var: Var) -> Option<&str> {
        var.0.checked_sub(Var::FIRST_NAMED).map(|index| &*self.variables.names[index as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arity_and_kind_tell_namesakes_apart() {
        let mut signature = Signature::default();
        let unary = signature.intern("p", 1, Kind::Predicate, Origin::User);
        assert_eq!(unary, signature.intern("p", 1, Kind::Predicate, Origin::User));
        assert_ne!(unary, signature.intern("p", 2, Kind::Predicate, Origin::User));
        assert_ne!(unary, signature.intern("p", 1, Kind::Function, Origin::User));
        assert_eq!(signature.named("p").count(), 3);
    }

    #[test]
    fn fresh_names_avoid_the_users() {
        let mut signature = Signature::default();
        signature.intern("sk1", 3, Kind::Predicate, Origin::User);
        signature.variable("sk2");
        let skolem = signature.fresh("sk", 0, Kind::Function, Origin::Skolem);
        assert_eq!(signature.name(skolem), "sk3");
        signature.share();
        let mut later = signature.clone();
        let users = later.intern("sk3", 0, Kind::Function, Origin::User);
        assert_eq!([users, skolem].map(|symbol| later.name(symbol)), ["sk3", "sk4"]);
        assert_eq!((later.named("sk3").count(), signature.name(skolem)), (1, "sk3"));
    }
}
