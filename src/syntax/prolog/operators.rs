//! Prolog's operator table, and `op/3`.

use std::sync::{Arc, LazyLock};

use crate::logic::{Bank, Fixity, Operators, Priorities};

/// The priority of the loosest operators, such as `:-`. A lower priority binds more tightly.
pub const MAX_PRIORITY: u16 = 1200;
/// The greatest priority that an argument has without brackets, which is just below the comma's.
pub const ARGUMENT_PRIORITY: u16 = 999;
/// The priority of `\+`.
pub const NEGATION_PRIORITY: u16 = 900;
/// The priority of `=` and the other comparisons.
pub const COMPARISON_PRIORITY: u16 = 700;

/// Operators as `op/3` declares them: a priority, a kind, and some names. In a kind such as `xfy`, `f` is the operator,
/// `x` an operand of lower priority, and `y` one that may have the same.
type Declarations = &'static [(u16, &'static str, &'static str)];

/// The operators of SWI-Prolog 9, without the dot of its dicts.
const SWI_PROLOG: Declarations = &[
    (1200, "xfx", ":- --> =>"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic discontiguous initialization meta_predicate module_transparent multifile public table"),
    (1150, "fx", "thread_initialization thread_local volatile"),
    (1105, "xfy", "|"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+"),
    (800, "xfx", ":="),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= as :< >:<"),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/"),
    (400, "yfx", "* / // mod rem div rdiv xor << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
    (1, "fx", "$"),
];

/// Datalog's comparisons, and the constraints that GNU Prolog has without a library. These are infix operators, so they
/// only give a meaning to text that SWI-Prolog cannot read.
const ADDED: Declarations = &[(700, "xfx", "!= <= #= #\\= #< #> #=< #>="), (450, "xfx", "..")];

/// How the table of the first releases differs from the standard one.
const FIRST_RELEASES: Declarations = &[
    (0, "fx", "meta_predicate module_transparent public thread_initialization thread_local volatile $"),
    (0, "xfx", "as :< >:< := rdiv"),
    (500, "yfx", "xor"),
    (200, "xfy", ":"),
];

/// The operators that a library of SWI-Prolog exports.
pub fn of_library(name: &str) -> Declarations {
    match name {
        "clpfd" => &[
            (760, "yfx", "#<==>"),
            (750, "xfy", "#==>"),
            (750, "yfx", "#<=="),
            (740, "yfx", "#\\/"),
            (730, "yfx", "#\\"),
            (720, "yfx", "#/\\"),
            (710, "fy", "#\\"),
            (700, "xfx", "#= #\\= #< #> #=< #>= in ins in_set"),
            (450, "xfx", ".."),
        ],
        "clpb" => &[(500, "yfx", "#"), (300, "fy", "~")],
        _ => &[],
    }
}

pub static STANDARD: LazyLock<Arc<Operators>> = LazyLock::new(|| {
    let mut operators = Operators::default();
    declare_all(&mut operators, SWI_PROLOG);
    declare_all(&mut operators, ADDED);
    Arc::new(operators)
});

pub fn declare_all(operators: &mut Operators, declarations: Declarations) {
    for &(priority, kind, names) in declarations {
        for name in names.split(' ') {
            declare(operators, priority, kind, name);
        }
    }
}

/// A copy of the bank in which terms are read as the first releases wrote them in saved results. An operator that the
/// program has declared stays as it is.
pub fn with_first_operators(bank: &Bank) -> Bank {
    let mut bank = bank.clone();
    super::begin(&mut bank);
    let table = Arc::make_mut(&mut bank.signature.programming_mut().operators);
    for &(priority, kind, names) in FIRST_RELEASES {
        for name in names.split(' ') {
            if table.0.iter().zip(&STANDARD.0).all(|(own, standard)| own.get(name) == standard.get(name)) {
                declare(table, priority, kind, name);
            }
        }
    }
    bank
}

/// Does what `op/3` does: priority 0 takes an operator away. Returns false if there is no such kind.
pub fn declare(operators: &mut Operators, priority: u16, kind: &str, name: &str) -> bool {
    let fixity = match kind {
        "fx" | "fy" => Fixity::Prefix,
        "xfx" | "xfy" | "yfx" => Fixity::Infix,
        "xf" | "yf" => Fixity::Postfix,
        _ => return false,
    };
    let table = &mut operators.0[fixity as usize];
    table.remove(name);
    if priority > 0 {
        let [left, right] =
            [kind.starts_with('y'), kind.ends_with('y')].map(|is_equal| priority - u16::from(!is_equal));
        table.insert(name.into(), [priority, left, right]);
    }
    true
}

/// The priorities of a connective in a formula that `prove` wrote: its own, and the greatest on its left and its right.
pub fn connective(name: &str, fixity: Fixity) -> Option<Priorities> {
    match (name, fixity) {
        ("¬", Fixity::Prefix) => Some([900, 0, 900]),
        ("≠", Fixity::Infix) => Some([700, 699, 699]),
        ("∧", Fixity::Infix) => Some([1000, 999, 1000]),
        ("∨" | "⊕", Fixity::Infix) => Some([1100, 1099, 1100]),
        ("→" | "↔", Fixity::Infix) => Some([1150, 1149, 1149]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The operators that `swipl` has after it has run `goal`, or `None` if it is not installed.
    fn installed(goal: &str) -> Option<Operators> {
        let listing = format!("{goal}, forall(current_op(P, K, N), format('~w ~w ~w~n', [P, K, N]))");
        let output = std::process::Command::new("swipl").args(["-q", "-g", &listing, "-t", "halt"]).output().ok()?;
        let mut operators = Operators::default();
        for line in String::from_utf8(output.stdout).unwrap().lines().filter(|line| !line.ends_with(" .")) {
            let words: Vec<&str> = line.split(' ').collect();
            assert!(declare(&mut operators, words[0].parse().unwrap(), words[1], words[2]));
        }
        Some(operators)
    }

    #[test]
    fn the_first_releases_wrote_other_priorities() {
        let mut bank = with_first_operators(&Bank::default());
        let mut read = |text| crate::syntax::read_exactly(text, &[], crate::logic::Origin::User, &mut bank).unwrap();
        assert_eq!(read("p(a:b+c, 1+2 xor 3, public-a)"), read("p((a:b)+c, (1+2) xor 3, 'public'-a)"));
    }

    #[test]
    #[ignore = "it needs SWI-Prolog 9.0"]
    fn the_tables_are_those_of_swi_prolog() {
        for library in ["lists", "clpfd", "clpb"] {
            let mut ours = Operators::default();
            declare_all(&mut ours, SWI_PROLOG);
            declare_all(&mut ours, of_library(library));
            assert_eq!(ours.0, installed(&format!("use_module(library({library}))")).unwrap().0, "{library}");
        }
    }
}
