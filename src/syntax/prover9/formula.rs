//! From a tree to a formula.

use rustc_hash::{FxHashMap, FxHashSet};

use super::settings::{Logical, Settings};
use super::tree::{Form, Node};
use crate::logic::{Bank, Claim, Fixity, Formula, Kind, Literal, Origin, Symbol, Term, Var};
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;
use crate::syntax::{MAX_NESTING, MAX_TERM_DEPTH};

/// The attributes that only steer the search, or choose what is printed.
const SEARCH_ATTRIBUTES: [&str; 5] = ["answer", "action", "action2", "bsub_hint_wt", "props"];
/// A list of distinct terms is spelt out pair by pair.
const MOST_TO_PAIR: usize = 1_000;

/// A variable that no quantifier binds, with its first place and its number of uses.
pub struct FreeVariable {
    pub var: Var,
    pub span: Span,
    pub count: u32,
}

/// Builds one statement.
pub struct FormulaBuilder<'a> {
    content: &'a str,
    settings: &'a Settings,
    /// Names that are constants although they are spelt as variables.
    constants: &'a FxHashSet<&'a str>,
    bank: &'a mut Bank,
    /// How many quantifiers bind each name here.
    bound: FxHashMap<&'a str, u32>,
    pub free: Vec<FreeVariable>,
    pub new_symbols: Vec<(Symbol, Span)>,
    pub label: Option<Box<str>>,
    pub warnings: Vec<Fault>,
}

impl<'a> FormulaBuilder<'a> {
    pub fn new(
        content: &'a str,
        settings: &'a Settings,
        constants: &'a FxHashSet<&'a str>,
        bank: &'a mut Bank,
    ) -> Self {
        FormulaBuilder {
            content,
            settings,
            constants,
            bank,
            bound: FxHashMap::default(),
            free: Vec::new(),
            new_symbols: Vec::new(),
            label: None,
            warnings: Vec::new(),
        }
    }

    /// A formula with its attributes.
    pub fn whole(&mut self, node: &Node) -> Result<Formula, Fault> {
        let (Form::Apply(_, Some(Logical::Attribute)), [formula, attributes]) = (node.form, &node.parts[..]) else {
            return self.formula(node);
        };
        self.attributes(attributes)?;
        self.whole(formula)
    }

    fn formula(&mut self, node: &Node) -> Result<Formula, Fault> {
        let name = node.span.of(self.content);
        let logical = match node.form {
            Form::Apply(_, logical) => logical,
            Form::List { .. } => return Err(Fault::new(node.span.range(), "expected a formula, found a list", "")),
            Form::Quantified { is_universal } => return self.quantified(is_universal, name, &node.parts[0]),
        };
        let mut pair = |a, b| Ok::<_, Fault>((Box::new(self.formula(a)?), Box::new(self.formula(b)?)));
        Ok(match (logical, &node.parts[..]) {
            (Some(Logical::True), []) => Formula::True,
            (Some(Logical::False), []) => Formula::False,
            (Some(Logical::Implies), [a, b]) => pair(a, b).map(|(a, b)| Formula::Implies(a, b))?,
            (Some(Logical::If), [a, b]) => pair(a, b).map(|(a, b)| Formula::Implies(b, a))?,
            (Some(Logical::Iff), [a, b]) => pair(a, b).map(|(a, b)| Formula::Iff(a, b))?,
            (Some(Logical::Not), [inner]) => self.formula(inner)?.negated(),
            // `a & b & c` is one node, but `&(a, b, c)` is an atom of an ordinary predicate.
            (Some(sign @ (Logical::And | Logical::Or)), parts @ [_, _, more @ ..])
                if more.is_empty() || matches!(node.form, Form::Apply(Some(_), _)) =>
            {
                let parts = parts.iter().map(|part| self.formula(part)).collect::<Result<_, _>>()?;
                if sign == Logical::And { Formula::And(parts) } else { Formula::Or(parts) }
            }
            (Some(sign @ (Logical::Equal | Logical::Unequal)), [a, b]) => {
                let sides = [self.term(a, 0)?, self.term(b, 0)?];
                Literal::new(sign == Logical::Equal, self.bank.terms.app(Symbol::EQUALS, &sides)).into()
            }
            (Some(Logical::Attribute), [_, _]) => {
                let hint = "`#` is no connective: it attaches attributes to a whole formula";
                return Err(Fault::new(node.span.range(), "a part of a formula cannot have attributes", hint));
            }
            (_, [_, _, _]) if name == "$quantified" => {
                let message = "`$quantified` is Prover9's own form of a quantifier, and is not supported";
                return Err(Fault::new(node.span.range(), message, "write `all x` or `exists x`"));
            }
            (_, []) if self.is_bound(name) => {
                let message = format!("the variable `{name}` is used as a formula");
                return Err(Fault::new(node.span.range(), message, "put it in a predicate, as in `p(x)`"));
            }
            (_, parts) => {
                if matches!((name, parts.len()), ("~" | "!" | "not", 1) | ("&&" | "||" | "==", 2)) {
                    let message = format!("`{name}` is read as a predicate, with no meaning of its own");
                    self.warnings.push(Fault::new(node.span.range(), message, "Prover9 writes `-`, `&`, `|` and `=`"));
                }
                Formula::Atom(self.application(node, Kind::Predicate, 0)?)
            }
        })
    }

    fn quantified(&mut self, is_universal: bool, name: &'a str, body: &Node) -> Result<Formula, Fault> {
        *self.bound.entry(name).or_default() += 1;
        let var = self.variable(name);
        let body = self.formula(body)?;
        *self.bound.entry(name).or_default() -= 1;
        Ok(if is_universal { body.forall(&[var]) } else { body.exists(&[var]) })
    }

    /// A member of Mace4's list `distinct`. Different constants make one statement, and other terms a disequation for
    /// each pair.
    pub fn distinct(&mut self, node: &Node) -> Result<Claim, Fault> {
        if node.form != (Form::List { has_tail: false }) {
            return Err(Fault::new(node.span.range(), "expected a list of terms", "as in `[a, b, c].`"));
        }
        let members: Vec<Term> = node.parts.iter().map(|part| self.term(part, 0)).collect::<Result<_, _>>()?;
        let terms = &mut self.bank.terms;
        let mut seen = FxHashSet::default();
        if members.iter().all(|&term| !term.is_var() && terms.arity(term) == 0 && seen.insert(term)) {
            return Ok(Claim::Distinct(members.iter().map(|&term| terms.symbol(term)).collect()));
        } else if members.len() > MOST_TO_PAIR {
            let message = format!("unless they are different constants, a list has a limit of {MOST_TO_PAIR} terms");
            return Err(Fault::new(node.span.range(), message, ""));
        }
        let mut disequations = Vec::new();
        for (index, &first) in members.iter().enumerate() {
            for &second in &members[index + 1..] {
                disequations.push(Formula::Atom(terms.app(Symbol::EQUALS, &[first, second])).negated());
            }
        }
        Ok(Claim::Formula(Formula::all(disequations)))
    }

    /// Takes the label from the attributes after `#`, and refuses what is no attribute.
    fn attributes(&mut self, node: &Node) -> Result<(), Fault> {
        let name = node.span.of(self.content);
        match (node.form, &node.parts[..]) {
            (Form::Apply(_, Some(Logical::Attribute)), parts @ [_, _]) => {
                for part in parts {
                    self.attributes(part)?;
                }
            }
            (Form::Apply(..), [label]) if name == "label" => {
                self.label.get_or_insert_with(|| label.span.of(self.content).trim_matches('"').into());
            }
            (Form::Apply(..), [_]) if SEARCH_ATTRIBUTES.contains(&name) => {}
            _ => {
                let hint = "`#` is no connective: it attaches attributes, such as `label(name)` and `answer(x)`";
                return Err(Fault::new(node.span.range(), format!("Prover9 has no such attribute as `{name}`"), hint));
            }
        }
        Ok(())
    }

    /// A warning for each new symbol at which Prover9 would stop, because its name has another use.
    pub fn clashes(&self) -> Vec<Fault> {
        let signature = &self.bank.signature;
        let mut warnings = Vec::new();
        for &(symbol, span) in &self.new_symbols {
            let name = signature.name(symbol);
            let message = match signature.older_namesake(symbol) {
                Some(other) if signature.arity(other) != signature.arity(symbol) => {
                    format!("`{name}` has different numbers of arguments, so it is read as two symbols")
                }
                Some(_) => format!("`{name}` is both a predicate and a function, so it is read as two symbols"),
                None if signature.is_proposition(symbol) && self.settings.is_variable(name) => {
                    format!("`{name}` is spelt as a variable, but is read as a proposition")
                }
                None => continue,
            };
            warnings.push(Fault::new(span.range(), message, "Prover9 refuses this: choose another name"));
        }
        warnings
    }

    /// The variable of this name, with a prime for each `$`: a proof is saved in the textbook language, which has no
    /// `$`.
    fn variable(&mut self, name: &str) -> Var {
        let name = name.replace('$', "′");
        self.bank.signature.variable(&if name.starts_with('′') { format!("x′{name}") } else { name })
    }

    fn is_bound(&self, name: &str) -> bool {
        self.bound.get(name).is_some_and(|&count| count > 0)
    }

    fn application(&mut self, node: &Node, kind: Kind, depth: usize) -> Result<Term, Fault> {
        let name = node.span.of(self.content);
        let signature = &mut self.bank.signature;
        // The parser makes one node of `a & b & c`. As a term, that is nested to the right.
        let is_chain = matches!(node.form, Form::Apply(Some(Fixity::Infix), _)) && node.parts.len() > 2;
        let arity = if is_chain { 2 } else { node.parts.len() };
        let known = signature.symbols().len();
        let symbol = signature.intern(name, arity, kind, Origin::User);
        if symbol.index() >= known {
            self.new_symbols.push((symbol, node.span));
        }
        if let Form::Apply(Some(fixity), _) = node.form {
            signature.fixities.insert(symbol, fixity);
        }
        if is_chain && depth + node.parts.len() > MAX_NESTING {
            return Err(Fault::too_deep(node.span.start as usize));
        }
        let depth = depth + if is_chain { node.parts.len() } else { 1 };
        let args: Vec<Term> = node.parts.iter().map(|part| self.term(part, depth)).collect::<Result<_, _>>()?;
        if is_chain && let Some((&last, others)) = args.split_last() {
            return Ok(others.iter().rfold(last, |rest, &arg| self.bank.terms.app(symbol, &[arg, rest])));
        }
        Ok(self.bank.terms.app(symbol, &args))
    }

    fn term(&mut self, node: &Node, depth: usize) -> Result<Term, Fault> {
        let name = node.span.of(self.content);
        match node.form {
            Form::Quantified { .. } => {
                Err(Fault::new(node.span.range(), "a quantifier cannot stand inside a term", ""))
            }
            Form::List { .. } if depth + node.parts.len() > MAX_TERM_DEPTH => {
                Err(Fault::too_long(node.span.start as usize))
            }
            Form::List { has_tail } => {
                let items = node.parts.iter().zip(depth..).map(|(item, depth)| self.term(item, depth));
                let items = items.collect::<Result<_, _>>()?;
                Ok(self.bank.list(items, has_tail))
            }
            _ if node.parts.is_empty() && self.is_bound(name) => Ok(self.variable(name).into()),
            _ if node.parts.is_empty() && self.settings.is_variable(name) && !self.constants.contains(name) => {
                let var = self.variable(name);
                match self.free.iter().position(|free| free.var == var) {
                    Some(index) => self.free[index].count += 1,
                    None if self.free.len() < MAX_NESTING => {
                        self.free.push(FreeVariable { var, span: node.span, count: 1 })
                    }
                    None => return Err(Fault::too_deep(node.span.start as usize)),
                }
                Ok(var.into())
            }
            // Even within a term, `a != b` is short for `-(a = b)`.
            Form::Apply(_, Some(Logical::Unequal)) if node.parts.len() == 2 => {
                let sides = [self.term(&node.parts[0], depth + 2)?, self.term(&node.parts[1], depth + 2)?];
                let equation = self.bank.apply(self.settings.sign(Logical::Equal), Kind::Function, &sides);
                Ok(self.bank.apply(self.settings.sign(Logical::Not), Kind::Function, &[equation]))
            }
            _ if matches!((name, node.parts.len()), ("$nil", 0) | ("$cons", 2)) => {
                let parts = node.parts.iter().map(|part| self.term(part, depth + 1)).collect::<Result<_, _>>()?;
                Ok(self.bank.list(parts, name == "$cons"))
            }
            _ => self.application(node, Kind::Function, depth),
        }
    }
}
