//! The clauses of a knowledge base, and those of a query on top of them.
//!
//! A knowledge base is converted once, and its [`ClauseSet`] is extended as statements are added. Each query then
//! borrows it in a [`QueryClauses`], which converts only the negated query, and gives the engines their `Task`.

use rustc_hash::FxHashMap;

use super::erasure::GuardedSorts;
use super::polarity::Polarity;
use super::{Arguments, Settings, Translation, clauses, naming, negate, translate, translate_with};
use crate::logic::{
    Bank, Claim, Clause, Dialect, DistinctConstants, Formula, InputClause, Limits, Meter, Problem, Query, Role, Source,
    Stop, Symbol, Task, Term, Terms,
};

/// The translation of one formula, and where its clauses are.
#[derive(Clone, Debug)]
pub(super) struct Translated {
    /// The position of its first clause in `ClauseSet::clauses`. The others follow.
    pub first_clause: usize,
    pub translation: Translation,
}

/// The clauses of some formulas, with what it takes to justify them in a proof.
#[derive(Clone, Debug, Default)]
pub struct ClauseSet {
    pub clauses: Vec<InputClause>,
    /// How many of the problem's statements have been converted.
    pub statements: usize,
    /// How each formula was converted, unless it was a clause already.
    pub(super) translations: FxHashMap<Source, Translated>,
    /// The Skolem terms, in the order of their quantifiers.
    pub witnesses: Vec<Term>,
    /// Whether a subformula has been named.
    pub has_definitions: bool,
    pub has_equality: bool,
    /// Whether a built-in predicate other than `=` occurs.
    pub has_builtins: bool,
    /// If present, these replace the settings that the prover would choose for each formula.
    settings: Option<Settings>,
    /// The sorts that keep guards, if guards are to be erased.
    guarded: Option<GuardedSorts>,
    /// What is left of each formula that has lost a guard.
    pub(super) erased: FxHashMap<Source, Formula>,
}

/// The clauses of a query, on top of those of a knowledge base.
#[derive(Debug)]
pub struct QueryClauses<'a> {
    pub knowledge: &'a ClauseSet,
    /// The clauses of any statements that the query has brought, and then those of the negated query.
    pub goal: ClauseSet,
    pub(super) answer: Option<Symbol>,
    pub(super) negated_query: Option<Formula>,
}

impl QueryClauses<'_> {
    /// The task of refuting these clauses, or of finding `wanted` answers.
    pub fn task<'a>(&'a self, distinct: &'a DistinctConstants, wanted: usize, limits: &Limits) -> Task<'a> {
        let knowledge = &self.knowledge.clauses;
        let goal = &self.goal.clauses;
        Task { knowledge, goal, distinct, answer: self.answer, wanted, limits: limits.clone() }
    }
}

impl ClauseSet {
    pub fn new(problem: &Problem, bank: &mut Bank, limits: &Limits) -> Result<ClauseSet, Stop> {
        let mut clausal = ClauseSet::default();
        clausal.extend(problem, bank, limits).map(|()| clausal)
    }

    /// As `extend`, but without the guards that a typed problem can do without. Which those are depends on the whole
    /// problem, so a typed one must get no more statements, and no queries but its own.
    pub fn extend_for_engines(&mut self, problem: &Problem, bank: &mut Bank, limits: &Limits) -> Result<(), Stop> {
        if self.statements == 0 {
            self.guarded = bank.signature.sorts.as_ref().map(|sorts| GuardedSorts::new(problem, sorts, &bank.terms));
        }
        self.extend(problem, bank, limits)
    }

    /// The clauses as a student would make them: each Skolem term takes all universal variables around it. With
    /// `names`, subformulas are named where the prover names them. Without, they are named only where no one would
    /// multiply out.
    pub fn by_hand(problem: &Problem, names: bool, bank: &mut Bank, limits: &Limits) -> Result<ClauseSet, Stop> {
        const MOST_CLAUSES_BY_HAND: u64 = 1_000;
        let naming_threshold = if names { naming::threshold(problem.dialect) } else { MOST_CLAUSES_BY_HAND };
        let settings = Settings { arguments: Arguments::Enclosing, naming_threshold };
        let mut clausal = ClauseSet { settings: Some(settings), ..ClauseSet::default() };
        clausal.extend(problem, bank, limits).map(|()| clausal)
    }

    /// Converts the statements that have not been converted yet. After a stop, another call goes on from there.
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

    /// Converts the negation of `query`. `problem` may have more statements than the knowledge base, which the query
    /// has brought, and those are converted too.
    pub fn pose(
        &self,
        problem: &Problem,
        query: Option<&Query>,
        bank: &mut Bank,
        limits: &Limits,
    ) -> Result<QueryClauses<'_>, Stop> {
        let goal = ClauseSet {
            statements: self.statements,
            settings: self.settings,
            guarded: self.guarded.clone(),
            ..ClauseSet::default()
        };
        let mut posed = QueryClauses { knowledge: self, goal, answer: None, negated_query: None };
        posed.goal.extend(problem, bank, limits)?;
        if let Some(query) = query {
            let (negation, answer) = negate(query, bank);
            let meter = &mut limits.meter();
            posed.goal.add(&negation, Source::Query, Role::NegatedConjecture, problem.dialect, bank, meter)?;
            posed.negated_query = Some(negation);
            posed.answer = answer;
        }
        Ok(posed)
    }

    /// Adds the clauses of one formula.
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
        let mut erased = None;
        if let (Some(guarded), Some(sorts)) = (&self.guarded, &bank.signature.sorts) {
            if role == Role::Typing && !guarded.needs(formula, &bank.terms) {
                return Ok(());
            }
            erased = Some(guarded.erase(formula, Polarity::POSITIVE, sorts, &bank.terms));
        }
        if let Some(erased) = &erased
            && erased != formula
        {
            self.erased.insert(source, erased.clone());
        }
        let formula = erased.as_ref().unwrap_or(formula);
        self.note_predicates(formula, bank);

        if let Some(clause) = clauses::as_clause(formula) {
            // `p :- p` is a tautology, but whoever asks why `p` fails must be shown that the rule is there.
            if dialect != Dialect::Tptp && is_horn_rule(formula, &clause, &bank.terms) {
                self.clauses.push(InputClause { clause: clauses::merged(clause), source, role });
            } else if let Some(clause) = clauses::merged_unless_tautology(clause) {
                self.clauses.push(InputClause { clause, source, role });
            }
            return Ok(());
        }
        let translation = match self.settings {
            Some(settings) => translate_with(formula, settings, false, bank, meter)?,
            None => translate(formula, dialect, false, bank, meter)?,
        };
        self.add_translation(translation, source, role);
        Ok(())
    }

    fn note_predicates(&mut self, formula: &Formula, bank: &Bank) {
        formula.for_each_atom(&mut |atom| match bank.terms.symbol(atom) {
            Symbol::EQUALS => self.has_equality = true,
            predicate => self.has_builtins |= bank.signature.builtin(predicate).is_some(),
        });
    }

    fn add_translation(&mut self, translation: Translation, source: Source, role: Role) {
        let first_clause = self.clauses.len();
        for conversion in &translation.conversions {
            for (_, clause) in &conversion.clauses {
                self.clauses.push(InputClause { clause: clause.clone(), source, role });
            }
            self.witnesses.extend(conversion.witnesses.0.iter().map(|&(_, witness)| witness));
        }
        self.has_definitions |= !translation.definitions.is_empty();
        self.translations.insert(source, Translated { first_clause, translation });
    }
}

/// Whether a formula is written `body → head`, where the head is no equation and is its clause's only positive literal.
fn is_horn_rule(formula: &Formula, clause: &Clause, terms: &Terms) -> bool {
    let Formula::Implies(_, head) = formula.matrix() else { return false };
    matches!(**head, Formula::Atom(atom) if terms.sides(atom).is_none())
        && clause.iter().filter(|literal| literal.is_positive()).count() == 1
}
