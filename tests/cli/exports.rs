//! Output for other programs (JSON, CSV, TSTP, DOT, SVG, HTML, LaTeX): it escapes names, and it can be read back.

use std::process::Command;

use crate::{folder, pipe, prove, prove_in};

const AWKWARD: &str = r#"'<b>&"\\': '</script>'('a<&"\\b') | Q. ~Q. 'R<i>'('</script>', 'a<&"\\b')."#;
const QUERIES: [&str; 2] = ["'</script>'(x)", "Q"];

#[test]
fn names_stay_text_in_svg_and_html() {
    let pages = QUERIES.into_iter().flat_map(|query| {
        ["svg", "html"].map(|format| prove(&["-", "--query", query, "--format", format], AWKWARD).out)
    });
    for page in pages.chain([prove(&["cnf", "-", "--steps", "--format", "html"], AWKWARD).out]) {
        assert!(page.contains("&lt;/script&gt;") && page.contains(r"a&lt;&amp;&quot;\\b"), "{page}");
        assert!(
            page.matches("</script>").count() == usize::from(page.starts_with("<!DOCTYPE"))
                && !page.contains("<i>")
                && !page.contains("<b>&")
        );
    }
    assert!(prove(&["cnf", "-", "--format", "latex"], AWKWARD).out.contains(r#"a\textless{}\&"\textbackslash{}b"#));
}

#[test]
fn names_stay_text_on_every_other_kind_of_page() {
    let files = folder(&[
        ("model.fol", "∀x ∃y '<i>'(x, y). ?- '<i>'('<u>', '<u>')."),
        ("table.fol", "'<i>' | Q. ?- '<i>'."),
        ("chain.fol", "'<i>'(a) = b. f(b) = c. g(c) = d. ?- g(f('<i>'(a))) = d."),
        ("tree.pl", "p(X) :- q(X).\nq('<i>').\n?- p(X)."),
        ("why_not.pl", "p(X) :- q(X).\nq(a).\n?- p('<i>')."),
    ]);
    for (command, landmark) in [
        ("chain.fol", "class=\"chain\""),
        ("tree.pl --engine sld", "The SLD tree"),
        ("why_not.pl", "Why not"),
        ("cnf model.fol", "Clausal form"),
        ("ground model.fol", "Herbrand base"),
        ("models model.fol", "Model 1"),
        ("models table.fol", "Truth table"),
        ("compare '<i>' Q", "independent"),
        ("batch tree.pl", "cactus plot"),
    ] {
        let args: Vec<&str> = command.split(' ').chain(["-o", "page.html"]).collect();
        let run = prove_in(files.path(), &args);
        let page = std::fs::read_to_string(files.path().join("page.html")).unwrap();
        assert!(page.contains(landmark) && page.contains("&lt;i&gt;"), "{command}: {run:?}\n{page}");
        assert!(!page.contains("<i>") && !page.contains("<u>"), "{command}: {page}");
    }
}

#[test]
fn graphviz_draws_the_dot() {
    let dot = prove(&["-", "--query", QUERIES[0], "--format", "dot"], AWKWARD).out;
    assert!(dot.contains(r#"'a<&amp;\"\\\\b'"#), "{dot}");
    if let Ok(drawn) = pipe(Command::new("dot").arg("-Tsvg"), &dot) {
        assert!(drawn.code == 0 && drawn.out.contains(r"a&lt;&amp;&quot;\\b"), "{drawn:?}");
    }
}

#[test]
fn tstp_reads_back_as_tptp() {
    for (query, section) in QUERIES.into_iter().zip(["CNFRefutation", "FiniteModel"]) {
        let tstp = prove(&["-", "--query", query, "--format", "tstp"], AWKWARD).out;
        let clauses = prove(&["cnf", "-"], &tstp);
        assert!(
            tstp.contains(&format!("% SZS output end {section}"))
                && clauses.code == 0
                && clauses.out.contains(r#"'a<&"\\b'"#),
            "{tstp} {clauses:?}"
        );
    }
    assert!(
        prove(&["-"], "fof(a,axiom,p(a)|p(b)). fof(q,question,?[X]:p(X)).")
            .out
            .contains("% SZS answers Tuple [([a]|[b])|_]")
    );
    assert!(prove(&["-"], "tff(t,type,a:$int).").out.starts_with("% SZS status Inappropriate"));
}

#[test]
fn json_follows_its_schema() {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:schema", serde_json::from_str(include_str!("../../docs/schema.json")).unwrap()).unwrap();
    let schema = compiler.compile("urn:schema", &mut schemas).unwrap();
    for args in [
        &["--query", QUERIES[0], "--stats"][..],
        &["--query", "Q"],
        &["--query", "S", "--decide"],
        &["--query", QUERIES[0], "--count"],
        &["--query", "("],
        &[],
    ] {
        let document = prove(&[&["-", "--format", "json"], args].concat(), AWKWARD).json();
        assert!(schemas.validate(&document, schema).is_ok(), "{document}");
    }
    assert!(schemas.validate(&serde_json::json!({"schema": 1, "warnings": [], "results": [{}]}), schema).is_err());
}

#[test]
fn what_was_stored_still_opens() {
    let check = prove(&["check", "tests/stored/results-1.json", "tests/stored/knowledge-1.fol"], "");
    assert_eq!((check.code, check.out.matches("Confirmed").count()), (0, 3), "{check:?}");
    assert!(
        prove(&["batch", "--merge", "tests/stored/batch-1.jsonl"], "")
            .out
            .ends_with("3 problems: 3 ok, 0 unknown, 0 error, 0 wrong\n")
    );
}

#[test]
fn a_printed_or_saved_model_can_be_evaluated() {
    let folder = folder(&[("kb.fol", "R(a, f(a)). ∀x ¬R(x, x). Rain | Sun.\n?- P(a)")]);
    let text = prove_in(folder.path(), &["kb.fol"]).out;
    std::fs::write(folder.path().join("m.txt"), text.split_once("is false:\n").unwrap().1).unwrap();
    prove_in(folder.path(), &["kb.fol", "-o", "m.json"]);
    for model in ["m.txt", "m.json"] {
        let values: Vec<String> = prove_in(folder.path(), &["eval", model, "kb.fol"])
            .out
            .lines()
            .map(|line| line[..5].trim().into())
            .collect();
        assert_eq!(values, ["true", "true", "true", "false"]);
    }
}

#[test]
fn a_count_that_was_cut_short_with_none_found_is_no_count() {
    let count = |format| {
        let args = ["-", "--syntax=prolog", "--engine=sld", "--count", "--time-limit=0.1", "--format", format];
        prove(&args, "p(X) :- p(f(X)).\n?- p(X).")
    };
    assert!(count("csv").out.starts_with("status\n"));
    assert!(!count("tstp").out.contains("Answers"));
}

#[test]
fn a_model_on_a_page_keeps_the_dots_in_names() {
    let page = prove(&["-", "--format=html"], "'a·b' = c. P(c). ?- Q.").out;
    assert!(page.contains("a·b") && !page.contains("afalseb"));
}
