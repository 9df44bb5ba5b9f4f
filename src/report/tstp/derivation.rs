//! A proof as a TSTP derivation: from the input formulas as they were written to `$false`, each step with its status.

use rustc_hash::FxHashMap;

use crate::evidence::{Content, Rule, StepId};
use crate::logic::{Bank, Claim, Formula, Literal, Place, Query, Role, Substitution, Symbol, Term, Var};
use crate::report::json::rule_name;
use crate::report::say;
use crate::solve::{Outcome, Proof};
use crate::syntax::{Notation, Printer, TptpSources, tptp_name};

/// Parsers that are generated from TPTP's grammar take these words for names only if they are in quotes.
const KEYWORDS: [&str; 11] =
    ["unknown", "inference", "introduced", "file", "include", "fof", "cnf", "tff", "tcf", "thf", "tpi"];

struct Writer<'a> {
    outcome: &'a Outcome,
    proof: &'a Proof,
    bank: Bank,
    originals: TptpSources<'a>,
    /// For each constant, the indices of the `distinct` statements that list it.
    groups: FxHashMap<Symbol, Vec<u32>>,
    /// The `distinct` statements that have been written.
    written: Vec<u32>,
    text: String,
}

pub fn write(outcome: &Outcome, proof: &Proof) -> String {
    let originals = TptpSources::new(&outcome.problem);
    let mut groups = FxHashMap::<Symbol, Vec<u32>>::default();
    for (index, statement) in outcome.problem.statements.since(0) {
        if let Claim::Distinct(members) = &statement.claim {
            for &member in members.iter() {
                groups.entry(member).or_default().push(index);
            }
        }
    }
    let mut writer = Writer {
        outcome,
        proof,
        bank: outcome.bank.clone(),
        originals,
        groups,
        written: Vec::new(),
        text: String::new(),
    };
    for (id, _) in proof.derivation.steps() {
        writer.step(id);
    }
    // A derivation must end in `$false`, so answers are resolved with the clause that denies them.
    if proof.conclusions.iter().all(|&id| proof.derivation.step(id).clause().is_some_and(|clause| !clause.is_empty())) {
        let answers: Vec<String> = proof.conclusions.iter().map(|&id| name(id)).collect();
        say!(
            writer.text,
            "cnf(end, plain, $false, inference(answer,[status(thm)],[no_answer,{}])).",
            answers.join(",")
        );
    }
    writer.text
}

fn name(id: StepId) -> String {
    format!("c{}", id.index() + 1)
}

/// The formula without `∃var`, and with the witness for the variable. No other quantifier may bind `var`.
fn instantiate(formula: &Formula, var: Var, witness: Term, bank: &mut Bank) -> Formula {
    match formula {
        Formula::Exists(bound, body) if *bound == var => instantiate(body, var, witness, bank),
        Formula::Atom(atom) => Formula::Atom(Substitution(vec![(var, witness)]).apply(&mut bank.terms, *atom)),
        _ => formula.map_children(|child| instantiate(child, var, witness, bank)),
    }
}

impl Writer<'_> {
    fn printer(&self) -> Printer<'_> {
        Printer::new(&self.bank, Notation::Tptp)
    }

    fn line(&mut self, name: &str, role: &str, content: &Content, source: &str) {
        match content {
            Content::Clause(clause) => {
                say!(self.text, "cnf({name}, {role}, {}, {source}).", self.printer().clause(clause))
            }
            Content::Formula(formula) => {
                say!(self.text, "fof({name}, {role}, {}, {source}).", self.printer().formula(formula))
            }
        }
    }

    /// Writes an input formula as its file has it. If that is not untyped TPTP, `role` and `formula` are used instead.
    fn leaf(
        &mut self,
        name: &str,
        place: Place,
        label: Option<&str>,
        role: &str,
        formula: impl FnOnce(Printer) -> String,
    ) {
        // The derivation is untyped, so a typed statement is written with its guards.
        let is_untyped = |language: &str| self.bank.signature.sorts.is_none() && !language.starts_with('t');
        let [language, label, role, formula] =
            self.originals.at(place).filter(|[language, ..]| is_untyped(language)).unwrap_or_else(|| {
                let is_number = |label: &&str| label.parse::<u32>().is_ok_and(|number| number.to_string() == *label);
                let label = label.filter(is_number).map(Into::into).or(label.map(tptp_name)).unwrap_or_default();
                ["fof".into(), label.into(), role.into(), formula(self.printer())]
            });
        let path = tptp_name(&self.outcome.problem.files[place.file as usize]);
        let quote = if path.starts_with('\'') { "" } else { "'" };
        let label = match &*label {
            "" => label,
            word if KEYWORDS.contains(&word) => format!(", '{word}'"),
            _ => format!(", {label}"),
        };
        say!(self.text, "{language}({name}, {role}, {formula}, file({quote}{path}{quote}{label})).");
    }

    fn statement(&mut self, name: &str, index: u32) {
        let statement = &self.outcome.problem.statements[index as usize];
        let role = match statement.role {
            Role::Axiom | Role::Typing => "axiom",
            Role::Hypothesis => "hypothesis",
            Role::NegatedConjecture => "negated_conjecture",
        };
        self.leaf(name, statement.place, statement.label.as_deref(), role, |printer| match &statement.claim {
            Claim::Formula(formula) => printer.formula(formula),
            Claim::Distinct(members) => super::distinct(members, printer),
        });
    }

    fn define(&mut self, name: &str, defined: Term, content: &Content) {
        let symbol = self.printer().symbol(self.bank.terms.symbol(defined)).into_owned();
        self.line(
            name,
            "definition",
            content,
            &format!("introduced(definition,[new_symbols(definition,[{symbol}])],[])"),
        );
    }

    /// The answer predicate is defined as the query, so that the conjecture's negation denies every answer.
    fn negated_query(&mut self, step_name: &str, query: &Query, formula: &Formula) {
        let mut goals = Vec::new();
        // For `CounterTheorem` what is proved is not the conjecture of the file.
        let is_as_written = self.outcome.query.as_ref().is_some_and(|asked| asked.body == query.body);
        let places = if is_as_written { query.place.iter().chain(&query.others).collect() } else { Vec::new() };
        for (number, &place) in (1..).zip(places) {
            goals.push(if number == 1 { "goal".into() } else { format!("goal{number}") });
            self.leaf(&goals[number - 1], place, query.label.as_deref(), "conjecture", |printer| {
                printer.formula(&query.formula())
            });
        }
        if goals.is_empty() {
            say!(self.text, "fof(goal, conjecture, {}).", self.printer().formula(&query.formula()));
            goals.push("goal".into());
        }
        let negation = Content::Formula(query.formula().negated());
        let source = format!("inference(negated_query,[status(cth)],[{}])", goals.join(","));
        let answer_literal = if query.unknowns.is_empty() { None } else { formula.matrix().children().nth(1) };
        let Some(&Formula::Atom(answer)) = answer_literal else {
            return self.line(step_name, "negated_conjecture", &negation, &source);
        };
        self.line("negation", "negated_conjecture", &negation, &source);
        let definition =
            Formula::Iff(Box::new(Formula::Atom(answer)), Box::new(query.body.clone())).forall(&query.unknowns);
        self.define("answers", answer, &Content::Formula(definition));
        let denial = Content::Clause([Literal::new(false, answer)].into_iter().collect());
        self.line("no_answer", "plain", &denial, "inference(naming,[status(thm)],[negation,answers])");
        self.line(
            step_name,
            "plain",
            &Content::Formula(formula.clone()),
            "inference(definition_half,[status(thm)],[answers])",
        );
    }

    /// TSTP wants a step for each Skolem symbol.
    fn skolemize(&mut self, step_name: &str, parent: StepId, witnesses: &Substitution) {
        let Content::Formula(formula) = &self.proof.derivation.step(parent).content else { return };
        let mut formula = formula.clone();
        let mut parent = name(parent);
        for (number, &(var, witness)) in (1..).zip(&witnesses.0) {
            formula = instantiate(&formula, var, witness, &mut self.bank);
            let printer = self.printer();
            let symbol = printer.symbol(self.bank.terms.symbol(witness));
            let var = printer.var(var);
            let witness = printer.term(witness);
            let source = format!(
                "inference(skolemize,[status(esa),new_symbols(skolem,[{symbol}]),skolemize({var},{witness})],[{parent}])"
            );
            parent = if number == witnesses.0.len() { step_name.into() } else { format!("{step_name}_{number}") };
            self.line(&parent, "plain", &Content::Formula(formula.clone()), &source);
        }
    }

    /// A disequation of two constants, after the `distinct` statement that it comes from, if there is one.
    fn distinct(&mut self, step_name: &str, content: &Content, sides: [Term; 2]) {
        let [a, b] = sides.map(|side| self.groups.get(&self.bank.terms.symbol(side)).map_or(&[][..], |groups| groups));
        let Some(&index) = a.iter().find(|index| b.contains(index)) else {
            return self.line(step_name, "axiom", content, "introduced(theory,[distinct],[])");
        };
        if !self.written.contains(&index) {
            self.written.push(index);
            self.statement(&format!("d{}", index + 1), index);
        }
        self.line(step_name, "plain", content, &format!("inference(distinct,[status(thm)],[d{}])", index + 1));
    }

    fn step(&mut self, id: StepId) {
        let proof = self.proof;
        let step_name = &name(id);
        let step = proof.derivation.step(id);
        let premises = proof.derivation.premises(id);
        let sides = step.clause().and_then(|clause| self.bank.terms.sides(clause.first()?.atom()));
        match (&step.rule, &step.content, &proof.query, sides) {
            (Rule::Input(index), ..) => self.statement(step_name, *index),
            (Rule::NegatedQuery, Content::Formula(formula), Some(query), _) => {
                self.negated_query(step_name, query, formula)
            }
            (Rule::Definition | Rule::SplitDefinition, Content::Formula(formula), ..) => {
                if let Some(defined) = formula.matrix().children().next().and_then(Formula::as_literal) {
                    self.define(step_name, defined.atom(), &step.content);
                }
            }
            (Rule::TermDefinition, .., Some([term, defined])) => {
                let turned = Literal::new(true, self.bank.terms.app(Symbol::EQUALS, &[defined, term]));
                self.define(step_name, defined, &Content::Clause([turned].into_iter().collect()))
            }
            (Rule::Evaluation | Rule::Failure | Rule::Search, content, ..) => {
                self.line(step_name, "axiom", content, &format!("introduced(theory,[{}],[])", rule_name(&step.rule)))
            }
            (Rule::Skolemization, ..) => self.skolemize(step_name, premises[0].step, &premises[0].substitution),
            (Rule::Distinct, .., Some(sides)) => self.distinct(step_name, &step.content, sides),
            (rule, content, ..) => {
                let parents: Vec<String> = premises.iter().map(|premise| name(premise.step)).collect();
                let status = if *rule == Rule::SortErasure { "esa" } else { "thm" };
                self.line(
                    step_name,
                    "plain",
                    content,
                    &format!("inference({},[status({status})],[{}])", rule_name(rule), parents.join(",")),
                )
            }
        }
    }
}
