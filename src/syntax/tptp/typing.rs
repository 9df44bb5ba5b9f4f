//! Sorts: their declarations, and the pass that checks every statement against them and makes it untyped.
//!
//! Each sort becomes a predicate, and each quantifier gets that predicate as a *guard*:
//!
//! ```text
//! ![X: cat]: purrs(X)    becomes    ∀X (cat(X) → purrs(X))
//! ?[X: cat]: purrs(X)    becomes    ∃X (cat(X) ∧ purrs(X))
//! ```
//!
//! Axioms are added to say that each sort has a member, and that each function keeps to its type. The pass runs when
//! all files of a batch are read. Until then a variable has its sort in its name, as in `X:cat`.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{
    Bank, Claim, Formula, Kind, Origin, Place, Query, Role, SORT, Sorts, Statement, Symbol, Term, Type, Var,
};
use crate::syntax::diagnostic::Cause;
use crate::syntax::log::MAX_MESSAGES;
use crate::syntax::{Diagnostic, ReadError, Reading};

/// Where each sort and each typed symbol was declared.
pub type Places = FxHashMap<Symbol, Place>;

fn sort_predicate(sort: &str, bank: &mut Bank) -> Symbol {
    bank.signature.intern(&format!("{SORT}{sort}"), 1, Kind::Predicate, Origin::User)
}

/// The sorts of the signature, which are made at the first use.
fn sorts(bank: &mut Bank) -> &mut Sorts {
    let default = sort_predicate("$i", bank);
    let new = || Arc::new(Sorts { default, all: Vec::new(), types: FxHashMap::default() });
    Arc::make_mut(bank.signature.sorts.get_or_insert_with(new))
}

fn declared_sort(sort: &str, bank: &mut Bank) -> Result<Symbol, String> {
    let symbol = sort_predicate(sort, bank);
    let is_declared = sort == "$i" || bank.signature.sorts.as_ref().is_some_and(|sorts| sorts.all.contains(&symbol));
    if is_declared { Ok(symbol) } else { Err(format!("the sort `{sort}` is not declared")) }
}

/// The variable that has the sort in its name. The default sort `$i` needs none.
pub fn with_sort(var: Var, sort: &str, bank: &mut Bank) -> Result<Var, String> {
    if sort == "$i" {
        return Ok(var);
    }
    declared_sort(sort, bank)?;
    Ok(bank.signature.variable(&format!("{}:{sort}", bank.signature.variable_name(var).unwrap_or_default())))
}

/// Declares a sort, or the type of a symbol, and returns the symbol. `words` are the sorts of the arguments, and then
/// that of the result.
pub fn declare(
    name: &str,
    origin: Origin,
    words: &[Cow<str>],
    place: Place,
    places: &mut Places,
    bank: &mut Bank,
) -> Result<Symbol, String> {
    let (last, arguments) = words.split_last().expect("the grammar has a sort in each declaration");
    if origin == Origin::Object && (!arguments.is_empty() || last == "$o" || last == "$tType") {
        return Err(format!("{name} is an object, so its type must be one sort"));
    }
    let symbol = if last == "$tType" && arguments.is_empty() {
        if name.starts_with('$') && !name.starts_with("$$") {
            return Err("a sort cannot begin with `$`".into());
        }
        let sort = sort_predicate(name, bank);
        let all = &mut sorts(bank).all;
        if !all.contains(&sort) {
            all.push(sort);
        }
        sort
    } else {
        let arguments: Vec<Symbol> =
            arguments.iter().map(|sort| declared_sort(sort, bank)).collect::<Result<_, _>>()?;
        let (kind, result) =
            if last == "$o" { (Kind::Predicate, None) } else { (Kind::Function, Some(declared_sort(last, bank)?)) };
        let symbol = bank.signature.intern(name, arguments.len(), kind, origin);
        let declared = Type { arguments, result };
        if *sorts(bank).types.entry(symbol).or_insert(declared.clone()) != declared {
            return Err(format!("`{name}` is declared again, with another type"));
        }
        symbol
    };
    places.entry(symbol).or_insert(place);
    Ok(symbol)
}

/// Checks the sorts in formulas, and puts the guards in.
struct SortChecker<'a> {
    bank: &'a mut Bank,
    sorts: Sorts,
    /// The variables in scope, each with its sort.
    scope: Vec<(Var, Symbol)>,
    /// From a variable such as `X:cat` to its `X`.
    plain: FxHashMap<Var, Var>,
    /// The text is a query that was given apart: a variable has the sort that its use shows, and no function is new.
    is_standalone: bool,
}

impl<'a> SortChecker<'a> {
    fn new(bank: &'a mut Bank, is_standalone: bool) -> SortChecker<'a> {
        SortChecker { sorts: sorts(bank).clone(), bank, scope: Vec::new(), plain: FxHashMap::default(), is_standalone }
    }

    /// The sort that a variable's first telling use shows: as a side of an equation, or as an argument.
    fn sort_by_use(&self, var: Var, body: &Formula) -> Option<Symbol> {
        let terms = &self.bank.terms;
        let mut found = None;
        body.for_each_atom(&mut |atom| {
            terms.walk(atom, |term| {
                if !term.is_var()
                    && let Some(place) = terms.args(term).iter().position(|&arg| arg == var.into())
                {
                    let of_other_side = terms
                        .sides(term)
                        .and_then(|sides| self.sorts.of(sides[1 - place], &self.scope, self.bank).ok());
                    let of_argument = self.sorts.types.get(&terms.symbol(term)).map(|known| known.arguments[place]);
                    found = found.or(of_other_side).or(of_argument);
                }
                true
            })
        });
        found
    }

    /// Gives each undeclared symbol of an atom the default sort, for its arguments and its result.
    fn add_defaults(&mut self, atom: Term) -> Result<(), String> {
        if self.is_standalone {
            return Ok(());
        }
        let signature = &self.bank.signature;
        let mut undeclared = Vec::new();
        self.bank.terms.for_each_symbol(atom, |symbol| {
            if symbol != Symbol::EQUALS && !self.sorts.types.contains_key(&symbol) {
                undeclared.push(symbol);
            }
        });
        for symbol in undeclared {
            let name = signature.name(symbol);
            let is_typed_namesake = |other: Symbol| {
                other != symbol
                    && signature.origin(other) == signature.origin(symbol)
                    && self.sorts.types.contains_key(&other)
            };
            if signature.named(name).any(is_typed_namesake) {
                return Err(format!("`{name}` is not used as its type says"));
            }
            let default = self.sorts.default;
            let result = (signature.kind(symbol) == Kind::Function).then_some(default);
            self.sorts.types.insert(symbol, Type { arguments: vec![default; signature.arity(symbol)], result });
        }
        Ok(())
    }

    fn formula(&mut self, formula: &Formula) -> Result<Formula, String> {
        match formula {
            Formula::Atom(atom) => {
                self.add_defaults(*atom)?;
                let atom =
                    self.bank.terms.map_vars(*atom, &mut |var| self.plain.get(&var).copied().unwrap_or(var).into());
                self.sorts.check(atom, &self.scope, self.bank).map(|()| Formula::Atom(atom))
            }
            Formula::Forall(var, body) => self.quantified(true, *var, body),
            Formula::Exists(var, body) => self.quantified(false, *var, body),
            _ => {
                let mut error = None;
                let mapped = formula.map_children(|child| {
                    self.formula(child).unwrap_or_else(|message| {
                        error.get_or_insert(message);
                        Formula::True
                    })
                });
                error.map_or(Ok(mapped), Err)
            }
        }
    }

    fn quantified(&mut self, is_universal: bool, var: Var, body: &Formula) -> Result<Formula, String> {
        let name = self.bank.signature.variable_name(var).unwrap_or_default().to_owned();
        let (plain, sort) = match name.split_once(':') {
            Some((name, sort)) => (self.bank.signature.variable(name), sort_predicate(sort, self.bank)),
            None if self.is_standalone => (var, self.sort_by_use(var, body).unwrap_or(self.sorts.default)),
            None => (var, self.sorts.default),
        };
        if !self.sorts.all.contains(&sort) {
            if self.is_standalone {
                return Err(format!("nothing shows the sort of `{name}`: write it as in `![X: cat]: ...`"));
            }
            self.sorts.all.push(sort);
        }
        self.plain.insert(var, plain);
        self.scope.push((plain, sort));
        let scope = self.formula(body)?;
        self.scope.pop();
        Ok(guarded(is_universal, plain, sort, scope, self.bank))
    }

    fn claim(&mut self, claim: &Claim) -> Result<Claim, String> {
        self.scope.clear();
        match claim {
            Claim::Formula(formula) => self.formula(formula).map(Claim::Formula),
            Claim::Distinct(members) => {
                for pair in members.windows(2) {
                    let sides = [pair[0], pair[1]].map(|member| self.bank.terms.app(member, &[]));
                    let equation = Formula::Atom(self.bank.terms.app(Symbol::EQUALS, &sides));
                    self.formula(&equation)?;
                }
                Ok(claim.clone())
            }
        }
    }

    fn query(&mut self, query: &Query) -> Result<Query, String> {
        self.scope.clear();
        let mut sorted = Query { body: self.formula(&query.formula())?, unknowns: Vec::new(), ..query.clone() };
        self.bank.signature.sorts = Some(Arc::new(self.sorts.clone()));
        // A guard stands between two quantifiers of a question, so all that follow the first are unknowns too.
        let most = if query.unknowns.is_empty() { 0 } else { usize::MAX };
        sorted.ask_for_sorted_witnesses(most, self.bank);
        Ok(sorted)
    }

    /// The axiom that a function keeps to its type, such as `∀X1 (cat(X1) → dog(rival(X1)))`. `None` for a predicate.
    fn type_axiom(&mut self, function: Symbol) -> Option<Formula> {
        let Type { arguments, result } = self.sorts.types[&function].clone();
        let variables: Vec<Var> =
            (1..=arguments.len()).map(|number| self.bank.signature.variable(&format!("X{number}"))).collect();
        let value = self.bank.terms.app(function, &variables.iter().map(|&var| var.into()).collect::<Vec<_>>());
        let fact = Formula::Atom(self.bank.terms.app(result?, &[value]));
        Some(
            variables
                .into_iter()
                .zip(arguments)
                .rfold(fact, |scope, (var, sort)| guarded(true, var, sort, scope, self.bank)),
        )
    }

    /// The axioms of the sorts and functions that are not among the `earlier` ones, each with its symbol.
    fn new_axioms(&mut self, earlier: Option<&Sorts>) -> Vec<(Symbol, Formula)> {
        let old: FxHashSet<Symbol> =
            earlier.iter().flat_map(|sorts| sorts.types.keys().chain(&sorts.all)).copied().collect();
        let Sorts { default, all, types } = &mut self.sorts;
        let uses_default =
            types.values().any(|known| known.result == Some(*default) || known.arguments.contains(default));
        if uses_default && !all.contains(default) {
            all.push(*default);
        }
        let mut new: Vec<Symbol> =
            all.iter().chain(types.keys()).copied().filter(|symbol| !old.contains(symbol)).collect();
        new.sort_unstable();
        let mut axioms = Vec::new();
        for symbol in new {
            if self.sorts.all.contains(&symbol) {
                let member = self.bank.signature.variable("X");
                axioms.push((symbol, guarded(false, member, symbol, Formula::True, self.bank)));
            } else if let Some(axiom) = self.type_axiom(symbol) {
                axioms.push((symbol, axiom));
            }
        }
        axioms
    }
}

/// `∀var (sort(var) → scope)`, or `∃var (sort(var) ∧ scope)`.
fn guarded(is_universal: bool, var: Var, sort: Symbol, scope: Formula, bank: &mut Bank) -> Formula {
    let guard = Formula::Atom(bank.terms.app(sort, &[var.into()]));
    if is_universal {
        Formula::Implies(Box::new(guard), Box::new(scope)).forall(&[var])
    } else {
        Formula::And(vec![guard, scope]).exists(&[var])
    }
}

/// Checks and guards a query that is given by itself, if the knowledge base has sorts.
pub fn guard_query(query: Query, bank: &mut Bank) -> Result<Query, String> {
    if bank.signature.sorts.is_none() { Ok(query) } else { SortChecker::new(bank, true).query(&query) }
}

/// What had been read before a batch of files.
pub struct Before {
    statements: usize,
    queries: usize,
    sorts: Option<Arc<Sorts>>,
}

impl Before {
    pub fn new(reading: &Reading) -> Before {
        Before {
            statements: reading.problem.statements.len(),
            queries: reading.problem.queries.len(),
            sorts: reading.bank.signature.sorts.clone(),
        }
    }
}

/// Checks and guards all that a batch has added, in whichever language, and adds the axioms of its sorts.
pub fn finish(Reading { bank, problem, .. }: &mut Reading, before: Before, places: &Places) -> Result<(), ReadError> {
    // With one sort there is nothing to guard.
    bank.signature.sorts.take_if(|sorts| sorts.all.is_empty());
    if bank.signature.sorts.is_none() {
        return Ok(());
    }
    let files = problem.files.clone();
    let locate = |place: Place, message: String| Diagnostic {
        line: place.line,
        column: place.column,
        cause: Cause::Type,
        ..Diagnostic::about(&files[place.file as usize], message)
    };
    let last_file = Place { file: files.len() as u32 - 1, line: 1, column: 1 };
    if before.sorts.is_none() && before.statements + before.queries > 0 || bank.signature.programming.is_some() {
        let message = "sorts cannot join untyped statements that were read before, or a logic program";
        return Err(locate(last_file, message.into()).caused_by(Cause::Other).into());
    }
    let mut checker = SortChecker::new(bank, false);
    let mut errors = Vec::new();
    let mut statements: Vec<Statement> = problem.statements.iter().cloned().collect();
    for statement in &mut statements[before.statements..] {
        match checker.claim(&statement.claim) {
            Ok(claim) => statement.claim = claim,
            Err(message) => errors.push(locate(statement.place, message)),
        }
    }
    for query in &mut problem.queries[before.queries..] {
        match checker.query(query) {
            Ok(guarded) => *query = guarded,
            Err(message) => errors.push(locate(query.place.unwrap_or(last_file), message)),
        }
    }
    for (symbol, axiom) in checker.new_axioms(before.sorts.as_deref()) {
        let label = Some(format!("type of {}", checker.bank.signature.name(symbol).trim_start_matches(SORT)).into());
        let place = places.get(&symbol).copied().unwrap_or(last_file);
        statements.push(Statement { claim: Claim::Formula(axiom), label, role: Role::Typing, place });
    }
    checker.bank.signature.sorts = Some(Arc::new(checker.sorts));
    problem.statements = statements.into_iter().collect();
    errors.truncate(MAX_MESSAGES);
    if errors.is_empty() { Ok(()) } else { Err(ReadError::Invalid(errors)) }
}
