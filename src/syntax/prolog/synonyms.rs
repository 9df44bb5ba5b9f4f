//! Prolog has several ways to write some heads and goals. This turns each into the one way that `goals` knows.
//!
//! | Written | Becomes |
//! |---|---|
//! | `(a \| b)` | `(a ; b)` |
//! | `'='(X, a)`, `'not'(p)` | the built-in goal, as without the quotes |
//! | `\+(a, b)`, a slip that Prolog reports only when it is called | `\+ (a, b)` |
//! | `max-of(A, B, C)` | `'-'(max, of(A, B, C))`, an atom of a predicate of the user's |
//! | `user:p(a)` as a head | `p(a)` |

use super::tree::{Node, Shape};
use crate::logic::{Builtin, Kind, Origin, Signature};

/// The most goals in `\+(a, b, …)`. Each of them nests the term more deeply.
const LONGEST_SLIP: usize = 100;

pub struct Synonyms<'a> {
    pub signature: &'a Signature,
    /// Whether an operator that logic or arithmetic has too names a predicate here, even if none is known yet.
    pub names_predicate: &'a dyn Fn(&Node) -> bool,
}

/// The arguments of a goal that are goals themselves.
fn inner_goals(name: &str, arity: usize) -> std::ops::Range<usize> {
    match (name, arity) {
        ("," | ";" | "->" | "*->" | "forall", 2) | ("\\+" | "not" | "call" | "once" | "ignore" | "{}", 1) => 0..arity,
        ("findall" | "bagof" | "setof" | "aggregate_all", 3 | 4) | ("^" | ":", 2) => 1..2,
        _ => 0..0,
    }
}

impl Synonyms<'_> {
    pub fn sentence(&self, node: &mut Node) {
        let Shape::Apply(name, args) = &mut node.shape else { return };
        match (&**name, &mut args[..]) {
            (":-" | "-->", [head, body]) => {
                self.head(head);
                self.goal(body);
            }
            (":-" | "?-", [goal]) => self.goal(goal),
            _ => return self.head(node),
        }
        node.is_quoted = false;
    }

    fn is_known(&self, node: &Node) -> bool {
        let (name, args) = node.parts();
        self.signature.find(name, args.len(), Kind::Predicate, Origin::User).is_some()
    }

    fn head(&self, node: &mut Node) {
        match node.parts() {
            (":", [module, head]) if module.name() == "user" => *node = head.clone(),
            _ => self.operator(node),
        }
    }

    fn operator(&self, node: &mut Node) {
        let is_quoted = node.is_quoted;
        let Shape::Apply(name, args) = &mut node.shape else { return };
        match (&**name, args.len()) {
            ("|", 2) if !is_quoted => *name = ";".into(),
            ("-" | "~" | "+", 1) | ("-" | "+" | "*" | "/" | "^" | "<=" | "!=" | "/\\" | "\\/" | "xor", 2) => {
                node.is_quoted |= self.is_known(node) || (self.names_predicate)(node);
            }
            _ => {}
        }
    }

    pub fn goal(&self, node: &mut Node) {
        let name = node.name();
        let may_be_built_in = name.starts_with(char::is_lowercase) && name != "xor"
            || matches!(name, "," | ";" | "|" | "->" | "*->" | "\\+" | ":" | "!")
            || Builtin::named(name).is_some_and(|builtin| builtin != Builtin::Kind);
        // Quotes still tell a predicate that the user has defined from a built-in one.
        if node.is_quoted && may_be_built_in && !self.is_known(node) {
            node.is_quoted = false;
        }
        self.operator(node);
        let Node { shape: Shape::Apply(name, args), span, is_quoted: false, .. } = node else { return };
        while name == "\\+" && (2..=LONGEST_SLIP).contains(&args.len()) {
            let last_two = args.split_off(args.len() - 2);
            args.push(Node::apply(",", last_two, *span));
        }
        let inner = inner_goals(name, args.len());
        for goal in &mut args[inner] {
            self.goal(goal);
        }
    }
}
