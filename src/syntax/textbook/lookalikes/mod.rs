//! Notations of logic books and other programs that look like something else in the textbook language.

mod connectives;
pub mod stops;

pub use self::connectives::check_connectives;

/// Whether the name is an atom as logic books write them: `P`, `Fa`, `Rxy`, `P1`, or one of `p` to `s`.
fn is_book_atom(name: &str) -> bool {
    const MOST_ARGUMENTS: usize = 3;
    let mut letters = name.chars().filter(|c| !c.is_numeric() && !"_'′".contains(*c));
    match letters.next() {
        Some(first) if !name.starts_with(first) => false,
        Some('A'..='Z') => letters.clone().all(|c| c.is_ascii_lowercase()) && letters.count() <= MOST_ARGUMENTS,
        Some('p'..='s') => letters.next().is_none(),
        _ => false,
    }
}
