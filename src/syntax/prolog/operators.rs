//! Prolog's operator table, and `op/3`.

use std::sync::{Arc, LazyLock};

use crate::logic::{Fixity, Operators, Priorities};

/// The priority of the loosest operators, such as `:-`. A lower priority binds more tightly.
pub const MAX_PRIORITY: u16 = 1200;
/// The greatest priority that an argument has without brackets, which is just below the comma's.
pub const ARGUMENT_PRIORITY: u16 = 999;
/// The priority of `\+`.
pub const NEGATION_PRIORITY: u16 = 900;
/// The priority of `=` and the other comparisons.
pub const COMPARISON_PRIORITY: u16 = 700;

/// The operators of standard Prolog and of SWI-Prolog, and Datalog's `not`, `!=` and `<=`, as `op/3` declares them. In
/// a kind such as `xfy`, `f` is the operator, `x` an operand of lower priority, and `y` one that may have the same.
const TABLE: [(u16, &str, &str); 16] = [
    (1200, "xfx", ":- --> =>"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic discontiguous initialization multifile table"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+ not"),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= != <="),
    (700, "xfx", "#= #\\= #< #> #=< #>="),
    (200, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/ xor"),
    (450, "xfx", ".."),
    (400, "yfx", "* / // mod rem div << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
];

pub static STANDARD: LazyLock<Arc<Operators>> = LazyLock::new(|| {
    let mut operators = Operators::default();
    for (priority, kind, names) in TABLE {
        for name in names.split(' ') {
            declare(&mut operators, priority, kind, name);
        }
    }
    Arc::new(operators)
});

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
