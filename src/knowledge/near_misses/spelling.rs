//! Whether one name is likely a misspelling of another.
//!
//! Many names are one letter apart on purpose: `p1` and `p2`, `PlayerA` and `PlayerB`, `Cat` and `Bat`, `Typical` and
//! `Atypical`. So a difference does not count in a digit, in a short word, or in the first letter.

/// How two names differ. The later variants are more surely a mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slip {
    /// One letter of a short word is another, as in `Lives` and `Loves`.
    OtherLetter,
    /// A letter is missing or extra, two are swapped, or one letter of a long word is another.
    Typo,
    /// They differ only in case, in underscores or hyphens, or by a plural.
    Form,
}

/// A summary of a name, by which most pairs are told apart in a few instructions.
#[derive(Clone, Copy, Debug)]
pub struct Sketch {
    /// A bit for each letter that the name has.
    letters: u32,
    /// A hash of its digits.
    digits: u32,
    length: u32,
}

impl Sketch {
    pub fn of(name: &str) -> Sketch {
        let mut sketch = Sketch { letters: 0, digits: 0, length: 0 };
        for c in name.chars().filter(|&c| !is_separator(c)).flat_map(char::to_lowercase) {
            if c.is_numeric() {
                sketch.digits = sketch.digits.wrapping_mul(31).wrapping_add(c.into());
            } else {
                sketch.letters |= 1 << (u32::from(c) % 32);
            }
            sketch.length += 1;
        }
        sketch
    }

    /// False only if `slip` would find none. The widest difference is that of `City` and `Cities`.
    pub fn may_be_near(self, other: Sketch) -> bool {
        self.digits == other.digits
            && self.length.abs_diff(other.length) <= 2
            && (self.letters ^ other.letters).count_ones() <= 4
    }
}

fn is_separator(c: char) -> bool {
    matches!(c, '_' | '-' | ' ')
}

/// The words of a name, in small letters: `is`, `part` and `of` for `isPart_of`.
fn words(name: &str) -> Vec<Vec<char>> {
    let mut words: Vec<Vec<char>> = Vec::new();
    let mut last = '_';
    for c in name.chars() {
        if !last.is_alphabetic() || !c.is_alphabetic() || c.is_uppercase() && last.is_lowercase() {
            words.push(Vec::new());
        }
        if let Some(word) = words.last_mut().filter(|_| !is_separator(c)) {
            word.extend(c.to_lowercase());
        }
        last = c;
    }
    words.retain(|word| !word.is_empty());
    words
}

fn is_plural(plural: &[char], singular: &[char]) -> bool {
    let [plural, singular] = [plural, singular].map(String::from_iter);
    let with_ending =
        |old: &str, new: &str| singular.strip_suffix(old).is_some_and(|stem| plural.strip_prefix(stem) == Some(new));
    singular.len() >= 3
        && (with_ending("", "s") || with_ending("", "es") || with_ending("y", "ies") || with_ending("man", "men"))
}

/// How two different words differ, if that is by one slip.
fn slip_in_word(a: &[char], b: &[char]) -> Option<Slip> {
    const SHORTEST: usize = 4;
    const LONG: usize = 6;
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if is_plural(a, b) || is_plural(b, a) {
        return Some(Slip::Form);
    }
    let at = short.iter().zip(long).take_while(|(a, b)| a == b).count();
    let is_swap = at + 1 < short.len()
        && short[at] == long[at + 1]
        && short[at + 1] == long[at]
        && short[at + 2..] == long[at + 2..];
    if is_swap {
        (long.len() >= 3).then_some(Slip::Typo)
    } else if at == 0 || long.len() < SHORTEST {
        None
    } else if short.len() == long.len() {
        (short[at + 1..] == long[at + 1..]).then_some(if long.len() >= LONG { Slip::Typo } else { Slip::OtherLetter })
    } else {
        // `Even` and `Event`, or `Plane` and `Planet`, are two words as often as not.
        let is_at_end = at == short.len() && long[at] != long[at - 1];
        (short[at..] == long[at + 1..]).then_some(if is_at_end || long.len() == SHORTEST {
            Slip::OtherLetter
        } else {
            Slip::Typo
        })
    }
}

/// How two different names differ, if one is likely a misspelling of the other.
pub fn slip(a: &str, b: &str) -> Option<Slip> {
    let (a, b) = (words(a), words(b));
    let joined = a.concat();
    if joined == b.concat() {
        return (joined.iter().filter(|c| c.is_alphabetic()).count() >= 3).then_some(Slip::Form);
    }
    let mut different = a.iter().zip(&b).filter(|(a, b)| a != b);
    match (different.next(), different.next()) {
        (Some((first, second)), None) if a.len() == b.len() => slip_in_word(first, second),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_found_and_pass_the_quick_test() {
        for (expected, pairs) in [
            (
                Slip::Form,
                "Humans/Human human/Human part_of/partOf PartOf/partof Cities/City Men/Man has_parts/has_part",
            ),
            (
                Slip::Typo,
                "parnet/parent Mortel/Mortal Studnt/Student Humann/Human Mna/Man is_frend_of/is_friend_of Élvèe/Élève",
            ),
            (Slip::OtherLetter, "Lives/Loves Even/Event Brd/Bird"),
        ] {
            for (a, b) in pairs.split(' ').filter_map(|pair| pair.split_once('/')) {
                assert_eq!([slip(a, b), slip(b, a)], [Some(expected); 2], "{a} {b}");
                assert!(Sketch::of(a).may_be_near(Sketch::of(b)), "{a} {b}");
            }
        }
    }

    #[test]
    fn names_that_differ_on_purpose_are_no_slip() {
        let pairs = "p/P p1/p2 node12/node21 PlayerA/PlayerB Cat/Bat Cat/Car Typical/Atypical Male/Female Father/Mother \
                     v1_xboole/r1_xboole is/as edge/edge2 rel/rel' </≤ _/__ Tall/Fall";
        for (a, b) in pairs.split(' ').filter_map(|pair| pair.split_once('/')) {
            assert_eq!([slip(a, b), slip(b, a)], [None; 2], "{a} {b}");
        }
    }
}
