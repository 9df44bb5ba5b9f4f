//! The rules of a clingo program, as they were written.

use std::ops::Range;

use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;

/// The name of the function that makes tuples. A pair is then the same term as in Prolog.
pub const TUPLE: &str = ",";

#[derive(Clone, Debug)]
pub enum Form<'a> {
    Variable(&'a str),
    Number(i32),
    /// The text between the quotes, with its escapes.
    String(&'a str),
    /// A constant, a compound term, a tuple or an atom.
    Function(&'a str, Vec<Term<'a>>),
    /// Arithmetic or an interval, by its sign. The sign of an absolute value is `|`.
    Operation(&'a str, Vec<Term<'a>>),
    /// The alternatives of `a; b`.
    Pool(Vec<Term<'a>>),
}

#[derive(Clone, Debug)]
pub struct Term<'a> {
    pub form: Form<'a>,
    /// The place of the term's name or sign.
    pub span: Span,
}

impl<'a> Term<'a> {
    pub fn parts(&self) -> &[Term<'a>] {
        match &self.form {
            Form::Function(_, parts) | Form::Operation(_, parts) | Form::Pool(parts) => parts,
            _ => &[],
        }
    }

    /// The name and the number of arguments of an atom.
    pub fn predicate(&self) -> (&'a str, usize) {
        if let Form::Function(name, args) = &self.form { (name, args.len()) } else { ("", 0) }
    }

    pub fn for_each(&self, visit: &mut dyn FnMut(&Term<'a>)) {
        visit(self);
        for part in self.parts() {
            part.for_each(visit);
        }
    }

    pub fn any(&self, fits: &dyn Fn(&Form) -> bool) -> bool {
        fits(&self.form) || self.parts().iter().any(|part| part.any(fits))
    }

    /// The value of arithmetic on numbers alone. `None` for any other term, and where the value is undefined.
    pub fn value(&self) -> Result<Option<i32>, Fault> {
        let (sign, operands) = match &self.form {
            Form::Number(number) => return Ok(Some(*number)),
            Form::Operation(sign, operands) => (*sign, operands),
            _ => return Ok(None),
        };
        let values = operands.iter().map(Term::value).collect::<Result<Option<Vec<i32>>, Fault>>()?;
        let value = match (sign, values.as_deref()) {
            ("-", Some(&[a])) => a.checked_neg(),
            ("|", Some(&[a])) => a.checked_abs(),
            ("~", Some(&[a])) => Some(!a),
            ("/" | "\\", Some([_, 0])) | ("**", Some([0, ..0])) => return Ok(None),
            ("+", Some(&[a, b])) => a.checked_add(b),
            ("-", Some(&[a, b])) => a.checked_sub(b),
            ("*", Some(&[a, b])) => a.checked_mul(b),
            ("/", Some(&[a, b])) => a.checked_div(b),
            ("\\", Some(&[a, b])) => a.checked_rem(b),
            ("**", Some(&[a, b])) => u32::try_from(b).map_or(Some(0), |b| a.checked_pow(b)),
            ("&", Some(&[a, b])) => Some(a & b),
            ("?", Some(&[a, b])) => Some(a | b),
            ("^", Some(&[a, b])) => Some(a ^ b),
            _ => return Ok(None),
        };
        value.map(Some).ok_or_else(|| overflow(self.span))
    }
}

pub const OVERFLOW: &str = "this number does not fit the 32 bits of clingo's integers";

pub fn overflow(span: Span) -> Fault {
    Fault::new(span.range(), OVERFLOW, "")
}

/// What a literal says before its negations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test<'a> {
    /// The literal's one term, which is an atom, holds.
    Atom,
    /// Its two terms stand in this relation, such as `<`. The parser has moved any negation into the relation.
    Compare(&'a str),
    /// `#false`.
    Never,
}

#[derive(Clone, Debug)]
pub struct Literal<'a> {
    /// How often `not` stands before the atom.
    pub negations: usize,
    pub test: Test<'a>,
    pub terms: Vec<Term<'a>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Rule<'a> {
    /// `None` for a constraint and for a query.
    pub head: Option<Term<'a>>,
    pub body: Vec<Literal<'a>>,
    pub is_query: bool,
    pub range: Range<usize>,
}

impl<'a> Rule<'a> {
    pub fn terms(&self) -> impl Iterator<Item = &Term<'a>> {
        self.head.iter().chain(self.body.iter().flat_map(|literal| &literal.terms))
    }

    /// The atoms of the body, each with whether it is negated.
    pub fn calls(&self) -> impl Iterator<Item = (&Term<'a>, bool)> {
        let atoms = self.body.iter().filter(|literal| literal.test == Test::Atom);
        atoms.map(|literal| (&literal.terms[0], literal.negations > 0))
    }

    /// One rule for each way to choose from the pools, wherever they stand. With `lists_intervals`, an interval between
    /// two numbers counts as a pool.
    pub fn without_pools(self, lists_intervals: bool) -> Result<Vec<Rule<'a>>, Fault> {
        /// The most symbols that the pools of one rule may give.
        const LARGEST: usize = 1_000_000;
        let is_pool =
            |form: &Form| matches!(form, Form::Pool(_)) || lists_intervals && matches!(form, Form::Operation("..", _));
        if !self.terms().any(|term| term.any(&is_pool)) {
            return Ok(vec![self]);
        }
        let mut expansion = Expansion { lists_intervals, room: LARGEST };
        let Some(choices) = expansion.product(&self.terms().collect::<Vec<_>>()) else {
            let fault = Fault::new(self.range.clone(), "the pools of this clingo rule have too many combinations", "");
            return if lists_intervals { self.without_pools(false) } else { Err(fault) };
        };
        let with_terms = |choice: Vec<Term<'a>>| {
            let mut terms = choice.into_iter();
            let head = if self.head.is_some() { terms.next() } else { None };
            let literal = |old: &Literal<'a>| Literal { terms: terms.by_ref().take(old.terms.len()).collect(), ..*old };
            Rule { head, body: self.body.iter().map(literal).collect(), range: self.range.clone(), ..self }
        };
        Ok(choices.into_iter().map(with_terms).collect())
    }
}

/// Lists the alternatives of terms. Its methods return `None` once there is no `room` for more symbols.
struct Expansion {
    lists_intervals: bool,
    room: usize,
}

impl Expansion {
    fn alternatives<'a>(&mut self, term: &Term<'a>) -> Option<Vec<Term<'a>>> {
        let mut found = Vec::new();
        if let Form::Pool(members) = &term.form {
            for member in members {
                found.extend(self.alternatives(member)?);
            }
            return Some(found);
        }
        for parts in self.product(&term.parts().iter().collect::<Vec<_>>())? {
            let form = match term.form {
                Form::Operation("..", _) if self.lists_intervals => match (parts[0].value(), parts[1].value()) {
                    (Ok(Some(low)), Ok(Some(high))) => {
                        self.room = self.room.checked_sub(if low <= high { high.abs_diff(low) as usize } else { 0 })?;
                        found.extend((low..=high).map(|number| Term { form: Form::Number(number), span: term.span }));
                        continue;
                    }
                    _ => Form::Operation("..", parts),
                },
                Form::Operation(sign, _) => Form::Operation(sign, parts),
                Form::Function(name, _) => Form::Function(name, parts),
                _ => term.form.clone(),
            };
            found.push(Term { form, span: term.span });
        }
        Some(found)
    }

    /// Each way to choose an alternative of each term.
    fn product<'a>(&mut self, terms: &[&Term<'a>]) -> Option<Vec<Vec<Term<'a>>>> {
        let columns: Vec<Vec<Term>> = terms.iter().map(|term| self.alternatives(term)).collect::<Option<_>>()?;
        let count = columns.iter().try_fold(1usize, |count, column| count.checked_mul(column.len()))?;
        let mut rows = Vec::new();
        for mut number in 0..count {
            let mut row = Vec::new();
            for column in columns.iter().rev() {
                let chosen = &column[number % column.len()];
                number /= column.len();
                let mut size = 0;
                chosen.for_each(&mut |_| size += 1);
                self.room = self.room.checked_sub(size)?;
                row.push(chosen.clone());
            }
            row.reverse();
            rows.push(row);
        }
        Some(rows)
    }
}
