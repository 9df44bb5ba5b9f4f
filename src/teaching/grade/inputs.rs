//! Which clause of the problem a line is, up to the names of variables and of Skolem symbols.
//!
//! A Skolem term of ours stands for its existential variable, so it may match any term of the student's. That term must
//! then be the same on every line: a new symbol, applied to the universal variables on which it depends.

use rustc_hash::FxHashMap;

use super::Fault;
use crate::logic::{Bank, Clause, Literal, Origin, Term, Var};
use crate::syntax::{Notation, Printer};
use crate::textbook_proofs::orientations;

/// For our Skolem terms, the student's, over the variables of the statement.
pub type Witnesses = FxHashMap<Term, Term>;

/// How two clauses correspond.
#[derive(Clone, Default)]
struct Pairing {
    variables: Vec<(Var, Var)>,
    witnesses: Vec<(Term, Term)>,
}

pub struct Matcher<'a> {
    pub bank: &'a mut Bank,
    /// For each of our Skolem terms, the arguments that it cannot do without.
    pub needs: &'a FxHashMap<Term, Vec<Term>>,
    pub tries: u32,
}

impl Matcher<'_> {
    fn terms(&self, ours: Term, theirs: Term, pairing: &mut Pairing) -> bool {
        let (terms, mut pending) = (&self.bank.terms, vec![(ours, theirs)]);
        while let Some((ours, theirs)) = pending.pop() {
            match (ours.as_var(), theirs.as_var()) {
                _ if self.needs.contains_key(&ours) => pairing.witnesses.push((ours, theirs)),
                (Some(a), Some(b)) if pairing.variables.iter().all(|pair| (pair.0 == a) == (pair.1 == b)) => {
                    pairing.variables.push((a, b))
                }
                (None, None) if terms.symbol(ours) == terms.symbol(theirs) => {
                    pending.extend(terms.args(ours).iter().copied().zip(terms.args(theirs).iter().copied()))
                }
                _ => return false,
            }
        }
        true
    }

    fn pairings(&mut self, ours: &[Literal], theirs: &[Literal], pairing: &Pairing, found: &mut Vec<Pairing>) {
        let Some((first, rest)) = ours.split_first() else { return found.push(pairing.clone()) };
        for (place, other) in theirs.iter().enumerate().filter(|entry| entry.1.is_positive() == first.is_positive()) {
            for atom in orientations(other.atom(), &mut self.bank.terms) {
                let mut pairing = pairing.clone();
                if self.tries > 0 && found.len() < 50 && self.terms(first.atom(), atom, &mut pairing) {
                    self.tries -= 1;
                    self.pairings(rest, &[&theirs[..place], &theirs[place + 1..]].concat(), &pairing, found);
                }
            }
        }
    }

    /// Each way in which the two have the same shape: with the witnesses that it takes, or with what is wrong with them.
    pub fn readings(&mut self, ours: &Clause, theirs: &Clause, known: &Witnesses) -> Vec<Result<Witnesses, Fault>> {
        let mut found = Vec::new();
        if ours.len() == theirs.len() {
            self.pairings(ours, theirs, &Pairing::default(), &mut found);
        }
        let settle = |mut pairing: Pairing| {
            let mut known = known.clone();
            for (ours, theirs) in std::mem::take(&mut pairing.witnesses) {
                let witness = self.witness(ours, theirs, &mut pairing.variables, &known)?;
                known.insert(ours, witness);
            }
            Ok(known)
        };
        found.into_iter().map(settle).collect()
    }

    fn witness(
        &mut self,
        ours: Term,
        theirs: Term,
        variables: &mut Vec<(Var, Var)>,
        known: &Witnesses,
    ) -> Result<Term, Fault> {
        let (terms, printer) = (&self.bank.terms, Printer::new(self.bank, Notation::Unicode));
        let fault = |kind, words: &str| Err(Fault { kind, message: format!("`{}` {words}", printer.term(theirs)) });
        if theirs.is_var() {
            return fault(
                "skolem_term_missing",
                "is a variable, and so says this of everything. An ∃ variable needs a Skolem term",
            );
        } else if self.bank.signature.origin(terms.symbol(theirs)) != Origin::Skolem {
            return fault("skolem_name_not_new", "has a name from the problem, but a Skolem symbol must be new");
        } else if known.iter().any(|(&other, &own)| other != ours && terms.symbol(own) == terms.symbol(theirs)) {
            return fault("skolem_name_not_new", "already stands for another ∃ variable: each needs a new symbol");
        }
        let (needed, around) = (&self.needs[&ours], terms.args(ours));
        let earlier = known.get(&ours).copied();
        let mut args = Vec::new();
        for (place, arg) in terms.args(theirs).iter().enumerate() {
            // A variable that stands only here is one of those that the clause does not otherwise show.
            let is_spare = |own: &&Term| variables.iter().all(|pair| Term::from(pair.0) != **own);
            let choices = earlier.iter().flat_map(|&own| terms.args(own).get(place)).chain(needed).chain(around);
            let paired = variables.iter().find(|pair| Term::from(pair.1) == *arg).map(|pair| pair.0.into());
            let own = paired
                .or(choices.filter(is_spare).copied().next())
                .filter(|own| around.contains(own) && !args.contains(own));
            let (Some(var), Some(own)) = (arg.as_var(), own) else {
                return fault(
                    "skolem_arguments",
                    "may take only the ∀ variables in whose scope its ∃ stands, each once",
                );
            };
            variables.extend(own.as_var().map(|own| (own, var)));
            args.push(own);
        }
        let lacking: Vec<String> = needed
            .iter()
            .filter(|own| !args.contains(own))
            .map(|&own| {
                let theirs = variables.iter().find(|pair| Term::from(pair.0) == own);
                printer.term(theirs.map_or(own, |pair| pair.1.into()))
            })
            .collect();
        let lacking = lacking.join(" and ");
        if !lacking.is_empty() && args.is_empty() {
            let words =
                format!("is a Skolem constant, but a function is needed: what exists may differ for each {lacking}");
            return fault("skolem_constant_for_function", &words);
        } else if !lacking.is_empty() {
            return fault("skolem_arguments", &format!("lacks an argument: what exists may differ for each {lacking}"));
        } else if let Some(earlier) =
            earlier.filter(|&own| terms.symbol(own) != terms.symbol(theirs) || terms.args(own) != args)
        {
            return fault(
                "skolem_name_changed",
                &format!("stands for what another line calls `{}`", printer.term(earlier)),
            );
        }
        let symbol = terms.symbol(theirs);
        Ok(self.bank.terms.app(symbol, &args))
    }

    /// For each line the clause that it is, under the witnesses that fit the most lines.
    pub fn identify(&mut self, clauses: &[&Clause], lines: &[&Clause]) -> (Vec<Option<usize>>, Witnesses) {
        let mut best = (usize::MAX, Vec::new(), Witnesses::default());
        self.extend((clauses, lines), &mut Vec::new(), &Witnesses::default(), &mut best);
        (best.1, best.2)
    }

    fn extend(
        &mut self,
        (clauses, lines): (&[&Clause], &[&Clause]),
        chosen: &mut Vec<Option<usize>>,
        known: &Witnesses,
        best: &mut (usize, Vec<Option<usize>>, Witnesses),
    ) {
        let missed = chosen.iter().filter(|choice| choice.is_none()).count();
        if missed >= best.0 || self.tries == 0 && best.0 < usize::MAX {
            return;
        }
        let Some(line) = lines.get(chosen.len()) else { return *best = (missed, chosen.clone(), known.clone()) };
        let mut options: Vec<(Option<usize>, Witnesses)> = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            for witnesses in self.readings(clause, line, known).into_iter().flatten() {
                let is_new = options.iter().all(|option| option.1 != witnesses);
                options.extend(is_new.then_some((Some(index), witnesses)));
            }
        }
        // A reading that commits to nothing cannot be in the way of a later line.
        if let Some(free) = options.iter().position(|option| option.1.len() == known.len()) {
            options = vec![options.swap_remove(free)];
        }
        options.extend(options.is_empty().then(|| (None, known.clone())));
        for (choice, witnesses) in options {
            chosen.push(choice);
            crate::logic::stack::deep(|| self.extend((clauses, lines), chosen, &witnesses, best));
            chosen.pop();
        }
    }
}
