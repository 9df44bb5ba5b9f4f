//! Which clause of the problem a line is, up to the names of variables and of Skolem symbols.
//!
//! "Ours" is the clausal form that `prove` made, and "theirs" is the student's. A Skolem term of ours stands for its
//! existential variable, so it may match any term of theirs: `Loves(x, sk1(x))` matches `Loves(u, beloved(u))`. That
//! term must then be the same on every line, and be a new symbol applied to the universal variables on which it
//! depends.

use rustc_hash::FxHashMap;

use super::Fault;
use crate::logic::stack::deep;
use crate::logic::{Bank, Clause, Literal, Origin, Term, Var};
use crate::syntax::{Notation, Printer};
use crate::textbook_proofs::orientations;

/// The most pairs of literals that a matcher pairs up in all.
const TRIES: u32 = 2_000_000;
/// The most ways in which two clauses are paired.
const MOST_PAIRINGS: usize = 50;

/// For each of our Skolem terms, the student's, written with our variables.
pub type Witnesses = FxHashMap<Term, Term>;

/// For each of our Skolem terms, the arguments that it cannot do without.
pub type NeededArguments = FxHashMap<Term, Vec<Term>>;

#[derive(Clone, Copy)]
struct VariablePair {
    ours: Var,
    theirs: Var,
}

/// How two clauses correspond.
#[derive(Clone, Default)]
struct Pairing {
    variables: Vec<VariablePair>,
    /// Each of our Skolem terms, with their term in its place.
    witnesses: Vec<(Term, Term)>,
}

/// A reading of the student's lines as clauses of the problem.
pub struct Identification {
    /// For each line, the index of the clause that it is.
    pub clauses: Vec<Option<usize>>,
    pub witnesses: Witnesses,
}

fn count_unmatched(clauses: &[Option<usize>]) -> usize {
    clauses.iter().filter(|clause| clause.is_none()).count()
}

/// The state of a branch-and-bound search for the identification that leaves the fewest lines unmatched.
struct Backtracking<'c> {
    clauses: &'c [&'c Clause],
    lines: &'c [&'c Clause],
    /// The choices for the first few lines.
    chosen: Vec<Option<usize>>,
    best: Option<Identification>,
}

pub struct Matcher<'a> {
    bank: &'a mut Bank,
    needs: &'a NeededArguments,
    tries: u32,
}

impl<'a> Matcher<'a> {
    pub fn new(bank: &'a mut Bank, needs: &'a NeededArguments) -> Matcher<'a> {
        Matcher { bank, needs, tries: TRIES }
    }

    /// Finds the clause that each line is, under the Skolem terms that fit the most lines.
    pub fn identify(&mut self, clauses: &[&Clause], lines: &[&Clause]) -> Identification {
        let mut search = Backtracking { clauses, lines, chosen: Vec::new(), best: None };
        self.choose_next(&mut search, &Witnesses::default());
        search.best.expect("no branch is cut before one has reached the last line")
    }

    fn choose_next(&mut self, search: &mut Backtracking, known: &Witnesses) {
        if let Some(best) = &search.best
            && (self.tries == 0 || count_unmatched(&search.chosen) >= count_unmatched(&best.clauses))
        {
            return;
        }
        let Some(line) = search.lines.get(search.chosen.len()) else {
            search.best = Some(Identification { clauses: search.chosen.clone(), witnesses: known.clone() });
            return;
        };
        let mut options: Vec<(Option<usize>, Witnesses)> = Vec::new();
        for (index, clause) in search.clauses.iter().enumerate() {
            for witnesses in self.readings(clause, line, known).into_iter().flatten() {
                if options.iter().all(|(_, other)| *other != witnesses) {
                    options.push((Some(index), witnesses));
                }
            }
        }
        // A reading that names no new Skolem term cannot be in the way of a later line.
        if let Some(free) = options.iter().position(|(_, witnesses)| witnesses.len() == known.len()) {
            options = vec![options.swap_remove(free)];
        }
        if options.is_empty() {
            options.push((None, known.clone()));
        }
        for (choice, witnesses) in options {
            search.chosen.push(choice);
            deep(|| self.choose_next(search, &witnesses));
            search.chosen.pop();
        }
    }

    /// Each way in which the two clauses have the same shape. It has the Skolem terms that are then known, or what is
    /// wrong with the student's.
    pub fn readings(&mut self, ours: &Clause, theirs: &Clause, known: &Witnesses) -> Vec<Result<Witnesses, Fault>> {
        let mut pairings = Vec::new();
        if ours.len() == theirs.len() {
            self.pair_literals(ours, theirs, &Pairing::default(), &mut pairings);
        }
        let check_witnesses = |Pairing { mut variables, witnesses }| {
            let mut known = known.clone();
            for (ours, theirs) in witnesses {
                let witness = self.witness(ours, theirs, &mut variables, &known)?;
                known.insert(ours, witness);
            }
            Ok(known)
        };
        pairings.into_iter().map(check_witnesses).collect()
    }

    fn pair_literals(&mut self, ours: &[Literal], theirs: &[Literal], pairing: &Pairing, found: &mut Vec<Pairing>) {
        let Some((first, rest)) = ours.split_first() else { return found.push(pairing.clone()) };
        for (place, other) in theirs.iter().enumerate().filter(|(_, other)| other.is_positive() == first.is_positive())
        {
            for atom in orientations(other.atom(), &mut self.bank.terms) {
                let mut pairing = pairing.clone();
                if self.tries > 0 && found.len() < MOST_PAIRINGS && self.pair_terms(first.atom(), atom, &mut pairing) {
                    self.tries -= 1;
                    self.pair_literals(rest, &[&theirs[..place], &theirs[place + 1..]].concat(), &pairing, found);
                }
            }
        }
    }

    /// Extends the pairing so that the two terms correspond, if that can be done. Variables pair one to one.
    fn pair_terms(&self, ours: Term, theirs: Term, pairing: &mut Pairing) -> bool {
        let terms = &self.bank.terms;
        let mut pending = vec![(ours, theirs)];
        while let Some((ours, theirs)) = pending.pop() {
            match (ours.as_var(), theirs.as_var()) {
                _ if self.needs.contains_key(&ours) => pairing.witnesses.push((ours, theirs)),
                (Some(a), Some(b)) if pairing.variables.iter().all(|pair| (pair.ours == a) == (pair.theirs == b)) => {
                    pairing.variables.push(VariablePair { ours: a, theirs: b })
                }
                (None, None) if terms.symbol(ours) == terms.symbol(theirs) => {
                    pending.extend(terms.args(ours).iter().copied().zip(terms.args(theirs).iter().copied()))
                }
                _ => return false,
            }
        }
        true
    }

    /// Checks that `theirs` can be the Skolem term that `ours` is, and writes it with our variables.
    fn witness(
        &mut self,
        ours: Term,
        theirs: Term,
        variables: &mut Vec<VariablePair>,
        known: &Witnesses,
    ) -> Result<Term, Fault> {
        let terms = &self.bank.terms;
        let printer = Printer::new(self.bank, Notation::Unicode);
        let fault = |kind, words: &str| Err(Fault::new(kind, format!("`{}` {words}", printer.term(theirs))));
        if theirs.is_var() {
            let words = "is a variable, and so says this of everything. An ∃ variable needs a Skolem term";
            return fault("skolem_term_missing", words);
        }
        let symbol = terms.symbol(theirs);
        if self.bank.signature.origin(symbol) != Origin::Skolem {
            return fault("skolem_name_not_new", "has a name from the problem, but a Skolem symbol must be new");
        }
        if known.iter().any(|(&other, &witness)| other != ours && terms.symbol(witness) == symbol) {
            return fault("skolem_name_not_new", "already stands for another ∃ variable: each needs a new symbol");
        }
        let earlier = known.get(&ours).copied();
        let Some(args) = self.arguments(ours, theirs, earlier, variables) else {
            return fault("skolem_arguments", "may take only the ∀ variables in whose scope its ∃ stands, each once");
        };
        let as_they_call_it = |&var: &Term| {
            let pair = variables.iter().find(|pair| Term::from(pair.ours) == var);
            printer.term(pair.map_or(var, |pair| pair.theirs.into()))
        };
        let lacking: Vec<String> =
            self.needs[&ours].iter().filter(|var| !args.contains(var)).map(as_they_call_it).collect();
        if !lacking.is_empty() {
            let why = format!("what exists may differ for each {}", lacking.join(" and "));
            return if args.is_empty() {
                fault("skolem_constant_for_function", &format!("is a Skolem constant, but a function is needed: {why}"))
            } else {
                fault("skolem_arguments", &format!("lacks an argument: {why}"))
            };
        }
        if let Some(earlier) = earlier
            && (terms.symbol(earlier) != symbol || terms.args(earlier) != args)
        {
            return fault(
                "skolem_name_changed",
                &format!("stands for what another line calls `{}`", printer.term(earlier)),
            );
        }
        Ok(self.bank.terms.app(symbol, &args))
    }

    /// Our variables for the arguments of their Skolem term. `None` unless those are different variables that are all
    /// in scope. `earlier` is what the term has been on another line.
    fn arguments(
        &self,
        ours: Term,
        theirs: Term,
        earlier: Option<Term>,
        variables: &mut Vec<VariablePair>,
    ) -> Option<Vec<Term>> {
        let terms = &self.bank.terms;
        let in_scope = terms.args(ours);
        let mut args = Vec::new();
        for (place, arg) in terms.args(theirs).iter().enumerate() {
            let their_var = arg.as_var()?;
            let our_term = match variables.iter().find(|pair| pair.theirs == their_var) {
                Some(pair) => pair.ours.into(),
                // A variable that stands only here is one of ours that the clause does not otherwise show.
                None => {
                    let as_before = earlier.and_then(|earlier| terms.args(earlier).get(place));
                    let mut candidates = as_before.into_iter().chain(&self.needs[&ours]).chain(in_scope).copied();
                    candidates.find(|&candidate| variables.iter().all(|pair| Term::from(pair.ours) != candidate))?
                }
            };
            if !in_scope.contains(&our_term) || args.contains(&our_term) {
                return None;
            }
            if let Some(our_var) = our_term.as_var() {
                variables.push(VariablePair { ours: our_var, theirs: their_var });
            }
            args.push(our_term);
        }
        Some(args)
    }
}
