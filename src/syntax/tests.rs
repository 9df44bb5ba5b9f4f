use super::*;
use crate::logic::{Claim, Formula, Limits, Origin, Symbol};
use crate::testing::random_formula;

fn reading(text: &str) -> Result<Reading, ReadError> {
    read(vec![SourceFile::text("kb.fol", text)], &ReadOptions::default(), &Limits::default())
}

/// Each statement as it was read.
fn shown(text: &str) -> String {
    let Reading { bank, problem, .. } = reading(text).unwrap();
    let statements =
        problem.statements.iter().map(|statement| Printer::new(&bank, Notation::Unicode).claim(&statement.claim));
    statements.collect::<Vec<_>>().join(" / ")
}

fn errors(text: &str) -> Vec<String> {
    let Err(ReadError::Invalid(errors)) = reading(text) else { panic!("{text} was read") };
    errors.iter().map(|error| format!("{}:{} {}", error.line, error.column, error.message)).collect()
}

#[test]
fn precedence_and_scope() {
    for (text, reading) in [
        ("A | B & ~C -> D <-> E", "(A ∨ (B ∧ ¬C) → D) ↔ E"),
        ("A -> B -> C", "A → (B → C)"),
        ("h :- a, b ; c.", "(a ∧ b) ∨ c → h"),
        ("∀x∃yR(x,y)", "∀x ∃y R(x, y)"),
        ("∀x,y ∃w ∀z. R(x,y,w) ∧ Q(z,w)", "∀x ∀y ∃w ∀z (R(x, y, w) ∧ Q(z, w))"),
        ("∀x y (R(x, y))", "∀x ∀y R(x, y)"),
        ("∀a,b(R(a,b))", "∀a ∀b R(a, b)"),
        ("forall x, P(x) & Q(x)", "∀x (P(x) ∧ Q(x))"),
        ("∀x f(x) = x", "∀x (f(x) = x)"),
        ("∀x P(x) → Q", "∀x P(x) → Q"),
        ("∀x ∃y P(x, y) → Q(y)", "∀x ∃y (P(x, y) → Q(y))"),
        ("∃x Rain.\nP(a)", "∃x (Rain) / P(a)"),
        ("P(a)\n-Q(a)\n-> R", "P(a) / ¬Q(a) → R"),
        ("(¬A(x), S(x))", "∀x (¬A(x) ∨ S(x))"),
        ("p([a, b | T], 'New York', 1.5).", "∀T p([a, b | T], 'New York', 1.5)"),
        ("∃!x King(x)", "∃x' ∀x (King(x) ↔ x = x')"),
        ("m(e, x) = x\n?- m(e, e) = e", "∀x (m(e, x) = x)"),
        ("a + b * c - d = a * b * c", "(a + b * c) - d = (a * b) * c"),
        ("((a ∘ b))⁻¹ = -a⁻¹ ⋅ b", "(a ∘ b)⁻¹ = (-(a⁻¹)) · b"),
        ("(-a) + a = 0 & -1 < a", "(-a) + a = 0 ∧ (-1) < a"),
        ("~(a ∈ b) -> a >= b <-> c", "(a ∉ b → a ≥ b) ↔ c"),
        ("∀x x - x = 0", "∀x (x - x = 0)"),
        ("∀x y -R(x, y)", "∀x ∀y ¬R(x, y)"),
        ("a = b\n-P(a)", "a = b / ¬P(a)"),
        ("a <= b", "b → a"),
        ("not(not(a)) = a", "not(not(a)) = a"),
        ("(x)(∃y)∼Rxy ∨ Rain", "∀x ∃y ¬R(x, y) ∨ Rain"),
        ("(∀x,y)(∃z∈a)(Rxy → Sz)", "∀x ∀y ∃z (z ∈ a ∧ (R(x, y) → S(z)))"),
        ("∃xFx ∧ ∀y(Fy → Sunny)", "∃x F(x) ∧ ∀y (F(y) → Sunny)"),
        ("∀x∀y(Rxy → x = y)", "∀x ∀y (R(x, y) → x = y)"),
        ("∀xMax\n  P(xMax)", "∀xMax P(xMax)"),
        ("(∀x P(x))\nQ", "∀x P(x) / Q"),
        ("∀x,y∈A∪B (x < y)", "∀x ∀y (x ∈ A ∪ B ∧ y ∈ A ∪ B → x < y)"),
        ("∀x∈A(P(x) → Q)", "∀x (x ∈ A → (P(x) → Q))"),
        ("∀x, x ∈ a.\nQ", "∀x (x ∈ a) / Q"),
        ("∀ε>0 ∃δ∈f(ε). P(δ, ε) ∧ Q(δ)", "∀ε (ε > 0 → ∃δ (δ ∈ f(ε) ∧ (P(δ, ε) ∧ Q(δ))))"),
        ("there exists x P(x) & For all y P(y)", "∃x P(x) ∧ ∀y P(y)"),
        (
            r"$\forall{x}\;\left( \text{Is\_odd}(x_{1}) \to x^{-1} \not= \alpha \right)$",
            "∀x_1 ∀x (Is_odd(x_1) → x⁻¹ ≠ α)",
        ),
        ("{P → Q, P} |= Q", "P → Q / P"),
        ("P|-Q", "P ∨ ¬Q"),
        ("p() | □ | () ::: a gloss", "p ∨ ⊥ ∨ ⊥"),
        ("?x = a", "∀?x (?x = a)"),
        ("p(_, _1, _).", "∀_1 ∀_1' ∀_2 p(_1, _1', _2)"),
        ("P(_, _1, _1').", "∀_1 ∀_1' ∀_1'' P(_1, _1', _1'')"),
        ("P(_1', _, _1).", "∀_1' ∀_2 ∀_1 P(_1', _2, _1)"),
    ] {
        assert_eq!(shown(text), reading);
    }
}

#[test]
fn facts_read_alike_on_the_quick_path_and_the_general_one() {
    for facts in ["e(n1,n2).\nf(X, a).\n", "Edge(a,x).\nEdge(_,7).\n", "not(p).\nforall(x).\ntrue(a).\n"] {
        assert_eq!(shown(facts), shown(&facts.replace(").", ") .")));
    }
}

#[test]
fn printing_and_reading_back_gives_the_same_formula() {
    let mut random = fastrand::Rng::with_seed(3);
    let awkward =
        ["'not'('a b', \"it's\", 'x') & 'true' & ∀x 'P<&\"\\\\'(x, 'x', '_', '')", "∀x (y(x)) & ∀X (P(X) → X = or)"];
    let unused = ["∀x iZ Do", "∀iZ [a = b]", "∃y1Max [A ∧ B]", "∀xP (A ∧ P(xP))"];
    for text in
        (0..300).map(|_| random_formula(&mut random, 5, 0)).chain(awkward.into_iter().chain(unused).map(Into::into))
    {
        let Reading { mut bank, problem, .. } = reading(&text).unwrap();
        let Claim::Formula(formula) = &problem.statements[0].claim else { panic!() };
        for notation in [Notation::Unicode, Notation::Ascii] {
            let printed = Printer::new(&bank, notation).formula(formula);
            assert_eq!(&read_exactly(&printed, &[], Origin::User, &mut bank).unwrap(), formula, "{printed}");
        }
        let tptp =
            reading(&format!("fof(a, axiom, {}).", Printer::new(&bank, Notation::Tptp).formula(formula))).unwrap();
        assert!(matches!(&tptp.problem.statements[0].claim, Claim::Formula(other) if other.size() == formula.size()));
    }
}

/// A random term of operators, with every bracket, and with the names that are hardest to tell from something else.
fn random_operation(random: &mut fastrand::Rng, depth: u32) -> String {
    let leaves = ["a", "x", "1", "-1", "2.5", "'not'", "'or'", "'true'", "'*'", "[]", "[a | x]", "a-b", "'x'"];
    if depth == 0 || random.u32(..4) == 0 {
        return leaves[random.usize(..leaves.len())].into();
    }
    let [left, right] = [(); 2].map(|()| random_operation(random, depth - 1));
    match random.u32(2..9) {
        2 => format!("-({left})"),
        3 => format!("({left})⁻¹"),
        4 => format!("{}({left})", ["f", "not", "and", "'+'"][random.usize(..4)]),
        _ => format!("({left}) {} ({right})", ["*", "·", "/", "∘", "∩", "+", "-", "∪"][random.usize(..8)]),
    }
}

#[test]
fn operators_print_and_read_back() {
    let mut random = fastrand::Rng::with_seed(5);
    let relations = ["'<'", "'>'", "'≤'", "'≥'", "'∈'", "'⊆'", "'⊂'", "P"];
    for _ in 0..1_500 {
        let [a, b] = [(); 2].map(|()| random_operation(&mut random, 3));
        let relation = relations[random.usize(..8)];
        let sign = ["", "¬", "¬¬", "∃y "][random.usize(..4)];
        let text = format!("∀x ({sign}{relation}({a}, {b}) → ∀x {sign}Q({b}))");
        let Reading { mut bank, problem, .. } = reading(&text).expect(&text);
        let Claim::Formula(formula) = &problem.statements[0].claim else { panic!() };
        // Each term also stands on the left of an equation, where it is most like a formula.
        let mut parts = vec![formula.clone()];
        formula.for_each_atom(&mut |atom| {
            let side = bank.terms.arg(atom, 0);
            parts.push(
                Formula::Atom(bank.terms.app(Symbol::EQUALS, &[side, side])).forall(&[bank.signature.variable("x")]),
            );
        });
        let formula = Formula::Or(parts);
        for notation in [Notation::Unicode, Notation::Ascii] {
            let printed = Printer::new(&bank, notation).formula(&formula);
            assert_eq!(read_exactly(&printed, &[], Origin::User, &mut bank).expect(&printed), formula, "{printed}");
        }
    }
}

#[test]
fn a_minus_that_could_belong_to_a_term_is_refused() {
    for text in ["-x + x = 0", "-(-x) = x", "-a < b", "-a = b\nP(-a)"] {
        assert_eq!(errors(text), ["1:1 this `-` may negate the formula, or only its first term"]);
    }
    assert_eq!(shown("-a = b"), "a ≠ b");
}

#[test]
fn several_errors_are_reported_in_a_users_words() {
    let expected = [
        "1:4 expected `,` or `)`, found `.`",
        "2:6 expected a connective or the end of the statement, found `r`",
        "4:7 expected a formula, found the end of the input",
    ];
    assert_eq!(errors("p(a.\nq(b) r.\nfine.\nP(a) &\n"), expected);
    assert_eq!(
        errors("fof(a, axiom, p(X) => q => r).\nfof(b, axiom, p("),
        ["1:25 `=>` follows `=>` without brackets", "2:17 expected a name or a variable, found the end of the input"]
    );
}

#[test]
fn encodings_give_the_same_statements() {
    let text = "Café(né)\r\nBar(“x y”)";
    let utf16 =
        |bom: &[u8]| bom.iter().copied().chain(text.encode_utf16().flat_map(u16::to_le_bytes)).collect::<Vec<u8>>();
    let decomposed = format!("\u{FEFF}{}", text.replace('é', "e\u{301}"));
    for (bytes, warnings) in [
        (utf16(&[0xFF, 0xFE]), 0),
        (utf16(&[]), 0),
        (decomposed.into(), 0),
        (encoding_rs::WINDOWS_1252.encode(text).0.into(), 1),
    ] {
        let reading = read(
            vec![SourceFile { name: "kb".into(), path: None, bytes, table: None }],
            &ReadOptions::default(),
            &Limits::default(),
        )
        .unwrap();
        let names: Vec<&str> =
            reading.bank.signature.symbols().skip(3).map(|symbol| reading.bank.signature.name(symbol)).collect();
        assert_eq!((names, reading.warnings.len()), (vec!["Café", "né", "Bar", "x y"], warnings));
    }
}

#[test]
fn one_number_has_one_spelling() {
    assert_eq!(shown("fof(a, axiom, p(+1, 2/4, 1.50, 15e-1, -0, 1e3))."), "p(1, 1/2, 1.5, 1.5, 0, 1000.0)");
}
