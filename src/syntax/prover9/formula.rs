//! From a tree to a formula.

use rustc_hash::{FxHashMap, FxHashSet};

use super::settings::{Logical, Settings};
use super::tree::{Form, Node};
use crate::logic::{Bank, Claim, Fixity, Formula, Kind, Literal, Origin, Symbol, Term, Var};
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;
use crate::syntax::{MAX_NESTING, MAX_TERM_DEPTH};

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

    pub fn formula(&mut self, node: &Node) -> Result<Formula, Fault> {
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
            (Some(sign @ (Logical::And | Logical::Or)), parts @ [_, _, ..]) => {
                let parts = parts.iter().map(|part| self.formula(part)).collect::<Result<_, _>>()?;
                if sign == Logical::And { Formula::And(parts) } else { Formula::Or(parts) }
            }
            (Some(sign @ (Logical::Equal | Logical::Unequal)), [a, b]) => {
                let sides = [self.term(a, 0)?, self.term(b, 0)?];
                Literal::new(sign == Logical::Equal, self.bank.terms.app(Symbol::EQUALS, &sides)).into()
            }
            (Some(Logical::Attribute), [formula, attributes]) => {
                self.attributes(attributes);
                self.formula(formula)?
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

    /// A member of Mace4's list `distinct`.
    pub fn distinct(&mut self, node: &Node) -> Result<Claim, Fault> {
        let refuse =
            |span: Span| Fault::new(span.range(), "expected a list of different constants", "as in `[a, b, c].`");
        if node.form != (Form::List { has_tail: false }) {
            return Err(refuse(node.span));
        }
        let mut members = Vec::new();
        let mut seen = FxHashSet::default();
        for part in &node.parts {
            let term = self.term(part, 0)?;
            if term.is_var() || self.bank.terms.arity(term) > 0 || !seen.insert(term) {
                return Err(refuse(part.span));
            }
            members.push(self.bank.terms.symbol(term));
        }
        Ok(Claim::Distinct(members.into()))
    }

    /// Takes the label from the attributes after `#`. The others only steer the search, or choose what is printed.
    fn attributes(&mut self, node: &Node) {
        match (node.form, &node.parts[..]) {
            (Form::Apply(_, Some(Logical::Attribute)), parts) => {
                for part in parts {
                    self.attributes(part);
                }
            }
            (_, [label]) if node.span.of(self.content) == "label" => {
                self.label.get_or_insert_with(|| label.span.of(self.content).trim_matches('"').into());
            }
            _ => {}
        }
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
            _ => self.application(node, Kind::Function, depth),
        }
    }
}
