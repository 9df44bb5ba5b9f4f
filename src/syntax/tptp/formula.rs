//! TPTP formulas and terms, from the parse tree.

use std::borrow::Cow;
use std::iter::Peekable;
use std::ops::Range;

use pest::iterators::{Pair, Pairs};
use smallvec::SmallVec;

use super::{Mistake, Rule, namesakes, object_name, unsupported};
use crate::logic::{Bank, Formula, Kind, Origin, Symbol, Term, Var};
use crate::syntax::MAX_NESTING;
use crate::syntax::diagnostic::Fault;

/// `$distinct` inside a formula is spelt out pair by pair.
const MOST_TO_PAIR: usize = 1_000;

/// A name without its single quotes, if it has any.
pub fn unquote(name: &str) -> Cow<'_, str> {
    match name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(inner) if inner.contains('\\') => {
            let mut chars = inner.chars();
            std::iter::from_fn(|| chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) })).collect()
        }
        inner => inner.unwrap_or(name).into(),
    }
}

/// A variable in the scope of its quantifier.
struct Binding {
    /// The variable as it is written: `X`.
    plain: Var,
    /// The variable that stands for it until the guards are put in, whose name has its sort: `X:cat`.
    sorted: Var,
}

/// Builds the formula of one statement.
pub struct FormulaBuilder<'a> {
    bank: &'a mut Bank,
    /// The offset of the statement in its file.
    start: usize,
    /// The statement is in tff or tcf, where a number would be one of arithmetic.
    is_typed: bool,
    /// The variables in scope, innermost last.
    bound: Vec<Binding>,
    pub free: Vec<Var>,
    pub has_quantifier: bool,
    pub warnings: Vec<Fault>,
}

type Items<'a> = Peekable<Pairs<'a, Rule>>;

fn is_term(pair: &Pair<Rule>) -> bool {
    matches!(pair.as_rule(), Rule::variable | Rule::application)
}

/// The term, if a formula in brackets is nothing but a term, perhaps in more brackets.
fn as_term(mut pair: Pair<Rule>) -> Option<Pair<Rule>> {
    while !is_term(&pair) {
        let mut parts = pair.into_inner().filter(|part| part.as_rule() != Rule::close_round);
        pair = parts.next().filter(|_| parts.next().is_none())?;
    }
    Some(pair)
}

impl<'a> FormulaBuilder<'a> {
    pub fn new(bank: &'a mut Bank, start: usize, is_typed: bool) -> FormulaBuilder<'a> {
        let (bound, free, warnings) = Default::default();
        FormulaBuilder { bank, start, is_typed, bound, free, has_quantifier: false, warnings }
    }

    fn span(&self, pair: &Pair<Rule>) -> Range<usize> {
        self.start + pair.as_span().start()..self.start + pair.as_span().end()
    }

    fn fault(&self, pair: &Pair<Rule>, message: impl Into<String>, hint: &str) -> Mistake {
        Fault::new(self.span(pair), message, hint).into()
    }

    /// Refuses a backslash in a quoted name or an object, unless it stands before the quote or another backslash.
    pub fn check_escapes(&self, name: &Pair<Rule>) -> Result<(), Mistake> {
        let mut chars = name.as_str().chars();
        let quote = chars.next();
        while chars.any(|c| c == '\\') {
            if chars.next().is_some_and(|c| c != '\\' && Some(c) != quote) {
                let message = "in TPTP, `\\` may stand only before the quote or before another `\\`";
                return Err(self.fault(name, message, "for a backslash, write two"));
            }
        }
        Ok(())
    }

    /// The name of one of the user's symbols, without its quotes.
    pub fn user_name<'p>(&self, name: &Pair<'p, Rule>) -> Result<Cow<'p, str>, Mistake> {
        let written = name.as_str();
        if written.starts_with('\'') {
            self.check_escapes(name)?;
        } else if written.starts_with('$') && !written.starts_with("$$") {
            let hint = "TPTP keeps the names that begin with `$` for itself";
            return Err(self.fault(name, format!("`{written}` has no meaning here in first-order logic"), hint));
        } else if !written.starts_with(|c: char| c.is_ascii_lowercase() || c == '$') {
            return Err(self.fault(name, "expected a name, found a number", ""));
        }
        Ok(unquote(written))
    }

    /// The name of a sort, with one spelling for each that TPTP defines.
    pub fn sort_name<'p>(&self, sort: &Pair<'p, Rule>) -> Result<Cow<'p, str>, Mistake> {
        match sort.as_str() {
            "$i" | "$iType" => Ok("$i".into()),
            "$o" | "$oType" => Ok("$o".into()),
            "$tType" => Ok("$tType".into()),
            written if written.starts_with("'$") => {
                Err(self.fault(sort, "a quoted sort cannot begin with `$`", "give it another name"))
            }
            _ => self.user_name(sort),
        }
    }

    /// The constants, if the whole formula says that some different constants are distinct.
    pub fn distinct(&mut self, formula: Pair<Rule>) -> Result<Option<Box<[Symbol]>>, Mistake> {
        let is_name_part = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let is_distinct =
            formula.as_str().strip_prefix("$distinct").is_some_and(|rest| !rest.starts_with(is_name_part));
        if !is_distinct || formula.clone().into_inner().len() > 1 {
            return Ok(None);
        }
        let Some(atom) = formula.into_inner().next().filter(|atom| atom.clone().into_inner().len() == 1) else {
            return Ok(None);
        };
        let mut members = Vec::new();
        for argument in atom.into_inner().flat_map(Pair::into_inner).filter(is_term) {
            match self.term(argument, 0)? {
                term if !term.is_var() && self.bank.terms.arity(term) == 0 => {
                    members.push(self.bank.terms.symbol(term))
                }
                _ => return Ok(None),
            }
        }
        let different: rustc_hash::FxHashSet<_> = members.iter().collect();
        Ok((different.len() == members.len() && members.len() > 1).then(|| members.into()))
    }

    pub fn formula(&mut self, pair: Pair<Rule>, depth: usize) -> Result<Formula, Mistake> {
        if pair.as_rule() == Rule::sequent {
            return self.sequent(pair, depth + 1);
        }
        self.connected(pair.into_inner().peekable(), depth)
    }

    /// A formula of tcf. There the quantifiers cover the whole clause, even if it has no brackets.
    pub fn typed_clause(&mut self, pair: Pair<Rule>) -> Result<Formula, Mistake> {
        let is_other = |item: Pair<Rule>| item.as_rule() == Rule::connective && item.as_str() != "|";
        if pair.as_rule() == Rule::sequent || pair.clone().into_inner().any(is_other) {
            return self.formula(pair, 0);
        }
        let mut items = pair.into_inner().peekable();
        while let Some(quantifier) =
            items.next_if(|item| item.as_rule() == Rule::quantifier && item.as_str().starts_with('!'))
        {
            self.bind(quantifier)?;
        }
        let clause = self.connected(items, 0)?;
        Ok(clause.forall(&self.unbind(0)))
    }

    /// Units with a connective between each two.
    fn connected(&mut self, mut items: Items, depth: usize) -> Result<Formula, Mistake> {
        let first = self.unit(&mut items, depth + 1)?;
        let Some(connective) = items.peek().map(Pair::as_str) else { return Ok(first) };
        let mut parts = vec![first];
        while let Some(next) = items.next() {
            if next.as_str() != connective || parts.len() > 1 && !matches!(connective, "&" | "|") {
                let message = format!("`{}` follows `{connective}` without brackets", next.as_str());
                return Err(self.fault(&next, message, "TPTP gives binary connectives no precedence: add brackets"));
            }
            parts.push(self.unit(&mut items, depth + 1)?);
        }
        let mut pair = || [parts.remove(0), parts.remove(0)].map(Box::new).into();
        let join = |make: fn(Box<Formula>, Box<Formula>) -> Formula, (a, b)| make(a, b);
        Ok(match connective {
            "=>" => join(Formula::Implies, pair()),
            "<=" => join(|a, b| Formula::Implies(b, a), pair()),
            "<=>" => join(Formula::Iff, pair()),
            "<~>" => join(Formula::Xor, pair()),
            "&" => Formula::And(parts),
            "|" => Formula::Or(parts),
            "~&" => Formula::And(parts).negated(),
            _ => Formula::Or(parts).negated(),
        })
    }

    /// `[A, B] --> [C, D]`: if all on the left hold, so does one on the right.
    fn sequent(&mut self, mut pair: Pair<Rule>, depth: usize) -> Result<Formula, Mistake> {
        while let Some(inner) = pair.clone().into_inner().find(|inner| inner.as_rule() == Rule::sequent) {
            pair = inner;
        }
        let mut sides = pair.into_inner();
        let mut side = || -> Result<Vec<Formula>, Mistake> {
            sides.next().into_iter().flat_map(Pair::into_inner).map(|part| self.formula(part, depth)).collect()
        };
        Ok(Formula::Implies(Box::new(Formula::all(side()?)), Box::new(Formula::any(side()?))))
    }

    /// Takes an atom or a bracket off `items`, with any negations and quantifiers before it.
    fn unit(&mut self, items: &mut Items, depth: usize) -> Result<Formula, Mistake> {
        let item = match items.next() {
            Some(item) if depth + self.bound.len() <= MAX_NESTING => item,
            _ => return Err(Fault::too_deep(self.start).into()),
        };
        match item.as_rule() {
            Rule::not => Ok(self.unit(items, depth + 1)?.negated()),
            Rule::quantifier => self.quantified(item, items, depth),
            Rule::formula => {
                items.next_if(|close| close.as_rule() == Rule::close_round);
                let Some(relation) = items.next_if(|next| next.as_rule() == Rule::relation) else {
                    return self.formula(item, depth);
                };
                let Some((left, right)) = as_term(item).zip(items.next()) else {
                    let fault = unsupported::fault(self.span(&relation), relation.as_str(), unsupported::BOOLEAN_TERMS);
                    let hint = "between formulas, write `<=>` for `=`".into();
                    return Err(Mistake::Unsupported(Fault { hint, ..fault }));
                };
                self.equation(left, &relation, right, depth)
            }
            _ => self.atom(item, depth),
        }
    }

    fn quantified(&mut self, quantifier: Pair<Rule>, items: &mut Items, depth: usize) -> Result<Formula, Mistake> {
        let is_universal = quantifier.as_str().starts_with('!');
        let outer = self.bound.len();
        self.bind(quantifier)?;
        let body = self.unit(items, depth)?;
        let variables = self.unbind(outer);
        Ok(if is_universal { body.forall(&variables) } else { body.exists(&variables) })
    }

    /// Brings the variables of a quantifier into scope.
    fn bind(&mut self, quantifier: Pair<Rule>) -> Result<(), Mistake> {
        self.has_quantifier = true;
        for part in quantifier.into_inner() {
            if part.as_rule() == Rule::variable {
                let var = self.bank.signature.variable(part.as_str());
                self.bound.push(Binding { plain: var, sorted: var });
            } else if part.as_rule() == Rule::sort {
                let sort = self.sort_name(&part)?;
                let span = self.span(&part);
                let last = self.bound.last_mut().expect("the grammar has a variable before each sort");
                last.sorted = super::typing::with_sort(last.plain, &sort, self.bank).map_err(|message| {
                    Mistake::Type(Fault::new(span, message, "declare it first, as in `tff(a, type, cat: $tType).`"))
                })?;
            }
        }
        Ok(())
    }

    /// Takes all but the `outer` variables out of scope, and returns them.
    fn unbind(&mut self, outer: usize) -> Vec<Var> {
        self.bound.drain(outer..).map(|binding| binding.sorted).collect()
    }

    fn equation(
        &mut self,
        left: Pair<Rule>,
        relation: &Pair<Rule>,
        right: Pair<Rule>,
        depth: usize,
    ) -> Result<Formula, Mistake> {
        let sides = [self.term(left, depth)?, self.term(right, depth)?];
        let equation = Formula::Atom(self.bank.terms.app(Symbol::EQUALS, &sides));
        Ok(if relation.as_str() == "=" { equation } else { equation.negated() })
    }

    fn atom(&mut self, pair: Pair<Rule>, depth: usize) -> Result<Formula, Mistake> {
        let mut parts = pair.clone().into_inner();
        let first = parts.next().unwrap_or(pair);
        if let Some(relation) = parts.next()
            && let Some(second) = parts.next()
        {
            return self.equation(first, &relation, second, depth);
        }
        let name = first.clone().into_inner().next().map_or("", |name| name.as_str());
        if !name.starts_with(|c: char| c.is_ascii_lowercase() || c == '\'' || c == '$') {
            return Err(self.fault(
                &first,
                "expected a formula, found a term",
                "a predicate's name begins with a small letter",
            ));
        }
        let args = self.arguments(&first, depth)?;
        match name {
            "$true" if args.is_empty() => Ok(Formula::True),
            "$false" if args.is_empty() => Ok(Formula::False),
            "$distinct" if args.len() > MOST_TO_PAIR => {
                let message = format!("inside a formula, `$distinct` has a limit of {MOST_TO_PAIR} arguments");
                Err(self.fault(&first, message, "make it an axiom of its own"))
            }
            "$distinct" if !args.is_empty() => {
                let pairs = (0..args.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
                let differ = |(i, j): (usize, usize)| {
                    Formula::Atom(self.bank.terms.app(Symbol::EQUALS, &[args[i], args[j]])).negated()
                };
                Ok(Formula::all(pairs.map(differ).collect()))
            }
            _ => Ok(Formula::Atom(self.apply(&first, Kind::Predicate, &args)?)),
        }
    }

    fn arguments(&mut self, pair: &Pair<Rule>, depth: usize) -> Result<SmallVec<[Term; 8]>, Mistake> {
        pair.clone().into_inner().filter(is_term).map(|arg| self.term(arg, depth + 1)).collect()
    }

    /// Builds an application of one of the user's symbols.
    fn apply(&mut self, application: &Pair<Rule>, kind: Kind, args: &[Term]) -> Result<Term, Mistake> {
        let name = application.clone().into_inner().next().expect("an application begins with its name");
        let known = self.bank.signature.symbols().len();
        let text = self.user_name(&name)?;
        let symbol = self.bank.signature.intern(&text, args.len(), kind, Origin::User);
        if symbol.index() >= known {
            if name.as_str().starts_with("$$") {
                let message = format!("`{text}` has a meaning in some other prover, and is read as an ordinary name");
                self.warnings.push(Fault::new(self.span(&name), message, "state what it means as axioms"));
            }
            if self.bank.signature.older_namesake(symbol).is_some() {
                self.warnings.extend(namesakes::review(symbol, self.span(&name), self.is_typed, self.bank)?);
            }
        }
        Ok(self.bank.terms.app(symbol, args))
    }

    fn term(&mut self, pair: Pair<Rule>, depth: usize) -> Result<Term, Mistake> {
        if depth > MAX_NESTING {
            return Err(Fault::too_deep(self.start).into());
        }
        let Some(name) = pair.clone().into_inner().next().map(|name| name.as_str()) else {
            let var = self.bank.signature.variable(pair.as_str());
            if let Some(binding) = self.bound.iter().rfind(|binding| binding.plain == var) {
                return Ok(binding.sorted.into());
            } else if !self.free.contains(&var) {
                self.free.push(var);
            }
            return if self.free.len() > MAX_NESTING {
                Err(Fault::too_deep(self.start).into())
            } else {
                Ok(var.into())
            };
        };
        let args = self.arguments(&pair, depth)?;
        if !matches!(name.as_bytes()[0], b'"' | b'0'..=b'9' | b'+' | b'-') {
            return self.apply(&pair, Kind::Function, &args);
        } else if name.starts_with('"') {
            self.check_escapes(&pair)?;
        } else if self.is_typed {
            return Err(Mistake::Unsupported(unsupported::fault(self.span(&pair), name, unsupported::ARITHMETIC)));
        }
        let object = if args.is_empty() { object_name(name) } else { None };
        let Some(object) = object else {
            let hint = "numbers and \"objects\" take no arguments, and must be in range";
            return Err(self.fault(&pair, format!("`{name}` cannot be used in this way"), hint));
        };
        let symbol = self.bank.signature.intern(&object, 0, Kind::Function, Origin::Object);
        Ok(self.bank.terms.app(symbol, &[]))
    }
}
