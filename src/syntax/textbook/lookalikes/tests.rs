//! Random formulas are printed in each notation and read back.

use crate::logic::{Bank, Claim, Formula, Limits, Term};
use crate::syntax::{Notation, Printer, ReadError, ReadOptions, Reading, SourceFile, read};
use crate::testing::random_formula;

/// How a book or a program writes formulas. `#` stands for each part in turn.
struct Book {
    /// For `∀`, `∃`, `¬`, `∧`, `∨`, `→`, `↔`, `⊕`, `=`, `⊤` and `⊥`, with `;` between them.
    patterns: &'static str,
    /// Arguments that are names have no brackets.
    is_glued: bool,
}

const BOOKS: [Book; 9] = [
    Book { patterns: r"A##;E##;~#;(# /\ #);(# \/ #);(# -> #);(# <-> #);(# xor #);#=#;true;_|_", is_glued: false },
    Book { patterns: "A##;E##;-#;(#&#);(# v #);(#->#);(#<->#);(# xor #);(#=#);true;!?", is_glued: true },
    Book { patterns: "(A#)#;(E#)#;~#;[# & #];[# v #];[# -> #];[# <-> #];[# xor #];# = #;true;_|_", is_glued: true },
    Book { patterns: "@##;3##;~#;(# & #);(# v #);(# -> #);(# <-> #);(# xor #);(#=#);true;_|_", is_glued: true },
    Book {
        patterns: "(#)#;(∃#)#;∼#;(# • #);(# v #);(# ⊃ #);(# ≡ #);(# ⊕ #);# = #;⊤;⊥", is_glued: true
    },
    Book {
        patterns: "(#)#;(∃#)#;~#;(# . #);[(#)v(#)];{# ⊃ #};(# ≡ #);(# ⊕ #);(# = #);⊤;⊥", is_glued: true
    },
    Book {
        patterns: "(∀#)#;(∃#)#;~#;(# · #);(# V #);(# ⊃ #);(# ≡ #);(# ⊕ #);# = #;⊤;⊥", is_glued: false
    },
    Book {
        patterns: r"\lforall[#][#];\lexists[#][#];\enot #;(# \eand #);(# \eor #);(# \lif #);(# \eiff #);(# \oplus #);\eq[#][#];\ltrue;\ered",
        is_glued: false,
    },
    Book {
        patterns: "ForAll([#], #);Exists(#, #);Not(#);And(#, #);Or(#, #);Implies(#, #);(# == #);Xor(#, #);(# == #);True;False",
        is_glued: false,
    },
];

impl Book {
    fn print(&self, formula: &Formula, bank: &Bank) -> String {
        let printer = Printer::new(bank, Notation::Unicode);
        let terms = |terms: &[Term]| -> Vec<String> { terms.iter().map(|&term| printer.term(term)).collect() };
        let mut parts: Vec<String> = formula.children().map(|child| self.print(child, bank)).collect();
        let index = match formula {
            Formula::Forall(var, _) | Formula::Exists(var, _) => {
                parts.insert(0, printer.var(*var).into());
                usize::from(matches!(formula, Formula::Exists(..)))
            }
            Formula::Not(_) => 2,
            Formula::And(_) => 3,
            Formula::Or(_) => 4,
            Formula::Implies(..) => 5,
            Formula::Iff(..) => 6,
            Formula::Xor(..) => 7,
            Formula::Atom(atom) if bank.terms.sides(*atom).is_some() => {
                parts = terms(bank.terms.args(*atom));
                8
            }
            Formula::Atom(atom) => {
                let written = printer.term(*atom);
                return if self.is_glued && !written.contains('f') {
                    written.replace(['(', ')', ',', ' '], "")
                } else {
                    written
                };
            }
            Formula::True => 9,
            Formula::False => 10,
        };
        let pattern = self.patterns.split(';').nth(index).unwrap();
        parts.iter().fold(pattern.to_owned(), |text, part| text.replacen('#', part, 1))
    }
}

fn reading(text: &str) -> Result<Reading, ReadError> {
    read(vec![SourceFile::text("kb.fol", text)], &ReadOptions::default(), &Limits::default())
}

/// The formula without the brackets between conjunctions, which `(A · B) · a = b` loses.
fn flattened(formula: &Formula) -> Formula {
    let Formula::And(parts) = formula else { return formula.map_children(flattened) };
    let conjuncts = |part| if let Formula::And(inner) = part { inner } else { vec![part] };
    Formula::And(parts.iter().map(flattened).flat_map(conjuncts).collect())
}

fn formula(reading: &Reading) -> &Formula {
    let Claim::Formula(formula) = &reading.problem.statements[1].claim else { panic!("it is no formula") };
    formula
}

fn shown(reading: &Reading) -> String {
    Printer::new(&reading.bank, Notation::Unicode).formula(&flattened(formula(reading)))
}

/// Whether each quantifier's variable is used. Without that, `AxP` is only a guess.
fn uses_its_variables(formula: &Formula, bank: &Bank) -> bool {
    let is_used = match formula {
        Formula::Forall(var, body) | Formula::Exists(var, body) => body.free_variables(&bank.terms).contains(var),
        _ => true,
    };
    is_used && formula.children().all(|child| uses_its_variables(child, bank))
}

#[test]
fn a_formula_in_any_notation_is_read_exactly_or_as_a_guess_or_refused() {
    const COUNT: usize = 150;
    // This shows what a whole file would: which names are predicates, and which are constants.
    const NAMES: &str = "constants a, b.\n∀x (P(x) ∨ R(x, f(a)) ∨ Q)";
    let mut random = fastrand::Rng::with_seed(11);
    let (mut tried, mut exact, mut misread) = (0, [0; BOOKS.len()], String::new());
    while tried < COUNT {
        let original = reading(&format!("{NAMES}\n{}", random_formula(&mut random, 3, 0))).unwrap();
        let formula = formula(&original);
        // Most random formulas that use all their variables have none, so every other one must have a quantifier.
        let has_quantifier = shown(&original).contains(['∀', '∃']);
        if !uses_its_variables(formula, &original.bank) || tried % 2 == 0 && !has_quantifier {
            continue;
        }
        tried += 1;
        for (book, exact) in BOOKS.iter().zip(&mut exact) {
            let query = if book.is_glued { "?- ∀x (Px ∨ Rxx)" } else { "" };
            let text = format!("{NAMES}\n{}\n{query}", book.print(formula, &original.bank));
            let Ok(first_reading) = reading(&text) else { continue };
            let context = &first_reading.context;
            let reversed = || Reading::reversing(context, &context.guesses, &Limits::default());
            let is_right = |other: &Reading| other.problem.statements.len() == 2 && shown(other) == shown(&original);
            if is_right(&first_reading) {
                *exact += 1;
            } else if !reversed().is_ok_and(|other| is_right(&other)) {
                misread += &format!("{text}\n  is read as {:?}\n", shown(&first_reading));
            }
        }
    }
    assert!(misread.is_empty() && exact.iter().all(|&count| count > COUNT * 3 / 4), "{exact:?}\n{misread}");
}
