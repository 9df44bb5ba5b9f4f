//! Reading a formula that `prove` wrote for a logic program: logic's connectives around Prolog's terms.

use super::tree::{Node, Sentence, Shape, sentence};
use super::{negation, operators};
use crate::logic::{Bank, Builtin, Formula, Goal, Kind, Number, Origin, Symbol, Term, Var};
use crate::syntax::diagnostic::Fault;

struct ExactReader<'a> {
    bank: &'a mut Bank,
    /// The names that are variables although they have no capital.
    variables: Vec<String>,
    origin: Origin,
    /// The variables written `_` that no negation has claimed yet.
    anonymous: Vec<Var>,
    anonymous_count: u32,
}

/// Does the work of `textbook::read_exactly` for a logic program, and has the same arguments.
pub fn read(text: &str, variables: &[String], origin: Origin, bank: &mut Bank) -> Result<Formula, Fault> {
    let table = bank
        .signature
        .programming
        .as_ref()
        .map_or(operators::STANDARD.clone(), |programming| programming.operators.clone());
    let whole = sentence(text, 0, &table, true)?.filter(|found| text[found.end..].trim().is_empty());
    let Sentence { node, .. } = whole.ok_or_else(|| Fault::new(0..0, "expected one formula", ""))?;
    let mut reader =
        ExactReader { bank, variables: variables.to_vec(), origin, anonymous: Vec::new(), anonymous_count: 0 };
    let formula = reader.formula(&node)?;
    if reader.anonymous.is_empty() { Ok(formula) } else { Err(node.fault("`_` stands outside a negation", "")) }
}

impl ExactReader<'_> {
    fn symbol(&mut self, name: &str, arity: usize, kind: Kind) -> Symbol {
        let signature = &mut self.bank.signature;
        let fits = |&s: &Symbol| {
            (signature.arity(s), signature.kind(s)) == (arity, kind) && signature.origin(s) != Origin::BuiltIn
        };
        let known = signature.named(name).find(fits);
        // Arithmetic and the library bring names of their own, and operators are never the prover's.
        let is_common = Number::named(name).is_some()
            || !name.starts_with(char::is_alphabetic)
            || name.starts_with(super::library::PREFIX);
        known.unwrap_or_else(|| signature.intern(name, arity, kind, if is_common { Origin::User } else { self.origin }))
    }

    fn apply(&mut self, name: &str, args: &[Node], kind: Kind) -> Term {
        let symbol = self.symbol(name, args.len(), kind);
        self.apply_symbol(symbol, args)
    }

    fn apply_symbol(&mut self, symbol: Symbol, args: &[Node]) -> Term {
        let args: Vec<Term> = args.iter().map(|arg| self.term(arg)).collect();
        self.bank.terms.app(symbol, &args)
    }

    fn term(&mut self, node: &Node) -> Term {
        match &node.shape {
            Shape::Variable("_") => {
                self.anonymous_count += 1;
                self.anonymous.push(Var(self.anonymous_count));
                Var(self.anonymous_count).into()
            }
            Shape::Variable(name) => self.bank.signature.variable(name).into(),
            Shape::Apply(name, args)
                if args.is_empty() && !node.is_quoted && self.variables.iter().any(|other| other == name) =>
            {
                self.bank.signature.variable(name).into()
            }
            Shape::Apply(name, args) => self.apply(name, args, Kind::Function),
            Shape::Value(name) => self.apply(name, &[], Kind::Function),
            Shape::List(items, has_tail) => {
                let items = items.iter().map(|item| self.term(item)).collect();
                self.bank.list(items, *has_tail)
            }
        }
    }

    /// A goal with its local variables: those named as in `X^Y^Goal`, and each `_` in it.
    fn quantified(&mut self, mut node: &Node) -> Result<(Vec<Var>, Goal), Fault> {
        let mut locals = Vec::new();
        let outer = self.anonymous.len();
        while let ("^", [Node { shape: Shape::Variable(name), .. }, inner]) = node.parts()
            && !node.is_quoted
        {
            locals.push(self.bank.signature.variable(name));
            node = inner;
        }
        let goal = self.goal(node)?;
        locals.extend(self.anonymous.drain(outer..));
        Ok((locals, goal))
    }

    fn goal(&mut self, node: &Node) -> Result<Goal, Fault> {
        let (name, args) = node.parts();
        let mut run =
            |operator| node.operands(operator).into_iter().map(|part| self.goal(part)).collect::<Result<_, _>>();
        if let Shape::Variable(name) = node.shape {
            return Ok(Goal::Atom(self.apply(name, &[], Kind::Predicate)));
        }
        Ok(match (name, args) {
            _ if !matches!(node.shape, Shape::Apply(..)) => {
                return Err(node.fault("expected a formula, found a term", ""));
            }
            _ if node.is_quoted && name != "$kind" => Goal::Atom(self.apply(name, args, Kind::Predicate)),
            (",", [_, _]) => Goal::And(run(",")?),
            (";", [_, _]) => Goal::Or(run(";")?),
            ("true", []) => Goal::And(Vec::new()),
            ("\\+", [inner]) => self.quantified(inner).map(|(locals, goal)| Goal::Not(locals, Box::new(goal)))?,
            _ => Goal::Atom(match Builtin::named(name) {
                Some(builtin) if args.len() == 2 => {
                    let symbol = self.bank.signature.intern_builtin(name, 2, builtin);
                    self.apply_symbol(symbol, args)
                }
                _ => self.apply(name, args, Kind::Predicate),
            }),
        })
    }

    fn formula(&mut self, node: &Node) -> Result<Formula, Fault> {
        let mut run =
            |operator| node.operands(operator).into_iter().map(|part| self.formula(part)).collect::<Result<_, _>>();
        Ok(match node.parts() {
            _ if node.is_quoted => negation::formula(&self.goal(node)?, self.bank),
            ("⊤", []) => Formula::True,
            ("⊥", []) => Formula::False,
            ("∧", [_, _]) => Formula::And(run("∧")?),
            ("∨", [_, _]) => Formula::Or(run("∨")?),
            ("¬", [inner]) => self.formula(inner)?.negated(),
            ("≠", sides @ [_, _]) => Formula::Atom(self.apply_symbol(Symbol::EQUALS, sides)).negated(),
            (sign @ ("→" | "↔" | "⊕"), [a, b]) => {
                let join = match sign {
                    "→" => Formula::Implies,
                    "↔" => Formula::Iff,
                    _ => Formula::Xor,
                };
                join(Box::new(self.formula(a)?), Box::new(self.formula(b)?))
            }
            (sign @ ("∀" | "∃"), [Node { shape: Shape::Variable(name), .. }, body]) => {
                self.variables.push((*name).into());
                let var = self.bank.signature.variable(name);
                let body = self.formula(body)?;
                self.variables.pop();
                if sign == "∀" { body.forall(&[var]) } else { body.exists(&[var]) }
            }
            ("call", [inner]) => {
                let (locals, goal) = self.quantified(inner)?;
                Formula::Atom(negation::auxiliary(&locals, &goal, self.bank))
            }
            _ => negation::formula(&self.goal(node)?, self.bank),
        })
    }
}
