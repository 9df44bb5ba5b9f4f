//! Relations such as `<` and operators such as `+`, and the mistakes that come with them.

use super::resolve::Resolver;
use super::style::is_numeral;
use super::tree::{Item, RawTerm, Span};
use crate::logic::{Kind, Literal, Symbol};
use crate::syntax::diagnostic::Fault;
use crate::syntax::{operators, tptp};

/// `Distinct(a, b)` is read as a relation whose sign is that name.
fn is_equation(sign: &str) -> bool {
    matches!(sign, "=" | "==" | "!=" | "≠" | "\\=" | "Distinct")
}

impl<'a> Resolver<'a> {
    /// Two terms with a sign between them, such as `a ≠ b` or `x ∈ A`.
    pub fn relation(&mut self, sign: Span, sides: &[RawTerm; 2]) -> Result<Literal, Fault> {
        let written = sign.of(self.content);
        if !is_equation(written) {
            return Ok(Literal::new(written != "∉", self.apply(sign, Kind::Predicate, sides, 0)?));
        }
        self.usage.equation.get_or_insert(sign);
        let sides = [self.term(&sides[0], 0)?, self.term(&sides[1], 0)?];
        Ok(Literal::new(matches!(written, "=" | "=="), self.bank.terms.app(Symbol::EQUALS, &sides)))
    }

    fn numeral(&self, term: &RawTerm) -> Option<&'a str> {
        match term {
            RawTerm::Apply(name, args) if args.is_empty() => {
                Some(name.of(self.content)).filter(|name| is_numeral(name))
            }
            _ => None,
        }
    }

    /// The span of a whole quotient such as `1/2`, if that is one of TPTP's numbers.
    pub fn rational(&self, sign: Span, operands: &[RawTerm]) -> Option<Span> {
        if !self.options.has_objects {
            return None;
        }
        let [RawTerm::Apply(top, _), RawTerm::Apply(bottom, _)] = operands else { return None };
        let whole = Span::new(top.start, bottom.end);
        let is_number = sign.of(self.content) == "/" && operands.iter().all(|operand| self.numeral(operand).is_some());
        (is_number && tptp::object_name(whole.of(self.content)).is_some()).then_some(whole)
    }

    /// An operator has no meaning of its own, which is a surprise where it looks like arithmetic.
    pub fn check_operator(&mut self, sign: Span, operands: &[RawTerm]) -> Result<(), Fault> {
        let written = sign.of(self.content);
        if self.options.is_prolog {
            let message = format!("`{written}` is Prolog's arithmetic, but this is read as first-order logic");
            return Err(Fault::new(
                sign.range(),
                message,
                "arithmetic needs a program: facts, and rules with one atom as their head",
            ));
        }
        let numerals: Vec<&str> = operands.iter().filter_map(|operand| self.numeral(operand)).collect();
        // Axioms compare with 0 and 1. Any other number is a threshold.
        let is_threshold = matches!(written, "<" | ">" | "≤" | "≥" | ">=")
            && numerals.iter().any(|numeral| !matches!(*numeral, "0" | "1"));
        if (numerals.len() == 2 || is_threshold) && !self.has_warned_of_arithmetic {
            self.has_warned_of_arithmetic = true;
            let message = format!("no arithmetic is known: `{written}` means only what the statements say of it");
            self.warn(sign, message, "numerals are ordinary constants; if that is meant, quote them, as in '2'");
        }
        Ok(())
    }

    /// Where a formula begins, `-` is negation. Before `x + y = 0` it could as well belong to the `x`.
    pub fn check_minus(&mut self, sign: Span, next: Option<&Item>) -> Result<(), Fault> {
        let Some(Item::Relation(relation, sides)) = next else { return Ok(()) };
        if sign.of(self.content) != "-" {
            return Ok(());
        }
        let has_operator = |side: &RawTerm| {
            matches!(side, RawTerm::Apply(name, args)
                if operators::find(operators::canonical(name.of(self.content)), Kind::Function, args.len()).is_some())
        };
        let hint = "for `not`, write `¬` or `~`; for a negative term, bracket it, as in `(-x) + x = 0`";
        let may_belong_to_term = !is_equation(relation.of(self.content))
            || sides.iter().any(has_operator)
            || self.content[sign.end as usize..].trim_start().starts_with('(')
            || self.options.convention.has_negatives
            || self.options.has_objects && self.numeral(&sides[0]).is_some();
        if may_belong_to_term {
            return Err(Fault::new(sign.range(), "this `-` may negate the formula, or only its first term", hint));
        } else if self.numeral(&sides[0]).is_some() {
            self.warn(sign, "this `-` is `not`: the statement is read as {}", hint);
        }
        Ok(())
    }
}
