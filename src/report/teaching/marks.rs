//! The marks of one student, or of a class, as text, CSV or JSON.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::SCHEMA;
use crate::report::csv::guarded;
use crate::report::{Ink, Look, json, say};
use crate::syntax::Diagnostic;
use crate::teaching::grade::{Fault, MarkedLine, Marks};

/// One student's work.
pub struct Submission {
    pub file: String,
    pub marks: Marks,
}

/// For one student, every line with its mark. For several, a line for each student.
pub fn text(class: &[Submission], look: Look) -> String {
    look.fit(match class {
        [only] => marked_lines(&only.marks, look) + &verdict(&only.marks, look) + "\n",
        _ => overview(class, look),
    })
}

fn marked_lines(marks: &Marks, look: Look) -> String {
    let digits = marks.lines.iter().map(|line| line.number.to_string().len()).max().unwrap_or(1);
    let mut out = String::new();
    for line in &marks.lines {
        let mark =
            if line.fault.is_some() { look.paint(Ink::BoldRed, "wrong") } else { look.paint(Ink::Green, "ok   ") };
        let remark =
            line.remark.as_ref().map_or(String::new(), |remark| look.paint(Ink::Dim, &format!("  [{remark}]")));
        say!(out, "  {mark} {:digits$}. {}{remark}", line.number, line.text);
        if let Some(fault) = &line.fault {
            say!(out, "        {:digits$}  {}", "", look.paint(Ink::Red, &fault.message));
        }
    }
    out
}

fn verdict(marks: &Marks, look: Look) -> String {
    let Some(fault) = &marks.fault else {
        return look.paint(Ink::BoldGreen, "The refutation is right.") + &look.paint(Ink::Dim, " [checked]");
    };
    let why = match marks.wrong() {
        0 => fault.message.clone(),
        1 => format!("1 of {} lines is wrong", marks.lines.len()),
        wrong => format!("{wrong} of {} lines are wrong", marks.lines.len()),
    };
    look.paint(Ink::BoldRed, &format!("This is no refutation: {why}."))
}

fn overview(class: &[Submission], look: Look) -> String {
    let column = class.iter().map(|submission| submission.file.width()).max().unwrap_or(0);
    let mut out = String::new();
    for Submission { file, marks } in class {
        let verdict = match &marks.fault {
            Some(fault) => format!("{}  {}", look.paint(Ink::Red, "wrong"), fault.message),
            None => look.paint(Ink::Green, "right"),
        };
        say!(out, "  {file}{}  {verdict}", " ".repeat(column - file.width()));
    }
    let right = class.iter().filter(|submission| submission.marks.correct).count();
    say!(out, "{right} of {} are right.", class.len());
    out
}

pub fn csv(class: &[Submission]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    _ = writer.write_record(["file", "correct", "lines", "wrong_lines", "fault", "message"]);
    for Submission { file, marks } in class {
        let (kind, message) = marks.fault.as_ref().map_or(("", ""), |fault| (fault.kind, &fault.message));
        let [lines, wrong] = [marks.lines.len(), marks.wrong()].map(|count| count.to_string());
        _ = writer.write_record([
            guarded(file),
            marks.correct.to_string(),
            lines,
            wrong,
            kind.into(),
            guarded(message),
        ]);
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into()
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    warnings: &'a [Diagnostic],
    results: Vec<SubmissionJson<'a>>,
}

#[derive(Serialize)]
struct SubmissionJson<'a> {
    file: &'a str,
    correct: bool,
    fault: &'a Option<Fault>,
    lines: &'a [MarkedLine],
}

pub fn json(class: &[Submission], warnings: &[Diagnostic]) -> String {
    let mut results = Vec::new();
    for Submission { file, marks } in class {
        results.push(SubmissionJson { file, correct: marks.correct, fault: &marks.fault, lines: &marks.lines });
    }
    json::line(&Document { schema: SCHEMA, warnings, results })
}
