//! TPTP formulas and terms, from the parse tree.

use std::borrow::Cow;
use std::iter::Peekable;

use pest::iterators::{Pair, Pairs};
use smallvec::SmallVec;

use super::{Rule, object_name};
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
    /// The variables in scope, innermost last.
    bound: Vec<Binding>,
    pub free: Vec<Var>,
}

fn is_term(pair: &Pair<Rule>) -> bool {
    matches!(pair.as_rule(), Rule::variable | Rule::application)
}

impl<'a> FormulaBuilder<'a> {
    pub fn new(bank: &'a mut Bank, start: usize) -> FormulaBuilder<'a> {
        FormulaBuilder { bank, start, bound: Vec::new(), free: Vec::new() }
    }

    fn fault(&self, pair: &Pair<Rule>, message: impl Into<String>, hint: &str) -> Fault {
        Fault::new(self.start + pair.as_span().start()..self.start + pair.as_span().end(), message, hint)
    }

    /// The constants, if the whole formula says that some different constants are distinct.
    pub fn distinct(&mut self, formula: Pair<Rule>) -> Result<Option<Box<[Symbol]>>, Fault> {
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

    pub fn formula(&mut self, pair: Pair<Rule>, depth: usize) -> Result<Formula, Fault> {
        if pair.as_rule() == Rule::sequent {
            return self.sequent(pair, depth + 1);
        }
        let mut items = pair.into_inner().peekable();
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
    fn sequent(&mut self, mut pair: Pair<Rule>, depth: usize) -> Result<Formula, Fault> {
        while let Some(inner) = pair.clone().into_inner().find(|inner| inner.as_rule() == Rule::sequent) {
            pair = inner;
        }
        let mut sides = pair.into_inner();
        let mut side = || -> Result<Vec<Formula>, Fault> {
            sides.next().into_iter().flat_map(Pair::into_inner).map(|part| self.formula(part, depth)).collect()
        };
        Ok(Formula::Implies(Box::new(Formula::all(side()?)), Box::new(Formula::any(side()?))))
    }

    /// Takes an atom or a bracket off `items`, with any negations and quantifiers before it.
    fn unit(&mut self, items: &mut Peekable<Pairs<Rule>>, depth: usize) -> Result<Formula, Fault> {
        let item = match items.next() {
            Some(item) if depth + self.bound.len() <= MAX_NESTING => item,
            _ => return Err(Fault::too_deep(self.start)),
        };
        match item.as_rule() {
            Rule::not => Ok(self.unit(items, depth + 1)?.negated()),
            Rule::quantifier => self.quantified(item, items, depth),
            Rule::formula => {
                items.next_if(|close| close.as_rule() == Rule::close_round);
                self.formula(item, depth)
            }
            _ => self.atom(item, depth),
        }
    }

    fn quantified(
        &mut self,
        quantifier: Pair<Rule>,
        items: &mut Peekable<Pairs<Rule>>,
        depth: usize,
    ) -> Result<Formula, Fault> {
        let is_universal = quantifier.as_str().starts_with('!');
        let outer = self.bound.len();
        for part in quantifier.into_inner() {
            if part.as_rule() == Rule::variable {
                let var = self.bank.signature.variable(part.as_str());
                self.bound.push(Binding { plain: var, sorted: var });
            } else if part.as_rule() == Rule::sort
                && let Some(last) = self.bound.last_mut()
            {
                match super::typing::with_sort(last.plain, &unquote(part.as_str()), self.bank) {
                    Ok(sorted) => last.sorted = sorted,
                    Err(message) => {
                        return Err(self.fault(&part, message, "declare it first, as in `tff(a, type, cat: $tType).`"));
                    }
                }
            }
        }
        let body = self.unit(items, depth)?;
        let variables: Vec<Var> = self.bound.drain(outer..).map(|binding| binding.sorted).collect();
        Ok(if is_universal { body.forall(&variables) } else { body.exists(&variables) })
    }

    fn atom(&mut self, pair: Pair<Rule>, depth: usize) -> Result<Formula, Fault> {
        let mut parts = pair.clone().into_inner();
        let first = parts.next().unwrap_or(pair);
        if let Some(relation) = parts.next()
            && let Some(second) = parts.next()
        {
            let sides = [self.term(first, depth)?, self.term(second, depth)?];
            let equation = Formula::Atom(self.bank.terms.app(Symbol::EQUALS, &sides));
            return Ok(if relation.as_str() == "=" { equation } else { equation.negated() });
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
            "$distinct" => {
                let pairs = (0..args.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
                let differ = |(i, j): (usize, usize)| {
                    Formula::Atom(self.bank.terms.app(Symbol::EQUALS, &[args[i], args[j]])).negated()
                };
                Ok(Formula::all(pairs.map(differ).collect()))
            }
            _ => Ok(Formula::Atom(self.apply(&first, name, Kind::Predicate, &args)?)),
        }
    }

    fn arguments(&mut self, pair: &Pair<Rule>, depth: usize) -> Result<SmallVec<[Term; 8]>, Fault> {
        pair.clone().into_inner().filter(is_term).map(|arg| self.term(arg, depth + 1)).collect()
    }

    fn apply(&mut self, pair: &Pair<Rule>, name: &str, kind: Kind, args: &[Term]) -> Result<Term, Fault> {
        if name.starts_with('$') && !name.starts_with("$$") {
            return Err(self.fault(
                pair,
                format!("`{name}` is not part of first-order logic"),
                "`prove` has no arithmetic",
            ));
        }
        Ok(self.bank.apply(&unquote(name), kind, args))
    }

    fn term(&mut self, pair: Pair<Rule>, depth: usize) -> Result<Term, Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::too_deep(self.start));
        }
        let Some(name) = pair.clone().into_inner().next().map(|name| name.as_str()) else {
            let var = self.bank.signature.variable(pair.as_str());
            if let Some(binding) = self.bound.iter().rfind(|binding| binding.plain == var) {
                return Ok(binding.sorted.into());
            } else if !self.free.contains(&var) {
                self.free.push(var);
            }
            return if self.free.len() > MAX_NESTING { Err(Fault::too_deep(self.start)) } else { Ok(var.into()) };
        };
        let args = self.arguments(&pair, depth)?;
        if !matches!(name.as_bytes()[0], b'"' | b'0'..=b'9' | b'+' | b'-') {
            return self.apply(&pair, name, Kind::Function, &args);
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
