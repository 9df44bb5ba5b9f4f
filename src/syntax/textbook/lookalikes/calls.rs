//! Connectives and quantifiers that are written as calls, as in Z3's `ForAll([x], Implies(P(x), Not(Q(x))))`.
//!
//! If the arguments of a call are no terms, as in `And(P -> Q, R)`, the grammar reads it. Otherwise it looks like an
//! atom, and is judged here. In both cases `expand` then writes it with the ordinary connectives.

use super::evidence::Evidence;
use super::quantifiers::mentions;
use super::{Likelihood, Rewriter, push_as_formula};
use crate::syntax::diagnostic::Fault;
use crate::syntax::textbook::style::{is_capitalised, is_numeral, is_usual_letter};
use crate::syntax::textbook::tree::{Binder, Connective, Item, Quantifier, RawTerm, Span, for_each_item};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Not,
    Connective(Connective),
    /// `If(C, A, B)` is `A` where `C` holds, and else `B`.
    If,
    Quantifier(Quantifier),
    Distinct,
    /// Another connective of Z3's or of a similar library. These are refused.
    Unknown,
}

impl Call {
    pub fn named(name: &str) -> Option<Call> {
        Some(match name {
            "Not" => Call::Not,
            "And" | "AND" | "and" => Call::Connective(Connective::And),
            "Or" | "OR" | "or" => Call::Connective(Connective::Or),
            "Xor" | "XOR" | "xor" => Call::Connective(Connective::Xor),
            "Implies" | "IMPLIES" | "implies" => Call::Connective(Connective::Implies),
            "Iff" | "IFF" | "iff" => Call::Connective(Connective::Iff),
            "If" => Call::If,
            "ForAll" | "Forall" | "FORALL" | "forall" | "all" => Call::Quantifier(Quantifier::Forall),
            "Exists" | "EXISTS" | "exists" => Call::Quantifier(Quantifier::Exists),
            "Distinct" => Call::Distinct,
            "AtMost" | "AtLeast" | "PbEq" | "PbLe" | "PbGe" => Call::Unknown,
            "Equivalent" | "Biconditional" | "Implication" | "Nand" | "Nor" => Call::Unknown,
            _ => return None,
        })
    }

    /// The call that a name with these arguments could be. `Or(gate1)` is none, as it joins nothing.
    pub fn of(name: &str, args: &[RawTerm]) -> Option<Call> {
        let call = Call::named(name)?;
        let is_one_name = matches!(args, [RawTerm::Apply(_, inner)] if inner.is_empty());
        (!args.is_empty() && (!is_one_name || call == Call::Not)).then_some(call)
    }

    /// Whether it takes this many arguments, and what it takes in words.
    fn takes(self, count: usize) -> (bool, &'static str) {
        match self {
            Call::Not => (count == 1, "one formula"),
            Call::Connective(Connective::Implies | Connective::Iff) => (count == 2, "two formulas"),
            Call::Connective(Connective::Xor) => (count >= 2, "two formulas or more"),
            Call::If => (count == 3, "three formulas"),
            Call::Quantifier(_) => (count >= 2, "its variables and then a formula"),
            Call::Connective(_) | Call::Distinct | Call::Unknown => (true, ""),
        }
    }
}

/// The items of a list that is a call's only argument, as in `And([P, Q])`, or else the arguments.
pub fn listed(args: &[RawTerm]) -> &[RawTerm] {
    if let [RawTerm::List { items, has_tail: false, .. }] = args { items } else { args }
}

/// Cuts a run at its commas.
pub fn split_at_commas(items: Box<[Item]>) -> Vec<Vec<Item>> {
    let mut parts = vec![Vec::new()];
    for item in items {
        match (item, parts.last_mut()) {
            (Item::Connective(Connective::Comma, _), _) | (_, None) => parts.push(Vec::new()),
            (item, Some(part)) => part.push(item),
        }
    }
    parts
}

/// Writes a call with ordinary connectives, as a bracket that has the span of the call's name.
pub fn expand(name: Span, mut args: Vec<Vec<Item>>, content: &str) -> Result<Item, Fault> {
    let written = name.of(content);
    let call = Call::named(written).unwrap_or(Call::Unknown);
    if matches!(call, Call::Connective(Connective::And | Connective::Or))
        && let [only] = &mut args[..]
        && let [Item::Group(span, inner)] = &mut only[..]
        && span.of(content).starts_with(['[', '('])
    {
        args = split_at_commas(std::mem::take(inner));
    }
    if let (false, wanted) = call.takes(args.len()) {
        return Err(Fault::new(name.range(), format!("`{written}` takes {wanted}"), ""));
    }
    let group = |items: Vec<Item>| Item::Group(name, items.into());
    let join = |connective, parts: Vec<Item>| {
        let mut items: Vec<Item> =
            parts.into_iter().flat_map(|part| [Item::Connective(connective, name), part]).collect();
        items.remove(0);
        group(items)
    };
    Ok(match call {
        Call::Connective(connective) if args.is_empty() => Item::Truth(connective == Connective::And),
        Call::Connective(connective) => join(connective, args.into_iter().map(group).collect()),
        Call::Not => group(vec![Item::Not(name), group(args.remove(0))]),
        Call::If => {
            let [condition, then, otherwise] = [(); 3].map(|()| group(args.remove(0)));
            refuse_if_in_condition(&condition, name, content)?;
            let first = join(Connective::Implies, vec![condition.clone(), then]);
            join(Connective::And, vec![first, join(Connective::Or, vec![condition, otherwise])])
        }
        Call::Quantifier(quantifier) => {
            let body = group(args.pop().unwrap_or_default());
            let variables = variables(&args.concat(), name, content)?;
            let binder = Binder { quantifier, variables, bound: None, span: name, dotted: false };
            group(vec![Item::Binder(Box::new(binder)), body])
        }
        Call::Distinct | Call::Unknown => {
            let hint = format!("say it with `And`, `Or`, `Not` or `Iff`; for a predicate, write '{written}'");
            return Err(Fault::new(
                name.range(),
                format!("`{written}` is not among the connectives that are read"),
                hint,
            ));
        }
    })
}

/// The condition of an `If` is written out twice, so nesting there would double the formula at each level.
fn refuse_if_in_condition(condition: &Item, name: Span, content: &str) -> Result<(), Fault> {
    let is_if = |span: &Span| *span != name && span.of(content) == "If";
    let mut has_if = false;
    for_each_item(std::slice::from_ref(condition), &mut |item| match item {
        Item::Group(span, _) => has_if |= is_if(span),
        Item::Atom(span, args) => has_if |= is_if(span) || has_if_call(args, content),
        _ => {}
    });
    if has_if {
        return Err(Fault::new(
            name.range(),
            "the condition of this `If` has another `If`",
            "write that one with `Implies`",
        ));
    }
    Ok(())
}

fn has_if_call(terms: &[RawTerm], content: &str) -> bool {
    terms.iter().any(|term| term.span().of(content) == "If" || has_if_call(term.arguments(), content))
}

/// The variables of `ForAll(x, …)` or `ForAll([x, y], …)`, which were parsed as atoms.
fn variables(items: &[Item], name: Span, content: &str) -> Result<Vec<Span>, Fault> {
    let mut found = Vec::new();
    let mut are_names = true;
    for_each_item(items, &mut |item| match item {
        Item::Atom(name, args) if args.is_empty() && !is_numeral(name.of(content)) => found.push(*name),
        Item::Group(..) | Item::Connective(Connective::Comma, _) => {}
        _ => are_names = false,
    });
    if !are_names || found.is_empty() {
        let message = format!("`{}` takes its variables and then one formula", name.of(content));
        return Err(Fault::new(name.range(), message, "write it as in `ForAll([x, y], R(x, y))`"));
    }
    Ok(found)
}

/// `Distinct(a, b, c)` as inequalities. The span of its name stands for each `≠`.
fn distinct(name: Span, members: &[RawTerm]) -> Result<Item, Fault> {
    const MOST: usize = 1_000;
    if members.len() > MOST {
        let message = format!("`Distinct` has more than the limit of {MOST} arguments");
        return Err(Fault::new(name.range(), message, "write the statement `distinct a, b, c.`"));
    }
    let mut items = Vec::new();
    for (index, left) in members.iter().enumerate() {
        for right in &members[index + 1..] {
            items.push(Item::Relation(name, Box::new([left.clone(), right.clone()])));
            items.push(Item::Connective(Connective::And, name));
        }
    }
    Ok(if items.pop().is_some() { Item::Group(name, items.into()) } else { Item::Truth(true) })
}

/// What the arguments of nested connectives are, taken together.
#[derive(Default)]
pub struct Operands {
    has_formula: bool,
    pub has_term: bool,
    /// One is a letter such as `x`, which may be a free variable.
    pub has_letter: bool,
    has_capital: bool,
    /// One has neither a capital nor arguments, as the name of a thing mostly has not.
    has_small_name: bool,
    /// One has both, as `Penguin(tweety)` has.
    has_capitalised_application: bool,
}

impl Operands {
    fn look_like_formulas(&self) -> bool {
        self.has_capital || !self.has_small_name
    }
}

impl Evidence<'_> {
    pub(super) fn operands(&self, args: &[RawTerm], content: &str, found: &mut Operands) {
        for arg in listed(args) {
            let (name, inner) = (arg.span().of(content), arg.arguments());
            found.has_capital |= is_capitalised(name);
            found.has_small_name |= !is_capitalised(name) && inner.is_empty();
            match Call::of(name, inner) {
                Some(Call::Quantifier(_) | Call::Distinct | Call::Unknown) => {}
                Some(_) => self.operands(inner, content, found),
                None => {
                    let is_term = self.is_term(arg, content);
                    found.has_term |= is_term;
                    found.has_formula |= self.is_formula(arg, content);
                    found.has_letter |= inner.is_empty() && is_usual_letter(name) && !self.is_formula(arg, content);
                    found.has_capitalised_application |= !is_term && !inner.is_empty() && is_capitalised(name);
                }
            }
        }
    }

    /// Whether an atom that stands outside all calls is one.
    pub(super) fn judge_call(&self, name: &str, args: &[RawTerm], content: &str) -> Likelihood {
        let Some(call) = Call::of(name, args) else { return Likelihood::No };
        let is_old = self.is_old_predicate(name, args.len());
        let by_itself = match call {
            _ if !call.takes(args.len()).0 => Likelihood::No,
            Call::Quantifier(_) => {
                return if is_old { Likelihood::No } else { self.judge_quantifier(name, args, content) };
            }
            Call::Distinct if is_old => Likelihood::No,
            Call::Distinct if self.has_calls => Likelihood::Sure,
            Call::Distinct => Likelihood::Maybe,
            Call::Unknown => return if is_old { Likelihood::No } else { self.judge_unknown(args, content) },
            _ => self.judge_connective(name, args, is_old, content),
        };
        // Among calls, a predicate with the name of one is a surprise.
        if self.has_calls && !is_old { by_itself.max(Likelihood::Maybe) } else { by_itself }
    }

    /// `Equivalent(P(x), Q(x))` has formulas, but `Equivalent(a, b)` is a predicate. `AtMost(p, q, 1)` may have either.
    fn judge_unknown(&self, args: &[RawTerm], content: &str) -> Likelihood {
        let mut first = Operands::default();
        self.operands(&args[..1], content, &mut first);
        let has_count = args.len() > 2 && args.last().is_some_and(|last| is_numeral(last.span().of(content)));
        if !self.has_calls || first.has_term {
            Likelihood::No
        } else if first.has_formula || first.has_capitalised_application {
            Likelihood::Sure
        } else if first.look_like_formulas() || has_count {
            Likelihood::Maybe
        } else {
            Likelihood::No
        }
    }

    fn judge_connective(&self, name: &str, args: &[RawTerm], is_old: bool, content: &str) -> Likelihood {
        let mut operands = Operands::default();
        self.operands(args, content, &mut operands);
        if is_old || self.is_ordinary(name, args.len()) {
            let may_be_call = operands.has_formula || operands.has_capitalised_application;
            if may_be_call { Likelihood::Maybe } else { Likelihood::No }
        } else if operands.has_formula || self.has_calls || operands.look_like_formulas() && !self.has_letters(name) {
            Likelihood::Sure
        } else {
            // `And(a, b, c)` may be a gate with its wires.
            Likelihood::Maybe
        }
    }

    fn judge_quantifier(&self, name: &str, args: &[RawTerm], content: &str) -> Likelihood {
        let Some((body @ RawTerm::Apply(head, inner), variables)) = args.split_last() else { return Likelihood::No };
        let head = head.of(content);
        let is_name = |term: &RawTerm| match term {
            RawTerm::Apply(name, args) => args.is_empty() && !is_numeral(name.of(content)),
            RawTerm::List { .. } => false,
        };
        let names: Vec<&str> = listed(variables).iter().map(|variable| variable.span().of(content)).collect();
        let is_formula = self.is_formula(body, content) || Call::of(head, inner).is_some();
        if !listed(variables).iter().all(is_name) || names.contains(&head) || self.is_term(body, content) && !is_formula
        {
            return Likelihood::No;
        }
        let is_used = names.iter().any(|variable| mentions(head, inner, variable, content));
        let has_letters = names.iter().all(|name| is_usual_letter(name));
        if is_formula && (is_used || has_letters)
            || is_used && (is_capitalised(name) || is_capitalised(head) || self.has_calls)
        {
            Likelihood::Sure
        } else if is_used || is_formula || has_letters && !inner.is_empty() {
            Likelihood::Maybe
        } else {
            Likelihood::No
        }
    }
}

impl Rewriter<'_> {
    /// Whether an atom is a call.
    pub(super) fn judge_call(&self, name: Span, args: &[RawTerm]) -> Likelihood {
        let name = name.of(self.content);
        match (Call::named(name), args) {
            _ if !self.is_in_call => self.evidence.judge_call(name, args, self.content),
            (None, _) | (_, []) => Likelihood::No,
            (Some(Call::Unknown), _) => self.evidence.judge_call(name, args, self.content),
            // `ForAll(x, Or(x) → Gate(x))` has a predicate called `Or`.
            (Some(call), [only @ RawTerm::Apply(..)])
                if call != Call::Distinct && self.evidence.is_term(only, self.content) =>
            {
                if self.evidence.is_formula(only, self.content) { Likelihood::Sure } else { Likelihood::Maybe }
            }
            _ => Likelihood::Sure,
        }
    }

    /// Appends the formula that a call stands for.
    pub(super) fn call(&mut self, name: Span, args: Box<[RawTerm]>, run: &mut Vec<Item>) -> Result<(), Fault> {
        let call = Call::named(name.of(self.content));
        if call == Some(Call::Distinct) {
            return self.item(distinct(name, listed(&args))?, run);
        }
        let mut formulas = Vec::new();
        for (index, arg) in args.into_iter().enumerate() {
            let terms = match arg {
                RawTerm::List { items, has_tail: false, .. } if index == 0 => items.into_vec(),
                other => vec![other],
            };
            for term in terms.into_iter().filter(|_| call != Some(Call::Unknown)) {
                let mut items = Vec::new();
                push_as_formula(term, self.content, &mut items)?;
                formulas.push(items);
            }
        }
        self.item(expand(name, formulas, self.content)?, run)
    }

    /// Refuses a call inside a term, such as the `If` of `f(If(p, a, b))`.
    pub(super) fn refuse_calls_in_terms(&self, terms: &[RawTerm]) -> Result<(), Fault> {
        for term in terms {
            let name = term.span().of(self.content);
            if is_capitalised(name) && Call::of(name, term.arguments()).is_some() {
                return Err(call_in_term(term.span(), name));
            }
            self.refuse_calls_in_terms(term.arguments())?;
        }
        Ok(())
    }
}

pub fn call_in_term(span: Span, name: &str) -> Fault {
    let hint = "for `y == If(C, a, b)`, write `If(C, y == a, y == b)`";
    Fault::new(
        span.range(),
        format!("`{name}` is read only around formulas, and not inside a term"),
        if name == "If" { hint } else { "" },
    )
}
