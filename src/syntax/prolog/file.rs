//! A Prolog file, clause by clause.

use rustc_hash::{FxHashMap, FxHashSet};

use super::directives::{self, Directive};
use super::goals::{Builder, Trouble};
use super::guesses::Usage;
use super::library::{self, callees};
use super::tokens::{Lexer, TokenKind};
use super::tree::{Node, Sentence, Shape, sentence};
use crate::logic::{Claim, Dialect, Formula, Kind, Place, Query, Role, Statement, Stop, Symbol, is_impure};
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::{self, Choice};
use crate::syntax::log::Log;
use crate::syntax::reading::Pass;
use crate::syntax::source::Span;
use crate::syntax::{Reading, Text};

/// Why a file was not read as Prolog.
#[derive(Default)]
pub struct Misfit {
    pub faults: Vec<Fault>,
    /// The first sign of first-order logic, and the first goal that only Prolog has.
    pub classical: Option<Fault>,
    pub peculiar: Option<Span>,
    compares: bool,
}

struct Reader<'a> {
    text: &'a Text,
    reading: Reading,
    file: u32,
    log: Log,
    misfit: Misfit,
    reversed: Vec<(Box<str>, bool)>,
    usage: Usage<'a>,
    /// For each predicate that is defined, those that its rules call.
    calls: FxHashMap<Symbol, Vec<Symbol>>,
    called: FxHashSet<Symbol>,
    /// They wait until it is known what they would call.
    denials: Vec<(Formula, Place, Span)>,
}

/// Reads the file if all of it is Prolog, and, where it `must_show_it`, if it has something that only Prolog has.
/// Otherwise it changes nothing.
pub fn read(
    text: &Text,
    must_show_it: bool,
    reading: &mut Reading,
    pass: &mut Pass,
) -> Result<Result<(), Misfit>, Stop> {
    reading.bank.share();
    let reversed = |choice| {
        guess::within(pass.reversed, text, choice).map(move |guess| (guess.written.clone(), choice == Choice::Letter))
    };
    let (log, misfit, usage, calls, called, denials) = Default::default();
    let (file, reversed) =
        (reading.problem.files.len() as u32, reversed(Choice::Letter).chain(reversed(Choice::Capital)).collect());
    let mut reader =
        Reader { text, reading: reading.clone(), file, log, misfit, reversed, usage, calls, called, denials };
    reader.reading.problem.files.push(text.name.clone());
    super::begin(&mut reader.reading.bank);
    super::linkage(&mut reader.reading);
    super::note_other_statements(&mut reader.reading);
    let (content, mut at) = (&**text.content, 0);
    let operators = |reader: &mut Reader| reader.reading.bank.signature.programming_mut().operators.clone();
    let mut table = operators(&mut reader);
    while reader.misfit.faults.len() < 20 {
        let start = at;
        let outcome = match sentence(content, at, &table, false) {
            Ok(None) => break,
            Ok(Some(Sentence { node, start, end })) => {
                at = end;
                let outcome = reader.sentence(&node, start..end);
                table = if node.name() == ":-" { operators(&mut reader) } else { table };
                outcome
            }
            Err(fault) => {
                at =
                    content[fault.span.start..].find(".\n").map_or(content.len(), |index| fault.span.start + index + 1);
                Err(if is_logic(&content[start..at]) { Trouble::Classical(fault) } else { Trouble::Syntax(fault) })
            }
        };
        match outcome {
            Ok(()) => {}
            Err(Trouble::Syntax(fault)) => reader.misfit.faults.push(fault),
            Err(Trouble::Classical(fault)) => {
                reader.misfit.faults.push(reader.misfit.classical.get_or_insert(fault).clone())
            }
        }
        pass.meter.spend((at - start) as u64)?;
    }
    if !reader.misfit.faults.is_empty() || must_show_it && reader.misfit.peculiar.is_none() && !reader.misfit.compares {
        return Ok(Err(reader.misfit));
    }
    let log;
    (*reading, log) = reader.finish();
    pass.log.absorb(log);
    Ok(Ok(()))
}

/// Whether text that is not Prolog has a sign or a word of the textbook language, outside comments and quotes.
pub fn is_logic(text: &str) -> bool {
    const WORDS: &str = "<- <-> <=> ==> and or implies iff forall exists all variables constants distinct";
    let mut lexer = Lexer::new(text, 0, false);
    while let Ok(token) = lexer.next() {
        let is_textbook = match token.kind {
            TokenKind::End => break,
            TokenKind::Name(name) => {
                name.contains(['~', '&']) || !lexer.rest().starts_with('(') && WORDS.split(' ').any(|word| word == name)
            }
            TokenKind::Mark(mark) => "¬∧∨→←↔⇒⇔∀∃≠⊕⊤⊥".contains(mark),
            _ => false,
        };
        if is_textbook {
            return true;
        }
    }
    false
}

/// Arithmetic on a number or a variable, outside the goals that evaluate it.
fn unevaluated<'a, 'b>(node: &'b Node<'a>) -> Option<&'b Node<'a>> {
    let is_operand = |node: &Node| matches!(node.shape, Shape::Value(_) | Shape::Variable(_));
    match node.parts() {
        ("is" | "<" | ">" | "=<" | "<=" | ">=" | "=:=" | "=\\=", _) => None,
        ("+" | "-" | "*" | "/" | "..", [a, b]) if is_operand(a) && is_operand(b) => Some(node),
        (_, args) => args.iter().find_map(unevaluated),
    }
}

impl Reader<'_> {
    fn sentence(&mut self, node: &Node, range: std::ops::Range<usize>) -> Result<(), Trouble> {
        let (text, place) = (self.text, self.text.place(self.file, range.start));
        if let (":-", [goal]) = node.parts() {
            match directives::obey(goal, &mut self.reading.bank)? {
                Directive::Goal => {}
                directive => {
                    self.directive(directive, goal);
                    return Ok(());
                }
            }
        }
        let head = if let (":-", [head, _]) = node.parts() { head } else { node };
        if matches!(head.parts(), ("dif", [_, _]) | ("not" | "\\+", [Node { shape: Shape::Variable(_), .. }])) {
            self.log.advise(text, head.fault(format!("`{}` is built in, so this clause is skipped", head.name()), ""));
            return Ok(());
        }
        if let Some(sum) =
            (text.name.ends_with(".lp") || text.name.ends_with(".dl")).then(|| unevaluated(node)).flatten()
        {
            let message = "this is read as a term, as in Prolog, and is not evaluated as some Datalogs would";
            self.log
                .warn(text, sum.fault(message, "give it a variable, as in `Y is X + 1`; for a range, use `between`"));
        }
        let mut builder = Builder::new(&mut self.reading.bank, &text.content[range]);
        builder.reversed = &self.reversed;
        let (mut head, mut query) = (None, None);
        let formula = match node.parts() {
            ("?-", [goal]) => builder.query(goal).map(|read| query.insert(read).formula()),
            (":-", [goal]) => builder.body(goal, None).map(|body| {
                let variables = builder.free(&body);
                body.negated().forall(&variables)
            }),
            _ => builder.clause(node).map(|(atom, clause)| {
                self.usage.note(&builder, atom, &clause, text, &mut self.log);
                head = Some(builder.bank.terms.symbol(atom));
                clause
            }),
        };
        self.misfit.peculiar = self.misfit.peculiar.or(builder.peculiar);
        self.misfit.compares |= builder.compares;
        for span in builder.commitments {
            let message = "every solution of this condition is used, where Prolog takes only the first";
            self.log.advise(text, Fault::new(span.range(), message, "if it has just one, write `*->`"));
        }
        let formula = formula?;
        let called = match formula.matrix() {
            Formula::Implies(body, _) if head.is_some() => callees(body, &self.reading.bank),
            _ if head.is_some() => Vec::new(),
            _ => callees(&formula, &self.reading.bank),
        };
        match (head, query) {
            (Some(head), _) => {
                self.note_calls(&called, place);
                self.calls.entry(head).or_default().extend(called);
                self.state(formula, place);
            }
            (_, Some(query)) => self.reading.problem.queries.push(Query { place: Some(place), ..query }),
            _ => self.denials.push((formula, place, node.span)),
        }
        Ok(())
    }

    fn state(&mut self, formula: Formula, place: Place) {
        self.reading.problem.statements.push(Statement {
            claim: Claim::Formula(formula),
            label: None,
            role: Role::Axiom,
            place,
        });
    }

    fn note_calls(&mut self, called: &[Symbol], place: Place) {
        for &symbol in called {
            if self.called.insert(symbol) && library::is_special(symbol, &self.reading.bank.signature) {
                super::linkage(&mut self.reading).called.push((symbol, place));
            }
        }
    }

    fn directive(&mut self, directive: Directive, goal: &Node) {
        match directive {
            Directive::Dynamic(symbols) => super::linkage(&mut self.reading).defined.extend(symbols),
            Directive::Loads => self
                .log
                .advise(self.text, goal.fault("this directive is skipped", "name that file on the command line")),
            _ => {}
        }
    }

    /// Whether goals can come to print, or to do something else that only a running program does.
    fn has_effects(&self, mut pending: Vec<Symbol>) -> bool {
        let (signature, mut seen) = (&self.reading.bank.signature, FxHashSet::default());
        while let Some(symbol) = pending.pop() {
            match self.calls.get(&symbol) {
                Some(called) => pending.extend(called.iter().filter(|&&callee| seen.insert(callee))),
                None if is_impure(signature.name(symbol)) || library::is_output(symbol, signature) => return true,
                None => signature.template(symbol).into_iter().for_each(|template| {
                    template.goal.for_each_atom(&mut |atom| pending.push(self.reading.bank.terms.symbol(atom)))
                }),
            }
        }
        false
    }

    fn finish(mut self) -> (Reading, Log) {
        for (formula, place, span) in std::mem::take(&mut self.denials) {
            let called = callees(&formula, &self.reading.bank);
            if self.has_effects(called.clone()) {
                self.log
                    .advise(self.text, Fault::new(span.range(), "this directive runs a program, and is skipped", ""));
                continue;
            }
            let is_main = |symbol: &Symbol| {
                self.reading.bank.signature.arity(*symbol) == 0
                    && self.calls.get(symbol).is_none_or(|calls| !calls.is_empty())
            };
            if formula.as_literal().is_some() && called.iter().any(is_main) {
                let message = "this looks like a directive, but is read as a denial: it says that the goal is false";
                self.log.warn(self.text, Fault::new(span.range(), message, "to ask for it, write `?-`"));
            }
            self.note_calls(&called, place);
            self.state(formula, place);
        }
        self.usage.finish(self.text, &mut self.log);
        let Reading { bank, problem, context, .. } = &mut self.reading;
        let predicates = || {
            self.calls
                .keys()
                .chain(&self.called)
                .copied()
                .filter(|&symbol| bank.signature.kind(symbol) == Kind::Predicate)
        };
        context.textbook.note_prolog(predicates().take(1_000).map(|symbol| bank.signature.name(symbol)));
        problem.dialect = if problem.dialect == Dialect::Native { Dialect::Prolog } else { problem.dialect };
        let defined: Vec<Symbol> =
            self.calls.into_keys().filter(|&symbol| library::is_special(symbol, &bank.signature)).collect();
        let (count, linkage) = (problem.statements.len(), super::linkage(&mut self.reading));
        linkage.defined.extend(defined);
        linkage.searched = count;
        (self.reading, self.log)
    }
}
