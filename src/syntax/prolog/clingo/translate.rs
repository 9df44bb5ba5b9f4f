//! Translating a rule of clingo's, without pools, to a Prolog clause of the same meaning.
//!
//! clingo evaluates arithmetic wherever it stands. Here each such term gets a new variable, and a goal that computes
//! it. clingo skips an instance of a rule whose arithmetic is undefined, so tests come before that goal.
//!
//! ```text
//! share(X / Y) :- pair(X, Y).
//! share(V1) :- pair(X, Y), Y =\= 0, V1 is X // Y.
//! ```
//!
//! The translator also notes the first place where Prolog would read the rule's own text in another way.

use std::sync::LazyLock;

use super::Program;
use super::kinds::{Kinds, Variables};
use super::parser::refusal;
use super::rule::{Form, Literal, Rule, TUPLE, Term, Test};
use crate::syntax::diagnostic::Fault;
use crate::syntax::prolog::library::PREFIX;
use crate::syntax::prolog::parser::Unread;
use crate::syntax::prolog::tokens::quoted;
use crate::syntax::prolog::tree::{Node, Shape};
use crate::syntax::source::Span;

/// The most goals in a clause, and so also the most new variables.
const MOST_GOALS: usize = 1_000;
static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| (1..=MOST_GOALS).map(|number| format!("V{number}")).collect());

const EVALUATES: &str = "as a term, and is not evaluated as in clingo";

/// A goal, and what it needs before it can run.
struct Step<'a> {
    goal: Node<'a>,
    /// The goal can run once all the variables of one of these lists are bound. It then binds its others.
    needs: Vec<Vec<&'a str>>,
}

pub struct Translation<'a> {
    /// `None` if the rule can never apply.
    pub sentence: Option<Node<'a>>,
    /// A place, and how Prolog reads it otherwise.
    pub difference: Option<(Span, &'static str)>,
}

struct Translator<'a, 'b> {
    program: &'b Program,
    rule: &'b Rule<'a>,
    variables: Variables<'a>,
    steps: Vec<Step<'a>>,
    /// How many of `NAMES` are used up.
    used: usize,
    /// The variables that have been tested for being a number.
    tested: Vec<&'a str>,
    is_void: bool,
    difference: Option<(Span, &'static str)>,
}

fn variables_of<'a>(node: &Node<'a>) -> Vec<&'a str> {
    match &node.shape {
        Shape::Variable(name) => vec![name],
        _ => node.parts().1.iter().flat_map(variables_of).collect(),
    }
}

fn number<'a>(value: i32, span: Span) -> Node<'a> {
    Node::new(Shape::Value(value.to_string().into()), span)
}

fn refused(fault: Fault) -> Unread {
    Unread { fault, is_refused: true }
}

pub fn translate<'a>(rule: &Rule<'a>, program: &Program) -> Result<Translation<'a>, Unread> {
    refuse_unsafe(rule)?;
    let variables = Variables::of(rule, &program.predicates);
    let (steps, tested) = (Vec::new(), Vec::new());
    let mut translator =
        Translator { program, rule, variables, steps, used: 0, tested, is_void: false, difference: None };
    for literal in &rule.body {
        translator.literal(literal)?;
    }
    let head = rule.head.as_ref().map(|head| translator.atom(head)).transpose()?;
    let sentence = if translator.is_void { None } else { Some(translator.sentence(head)?) };
    Ok(Translation { sentence, difference: translator.difference })
}

/// clingo takes a rule only if each variable is in an atom or a comparison of its body that has no `not`.
fn refuse_unsafe(rule: &Rule) -> Result<(), Fault> {
    let mut safe = Vec::new();
    let mut others = Vec::new();
    let in_body = rule.body.iter().flat_map(|literal| literal.terms.iter().map(|term| (term, Some(literal.negations))));
    for (term, negations) in rule.head.iter().map(|head| (head, None)).chain(in_body) {
        term.for_each(&mut |part| match (&part.form, negations) {
            (Form::Variable("_"), Some(_)) => {}
            (Form::Variable(name), Some(0)) => safe.push(*name),
            (Form::Variable(name), _) => others.push((*name, part.span)),
            _ => {}
        });
    }
    match others.into_iter().find(|(name, _)| !safe.contains(name)) {
        Some((name, span)) => {
            let message = format!("clingo calls `{name}` unsafe, as nothing in the body gives it a value");
            Err(Fault::new(span.range(), message, "add an atom that says what it ranges over"))
        }
        None => Ok(()),
    }
}

impl<'a> Translator<'a, '_> {
    fn differs(&mut self, span: Span, how: &'static str) {
        self.difference.get_or_insert((span, how));
    }

    fn too_large(&self) -> Unread {
        refused(Fault::new(self.rule.range.clone(), "this rule of clingo's has too many parts", "split it"))
    }

    fn new_variable(&mut self, span: Span) -> Result<Node<'a>, Unread> {
        if self.rule.is_query {
            let hint = "give it a variable, as in `Y = X + 1` or `Y = 1..3`";
            return Err(refused(Fault::new(span.range(), "a query cannot have clingo's arithmetic here", hint)));
        }
        loop {
            let name = NAMES.get(self.used).ok_or_else(|| self.too_large())?;
            self.used += 1;
            if !self.rule.terms().any(|term| term.any(&|form| matches!(form, Form::Variable(own) if own == name))) {
                return Ok(Node::new(Shape::Variable(name), span));
            }
        }
    }

    /// Adds a goal that binds no variable.
    fn test(&mut self, name: &'a str, args: Vec<Node<'a>>, span: Span) {
        let goal = Node::apply(name, args, span);
        self.steps.push(Step { needs: vec![variables_of(&goal)], goal });
    }

    fn literal(&mut self, literal: &Literal<'a>) -> Result<(), Unread> {
        match literal.test {
            Test::Never => self.is_void = true,
            Test::Atom => {
                let mut goal = self.atom(&literal.terms[0])?;
                let mut needs = variables_of(&goal);
                needs.retain(|&name| name != "_" && literal.negations > 0);
                for _ in 0..literal.negations {
                    goal = Node::apply("\\+", vec![goal], literal.span);
                }
                self.steps.push(Step { goal, needs: vec![needs] });
            }
            Test::Compare(sign @ ("=" | "==")) => self.equation(sign, &literal.terms, literal.span)?,
            Test::Compare("!=") => {
                let sides = self.patterns(&literal.terms)?;
                self.test("\\=", sides, literal.span);
            }
            Test::Compare(sign) => self.order(sign, &literal.terms, literal.span)?,
        }
        Ok(())
    }

    /// The quotes say that the predicate is the user's, even if Prolog has one of that name.
    fn atom(&mut self, atom: &Term<'a>) -> Result<Node<'a>, Unread> {
        if self.program.is_built_into_prolog(atom.predicate()) {
            self.differs(atom.span, "as one of Prolog's own predicates, which clingo does not have");
        }
        let (name, _) = atom.predicate();
        Ok(Node::apply(name, self.patterns(atom.parts())?, atom.span).with_quotes(true))
    }

    fn equation(&mut self, sign: &'a str, sides: &[Term<'a>], span: Span) -> Result<(), Unread> {
        for [target, source] in [[&sides[0], &sides[1]], [&sides[1], &sides[0]]] {
            // `X = 1..3` needs no new variable, unless an atom may give `X` a value that is no number.
            let is_target = match (&target.form, &source.form) {
                (Form::Variable(name), Form::Operation("..", _)) => !self.is_in_atom(name),
                (Form::Variable(_) | Form::Number(_), Form::Operation(sign, _)) => *sign != "..",
                _ => false,
            };
            if is_target {
                let target = self.pattern(target)?;
                return self.compute(target, source);
            }
        }
        let sides = self.patterns(sides)?;
        let needs: Vec<_> = sides.iter().map(variables_of).collect();
        let binds = needs.iter().flatten().any(|name| !self.is_in_atom(name));
        if sign == "==" && binds {
            self.differs(span, "as a test, and does not bind a variable as in clingo");
        }
        self.steps.push(Step { goal: Node::apply(if binds { "=" } else { sign }, sides, span), needs });
        Ok(())
    }

    /// Whether an atom of the body that has no `not` mentions the variable.
    fn is_in_atom(&self, name: &str) -> bool {
        let is_it = |form: &Form| matches!(form, Form::Variable(other) if *other == name);
        name != "_" && self.rule.calls().any(|(atom, is_negated)| !is_negated && atom.any(&is_it))
    }

    fn order(&mut self, sign: &'a str, sides: &[Term<'a>], span: Span) -> Result<(), Unread> {
        let [a, b] = [0, 1].map(|index| self.variables.kinds(&sides[index]));
        let [of_numbers, of_terms] = match sign {
            "<" => ["<", "@<"],
            "<=" => ["=<", "@=<"],
            ">" => [">", "@>"],
            _ => [">=", "@>="],
        };
        if a.is_number() && b.is_number() {
            self.refuse_negated_name(&sides[0])?;
            self.refuse_negated_name(&sides[1])?;
            let sides = vec![self.expression(&sides[0])?, self.expression(&sides[1])?];
            self.test(of_numbers, sides, span);
            return Ok(());
        }
        // This is the one place where clingo's order of terms is not Prolog's.
        if [(a, b), (b, a)].iter().any(|(a, b)| a.may_hold(Kinds::STRING) && b.may_hold(Kinds::NAME)) {
            return Err(refusal(span, "the order between strings and names", "write all of them in one way"));
        }
        self.differs(span, "as a comparison of numbers, and not by clingo's order of all terms");
        let sides = self.patterns(sides)?;
        self.test(of_terms, sides, span);
        Ok(())
    }

    fn patterns(&mut self, terms: &[Term<'a>]) -> Result<Vec<Node<'a>>, Unread> {
        terms.iter().map(|term| self.pattern(term)).collect()
    }

    /// A term without arithmetic that stands for the value of this one.
    fn pattern(&mut self, term: &Term<'a>) -> Result<Node<'a>, Unread> {
        let span = term.span;
        Ok(match &term.form {
            Form::Variable(name) => Node::new(Shape::Variable(name), span),
            Form::Number(value) => number(*value, span),
            Form::String(written) => {
                let pieces: Vec<_> =
                    written.split("\\\\").map(|piece| piece.replace("\\n", "\n").replace("\\\"", "\"")).collect();
                Node::new(Shape::Value(quoted(&pieces.join("\\"), '"').into()), span)
            }
            Form::Function(name, args) => {
                if name.starts_with('_') {
                    self.differs(span, "as a variable, and not as clingo's constant");
                } else if *name == TUPLE && args.len() > 2 {
                    self.differs(span, "as pairs within pairs, and not as one tuple of clingo's");
                }
                Node::apply(name, self.patterns(args)?, span)
            }
            Form::Operation(..) | Form::Pool(_) => {
                self.differs(span, EVALUATES);
                if let Some(value) = term.value().map_err(refused)? {
                    return Ok(number(value, span));
                }
                let variable = self.new_variable(span)?;
                self.compute(variable.clone(), term)?;
                variable
            }
        })
    }

    /// Adds the goal that gives `target` the value of an operation, or each value of an interval.
    fn compute(&mut self, target: Node<'a>, operation: &Term<'a>) -> Result<(), Unread> {
        let span = operation.span;
        self.differs(span, EVALUATES);
        self.refuse_negated_name(operation)?;
        let (goal, needs) = if let Form::Operation("..", bounds) = &operation.form {
            let [low, high] = [self.operand(&bounds[0])?, self.operand(&bounds[1])?];
            let needs = [variables_of(&low), variables_of(&high)].concat();
            let name = if self.program.has_own_between { format!("{PREFIX}between") } else { "between".into() };
            (Node::new(Shape::Apply(name.into(), vec![low, high, target]), span), needs)
        } else {
            let expression = self.expression(operation)?;
            let needs = variables_of(&expression);
            (Node::apply("is", vec![target, expression], span), needs)
        };
        self.steps.push(Step { goal, needs: vec![needs] });
        Ok(())
    }

    /// In clingo, `-a` is a term of its own, and not undefined.
    fn refuse_negated_name(&self, term: &Term) -> Result<(), Unread> {
        let Form::Operation("-", operands) = &term.form else { return Ok(()) };
        match &operands[..] {
            [operand] if self.variables.kinds(operand).may_be(Kinds::NAME.or(Kinds::COMPOUND)) => {
                Err(refusal(term.span, "a minus before what may be a name", "for a number, write `0 - X`"))
            }
            [operand] => self.refuse_negated_name(operand),
            _ => Ok(()),
        }
    }

    /// A number, or a variable that has been given the value of an expression.
    fn operand(&mut self, term: &Term<'a>) -> Result<Node<'a>, Unread> {
        if matches!(term.form, Form::Operation(..)) { self.pattern(term) } else { self.expression(term) }
    }

    /// An expression of Prolog's with the term's value. The tests that make it defined are added to the steps.
    fn expression(&mut self, term: &Term<'a>) -> Result<Node<'a>, Unread> {
        const SKIPS: &str = "as arithmetic that fails with an error on a name, where clingo skips the rule";
        let span = term.span;
        let apply = |name, args| Node::apply(name, args, span);
        let (sign, operands) = match &term.form {
            Form::Number(_) | Form::Operation("..", _) => return self.pattern(term),
            Form::Operation(sign, operands) => (*sign, &operands[..]),
            Form::Variable(name) => {
                let variable = self.pattern(term)?;
                if !self.variables.kinds(term).is_number() && !self.tested.contains(name) {
                    self.differs(span, SKIPS);
                    self.tested.push(name);
                    self.test("$kind", vec![variable.clone(), apply("integer", Vec::new())], span);
                }
                return Ok(variable);
            }
            _ => {
                self.differs(span, SKIPS);
                self.is_void = true;
                return Ok(number(0, span));
            }
        };
        term.value().map_err(refused)?;
        if !matches!(sign, "+" | "-" | "*") {
            self.differs(span, "with Prolog's meaning of this sign, and not with clingo's");
        }
        let name = match (sign, operands) {
            ("/" | "\\", [dividend, divisor]) => {
                let sides = vec![self.expression(dividend)?, self.operand(divisor)?];
                if !matches!(divisor.value(), Ok(Some(value)) if value != 0) {
                    self.test("=\\=", vec![sides[1].clone(), number(0, span)], span);
                }
                return Ok(apply(if sign == "/" { "//" } else { "rem" }, sides));
            }
            ("**", [base, exponent]) if !matches!(exponent.value(), Ok(Some(0..))) => {
                return self.power(base, exponent, span);
            }
            ("**", _) => "^",
            ("|", _) => "abs",
            ("~", _) => "\\",
            ("&", _) => "/\\",
            ("?", _) => "\\/",
            ("^", _) => "xor",
            _ => sign,
        };
        Ok(apply(name, operands.iter().map(|operand| self.expression(operand)).collect::<Result<_, _>>()?))
    }

    /// A power whose exponent may be negative. It is then 0, or undefined if the base is 0.
    fn power(&mut self, base: &Term<'a>, exponent: &Term<'a>, span: Span) -> Result<Node<'a>, Unread> {
        let apply = |name, args| Node::apply(name, args, span);
        let [base, exponent] = [self.operand(base)?, self.operand(exponent)?];
        let at_least_zero = |node| apply("max", vec![node, number(0, span)]);
        // This is 0 for a negative exponent, and otherwise 1.
        let factor = apply("sign", vec![at_least_zero(apply("+", vec![exponent.clone(), number(1, span)]))]);
        let either = apply("+", vec![apply("abs", vec![base.clone()]), factor.clone()]);
        self.test(">", vec![either, number(0, span)], span);
        Ok(apply("*", vec![apply("^", vec![base, at_least_zero(exponent)]), factor]))
    }

    /// The indices of the steps, in an order in which each has the values that it needs.
    fn schedule(&self) -> Result<Vec<usize>, Unread> {
        let mut waiting: Vec<usize> = (0..self.steps.len()).collect();
        let mut order = Vec::new();
        let mut bound = rustc_hash::FxHashSet::default();
        while let Some(&first) = waiting.first() {
            let is_bound = |name: &&str| *name != "_" && bound.contains(name);
            let is_ready = |&index: &usize| self.steps[index].needs.iter().any(|names| names.iter().all(is_bound));
            let Some(position) = waiting.iter().position(is_ready) else {
                let hint = "give each variable its values by an atom or an interval";
                return Err(refusal(self.steps[first].goal.span, "solving for a variable that has no value yet", hint));
            };
            let index = waiting.remove(position);
            bound.extend(variables_of(&self.steps[index].goal));
            order.push(index);
        }
        Ok(order)
    }

    fn sentence(&mut self, head: Option<Node<'a>>) -> Result<Node<'a>, Unread> {
        if self.steps.len() > MOST_GOALS {
            return Err(self.too_large());
        }
        let mut order = self.schedule()?;
        // A rule that needed no translation stays as it was written, unless a comparison could then meet a name.
        if self.difference.is_none()
            && !self.steps.iter().any(|step| matches!(step.goal.name(), "<" | "=<" | ">" | ">="))
        {
            order.sort_unstable();
        }
        let span = Span::new(self.rule.range.start as u32, self.rule.range.start as u32 + 2);
        let goals = order.into_iter().rev().map(|index| self.steps[index].goal.clone());
        let body = goals.reduce(|rest, goal| Node::apply(",", vec![goal, rest], span));
        Ok(match (head, body) {
            (Some(head), None) => head,
            (Some(head), Some(body)) => Node::apply(":-", vec![head, body], span),
            (None, body) => {
                let body = body.unwrap_or_else(|| Node::apply("true", Vec::new(), span));
                Node::apply(if self.rule.is_query { "?-" } else { ":-" }, vec![body], span)
            }
        })
    }
}
