//! Reading `.lp` files, which may be clingo's or Prolog's.
//!
//! The two languages look alike, and give some of the same text other meanings: `a ; b` is "or" in Prolog and "and" in
//! clingo. So `survey` first parses the files with clingo's grammar, and `Program::choose` then decides:
//!
//! | The file is | It is read |
//! |---|---|
//! | clingo's, and no Prolog | as clingo does, or refused for a construct that `prove` does not have |
//! | both, with one meaning | with that meaning |
//! | both, with two meanings | as Prolog, with a guess; but as clingo does, with a warning, if it has a pool |
//! | not clingo's | as Prolog, with a warning if a part of it looks like clingo's |
//!
//! To read a file as clingo does, `translate` turns each of its rules into a Prolog clause.

mod cycles;
mod kinds;
mod parser;
mod rule;
mod survey;
mod terms;
mod tokens;
mod translate;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::kinds::{Kinds, Predicates};
use self::parser::{Constants, Parser, Statement};
use self::rule::{OVERFLOW, Rule, TUPLE};
pub use self::tokens::directive;
use self::translate::translate;
use super::operators::STANDARD;
use super::parser::Unread;
use super::tree::{self, Node, Shape};
use crate::logic::Stop;
use crate::syntax::Text;
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::Choice;
use crate::syntax::log::Log;
use crate::syntax::source::Span;

const HOW_TO_CHOOSE: &str =
    "for clingo's meaning, add the line `#program base.`; for Prolog's, give the file the suffix .pl";

/// What is known of all `.lp` files together.
#[derive(Clone, Debug, Default)]
pub struct Program {
    constants: Constants,
    predicates: Predicates,
    /// The predicates that are called and not defined, and that Prolog's library must not define either.
    pub undefined: Vec<(Box<str>, usize)>,
    /// The program has a `between/3`, so an interval must call the library's by another name.
    has_own_between: bool,
    /// Some file is clingo's, and cannot be Prolog or has a pool. The others then count as clingo's too.
    pub is_certain: bool,
    /// By `Text::source`.
    findings: FxHashMap<u32, Finding>,
}

/// What the survey found in one file.
#[derive(Clone, Debug, Default)]
struct Finding {
    /// The places where the file is not clingo's.
    mistakes: Vec<Fault>,
    /// One of those statements has a sign of the textbook language.
    has_logic: bool,
    /// The constructs of clingo's that `prove` does not have.
    refusals: Vec<Fault>,
    /// Some statement is clingo's and is no Prolog.
    is_unlike_prolog: bool,
    /// The first place that has two meanings, and how Prolog reads it.
    difference: Option<(Span, &'static str)>,
    /// The first semicolon of a pool.
    pool: Option<Span>,
    /// The warnings to give if the file is read as clingo's.
    warnings: Vec<Fault>,
}

/// Whether Prolog gives a predicate of this name a meaning of its own, even in a file that defines it.
fn is_reserved(name: &str) -> bool {
    matches!(
        name,
        "true"
            | "false"
            | "otherwise"
            | "not"
            | "call"
            | "once"
            | "ignore"
            | "forall"
            | "findall"
            | "bagof"
            | "setof"
            | "phrase"
            | "dif"
            | "is"
            | "xor"
            | "end_of_file"
            | "term_expansion"
            | "goal_expansion"
    )
}

enum Item<'a> {
    /// A fact that Prolog reads alike, by the name of its predicate.
    Fact(&'a str),
    Other(Result<Statement<'a>, Unread>),
}

/// Goes through the statements of a file.
struct Scanner<'a> {
    parser: Parser<'a>,
    constants: &'a Constants,
    /// The kinds of the arguments of the last `Item::Fact`.
    kinds: Vec<Kinds>,
}

impl<'a> Scanner<'a> {
    fn new(content: &'a str, constants: &'a Constants) -> Scanner<'a> {
        Scanner { parser: Parser::new(content, 0, constants), constants, kinds: Vec::new() }
    }

    fn next(&mut self) -> Option<(Item<'a>, Range<usize>)> {
        let lexer = &mut self.parser.lexer;
        lexer.skip_gap();
        let start = lexer.at;
        let is_replaced = |name: &str| !self.constants.is_empty() && self.constants.contains_key(name);
        let item = match tokens::plain_fact(lexer.rest(), is_replaced, &mut self.kinds) {
            Some((name, length)) if !is_reserved(name) => {
                lexer.at += length;
                Item::Fact(name)
            }
            _ if lexer.rest().is_empty() => return None,
            _ => Item::Other(self.parser.statement()),
        };
        Some((item, start..self.parser.lexer.at))
    }
}

/// Takes a sentence in Prolog, or the reason why there is none, and the place of the statement that it comes from.
pub type Sink<'s> = dyn FnMut(Result<Node, Fault>, Range<usize>) -> Result<(), Stop> + 's;

impl Program {
    fn is_built_into_prolog(&self, (name, arity): (&str, usize)) -> bool {
        is_reserved(name) || self.undefined.iter().any(|(other, count)| **other == *name && *count == arity)
    }

    /// Whether to read a file as clingo does. With `is_reversed`, that is the guess for a file with two meanings.
    pub fn choose(&self, text: &Text, is_reversed: bool, log: &mut Log) -> Result<bool, Vec<Fault>> {
        let Some(finding) = self.findings.get(&text.source) else { return Ok(false) };
        let as_in_prolog = |(span, how): (Span, &str), hint: &str| {
            Fault::new(span.range(), format!("this is read as in Prolog, {how}"), hint)
        };
        if let Some(mistake) = finding.mistakes.first() {
            // clingo would read this one, but as another number.
            if mistake.message == OVERFLOW {
                log.warn(text, Fault { hint: "so the file is read as Prolog".into(), ..mistake.clone() });
            }
            let line = text.place(0, mistake.span.start).line;
            let hint = format!("the file is not clingo's, because of line {line}: {}", mistake.message);
            let refused = finding.refusals.first().filter(|_| !finding.has_logic).map(|refusal| {
                Fault::new(refusal.span.clone(), "this is read as in Prolog, and not as in clingo", &hint)
            });
            let differing = finding.difference.filter(|_| self.has_warned(text));
            if let Some(warning) = differing.map(|difference| as_in_prolog(difference, &hint)).or(refused) {
                log.warn(text, warning);
            }
            return Ok(false);
        }
        if !finding.refusals.is_empty() {
            return Err(finding.refusals.clone());
        }
        if let Some(difference) = finding.difference.filter(|_| !self.is_certain && !is_reversed) {
            log.guess(text, Choice::Clingo, as_in_prolog(difference, HOW_TO_CHOOSE));
            return Ok(false);
        }
        for warning in &finding.warnings {
            log.warn(text, warning.clone());
        }
        Ok(true)
    }

    /// Whether `choose` has warned that clingo would read a part of the file in another way.
    pub fn has_warned(&self, text: &Text) -> bool {
        self.findings.get(&text.source).is_some_and(|finding| {
            finding.difference.is_some() && (finding.mistakes.is_empty() || finding.is_unlike_prolog || self.is_certain)
        })
    }

    /// Whether a file is in clingo's language.
    pub fn is_valid(&self, text: &Text) -> bool {
        self.findings.get(&text.source).is_some_and(|finding| finding.mistakes.is_empty())
    }

    /// The errors to show for a file that is in neither language, if it is more likely meant as clingo's. Prolog's first
    /// error is at the offset `stop`.
    pub fn errors(&self, text: &Text, stop: usize) -> Option<Vec<Fault>> {
        let finding = self.findings.get(&text.source).filter(|finding| !finding.has_logic)?;
        let looks_like_clingo = finding.is_unlike_prolog || !finding.refusals.is_empty();
        let comes_further = finding.mistakes.iter().all(|mistake| mistake.span.start >= stop);
        (looks_like_clingo && comes_further).then(|| [&finding.refusals[..], &finding.mistakes[..]].concat())
    }

    /// Translates a file that `choose` has accepted.
    pub fn translate(&self, content: &str, sink: &mut Sink) -> Result<(), Stop> {
        let mut scanner = Scanner::new(content, &self.constants);
        while let Some((item, range)) = scanner.next() {
            let rules = match item {
                Item::Fact(_) => {
                    if let Some(fact) = tree::sentence(&content[..range.end], range.start, &STANDARD, false).transpose()
                    {
                        sink(fact.map(|fact| fact.node.with_quotes(true)), range)?;
                    }
                    continue;
                }
                // The intervals of a fact are listed, as facts are much quicker to use than a rule that counts.
                Item::Other(Ok(Statement::Rule(rule))) => {
                    let is_fact = rule.body.is_empty();
                    rule.without_pools(is_fact).unwrap_or_default()
                }
                Item::Other(_) => continue,
            };
            for rule in &rules {
                if let Some(sentence) = self.sentence(rule, rules.len()).map_err(|unread| unread.fault).transpose() {
                    sink(sentence, range.clone())?;
                }
            }
        }
        Ok(())
    }

    /// The sentence for one of the `count` rules that the pools of a statement give.
    fn sentence<'a>(&self, rule: &Rule<'a>, count: usize) -> Result<Option<Node<'a>>, Unread> {
        let span = Span::new(rule.range.start as u32, rule.range.end as u32);
        if rule.is_query && count > 1 {
            let fault = Fault::new(span.range(), "a query cannot have a pool of clingo's", "ask for each alternative");
            return Err(Unread { fault, is_refused: true });
        }
        let sentence = translate(rule, self)?.sentence;
        let truth = || Node::apply("true", Vec::new(), span);
        let failure = || Node::apply("?-", vec![Node::apply("\\+", vec![truth()], span)], span);
        Ok(if rule.is_query { sentence.or_else(|| Some(failure())) } else { sentence })
    }

    /// Reads a query in clingo's syntax, from the offset `start`. `None` if it is not that, or is not only about the
    /// program's own predicates. It is then a query in Prolog.
    pub fn query<'a>(&'a self, content: &'a str, start: usize) -> Result<Option<Node<'a>>, Unread> {
        let Ok(rule) = Parser::new(content, start, &self.constants).query() else { return Ok(None) };
        let rules = rule.without_pools(false)?;
        if rules[0].calls().any(|(atom, _)| self.predicates.get(atom.predicate()).is_none()) {
            return Ok(None);
        }
        match self.sentence(&rules[0], rules.len()) {
            Ok(sentence) => Ok(sentence.and_then(|sentence| sentence.parts().1.first().cloned())),
            Err(unread) if unread.is_refused => Err(unread),
            Err(_) => Ok(None),
        }
    }

    /// Refuses an argument in a Prolog query that would not be the term that the same text is in the program.
    pub fn check_arguments(&self, goal: &Node) -> Result<(), Unread> {
        let (name, args) = goal.parts();
        if self.predicates.get((name, args.len())).is_none() {
            return args.iter().try_for_each(|arg| self.check_arguments(arg));
        }
        let mut pending: Vec<&Node> = args.iter().collect();
        while let Some(term) = pending.pop() {
            let differs = match term.parts() {
                _ if term.is_quoted => false,
                (TUPLE, [_, rest]) => rest.name() == TUPLE && !rest.is_bracketed,
                (name, []) => self.constants.contains_key(name),
                (name, _) => !name.starts_with(char::is_alphabetic) && name != TUPLE,
            } || matches!(term.shape, Shape::Variable(name) if name.trim_start_matches('_').starts_with(char::is_lowercase));
            if differs {
                let message = "this query is read as Prolog, where this term is not what it is in clingo";
                let fault = term.fault(message, "join the program's own atoms with commas, and negate them with `not`");
                return Err(Unread { fault, is_refused: true });
            }
            pending.extend(term.parts().1);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::logic::Limits;
    use crate::syntax::{Notation, Printer, ReadOptions, SourceFile, read};

    fn statements(files: &[(&str, &str)]) -> Vec<String> {
        let files = files.iter().map(|(name, text)| SourceFile::text(name, text)).collect();
        let reading = read(files, &ReadOptions::default(), &Limits::default()).unwrap();
        let printer = Printer::new(&reading.bank, Notation::Unicode);
        reading.problem.statements.iter().map(|statement| printer.claim(&statement.claim)).collect()
    }

    #[test]
    fn the_files_of_a_batch_are_one_program() {
        let rules = ("rules.lp", "q(X) :- p(X); X < n.");
        assert_eq!(statements(&[rules, ("a.lp", "#const n = 2. p(1).")]), ["∀X (p(X) ∧ X < 2 → q(X))", "p(1)"]);
        assert_eq!(statements(&[rules, ("a.lp", "#const n = 2. p(e).")]), ["∀X (p(X) ∧ X @< 2 → q(X))", "p(e)"]);
        assert_eq!(statements(&[("a.pl", "p(n; m)."), ("a.lp", "#const n = 2.")]), ["p((n ; m))"]);
    }
}
