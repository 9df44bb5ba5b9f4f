//! What the user wrote, after parsing: a [`Problem`], with its statements and queries.

use rustc_hash::FxHashSet;

use super::{Bank, Chunked, Formula, Linkage, Symbol, Var, WrittenQuery};

/// Where something starts. Lines and columns count from 1, columns in characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place {
    /// An index into `Problem::files`.
    pub file: u32,
    pub line: u32,
    pub column: u32,
}

/// The part that a statement plays. All are assumed true; the role only guides the search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Axiom,
    Hypothesis,
    /// A TPTP goal that comes already negated.
    NegatedConjecture,
    /// A statement that the reader adds to typed input: a sort is not empty, or a function keeps to its type.
    Typing,
}

/// What a statement says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    /// A closed formula.
    Formula(Formula),
    /// These constants differ pairwise. None is listed twice.
    Distinct(Box<[Symbol]>),
}

/// One fact, rule or axiom of a knowledge base, with where it was written.
#[derive(Clone, Debug)]
pub struct Statement {
    pub claim: Claim,
    pub label: Option<Box<str>>,
    pub role: Role,
    pub place: Place,
}

/// The question whether `∃ unknowns body` follows, and for which values of the unknowns.
#[derive(Clone, Debug)]
pub struct Query {
    /// Its free variables are among `unknowns`.
    pub body: Formula,
    /// The variables that answers report, all different. Empty for a yes-or-no question.
    pub unknowns: Vec<Var>,
    pub label: Option<Box<str>>,
    /// `None` for a query that is in no file.
    pub place: Option<Place>,
    /// If the query is the conjunction of several TPTP conjectures, where those after the first are.
    pub others: Vec<Place>,
    /// Present if the query is in Prolog's notation.
    pub written: Option<std::sync::Arc<WrittenQuery>>,
}

impl Query {
    /// The same question with no unknowns, whose negation has no answer literal.
    pub fn closed(&self) -> Query {
        Query { body: self.formula(), unknowns: Vec::new(), ..self.clone() }
    }

    /// A query that is in no file.
    pub fn new(body: Formula, unknowns: Vec<Var>) -> Query {
        Query { body, unknowns, label: None, place: None, others: Vec::new(), written: None }
    }

    /// Turns the body's outermost existential variables into unknowns, so that answers report their values:
    /// `∃x ∃y P(x, y)` becomes `P(x, y)` with the unknowns `x` and `y`. Stops at the first `hidden` variable.
    pub fn ask_for_witnesses(&mut self, hidden: &[Var]) {
        while let Formula::Exists(var, inner) = &mut self.body
            && !self.unknowns.contains(var)
            && !hidden.contains(var)
        {
            self.unknowns.push(*var);
            self.body = std::mem::replace(inner, Formula::True);
        }
    }

    /// As `ask_for_witnesses`, but for typed input too, where it takes at most `most` variables. Their guards stay
    /// at the front of the body: `∃x (s(x) ∧ ∃y (t(y) ∧ F))` becomes `s(x) ∧ (t(y) ∧ F)`.
    pub fn ask_for_sorted_witnesses(&mut self, most: usize, bank: &Bank) {
        let Some(sorts) = &bank.signature.sorts else { return self.ask_for_witnesses(&[]) };
        let mut guards = Vec::new();
        while let Some((var, ..)) = sorts.binder(&self.body, &bank.terms)
            && !self.unknowns.contains(&var)
            && guards.len() < most
            && let Formula::Exists(_, inner) = &mut self.body
            && let Formula::And(parts) = &mut **inner
        {
            self.unknowns.push(var);
            guards.push(parts.remove(0));
            self.body = parts.remove(0);
        }
        let body = std::mem::replace(&mut self.body, Formula::True);
        self.body = guards.into_iter().rfold(body, |body, guard| Formula::And(vec![guard, body]));
    }

    /// The query as a closed formula.
    pub fn formula(&self) -> Formula {
        self.body.clone().exists(&self.unknowns)
    }
}

/// The language of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// The textbook language.
    #[default]
    Native,
    /// Prolog, which includes Datalog.
    Prolog,
    /// TPTP: `fof` and `cnf`, and `tff` and `tcf` with sorts.
    Tptp,
    /// The language of Prover9 and Mace4.
    Prover9,
}

/// A knowledge base as it was read, with the queries that its files hold.
///
/// Every reader produces a `Problem`, whatever its language, so nothing after it deals with text. The formulas are
/// still as the user wrote them. That makes a problem what the checker holds a proof or a model against.
///
/// ```text
/// Man(socrates).               statements[0]   the formula Man(socrates), at line 1
/// ∀x (Man(x) → Mortal(x)).     statements[1]   the formula ∀x (Man(x) → Mortal(x)), at line 2
/// ?- Mortal(y)                 queries[0]      the body Mortal(y), with the unknown y
/// ```
///
/// Clauses and proofs cite a statement by its index. Statements are added at the end, so whatever was prepared from
/// the earlier ones can be extended. They are in a [`Chunked`] list, so a query can cheaply clone the problem and add
/// some of its own. The ids in a problem refer to the [`Bank`] that it was read into.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// The names of the files that were read, includes too, as they are shown to the user.
    pub files: Chunked<String>,
    pub statements: Chunked<Statement>,
    /// Several TPTP conjectures are one query, their conjunction.
    pub queries: Vec<Query>,
    pub dialect: Dialect,
    /// Whether a query's negation may be asked too, as `--decide` does. A typed problem may then need more guards.
    pub may_assert_query: bool,
    /// Whether a file in the textbook language has a rule that is written head first.
    pub has_rules: bool,
    /// Present if a file is a logic program.
    pub linkage: Option<std::sync::Arc<Linkage>>,
    /// The text of each TPTP file, with its index in `files`: a derivation cites statements as they were written.
    pub tptp_texts: Vec<(u32, std::sync::Arc<String>)>,
}

impl Problem {
    /// The symbols of the statements and the query, oldest first, without `=`.
    pub fn vocabulary(&self, query: Option<&Query>, bank: &Bank) -> Vec<Symbol> {
        let mut symbols = FxHashSet::default();
        let mut note = |atom| bank.terms.for_each_symbol(atom, |symbol| _ = symbols.insert(symbol));
        if let Some(query) = query {
            query.body.for_each_atom(&mut note);
        }
        let mut distinct = Vec::<Symbol>::new();
        for statement in self.statements.iter() {
            match &statement.claim {
                Claim::Formula(formula) => formula.for_each_atom(&mut note),
                Claim::Distinct(members) => distinct.extend(members),
            }
        }
        symbols.extend(distinct);
        let mut symbols: Vec<Symbol> = symbols.into_iter().filter(|&symbol| symbol != Symbol::EQUALS).collect();
        symbols.sort_unstable();
        symbols
    }

    /// Where a statement is, as `file:line`, with its label if it has one.
    pub fn cite(&self, statement: u32) -> String {
        let Statement { place, label, .. } = &self.statements[statement as usize];
        let label = label.as_ref().map_or(String::new(), |label| format!(" ({label})"));
        format!("{}:{}{label}", self.files[place.file as usize], place.line)
    }
}
