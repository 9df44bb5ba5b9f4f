//! What all strategies want to know of a task: its coarse profile, and which statements are relevant to the goal.
//!
//! Relevance is measured by SInE (Hoder and Voronkov). A statement is taken to be about its rarest symbols, which are
//! said to *trigger* it. The goal is at level 0, and what the symbols of one level trigger is at the next.
//!
//! For example, if `Man` is common and `Bachelor` is rare, a goal with `Bachelor` brings in `Bachelor(x) → Man(x)`, and
//! a goal with only `Man` does not.

use super::ranking;
use crate::logic::{Bank, ClauseId, InputClause, Literal, Meter, Role, Stop, Symbol, Task, Terms};
use crate::saturate::strategy::Relevance;

/// Clause selection does not tell greater levels apart.
pub const FARTHEST: u8 = 6;

/// The coarse features from which a schedule is chosen.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub struct Profile {
    pub clauses: usize,
    pub statements: usize,
    /// No clause has more than one positive literal.
    pub horn: bool,
    /// No clause has more than one literal.
    pub unit: bool,
    /// Some literal is a positive equation.
    pub equality: bool,
    /// Every argument is a variable or a constant.
    pub function_free: bool,
    pub literals: usize,
    /// How many literals are equations, of either sign.
    pub equations: usize,
}

impl Profile {
    /// The class of the problem, which names its schedule.
    pub fn class(&self) -> &'static str {
        match *self {
            Profile { statements: 250.., equality: true, horn: false, .. } => "large",
            Profile { equality: true, unit: true, .. } => "unit equality",
            Profile { equality: true, horn: true, .. } => "Horn with equality",
            Profile { equality: true, .. } if 10 * self.equations >= 3 * self.literals => "rich in equations",
            Profile { equality: true, .. } => "general with equality",
            Profile { function_free: true, .. } => "function-free",
            Profile { horn: true, .. } => "Horn",
            Profile { .. } => "general",
        }
    }

    /// Takes account of one literal.
    fn count(&mut self, terms: &Terms, literal: Literal) {
        let is_equation = terms.sides(literal.atom()).is_some();
        self.literals += 1;
        self.equations += usize::from(is_equation);
        self.equality |= literal.is_positive() && is_equation;
        self.function_free &= terms.args(literal.atom()).iter().all(|&arg| terms.size(arg) == 1);
    }
}

/// One formula of the input, which may have given several clauses.
#[derive(Debug)]
pub(super) struct Statement {
    /// The user's symbols in the statement, each once.
    pub symbols: Vec<Symbol>,
    pub role: Role,
}

/// What is known of a task before any search: its [`Profile`], and which statements have which symbols.
///
/// It is made once and shared by all strategies, each of which selects its axioms from it. The levels and ranks of the
/// statements also become features for clause selection.
#[derive(Debug)]
pub struct TaskAnalysis {
    pub profile: Profile,
    statements: Vec<Statement>,
    /// By clause: the number of its statement.
    statement_of: Vec<u32>,
    /// By symbol: the statements that have it.
    occurrences: Vec<Vec<u32>>,
    /// The role of the clauses that count as the goal: the negated conjecture, or else the hypotheses, if there are
    /// any.
    goal: Option<Role>,
    /// By statement: see `ranking`.
    ranks: Vec<u16>,
}

impl TaskAnalysis {
    pub fn new(bank: &Bank, task: &Task, meter: &mut Meter) -> Result<TaskAnalysis, Stop> {
        let Bank { signature, terms, .. } = bank;
        let mut profile = Profile { horn: true, unit: true, function_free: true, ..Profile::default() };
        let mut statements = Vec::<Statement>::new();
        let mut statement_of = Vec::new();
        let mut occurrences = vec![Vec::new(); signature.symbols().len()];
        let mut source = None;
        for (_, input) in task.clauses() {
            meter.spend(10 * input.clause.len() as u64)?;
            if source.replace(input.source) != Some(input.source) {
                statements.push(Statement { symbols: Vec::new(), role: input.role });
            }
            let number = statements.len() as u32 - 1;
            statement_of.push(number);
            // Answer literals do not count.
            let proper = || input.clause.iter().filter(|literal| Some(terms.symbol(literal.atom())) != task.answer);
            profile.unit &= proper().count() <= 1;
            profile.horn &= proper().filter(|literal| literal.is_positive()).count() <= 1;
            for literal in proper() {
                profile.count(terms, *literal);
                terms.for_each_symbol(literal.atom(), |symbol| {
                    let list: &mut Vec<u32> = &mut occurrences[symbol.index()];
                    let is_users = symbol != Symbol::EQUALS && !signature.origin(symbol).is_introduced();
                    if is_users && list.last() != Some(&number) {
                        list.push(number);
                        statements[number as usize].symbols.push(symbol);
                    }
                });
            }
        }
        profile.clauses = statement_of.len();
        profile.statements = statements.len();
        let goal = [Role::NegatedConjecture, Role::Hypothesis]
            .into_iter()
            .find(|&role| statements.iter().any(|s| s.role == role));
        let ranks = ranking::ranks(&statements, &occurrences, goal, meter)?;
        Ok(TaskAnalysis { profile, statements, statement_of, occurrences, goal, ranks })
    }

    pub(super) fn rank(&self, clause: ClauseId) -> u16 {
        self.ranks[self.statement_of(clause)]
    }

    pub(super) fn statement_of(&self, clause: ClauseId) -> usize {
        self.statement_of[clause.0 as usize] as usize
    }

    /// Whether a clause is part of the goal. If none is by its role, the negative clauses are, as every refutation
    /// needs one.
    pub(super) fn is_goal(&self, input: &InputClause) -> bool {
        self.goal.map_or_else(|| input.clause.iter().all(|literal| !literal.is_positive()), |role| input.role == role)
    }

    /// The SInE level of each statement, or `u8::MAX` if nothing triggers it.
    pub(super) fn levels(&self, Relevance { tolerance, generality, .. }: Relevance) -> Vec<u8> {
        if self.goal.is_none() {
            return vec![0; self.statements.len()];
        }
        let commonness = |symbol: &Symbol| self.occurrences[symbol.index()].len();
        let rarest: Vec<usize> =
            self.statements.iter().map(|s| s.symbols.iter().map(commonness).min().unwrap_or(0)).collect();
        let start = |statement: &Statement| match statement.role {
            role if Some(role) == self.goal => 0,
            Role::Axiom if !statement.symbols.is_empty() => u8::MAX,
            _ => 1,
        };
        let mut levels: Vec<u8> = self.statements.iter().map(start).collect();
        let mut frontier: Vec<usize> = (0..levels.len()).filter(|&statement| levels[statement] < u8::MAX).collect();
        let mut reached = vec![false; self.occurrences.len()];
        let mut level = 0;
        while !frontier.is_empty() {
            level = (level + 1).min(u8::MAX - 1);
            for symbol in
                std::mem::take(&mut frontier).into_iter().flat_map(|statement| &self.statements[statement].symbols)
            {
                if std::mem::replace(&mut reached[symbol.index()], true) {
                    continue;
                }
                for other in self.occurrences[symbol.index()].iter().map(|&other| other as usize) {
                    let most = generality.max((tolerance * rarest[other] as f32) as usize);
                    if levels[other] == u8::MAX && commonness(symbol) <= most {
                        levels[other] = level;
                        frontier.push(other);
                    }
                }
            }
        }
        levels
    }
}
