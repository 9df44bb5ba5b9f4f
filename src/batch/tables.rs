//! A batch's rows as a table for the terminal, as CSV, as JUnit XML and as a page with a cactus plot.

use askama::Template;
use unicode_width::UnicodeWidthStr;

use super::journal::{Judgement, Row};
use crate::logic::sort;
use crate::report::csv::guarded;
use crate::report::{html, say};

fn summary(rows: &[Row]) -> String {
    let counts = Judgement::ALL.map(|judgement| {
        format!("{} {}", rows.iter().filter(|row| row.outcome == judgement).count(), judgement.name())
    });
    format!("{} problems: {}", rows.len(), counts.join(", "))
}

pub fn text(rows: &[Row]) -> String {
    let width = rows.iter().map(|row| row.problem.width()).max().unwrap_or(0);
    let mut out = String::new();
    for Row { outcome, problem, status, seconds, detail, .. } in rows {
        let padding = " ".repeat(width - problem.width());
        let line = format!("{:7}  {problem}{padding}  {status:19} {seconds:6.2} s  {detail}", outcome.name());
        say!(out, "{}", line.trim_end().replace(char::is_control, " "));
    }
    out + &summary(rows) + "\n"
}

pub fn csv(rows: &[Row]) -> anyhow::Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["problem", "outcome", "status", "expected", "answers", "checked", "seconds", "detail"])?;
    for row in rows {
        let cells = [
            &*row.problem,
            row.outcome.name(),
            &row.status,
            row.expected.as_deref().unwrap_or_default(),
            &row.answers.join("; "),
            &row.checked.to_string(),
            &row.seconds.to_string(),
            &row.detail,
        ];
        writer.write_record(cells.map(guarded))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

#[derive(Template)]
#[template(path = "junit.xml")]
struct Junit<'a> {
    rows: &'a [Row],
}

impl Junit<'_> {
    /// The element by which JUnit says that a test has not passed.
    fn element(row: &Row) -> Option<&'static str> {
        match row.outcome {
            Judgement::Ok => None,
            Judgement::Error => Some("error"),
            _ if row.fails() => Some("failure"),
            _ => Some("skipped"),
        }
    }

    fn count(&self, element: &str) -> usize {
        self.rows.iter().filter(|row| Self::element(row) == Some(element)).count()
    }

    fn message(row: &Row) -> String {
        format!("{}: {} {}", row.outcome.name(), row.status, row.detail).trim_end().into()
    }
}

pub fn junit(rows: &[Row]) -> String {
    Junit { rows }.to_string()
}

#[derive(Template)]
#[template(path = "batch.html")]
struct Page<'a> {
    summary: String,
    plot: CactusPlot,
    /// The worst first.
    rows: Vec<&'a Row>,
}

pub fn html(rows: &[Row]) -> String {
    let mut sorted: Vec<&Row> = rows.iter().collect();
    sort::by_key(&mut sorted, |row| std::cmp::Reverse(row.outcome));
    html::page("prove batch", &Page { summary: summary(rows), plot: CactusPlot::new(rows), rows: sorted })
}

/// How many problems are solved within each time. The time is on a logarithmic scale that begins at a millisecond.
struct CactusPlot {
    time_labels: Vec<AxisLabel>,
    count_labels: Vec<AxisLabel>,
    /// Each as `x,y`.
    points: Vec<String>,
}

struct AxisLabel {
    /// The coordinate along the axis.
    position: String,
    text: String,
}

impl CactusPlot {
    /// The area between the axes, which the template draws.
    const LEFT: f64 = 80.0;
    const WIDTH: f64 = 520.0;
    const BOTTOM: f64 = 260.0;
    const HEIGHT: f64 = 240.0;

    fn new(rows: &[Row]) -> CactusPlot {
        let solved = rows.iter().filter(|row| row.outcome == Judgement::Ok);
        let mut times: Vec<f64> = solved.map(|row| row.seconds.clamp(0.001, 1e9)).collect();
        sort::by(&mut times, f64::total_cmp);
        let decades = (times.last().unwrap_or(&1.0).log10().ceil() + 3.0).max(1.0);
        let x = |count: usize| Self::LEFT + Self::WIDTH * count as f64 / rows.len().max(1) as f64;
        let y = |seconds: f64| Self::BOTTOM - Self::HEIGHT * (seconds.log10() + 3.0) / decades;
        let time_label =
            |seconds| AxisLabel { position: format!("{:.0}", y(seconds) + 4.0), text: format!("{seconds} s") };
        let count_label = |count| AxisLabel { position: format!("{:.0}", x(count)), text: count.to_string() };
        CactusPlot {
            time_labels: (0..=decades as i32).map(|decade| time_label(10f64.powi(decade - 3))).collect(),
            count_labels: (0..=4).map(|quarter| count_label(rows.len() * quarter / 4)).collect(),
            points: (1..).zip(&times).map(|(count, &seconds)| format!("{:.1},{:.1}", x(count), y(seconds))).collect(),
        }
    }
}
