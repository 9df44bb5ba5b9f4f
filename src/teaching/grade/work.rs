//! Reading a refutation as a student writes it: a number, a clause, and its parents before or after it.
//!
//! A line that is indented past the number goes on from the one before. Other lines without a number are prose.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cnf;
use crate::knowledge::KnowledgeBase;
use crate::logic::stack::deep;
use crate::logic::{Bank, Clause, Kind, Meter, Origin, Stop, Symbol, Term};
use crate::syntax::{Context, ReadError};

/// The ways to write the empty clause.
const EMPTY: &str = "□ ◻ ☐ ⬜ ∅ [] {} () ⊥ false $false nil empty emptyclause \\square \\box contradiction";
/// The words that a citation may have beside its numbers.
const RULES: &str = "r f p d i er ef mp res resolve resolution resolvent factor factoring para paramodulation";
const LINKS: &str = "from by with and of on line lines";
/// The words that say that a line has no parents.
const SOURCES: &str = "premise given axiom assumption hypothesis fact rule kb negated negation query goal conclusion";

const WORK_PER_BYTE: u64 = 30;

pub struct WrittenLine {
    pub number: u64,
    /// The line of the file on which it begins, counted from 1.
    pub line: usize,
    pub text: String,
    pub parents: Vec<u64>,
    /// The clause, or the reason why it cannot be read.
    pub clause: Result<Clause, String>,
}

/// One student's refutation, as it was read.
pub struct Work {
    pub lines: Vec<WrittenLine>,
    /// A copy of the problem's bank, with the student's own symbols added.
    bank: Bank,
    /// The number of symbols that the problem has. Those of the student come after them.
    problem_symbols: usize,
}

/// Whether the word is in a list with spaces between its entries.
fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|entry| entry.eq_ignore_ascii_case(word))
}

/// The number that a line begins with, and the rest.
fn numbered(line: &str) -> Option<(u64, &str)> {
    let line = line.trim_start().trim_start_matches(['(', '[']);
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = line[..line.len() - rest.len()].parse().ok()?;
    let after = rest
        .strip_prefix(['.', ')', ']', ':', '\t'])
        .filter(|after| !after.starts_with(|c: char| c.is_ascii_digit()))?;
    Some((number, after.trim()))
}

/// The lines that a remark such as `(1, 2)`, `R[1a, 2b]{x = a}` or `premise` cites, if it is one.
fn citation(text: &str) -> Option<Vec<u64>> {
    // A unifier in braces is skipped, and so is a comment.
    let mut depth = 0;
    let is_outside = |c: &char| {
        depth += i32::from(*c == '{') - i32::from(*c == '}');
        depth == 0 && *c != '}'
    };
    let text: String = text.split(['%', '#']).next()?.chars().filter(is_outside).collect();
    let mut parents = Vec::new();
    let mut is_source = false;
    for word in text.split(|c: char| c.is_whitespace() || "()[],;:+".contains(c)).filter(|word| !word.is_empty()) {
        let digits = word.split(|c: char| c.is_ascii_lowercase() || c == '.').next()?;
        match digits.parse() {
            Ok(parent) if word.len() <= digits.len() + 1 || word.contains('.') => parents.push(parent),
            _ if is_in(SOURCES, word) => is_source = true,
            _ if is_in(RULES, word.trim_end_matches('.')) || is_in(LINKS, word) => {}
            _ => return None,
        }
    }
    (is_source || !parents.is_empty()).then_some(parents)
}

/// The parents in a leading `R[1, 2]`, and what follows that and any unifier.
fn prefixed(text: &str) -> Option<(Vec<u64>, &str)> {
    let (tag, rest) = text.split_once('[')?;
    let (cited, rest) = rest.split_once(']')?;
    if !is_in(RULES, tag.trim()) {
        return None;
    }
    let parents = citation(cited)?;
    let rest = rest.trim_start();
    let after_unifier = rest.strip_prefix('{').and_then(|rest| rest.split_once('}')).map(|(_, after)| after.trim());
    Some((parents, after_unifier.filter(|after| !after.is_empty()).unwrap_or(rest)))
}

/// How to read the names in a work. The problem's constants stay constants. Its variables and the usual letters are
/// variables, also with a prime or an index. The work may declare others.
fn context_for(text: &str, knowledge: &KnowledgeBase, bank: &Bank) -> Context {
    let mut context = knowledge.context.clone();
    let signature = &bank.signature;
    let names: FxHashSet<&str> = text.split(|c: char| !c.is_alphanumeric() && !"_'′".contains(c)).collect();
    for name in names.into_iter().filter(|name| name.starts_with(char::is_alphabetic)) {
        let base = name.trim_end_matches(|c: char| c.is_numeric() || "_'′".contains(c));
        let is_usual = base.len() == 1 && "uvwxyzUVWXYZ".contains(base);
        if signature.named(name).any(|symbol| signature.arity(symbol) == 0 && signature.kind(symbol) == Kind::Function)
        {
            context.textbook.declare(name, false);
        } else if is_usual || [name, base].iter().any(|name| signature.is_variable_name(name)) {
            context.textbook.declare(name, true);
        }
    }
    for (keyword, names) in text.lines().filter_map(|line| line.trim().split_once(' ')) {
        if matches!(keyword, "variables" | "constants") {
            for name in names.split([',', '.']) {
                context.textbook.declare(name.trim(), keyword == "variables");
            }
        }
    }
    context
}

/// A numbered line, with any lines that continue it.
struct RawLine {
    number: u64,
    line: usize,
    text: String,
}

fn raw_lines(text: &str) -> Vec<RawLine> {
    let mut lines: Vec<RawLine> = Vec::new();
    // The indentation of the last number, as long as its line can be continued.
    let mut margin = None;
    for (index, line) in text.lines().enumerate() {
        let indent = line.len() - line.trim_start().len();
        match (numbered(line), lines.last_mut()) {
            (Some((number, rest)), _) => {
                lines.push(RawLine { number, line: index + 1, text: rest.into() });
                margin = Some(indent);
            }
            (None, Some(last)) if margin.is_some_and(|margin| indent > margin + 1) => {
                last.text.extend(["  ", line.trim()])
            }
            (None, _) => margin = None,
        }
    }
    lines
}

impl Work {
    pub fn read(text: &str, knowledge: &KnowledgeBase, bank: &Bank, meter: &mut Meter) -> Result<Work, Stop> {
        let context = context_for(text, knowledge, bank);
        let mut work = Work { lines: Vec::new(), bank: bank.clone(), problem_symbols: bank.signature.symbols().len() };
        for RawLine { number, line, text } in raw_lines(text) {
            let (parents, clause) = work.parts(&text, &context, meter)?;
            work.lines.push(WrittenLine { number, line, text, parents, clause });
        }
        Ok(work)
    }

    /// Splits a line into the parents that it cites and its clause.
    fn parts(
        &mut self,
        text: &str,
        context: &Context,
        meter: &mut Meter,
    ) -> Result<(Vec<u64>, Result<Clause, String>), Stop> {
        let work_to_read = WORK_PER_BYTE * text.len() as u64;
        meter.spend(work_to_read)?;
        if let Some((parents, rest)) = prefixed(text) {
            return Ok((parents, self.commented(rest, context)));
        }
        // The citation may begin at any space, so try each until what is before it reads as a clause.
        let mut failure = None;
        for (at, _) in text.match_indices(char::is_whitespace) {
            meter.spend(work_to_read)?;
            match citation(&text[at..]).map(|parents| (parents, self.clause(&text[..at], context))) {
                Some(found @ (_, Ok(_))) => return Ok(found),
                found => failure = found.or(failure),
            }
        }
        Ok(match (self.commented(text, context), failure) {
            (Err(_), Some(failure)) => failure,
            (clause, _) => (Vec::new(), clause),
        })
    }

    /// Reads a clause that may have a remark after it, beyond a tab or two spaces.
    fn commented(&mut self, text: &str, context: &Context) -> Result<Clause, String> {
        const MOST_GAPS: usize = 20;
        self.clause(text, context).or_else(|error| {
            let is_remark =
                |at: &usize| !text[*at..].trim_start().starts_with(['∨', '|', '∧', '&', '→', '¬', '~', '=', ',']);
            let gaps = text.rmatch_indices("  ").chain(text.rmatch_indices('\t')).map(|(at, _)| at).filter(is_remark);
            gaps.take(MOST_GAPS).find_map(|at| self.clause(&text[..at], context).ok()).ok_or(error)
        })
    }

    fn clause(&mut self, text: &str, context: &Context) -> Result<Clause, String> {
        let text = text.trim().trim_end_matches('.');
        if is_in(EMPTY, &text.replace(' ', "")) {
            return Ok(Clause::default());
        }
        let text = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
        let mut read = |text: &str| match context.textbook.formula(text, &mut self.bank) {
            Ok((formula, _)) => Ok(cnf::as_clause(&formula)),
            Err(ReadError::Invalid(errors)) => Err(errors.first().map_or(String::new(), |error| error.message.clone())),
            Err(_) => Err("it cannot be read".into()),
        };
        // Commas between literals mean "or" here.
        let clause = read(text)?.or_else(|| read(&format!("[{text}]")).ok()?);
        clause
            .map(cnf::merged)
            .ok_or_else(|| "this is a formula, but no clause: a clause is literals with ∨ between them".into())
    }

    fn is_answer(&self, symbol: Symbol) -> bool {
        let signature = &self.bank.signature;
        let name = signature.name(symbol).trim_end_matches(|c: char| c.is_ascii_digit());
        symbol.index() >= self.problem_symbols
            && signature.kind(symbol) == Kind::Predicate
            && is_in("answer ans $ans $answer", name)
    }

    /// Whether the student uses an answer literal.
    pub fn has_answers(&self) -> bool {
        let mut literals = self.lines.iter().flat_map(|line| line.clause.iter().flat_map(|clause| clause.iter()));
        literals.any(|literal| self.is_answer(self.bank.terms.symbol(literal.atom())))
    }

    /// Copies a clause into a bank in which the problem has been clausified. There the student's own functions are
    /// Skolem symbols, and their own predicates are definitions or the predicate `answer`.
    pub fn transfer(&self, clause: &Clause, answer: Option<Symbol>, bank: &mut Bank) -> Clause {
        let copies = &mut FxHashMap::default();
        clause
            .iter()
            .map(|literal| literal.with_atom(self.transfer_term(literal.atom(), answer, bank, copies)))
            .collect()
    }

    fn transfer_term(
        &self,
        term: Term,
        answer: Option<Symbol>,
        bank: &mut Bank,
        copies: &mut FxHashMap<Term, Term>,
    ) -> Term {
        let Bank { signature, terms } = &self.bank;
        if let Some(var) = term.as_var() {
            return signature.variable_name(var).map_or(term, |name| bank.signature.variable(name).into());
        }
        if let Some(&copy) = copies.get(&term) {
            return copy;
        }
        let args: Vec<Term> =
            terms.args(term).iter().map(|&arg| deep(|| self.transfer_term(arg, answer, bank, copies))).collect();
        let old = terms.symbol(term);
        let symbol = match answer {
            _ if old.index() < self.problem_symbols => old,
            Some(answer) if self.is_answer(old) && bank.signature.arity(answer) == args.len() => answer,
            _ => {
                let kind = signature.kind(old);
                let origin = if kind == Kind::Function { Origin::Skolem } else { Origin::Definition };
                bank.signature.intern(signature.name(old), args.len(), kind, origin)
            }
        };
        let copy = bank.terms.app(symbol, &args);
        copies.insert(term, copy);
        copy
    }
}
