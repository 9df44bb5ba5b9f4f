//! From a flat run of items to a formula, by precedence climbing.
//!
//! `climb` reads one *unit*: an atom or a bracket, with any negations and quantifiers before it. Then it takes each
//! connective that binds tightly enough, and calls itself for the right operand with a higher minimum. So
//! `A ∨ B ∧ C → D` is `(A ∨ (B ∧ C)) → D`. Only `→` groups to the right.

use super::resolve::{PendingWarning, Resolver, VariableUse};
use super::tree::{Binder, Connective, Item, Quantifier, RawTerm, Span};
use crate::logic::{Formula, Kind, Symbol, Term, Var};
use crate::syntax::MAX_NESTING;
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::Choice;

/// A connective of greater strength binds more tightly.
fn strength(connective: Connective) -> u8 {
    match connective {
        Connective::If => 0,
        Connective::Semicolon => 1,
        Connective::Comma => 2,
        Connective::Iff => 3,
        Connective::Implies => 4,
        Connective::Or | Connective::Xor => 5,
        Connective::And => 6,
    }
}

/// A connective at its place in the text.
#[derive(Clone, Copy)]
pub struct WrittenConnective {
    pub connective: Connective,
    span: Span,
}

/// A formula, with how it was written.
pub struct Phrase {
    pub formula: Formula,
    /// Its main connective, unless that is inside a bracket or a quantifier.
    pub top: Option<WrittenConnective>,
    height: usize,
    /// Its first unit stands left of an arrow, so that the scope of a quantifier on it matters.
    first_is_antecedent: bool,
}

impl Phrase {
    fn unit(formula: Formula, height: usize) -> Phrase {
        Phrase { formula, top: None, height, first_is_antecedent: false }
    }
}

impl Resolver<'_> {
    pub fn phrase(&mut self, mut items: &[Item], depth: usize) -> Result<Phrase, Fault> {
        self.climb(&mut items, 0, depth)
    }

    /// Takes a formula off the front of `items`, up to the first connective that is weaker than `least`.
    fn climb(&mut self, items: &mut &[Item], least: u8, depth: usize) -> Result<Phrase, Fault> {
        let mut left = self.unit(items, depth)?;
        while let [Item::Connective(connective, span), rest @ ..] = *items
            && strength(*connective) >= least
        {
            *items = rest;
            let groups_right = *connective == Connective::Implies;
            let right = self.climb(items, strength(*connective) + u8::from(!groups_right), depth + 1)?;
            self.check_neighbours(*connective, *span, &left, &right)?;
            if *connective == Connective::If {
                self.check_body(&rest[..rest.len() - items.len()]);
            }
            left = join(*connective, *span, left, right);
            if left.height > MAX_NESTING {
                return Err(Fault::too_deep(self.start as usize));
            }
        }
        Ok(left)
    }

    /// Refuses, or warns of, a connective that readers may group differently with those of its operands.
    fn check_neighbours(
        &mut self,
        connective: Connective,
        span: Span,
        left: &Phrase,
        right: &Phrase,
    ) -> Result<(), Fault> {
        use Connective::*;
        let written = span.of(self.content);
        if matches!(connective, Comma | Semicolon)
            && let Some(arrow) =
                [left.top, right.top].into_iter().flatten().find(|top| matches!(top.connective, Implies | Iff))
        {
            let message = format!("`{written}` beside `{}` can be read in two ways", arrow.span.of(self.content));
            return Err(Fault::new(span.range(), message, "add brackets, or write `&` for and, `|` for or"));
        }
        match (connective, left.top.map(|top| top.connective)) {
            (If, Some(If)) => {
                let message = format!("`{written}` does not chain");
                return Err(Fault::new(span.range(), message, "end the first rule with `.`, or add brackets"));
            }
            (If, Some(Comma)) => {
                self.warn(span, "the commas in this head mean `and`: it is read as {}", "for `or`, write `;` or `|`")
            }
            (Or, _)
                if self.content[..span.start as usize].ends_with(char::is_whitespace)
                    && self.content[span.start as usize..].starts_with("|-") =>
            {
                self.warn(
                    span,
                    "this `|-` is `or not`: the statement is read as {}",
                    "for `therefore`, put a space after it; for `or not`, inside it",
                )
            }
            (Or, Some(Xor)) | (Xor, Some(Or)) => {
                self.warn(span, "or and exclusive or are mixed, and group to the left: {}", "add brackets")
            }
            _ => {}
        }
        Ok(())
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.warnings.push(PendingWarning { fault: Fault::new(span.range(), message, hint), choice: None });
    }

    pub fn guess(&mut self, choice: Choice, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.warnings.push(PendingWarning { fault: Fault::new(span.range(), message, hint), choice: Some(choice) });
    }

    fn unit(&mut self, items: &mut &[Item], depth: usize) -> Result<Phrase, Fault> {
        let (item, rest) = match items.split_first() {
            Some(split) if depth <= MAX_NESTING => split,
            _ => return Err(Fault::too_deep(self.start as usize)),
        };
        *items = rest;
        let formula = match item {
            Item::Not(sign) => {
                self.check_minus(*sign, items.first())?;
                return self
                    .unit(items, depth + 1)
                    .map(|inner| Phrase::unit(inner.formula.negated(), inner.height + 1));
            }
            Item::Group(_, inner) => {
                return self.phrase(inner, depth + 1).map(|inner| Phrase::unit(inner.formula, inner.height));
            }
            Item::Binder(binder) => return self.quantified(binder, items, depth + binder.variables.len()),
            Item::Truth(true) => Formula::True,
            Item::Truth(false) | Item::Connective(..) => Formula::False,
            Item::Atom(name, args) => Formula::Atom(self.atom(*name, args)?),
            Item::Relation(sign, sides) => self.relation(*sign, sides)?.into(),
        };
        Ok(Phrase::unit(formula, 1))
    }

    fn atom(&mut self, name: Span, args: &[RawTerm]) -> Result<Term, Fault> {
        let written = name.of(self.content);
        let is_variable = written.starts_with('?') || args.is_empty() && (self.is_bound(written) || written == "_");
        if is_variable {
            let hint = super::hints::connective_after_term(&self.content[name.end as usize..])
                .unwrap_or("a variable stands for a thing: put it in a predicate, as in `P(x)`");
            return Err(Fault::new(name.range(), format!("the variable `{written}` is used as a formula"), hint));
        }
        self.apply(name, Kind::Predicate, args, 0)
    }

    /// A quantifier with its scope, which it takes off the front of `items`: all of them if the scope is wide, and
    /// else one unit.
    fn quantified(&mut self, binder: &Binder, items: &mut &[Item], depth: usize) -> Result<Phrase, Fault> {
        let scopes = &self.analysis.scopes;
        let is_widened = scopes.widened.contains(&binder.span.start);
        let is_wide = (binder.dotted || is_widened) && !scopes.narrowed.contains(&binder.span.start);
        self.usage.has_quantifier = true;
        let first_unit_end = first_connective(items);
        for &span in &binder.variables {
            let var = self.bank.signature.variable(span.of(self.content));
            self.bound.entry(span.of(self.content)).or_default().push(VariableUse { var, span, count: 0, last: 0 });
        }
        let guard = self.guard(binder)?;
        let mut body = if is_wide { self.climb(items, 0, depth)? } else { self.unit(items, depth)? };
        if let Some(guard) = guard {
            body.height += 2;
            body.formula = match binder.quantifier {
                Quantifier::Forall => Formula::Implies(Box::new(guard), Box::new(body.formula)),
                _ => Formula::And(vec![guard, body.formula]),
            };
        }
        // In a chain such as `∀x ∃y. F`, any of the variables justifies the wide scope.
        let may_be_meant_narrow = binder.dotted
            && body.first_is_antecedent
            && self.bound.values().flatten().all(|used| Some(used.last) < first_unit_end);
        let variables = self.unbind(binder);
        if may_be_meant_narrow {
            let message = "this quantifier covers all that follows its dot: the statement is read as {}";
            let hint = "to cover the first part alone, put the quantifier and that part in brackets";
            self.guess(Choice::WideScope, binder.span, message, hint);
        } else if is_widened {
            let message = "this variable is used past the quantifier's unit, so the scope is widened: the statement is read as {}";
            let hint = "bracket the scope to say so; to mean something else, rename the later variable";
            self.guess(Choice::WideScope, binder.span, message, hint);
        }
        if binder.quantifier == Quantifier::Exists {
            self.check_witness(binder.span, &variables, &body.formula);
        }
        let formula = match binder.quantifier {
            Quantifier::Forall => body.formula.forall(&variables),
            Quantifier::Exists => body.formula.exists(&variables),
            Quantifier::ExactlyOne => self.exactly_one(&variables, body.formula),
        };
        Ok(Phrase::unit(formula, body.height + 2 * variables.len()))
    }

    /// Ends a quantifier's scope and returns its variables, with a warning for each that was not used.
    fn unbind(&mut self, binder: &Binder) -> Vec<Var> {
        let mut variables = Vec::new();
        for &span in binder.variables.iter().rev() {
            let name = span.of(self.content);
            let Some(used) = self.bound.get_mut(name).and_then(Vec::pop) else { continue };
            if used.count == 0 && self.options.exact.is_none() {
                let message = format!("this quantifier binds nothing: `{name}` is not used in its scope");
                self.warn(span, message, unused_variable_hint(name, binder.span.of(self.content).ends_with(':')));
            }
            variables.push(used.var);
        }
        variables.reverse();
        variables
    }

    /// The condition of a bounded quantifier: `x ∈ A ∧ y ∈ A` for `∀x,y∈A`. The variables must be in scope.
    fn guard(&mut self, binder: &Binder) -> Result<Option<Formula>, Fault> {
        let Some((sign, range)) = &binder.bound else { return Ok(None) };
        let mut guards = Vec::new();
        for &variable in &binder.variables {
            guards.push(self.relation(*sign, &[RawTerm::Apply(variable, Box::default()), range.clone()])?.into());
        }
        // Each variable has now been used once. If not, what looked like a bound is the start of the quantifier's
        // formula.
        let uses =
            |span: &Span| self.bound.get(span.of(self.content)).and_then(|uses| uses.last()).map(|used| used.count);
        if binder.variables.iter().any(|span| uses(span) != Some(1)) {
            let message = "it is not clear where this quantifier ends and its formula begins";
            return Err(Fault::new(binder.span.range(), message, "put a space and then brackets around the formula"));
        }
        Ok(Some(Formula::all(guards)))
    }

    /// `∃!x F` is `∃x' ∀x (F ↔ x = x')`, which has `F` only once.
    fn exactly_one(&mut self, variables: &[Var], body: Formula) -> Formula {
        let mut taken = body.free_variables(&self.bank.terms);
        taken.extend(variables);
        let witness = |&var: &Var| {
            let mut name = self.bank.signature.variable_name(var).unwrap_or_default().to_owned();
            while taken.contains(&self.bank.signature.variable(&name)) {
                name.push('\'');
            }
            taken.push(self.bank.signature.variable(&name));
            self.bank.signature.variable(&name)
        };
        let witnesses: Vec<Var> = variables.iter().map(witness).collect();
        let same =
            |(&a, &b): (&Var, &Var)| Formula::Atom(self.bank.terms.app(Symbol::EQUALS, &[Term::from(a), b.into()]));
        let same = Formula::all(variables.iter().zip(&witnesses).map(same).collect());
        Formula::Iff(Box::new(body), Box::new(same)).forall(variables).exists(&witnesses)
    }
}

/// The offset of the first connective, if it is near the start.
fn first_connective(items: &[Item]) -> Option<u32> {
    const LOOK_AHEAD: usize = 64;
    items
        .iter()
        .take(LOOK_AHEAD)
        .find_map(|item| if let Item::Connective(_, span) = item { Some(span.start) } else { None })
}

/// Joins two phrases by a connective. A run such as `A ∧ B ∧ C` becomes one conjunction.
fn join(connective: Connective, span: Span, left: Phrase, right: Phrase) -> Phrase {
    use Connective::*;
    let continues =
        left.top.is_some_and(|top| top.connective == connective) && matches!(connective, And | Or | Comma | Semicolon);
    let height = (left.height + usize::from(!continues)).max(right.height + 1);
    let first_is_antecedent = left.first_is_antecedent || matches!(connective, Implies | Iff | Xor);
    let formula = match (connective, left.formula, right.formula) {
        (And | Comma, Formula::And(mut parts), b) if continues => {
            parts.push(b);
            Formula::And(parts)
        }
        (Or | Semicolon, Formula::Or(mut parts), b) if continues => {
            parts.push(b);
            Formula::Or(parts)
        }
        (And | Comma, a, b) => Formula::And(vec![a, b]),
        (Or | Semicolon, a, b) => Formula::Or(vec![a, b]),
        (Xor, a, b) => Formula::Xor(Box::new(a), Box::new(b)),
        (Iff, a, b) => Formula::Iff(Box::new(a), Box::new(b)),
        (Implies, a, b) | (If, b, a) => Formula::Implies(Box::new(a), Box::new(b)),
    };
    Phrase { formula, top: Some(WrittenConnective { connective, span }), height, first_is_antecedent }
}

/// The hint for a variable that its quantifier's scope does not use.
fn unused_variable_hint(name: &str, has_colon: bool) -> &'static str {
    match name {
        "in" => "for `∀x in A`, write `∀x∈A`",
        _ if name.len() > 1 && name.chars().all(|c| matches!(c, 'u'..='z')) => "separate the variables, as in `∀x,y`",
        _ if has_colon => "there are no sorts: for `∀x:Dog. F`, write `∀x (Dog(x) → F)`",
        _ => "check the spelling and the brackets",
    }
}
