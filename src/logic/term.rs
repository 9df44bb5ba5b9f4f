//! Terms, stored by hash-consing: each distinct term is built once, so equal terms have equal ids.
//!
//! A term is a variable or an *application* of a symbol to arguments. A constant is an application to no arguments,
//! and an atom is an application of a predicate symbol. [`Terms`] describes how they are stored.

use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Symbol;
use super::stack::deep;

/// A variable. Engines number their variables from 0. A variable with a name comes from `Signature::variable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// Named variables are numbered from here, so that they never meet an engine's.
    pub const FIRST_NAMED: u32 = 1 << 30;

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// This variable's bit in [`Terms::var_mask`]. Every 32nd variable has the same bit.
    #[inline]
    pub fn mask(self) -> u32 {
        1 << (self.0 % 32)
    }
}

/// The id of a term: a variable's number, or the position of an application in a [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(super) u32);

impl Term {
    /// The bit that is set in the id of a variable.
    pub(super) const VARIABLE: u32 = 1 << 31;

    #[inline]
    pub fn is_var(self) -> bool {
        self.0 & Self::VARIABLE != 0
    }

    #[inline]
    pub fn as_var(self) -> Option<Var> {
        self.is_var().then_some(Var(self.0 & !Self::VARIABLE))
    }

    /// The id as a plain number, for packed storage.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub const fn from_bits(bits: u32) -> Term {
        Term(bits)
    }
}

impl From<Var> for Term {
    #[inline]
    fn from(var: Var) -> Term {
        Term(var.0 | Term::VARIABLE)
    }
}

// The offsets of the words in an application's header, and the header's length.
const SYMBOL: usize = 0;
const ARITY: usize = 1;
const SIZE: usize = 2;
const VAR_MASK: usize = 3;
const HEADER: usize = 4;

/// [`Terms::share`] copies a shared layer that is in use only to add more words than this.
const MOST_UNSHARED_WORDS: usize = 1 << 14;

/// The arena that stores applications. A variable needs no storage, as its id says all about it.
///
/// [`Terms::app`] builds an application, or returns the old id if it has been built before. So `==` on ids compares
/// whole terms, and a subterm is stored once however often it occurs. Terms never change: [`Terms::map_args`] and
/// [`Terms::map_vars`] build new ones. A method that says "application" must not be given a variable.
///
/// # Layout
///
/// An application is one run of 32-bit words, so that reading it usually touches one cache line. Its id is the
/// position of its first word. The header caches the size and the variables, so [`Terms::size`] and
/// [`Terms::is_ground`] take constant time.
///
/// ```text
///                                            id   symbol  arity  size  var mask  arguments
/// let a = terms.app(A, &[]);                  0   A       0      1     0
/// let t = terms.app(F, &[a, Var(1).into()]);  4   F       2      3     0b10      0, Var(1)
/// ```
///
/// Between the header and the arguments lie `NOTES` more words. They start at zero, and the arena's owner can cache
/// what it likes there with [`Terms::set_note`]. The given-clause loop does; the arena of a `Bank` has no notes.
///
/// # Layers
///
/// An arena without notes has two layers. [`Terms::share`] moves its terms to the *shared* layer, which clones only
/// point to. New terms go to the *local* layer, which a clone copies. Ids run on from one layer into the next.
#[derive(Clone, Debug, Default)]
pub struct Terms<const NOTES: usize = 0> {
    shared: Arc<Layer>,
    /// The number of words in `shared`, and so the id of the first term in `local`.
    start: usize,
    local: Layer,
}

#[derive(Clone, Debug, Default)]
struct Layer {
    words: Vec<Term>,
    /// Finds an application by its symbol and arguments. The hash is stored too, so that growing reads no term.
    table: HashTable<(Term, u32)>,
    /// The constants, indexed by symbol, which saves hashing them. Only the lowest layer in use has this index.
    constants: Vec<Term>,
}

impl Layer {
    #[inline]
    fn constant(&self, symbol: Symbol) -> Option<Term> {
        self.constants.get(symbol.index()).copied().filter(|&term| term != NOT_BUILT)
    }

    fn add_constant(&mut self, symbol: Symbol, term: Term) {
        self.constants.resize(self.constants.len().max(symbol.index() + 1), NOT_BUILT);
        self.constants[symbol.index()] = term;
    }

    #[inline]
    fn add_hashed(&mut self, hash: u32, term: Term) {
        self.table.insert_unique(widen(hash), (term, hash), |&(_, hash)| widen(hash));
    }
}

/// Marks a gap in `Layer::constants`.
const NOT_BUILT: Term = Term(u32::MAX);

#[inline]
fn hash(symbol: Symbol, args: &[Term]) -> u32 {
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    let start = u64::from(symbol.0 + 1).wrapping_mul(MULTIPLIER);
    let mixed = args.iter().fold(start, |sum, arg| (sum.rotate_left(26) ^ u64::from(arg.0)).wrapping_mul(MULTIPLIER));
    (mixed >> 32) as u32
}

/// Spreads a 32-bit hash over 64 bits, as a `HashTable` takes its bucket from the low bits and its tag from the high.
#[inline]
pub fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Terms {
    /// Moves the local terms to the shared layer, so that later clones need not copy them.
    ///
    /// While other clones use the shared layer, adding to it means copying it whole. A few terms are not worth that,
    /// and stay local.
    pub fn share(&mut self) {
        if self.start == 0 {
            self.shared = Arc::new(std::mem::take(&mut self.local));
        } else if self.local.words.len() > MOST_UNSHARED_WORDS || Arc::get_mut(&mut self.shared).is_some() {
            let local = std::mem::take(&mut self.local);
            let shared = Arc::make_mut(&mut self.shared);
            shared.words.extend(local.words);
            for (term, hash) in local.table {
                match shared.words[term.0 as usize..] {
                    // The second word is the arity.
                    [symbol, Term(0), ..] => shared.add_constant(Symbol(symbol.0), term),
                    _ => shared.add_hashed(hash, term),
                }
            }
        }
        self.start = self.shared.words.len();
    }
}

impl<const NOTES: usize> Terms<NOTES> {
    /// Whether there are shared terms. For an arena with notes the compiler knows that there are none.
    #[inline]
    fn is_layered(&self) -> bool {
        NOTES == 0 && self.start > 0
    }

    /// The words of the layer that holds an application, and its position among them.
    #[inline]
    fn locate(&self, term: Term) -> (&[Term], usize) {
        match term.0 as usize {
            at if NOTES > 0 => (&self.local.words, at),
            at if at < self.start => (&self.shared.words, at),
            at => (&self.local.words, at - self.start),
        }
    }

    #[inline]
    fn word(&self, term: Term, offset: usize) -> Term {
        let (words, at) = self.locate(term);
        words[at + offset]
    }

    /// The application of `symbol` to `args`, if it has been built.
    #[inline]
    pub fn find(&self, symbol: Symbol, args: &[Term]) -> Option<Term> {
        match args {
            [] if !self.is_layered() => self.local.constant(symbol),
            [] => self.shared.constant(symbol).or_else(|| self.find_hashed(hash(symbol, args), symbol, args)),
            _ => self.find_hashed(hash(symbol, args), symbol, args),
        }
    }

    #[inline]
    fn find_hashed(&self, hash: u32, symbol: Symbol, args: &[Term]) -> Option<Term> {
        let same = |&(term, other): &(Term, u32)| {
            other == hash && self.symbol(term) == symbol && self.args(term).iter().eq(args)
        };
        // A shared term has only shared arguments.
        let may_be_shared =
            || self.is_layered() && args.iter().all(|arg| arg.is_var() || (arg.0 as usize) < self.start);
        let found = self.local.table.find(widen(hash), same);
        found.or_else(|| may_be_shared().then(|| self.shared.table.find(widen(hash), same))?).map(|&(term, _)| term)
    }

    /// The application of `symbol` to `args`, which is built if it is new.
    #[inline]
    pub fn app(&mut self, symbol: Symbol, args: &[Term]) -> Term {
        if args.is_empty() {
            return self.find(symbol, args).unwrap_or_else(|| self.insert(hash(symbol, args), symbol, args));
        }
        let hash = hash(symbol, args);
        self.find_hashed(hash, symbol, args).unwrap_or_else(|| self.insert(hash, symbol, args))
    }

    fn insert(&mut self, hash: u32, symbol: Symbol, args: &[Term]) -> Term {
        assert!(self.footprint() < Term::VARIABLE as usize, "the term arena is full");
        let term = Term(self.footprint() as u32);
        let size = args.iter().fold(1u32, |sum, &arg| sum.saturating_add(self.size(arg)));
        let mask = args.iter().fold(0, |mask, &arg| mask | self.var_mask(arg));
        self.local.words.extend([symbol.0, args.len() as u32, size, mask].map(Term));
        self.local.words.extend([Term(0); NOTES]);
        self.local.words.extend(args.iter().copied());
        if args.is_empty() && !self.is_layered() {
            self.local.add_constant(symbol, term);
        } else {
            self.local.add_hashed(hash, term);
        }
        term
    }

    /// The function or predicate symbol at the top of an application.
    #[inline]
    pub fn symbol(&self, term: Term) -> Symbol {
        Symbol(self.word(term, SYMBOL).0)
    }

    /// The arguments of an application.
    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        let (words, at) = self.locate(term);
        let start = at + HEADER + NOTES;
        &words[start..start + words[at + ARITY].0 as usize]
    }

    /// The number of arguments of an application.
    #[inline]
    pub fn arity(&self, term: Term) -> usize {
        self.word(term, ARITY).0 as usize
    }

    /// One argument of an application.
    #[inline]
    pub fn arg(&self, term: Term, index: usize) -> Term {
        self.word(term, HEADER + NOTES + index)
    }

    /// The number of symbols and variables in the term when it is written out. Shared subterms can make that
    /// exponential in the arena's size, so it stops at `u32::MAX`.
    #[inline]
    pub fn size(&self, term: Term) -> u32 {
        if term.is_var() { 1 } else { self.word(term, SIZE).0 }
    }

    /// The union of [`Var::mask`] over the term's variables.
    #[inline]
    pub fn var_mask(&self, term: Term) -> u32 {
        term.as_var().map_or_else(|| self.word(term, VAR_MASK).0, Var::mask)
    }

    #[inline]
    pub fn is_ground(&self, term: Term) -> bool {
        self.var_mask(term) == 0
    }

    /// The two sides of an atom, if it is an equation.
    #[inline]
    pub fn sides(&self, atom: Term) -> Option<[Term; 2]> {
        (self.symbol(atom) == Symbol::EQUALS).then(|| [self.arg(atom, 0), self.arg(atom, 1)])
    }

    /// Reads one of the `NOTES` words of an application.
    #[inline]
    pub fn note(&self, term: Term, index: usize) -> u32 {
        self.word(term, HEADER + index).0
    }

    #[inline]
    pub fn set_note(&mut self, term: Term, index: usize, value: u32) {
        self.local.words[term.0 as usize + HEADER + index] = Term(value);
    }

    /// The size of the arena in words.
    pub fn footprint(&self) -> usize {
        self.start + self.local.words.len()
    }

    /// Forgets every term and keeps the memory.
    pub fn clear(&mut self) {
        self.start = 0;
        self.local.words.clear();
        self.local.table.clear();
        self.local.constants.clear();
    }

    /// The application with `change` applied to each argument.
    #[inline]
    pub fn map_args(&mut self, term: Term, mut change: impl FnMut(&mut Self, Term) -> Term) -> Term {
        let mut args = SmallVec::<[Term; 8]>::new();
        let mut changed = false;
        for index in 0..self.arity(term) {
            let old = self.arg(term, index);
            let new = change(self, old);
            changed |= old != new;
            args.push(new);
        }
        if changed { self.app(self.symbol(term), &args) } else { term }
    }

    /// The term with each variable replaced. The replacements are simultaneous: their variables are left alone.
    pub fn map_vars(&mut self, term: Term, replace: &mut impl FnMut(Var) -> Term) -> Term {
        match term.as_var() {
            Some(var) => replace(var),
            None if self.is_ground(term) => term,
            None => deep(|| self.map_args(term, |terms, arg| terms.map_vars(arg, replace))),
        }
    }

    /// Calls `visit` on the term and its subterms, left to right. It enters only those for which `visit` is true.
    ///
    /// A large subterm is visited once however often it occurs, and a small one each time. So the time is linear in
    /// the number of distinct subterms. There is no recursion, so a term of any depth is safe.
    pub fn walk(&self, term: Term, mut visit: impl FnMut(Term) -> bool) {
        const SMALLEST_REMEMBERED: u32 = 64;
        let mut seen = FxHashSet::default();
        let mut pending: SmallVec<[Term; 16]> = smallvec::smallvec![term];
        while let Some(term) = pending.pop() {
            let is_due = self.size(term) < SMALLEST_REMEMBERED || seen.insert(term);
            if is_due && visit(term) && !term.is_var() {
                pending.extend(self.args(term).iter().rev().copied());
            }
        }
    }

    /// Calls `visit` on each variable, left to right, perhaps more than once.
    pub fn for_each_var(&self, term: Term, mut visit: impl FnMut(Var)) {
        self.walk(term, |term| {
            if let Some(var) = term.as_var() {
                visit(var);
            }
            !self.is_ground(term)
        });
    }

    /// Calls `visit` on each symbol, left to right, perhaps more than once.
    pub fn for_each_symbol(&self, term: Term, mut visit: impl FnMut(Symbol)) {
        self.walk(term, |term| {
            if !term.is_var() {
                visit(self.symbol(term));
            }
            true
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_terms_share_an_id_and_cache_size_and_groundness() {
        let mut terms = Terms::<0>::default();
        let a = terms.app(Symbol(3), &[]);
        let open = terms.app(Symbol(4), &[a, Var(0).into()]);
        assert_eq!(open, terms.app(Symbol(4), &[a, Var(0).into()]));
        assert_eq!((terms.size(open), terms.is_ground(open)), (3, false));
        let closed = terms.map_vars(open, &mut |_| a);
        assert_eq!((terms.args(closed), terms.is_ground(closed)), (&[a, a][..], true));
    }

    #[test]
    fn an_arena_in_layers_gives_the_ids_of_a_plain_one() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut plain = Terms::<0>::default();
        let mut layered = Terms::default();
        let mut copies = Vec::new();
        for round in 0..6_000 {
            let term = crate::testing::random_term(&mut random.clone(), &mut plain, round / 1_000);
            assert_eq!(term, crate::testing::random_term(&mut random, &mut layered, round / 1_000));
            if round % 97 == 1 {
                layered.share();
                copies.push(layered.clone());
                if round % 5 == 0 {
                    copies.clear();
                }
            }
        }
        assert!(layered.start > MOST_UNSHARED_WORDS && layered.footprint() == plain.footprint());
    }

    #[test]
    fn walking_an_exponential_term_is_quick() {
        let mut terms = Terms::<0>::default();
        let tower = (0..200).fold(Term::from(Var(7)), |term, _| terms.app(Symbol(3), &[term, term]));
        let mut found = FxHashSet::default();
        terms.for_each_var(tower, |var| _ = found.insert(var));
        assert_eq!((terms.size(tower), found.len()), (u32::MAX, 1));
    }
}
