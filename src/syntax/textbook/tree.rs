//! Statements as written, before it is known which names are variables.
//!
//! A name is a `Span` of the text. A formula is a flat run of `Item`s, in which only brackets nest. `∀x P(x) → Q` is a
//! binder, an atom, a connective and an atom. Precedence and scope are settled later.

pub use crate::syntax::source::Span;

#[derive(Clone, Debug)]
pub enum RawTerm {
    /// A name or an operator, with its arguments if it has any.
    Apply(Span, Box<[RawTerm]>),
    /// With `has_tail`, the last item is the tail, as in `[a, b | T]`.
    List { span: Span, items: Box<[RawTerm]>, has_tail: bool },
}

impl RawTerm {
    /// The name or the operator, or a whole list.
    pub fn span(&self) -> Span {
        let (RawTerm::Apply(span, _) | RawTerm::List { span, .. }) = self;
        *span
    }

    /// The arguments, or the items of a list.
    pub fn arguments(&self) -> &[RawTerm] {
        let (RawTerm::Apply(_, inner) | RawTerm::List { items: inner, .. }) = self;
        inner
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
    ExactlyOne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Comma,
    Semicolon,
    If,
}

/// A quantifier with its variables, such as `∀x,y` or `∃x∈A.`
#[derive(Clone, Debug)]
pub struct Binder {
    pub quantifier: Quantifier,
    pub variables: Vec<Span>,
    /// The `∈` and the `A` of `∀x∈A`.
    pub bound: Option<(Span, RawTerm)>,
    pub span: Span,
    /// A dot, colon or comma follows the variables, so the scope runs to the end of the bracket.
    pub dotted: bool,
}

/// The contents of a statement or a bracket are a flat run of these.
#[derive(Clone, Debug)]
pub enum Item {
    Not(Span),
    Binder(Box<Binder>),
    Connective(Connective, Span),
    Truth(bool),
    Atom(Span, Box<[RawTerm]>),
    /// Two terms, with `=`, `<` or the like between them.
    Relation(Span, Box<[RawTerm; 2]>),
    Group(Span, Box<[Item]>),
}

impl Item {
    pub fn is_rule_sign(&self) -> bool {
        matches!(self, Item::Connective(Connective::If, _))
    }
}

/// Calls `visit` on each item of a run, and on each in its brackets.
pub fn for_each_item<'a>(items: &'a [Item], visit: &mut dyn FnMut(&'a Item)) {
    for item in items {
        visit(item);
        if let Item::Group(_, inner) = item {
            for_each_item(inner, visit);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SentenceKind {
    Assertion,
    /// `:- F`.
    Denial,
    Query,
    /// A query after `⊨` or `∴`.
    Conclusion,
}

/// A statement or a query.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub start: u32,
    pub label: Option<Span>,
    pub kind: SentenceKind,
    pub items: Box<[Item]>,
    /// What a sequent assumes for this query alone.
    pub premises: Box<[Sentence]>,
}

impl Sentence {
    pub fn is_query(&self) -> bool {
        matches!(self.kind, SentenceKind::Query | SentenceKind::Conclusion)
    }

    /// The sentence's premises, and then the sentence itself.
    pub fn parts(&self) -> impl Iterator<Item = &Sentence> {
        self.premises.iter().chain([self])
    }
}

#[derive(Clone, Debug)]
pub enum RawStatement {
    Formula(Sentence),
    /// `variables`, `constants` or `distinct`, with its names.
    Declaration {
        keyword: Span,
        names: Box<[Span]>,
    },
    /// Lines of simple facts, kept as text: a tree for each would cost ten times the memory.
    Facts(Span),
}

impl RawStatement {
    pub fn sentence(&self) -> Option<&Sentence> {
        if let RawStatement::Formula(sentence) = self { Some(sentence) } else { None }
    }
}

/// Calls `visit` on each fact of a run, with its predicate and arguments, until it fails.
pub fn for_each_fact<E>(
    content: &str,
    run: Span,
    mut visit: impl FnMut(Span, &[Span]) -> Result<(), E>,
) -> Result<(), E> {
    let mut names = Vec::new();
    let mut start = run.start;
    for (at, byte) in (run.start..).zip(run.of(content).bytes()) {
        match byte {
            b'(' | b',' | b')' => names.push(Span::new(start, at)),
            b'\n' => {
                visit(names[0], &names[1..])?;
                names.clear();
            }
            b' ' | b'.' => {}
            _ => continue,
        }
        start = at + 1;
    }
    Ok(())
}
