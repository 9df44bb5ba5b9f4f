//! Many-sorted TPTP.

use crate::{folder, prove, prove_in};

const PETS: &str = "tff(s1, type, cat: $tType). tff(s2, type, owner: $tType).
tff(d1, type, tom: cat). tff(d2, type, ann: owner). tff(d3, type, bo: owner). tff(d4, type, keeper: cat > owner).
tff(d5, type, feeds: (owner * cat) > $o).
tff(fed, axiom, ![C: cat]: feeds(keeper(C), C)). tff(one, axiom, ![X: cat, Y: cat]: X = Y).
";

#[test]
fn a_query_gets_its_sorts_from_its_use() {
    let ask = |query| prove(&["-", "-q", query, "--format=json"], PETS);
    assert_eq!(ask("feeds(Who, tom)").json()["results"][0]["answers"][0][0]["Who"], "keeper(tom)");
    assert_eq!(ask("?[O: owner]: ![C: cat]: feeds(O, C)").code, 0);
    let model = &ask("ann = bo").json()["results"][0]["model"];
    assert_eq!((&model["sorts"][0]["name"], model["sorts"][0]["domain"].as_array().unwrap().len()), (&"cat".into(), 1));
    for (query, message) in [
        ("tom = ann", "the sorts cat and owner"),
        ("feeds(tom, tom)", "argument 1"),
        ("feeds(al, tom)", "not declared"),
    ] {
        assert!(ask(query).err.contains(message), "{query}");
    }
}

#[test]
fn what_goes_beyond_sorts_is_refused_by_name() {
    for (statement, name) in [
        ("tff(a, type, f: $int > $int).", "arithmetic"),
        ("tff(a, axiom, p(1)).", "arithmetic"),
        ("tff(a, type, nil: !>[A: $tType]: list(A)).", "polymorphism"),
        ("tff(a, type, list: $tType > $tType).", "polymorphism"),
        ("tff(a, type, p: ($o * $i) > $o).", "Boolean"),
        ("tff(a, axiom, ![P: $o]: P).", "Boolean"),
        ("tff(a, axiom, p(q & r)).", "Boolean"),
        ("tff(a, axiom, p($true)).", "Boolean"),
        ("tff(a, axiom, p = $false).", "Boolean"),
        ("tff(a, axiom, p = (q | r)).", "Boolean"),
        ("tff(a, axiom, $ite(p, q, r)).", "Boolean"),
        ("tff(a, axiom, p(-1.5)).", "arithmetic"),
        ("tff(a, type, list: $i > $tType).", "polymorphism"),
        ("tff(a, axiom, ![X: list($i)]: p(X)).", "polymorphism"),
        ("tff(a, axiom, p([a, b])).", "tuples"),
        ("tff(a, type, pair: [$i, $i]).", "tuples"),
        ("tff(a, axiom, `P(a)).", "back-quoted"),
        ("tff(a, type, cat << animal).", "subtypes"),
        ("tff(a, type-datatype, nat: $tType).", "data types"),
        ("tff(a, definition, p == q).", "definitions"),
        ("tff(a, logic, $modal == [$domains == $constant]).", "non-classical"),
        ("tff(a, axiom, {$box} @ (p)).", "non-classical"),
        ("tff(a, axiom, [.] p => <.> p).", "non-classical"),
    ] {
        let run = prove(&["-"], statement);
        assert!(run.out.contains("Inappropriate") && run.err.contains(name), "{statement}: {run:?}");
    }
    assert_eq!(prove(&["-"], "tff(1, axiom, p('2 $int'), file('a', 3)).").code, 1);
    // A slip is not taken for a feature.
    for statement in ["tff(a, axiom, p(a & q(b)).", "tff(a, axiom, $tru).", "tff(a, type, p: $j > $o)."] {
        assert!(prove(&["-"], statement).out.contains("SyntaxError"), "{statement}");
    }
}

#[test]
fn a_guard_that_is_needed_cannot_be_erased() {
    let folder = folder(&[("a.p", &format!("{PETS}tff(c, conjecture, ![C: cat]: feeds(keeper(tom), C))."))]);
    let honest = prove_in(folder.path(), &["a.p", "--format=json"]);
    let check = |saved: &str| {
        std::fs::write(folder.path().join("a.json"), saved).unwrap();
        prove_in(folder.path(), &["check", "a.json", "a.p"])
    };
    assert_eq!((honest.code, check(&honest.out).code), (0, 0));
    let mut forged = honest.json();
    let steps = forged["results"][0]["proof"]["steps"].as_array_mut().unwrap();
    let (one, id) = (steps.iter().find(|step| step["label"] == "one").unwrap()["id"].clone(), steps.len() + 1);
    steps.push(serde_json::json!({
        "id": id, "rule": "sort_erasure", "parents": [one], "formula": "∀X ∀Y (X = Y)", "clause": false, "literals": [null], "unifier": [{}],
    }));
    assert!(check(&forged.to_string()).out.contains("more than the guards"));
}

fn random_formula(random: &mut fastrand::Rng, depth: u32, scope: &mut Vec<usize>) -> [String; 2] {
    let term = |random: &mut fastrand::Rng, sort: usize| {
        let variables = (0..scope.len()).filter(|&place| scope[place] == sort).map(|place| format!("X{place}"));
        let choices: Vec<String> = variables
            .flat_map(|own| [own.clone(), own])
            .chain([["a", "f(a)"][sort].into(), ["b", "c"][sort].into()])
            .collect();
        random.choice(choices).unwrap()
    };
    let (sort, choice) = (random.usize(..2), random.u32(..if depth == 0 { 3 } else { 12 }));
    match choice {
        0 | 1 => [(); 2].map({
            let equation = format!("({} = {})", term(random, sort), term(random, sort));
            move |()| equation.clone()
        }),
        2 => [(); 2].map({
            let atom = format!("p({}, {})", term(random, 0), term(random, 1));
            move |()| atom.clone()
        }),
        3 | 4 => random_formula(random, depth - 1, scope).map(|inner| format!("~ {inner}")),
        5..=8 => {
            let (place, (sign, link)) = (scope.len(), [("!", "=>"), ("?", "&")][random.usize(..2)]);
            scope.push(sort);
            let [typed, guarded] = random_formula(random, depth - 1, scope);
            scope.pop();
            [
                format!("{sign}[X{place}: s{sort}]: {typed}"),
                format!("{sign}[X{place}]: (s{sort}(X{place}) {link} {guarded})"),
            ]
        }
        _ => {
            let ([a, b], [c, d]) = (random_formula(random, depth - 1, scope), random_formula(random, depth - 1, scope));
            let link = ["|", "=>", "<=>"][choice as usize - 9];
            [format!("({a} {link} {c})"), format!("({b} {link} {d})")]
        }
    }
}

#[test]
fn leaving_out_guards_changes_no_verdict() {
    use fol_prove::{KnowledgeBase, Options};
    let types = "tff(t, type, s0: $tType). tff(t, type, s1: $tType). tff(t, type, a: s0). tff(t, type, b: s0).
        tff(t, type, c: s1). tff(t, type, f: s0 > s1). tff(t, type, p: (s0 * s1) > $o).";
    let guards = "fof(t, axiom, s0(a) & s0(b) & s1(c) & ![X]: (s0(X) => s1(f(X)))).";
    let (mut random, mut verdicts) = (fastrand::Rng::with_seed(4), [0; 4]);
    for round in 0..60 {
        let mut texts = [types.to_owned(), guards.to_owned()];
        for role in ["axiom", "axiom", "axiom", "conjecture"] {
            let formulas = random_formula(&mut random, 3, &mut Vec::new());
            for (way, language) in ["tff", "fof"].into_iter().enumerate() {
                texts[way] += &format!("\n{language}(n, {role}, {}).", formulas[way]);
            }
        }
        let mut options = Options::default();
        options.decide = round % 2 == 0;
        let [typed, guarded] =
            texts.each_ref().map(|text| KnowledgeBase::parse(text).unwrap().solve(&options).unwrap().remove(0));
        assert_eq!(typed.status().exit_code(), guarded.status().exit_code(), "{}", texts[0]);
        assert!(typed.is_checked() && (!options.decide || typed.status() == guarded.status()), "{}", texts[0]);
        verdicts[usize::from(typed.status().exit_code())] += 1;
    }
    assert!(verdicts[0] > 10 && verdicts[1] > 10, "{verdicts:?}");
}
