//! Reading a refutation as a student writes it: a number, a clause, and its parents before or after it.
//!
//! A line that is indented past the number goes on from the one before. Other lines without a number are prose.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cnf;
use crate::knowledge::KnowledgeBase;
use crate::logic::stack::deep;
use crate::logic::{Bank, Clause, Kind, Origin, Symbol, Term};
use crate::syntax::{Context, ReadError};

const EMPTY: &str = "□ ◻ ☐ ⬜ ∅ [] {} () ⊥ false $false nil empty emptyclause \\square \\box contradiction";
const RULES: &str = "r f p d i er ef mp res resolve resolution resolvent factor factoring para paramodulation";
const LINKS: &str = "from by with and of on line lines";
const SOURCES: &str = "premise given axiom assumption hypothesis fact rule kb negated negation query goal conclusion";

pub struct WrittenLine {
    pub number: u64,
    /// In the file, from 1.
    pub line: usize,
    pub text: String,
    pub parents: Vec<u64>,
    pub clause: Result<Clause, String>,
}

pub struct Work {
    pub lines: Vec<WrittenLine>,
    /// The problem's, with the student's own symbols from `known` on.
    pub bank: Bank,
    known: usize,
}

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
    let mut depth = 0;
    let is_outside = |c: &char| {
        depth += i32::from(*c == '{') - i32::from(*c == '}');
        depth == 0 && *c != '}'
    };
    let text: String = text.split(['%', '#']).next()?.chars().filter(is_outside).collect();
    let (mut parents, mut is_source) = (Vec::new(), false);
    for word in text.split(|c: char| c.is_whitespace() || "()[],;:+".contains(c)).filter(|word| !word.is_empty()) {
        let digits = word.split(|c: char| c.is_ascii_lowercase() || c == '.').next()?;
        match digits.parse() {
            Ok(parent) if word.len() <= digits.len() + 1 || word.contains('.') => parents.push(parent),
            _ if is_in(SOURCES, word) => is_source = true,
            _ => (is_in(RULES, word.trim_end_matches('.')) || is_in(LINKS, word)).then_some(())?,
        }
    }
    (is_source || !parents.is_empty()).then_some(parents)
}

/// The parents in a leading `R[1, 2]`, and what follows that and any unifier.
fn prefixed(text: &str) -> Option<(Vec<u64>, &str)> {
    let (tag, (cited, rest)) = text.split_once('[').and_then(|(tag, rest)| Some((tag, rest.split_once(']')?)))?;
    let (parents, rest) = (citation(cited).filter(|_| is_in(RULES, tag.trim()))?, rest.trim_start());
    let after_unifier = rest.strip_prefix('{').and_then(|rest| rest.split_once('}')).map(|parts| parts.1.trim());
    Some((parents, after_unifier.filter(|after| !after.is_empty()).unwrap_or(rest)))
}

/// The problem's constants stay constants, and its variables are variables, also with a prime or an index.
fn context_for(text: &str, knowledge: &KnowledgeBase, bank: &Bank) -> Context {
    let (mut context, signature) = (knowledge.context.clone(), &bank.signature);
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
        let names = names.split([',', '.']).map(str::trim).filter(|_| matches!(keyword, "variables" | "constants"));
        names.for_each(|name| context.textbook.declare(name, keyword == "variables"));
    }
    context
}

impl Work {
    pub fn read(text: &str, knowledge: &KnowledgeBase, bank: &Bank) -> Work {
        let context = context_for(text, knowledge, bank);
        let mut work = Work { lines: Vec::new(), bank: bank.clone(), known: bank.signature.symbols().len() };
        let (mut raw, mut margin) = (Vec::<(u64, usize, String)>::new(), None);
        for (index, line) in text.lines().enumerate() {
            let indent = line.len() - line.trim_start().len();
            match (numbered(line), raw.last_mut()) {
                (None, Some(last)) if margin.is_some_and(|margin| indent > margin + 1) => {
                    last.2.extend(["  ", line.trim()])
                }
                (Some((number, rest)), _) => {
                    raw.push((number, index + 1, rest.into()));
                    margin = Some(indent);
                }
                _ => margin = None,
            }
        }
        for (number, line, text) in raw {
            let (parents, clause) = work.parts(&text, &context);
            work.lines.push(WrittenLine { number, line, text, parents, clause });
        }
        work
    }

    fn parts(&mut self, text: &str, context: &Context) -> (Vec<u64>, Result<Clause, String>) {
        if let Some((parents, rest)) = prefixed(text) {
            return (parents, self.commented(rest, context));
        }
        let mut failure = None;
        for (at, _) in text.match_indices(char::is_whitespace) {
            match citation(&text[at..]).map(|parents| (parents, self.clause(&text[..at], context))) {
                Some(found @ (_, Ok(_))) => return found,
                found => failure = found.or(failure),
            }
        }
        match (self.commented(text, context), failure) {
            (Err(_), Some(failure)) => failure,
            (clause, _) => (Vec::new(), clause),
        }
    }

    /// What follows a wide gap may be a remark.
    fn commented(&mut self, text: &str, context: &Context) -> Result<Clause, String> {
        self.clause(text, context).or_else(|error| {
            let is_remark =
                |at: &usize| !text[*at..].trim_start().starts_with(['∨', '|', '∧', '&', '→', '¬', '~', '=', ',']);
            let gaps = text.rmatch_indices("  ").chain(text.rmatch_indices('\t')).map(|gap| gap.0).filter(is_remark);
            gaps.take(20)
                .collect::<Vec<_>>()
                .into_iter()
                .find_map(|at| self.clause(&text[..at], context).ok())
                .ok_or(error)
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
        let (signature, name) = (&self.bank.signature, self.bank.signature.name(symbol));
        let name = name.trim_end_matches(|c: char| c.is_ascii_digit());
        symbol.index() >= self.known
            && signature.kind(symbol) == Kind::Predicate
            && is_in("answer ans $ans $answer", name)
    }

    pub fn has_answers(&self) -> bool {
        let mut literals = self.lines.iter().flat_map(|line| line.clause.iter().flat_map(|clause| clause.iter()));
        literals.any(|literal| self.is_answer(self.bank.terms.symbol(literal.atom())))
    }

    /// The same clause in a bank in which the problem has been clausified. The student's functions are Skolem symbols.
    pub fn transfer(&self, clause: &Clause, answer: Option<Symbol>, bank: &mut Bank) -> Clause {
        let known = &mut FxHashMap::default();
        clause.iter().map(|literal| literal.with_atom(self.term(literal.atom(), answer, bank, known))).collect()
    }

    fn term(&self, term: Term, answer: Option<Symbol>, bank: &mut Bank, known: &mut FxHashMap<Term, Term>) -> Term {
        let Bank { signature, terms } = &self.bank;
        if let Some(var) = term.as_var() {
            return signature.variable_name(var).map_or(term, |name| bank.signature.variable(name).into());
        } else if let Some(&known) = known.get(&term) {
            return known;
        }
        let args: Vec<Term> =
            terms.args(term).iter().map(|&arg| deep(|| self.term(arg, answer, bank, known))).collect();
        let (old, arity) = (terms.symbol(term), args.len());
        let (name, kind) = (signature.name(old), signature.kind(old));
        let symbol = match answer.filter(|&answer| self.is_answer(old) && bank.signature.arity(answer) == arity) {
            _ if old.index() < self.known => old,
            Some(answer) => answer,
            None => bank.signature.intern(
                name,
                arity,
                kind,
                if kind == Kind::Function { Origin::Skolem } else { Origin::Definition },
            ),
        };
        *known.entry(term).or_insert(bank.terms.app(symbol, &args))
    }
}
