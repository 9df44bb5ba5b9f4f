//! A set of Horn clauses as rules, with indexes from a goal to the rules that may conclude it.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::logic::{Bank, Clause, Kind, Origin, Source, Stop, Symbol, Task, Term, Terms, Var};

/// A rule's number is that of its clause in the task.
pub type RuleId = u32;

/// The relational engine keeps a set of a rule's subgoals in a word.
const LONGEST_RELATIONAL_BODY: usize = 30;

#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub head: Term,
    /// Where its body is in `Program::bodies`.
    start: u32,
    end: u32,
    /// They are numbered from 0.
    pub variables: u32,
}

/// Why a problem is outside the Horn engines' class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotHorn {
    Disjunction(Source),
    Equality(Source),
    /// The query's negation concludes something beside the answer, so an answer may be disjunctive.
    DisjunctiveAnswer,
    Stopped(Stop),
}

/// A rule, with the symbol that it has at the indexed argument.
pub type Entry = (Symbol, RuleId);

/// The rules of a predicate by the head of one argument.
#[derive(Debug)]
struct ArgumentIndex {
    /// Sorted.
    keyed: Vec<Entry>,
    /// Those with a variable there.
    open: Vec<Entry>,
}

#[derive(Debug)]
struct Predicate {
    rules: Vec<Entry>,
    /// Each is built when it is first needed.
    indexes: Box<[OnceCell<ArgumentIndex>]>,
}

/// Rules in the order written, from two sorted lists.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidates<'a>(&'a [Entry], &'a [Entry]);

impl Candidates<'_> {
    #[inline]
    pub fn count(&self) -> usize {
        self.0.len() + self.1.len()
    }

    #[inline]
    pub fn take(&mut self) -> Option<RuleId> {
        let list = match (self.0.first(), self.1.first()) {
            (Some(a), Some(b)) if b.1 < a.1 => &mut self.1,
            (None, _) => &mut self.1,
            _ => &mut self.0,
        };
        list.split_off_first().map(|entry| entry.1)
    }
}

#[derive(Debug)]
pub struct Program<'a> {
    pub task: &'a Task<'a>,
    pub rules: Vec<Rule>,
    bodies: Vec<Term>,
    predicates: Vec<Predicate>,
    /// By symbol: its place in `predicates`. The first there has no rules.
    places: Vec<u32>,
    /// The head of constraints.
    pub falsum: Term,
    /// The answer predicate on variables alone, if the query has unknowns.
    pub answer: Option<Term>,
    /// The rules from this one on come from the query.
    pub first_goal: RuleId,
    /// No term with a variable in it is compound, so every engine but plain SLD ends.
    pub is_function_free: bool,
    /// Also, each variable of a head is in its body, and some rule has one: a job for joins on relations.
    pub is_relational: bool,
}

impl<'a> Program<'a> {
    pub fn new(bank: &mut Bank, task: &'a Task) -> Result<Program<'a>, NotHorn> {
        for (_, input) in task.clauses() {
            let terms = &bank.terms;
            let heads = || input.clause.iter().filter(|literal| literal.is_positive());
            if input.clause.iter().any(|literal| terms.sides(literal.atom()).is_some()) {
                return Err(NotHorn::Equality(input.source));
            } else if heads().count() > 1 {
                let has_answer = heads().any(|head| Some(terms.symbol(head.atom())) == task.answer);
                return Err(if has_answer { NotHorn::DisjunctiveAnswer } else { NotHorn::Disjunction(input.source) });
            }
        }
        let falsum = bank.signature.intern("⊥", 0, Kind::Predicate, Origin::Definition);
        let places = vec![0; bank.signature.symbols().len()];
        let on_variables = |symbol| {
            let args: Vec<Term> = (0..bank.signature.arity(symbol) as u32).map(|number| Var(number).into()).collect();
            bank.terms.app(symbol, &args)
        };
        let mut program = Program {
            task,
            rules: Vec::with_capacity(task.knowledge.len() + task.goal.len()),
            bodies: Vec::new(),
            predicates: vec![Predicate { rules: Vec::new(), indexes: Box::new([]) }],
            places,
            answer: task.answer.map(on_variables),
            falsum: bank.terms.app(falsum, &[]),
            first_goal: task.knowledge.len() as RuleId,
            is_function_free: true,
            is_relational: true,
        };
        let mut meter = task.limits.meter();
        for (_, input) in task.clauses() {
            meter.spend(10).map_err(NotHorn::Stopped)?;
            program.add(&mut bank.terms, &input.clause);
        }
        program.is_relational &= program.is_function_free && program.rules.iter().any(|rule| rule.variables > 0);
        Ok(program)
    }

    fn add(&mut self, terms: &mut Terms, clause: &Clause) {
        let is_ground = clause.iter().all(|literal| terms.is_ground(literal.atom()));
        let variables = if is_ground { 0 } else { clause.variables(terms).len() };
        let numbered = (!is_ground).then(|| clause.numbered(terms));
        let clause = numbered.as_ref().unwrap_or(clause);
        let head = clause.iter().find(|literal| literal.is_positive()).map_or(self.falsum, |literal| literal.atom());
        let start = self.bodies.len();
        self.bodies.extend(clause.iter().filter(|literal| !literal.is_positive()).map(|literal| literal.atom()));
        self.is_relational &= self.bodies.len() - start <= LONGEST_RELATIONAL_BODY;
        if !is_ground {
            let arguments = |atom: &Term| terms.args(*atom).iter().copied();
            self.is_function_free &=
                clause.iter().all(|literal| arguments(&literal.atom()).all(|arg| arg.is_var() || terms.is_ground(arg)));
            let in_body: FxHashSet<Term> = self.bodies[start..].iter().flat_map(arguments).collect();
            self.is_relational &= arguments(&head).all(|arg| !arg.is_var() || in_body.contains(&arg));
        }
        let place = &mut self.places[terms.symbol(head).index()];
        if *place == 0 {
            *place = self.predicates.len() as u32;
            self.predicates.push(Predicate {
                rules: Vec::new(),
                indexes: (0..terms.arity(head)).map(|_| OnceCell::new()).collect(),
            });
        }
        self.predicates[*place as usize].rules.push((Symbol::EQUALS, self.rules.len() as RuleId));
        self.rules.push(Rule { head, start: start as u32, end: self.bodies.len() as u32, variables: variables as u32 });
    }

    #[inline]
    pub fn body(&self, rule: RuleId) -> &[Term] {
        let rule = &self.rules[rule as usize];
        &self.bodies[rule.start as usize..rule.end as usize]
    }

    /// Whether the query gives some argument, so that working back from it touches only part of the program.
    pub fn has_bound_query(&self, terms: &Terms) -> bool {
        let subgoals = (self.first_goal..self.rules.len() as RuleId).flat_map(|rule| self.body(rule));
        subgoals.flat_map(|&atom| terms.args(atom)).any(|&arg| terms.is_ground(arg))
    }

    /// The rules for a predicate: all, or those that fit one argument's position and head symbol.
    #[inline]
    pub fn candidates(&self, terms: &Terms, predicate: Symbol, argument: Option<(usize, Symbol)>) -> Candidates<'_> {
        let Predicate { rules, indexes } = &self.predicates[self.places[predicate.index()] as usize];
        let Some((position, symbol)) = argument.filter(|_| rules.len() > 1) else { return Candidates(rules, &[]) };
        let ArgumentIndex { keyed, open } = indexes[position].get_or_init(|| {
            let mut index = ArgumentIndex { keyed: Vec::new(), open: Vec::new() };
            for &(unused, rule) in rules {
                match terms.arg(self.rules[rule as usize].head, position) {
                    arg if arg.is_var() => index.open.push((unused, rule)),
                    arg => index.keyed.push((terms.symbol(arg), rule)),
                }
            }
            index.keyed.sort_unstable();
            index
        });
        let rest = &keyed[keyed.partition_point(|entry| entry.0 < symbol)..];
        Candidates(&rest[..rest.iter().take_while(|entry| entry.0 == symbol).count()], open)
    }

    /// The rules for a goal, by its most telling argument.
    pub fn rules_for(&self, terms: &Terms, goal: Term) -> Candidates<'_> {
        let predicate = terms.symbol(goal);
        let mut best = self.candidates(terms, predicate, None);
        for (position, &arg) in terms.args(goal).iter().enumerate() {
            if best.count() > 4 && !arg.is_var() {
                best = std::cmp::min_by_key(
                    best,
                    self.candidates(terms, predicate, Some((position, terms.symbol(arg)))),
                    Candidates::count,
                );
            }
        }
        best
    }
}
