//! A batch's rows as a table for the terminal, as CSV, as JUnit XML and as a page with a cactus plot.

use unicode_width::UnicodeWidthStr;

use super::journal::{Judgement, Row};
use crate::report::{escape, html::page_of_markup as page, say};

fn summary(rows: &[Row]) -> String {
    let counts = Judgement::ALL.map(|judgement| {
        format!("{} {}", rows.iter().filter(|row| row.outcome == judgement).count(), judgement.name())
    });
    format!("{} problems: {}", rows.len(), counts.join(", "))
}

pub fn text(rows: &[Row]) -> String {
    let (mut text, width) = (String::new(), rows.iter().map(|row| row.problem.width()).max().unwrap_or(0));
    for row in rows {
        let padding = " ".repeat(width - row.problem.width());
        let line = format!(
            "{:7}  {}{padding}  {:19} {:6.2} s  {}",
            row.outcome.name(),
            row.problem,
            row.status,
            row.seconds,
            row.detail
        );
        say!(text, "{}", line.trim_end().replace(char::is_control, " "));
    }
    text + &summary(rows) + "\n"
}

pub fn csv(rows: &[Row]) -> anyhow::Result<String> {
    let inert = crate::report::csv::guarded;
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["problem", "outcome", "status", "expected", "answers", "checked", "seconds", "detail"])?;
    for row in rows {
        let (expected, answers) = (row.expected.as_deref().unwrap_or_default(), row.answers.join("; "));
        writer.write_record(
            [
                &*row.problem,
                row.outcome.name(),
                &row.status,
                expected,
                &answers,
                &row.checked.to_string(),
                &row.seconds.to_string(),
                &row.detail,
            ]
            .map(inert),
        )?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

pub fn junit(rows: &[Row]) -> String {
    let element = |row: &Row| match row.outcome {
        Judgement::Ok => "",
        Judgement::Error => "error",
        _ if row.fails() => "failure",
        _ => "skipped",
    };
    let [failures, errors, skipped] =
        ["failure", "error", "skipped"].map(|name| rows.iter().filter(|row| element(row) == name).count());
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    say!(
        xml,
        "<testsuite name=\"prove\" tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\">",
        rows.len()
    );
    for row in rows {
        let message = escape(format!("{}: {} {}", row.outcome.name(), row.status, row.detail).trim_end());
        let inner =
            if element(row).is_empty() { String::new() } else { format!("<{} message=\"{message}\"/>", element(row)) };
        say!(
            xml,
            "  <testcase classname=\"prove\" name=\"{}\" time=\"{}\">{inner}</testcase>",
            escape(&row.problem),
            row.seconds
        );
    }
    xml + "</testsuite>\n"
}

pub fn html(rows: &[Row]) -> String {
    let mut body = format!("<h1>{}</h1>\n{}<table class=\"rows\">\n", summary(rows), cactus(rows));
    say!(
        body,
        "<tr><th>Outcome</th><th>Problem</th><th>Status</th><th>Expected</th><th>Seconds</th><th>Answers</th><th>Detail</th></tr>"
    );
    let mut rows: Vec<&Row> = rows.iter().collect();
    rows.sort_by_key(|row| std::cmp::Reverse(row.outcome));
    for row in rows {
        let cells = [
            row.outcome.name(),
            &row.problem,
            &row.status,
            row.expected.as_deref().unwrap_or_default(),
            &row.seconds.to_string(),
            &row.answers.join("; "),
            &row.detail,
        ];
        say!(body, "<tr><td>{}</td></tr>", cells.map(escape).join("</td><td>"));
    }
    page("prove batch", &(body + "</table>\n"))
}

/// How many problems are solved within each time, on a logarithmic scale.
fn cactus(rows: &[Row]) -> String {
    let mut times: Vec<f64> =
        rows.iter().filter(|row| row.outcome == Judgement::Ok).map(|row| row.seconds.clamp(0.001, 1e9)).collect();
    times.sort_by(f64::total_cmp);
    let decades = (times.last().unwrap_or(&1.0).log10().ceil() + 3.0).max(1.0);
    let x = |solved: usize| 80.0 + 520.0 * solved as f64 / rows.len().max(1) as f64;
    let y = |seconds: f64| 260.0 - 240.0 * (seconds.log10() + 3.0) / decades;
    let mut svg = String::from(
        "<svg class=\"picture\" width=\"640\" height=\"310\" role=\"img\" aria-label=\"cactus plot\">\n<path class=\"axis\" d=\"M80 20V260H600\"/>\n",
    );
    for seconds in (0..=decades as i32).map(|decade| 10f64.powi(decade - 3)) {
        say!(svg, "<text x=\"72\" y=\"{:.0}\" text-anchor=\"end\">{seconds} s</text>", y(seconds) + 4.0);
    }
    for solved in (0..=4).map(|quarter| rows.len() * quarter / 4) {
        say!(svg, "<text x=\"{:.0}\" y=\"278\" text-anchor=\"middle\">{solved}</text>", x(solved));
    }
    let points: Vec<String> =
        (1..).zip(&times).map(|(solved, &seconds)| format!("{:.1},{:.1}", x(solved), y(seconds))).collect();
    say!(
        svg,
        "<text x=\"340\" y=\"300\" text-anchor=\"middle\">problems solved</text>\n<polyline class=\"curve\" points=\"{}\"/>\n</svg>",
        points.join(" ")
    );
    svg
}
