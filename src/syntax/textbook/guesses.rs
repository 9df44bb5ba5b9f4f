//! Which readings of a name, as a variable or as a constant, are guesses.
//!
//! The style has already decided. What is asked here is whether the name is used as the other sort usually is: a
//! constant is mostly introduced by a fact, and a variable mostly links two places in a rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::{PendingWarning, Resolver, VariableUse};
use super::style::{Style, is_capitalised, is_numeral, is_question_word, is_usual_letter, looks_variable, sole_letter};
use super::tree::Span;
use crate::logic::{Formula, Literal, Origin, Symbol, Term, Var};
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::{self, Choice, Guess};
use crate::syntax::log::Log;
use crate::syntax::{Text, operators};

/// The letters that books keep for constants.
fn is_customary_constant(name: &str) -> bool {
    matches!(name, "a" | "b" | "c" | "d" | "e")
}

/// Why a constant may be meant as a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Suspicion {
    /// It is a letter in a rule. A fact about it settles that.
    Letter,
    /// It is a capitalised word that links two places in a rule. A fact with any such word settles that.
    Word,
    /// It is a letter on both sides of a law such as `a * b = b * a`, in a file with no variable.
    Law,
}

/// How one text uses its undeclared names.
#[derive(Default)]
pub struct NameUsage<'a> {
    /// The current statement's constants that look like variables, and whether it has a quantifier.
    constants: Vec<(&'a str, Symbol, Span)>,
    pub has_quantifier: bool,
    has_variables: bool,
    suspects: Vec<(Suspicion, Span)>,
    is_suspected: FxHashSet<&'a str>,
    is_guessed: FxHashSet<&'a str>,
    /// The letters that stand in facts, and whether any capitalised word does.
    named: FxHashSet<&'a str>,
    has_capitalised_facts: bool,
    /// For a predicate and sign, the variables of the facts so far whose arguments are all letters.
    lettered: FxHashMap<(Symbol, bool), Vec<Span>>,
}

impl<'a> NameUsage<'a> {
    pub fn begin_statement(&mut self) {
        self.constants.clear();
        self.has_quantifier = false;
    }

    #[inline]
    pub fn note_constant(&mut self, name: &'a str, symbol: Symbol, span: Span) {
        if looks_variable(name) || !self.has_capitalised_facts && is_capitalised(name) {
            self.constants.push((name, symbol, span));
        }
    }
}

/// The literals that a statement asserts outright.
fn facts(formula: &Formula, found: &mut Vec<Literal>) {
    match formula {
        Formula::And(_) | Formula::Forall(..) | Formula::Exists(..) => {
            formula.children().for_each(|child| facts(child, found))
        }
        _ => found.extend(formula.as_literal()),
    }
}

impl Resolver<'_> {
    /// Notes the guesses in the statement that was just read, which is not yet closed.
    pub fn note_guesses(&mut self, statement: &Formula) {
        self.usage.has_variables |= self.usage.has_quantifier || !self.free.is_empty();
        let is_undeclared = |used: &VariableUse| {
            let name = used.span.of(self.content);
            !name.starts_with(['_', '?']) && !self.options.declared.contains_key(name)
        };
        if self.usage.constants.is_empty() && !self.free.iter().any(is_undeclared)
            || self.options.convention.style == Style::Bound
        {
            return;
        }
        let (variables, mut literals) = (self.free.iter().copied().filter(is_undeclared).collect(), Vec::new());
        facts(statement, &mut literals);
        self.note_doubtful_constants(&literals);
        self.guess_variables(variables, &literals);
    }

    fn note_doubtful_constants(&mut self, facts: &[Literal]) {
        let (terms, signature, usage) = (&self.bank.terms, &self.bank.signature, &mut self.usage);
        let symbols = |parts: &mut dyn Iterator<Item = Term>| {
            let mut found = FxHashSet::default();
            parts.for_each(|part| terms.for_each_symbol(part, |symbol| _ = found.insert(symbol)));
            found
        };
        let (in_facts, mut in_laws) = (symbols(&mut facts.iter().map(|fact| fact.atom())), FxHashSet::default());
        for sides in facts.iter().filter(|fact| fact.is_positive()).filter_map(|fact| terms.sides(fact.atom())) {
            let [left, right] = sides.map(|side| symbols(&mut [side].into_iter()));
            let is_operator =
                |&s: &Symbol| operators::find(signature.name(s), signature.kind(s), signature.arity(s)).is_some();
            if left.iter().any(is_operator) {
                in_laws.extend(left.intersection(&right).copied());
            }
        }
        let convention = self.options.convention;
        // Whoever writes a variable in Prolog's way knows that small letters are constants.
        let knows_better = convention.style == Style::Prolog && !self.free.is_empty() || self.options.is_glued;
        let mut seen = FxHashSet::default();
        for &(name, symbol, span) in &usage.constants {
            let (is_letter, is_repeated) = (looks_variable(name), !seen.insert(symbol));
            let suspicion = if in_facts.contains(&symbol) {
                usage.named.extend(is_letter.then_some(name));
                usage.has_capitalised_facts |= !is_letter;
                (is_letter && in_laws.contains(&symbol)).then_some(Suspicion::Law)
            } else if is_letter {
                (!(knows_better || usage.has_quantifier && is_customary_constant(name))).then_some(Suspicion::Letter)
            } else {
                let stands_out = convention.style == Style::Plain || convention.has_small_words;
                (is_repeated && stands_out && !usage.has_quantifier).then_some(Suspicion::Word)
            };
            usage
                .suspects
                .extend(suspicion.filter(|_| usage.is_suspected.insert(name)).map(|suspicion| (suspicion, span)));
        }
    }

    /// The name of a variable or of a constant.
    fn simple_name(&self, term: Term) -> Option<&str> {
        let (terms, signature) = (&self.bank.terms, &self.bank.signature);
        match term.as_var() {
            Some(var) => signature.variable_name(var),
            None if terms.arity(term) > 0 || signature.origin(terms.symbol(term)) != Origin::User => None,
            None => Some(signature.name(terms.symbol(term))).filter(|name| !is_numeral(name)),
        }
    }

    fn guess_variables(&mut self, variables: Vec<VariableUse>, facts: &[Literal]) {
        let is_prolog_style = self.options.convention.style == Style::Prolog;
        let (mut in_data, mut doubted) = (FxHashSet::default(), Vec::new());
        // Data are facts about simple names. `append([], L, L)` and `x = x` are laws.
        for fact in facts.iter().filter(|fact| self.bank.terms.sides(fact.atom()).is_none()) {
            let args = self.bank.terms.args(fact.atom());
            let Some(names) = args.iter().map(|&arg| self.simple_name(arg)).collect::<Option<Vec<_>>>() else {
                continue;
            };
            in_data.extend(args.iter().filter_map(|arg| arg.as_var()));
            // `Greedy(y)` is usual, but `Edge(u, v)` beside `Edge(v, w)` is a graph.
            if !is_prolog_style && names.iter().all(|name| sole_letter(name).is_some()) {
                let key = (self.bank.terms.symbol(fact.atom()), fact.is_positive());
                let is_further = self.usage.lettered.contains_key(&key);
                let own = variables.iter().filter(|used| used.count == 1 && args.contains(&used.var.into()));
                let spans = self.usage.lettered.entry(key).or_default();
                spans.extend(own.map(|used| used.span));
                doubted.extend(spans.drain(..if is_further { spans.len() } else { 0 }));
            }
        }
        let links_nothing = variables.iter().all(|used| used.count == 1);
        for used in variables {
            let (name, is_datum) = (used.span.of(self.content), in_data.contains(&used.var));
            let is_doubted = match sole_letter(name) {
                // `w1` is often a wire, and a free `z0` beside bound variables is often zero.
                _ if is_usual_letter(name) && name.contains(char::is_numeric) && !is_prolog_style => {
                    used.count == 1 && (is_datum && !looks_variable(&name.to_lowercase()) || self.usage.has_quantifier)
                }
                _ if is_usual_letter(name) => false,
                Some(_) if is_prolog_style => is_datum && links_nothing,
                _ => used.count == 1 || is_datum && !self.options.is_prolog,
            };
            doubted.extend(is_doubted.then_some(used.span));
        }
        for span in doubted {
            let name = span.of(self.content);
            if self.usage.is_guessed.insert(name) {
                let message = format!("`{name}` is read as a variable, so this is said of everything");
                let hint = format!("if it names one thing, add `constants {name}.`; if not, `variables {name}.`");
                self.guess(Choice::Variable, span, message, hint);
            }
        }
    }

    /// Notes the guesses in the query that was just read. Gives the variables that are universal, against the guess.
    pub fn guess_unknowns(&mut self, is_conclusion: bool) -> Vec<Var> {
        let queried = self.usage.constants.iter().map(|constant| constant.0);
        self.usage.named.extend(queried.filter(|name| is_customary_constant(name)));
        let mut universal = Vec::new();
        for VariableUse { var, span, .. } in self.free.clone() {
            let name = span.of(self.content);
            let is_by_style = self.options.convention.is_variable(name) || self.options.declared.contains_key(name);
            if name.starts_with(['_', '?']) || is_question_word(name) {
            } else if !is_by_style && !is_usual_letter(name) {
                let message = format!("`{name}` is read as a variable, as no constant has a capital");
                let hint =
                    format!("if it names one thing, write '{name}' or add `constants {name}.`; if not, `?{name}`");
                self.guess(Choice::Unknown, span, message, hint);
            } else if self.analysis.generalised.contains(&span.0) {
                universal.push(var);
            } else if is_conclusion {
                let fault = guess::existential(span.range(), name);
                self.warnings.push(PendingWarning { fault, choice: Some(Choice::Existential) });
            }
        }
        universal
    }
}

/// The constants that look like variables. A later file may still have the fact that settles one.
#[derive(Clone, Debug, Default)]
pub struct DoubtfulConstants {
    /// With `Text::source`.
    suspects: Vec<(Suspicion, u32, Span)>,
    named: FxHashSet<Box<str>>,
    has_capitalised_facts: bool,
}

impl DoubtfulConstants {
    pub(super) fn note(&mut self, resolver: &Resolver, text: &Text) {
        let usage = &resolver.usage;
        let declared = resolver.analysis.declared.iter().filter(|entry| !entry.1).map(|entry| entry.0.clone());
        self.named.extend(usage.named.iter().map(|&name| name.into()).chain(declared));
        self.has_capitalised_facts |= usage.has_capitalised_facts;
        let is_prolog_style = resolver.options.convention.style == Style::Prolog;
        let is_left = |&&(suspicion, span): &&(Suspicion, Span)| match suspicion {
            _ if !usage.has_variables => true,
            Suspicion::Letter => !is_prolog_style || matches!(span.of(resolver.content), "x" | "y" | "z"),
            other => other == Suspicion::Word,
        };
        self.suspects
            .extend(usage.suspects.iter().filter(is_left).map(|&(suspicion, span)| (suspicion, text.source, span)));
    }

    /// Makes a guess of each suspect that these texts leave open, and drops the `earlier` guesses that they settle.
    pub(in crate::syntax) fn settle(&mut self, texts: &[Text], earlier: &mut Vec<Guess>, log: &mut Log) {
        earlier.retain(|guess| guess.choice != Choice::Constant || !self.named.contains(&guess.written));
        for (suspicion, source, span) in std::mem::take(&mut self.suspects) {
            let text = &texts[(source - texts[0].source) as usize];
            let name = span.of(text.read());
            let is_settled = self.named.contains(name) || suspicion == Suspicion::Word && self.has_capitalised_facts;
            if suspicion == Suspicion::Law || !is_settled {
                let hint = format!("if it stands for anything, add `variables {name}.`; if not, `constants {name}.`");
                log.guess(
                    text,
                    Choice::Constant,
                    Fault::new(span.range(), format!("`{name}` is read as a constant"), hint),
                );
            }
        }
    }
}
