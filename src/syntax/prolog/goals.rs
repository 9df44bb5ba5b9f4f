//! From the terms of a clause to its head and its goals.
//!
//! The goals are first built as a `Body`, which keeps Prolog's control constructs. Its logical reading has only "and",
//! "or" and negation as failure, and `negation` turns that into a formula.

use rustc_hash::FxHashSet;

use super::tree::{Node, Shape};
use super::{grammar_rules, negation};
use crate::logic::{Bank, Body, Builtin, Conditional, FAILURES, Formula, Kind, Origin, Symbol, Term, Var};
use crate::syntax::MAX_TERM_DEPTH;
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;

/// Why text is not read as Prolog.
#[derive(Clone, Debug)]
pub enum ClauseError {
    Syntax(Fault),
    /// It may be a statement of first-order logic.
    Classical(Fault),
}

impl From<Fault> for ClauseError {
    fn from(fault: Fault) -> ClauseError {
        ClauseError::Syntax(fault)
    }
}

/// A variable of the clause, with its first place and the number of its places.
pub struct VariableUse {
    pub var: Var,
    pub span: Span,
    pub count: u32,
    pub is_anonymous: bool,
}

/// Builds one clause.
pub struct ClauseBuilder<'a> {
    pub bank: &'a mut Bank,
    pub variables: Vec<VariableUse>,
    /// The names whose guesses are reversed, each with whether it is now a variable.
    pub reversed: &'a [(Box<str>, bool)],
    /// Set for a rule of the library: the predicates that the user has defined, which it must not call.
    pub user_predicates: Option<&'a FxHashSet<Symbol>>,
    /// The first goal that only Prolog has.
    pub prolog_only_goal: Option<Span>,
    /// A goal compares a variable, or is an if-then-else. That is weaker evidence of Prolog, as logic has those signs too.
    pub compares: bool,
    /// The first goal that logic reads too, but with another meaning: an arrow, or `dif`.
    pub doubtful_goal: Option<Span>,
    /// The constants that are one letter.
    pub letters: Vec<Span>,
    /// The goals of the rule, denial or query, once they are built.
    pub written: Body,
    /// The text of the clause.
    pub text: &'a str,
    /// The number in the name of the last `_`.
    last_anonymous: usize,
    /// How many variables the clause's calls of `phrase` have needed.
    phrase_variables: usize,
}

/// The most atoms in the condition of an if-then-else. The else branch has a copy of the condition, so each level of
/// nesting doubles the size.
const LARGEST_CONDITION: usize = 5_000;

/// Names that join formulas or terms in the textbook language, and so are no predicates here.
fn is_foreign(name: &str, arity: usize) -> bool {
    matches!(
        (name, arity),
        ("-" | "~" | "+" | "{}", 1) | ("-" | "+" | "*" | "/" | "^" | "=>" | "<=" | "/\\" | "\\/" | "xor", 2)
    )
}

impl<'a> ClauseBuilder<'a> {
    /// `text` holds the clause.
    pub fn new(bank: &'a mut Bank, text: &'a str) -> ClauseBuilder<'a> {
        ClauseBuilder {
            bank,
            variables: Vec::new(),
            reversed: &[],
            user_predicates: None,
            prolog_only_goal: None,
            compares: false,
            doubtful_goal: None,
            letters: Vec::new(),
            written: Body::TRUE,
            text,
            last_anonymous: 0,
            phrase_variables: 0,
        }
    }

    fn variable(&mut self, name: &str, span: Span) -> Term {
        let is_anonymous = name == "_";
        let var = if is_anonymous {
            let is_free = |number: &usize| !has_word(self.text, &format!("_{number}"));
            self.last_anonymous = (self.last_anonymous + 1..).find(is_free).unwrap_or_default();
            self.bank.signature.variable(&format!("_{}", self.last_anonymous))
        } else {
            self.bank.signature.variable(name)
        };
        match self.variables.iter_mut().find(|used| used.var == var) {
            Some(used) => used.count += 1,
            None => self.variables.push(VariableUse {
                var,
                span,
                count: 1,
                is_anonymous: is_anonymous || self.phrase_variables > 0 && !has_word(self.text, name),
            }),
        }
        var.into()
    }

    pub fn term(&mut self, node: &Node, depth: usize) -> Result<Term, Fault> {
        let is_reversed = |name: &str, to_variable| {
            self.reversed.iter().any(|(other, is_variable)| **other == *name && *is_variable == to_variable)
        };
        Ok(match &node.shape {
            Shape::Variable(name) if is_reversed(name, false) => self.bank.constant(name),
            Shape::Variable(_) if self.variables.len() > crate::syntax::MAX_NESTING => {
                return Err(Fault::too_deep(node.span.start as usize));
            }
            Shape::Variable(name) => self.variable(name, node.span),
            Shape::Value(name) => self.bank.constant(name),
            Shape::Apply(name, args) if args.is_empty() && !node.is_quoted && is_reversed(name, true) => {
                self.variable(name, node.span)
            }
            Shape::Apply(name, args) => {
                if args.is_empty() && !node.is_quoted && name.len() == 1 && name.starts_with(char::is_alphabetic) {
                    self.letters.push(node.span);
                }
                let args = self.terms(args, depth + 1)?;
                self.bank.apply(name, Kind::Function, &args)
            }
            Shape::List(items, _) if depth + items.len() > MAX_TERM_DEPTH => {
                return Err(Fault::too_long(node.span.start as usize));
            }
            Shape::List(items, has_tail) => {
                let items =
                    items.iter().zip(depth..).map(|(item, depth)| self.term(item, depth)).collect::<Result<_, _>>()?;
                self.bank.list(items, *has_tail)
            }
        })
    }

    fn terms(&mut self, nodes: &[Node], depth: usize) -> Result<smallvec::SmallVec<[Term; 8]>, Fault> {
        nodes.iter().map(|node| self.term(node, depth)).collect()
    }

    fn atom(&mut self, name: &str, args: &[Node]) -> Result<Term, Fault> {
        let library_name = self.user_predicates.and_then(|user_predicates| {
            let symbol = self.bank.signature.find(name, args.len(), Kind::Predicate, Origin::User)?;
            user_predicates.contains(&symbol).then(|| format!("{}{name}", super::library::PREFIX))
        });
        // Its symbol comes before those of its arguments, as in the other readers.
        let symbol = self.bank.signature.intern(
            library_name.as_deref().unwrap_or(name),
            args.len(),
            Kind::Predicate,
            Origin::User,
        );
        let args = self.terms(args, 0)?;
        Ok(self.bank.terms.app(symbol, &args))
    }

    pub fn head(&mut self, node: &Node) -> Result<Term, ClauseError> {
        let (name, args) = node.parts();
        let is_control = matches!(
            (name, args.len()),
            ("," | ";" | "->" | ":" | ":-" | "!=", 2) | ("not" | "\\+", 1) | ("true" | "false", 0)
        );
        let is_builtin = args.len() == 2 && Builtin::named(name).is_some();
        if !matches!(node.shape, Shape::Apply(..))
            || !node.is_quoted && (is_control || is_builtin || is_foreign(name, args.len()))
        {
            return Err(ClauseError::Classical(node.fault("this cannot be the head of a Prolog clause", "")));
        }
        Ok(self.atom(name, args)?)
    }

    fn builtin(&mut self, name: &str, builtin: Builtin, args: &[Node]) -> Result<Body, ClauseError> {
        let symbol = self.bank.signature.intern_builtin(name, 2, builtin);
        let args = self.terms(args, 0)?;
        Ok(Body::Atom(self.bank.terms.app(symbol, &args)))
    }

    fn goal(&mut self, node: &Node) -> Result<Body, ClauseError> {
        let not = |goal| Body::Not(Box::new(goal));
        let (name, args) = node.parts();
        if matches!(name, "\\+" | "is" | "\\==" | "=<" | "=:=" | "=\\=" | "!" | "*->") && !node.is_quoted {
            self.prolog_only_goal.get_or_insert(node.span);
        }
        if matches!((name, args), ("->" | "dif", [_, _])) {
            self.doubtful_goal.get_or_insert(node.span);
        }
        self.compares |=
            matches!(name, "<" | ">" | ">=") && args.iter().any(|arg| matches!(arg.shape, Shape::Variable(_)));
        Ok(match (name, args) {
            ("{}", [inner]) if self.user_predicates.is_some() => Body::Guard(Box::new(self.goal(inner)?)),
            ("!", []) if self.user_predicates.is_some() => Body::Guard(Box::new(Body::Atom(self.atom(name, &[])?))),
            _ if matches!(node.shape, Shape::Variable(_)) => Body::Atom(self.atom("call", std::slice::from_ref(node))?),
            _ if !matches!(node.shape, Shape::Apply(..))
                || !node.is_quoted && is_foreign(name, args.len()) && name != "<=" =>
            {
                return Err(ClauseError::Classical(node.fault("this cannot be a goal", "")));
            }
            _ if node.is_quoted && self.user_predicates.is_none() => Body::Atom(self.atom(name, args)?),
            (",", [_, _]) => {
                Body::And(node.operands(",").into_iter().map(|part| self.goal(part)).collect::<Result<_, _>>()?)
            }
            (";", [_, _]) => self.alternatives(&node.operands(";"))?,
            ("->" | "*->", [_, _]) => self.alternatives(&[node])?,
            ("\\+" | "not", [inner]) => not(self.goal(inner)?),
            ("forall", [condition, action]) => not(Body::And(vec![self.goal(condition)?, not(self.goal(action)?)])),
            ("true" | "otherwise", []) => Body::TRUE,
            // `fail` stays an atom. As `⊥` it would make the clause vanish, and with it the cut of `!, fail`.
            (_, []) if FAILURES.contains(&name) => Body::Atom(self.atom(name, &[])?),
            ("call", [inner]) if matches!(inner.shape, Shape::Apply(..)) => Body::Call(Box::new(self.goal(inner)?)),
            (":", [_, inner]) if matches!(inner.shape, Shape::Apply(..)) => self.goal(inner)?,
            // With a string for the list of words, the library's `phrase` reports the error.
            ("phrase", [body, from, rest @ ..])
                if rest.len() < 2
                    && !matches!(body.shape, Shape::Variable(_))
                    && !matches!(from.shape, Shape::Value(_)) =>
            {
                let empty = Node::new(Shape::List(Vec::new(), false), node.span);
                let goal =
                    grammar_rules::phrase(body, from, rest.first().unwrap_or(&empty), &mut self.phrase_variables)?;
                Body::Call(Box::new(self.goal(&goal)?))
            }
            ("!=", [_, _]) => self.builtin("\\=", Builtin::Differ, args)?,
            ("<=", [_, _]) => self.goal(&Node::apply("=<", args.to_vec(), node.span))?,
            _ => match Builtin::named(name) {
                Some(builtin) if args.len() == 2 => self.builtin(name, builtin, args)?,
                _ => Body::Atom(self.atom(name, args)?),
            },
        })
    }

    /// The branches of a disjunction. The first that has an arrow takes all later ones as its else branch.
    fn alternatives(&mut self, nodes: &[&Node]) -> Result<Body, ClauseError> {
        let mut branches = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            let (arrow @ ("->" | "*->"), [condition, then]) = node.parts() else {
                branches.push(self.goal(node)?);
                continue;
            };
            self.bank.signature.programming_mut().has_conditionals = true;
            let condition = self.goal(condition)?;
            let mut size = 0;
            condition.logical_reading().for_each_atom(&mut |_| size += 1);
            if size > LARGEST_CONDITION {
                return Err(node.fault("this condition is too large", "give it a rule of its own").into());
            }
            let then = self.goal(then)?;
            let later = &nodes[index + 1..];
            self.compares |= !later.is_empty();
            let otherwise = if later.is_empty() { None } else { Some(self.alternatives(later)?) };
            let conditional = Conditional { condition, then, otherwise, is_soft: arrow == "*->" };
            return Ok(Body::Or(branches, Some(Box::new(conditional))));
        }
        Ok(Body::Or(branches, None))
    }

    /// The formula of a body. The variables of the clause's `head` are local to no negation.
    pub fn body(&mut self, node: &Node, head: Option<Term>) -> Result<Formula, ClauseError> {
        self.written = self.goal(node)?;
        let mut outer = FxHashSet::default();
        if let Some(head) = head {
            self.bank.terms.for_each_var(head, |var| _ = outer.insert(var));
        }
        let goal = negation::scope(self.written.logical_reading(), &outer, self.bank);
        Ok(negation::formula(&goal, self.bank))
    }

    /// The variables that are free in a formula, in the order in which they were written.
    pub fn free(&self, formula: &Formula) -> Vec<Var> {
        let free = if self.variables.is_empty() { Vec::new() } else { formula.free_variables(&self.bank.terms) };
        self.variables.iter().map(|used| used.var).filter(|var| free.contains(var)).collect()
    }

    /// The head and the closed formula of a fact or a rule.
    pub fn clause(&mut self, node: &Node) -> Result<(Term, Formula), ClauseError> {
        let (head, formula) = match node.parts() {
            ("-->", [head, body]) if !node.is_quoted => {
                // Logic has this arrow too, but no list of words after it.
                self.compares |= body.operands(",").iter().any(|part| matches!(part.shape, Shape::List(..)));
                return self.clause(&grammar_rules::rule(head, body)?);
            }
            (":-", [head, body]) if !node.is_quoted => {
                let head = self.head(head)?;
                (head, Formula::Implies(Box::new(self.body(body, Some(head))?), Box::new(Formula::Atom(head))))
            }
            _ => self.head(node).map(|head| (head, Formula::Atom(head)))?,
        };
        let variables = self.free(&formula);
        Ok((head, formula.forall(&variables)))
    }
}

fn has_word(text: &str, word: &str) -> bool {
    text.contains(word) && text.split(|c| !super::tokens::is_word_part(c)).any(|other| other == word)
}
