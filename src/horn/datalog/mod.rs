//! Forward chaining on relations, for function-free programs: semi-naive evaluation, stratum by stratum.
//!
//! A stratum is a set of predicates that depend on each other; it is finished before any that uses it starts. Within
//! one, each round joins only the rows of the round before with the rest. A row remembers just its round, and its
//! derivation is found again on demand, from rows of earlier rounds.

mod join;
mod plan;
mod relation;

use std::collections::BTreeSet;
use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use self::join::Join;
use self::plan::{Atom, FlatRule, Stage, Start};
use self::relation::{Harvest, Relation, Row, Rows, Value};
use super::program::{Program, RuleId};
use super::proof::{self, Reason};
use super::{Consequences, Request};
use crate::evidence::{End, Finding};
use crate::logic::{Bank, Limits, Meter, Stop, Symbol, Term, Terms};

/// A row of a relation.
type Fact = (usize, Row);

#[derive(Default)]
struct Database {
    relations: Vec<Relation>,
    /// By relation: its predicate, the clause of each row that was stated, and the rules that conclude it.
    predicates: Vec<Symbol>,
    stated: Vec<Vec<RuleId>>,
    rules_for: Vec<Vec<usize>>,
    numbers: FxHashMap<Symbol, usize>,
    constants: Vec<Term>,
    values: FxHashMap<Term, Value>,
    rules: Vec<(RuleId, FlatRule)>,
    plans: FxHashMap<(usize, Start), Vec<Stage>>,
    round: u32,
}

pub fn answer(program: &Program, bank: &mut Bank, request: &Request) -> Finding {
    let mut database = Database::default();
    let goals =
        [Some(program.falsum), program.answer].map(|goal| goal.map(|goal| database.relation(&bank.terms, goal)));
    let mut meter = request.limits.meter();
    let outcome = database
        .load(program, &bank.terms, &mut meter)
        .and_then(|()| database.evaluate(Some(&goals), request.work, &mut meter));
    let count = |relation: usize| database.relations[relation].growth.last().map_or(0, |&(_, rows)| rows);
    let refutation = goals[0].filter(|&falsum| count(falsum) > 0).map(|falsum| (falsum, 0));
    let all = goals[1].into_iter().flat_map(|relation| (0..count(relation)).map(move |row| (relation, row)));
    let is_skolem: Vec<bool> = database.constants.iter().map(|&constant| bank.has_skolem(constant)).collect();
    let is_named = |&(relation, row): &Fact| {
        database.relations[relation].rows.get(row).iter().all(|&value| !is_skolem[value as usize])
    };
    let has_named = all.clone().any(|fact| is_named(&fact));
    let all = all.filter(|fact| !has_named || is_named(fact));
    let (total, listed) = (all.clone().count(), if request.count_only { request.proofs } else { request.wanted });
    let answers: Vec<(Fact, Term)> =
        all.take(listed).map(|fact| (fact, database.atom(&mut bank.terms, fact))).collect();
    let end = match outcome {
        Ok(true) if request.count_only || total == answers.len() => End::Exhausted,
        Ok(_) if answers.is_empty() => End::GaveUp,
        Ok(_) => End::Enough,
        Err(stop) => End::Stopped(stop),
    };
    let statistics = vec![
        ("atoms derived", database.relations.iter().map(|relation| u64::from(relation.rows.count())).sum()),
        ("rounds", database.round.into()),
    ];
    let explain = |bank: &mut Bank, fact| database.explain(&mut bank.terms, fact);
    Finding {
        statistics,
        count: request.count_only.then_some(total),
        ..proof::finding(program, bank, request, (refutation, end), answers, explain)
    }
}

pub fn consequences(program: &Program, bank: &mut Bank, limits: &Limits) -> Consequences {
    let (mut database, mut meter) = (Database::default(), limits.meter());
    let outcome =
        database.load(program, &bank.terms, &mut meter).and_then(|()| database.evaluate(None, u64::MAX, &mut meter));
    let facts = database
        .relations
        .iter()
        .enumerate()
        .flat_map(|(number, relation)| (0..relation.rows.count()).map(move |row| (number, row)));
    let atoms = facts.map(|fact| database.atom(&mut bank.terms, fact)).collect();
    Consequences { atoms, is_inconsistent: false, is_whole: outcome.is_ok(), stop: outcome.err() }
}

impl Database {
    fn relation(&mut self, terms: &Terms, atom: Term) -> usize {
        *self.numbers.entry(terms.symbol(atom)).or_insert_with(|| {
            self.relations.push(Relation::new(terms.arity(atom)));
            self.predicates.push(terms.symbol(atom));
            self.stated.push(Vec::new());
            self.rules_for.push(Vec::new());
            self.relations.len() - 1
        })
    }

    fn value(&mut self, constant: Term) -> Value {
        *self.values.entry(constant).or_insert_with(|| {
            self.constants.push(constant);
            self.constants.len() as Value - 1
        })
    }

    fn atom(&self, terms: &mut Terms, (relation, row): Fact) -> Term {
        let args: smallvec::SmallVec<[Term; 8]> =
            self.relations[relation].rows.get(row).iter().map(|&value| self.constants[value as usize]).collect();
        terms.app(self.predicates[relation], &args)
    }

    fn load(&mut self, program: &Program, terms: &Terms, meter: &mut Meter) -> Result<(), Stop> {
        let mut tuple = Vec::new();
        for (id, rule) in (0..).zip(&program.rules) {
            meter.spend(15)?;
            let relation = self.relation(terms, rule.head);
            if program.body(id).is_empty() {
                tuple.clear();
                tuple.extend(terms.args(rule.head).iter().map(|&arg| self.value(arg)));
                if self.relations[relation].rows.find(&tuple).is_none() {
                    self.relations[relation].rows.push(&tuple);
                    self.stated[relation].push(id);
                }
                continue;
            }
            let mut registers = vec![0; rule.variables as usize];
            let mut flat = |&atom: &Term| {
                let register = |arg: &Term| {
                    arg.as_var().map(|var| var.index()).unwrap_or_else(|| {
                        registers.push(self.value(*arg));
                        registers.len() - 1
                    })
                };
                Atom {
                    registers: terms.args(atom).iter().map(register).collect(),
                    relation: self.relation(terms, atom),
                }
            };
            let (head, body) = (flat(&rule.head), program.body(id).iter().map(flat).collect());
            self.rules_for[relation].push(self.rules.len());
            self.rules.push((id, FlatRule { head, body, registers, variables: rule.variables as usize }));
        }
        self.relations.iter_mut().for_each(|relation| relation.close_round(0));
        Ok(())
    }

    /// Computes the relations that `goals` depend on, or all. Returns false if the work ran out first.
    fn evaluate(&mut self, goals: Option<&[Option<usize>]>, work: u64, meter: &mut Meter) -> Result<bool, Stop> {
        let uses = self
            .rules
            .iter()
            .flat_map(|(_, rule)| rule.body.iter().map(|atom| (rule.head.relation as u32, atom.relation as u32)));
        let mut graph = DiGraph::<(), ()>::from_edges(uses);
        (graph.node_count()..self.relations.len()).for_each(|_| _ = graph.add_node(()));
        let mut is_needed = vec![goals.is_none(); self.relations.len()];
        let mut search = petgraph::visit::Dfs::empty(&graph);
        search.stack.extend(goals.into_iter().flatten().flatten().map(|&goal| NodeIndex::<u32>::new(goal)));
        while let Some(node) = search.next(&graph) {
            is_needed[node.index()] = true;
        }
        for stratum in petgraph::algo::kosaraju_scc(&graph).into_iter().filter(|stratum| is_needed[stratum[0].index()])
        {
            if !self.stratum(stratum.into_iter().map(NodeIndex::index).collect(), work, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn stratum(&mut self, members: BTreeSet<usize>, work: u64, meter: &mut Meter) -> Result<bool, Stop> {
        let mut due: Vec<(usize, Start)> = members
            .iter()
            .flat_map(|&relation| &self.rules_for[relation])
            .map(|&rule| (rule, Start::Anywhere))
            .collect();
        let mut readers = FxHashMap::<usize, Vec<(usize, Start)>>::default();
        for &(rule, _) in &due {
            let recursive =
                self.rules[rule].1.body.iter().enumerate().filter(|(_, atom)| members.contains(&atom.relation));
            recursive.for_each(|(subgoal, atom)| {
                readers.entry(atom.relation).or_default().push((rule, Start::Subgoal(subgoal)))
            });
        }
        let mut harvests = FxHashMap::<usize, Harvest>::default();
        while !due.is_empty() {
            if meter.work() > work {
                return Ok(false);
            }
            self.round += 1;
            let heads: BTreeSet<usize> = due.iter().map(|&(rule, _)| self.rules[rule].1.head.relation).collect();
            for &head in &heads {
                let new =
                    || Harvest::new(self.rules[self.rules_for[head][0]].1.head.registers.len(), self.constants.len());
                harvests.entry(head).or_insert_with(new).consider_bits(&self.relations[head].rows);
            }
            for (rule, start) in due.drain(..) {
                let range = |(subgoal, atom): (usize, &Atom)| {
                    let relation = &self.relations[atom.relation];
                    // The rows that the last round of this stratum could already use.
                    let old = if members.contains(&atom.relation) {
                        relation.rows_before(self.round - 1)
                    } else {
                        relation.rows.count()
                    };
                    match start {
                        Start::Subgoal(new) if subgoal == new => old..relation.rows.count(),
                        Start::Subgoal(new) if subgoal < new => 0..old,
                        _ => 0..relation.rows.count(),
                    }
                };
                let ranges: Vec<Range<Row>> = self.rules[rule].1.body.iter().enumerate().map(range).collect();
                let (registers, harvest) =
                    (self.rules[rule].1.registers.clone(), harvests.get_mut(&self.rules[rule].1.head.relation));
                self.join(rule, start, &ranges, registers, harvest, meter)?;
            }
            for head in heads {
                let Some(harvest) = harvests.get_mut(&head).filter(|harvest| harvest.rows.count() > 0) else {
                    continue;
                };
                let empty = Rows::new(harvest.rows.get(0).len());
                let (new, relation) = (std::mem::replace(&mut harvest.rows, empty), &mut self.relations[head]);
                for row in 0..new.count() {
                    meter.spend(5)?;
                    relation.rows.push(new.get(row));
                }
                relation.close_round(self.round);
                due.extend(readers.get(&head).into_iter().flatten());
            }
        }
        Ok(true)
    }

    /// Returns the registers, if it is asked for one solution and finds it.
    fn join(
        &mut self,
        rule: usize,
        start: Start,
        ranges: &[Range<Row>],
        registers: Vec<Value>,
        harvest: Option<&mut Harvest>,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Value>>, Stop> {
        meter.spend(30)?;
        if ranges.iter().any(Range::is_empty) {
            return Ok(None);
        }
        let flat = &self.rules[rule].1;
        let stages = self.plans.entry((rule, start)).or_insert_with(|| plan::plan(flat, start, &mut self.relations));
        let mut join = Join {
            rule: flat,
            stages,
            relations: &self.relations,
            ranges,
            registers,
            harvest,
            meter,
            tuple: Vec::new(),
        };
        Ok(join.run(stages.len() - 1)?.then_some(join.registers))
    }

    /// A rule and earlier rows that give a row.
    fn explain(&mut self, terms: &mut Terms, fact @ (relation, row): Fact) -> Reason<Fact> {
        let atom = self.atom(terms, fact);
        if let Some(&rule) = self.stated[relation].get(row as usize) {
            return Reason { atom, rule, premises: Vec::new() };
        }
        let (round, tuple) = (self.relations[relation].round_of(row), self.relations[relation].rows.get(row).to_vec());
        let rules = self.rules_for[relation].clone();
        let derive = |rule: usize| {
            let flat = &self.rules[rule].1;
            let mut registers = flat.registers.clone();
            let head = || flat.head.registers.iter().zip(&tuple);
            head()
                .filter(|(register, _)| **register < flat.variables)
                .for_each(|(&register, &value)| registers[register] = value);
            head().all(|(&register, &value)| registers[register] == value).then_some(())?;
            let ranges: Vec<_> =
                flat.body.iter().map(|atom| 0..self.relations[atom.relation].rows_before(round)).collect();
            let registers =
                self.join(rule, Start::Head, &ranges, registers, None, &mut Limits::default().meter()).ok()??;
            let (id, flat) = &self.rules[rule];
            let find = |atom: &Atom| {
                let tuple: Vec<Value> = atom.registers.iter().map(|&register| registers[register]).collect();
                Some((atom.relation, self.relations[atom.relation].rows.find(&tuple)?))
            };
            Some(Reason { atom, rule: *id, premises: flat.body.iter().map(find).collect::<Option<_>>()? })
        };
        rules.into_iter().find_map(derive).expect("a derived row has a derivation from earlier rounds")
    }
}
