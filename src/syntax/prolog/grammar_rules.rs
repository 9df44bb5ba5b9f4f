//! Translating grammar rules (`-->`) to clauses. Each nonterminal gets two more arguments: the words before and after
//! it.
//!
//! ```text
//! greeting --> [hello], name.
//! greeting(S0_, S1_) :- S0_ = [hello | S2_], name(S2_, S1_).
//! ```

use std::sync::LazyLock;

use super::tokens::unquote_prolog;
use super::tree::{Node, Shape};
use crate::syntax::diagnostic::Fault;

/// The names of the variables that are added.
static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| (0..1_000).map(|number| format!("S{number}_")).collect());

/// `phrase` may stand in a grammar rule, so it takes its names from here on.
const FIRST_FOR_PHRASE: usize = 500;

struct Translator<'t> {
    /// How many of `NAMES` are used up.
    used: usize,
    /// The two sides of the rule. A new variable must not have the name of one of theirs.
    rule: [&'t Node<'t>; 2],
}

fn has_variable(node: &Node, name: &str) -> bool {
    match &node.shape {
        Shape::Variable(other) => *other == name,
        Shape::Value(_) => false,
        Shape::Apply(_, parts) | Shape::List(parts, _) => parts.iter().any(|part| has_variable(part, name)),
    }
}

/// The clause for `head --> body`.
pub fn rule<'a>(head: &Node<'a>, body: &Node<'a>) -> Result<Node<'a>, Fault> {
    if !matches!(head.shape, Shape::Apply(..)) || head.name() == "," {
        return Err(head.fault("the left side of a grammar rule must be one nonterminal", ""));
    }
    let mut translator = Translator { used: 0, rule: [head, body] };
    let [before, after] = [translator.variable(head)?, translator.variable(head)?];
    let sides = vec![translator.body(head, &before, &after)?, translator.body(body, &before, &after)?];
    Ok(Node::apply(":-", sides, head.span))
}

/// The goal `phrase(Body, Before, After)`. `used` counts the variables that such goals have added to the clause.
pub fn phrase<'a>(body: &Node<'a>, before: &Node<'a>, after: &Node<'a>, used: &mut usize) -> Result<Node<'a>, Fault> {
    let mut translator = Translator { used: FIRST_FOR_PHRASE + *used, rule: [body; 2] };
    let goal = translator.body(body, before, after)?;
    *used = translator.used - FIRST_FOR_PHRASE;
    Ok(goal)
}

impl Translator<'_> {
    fn variable<'a>(&mut self, at: &Node) -> Result<Node<'a>, Fault> {
        let is_taken = |name: &&String| self.rule.iter().any(|side| has_variable(side, name));
        self.used += NAMES[self.used..].iter().take_while(is_taken).count();
        let name = NAMES
            .get(self.used)
            .ok_or_else(|| at.fault("this has too many parts", "give it a grammar rule of its own"))?;
        self.used += 1;
        Ok(Node::new(Shape::Variable(name), at.span))
    }

    /// The goal that holds if `node` matches the words from the list `before` to its tail `after`.
    fn body<'a>(&mut self, node: &Node<'a>, before: &Node<'a>, after: &Node<'a>) -> Result<Node<'a>, Fault> {
        let apply = |name, args| Node::apply(name, args, node.span);
        let consuming_nothing = |goal| apply(",", vec![goal, apply("=", vec![before.clone(), after.clone()])]);
        let words = |mut items: Vec<Node<'a>>| {
            items.push(after.clone());
            apply("=", vec![before.clone(), Node::new(Shape::List(items, true), node.span)])
        };
        Ok(match (&node.shape, node.parts()) {
            (Shape::List(items, false), _) => words(items.clone()),
            (Shape::Value(name), _) if name.starts_with('"') => {
                let code = |c: char| Node::new(Shape::Value(u32::from(c).to_string().into()), node.span);
                words(unquote_prolog(name).unwrap_or_default().chars().map(code).collect())
            }
            (_, (joint @ ("," | "->" | "*->"), [first, second])) => {
                let middle = self.variable(node)?;
                // The new node needs a name that outlives the old one.
                let joint = ["->", "*->"].into_iter().find(|arrow| *arrow == joint).unwrap_or(",");
                apply(joint, vec![self.body(first, before, &middle)?, self.body(second, &middle, after)?])
            }
            (_, (";", [first, second])) => {
                apply(";", vec![self.body(first, before, after)?, self.body(second, before, after)?])
            }
            (_, ("\\+", [inner])) => {
                let rest = self.variable(node)?;
                consuming_nothing(apply("\\+", vec![self.body(inner, before, &rest)?]))
            }
            (_, ("{}", [goal])) => consuming_nothing(goal.clone()),
            (_, ("!", [])) => consuming_nothing(node.clone()),
            (Shape::Apply(name, args), _) => {
                Node::new(Shape::Apply(name.clone(), [args, &[before.clone(), after.clone()][..]].concat()), node.span)
            }
            (Shape::Variable(_), _) => apply("phrase", vec![node.clone(), before.clone(), after.clone()]),
            _ => return Err(node.fault("this cannot be part of a grammar rule", "")),
        })
    }
}
