//! The derivation of an answer, from the machine's log.
//!
//! A rule with branches is cited by the clause for the branch that was taken. With `Y = 0` as the answer:
//!
//! ```text
//! ∀X ∀Y ((p(X) ∧ Y = 1) ∨ (\+ p(X) ∧ Y = 0) → q(X, Y))      Input
//! q(X, Y) ← \+ p(X), Y = 0                                   Clausification
//! \+ p(a)                                                    Search
//! 0 = 0                                                      Evaluation
//! q(a, 0)                                                    ModusPonens
//! ```

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::code::{CompiledRule, Part};
use super::machine::Machine;
use super::procedures::sides;
use super::records::{Entry, Reason};
use super::terms::Reader;
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::horn::atoms::{numbered, unit};
use crate::horn::heap::Cell;
use crate::logic::{Builtin, Clause, Formula, Limits, Literal, Meter, Source, Stop, Substitution, Symbol, Term};
use crate::textbook_proofs::Bindings;

/// The derivations so far. Those of all answers share their steps.
pub struct Proofs {
    pub derivation: Derivation,
    proved: FxHashMap<Term, StepId>,
    inputs: FxHashMap<Source, StepId>,
    /// The step for each branch of a rule, by the indexes of the atoms on that branch.
    branches: FxHashMap<(Source, Vec<u32>), StepId>,
    meter: Meter,
}

impl Proofs {
    pub fn new(limits: &Limits) -> Proofs {
        Proofs {
            derivation: Derivation::default(),
            proved: FxHashMap::default(),
            inputs: FxHashMap::default(),
            branches: FxHashMap::default(),
            meter: limits.with_grace().meter(),
        }
    }
}

/// A call whose premises are still being proved.
struct Unfinished {
    /// Its position in the log.
    position: usize,
    part: Part,
    /// `None` where a query without unknowns or a denial concludes the empty clause.
    atom: Option<Term>,
    /// `None` for `call/N`.
    rule: Option<RuleUse>,
    premises: Vec<(Part, StepId)>,
}

struct RuleUse {
    source: Source,
    /// `None` for a ground fact.
    compiled: Option<Rc<CompiledRule>>,
    values: Substitution,
}

impl Machine<'_> {
    /// The answer that the query has now.
    pub fn answer(&mut self, predicate: Symbol) -> Term {
        // The query's frame is the first thing on the heap, and begins with the unknowns.
        let mut reader = Reader::default();
        let cells = &self.heap.cells[..self.bank.signature.arity(predicate)];
        let values: Vec<Term> = cells.iter().map(|&cell| reader.read(cell, &self.heap, &mut self.bank.terms)).collect();
        self.heap.steps += reader.work();
        self.bank.terms.app(predicate, &values)
    }

    /// Proves the call at the position `root` in the log, which has just succeeded.
    pub fn prove(&mut self, root: usize) -> Result<StepId, Stop> {
        let reader = &mut Reader::default();
        let head = match self.log[root].by {
            Reason::Rule { source, .. } if root == 0 => self.head(source),
            _ => None,
        };
        let mut first = self.begin(root, None, reader);
        first.atom = match &first.rule {
            Some(rule) if root == 0 => head.map(|head| rule.values.apply(&mut self.bank.terms, head)),
            _ => Some(self.atom_of(self.log[root], None, reader)),
        };
        // The log is the proof tree in preorder. The stack holds the path from the root to the latest call.
        let mut stack = vec![first];
        let mut needs_premises = vec![false; self.log.len() - root];
        needs_premises[0] = true;
        for position in root + 1..self.log.len() {
            self.proofs.meter.spend(2)?;
            let entry = self.log[position];
            let parent = entry.call.parent as usize;
            if entry.call.part == Part::None || !needs_premises[parent - root] {
                continue;
            }
            self.finish_above(parent, &mut stack)?;
            let caller = stack.last_mut().expect("the parent is on the stack");
            let atom = self.atom_of(entry, caller.rule.as_ref(), reader);
            match self.step_without_premises(entry, atom) {
                Some(step) => caller.premises.push((entry.call.part, step)),
                None => {
                    needs_premises[position - root] = true;
                    stack.push(self.begin(position, Some(atom), reader));
                }
            }
            self.proofs.meter.spend(100)?;
        }
        self.finish_above(root, &mut stack)?;
        Ok(self.finish(stack.remove(0)))
    }

    /// Finishes the calls that are on the stack above the one at this position in the log.
    fn finish_above(&mut self, position: usize, stack: &mut Vec<Unfinished>) -> Result<(), Stop> {
        while let Some(call) = stack.pop_if(|call| call.position != position) {
            self.proofs.meter.spend(100)?;
            let premise = (call.part, self.finish(call));
            stack.last_mut().expect("the root stays on the stack").premises.push(premise);
        }
        Ok(())
    }

    fn atom_of(&mut self, entry: Entry, caller: Option<&RuleUse>, reader: &mut Reader) -> Term {
        match (entry.call.part, caller) {
            (Part::Stated(index), Some(RuleUse { compiled: Some(rule), values, .. })) => {
                values.apply(&mut self.bank.terms, rule.atoms[index as usize])
            }
            _ => reader.read(Cell::structure(entry.call.goal as usize), &self.heap, &mut self.bank.terms),
        }
    }

    /// The step for an atom that is proved already, or that no rule explains.
    fn step_without_premises(&mut self, entry: Entry, atom: Term) -> Option<StepId> {
        if let Some(&step) = self.proofs.proved.get(&atom) {
            return Some(step);
        }
        let rule = match entry.by {
            Reason::Rule { source, .. } if self.rule_of(source).is_some_and(|rule| rule.is_opaque) => Rule::Search,
            Reason::Rule { .. } | Reason::Call => return None,
            Reason::Table(step) => return Some(self.instance(step, atom)),
            Reason::Builtin if self.is_true_of_all_instances(atom) => Rule::Evaluation,
            Reason::Builtin | Reason::Search => Rule::Search,
        };
        let step = self.proofs.derivation.add(rule, Content::Clause(unit(atom)), []);
        self.proofs.proved.insert(atom, step);
        Some(step)
    }

    /// The step that takes an instance of the atom that `step` proves.
    fn instance(&mut self, step: StepId, atom: Term) -> StepId {
        let derivation = &mut self.proofs.derivation;
        let general = derivation.step(step).clause().cloned().unwrap_or_default();
        let substitution = Bindings::subsumption(&general, &unit(atom), &mut self.bank.terms).unwrap_or_default();
        derivation.add(Rule::Instance, Content::Clause(unit(atom)), [Premise { step, literal: None, substitution }])
    }

    /// A test such as `X \== Y` succeeds on two variables, which may become the same later.
    fn is_true_of_all_instances(&mut self, atom: Term) -> bool {
        match self.bank.signature.builtin(self.bank.terms.symbol(atom)) {
            Some(builtin @ (Builtin::Differ | Builtin::Order(_))) => {
                let atom = numbered(atom, &mut self.bank.terms);
                matches!(self.builtins.solve(builtin, atom, self.bank), Ok(Some(_)))
            }
            Some(Builtin::Fails(_)) | None => false,
            Some(_) => true,
        }
    }

    fn rule_of(&mut self, source: Source) -> Option<Rc<CompiledRule>> {
        let is_ground_fact =
            matches!(source, Source::Statement(index) if matches!(self.procedures.formula(index), Formula::Atom(_)));
        (!is_ground_fact).then(|| self.compiled(source))
    }

    fn begin(&mut self, position: usize, atom: Option<Term>, reader: &mut Reader) -> Unfinished {
        let Entry { call, by } = self.log[position];
        let mut rule = None;
        if let Reason::Rule { source, frame } = by {
            let compiled = self.rule_of(source);
            let mut values = Vec::new();
            for (&var, address) in compiled.iter().flat_map(|rule| &rule.variables).zip(frame as usize..) {
                values.push((var, reader.read(self.heap.cells[address], &self.heap, &mut self.bank.terms)));
            }
            rule = Some(RuleUse { source, compiled, values: Substitution(values) });
        }
        Unfinished { position, part: call.part, atom, rule, premises: Vec::new() }
    }

    /// Adds the step for a call whose premises are proved.
    fn finish(&mut self, Unfinished { atom, rule, premises, .. }: Unfinished) -> StepId {
        if let Some(&step) = atom.and_then(|atom| self.proofs.proved.get(&atom)) {
            return step;
        }
        let conclusion = atom.map_or(Clause::default(), unit);
        let facts = premises.iter().map(|&(_, step)| Premise::plain(step));
        let step = match rule {
            None => self.proofs.derivation.add(Rule::Call, Content::Clause(conclusion), facts),
            Some(rule) => {
                let branch = self.branch(&rule, &premises);
                let clause = self.proofs.derivation.step(branch).clause().cloned().unwrap_or_default();
                let variables = clause.variables(&self.bank.terms);
                let substitution = variables.into_iter().map(|var| (var, rule.values.get(var))).collect();
                let all = std::iter::once(Premise { step: branch, literal: None, substitution }).chain(facts);
                match premises.is_empty() {
                    true if clause == conclusion => branch,
                    true => self.proofs.derivation.add(Rule::Instance, Content::Clause(conclusion), all),
                    false => self.proofs.derivation.add(Rule::ModusPonens, Content::Clause(conclusion), all),
                }
            }
        };
        if let Some(atom) = atom {
            self.proofs.proved.insert(atom, step);
        }
        step
    }

    /// The head of a statement, or the answer atom of the query.
    fn head(&mut self, source: Source) -> Option<Term> {
        if let Source::Statement(index) = source {
            return sides(self.procedures.formula(index)).0;
        }
        let query = self.query?;
        let unknowns: Vec<Term> = query.unknowns.iter().map(|&var| var.into()).collect();
        Some(self.bank.terms.app(query.answer?, &unknowns))
    }

    /// The step that gives the rule's clause for the branch that has these premises.
    fn branch(&mut self, rule: &RuleUse, premises: &[(Part, StepId)]) -> StepId {
        let stated = |(part, _): &(Part, StepId)| if let Part::Stated(index) = *part { Some(index) } else { None };
        let key = (rule.source, premises.iter().filter_map(stated).collect::<Vec<u32>>());
        if let Some(&step) = self.proofs.branches.get(&key) {
            return step;
        }
        let atoms = rule.compiled.as_ref().map_or(&[][..], |compiled| &compiled.atoms);
        let subgoals = key.1.iter().map(|&index| Literal::new(false, atoms[index as usize]));
        let clause = subgoals.chain(self.head(rule.source).map(|head| Literal::new(true, head))).collect();
        let (input, formula) = match (rule.source, self.query) {
            (Source::Statement(index), _) => (Rule::Input(index), self.procedures.formula(index)),
            (Source::Query, query) => (Rule::NegatedQuery, query.map_or(&Formula::True, |query| query.negation)),
        };
        let Proofs { derivation, inputs, branches, .. } = &mut self.proofs;
        let input =
            *inputs.entry(rule.source).or_insert_with(|| derivation.add(input, Content::Formula(formula.clone()), []));
        let step = derivation.add(Rule::Clausification, Content::Clause(clause), [Premise::plain(input)]);
        branches.insert(key, step);
        step
    }
}
