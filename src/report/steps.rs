//! A proof as a course writes it, for all the formats that people read: numbered clauses, with the way to clausal form
//! folded away, and each unifier under readable names.
//!
//! An input clause has the variables that the user wrote, and a derived one inherits its parents', so mere renamings do
//! not show. Where two parents share a name, the second's has a prime.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cnf;
use crate::evidence::{Content, Derivation, Rule, StepId};
use crate::logic::{Bank, Clause, Role, Substitution, Var, usual_variable};
use crate::solve::{Outcome, Status};
use crate::syntax::{Notation, Printer};
use crate::textbook_proofs::Recast;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Premise,
    Query,
    Derived,
    Conclusion,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["premise", "query", "derived", "conclusion"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Parent {
    /// Its place among the lines.
    pub line: usize,
    /// The one acted on, if it has several.
    pub literal: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub kind: Kind,
    /// For a line without parents, where it comes from.
    pub origin: String,
    /// The tag and its meaning.
    pub rule: Option<(&'static str, &'static str)>,
    pub parents: Vec<Parent>,
    /// As `x = a, y = b`.
    pub unifier: String,
    /// Never empty: a formula, a rule or the empty clause is one piece.
    pub literals: Vec<String>,
    pub is_unit: bool,
    /// If it stands for a run of steps: for each parent after the first, the unifier and the clause so far.
    pub folded: Vec<(String, String)>,
}

impl Line {
    pub fn new(kind: Kind, origin: String) -> Line {
        let (rule, parents, unifier, literals, is_unit, folded) = Default::default();
        Line { kind, origin, rule, parents, unifier, literals, is_unit, folded }
    }

    pub fn text(&self, notation: Notation) -> String {
        self.literals.join(notation.pick([" ∨ ", " | ", " | ", " \\lor "]))
    }

    /// Such as `R[5, 9a]`; for an input clause, where it comes from.
    pub fn justification(&self) -> String {
        let cite = |parent: &Parent| format!("{}{}", parent.line + 1, parent.literal.map_or(String::new(), letter));
        let parents: Vec<String> = self.parents.iter().map(cite).collect();
        self.rule.map_or(self.origin.clone(), |(tag, _)| format!("{tag}[{}]", parents.join(", ")))
    }

    /// The justification with the unifier.
    pub fn reason(&self) -> String {
        self.justification() + &braced(&self.unifier)
    }
}

pub fn braced(unifier: &str) -> String {
    if unifier.is_empty() { String::new() } else { format!("{{{unifier}}}") }
}

/// What the tags of these lines mean, but for the one that every course has.
pub fn legend(lines: &[Line]) -> Option<String> {
    let tags = lines.iter().filter_map(|line| line.rule).filter(|rule| rule.0 != "R");
    let mut legend: Vec<String> = tags.map(|(tag, meaning)| format!("{tag}: {meaning}")).collect();
    legend.sort_unstable();
    legend.dedup();
    let has_runs = lines.iter().any(|line| !line.folded.is_empty());
    legend
        .extend(has_runs.then(|| "R with more than two parents: the first is resolved with each other in turn".into()));
    (!legend.is_empty()).then(|| format!("({})", legend.join("; ")))
}

/// What the clauses that are to be refuted are called. A proof of the opposite refutes the query itself.
pub fn negated(outcome: &Outcome, usual: &str) -> String {
    if outcome.status == Status::CounterTheorem {
        "the query, assumed".into()
    } else {
        usual.replace("query", outcome.query_name)
    }
}

pub fn tag(rule: &Rule) -> Option<(&'static str, &'static str)> {
    Some(match rule {
        Rule::Resolution | Rule::SubsumptionResolution => ("R", "resolution"),
        Rule::Factoring => ("F", "factoring"),
        Rule::Instance => ("I", "instance"),
        Rule::ModusPonens => ("MP", "a rule applied to facts"),
        Rule::Paramodulation | Rule::Superposition => ("P", "paramodulation into the first clause"),
        Rule::Demodulation => ("D", "rewriting of the first clause"),
        Rule::EqualityResolution => ("ER", "equality resolution"),
        Rule::EqualityFactoring => ("EF", "equality factoring"),
        Rule::SplitComponent => ("C", "a case"),
        Rule::Split => ("S", "splitting into cases"),
        Rule::UnitPropagation => ("U", "unit propagation"),
        _ => return None,
    })
}

/// `a` to `z`, and then numbers.
fn letter(index: usize) -> String {
    if index < 26 { char::from(b'a' + index as u8).to_string() } else { format!(".{}", index + 1) }
}

pub type Names = Vec<(Var, String)>;

/// Gives the clauses of a proof their lines, one after another.
#[derive(Clone, Debug, Default)]
pub struct Namer {
    pub lines: Vec<Line>,
    /// For each line, what its variables are called.
    pub names: Vec<Names>,
}

/// A name like `base` if that is a word, and else the next of the usual letters.
pub fn fresh(base: &str, bank: &Bank, is_used: impl Fn(&str) -> bool) -> String {
    let (signature, base) = (&bank.signature, base.trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit()));
    let is_capital = base.chars().next().map_or(signature.has_capital_variables(), char::is_uppercase);
    let is_usual = base.is_empty() || base.len() == 1 && "uvwxyzUVWXYZ".contains(base);
    let name = |index| if is_usual { usual_variable(index, is_capital) } else { format!("{base}{}", index + 1) };
    (0..).map(name).find(|name| !is_used(name) && signature.named(name).next().is_none()).unwrap_or_default()
}

impl Namer {
    pub fn push(&mut self, mut line: Line, clause: &Clause, names: Names, bank: &Bank, notation: Notation) {
        let printer = Printer::for_people(bank, notation).renaming(&names);
        line.literals = clause.iter().map(|&literal| printer.clause(&[literal])).collect();
        line.literals.extend(clause.is_empty().then(|| notation.pick(["□", "false", "$false", "\\square"]).into()));
        line.is_unit = clause.len() == 1;
        self.lines.push(line);
        self.names.push(names);
    }

    /// Each premise has its line, the literal acted on, and its substitution.
    pub fn derive(
        &mut self,
        (rule, clause): (&Rule, &Clause),
        premises: &[(usize, Option<usize>, &Substitution)],
        bank: &Bank,
        notation: Notation,
    ) {
        // Each variable of each parent: its name in the unifier, and its value.
        let (mut bindings, mut seen) = (Vec::new(), FxHashSet::default());
        for (index, (line, _, substitution)) in premises.iter().enumerate() {
            for (var, name) in &self.names[*line] {
                let mut name = name.clone();
                while !seen.insert(name.clone()) {
                    name = if name.len() > 8 { format!("{name}{index}") } else { name + "'" };
                }
                bindings.push((name, substitution.get(*var)));
            }
        }
        let mut variables = clause.variables(&bank.terms);
        let own = variables.len();
        for binding in &bindings {
            bank.terms.for_each_var(binding.1, |var| variables.extend((!variables.contains(&var)).then_some(var)));
        }
        let mut names = Names::new();
        for var in variables {
            let heirs = || bindings.iter().filter(|binding| binding.1 == var.into()).map(|binding| &*binding.0);
            let is_used = |name: &str| seen.contains(name) || names.iter().any(|other| other.1 == name);
            let inherited = heirs().find(|name| !name.ends_with('\'')).map(String::from);
            names.push((var, inherited.unwrap_or_else(|| fresh(heirs().next().unwrap_or_default(), bank, is_used))));
        }
        let printer = Printer::for_people(bank, notation).renaming(&names);
        let written = |(name, value): &(String, _)| {
            let (name, value) = (
                Printer::new(bank, notation).renaming(&[(Var(0), name.clone())]).var(Var(0)).into_owned(),
                printer.term(*value),
            );
            (name != value).then(|| format!("{name} = {value}"))
        };
        let unifier = bindings.iter().filter_map(written).collect::<Vec<_>>().join(", ");
        let parent = |&(line, literal, _): &(usize, Option<usize>, _)| Parent {
            line,
            literal: literal.filter(|_| self.lines[line].literals.len() > 1),
        };
        let origin = match rule {
            Rule::Distinct => "distinct",
            Rule::Evaluation => "built in",
            Rule::Failure => "the goal fails",
            _ => "definition",
        };
        let line = Line {
            rule: tag(rule),
            parents: premises.iter().map(parent).collect(),
            unifier,
            ..Line::new(Kind::Derived, origin.into())
        };
        names.truncate(own);
        self.push(line, clause, names, bank, notation);
    }
}

/// The line for a clause of the input, without its text.
pub fn input(outcome: &Outcome, derivation: &Derivation, id: StepId) -> Line {
    match derivation.step(derivation.source(id)).rule {
        Rule::Input(index) => {
            let is_goal = outcome.problem.statements[index as usize].role == Role::NegatedConjecture;
            Line::new(if is_goal { Kind::Query } else { Kind::Premise }, outcome.problem.cite(index))
        }
        Rule::NegatedQuery => Line::new(Kind::Query, negated(outcome, "negated query")),
        Rule::Distinct => Line::new(Kind::Premise, "distinct".into()),
        _ => Line::new(Kind::Premise, "definition".into()),
    }
}

/// Stage 3 renames a variable that two quantifiers have. It gets its name back in a clause that has only one of them.
fn as_written(clause: &Clause, written: Option<&FxHashMap<Var, Var>>, bank: &Bank) -> Names {
    let (mut shown, printer) = (clause.variables(&bank.terms), Printer::new(bank, Notation::Unicode));
    let variables = shown.clone();
    for (place, var) in variables.iter().enumerate() {
        if let Some(old) = written.and_then(|written| written.get(var)).filter(|old| !shown.contains(old)) {
            shown[place] = *old;
        }
    }
    variables.into_iter().zip(shown).map(|(var, shown)| (var, printer.var(shown).into_owned())).collect()
}

pub fn lines(outcome: &Outcome, Recast { bank, derivation, conclusions }: &Recast, notation: Notation) -> Vec<Line> {
    let (mut namer, mut shown) = (Namer::default(), FxHashMap::<StepId, usize>::default());
    let (used, mut written) = (derivation.ancestors(conclusions.iter().copied()), FxHashMap::default());
    for (id, step) in derivation.steps().filter(|(id, _)| used[id.index()]) {
        let premises = derivation.premises(id);
        match (&step.content, &step.rule) {
            (Content::Clause(clause), Rule::Clausification) => {
                let names = as_written(clause, written.get(&premises[0].step), bank);
                let is_rule = outcome.is_in_rules() && clause.iter().any(|literal| !literal.is_positive());
                let rule = is_rule.then(|| {
                    super::horn::as_rule(clause, Printer::for_people(bank, notation).renaming(&names), notation)
                });
                namer.push(input(outcome, derivation, id), clause, names, bank, notation);
                namer.lines.last_mut().zip(rule).into_iter().for_each(|(line, rule)| line.literals = vec![rule]);
            }
            (Content::Clause(clause), rule) => {
                let uses: Vec<_> =
                    premises.iter().map(|own| (shown[&own.step], own.literal, &own.substitution)).collect();
                namer.derive((rule, clause), &uses, bank, notation);
            }
            (Content::Formula(formula), Rule::SplitDefinition) => {
                let literals = vec![Printer::for_people(bank, notation).formula(formula)];
                namer.lines.push(Line { literals, ..Line::new(Kind::Derived, "definition".into()) });
                namer.names.push(Names::new());
            }
            (Content::Formula(formula), rule) => {
                let renamed = match (rule, premises.first().map(|own| (own.step, &derivation.step(own.step).content))) {
                    (Rule::NegationNormalForm, Some((_, Content::Formula(old)))) => Some(cnf::as_written(old, formula)),
                    (Rule::Skolemization, Some((earlier, _))) => written.remove(&earlier),
                    _ => None,
                };
                written.extend(renamed.map(|renamed| (id, renamed)));
                continue;
            }
        }
        shown.insert(id, namer.lines.len() - 1);
    }
    conclusions.iter().for_each(|id| namer.lines[shown[id]].kind = Kind::Conclusion);
    namer.lines
}

/// The statements that a proof uses, `distinct` ones too, in order.
pub fn statements_used(outcome: &Outcome) -> Vec<u32> {
    use crate::logic::{Claim, Symbol};
    let (terms, mut used, mut pairs) = (&outcome.bank.terms, Vec::new(), Vec::<[Symbol; 2]>::new());
    let Some(proof) = outcome.evidence.proof() else { return used };
    let is_needed = proof.derivation.ancestors(proof.conclusions.iter().copied());
    for (_, step) in proof.derivation.steps().filter(|step| is_needed[step.0.index()]) {
        match step.rule {
            Rule::Input(index) => used.push(index),
            Rule::Distinct => pairs.extend(
                step.clause()
                    .and_then(|clause| terms.sides(clause[0].atom()))
                    .map(|sides| sides.map(|side| terms.symbol(side))),
            ),
            _ => {}
        }
    }
    for pair in pairs {
        let declares = |claim: &Claim| matches!(claim, Claim::Distinct(members) if pair.iter().all(|symbol| members.contains(symbol)));
        used.extend(
            outcome
                .problem
                .statements
                .iter()
                .position(|statement| declares(&statement.claim))
                .map(|index| index as u32),
        );
    }
    used.sort_unstable();
    used.dedup();
    used
}
