//! Most general unifiers; applying and composing substitutions; marking a proposed unifier.

use serde_json::{Map, Value, json};

use super::Worked;
use crate::logic::{Bank, Disagreement, Formula, Obstacle, Substitution, Term, Var, disagreements, generalises};
use crate::report::say;
use crate::solve::Error;
use crate::syntax::{Notation, Piece, Printer, Style, read_pieces};

/// Takes `P(x){x = a}` apart. A curly bracket in quotes belongs to a name.
fn split(text: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut quote, mut last) = (Vec::new(), 0, None, ' ');
    for (at, c) in text.char_indices() {
        match c {
            _ if quote == Some(c) && last != '\\' => quote = None,
            '\'' | '"' if quote.is_none() && !last.is_alphanumeric() && last != '\'' => quote = Some(c),
            '{' if quote.is_none() && !text[start..at].trim().is_empty() => {
                pieces.push(&text[std::mem::replace(&mut start, at)..at])
            }
            _ => {}
        }
        last = c;
    }
    pieces.push(&text[start..]);
    pieces
}

/// Does what the arguments ask by their kinds. `None` if they ask nothing.
pub fn work(arguments: &[String], style: Option<Style>, with_steps: bool) -> Result<Option<Worked>, Error> {
    let parts: Vec<Vec<&str>> = arguments.iter().map(|text| split(text)).collect();
    let stand_apart = parts.iter().flat_map(|parts| (0..parts.len()).map(|place| place == 0));
    let mut sheet = Sheet { with_steps, ..Sheet::default() };
    let pieces = read_pieces(&parts.concat(), style, &mut sheet.bank).map_err(Error::from)?;
    let (mut subjects, mut composed, mut is_applied) = (Vec::new(), None, false);
    for (piece, stands_apart) in pieces.into_iter().zip(stand_apart) {
        let Piece::Substitution(next) = piece else {
            if composed.is_some() {
                return Ok(None);
            }
            subjects.push(piece);
            continue;
        };
        let is_proposal = subjects.len() > 1 && (stands_apart || composed.is_some());
        if let Some(subject) = subjects.last_mut().filter(|_| !is_proposal) {
            (*subject, is_applied) = (sheet.apply(subject, &next), true);
        } else {
            composed = Some(composed.map(|first| sheet.compose(&first, &next)).unwrap_or(next));
        }
    }
    let (json, verdict) = match (&subjects[..], composed) {
        ([], Some(composed)) => {
            say!(sheet.text, "{}", sheet.printer().substitution(&composed.0));
            (json!({"substitution": sheet.bindings(&composed)}), Some(true))
        }
        ([subject], None) if is_applied => {
            say!(sheet.text, "{}", sheet.piece(subject));
            (json!({"instance": sheet.piece(subject)}), Some(true))
        }
        (&[Piece::Term(s), Piece::Term(t)], proposal) => sheet.unify([s, t], proposal.as_ref()),
        _ => return Ok(None),
    };
    let mut worked = Worked { text: sheet.text, json, verdict };
    if !sheet.workings.is_empty() {
        worked.json["workings"] = sheet.workings.into();
    }
    Ok(Some(worked))
}

#[derive(Default)]
struct Sheet {
    bank: Bank,
    with_steps: bool,
    text: String,
    /// The steps of applications and compositions.
    workings: Vec<String>,
}

impl Sheet {
    fn printer(&self) -> Printer<'_> {
        Printer::new(&self.bank, Notation::Unicode)
    }

    fn bindings(&self, substitution: &Substitution) -> Map<String, Value> {
        let printer = self.printer();
        substitution.0.iter().map(|&(var, term)| (printer.var(var).into(), printer.term(term).into())).collect()
    }

    /// An equation prints with its sign between the sides.
    fn term(&self, term: Term) -> String {
        let is_equation = !term.is_var() && self.bank.terms.sides(term).is_some();
        if is_equation { self.printer().formula(&Formula::Atom(term)) } else { self.printer().term(term) }
    }

    fn piece(&self, piece: &Piece) -> String {
        match piece {
            Piece::Term(term) => self.term(*term),
            Piece::Formula(formula) => self.printer().formula(formula),
            Piece::Substitution(substitution) => self.printer().substitution(&substitution.0),
        }
    }

    fn step(&mut self, step: String) {
        if self.with_steps {
            say!(self.text, "{}. {step}", self.workings.len() + 1);
            self.workings.push(step);
        }
    }

    fn apply(&mut self, subject: &Piece, substitution: &Substitution) -> Piece {
        let instance = match subject {
            Piece::Term(term) => Piece::Term(substitution.apply(&mut self.bank.terms, *term)),
            Piece::Formula(formula) => Piece::Formula(substitution.apply_to_formula(&mut self.bank, formula)),
            Piece::Substitution(first) => Piece::Substitution(first.then(substitution, &mut self.bank.terms)),
        };
        self.step(format!("apply {}: {}", self.printer().substitution(&substitution.0), self.piece(&instance)));
        instance
    }

    fn compose(&mut self, first: &Substitution, next: &Substitution) -> Substitution {
        let applied: Vec<_> =
            first.0.iter().map(|&(var, term)| (var, next.apply(&mut self.bank.terms, term))).collect();
        let (hidden, added): (Vec<_>, Vec<_>) = next.0.iter().partition(|(var, _)| first.get(*var) != (*var).into());
        let idle: Vec<_> = applied.iter().copied().filter(|&(var, term)| term == var.into()).collect();
        let show = |bindings: &[(Var, Term)]| self.printer().substitution(bindings);
        let mut steps = vec![format!("apply {} to the terms of {}: {}", show(&next.0), show(&first.0), show(&applied))];
        if !hidden.is_empty() {
            steps.push(format!("leave out {}, whose variables are bound already", show(&hidden)));
        }
        if !added.is_empty() {
            steps.push(format!("add {}: {}", show(&added), show(&[applied, added].concat())));
        }
        if !idle.is_empty() {
            steps.push(format!("drop {}, which changes nothing", show(&idle)));
        }
        steps.into_iter().for_each(|step| self.step(step));
        first.then(next, &mut self.bank.terms)
    }

    fn unify(&mut self, pair: [Term; 2], proposal: Option<&Substitution>) -> (Value, Option<bool>) {
        let steps = disagreements(&mut self.bank.terms, pair[0], pair[1]);
        let result = steps.last().map_or(Ok(Substitution::default()), |last| last.outcome.clone());
        let shown = if self.with_steps { &steps[..] } else { &[] };
        let listed: Vec<Value> = (self.workings.len() + 1..).zip(shown).map(|step| self.disagreement(step)).collect();
        let marks = proposal.map(|proposal| self.mark(pair, proposal, result.as_ref().ok()));
        let (mut json, verdict) = match result {
            Ok(unifier) => {
                let instance = unifier.apply(&mut self.bank.terms, pair[0]);
                let instance = self.term(instance);
                say!(self.text, "Most general unifier: {}", self.printer().substitution(&unifier.0));
                say!(self.text, "Common instance: {instance}");
                (json!({"unifier": self.bindings(&unifier), "instance": instance, "steps": listed}), Some(true))
            }
            Err(obstacle) => {
                let (reason, verdict) = self.reason(obstacle, steps[steps.len() - 1].pair);
                say!(self.text, "{}: {reason}.", if verdict.is_some() { "No unifier" } else { "Unknown" });
                (json!({"unifier": null, "reason": reason, "steps": listed}), verdict)
            }
        };
        let Some((is_unifier, is_most_general)) = marks else { return (json, verdict) };
        json["is_unifier"] = is_unifier.into();
        json["is_most_general"] = is_most_general.into();
        (json, Some(is_unifier))
    }

    fn disagreement(&mut self, (number, Disagreement { pair, outcome }): (usize, &Disagreement)) -> Value {
        let (pair, so_far) = (pair.map(|term| self.printer().term(term)), outcome.as_ref().ok());
        let tail = so_far.map(|so_far| format!(", so far {}", self.printer().substitution(&so_far.0)));
        say!(self.text, "{number}. disagreement {{{}}}{}", pair.join(", "), tail.unwrap_or_default());
        json!({"disagreement": pair, "substitution": so_far.map(|so_far| self.bindings(so_far))})
    }

    fn reason(&self, obstacle: Obstacle, pair: [Term; 2]) -> (String, Option<bool>) {
        let printer = self.printer();
        match obstacle {
            Obstacle::Clash => (format!("{} clash", pair.map(|term| printer.term(term)).join(" and ")), Some(false)),
            Obstacle::Occurs(var, term) => (
                format!("the occurs check fails, as {} occurs in {}", printer.var(var), printer.term(term)),
                Some(false),
            ),
            Obstacle::TooLarge => {
                ("the terms have grown past the limit of a million symbols on a printed term".into(), None)
            }
        }
    }

    /// Says whether `proposal` is a unifier, and whether it is most general, which takes knowing one that is.
    fn mark(&mut self, pair: [Term; 2], proposal: &Substitution, best: Option<&Substitution>) -> (bool, Option<bool>) {
        let [s, t] = pair.map(|term| proposal.apply(&mut self.bank.terms, term));
        let (name, printer) = (self.printer().substitution(&proposal.0), Printer::new(&self.bank, Notation::Unicode));
        if s != t {
            say!(self.text, "{name} is not a unifier: it gives {} and {}.", self.term(s), self.term(t));
            return (false, Some(false));
        }
        say!(self.text, "{name} is a unifier: it gives {}.", self.term(s));
        let Some(best) = best else { return (true, None) };
        let variables = |terms: Vec<Term>| {
            Formula::all(terms.into_iter().map(Formula::Atom).collect()).free_variables(&self.bank.terms)
        };
        let is_general_on = |variables: Vec<Var>| {
            let [ours, theirs]: [Vec<Term>; 2] =
                [proposal, best].map(|by| variables.iter().map(|&var| by.get(var)).collect());
            generalises(&self.bank.terms, &ours, &theirs)
        };
        let mentioned = proposal.0.iter().flat_map(|&(var, term)| [var.into(), term]);
        if is_general_on(variables(pair.into_iter().chain(mentioned).collect())) {
            say!(self.text, "It is most general.");
            return (true, Some(true));
        }
        // `best` is idempotent, so `proposal` is `best` and then itself, of which only this part has an effect.
        let rest: Vec<_> = proposal.0.iter().copied().filter(|&(var, _)| best.get(var) == var.into()).collect();
        say!(
            self.text,
            "It is not most general: it is the unifier below, followed by {}.",
            printer.substitution(&rest)
        );
        if is_general_on(variables(pair.into())) {
            say!(
                self.text,
                "It loses nothing on these two terms, but binds or brings in a variable that they do not have."
            );
        }
        (true, Some(false))
    }
}
