//! Deciding when the reading of a name, as a variable or as a constant, is doubtful enough to be a guess.
//!
//! The style has already decided how the name is read. The question here is whether the name is used as the other sort
//! usually is. A constant is mostly introduced by a fact, and a variable mostly links two places in a rule. So `p` in
//! `Human(p) → Mortal(p)` is a doubtful constant, unless some fact mentions `p`. And `u` in the facts `Edge(u, v)` and
//! `Edge(v, w)` is a doubtful variable.
//!
//! A doubtful variable becomes a guess at once. A doubtful constant waits in `DoubtfulConstants` until all files of the
//! batch are read, as any of them may have the fact that settles it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::{PendingWarning, Resolver, VariableUse};
use super::style::{Style, is_capitalised, is_numeral, is_question_word, is_usual_letter, looks_variable, sole_letter};
use super::tree::Span;
use crate::logic::{Bank, Formula, Literal, Origin, Symbol, Term, Var};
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
    /// The current statement's constants that look like variables.
    constants: Vec<(&'a str, Symbol, Span)>,
    /// The current statement has a quantifier.
    pub has_quantifier: bool,
    /// The sign of the text's first equation.
    pub equation: Option<Span>,
    /// Some statement so far has a variable.
    has_variables: bool,
    /// The doubtful constants, each at its first place, and their names.
    suspects: Vec<(Suspicion, Span)>,
    is_suspected: FxHashSet<&'a str>,
    /// The variables that already have a guess.
    is_guessed: FxHashSet<&'a str>,
    /// The letters that stand in facts, and so name something.
    named: FxHashSet<&'a str>,
    /// Some fact has a capitalised word as a constant.
    has_capitalised_facts: bool,
    /// For each predicate and sign, the variables not yet doubted of the facts whose arguments are all letters.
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
            for child in formula.children() {
                facts(child, found);
            }
        }
        _ => found.extend(formula.as_literal()),
    }
}

fn add_symbols(term: Term, bank: &Bank, found: &mut FxHashSet<Symbol>) {
    bank.terms.for_each_symbol(term, |symbol| _ = found.insert(symbol));
}

/// The symbols on both sides of a law, which is an equation with an operator on its left, such as `a * b = b * a`.
fn symbols_in_laws(facts: &[Literal], bank: &Bank) -> FxHashSet<Symbol> {
    let signature = &bank.signature;
    let is_operator = |&s: &Symbol| operators::find(signature.name(s), signature.kind(s), signature.arity(s)).is_some();
    let mut in_laws = FxHashSet::default();
    for sides in facts.iter().filter(|fact| fact.is_positive()).filter_map(|fact| bank.terms.sides(fact.atom())) {
        let [left, right] = sides.map(|side| {
            let mut symbols = FxHashSet::default();
            add_symbols(side, bank, &mut symbols);
            symbols
        });
        if left.iter().any(is_operator) {
            in_laws.extend(left.intersection(&right).copied());
        }
    }
    in_laws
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
        let variables = self.free.iter().copied().filter(is_undeclared).collect();
        let mut literals = Vec::new();
        facts(statement, &mut literals);
        self.note_doubtful_constants(&literals);
        self.guess_variables(variables, &literals);
    }

    fn note_doubtful_constants(&mut self, facts: &[Literal]) {
        let mut in_facts = FxHashSet::default();
        for fact in facts {
            add_symbols(fact.atom(), self.bank, &mut in_facts);
        }
        let in_laws = symbols_in_laws(facts, self.bank);
        let usage = &mut self.usage;
        let convention = self.options.convention;
        // Whoever writes a variable in Prolog's way knows that small letters are constants.
        let knows_better = convention.style == Style::Prolog && !self.free.is_empty() || self.options.is_glued;
        let mut seen = FxHashSet::default();
        for &(name, symbol, span) in &usage.constants {
            let is_letter = looks_variable(name);
            let is_repeated = !seen.insert(symbol);
            let suspicion = if in_facts.contains(&symbol) {
                if is_letter {
                    usage.named.insert(name);
                }
                usage.has_capitalised_facts |= !is_letter;
                (is_letter && in_laws.contains(&symbol)).then_some(Suspicion::Law)
            } else if is_letter {
                let is_surely_constant = knows_better || usage.has_quantifier && is_customary_constant(name);
                (!is_surely_constant).then_some(Suspicion::Letter)
            } else {
                let stands_out = convention.style == Style::Plain || convention.has_small_words;
                (is_repeated && stands_out && !usage.has_quantifier).then_some(Suspicion::Word)
            };
            if let Some(suspicion) = suspicion
                && usage.is_suspected.insert(name)
            {
                usage.suspects.push((suspicion, span));
            }
        }
    }

    /// The name of a variable, or of a constant that the user wrote and that is no numeral.
    fn simple_name(&self, term: Term) -> Option<&str> {
        let Bank { terms, signature, .. } = &*self.bank;
        match term.as_var() {
            Some(var) => signature.variable_name(var),
            None if terms.arity(term) > 0 || signature.origin(terms.symbol(term)) != Origin::User => None,
            None => Some(signature.name(terms.symbol(term))).filter(|name| !is_numeral(name)),
        }
    }

    /// Makes a guess of each of the statement's undeclared free `variables` that may be meant as a constant.
    fn guess_variables(&mut self, variables: Vec<VariableUse>, facts: &[Literal]) {
        let is_prolog_style = self.options.convention.style == Style::Prolog;
        let mut in_data = FxHashSet::default();
        let mut doubted = Vec::new();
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
                let has_earlier_fact = self.usage.lettered.contains_key(&key);
                let singletons = variables.iter().filter(|used| used.count == 1 && args.contains(&used.var.into()));
                let spans = self.usage.lettered.entry(key).or_default();
                spans.extend(singletons.map(|used| used.span));
                if has_earlier_fact {
                    doubted.append(spans);
                }
            }
        }
        let links_nothing = variables.iter().all(|used| used.count == 1);
        for used in variables {
            if self.is_doubtful_variable(used, in_data.contains(&used.var), links_nothing) {
                doubted.push(used.span);
            }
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

    /// `is_datum` says that the variable is an argument of a fact about simple names, and `links_nothing` that no
    /// undeclared variable of the statement is used twice.
    fn is_doubtful_variable(&self, used: VariableUse, is_datum: bool, links_nothing: bool) -> bool {
        let name = used.span.of(self.content);
        let is_prolog_style = self.options.convention.style == Style::Prolog;
        if self.options.has_calls && !is_prolog_style {
            true
        } else if is_usual_letter(name) {
            // `w1` is often a wire, and a free `z0` beside bound variables is often zero.
            let is_numbered = name.contains(char::is_numeric) && !is_prolog_style;
            is_numbered
                && used.count == 1
                && (is_datum && !looks_variable(&name.to_lowercase()) || self.usage.has_quantifier)
        } else if is_prolog_style && sole_letter(name).is_some() {
            is_datum && links_nothing
        } else {
            used.count == 1 || is_datum && !self.options.is_prolog
        }
    }

    /// Notes the guesses in the query that was just read. Returns the free variables that are to be universal, because
    /// their guess was reversed.
    pub fn guess_unknowns(&mut self, is_conclusion: bool) -> Vec<Var> {
        let queried = self.usage.constants.iter().map(|&(name, _, _)| name);
        self.usage.named.extend(queried.filter(|name| is_customary_constant(name)));
        let mut universal = Vec::new();
        for VariableUse { var, span, .. } in self.free.clone() {
            let name = span.of(self.content);
            let is_by_style = self.options.convention.is_variable(name) || self.options.declared.contains_key(name);
            if name.starts_with(['_', '?']) || is_question_word(name) {
                continue;
            }
            if !is_by_style && !is_usual_letter(name) {
                let message = format!("`{name}` is read as a variable, as no constant has a capital");
                let hint =
                    format!("if it names one thing, write '{name}' or add `constants {name}.`; if not, `?{name}`");
                self.guess(Choice::Unknown, span, message, hint);
            } else if self.analysis.generalised.contains(&span.start) {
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
    /// Each with the `Text::source` of its text.
    suspects: Vec<(Suspicion, u32, Span)>,
    /// The letters that stand in facts, and the names that are declared as constants.
    named: FxHashSet<Box<str>>,
    has_capitalised_facts: bool,
}

impl DoubtfulConstants {
    /// Takes over the doubtful constants of a text that has been read.
    pub(super) fn note(&mut self, resolver: &Resolver, text: &Text) {
        let usage = &resolver.usage;
        let declared =
            resolver.analysis.declared.iter().filter(|&(_, &is_variable)| !is_variable).map(|(name, _)| name.clone());
        self.named.extend(usage.named.iter().map(|&name| name.into()).chain(declared));
        self.has_capitalised_facts |= usage.has_capitalised_facts;
        let is_prolog_style = resolver.options.convention.style == Style::Prolog;
        let is_still_doubtful = |&&(suspicion, span): &&(Suspicion, Span)| match suspicion {
            _ if !usage.has_variables => true,
            Suspicion::Letter => !is_prolog_style || matches!(span.of(resolver.content), "x" | "y" | "z"),
            other => other == Suspicion::Word,
        };
        self.suspects.extend(
            usage.suspects.iter().filter(is_still_doubtful).map(|&(suspicion, span)| (suspicion, text.source, span)),
        );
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
