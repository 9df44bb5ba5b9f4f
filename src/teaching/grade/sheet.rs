//! The marks of one student, or of a class, as text, CSV or JSON.

use unicode_width::UnicodeWidthStr;

use super::Marks;
use crate::report::csv::guarded;
use crate::report::{Look, say};
use crate::syntax::Diagnostic;

/// Each with the name of its file.
type Class = [(String, Marks)];

fn lines(marks: &Marks, look: Look) -> String {
    let (mut text, digits) =
        (String::new(), marks.lines.iter().map(|line| line.number.to_string().len()).max().unwrap_or(1));
    for line in &marks.lines {
        let mark = if line.fault.is_some() { look.paint("1;31", "wrong") } else { look.paint("32", "ok   ") };
        let remark = line.remark.as_ref().map_or(String::new(), |remark| look.paint("2", &format!("  [{remark}]")));
        say!(text, "  {mark} {:digits$}. {}{remark}", line.number, line.text);
        line.fault.iter().for_each(|fault| say!(text, "        {:digits$}  {}", "", look.paint("31", &fault.message)));
    }
    let verdict = match (&marks.fault, marks.wrong()) {
        (None, _) => look.paint("1;32", "The refutation is right.") + &look.paint("2", " [checked]"),
        (Some(fault), 0) => look.paint("1;31", &format!("This is no refutation: {}.", fault.message)),
        (_, wrong) => look.paint(
            "1;31",
            &format!(
                "This is no refutation: {wrong} of {} lines {} wrong.",
                marks.lines.len(),
                if wrong == 1 { "is" } else { "are" }
            ),
        ),
    };
    text + &verdict + "\n"
}

pub fn text(class: &Class, look: Look) -> String {
    if let [(_, marks)] = class {
        return look.fit(lines(marks, look));
    }
    let (column, mut text) = (class.iter().map(|own| own.0.width()).max().unwrap_or(0), String::new());
    for (name, marks) in class {
        let verdict = marks
            .fault
            .as_ref()
            .map_or(look.paint("32", "right"), |fault| format!("{}  {}", look.paint("31", "wrong"), fault.message));
        say!(text, "  {name}{}  {verdict}", " ".repeat(column - name.width()));
    }
    say!(text, "{} of {} are right.", class.iter().filter(|own| own.1.correct).count(), class.len());
    look.fit(text)
}

pub fn csv(class: &Class) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    _ = writer.write_record(["file", "correct", "lines", "wrong_lines", "fault", "message"]);
    for (name, marks) in class {
        let (kind, message) = marks.fault.as_ref().map_or(("", ""), |fault| (fault.kind, &fault.message));
        let [lines, wrong] = [marks.lines.len(), marks.wrong()].map(|count| count.to_string());
        _ = writer.write_record([
            guarded(name),
            marks.correct.to_string(),
            lines,
            wrong,
            kind.into(),
            guarded(message),
        ]);
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into()
}

pub fn json(class: &Class, warnings: &[Diagnostic]) -> String {
    let result = |(name, marks): &(String, Marks)| serde_json::json!({"file": name, "correct": marks.correct, "fault": marks.fault, "lines": marks.lines});
    format!(
        "{}\n",
        serde_json::json!({"schema": 1, "warnings": warnings, "results": class.iter().map(result).collect::<Vec<_>>()})
    )
}
