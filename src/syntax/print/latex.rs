//! Names and prose for LaTeX, in what pdflatex takes with no package.

use unicode_normalization::UnicodeNormalization;

/// The commands for the letters from `α` on. Omicron has none.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma \
    tau upsilon varphi chi psi omega";
/// Each entry is a sign, and then its command.
const SIGNS: &str = "¬lnot ∨lor ∧land →to ←leftarrow ↔leftrightarrow ∀forall ∃exists ≠neq ≤leq ≥geq ∈in ∉notin ⊆subseteq \
    ⊂subset ∪cup ∩cap ·cdot ×times ∘circ ⊤top ⊥bot ⊕oplus …ldots ∅emptyset ∞infty ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi \
    ΣSigma ΦPhi ΨPsi ΩOmega";

fn command(c: char) -> Option<&'static str> {
    let greek = (c as usize).checked_sub('α' as usize).and_then(|place| GREEK.split(' ').nth(place));
    greek.filter(|&name| name != "-").or_else(|| SIGNS.split(' ').find_map(|entry| entry.strip_prefix(c)))
}

/// A Latin letter with one of the accents that TeX can put on any.
fn accented(c: char) -> Option<String> {
    let [letter, accent] = c.nfd().collect::<Vec<char>>()[..] else { return None };
    let place = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}"
        .chars()
        .position(|other| other == accent)?;
    letter.is_ascii_alphabetic().then(|| format!("\\{}{{{letter}}}", &"`'^~=u.\"rHvc"[place..=place]))
}

/// Text that LaTeX takes as it stands. A character that it lacks is written as its code.
pub fn latex_text(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '~' | '^' => format!("\\{c}{{}}"),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '$' => "{\\char36}".into(),
        '{' | '}' | '&' | '#' | '_' | '%' => format!("\\{c}"),
        ' '..='~' | 'ß' | 'æ' | 'Æ' | 'ø' | 'Ø' | 'œ' | 'Œ' | 'ł' | 'Ł' => c.to_string(),
        '′' | '’' => "'".into(),
        '″' => "''".into(),
        'ο' => "o".into(),
        '₀'..='₉' => format!("$_{}$", c as u32 - '₀' as u32),
        '⁻' => "$^-$".into(),
        '¹' => "$^1$".into(),
        _ => {
            let known = command(c).map(|command| format!("$\\{command}$")).or_else(|| accented(c));
            known.unwrap_or_else(|| format!("{{[U+{:04X}]}}", c as u32))
        }
    };
    text.chars().map(escape).collect()
}

/// A symbol's name, for math mode.
pub fn name(name: &str) -> String {
    if name.len() == 1 && name.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        name.into()
    } else {
        format!("\\textit{{{}}}", latex_text(name))
    }
}

#[test]
fn what_pdflatex_lacks_is_spelt_out() {
    assert_eq!(latex_text("Zoë_ω₂ ∀ 猫"), "Zo\\\"{e}\\_$\\omega$$_2$ $\\forall$ {[U+732B]}");
}
