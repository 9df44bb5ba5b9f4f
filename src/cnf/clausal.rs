//! The clauses of a knowledge base, which grow with it, and those of a query on top.

use super::erasure::GuardedSorts;
use super::polarity::Polarity;
use super::{Arguments, Settings, Translation, clauses, naming, negate, translate, translate_with};
use crate::logic::{
    Bank, Claim, Dialect, Distinctions, Formula, InputClause, Limits, Meter, Problem, Query, Role, Source, Stop,
    Symbol, Task, Term,
};

/// Clauses, with what it takes to justify them.
#[derive(Clone, Debug, Default)]
pub struct Clausal {
    pub clauses: Vec<InputClause>,
    /// How many of the problem's statements have been converted.
    pub statements: usize,
    /// With the position of the first of their clauses.
    pub(super) translations: rustc_hash::FxHashMap<Source, (usize, Translation)>,
    /// The Skolem terms, in the order of their quantifiers.
    pub witnesses: Vec<Term>,
    pub has_definitions: bool,
    pub has_equality: bool,
    /// Other than `=`.
    pub has_builtins: bool,
    /// If present, these replace the settings that the prover would choose for each formula.
    settings: Option<Settings>,
    /// For a typed problem, the sorts that keep guards, and each formula that has lost some.
    pub(super) guarded: Option<GuardedSorts>,
    pub(super) erased: rustc_hash::FxHashMap<Source, Formula>,
}

/// The clauses of a query, on top of those of a knowledge base.
#[derive(Debug)]
pub struct Posed<'a> {
    pub knowledge: &'a Clausal,
    pub goal: Clausal,
    pub(super) answer: Option<Symbol>,
    pub(super) negated_query: Option<Formula>,
}

impl Posed<'_> {
    pub fn task<'a>(&'a self, distinct: &'a Distinctions, wanted: usize, limits: &Limits) -> Task<'a> {
        let (knowledge, goal) = (&self.knowledge.clauses, &self.goal.clauses);
        Task { knowledge, goal, distinct, answer: self.answer, wanted, limits: limits.clone() }
    }
}

impl Clausal {
    pub fn new(problem: &Problem, bank: &mut Bank, limits: &Limits) -> Result<Clausal, Stop> {
        let mut clausal = Clausal::default();
        clausal.extend(problem, bank, limits).map(|()| clausal)
    }

    /// As `extend`, but without the guards that a typed problem can spare. Such a problem must get no more statements,
    /// and no queries but its own.
    pub fn extend_for_engines(&mut self, problem: &Problem, bank: &mut Bank, limits: &Limits) -> Result<(), Stop> {
        if self.statements == 0 {
            self.guarded = bank.signature.sorts.as_ref().map(|sorts| GuardedSorts::new(problem, sorts, &bank.terms));
        }
        self.extend(problem, bank, limits)
    }

    /// Every Skolem term takes all variables around it. Parts get names where the prover gives them, if it `names`, and
    /// else only where no one would multiply out.
    pub fn by_hand(problem: &Problem, names: bool, bank: &mut Bank, limits: &Limits) -> Result<Clausal, Stop> {
        const MOST_CLAUSES_BY_HAND: u64 = 1_000;
        let naming_threshold = if names { naming::threshold(problem.dialect) } else { MOST_CLAUSES_BY_HAND };
        let settings = Settings { arguments: Arguments::Enclosing, naming_threshold };
        let mut clausal = Clausal { settings: Some(settings), ..Clausal::default() };
        clausal.extend(problem, bank, limits).map(|()| clausal)
    }

    /// Converts the statements that it does not have yet. After a stop it can go on where it was.
    pub fn extend(&mut self, problem: &Problem, bank: &mut Bank, limits: &Limits) -> Result<(), Stop> {
        let mut meter = limits.meter();
        self.clauses.reserve(problem.statements.len() - self.statements);
        for (index, statement) in problem.statements.since(self.statements) {
            if let Claim::Formula(formula) = &statement.claim {
                self.add(formula, Source::Statement(index), statement.role, problem.dialect, bank, &mut meter)?;
            }
            self.statements += 1;
        }
        Ok(())
    }

    /// The problem may have more statements, which the query has brought.
    pub fn pose(
        &self,
        problem: &Problem,
        query: Option<&Query>,
        bank: &mut Bank,
        limits: &Limits,
    ) -> Result<Posed<'_>, Stop> {
        let mut posed = Posed { knowledge: self, goal: Clausal::default(), answer: None, negated_query: None };
        (posed.goal.statements, posed.goal.settings) = (self.statements, self.settings);
        posed.goal.guarded = self.guarded.clone();
        posed.goal.extend(problem, bank, limits)?;
        if let Some(query) = query {
            let (negation, answer) = negate(query, bank);
            posed.goal.add(
                &negation,
                Source::Query,
                Role::NegatedConjecture,
                problem.dialect,
                bank,
                &mut limits.meter(),
            )?;
            (posed.negated_query, posed.answer) = (Some(negation), answer);
        }
        Ok(posed)
    }

    fn add(
        &mut self,
        formula: &Formula,
        source: Source,
        role: Role,
        dialect: Dialect,
        bank: &mut Bank,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        meter.spend(5)?;
        let erased = match self.guarded.as_ref().zip(bank.signature.sorts.as_ref()) {
            Some((guarded, _)) if role == Role::Typing && !guarded.needs(formula, &bank.terms) => return Ok(()),
            Some((guarded, sorts)) => Some(guarded.erase(formula, Polarity::POSITIVE, sorts, &bank.terms)),
            None => None,
        };
        self.erased.extend(erased.clone().filter(|erased| erased != formula).map(|erased| (source, erased)));
        let formula = erased.as_ref().unwrap_or(formula);
        formula.for_each_atom(&mut |atom| match bank.terms.symbol(atom) {
            Symbol::EQUALS => self.has_equality = true,
            predicate => self.has_builtins |= bank.signature.builtin(predicate).is_some(),
        });
        if let Some(clause) = clauses::as_clause(formula) {
            // `p :- p` says nothing, but whoever asks why `p` fails must be shown that it is there.
            let is_rule = matches!(formula.matrix(), Formula::Implies(_, head) if matches!(**head, Formula::Atom(atom)
                if bank.terms.sides(atom).is_none()));
            let is_kept = is_rule
                && dialect != Dialect::Tptp
                && clause.iter().filter(|literal| literal.is_positive()).count() == 1;
            let clause = if is_kept { Some(clauses::merged(clause)) } else { clauses::merged_unless_tautology(clause) };
            self.clauses.extend(clause.map(|clause| InputClause { clause, source, role }));
            return Ok(());
        }
        let first = self.clauses.len();
        let translation = match self.settings {
            Some(settings) => translate_with(formula, settings, false, bank, meter)?,
            None => translate(formula, dialect, false, bank, meter)?,
        };
        let clauses = translation.conversions.iter().flat_map(|conversion| &conversion.clauses);
        self.clauses.extend(clauses.map(|(_, clause)| InputClause { clause: clause.clone(), source, role }));
        let witnesses = translation.conversions.iter().flat_map(|conversion| &conversion.witnesses.0);
        self.witnesses.extend(witnesses.map(|binding| binding.1));
        self.has_definitions |= !translation.definitions.is_empty();
        self.translations.insert(source, (first, translation));
        Ok(())
    }
}
