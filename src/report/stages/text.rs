//! The stages to clausal form for a terminal.

use unicode_width::UnicodeWidthChar;

use super::{NAMING, heading, stages};
use crate::cnf::{Conversion, Translation};
use crate::logic::Bank;
use crate::report::exposition::MARKS;
use crate::report::{Ink, Look, say, wrap};
use crate::syntax::Printer;
use crate::teaching::conversion::ConvertedFormula;

const INDENT: &str = "     ";

pub fn text(converted: &ConvertedFormula, bank: &Bank, look: Look) -> String {
    let printer = Printer::new(bank, look.notation());
    let formula = look.paint(Ink::Bold, &printer.formula(&converted.formula));
    let mut out = format!("{formula}  {}\n", look.paint(Ink::Dim, &format!("[{}]", converted.title)));
    let Translation { definitions, conversions } = &converted.translation;
    if !definitions.is_empty() {
        say!(out, "\n{NAMING}");
    }
    for definition in definitions {
        say!(out, "{INDENT}{}", printer.formula(&definition.equivalence()));
    }
    for conversion in conversions {
        if !definitions.is_empty() {
            say!(out, "\n{}: {}", heading(conversion), printer.formula(&conversion.formula));
        }
        write_stages(&mut out, conversion, bank, look);
    }
    look.fit(out)
}

fn write_stages(out: &mut String, conversion: &Conversion, bank: &Bank, look: Look) {
    let marks = if look.colour { ["\x1b[1;33m", "\x1b[0m"] } else { MARKS };
    for (number, stage) in (1..).zip(stages(conversion, bank, look.notation(), marks)) {
        let caption = if look.ascii { in_ascii(stage.caption()) } else { stage.caption().into() };
        say!(out, "  {number}. {}: {}", stage.name, look.paint(Ink::Dim, &caption));
        for result in &stage.result {
            write_underlined(out, result, look);
        }
        for remark in &stage.remarks {
            say!(out, "{INDENT}{remark}");
        }
    }
}

/// Wraps a formula, and puts a line of `^` under the parts that are between `MARKS`.
fn write_underlined(out: &mut String, formula: &str, look: Look) {
    let room = look.width.map_or(usize::MAX, |width| width - INDENT.len());
    let mut is_marked = false;
    for piece in wrap::pieces(formula, room, room) {
        let mut plain = String::new();
        let mut underline = String::new();
        for c in piece.chars() {
            if MARKS.iter().any(|mark| mark.starts_with(c)) {
                is_marked = MARKS[0].starts_with(c);
            } else {
                plain.push(c);
                underline += &if is_marked { "^" } else { " " }.repeat(c.width().unwrap_or(0));
            }
        }
        say!(out, "{INDENT}{plain}");
        if underline.contains('^') {
            say!(out, "{INDENT}{}", underline.trim_end());
        }
    }
}

fn in_ascii(law: &str) -> String {
    const SPELLINGS: [(&str, &str); 9] = [
        ("¬", "~"),
        ("∨", "|"),
        ("∧", "&"),
        ("→", "->"),
        ("↔", "<->"),
        ("∀x", "forall x"),
        ("∃x", "exists x"),
        ("∀", "forall"),
        ("∃", "exists"),
    ];
    SPELLINGS.into_iter().fold(law.into(), |text: String, (sign, spelling)| text.replace(sign, spelling))
}
