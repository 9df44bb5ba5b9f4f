//! For the tests of single rules: clauses in, and clauses out, as text.

use super::clauses::active::{ActiveSet, Slot};
use super::clauses::draft::Draft;
use super::rules::Generator;
use super::simplify::Simplifier;
use super::simplify::ac::AcTheory;
use super::workspace::Workspace;
use super::{Strategy, TaskAnalysis, preprocess};
use crate::logic::{Bank, Literal};
use crate::syntax::{Notation, Printer};
use crate::testing::with_task;

pub struct Fixture {
    pub space: Workspace,
    pub active: ActiveSet,
    pub strategy: Strategy,
    /// In the order of the text.
    pub clauses: Vec<Draft>,
    ac: AcTheory,
    bank: Bank,
}

impl Fixture {
    /// All clauses but the last are active. Unless the JSON `settings` say otherwise, later symbols are greater.
    pub fn new(text: &str, settings: &str) -> Fixture {
        let mut all = serde_json::json!({"purity": false, "precedence": "occurrence"});
        let overrides: serde_json::Map<_, _> = serde_json::from_str(&format!("{{{settings}}}")).unwrap();
        all.as_object_mut().unwrap().extend(overrides);
        let strategy = serde_json::from_value(all).unwrap();
        let (mut input, equality, bank) = with_task(text, |bank, task, _, _| {
            let meter = &mut task.limits.meter();
            let survey = TaskAnalysis::new(&bank, task, meter).unwrap();
            (preprocess::prepare(&bank, task, &survey, &strategy, meter).unwrap(), survey.profile.equality, bank)
        });
        let space = Workspace::new(&mut input, &strategy);
        let active = ActiveSet::new(equality, &strategy);
        let mut fixture = Fixture { space, active, strategy, clauses: input.clauses, ac: AcTheory::default(), bank };
        for _ in 1..fixture.clauses.len() {
            fixture.activate_next();
        }
        fixture
    }

    pub fn activate_next(&mut self) -> Slot {
        let id = self.active.clauses.len() as u32;
        let draft = self.clauses[id as usize].clone();
        self.ac.observe(&self.space.terms, &draft.literals);
        let clause = self.generator().prepare(id, id, draft);
        self.active.insert(&mut self.space.terms, &mut self.space.order, clause)
    }

    pub fn generator(&mut self) -> Generator<'_> {
        Generator { space: &mut self.space, active: &self.active, strategy: &self.strategy }
    }

    pub fn simplifier(&mut self) -> Simplifier<'_> {
        Simplifier { space: &mut self.space, active: &self.active, strategy: &self.strategy, ac: &self.ac }
    }

    pub fn written(&mut self, literals: &[Literal]) -> String {
        let clause = self
            .space
            .symbols
            .export_clause(&self.space.terms, &mut self.bank, literals)
            .numbered(&mut self.bank.terms);
        if clause.is_empty() { "□".into() } else { Printer::new(&self.bank, Notation::Unicode).clause(&clause) }
    }
}
