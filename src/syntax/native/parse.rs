//! From text to raw statements, with `grammar.pest`, and from its failures to messages.

use pest::Parser;
use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::tree::{Binder, Connective, Item, Mood, Quantifier, RawStatement, RawTerm, Span};
use crate::logic::Meter;
use crate::syntax::diagnostic::{Fault, Log, ReadError};
use crate::syntax::{MAX_NESTING, Text};

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
pub struct Grammar;

/// Facts are recognised this many bytes at a time, so that a limit can stop the reading between.
const CHUNK: usize = 1 << 16;

/// Whether `text` as a whole is one name.
pub fn is_name(text: &str) -> bool {
    Grammar::parse(Rule::name, text).is_ok_and(|pairs| pairs.as_str().len() == text.len())
}

/// All statements that parse. The others are reported, and reading goes on after them.
pub fn statements(text: &Text, log: &mut Log, meter: &mut Meter) -> Result<Vec<RawStatement>, ReadError> {
    let content = &text.content;
    let (mut at, mut found) = (0, Vec::new());
    loop {
        at += Grammar::parse(Rule::gap, &content[at..]).map_or(0, |pairs| pairs.as_str().len());
        if at == content.len() {
            return Ok(found);
        }
        let start = at;
        let line = &content[at..content.floor_char_boundary(at + CHUNK)];
        // pest's errors are dear, so it is asked only where a fact is likely.
        let is_likely =
            line.bytes().take(256).take_while(|&byte| byte != b'\n').filter(|&byte| byte == b')').count() == 1;
        if is_likely && let Ok(pairs) = Grammar::parse(Rule::facts, line) {
            at += pairs.as_str().len();
            found.push(RawStatement::Facts(Span(start as u32, at as u32)));
        } else {
            let outcome = parse(Rule::statement, content, start).and_then(|pair| {
                at += pair.as_str().len();
                Builder { start }.statement(pair)
            });
            match outcome {
                Ok(statement) => found.extend(statement),
                Err(fault) => {
                    if at == start {
                        at = resumption(content, start, fault.span.start);
                    }
                    log.error(text, fault)?;
                }
            }
        }
        meter.spend((at - start) as u64)?;
    }
}

/// The next line that is not indented, and so is likely to begin a statement.
fn resumption(content: &str, start: usize, fault: usize) -> usize {
    let from = fault.max(start);
    let mut ends = content[from..].match_indices('\n').map(|(index, _)| from + index + 1);
    ends.find(|&next| !content[next..].starts_with([' ', '\t', ')', ']', '}'])).unwrap_or(content.len())
}

/// The terms of a lone term, or of a substitution's bindings, left and right in turn.
pub fn terms(rule: Rule, content: &str) -> Result<Box<[RawTerm]>, Fault> {
    Builder { start: 0 }.terms(parse(rule, content, 0)?, 0)
}

fn parse(rule: Rule, content: &str, start: usize) -> Result<Pair<'_, Rule>, Fault> {
    let mut pairs = Grammar::parse(rule, &content[start..]).map_err(|error| explain(content, start, &error))?;
    pairs.next().ok_or_else(|| Fault::too_deep(start))
}

struct Builder {
    start: usize,
}

impl Builder {
    fn span(&self, pair: &Pair<Rule>) -> Span {
        Span((self.start + pair.as_span().start()) as u32, (self.start + pair.as_span().end()) as u32)
    }

    fn statement(&self, pair: Pair<Rule>) -> Result<Option<RawStatement>, Fault> {
        let (mut label, mut mood) = (None, Mood::Assertion);
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::label => label = part.into_inner().next().map(|name| self.span(&name)),
                Rule::query_mark => mood = Mood::Query,
                Rule::denial_mark => mood = Mood::Denial,
                Rule::formula => {
                    return Ok(Some(RawStatement::Formula {
                        start: self.start as u32,
                        label,
                        mood,
                        items: self.items(part, 0)?,
                    }));
                }
                Rule::declaration => {
                    let spans: Vec<Span> = part
                        .into_inner()
                        .filter(|name| name.as_rule() != Rule::end)
                        .map(|name| self.span(&name))
                        .collect();
                    return Ok(Some(RawStatement::Declaration { keyword: spans[0], names: spans[1..].into() }));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn items(&self, formula: Pair<Rule>, depth: usize) -> Result<Box<[Item]>, Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::too_deep(self.start));
        }
        formula.into_inner().map(|pair| self.item(pair, depth)).collect()
    }

    fn item(&self, pair: Pair<Rule>, depth: usize) -> Result<Item, Fault> {
        let span = self.span(&pair);
        let connective = match pair.as_rule() {
            Rule::not => return Ok(Item::Not),
            Rule::truth => return Ok(Item::Truth(pair.as_str().starts_with(['t', 'T', '⊤']))),
            Rule::quantifier => return Ok(Item::Binder(Box::new(self.binder(pair)))),
            Rule::atom | Rule::list_equation => return self.atom(pair, depth),
            Rule::group => {
                let inner = pair.into_inner().next().map(|formula| self.items(formula, depth + 1));
                return Ok(Item::Group(span, inner.transpose()?.unwrap_or_default()));
            }
            Rule::and => Connective::And,
            Rule::or => Connective::Or,
            Rule::xor => Connective::Xor,
            Rule::implies => Connective::Implies,
            Rule::iff => Connective::Iff,
            Rule::comma => Connective::Comma,
            Rule::semicolon => Connective::Semicolon,
            _ => Connective::If,
        };
        Ok(Item::Connective(connective, span))
    }

    fn binder(&self, pair: Pair<Rule>) -> Binder {
        let mut binder =
            Binder { quantifier: Quantifier::Forall, variables: Vec::new(), span: self.span(&pair), dotted: false };
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::exists => binder.quantifier = Quantifier::Exists,
                Rule::exactly_one => binder.quantifier = Quantifier::ExactlyOne,
                Rule::variable | Rule::glued => binder.variables.push(self.span(&part)),
                Rule::wide => binder.dotted = true,
                _ => {}
            }
        }
        binder
    }

    fn atom(&self, pair: Pair<Rule>, depth: usize) -> Result<Item, Fault> {
        let positive = pair.clone().into_inner().all(|part| part.as_rule() != Rule::unequal);
        match <Box<[RawTerm; 2]>>::try_from(self.terms(pair, depth)?) {
            Ok(sides) => Ok(Item::Equation(positive, sides)),
            Err(one) => match one.into_vec().pop() {
                Some(RawTerm::Apply(name, args)) => Ok(Item::Atom(name, args)),
                _ => Err(Fault::too_deep(self.start)),
            },
        }
    }

    /// The terms among the children of a pair.
    fn terms(&self, pair: Pair<Rule>, depth: usize) -> Result<Box<[RawTerm]>, Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::too_deep(self.start));
        }
        let term = |pair: Pair<Rule>| {
            let mut parts = pair.clone().into_inner();
            if pair.as_rule() == Rule::list {
                let has_tail = parts.any(|part| part.as_rule() == Rule::tail);
                return Ok(RawTerm::List { span: self.span(&pair), items: self.terms(pair, depth + 1)?, has_tail });
            }
            let name = parts.next().map(|name| self.span(&name)).unwrap_or_default();
            Ok(RawTerm::Apply(name, self.terms(pair, depth + 1)?))
        };
        pair.into_inner().filter(|part| matches!(part.as_rule(), Rule::application | Rule::list)).map(term).collect()
    }
}

/// Prolog and arithmetic that is not first-order logic, at or just before the place where parsing failed.
fn foreign(content: &str, at: usize) -> Option<Fault> {
    let rest = content[at..].trim_start_matches([' ', '\t']);
    let (before, at) = (content[..at].trim_end(), content.len() - rest.len());
    let arithmetic = ["=<", ">=", "=:=", "=\\=", "<", ">", "≤", "≥", "+", "*", "/", "-", "is "];
    if rest.starts_with("\\+") {
        let hint = "`\\+ p` says that p cannot be proved; `~p` says that p is false, and must itself follow from what is known";
        Some(Fault::new(at..at + 2, "negation as failure is not first-order logic", hint))
    } else if before.ends_with('!') && (rest.starts_with([',', '.', ';', ')']) || rest.is_empty()) {
        Some(Fault::new(
            before.len() - 1..before.len(),
            "Prolog's cut is not first-order logic",
            "remove it: every rule that applies is used",
        ))
    } else if rest.starts_with("/*") {
        Some(Fault::new(at..at + 2, "this comment is never closed", "end it with `*/`"))
    } else if rest.starts_with(['\'', '"', '‘', '“'])
        && !is_name(rest.lines().next().unwrap_or_default())
        && Grammar::parse(Rule::name, rest).is_err()
    {
        Some(Fault::new(at..at, "this quotation is not closed on its line", "add the closing quote"))
    } else {
        let operator = arithmetic
            .into_iter()
            .find(|operator| rest.starts_with(operator) && !rest.starts_with("->") && !rest.starts_with("<-"))?;
        let hint =
            "numerals are ordinary constants: write a predicate or function, such as `less(x, y)`, and give it axioms";
        Some(Fault::new(
            at..at + operator.trim().len(),
            format!("`{}` is arithmetic, which is not first-order logic", operator.trim()),
            hint,
        ))
    }
}

fn explain(content: &str, start: usize, error: &Error<Rule>) -> Fault {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else { return Fault::too_deep(start) };
    let at = start + offset;
    if let Some(fault) = foreign(content, at) {
        return fault;
    }
    let wants = |rule| positives.contains(&rule);
    let wants_formula =
        [Rule::statement, Rule::formula, Rule::not, Rule::atom, Rule::group, Rule::truth].into_iter().any(wants);
    let closers = [(Rule::close_round, "`)`"), (Rule::close_square, "`]`"), (Rule::close_curly, "`}`")];
    let mut words = Vec::new();
    words.extend(wants_formula.then_some("a formula"));
    words.extend(
        (!wants_formula && [Rule::application, Rule::name, Rule::lone_term].into_iter().any(wants)).then_some("a term"),
    );
    words.extend((!wants_formula && wants(Rule::variable)).then_some("a variable"));
    words.extend(wants(Rule::substitution).then_some("a substitution such as `{x = a}`"));
    words.extend(wants(Rule::and).then_some("a connective"));
    words.extend(wants(Rule::separator).then_some("`,`"));
    words.extend(closers.into_iter().filter(|closer| wants(closer.0)).map(|closer| closer.1));
    let is_unclosed = closers.into_iter().any(|closer| wants(closer.0));
    words.extend(
        (!wants_formula && !is_unclosed && (wants(Rule::and) || wants(Rule::end)))
            .then_some("the end of the statement"),
    );
    let hint = match () {
        () if is_unclosed => "check that each bracket is closed, and that nothing is missing between the parts",
        () if wants_formula => "a formula begins with a name, a negation, a quantifier or a bracket",
        () if content[at..].starts_with([')', ']', '}']) => "this bracket closes nothing",
        () => "a name with spaces or signs in it goes in quotes, as in 'New York'",
    };
    // A bracket left open at the end of a line is to blame, not what the next line begins with.
    let written = start + content[start..at].trim_end().len();
    let at = if is_unclosed && content[written..at].contains('\n') {
        written + content[written..].find('\n').unwrap_or(0)
    } else {
        at
    };
    Fault::expected(content, at, words, hint)
}
