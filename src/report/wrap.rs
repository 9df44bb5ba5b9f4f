//! Breaking lines where a reader would: between a reason and its clause, at the outermost connective or comma.

use unicode_width::UnicodeWidthChar;

/// A visible character.
struct Cell {
    /// The byte at which it begins, with the ANSI codes that come before it.
    start: usize,
    character: char,
    /// The number of brackets that are open after it.
    depth: usize,
}

fn cells(line: &str) -> Vec<Cell> {
    let mut cells = Vec::new();
    let mut codes_start = None;
    let mut is_in_code = false;
    let mut depth = 0usize;
    for (at, character) in line.char_indices() {
        if is_in_code {
            is_in_code = character != 'm';
        } else if character == '\x1b' {
            is_in_code = true;
            codes_start.get_or_insert(at);
        } else {
            match character {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            cells.push(Cell { start: codes_start.take().unwrap_or(at), character, depth });
        }
    }
    cells
}

/// How many of the cells fit in `room` columns. It is at least one, so that breaking makes progress.
fn count_fitting(cells: &[Cell], room: usize) -> usize {
    let mut used = 0;
    let fits = |cell: &&Cell| {
        used += cell.character.width().unwrap_or(0);
        used <= room
    };
    cells.iter().take_while(fits).count().max(1)
}

/// The best space at which to end a piece that begins at `start` and may reach to `end`.
fn best_break(cells: &[Cell], start: usize, end: usize) -> Option<usize> {
    let first_word = start + cells[start..].iter().take_while(|cell| cell.character == ' ').count();
    let cost = |&at: &usize| {
        let before = cells[at - 1].character;
        let after = cells.get(at + 1).map_or(' ', |cell| cell.character);
        let tightness = match (before, after) {
            (_, ' ') => 0,
            (_, '→' | '↔' | '←') => 1,
            (_, '∨' | '∧' | '|' | '&') | (',', _) => 2,
            _ => 3,
        };
        // A break that leaves the line nearly empty is the last resort. Among equals, the latest wins.
        let is_nearly_empty = 4 * (at - start) < end - start;
        (is_nearly_empty, cells[at].depth, tightness, end - at)
    };
    (first_word + 1..=end).filter(|&at| cells[at].character == ' ' && cells[at - 1].character != ' ').min_by_key(cost)
}

/// The pieces of a line, of which the first has at most `first` columns and the others `later`.
pub fn pieces(line: &str, first: usize, later: usize) -> Vec<&str> {
    let cells = cells(line);
    let mut pieces = Vec::new();
    // Where the current piece begins, as a cell and as a byte.
    let mut start = 0;
    let mut start_byte = 0;
    loop {
        let end = start + count_fitting(&cells[start..], if pieces.is_empty() { first } else { later });
        if end >= cells.len() {
            break;
        }
        let cut = best_break(&cells, start, end).unwrap_or(end);
        let Some(next) = (cut..cells.len()).find(|&at| cells[at].character != ' ') else { break };
        pieces.push(line[start_byte..cells[next].start].trim_end_matches(' '));
        start = next;
        start_byte = cells[next].start;
    }
    pieces.push(&line[start_byte..]);
    pieces
}

/// Wraps each line to `width` columns. The rest of an indented line is indented further, and past its number if it has
/// one.
pub fn wrap(text: &str, width: usize) -> String {
    let mut wrapped = String::with_capacity(text.len());
    for line in text.lines() {
        if line.len() <= width {
            wrapped.extend([line, "\n"]);
            continue;
        }
        let margin = line.len() - line.trim_start_matches(' ').len();
        let line = &line[margin.saturating_sub(width / 2)..];
        let margin = margin.min(width / 2);
        let number = line[margin..].bytes().take_while(u8::is_ascii_digit).count();
        let indent = if margin == 0 { 0 } else { (margin + number + 4).min(2 * width / 3) };
        wrapped += &pieces(line, width, width - indent).join(&format!("\n{}", " ".repeat(indent)));
        wrapped.push('\n');
    }
    wrapped
}

#[cfg(test)]
mod tests {
    use unicode_width::UnicodeWidthStr;

    use super::*;

    #[test]
    fn a_clause_breaks_at_its_connectives() {
        let line = "  1. \x1b[1mP(a, b, c) ∨ Q(a, b, c) ∨ R(a, b)\x1b[0m";
        assert_eq!(wrap(line, 34), "  1. \x1b[1mP(a, b, c) ∨ Q(a, b, c)\n       ∨ R(a, b)\x1b[0m\n");
    }

    #[test]
    fn every_line_fits_and_only_spaces_change() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let line: String = (0..random.usize(..200))
                .filter_map(|_| random.choice("   ab1(),∨猫".chars().collect::<Vec<_>>()))
                .collect();
            let width = random.usize(20..60);
            let wrapped = wrap(&line, width);
            assert!(wrapped.lines().all(|line| line.trim_end().width() <= width), "{wrapped}");
            assert_eq!(wrapped.replace([' ', '\n'], ""), line.replace(' ', ""));
        }
    }
}
