//! Shortening a long proof: a clause that is resolved with one unit clause after another takes a single line.
//!
//! ```text
//! 7. R[1a, 2]  ¬Q ∨ ¬R ∨ S
//! 8. R[7a, 3]  ¬R ∨ S            becomes      7. R[1, 2, 3, 4]  S
//! 9. R[8a, 4]  S
//! ```

use crate::syntax::Notation;
use crate::teaching::lines::{FoldedStep, Line, LineKind, Parent, Tag};

/// A proof with at most this many lines shows every step.
const LONGEST_UNFOLDED: usize = 24;

/// A resolution with a unit clause. Each field is the index of a line.
#[derive(Clone, Copy)]
struct UnitStep {
    /// The parent that loses a literal.
    main: usize,
    unit: usize,
    result: usize,
}

/// The ways to see a line as a resolution with a unit clause. There are two if both parents are units.
fn unit_steps(lines: &[Line], result: usize) -> Vec<UnitStep> {
    let line = &lines[result];
    let (Some(Tag::RESOLUTION), [a, b]) = (line.rule, &line.parents[..]) else { return Vec::new() };
    let both = [UnitStep { main: a.line, unit: b.line, result }, UnitStep { main: b.line, unit: a.line, result }];
    both.into_iter().filter(|step| lines[step.unit].is_unit).collect()
}

pub fn fold(lines: Vec<Line>, notation: Notation) -> Vec<Line> {
    if lines.len() <= LONGEST_UNFOLDED {
        return lines;
    }
    let mut uses = vec![0; lines.len()];
    for parent in lines.iter().flat_map(|line| &line.parents) {
        uses[parent.line] += 1;
    }
    // For each line, the run of steps that ends with it.
    let mut runs: Vec<Vec<UnitStep>> = vec![Vec::new(); lines.len()];
    let mut is_hidden = vec![false; lines.len()];
    for at in 0..lines.len() {
        let steps = unit_steps(&lines, at);
        let continues_run = |step: &&UnitStep| {
            !runs[step.main].is_empty() && uses[step.main] == 1 && lines[step.main].kind == LineKind::Derived
        };
        if let Some(&step) = steps.iter().find(continues_run) {
            is_hidden[step.main] = true;
            runs[at] = std::mem::take(&mut runs[step.main]);
            runs[at].push(step);
        } else if let Some(&step) = steps.first() {
            runs[at].push(step);
        }
    }
    let mut new_index = vec![0; lines.len()];
    let mut kept = Vec::new();
    for at in (0..lines.len()).filter(|&at| !is_hidden[at]) {
        let mut line = lines[at].clone();
        if runs[at].len() > 1 {
            show_run(&mut line, &runs[at], &lines, notation);
        }
        for parent in &mut line.parents {
            parent.line = new_index[parent.line];
        }
        new_index[at] = kept.len();
        kept.push(line);
    }
    kept
}

/// Makes the last line of a run stand for all of it.
fn show_run(line: &mut Line, run: &[UnitStep], lines: &[Line], notation: Notation) {
    line.unifier.clear();
    line.parents = vec![Parent { line: run[0].main, literal: None }];
    for step in run {
        let result = &lines[step.result];
        line.parents.push(Parent { line: step.unit, literal: None });
        line.folded.push(FoldedStep { unifier: result.unifier.clone(), clause: result.text(notation) });
    }
}
