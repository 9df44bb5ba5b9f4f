//! A file's commands and lists. Those that are known to only steer the search are skipped, and unknown ones are refused.

use super::options::{FLAGS, PARAMETERS, Purpose};
use super::settings::{LOOSEST, Settings};
use super::tokens::{self, Shape, Token};
use super::tree::{Node, Parser};
use crate::syntax::Text;
use crate::syntax::diagnostic::{Fault, ReadError};
use crate::syntax::reading::Pass;
use crate::syntax::source::Span;

/// The lists of terms that only steer Prover9's search.
const SEARCH_LISTS: [&str; 7] =
    ["actions", "weights", "kbo_weights", "interpretations", "given_selection", "keep", "delete"];

/// What the members of a list are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    Assumptions,
    Goals,
    /// Lists of terms that differ.
    Distinct,
    Skipped,
}

/// A member of a list, as parsed.
pub struct Member {
    pub list: List,
    /// The offset where it starts.
    pub start: u32,
    pub node: Node,
}

/// The members of a file's lists, but for those that are skipped.
#[derive(Default)]
pub struct Parsed {
    pub members: Vec<Member>,
    /// Where Mace4 is told the size of the domain.
    pub domain_size: Option<Span>,
    /// An option that Prover9 does not have, outside any `if`. It shows that the file is meant for Mace4.
    pub for_mace4: Option<Span>,
}

/// An `if(Program).` that has not met its `end_if.`
struct Condition {
    is_for_prover9: bool,
    span: Span,
}

struct Reader<'a, 'b> {
    text: &'a Text,
    settings: &'a mut Settings,
    pass: &'a mut Pass<'b>,
    parsed: Parsed,
    /// The list that is open, and the command that opened it.
    list: Option<(List, Span)>,
    conditions: Vec<Condition>,
}

/// Parses a file, and obeys the commands that change the `settings`.
pub fn parse(text: &Text, settings: &mut Settings, pass: &mut Pass) -> Result<Parsed, ReadError> {
    let mut reader = Reader { text, settings, pass, parsed: Parsed::default(), list: None, conditions: Vec::new() };
    let content = text.read();
    let mut at = tokens::skip_gap(content, 0);
    while at < content.len() {
        let (outcome, end) = match tokens::statement(content, at, false) {
            Ok((tokens, end)) => (reader.statement(&tokens, Span::new(at as u32, end as u32)), end),
            Err(fault) => {
                let from = fault.span.start;
                (Err(fault), content[from..].find('.').map_or(content.len(), |index| from + index + 1))
            }
        };
        if let Err(fault) = outcome {
            reader.pass.log.error(text, fault)?;
        }
        reader.pass.meter.spend((end - at) as u64)?;
        at = tokens::skip_gap(content, end);
    }
    let unclosed = reader
        .list
        .map(|(_, span)| (span, "end_of_list"))
        .or(reader.conditions.pop().map(|open| (open.span, "end_if")));
    if let Some((span, end)) = unclosed
        && reader.pass.log.error_count() == 0
    {
        reader.pass.log.error(text, Fault::new(span.range(), format!("this has no `{end}.`"), "add it at the end"))?;
    }
    Ok(reader.parsed)
}

/// Whether a list with this unknown name is likely to hold what must not be assumed true.
fn is_like_goals_or_hints(name: &str) -> bool {
    const STEMS: [&str; 6] = ["goal", "conj", "concl", "quer", "theorem", "hint"];
    STEMS.iter().any(|stem| name.to_lowercase().starts_with(stem)) || strsim::osa_distance(name, "goals") <= 2
}

impl<'a> Reader<'a, '_> {
    /// The text of some tokens, without quotes.
    fn word(&self, tokens: &[Token]) -> &'a str {
        let span = tokens.first().zip(tokens.last()).map(|(first, last)| Span::new(first.span.start, last.span.end));
        span.unwrap_or_default().of(self.text.read()).trim_matches('"')
    }

    fn statement(&mut self, tokens: &[Token], span: Span) -> Result<(), Fault> {
        let (name, args): (&str, Vec<&[Token]>) = match tokens {
            [name] => (name.span.of(self.text.read()), Vec::new()),
            [name, Token { shape: Shape::Round(inner), .. }] => {
                (name.span.of(self.text.read()), inner.split(|token| matches!(token.shape, Shape::Comma)).collect())
            }
            _ => ("", Vec::new()),
        };
        match (self.list, name, &args[..]) {
            (Some(_), "end_of_list", []) => self.list = None,
            (Some((_, open)), "formulas", [_]) => {
                self.list = self.list_named(name, args[0], span).ok().map(|list| (list, span));
                return Err(Fault::new(open.range(), "this has no `end_of_list.`", "add it before the next list"));
            }
            (Some(_), ..) if tokens.len() > 1 && self.word(&tokens[tokens.len() - 1..]) == "end_of_list" => {
                self.list = None;
                return Err(Fault::new(tokens[tokens.len() - 2].span.range(), "a full stop is missing after this", ""));
            }
            (Some((List::Skipped, _)), ..) => {}
            (Some((list, _)), ..) => {
                let node = Parser { content: self.text.read(), settings: self.settings }.whole(tokens, span, 0)?;
                self.parsed.members.push(Member { list, start: span.start, node });
            }
            (None, "formulas" | "clauses" | "list" | "terms" | "formula_list" | "weight_list", [list]) => {
                // If the name is refused, its members are still skipped.
                self.list = Some((List::Skipped, span));
                self.list = Some((self.list_named(name, list, span)?, span));
            }
            (None, ..) => self.command(name, &args, span)?,
        }
        Ok(())
    }

    /// Whether every open `if` is for Prover9. Where a file gives each program its own part, Prover9's is read.
    fn is_included(&self) -> bool {
        self.conditions.iter().all(|condition| condition.is_for_prover9)
    }

    /// The list that `command(name).` opens.
    fn list_named(&mut self, command: &str, name: &[Token], span: Span) -> Result<List, Fault> {
        let name = self.word(name);
        let text = self.text;
        let list = match (command, name) {
            ("list" | "terms", _) if SEARCH_LISTS.contains(&name) => List::Skipped,
            ("formulas" | "clauses", "hints" | "unused") => List::Skipped,
            _ if !self.is_included() => {
                let hint = "to have it read, move it out of its `if`";
                self.pass
                    .log
                    .warn(text, Fault::new(span.range(), "this list is not for Prover9, and is skipped", hint));
                List::Skipped
            }
            ("formula_list" | "weight_list", _)
            | ("list", "sos" | "usable" | "demodulators" | "passive" | "axioms") => {
                let hint = "Prover9 writes `formulas(sos).`, and its variables and connectives differ a little";
                return Err(Fault::new(span.range(), "this is a list of Otter, which `prove` does not read", hint));
            }
            ("list" | "terms", "distinct") => List::Distinct,
            ("list" | "terms", "goals" | "assumptions" | "hints") => {
                return Err(Fault::new(span.range(), "`list` holds terms", format!("write `formulas({name}).`")));
            }
            ("list" | "terms", _) => {
                let hint = format!("their lists of terms are distinct, {}", SEARCH_LISTS.join(", "));
                return Err(Fault::new(span.range(), format!("Prover9 and Mace4 have no list `{name}`"), hint));
            }
            (_, "assumptions" | "sos" | "usable" | "demodulators") => List::Assumptions,
            (_, "goals") => List::Goals,
            _ if is_like_goals_or_hints(name) => {
                let hint = "what is to be proved goes in `goals`, and what is known in `assumptions`";
                return Err(Fault::new(span.range(), format!("Prover9 has no list `{name}`"), hint));
            }
            _ => {
                let message = format!("Prover9 has no list `{name}`; as in Mace4, its formulas are assumed true");
                self.pass.log.warn(text, Fault::new(span.range(), message, "call it `assumptions` or `goals`"));
                List::Assumptions
            }
        };
        Ok(list)
    }

    /// Obeys, skips or refuses a command outside the lists.
    fn command(&mut self, name: &str, args: &[&[Token]], span: Span) -> Result<(), Fault> {
        let words: Vec<&str> = args.iter().map(|arg| self.word(arg)).collect();
        let refuse = |message: String, hint: &str| Err(Fault::new(span.range(), message, hint));
        match (name, &words[..]) {
            ("if", [program]) => self.conditions.push(Condition { is_for_prover9: *program == "Prover9", span }),
            ("end_if", []) if self.conditions.pop().is_some() => {}
            _ if !self.is_included() => self.skip(name, &words, span),
            ("set" | "clear", [flag]) => self.option(name, flag, span)?,
            ("assign", [parameter, _]) => self.option(name, parameter, span)?,
            ("assoc_comm" | "commutative", [_]) => {
                return refuse(
                    format!("`{name}` changes what the formulas mean, and is not supported"),
                    "state the laws as assumptions",
                );
            }
            ("lex" | "function_order" | "predicate_order" | "skolem", [_]) => {}
            ("op", ["ordinary", _]) => self.declare(args[1], "ordinary", "1", span)?,
            ("op", [priority, kind, _]) => self.declare(args[2], kind, priority, span)?,
            ("redeclare", [part, sign]) if self.settings.redeclare(part, sign).is_some() => {}
            ("redeclare", [part, _]) => return refuse(format!("`{part}` cannot be redeclared"), ""),
            ("end_of_list" | "end_if", []) => return refuse(format!("this `{name}` ends nothing"), "remove it"),
            _ => {
                let hint = "formulas stand between `formulas(assumptions).` or `formulas(goals).` and `end_of_list.`";
                return refuse("this is no command of Prover9 or Mace4".into(), hint);
            }
        }
        Ok(())
    }

    /// Passes over a command that is for another program, with a warning if it bears on the meaning there.
    fn skip(&mut self, name: &str, words: &[&str], span: Span) {
        let bears_on_meaning = match (name, words) {
            ("assign", [parameter, _]) if PARAMETERS.purpose(parameter) == Some(Purpose::Size) => {
                self.parsed.domain_size = Some(span);
                false
            }
            ("set", [flag]) if FLAGS.purpose(flag) == Some(Purpose::Meaning) => true,
            ("set" | "clear", [flag]) => FLAGS.purpose(flag) == Some(Purpose::Variables),
            _ => matches!(name, "op" | "redeclare" | "assoc_comm" | "commutative"),
        };
        if bears_on_meaning {
            self.pass.log.warn(self.text, Fault::new(span.range(), "this is not for Prover9, and is skipped", ""));
        }
    }

    /// Obeys, skips or refuses the `command` that sets, clears or assigns an option.
    fn option(&mut self, command: &str, name: &str, span: Span) -> Result<(), Fault> {
        let (kind, options, others, other_command) = match command {
            "assign" => ("parameter", PARAMETERS, FLAGS, "set"),
            _ => ("flag", FLAGS, PARAMETERS, "assign"),
        };
        match options.purpose(name) {
            Some(Purpose::Meaning) if command == "set" => {
                let message = format!("`set({name})` changes what the formulas mean, and is not supported");
                return Err(Fault::new(span.range(), message, "state what the symbols mean as assumptions"));
            }
            Some(Purpose::Search | Purpose::Meaning) => {}
            Some(Purpose::ModelSearch) => self.parsed.for_mace4 = Some(span),
            Some(Purpose::Size) => self.parsed.domain_size = Some(span),
            Some(Purpose::Variables) => self.settings.has_prolog_variables = command == "set",
            None => {
                let hint = match options.nearest(name) {
                    _ if others.purpose(name).is_some() => format!("it needs `{other_command}`"),
                    Some(nearest) => format!("did you mean `{nearest}`?"),
                    None => "if it only steers the search, remove it".into(),
                };
                return Err(Fault::new(span.range(), format!("Prover9 and Mace4 have no {kind} `{name}`"), hint));
            }
        }
        Ok(())
    }

    /// Obeys `op`, for one symbol or a list of them.
    fn declare(&mut self, symbols: &[Token], kind: &str, priority: &str, span: Span) -> Result<(), Fault> {
        let names: Vec<&str> = match symbols {
            [Token { shape: Shape::List(inner), .. }] => {
                inner.split(|token| matches!(token.shape, Shape::Comma)).map(|name| self.word(name)).collect()
            }
            _ => vec![self.word(symbols)],
        };
        let priority = priority.parse().ok().filter(|priority| (1..=LOOSEST).contains(priority));
        let is_declared =
            names.into_iter().all(|name| priority.and_then(|at| self.settings.declare(name, kind, at)).is_some());
        let hint = "give a priority from 1 to 998, a kind such as `infix_left` or `prefix`, and a sign";
        if is_declared { Ok(()) } else { Err(Fault::new(span.range(), "this operator cannot be declared", hint)) }
    }
}
