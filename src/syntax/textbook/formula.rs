//! Precedence: from a flat run of items to a formula.

use super::resolve::{Resolver, VariableUse};
use super::tree::{Binder, Connective, Item, Quantifier, RawTerm, Span};
use crate::logic::{Formula, Kind, Symbol, Term, Var};
use crate::syntax::MAX_NESTING;
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::Choice;

/// Greater binds tighter.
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

/// A formula, with how it was written.
pub struct Phrase {
    pub formula: Formula,
    /// Its main connective, unless that is inside a bracket or a quantifier.
    pub top: Option<(Connective, Span)>,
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

    fn check_neighbours(
        &mut self,
        connective: Connective,
        span: Span,
        left: &Phrase,
        right: &Phrase,
    ) -> Result<(), Fault> {
        use Connective::*;
        let (written, top) = (span.of(self.content), left.top.map(|top| top.0));
        let arrow = [left.top, right.top].into_iter().flatten().find(|top| matches!(top.0, Implies | Iff));
        match (connective, top) {
            (Comma | Semicolon, _) if arrow.is_some() => {
                let message = format!(
                    "`{written}` beside `{}` can be read in two ways",
                    arrow.map_or("", |arrow| arrow.1.of(self.content))
                );
                return Err(Fault::new(span.range(), message, "add brackets, or write `&` for and, `|` for or"));
            }
            (If, Some(If)) => {
                return Err(Fault::new(
                    span.range(),
                    format!("`{written}` does not chain"),
                    "end the first rule with `.`, or add brackets",
                ));
            }
            (If, Some(Comma)) => {
                self.warn(span, "the commas in this head mean `and`: it is read as {}", "for `or`, write `;` or `|`")
            }
            (Or, _)
                if self.content[..span.0 as usize].ends_with(char::is_whitespace)
                    && self.content[span.0 as usize..].starts_with("|-") =>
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
        self.warnings.push((Fault::new(span.range(), message, hint), None));
    }

    pub fn guess(&mut self, choice: Choice, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.warnings.push((Fault::new(span.range(), message, hint), Some(choice)));
    }

    fn unit(&mut self, items: &mut &[Item], depth: usize) -> Result<Phrase, Fault> {
        let Some((item, rest)) = items.split_first().filter(|_| depth <= MAX_NESTING) else {
            return Err(Fault::too_deep(self.start as usize));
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
            Item::Atom(name, args) => {
                let written = name.of(self.content);
                if written.starts_with('?') || args.is_empty() && (self.is_bound(written) || written == "_") {
                    let hint = match self.content[name.1 as usize..].trim_start() {
                        rest if rest.starts_with("<=") => "`<=` means `if`; for `at most`, write `≤`",
                        rest if rest.starts_with('^') => "`^` means `and`; for a power, write `x * x` or `pow(x, 2)`",
                        _ => "a variable stands for a thing: put it in a predicate, as in `P(x)`",
                    };
                    return Err(Fault::new(
                        name.range(),
                        format!("the variable `{written}` is used as a formula"),
                        hint,
                    ));
                }
                self.check_predicate(*name, args);
                Formula::Atom(self.apply(*name, Kind::Predicate, args, 0)?)
            }
            Item::Relation(sign, sides) => self.relation(*sign, sides)?.into(),
        };
        Ok(Phrase::unit(formula, 1))
    }

    fn quantified(&mut self, binder: &Binder, items: &mut &[Item], depth: usize) -> Result<Phrase, Fault> {
        let scopes = &self.analysis.scopes;
        let is_widened = scopes.widened.contains(&binder.span.0);
        let is_wide = (binder.dotted || is_widened) && !scopes.narrowed.contains(&binder.span.0);
        self.usage.has_quantifier = true;
        let first_unit_end = items
            .iter()
            .take(64)
            .find_map(|item| if let Item::Connective(_, span) = item { Some(span.0) } else { None });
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
        let is_narrow_enough = binder.dotted
            && body.first_is_antecedent
            && self.bound.values().flatten().all(|used| Some(used.last) < first_unit_end);
        let mut variables = Vec::new();
        for span in binder.variables.iter().rev() {
            let Some(used) = self.bound.get_mut(span.of(self.content)).and_then(Vec::pop) else { continue };
            if used.count == 0 && self.options.exact.is_none() {
                self.warn(
                    *span,
                    format!("this quantifier binds nothing: `{}` is not used in its scope", span.of(self.content)),
                    unused_variable_hint(span.of(self.content), self.content[binder.span.range()].ends_with(':')),
                );
            }
            variables.push(used.var);
        }
        variables.reverse();
        if is_narrow_enough {
            self.guess(
                Choice::WideScope,
                binder.span,
                "this quantifier covers all that follows its dot: the statement is read as {}",
                "to cover the first part alone, put the quantifier and that part in brackets",
            );
        } else if is_widened {
            let message = "this variable is used past the quantifier's unit, so the scope is widened: the statement is read as {}";
            self.guess(
                Choice::WideScope,
                binder.span,
                message,
                "bracket the scope to say so; to mean something else, rename the later variable",
            );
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

    /// What `∀x,y∈A` says of its variables, which are in scope.
    fn guard(&mut self, binder: &Binder) -> Result<Option<Formula>, Fault> {
        let Some((sign, range)) = &binder.bound else { return Ok(None) };
        let mut guards = Vec::new();
        for &variable in &binder.variables {
            guards.push(self.relation(*sign, &[RawTerm::Apply(variable, Box::default()), range.clone()])?.into());
        }
        // Each has now been used once, unless this is an unbounded quantifier and the start of its formula.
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

fn join(connective: Connective, span: Span, left: Phrase, right: Phrase) -> Phrase {
    use Connective::*;
    let continues =
        left.top.is_some_and(|top| top.0 == connective) && matches!(connective, And | Or | Comma | Semicolon);
    let height = (left.height + usize::from(!continues)).max(right.height + 1);
    let first_is_antecedent = left.first_is_antecedent || matches!(connective, Implies | Iff | Xor);
    let formula = match (connective, left.formula, right.formula) {
        (And | Comma, Formula::And(mut parts), b) if continues => Formula::And({
            parts.push(b);
            parts
        }),
        (Or | Semicolon, Formula::Or(mut parts), b) if continues => Formula::Or({
            parts.push(b);
            parts
        }),
        (And | Comma, a, b) => Formula::And(vec![a, b]),
        (Or | Semicolon, a, b) => Formula::Or(vec![a, b]),
        (Xor, a, b) => Formula::Xor(Box::new(a), Box::new(b)),
        (Iff, a, b) => Formula::Iff(Box::new(a), Box::new(b)),
        (Implies, a, b) | (If, b, a) => Formula::Implies(Box::new(a), Box::new(b)),
    };
    Phrase { formula, top: Some((connective, span)), height, first_is_antecedent }
}

/// For a variable that its quantifier's scope does not use.
fn unused_variable_hint(name: &str, has_colon: bool) -> &'static str {
    match name {
        "in" => "for `∀x in A`, write `∀x∈A`",
        _ if name.len() > 1 && name.chars().all(|c| matches!(c, 'u'..='z')) => "separate the variables, as in `∀x,y`",
        _ if has_colon => "there are no sorts: for `∀x:Dog. F`, write `∀x (Dog(x) → F)`",
        _ => "check the spelling and the brackets",
    }
}
