//! `--facts`: tables as people save them.

use crate::{Run, folder, prove_in};

/// Asks for all rows of a table with two columns.
fn read(table: &str, flags: &[&str]) -> Run {
    let folder = folder(&[("t.csv", table)]);
    prove_in(folder.path(), &[&["--facts=row=t.csv", "-q", "row(A, B)", "--format=json"], flags].concat())
}

/// The rows that were read, as in `ann 34, bo 7`.
fn rows(run: &Run) -> String {
    let document = run.json();
    let answers = document["results"][0]["answers"].as_array().unwrap_or_else(|| panic!("{run:?}"));
    let row = |answer: &serde_json::Value| ["A", "B"].map(|name| answer[0][name].as_str().unwrap()).join(" ");
    answers.iter().map(row).collect::<Vec<_>>().join(", ")
}

/// The lines of the table that have a warning.
fn warned_lines(run: &Run) -> Vec<u64> {
    let document = run.json();
    let warnings = document["warnings"].as_array().unwrap().iter();
    warnings.filter(|warning| warning["file"] == "t.csv").map(|warning| warning["line"].as_u64().unwrap()).collect()
}

#[test]
fn quotes_and_separators_leave_no_trace() {
    for table in [
        "\"name\", \"age\"\n\"ann\", \"34\"\n \"bo\" ,\t\"7\"",
        "\"name\"; \"age, in years\"\n\"ann\"; \"34\"\nbo; 7",
        "name,age,\nann,34,\nbo,7,",
        "name;age;;\nann;34;;\n;;;\nbo;7; ;",
        "name,age\nann,34,\nbo,7,",
        "name,age,\nann,34\nbo,7",
        "name,\nann,34\nbo,7",
        ",age\nann,34\nbo,7",
    ] {
        let run = read(table, &["--header"]);
        assert_eq!(rows(&run), "ann 34, bo 7", "{table}");
        assert!(run.err.is_empty() || table.starts_with("name,\n"), "{table}: {}", run.err);
    }
    assert_eq!(rows(&read("ann,34,\nbo,7,", &[])), "ann 34, bo 7");
    assert_eq!(rows(&read("ann, \"a, \"\"b\"\"\"\nbo, 5\" disk", &[])), "ann 'a, \"b\"', bo '5\" disk'");
}

#[test]
fn a_tsv_file_without_tabs_has_one_column() {
    let folder = folder(&[("t.TSV", "Smith, Ann\nJones, Bo")]);
    let run = prove_in(folder.path(), &["--facts=name=t.TSV", "-q", "name('Jones, Bo')"]);
    assert!(run.code == 0 && run.err.contains("has no tabs"), "{run:?}");
}

#[test]
fn a_last_column_stays_if_it_has_a_name_or_any_value() {
    assert_eq!(rows(&read("name,note\nann,\nbo,", &["--header"])), "ann '', bo ''");
    let table = crate::facts("c#,", 60) + "last,late";
    assert!(rows(&read(&table, &[])).ends_with("c59 '', last late"));
}

#[test]
fn a_title_is_passed_over_and_the_header_is_named() {
    for (title, header_line) in [
        ("Members,\n\n", 3),
        ("Members\n", 2),
        ("Members,\n", 2),
        ("Members\nof the club\nin 2024\n,\n", 5),
        ("# Exported: 1 May, 10:00, by Cy\n# Source: the club\n", 3),
    ] {
        let run = read(&format!("{title}name,age\nann,34\nbo,7"), &["--header", "--strict"]);
        assert_eq!((&*rows(&run), warned_lines(&run)), ("ann 34, bo 7", vec![header_line]), "{title}");
    }
    assert_eq!(rows(&read("Sales\n\nname,2024\nann,34", &["--header"])), "ann 34");
    assert_eq!(rows(&read("Homes\nname,city\nann,oslo", &["--header"])), "ann oslo");
}

#[test]
fn a_row_that_may_be_no_data_is_read_and_pointed_out() {
    for (table, flags, line, last_row) in [
        ("name,age\nann,34\nbo,7\nTotal,41", &["--header"][..], 4, "'Total' 41"),
        ("name,age\nann,34\nSubtotal:,34\nbo,7", &["--header"], 3, "bo 7"),
        ("ann,34\nbo,7\nsum,41", &[], 3, "sum 41"),
        ("ann,0.1\nbo,0.2\n,0.3", &[], 3, "'' 0.3"),
        ("ann,34\nbo,7\ncy,9\nyhteensä,50", &[], 4, "yhteensä 50"),
        ("name,age\nann,34", &[], 1, "ann 34"),
        ("name,age\n,years\nann,34", &["--header"], 2, "ann 34"),
        ("name,city\nann,oslo\nname,city\nbo,rome", &["--header"], 3, "bo rome"),
        ("Homes,\nname,city\nann,oslo", &["--header"], 1, "ann oslo"),
    ] {
        let run = read(table, flags);
        assert!(rows(&run).ends_with(last_row) && warned_lines(&run) == [line], "{table}: {run:?}");
        assert_eq!(read(table, &[flags, &["--strict"]].concat()).code, 2, "{table}");
    }
    for table in ["a,1\nb,2\nc,3", "a,0\nb,0\nc,0\nd,0", "sum,2\nproduct,2", "ann,n/a\nbo,7", "a,31.01.2024\nb,007"] {
        assert_eq!(read(table, &[]).err, "", "{table}");
    }
}

#[test]
fn numbers_have_many_spellings() {
    let run = read("a,3E+01\nb,2.5e-1\nc,1e3\nd,−4\ne,.5\nf,+7\ng,-0\nh,n/a", &[]);
    assert_eq!((&*rows(&run), &*run.err), ("a 30.0, b 0.25, c 1000.0, d -4, e 0.5, f 7, g 0, h 'n/a'", ""));
    assert_eq!(rows(&read("a;1,5E+03\nb;-2,5", &[])), "a 1500.0, b -2.5");
    assert_eq!(rows(&read("a,2E10\nb,2F10", &[])), "a '2E10', b '2F10'");
}

#[test]
fn a_number_that_may_be_meant_otherwise_gets_one_warning() {
    for cell in ["1,234", "+1,234", "1.234,5", "1 234,5", "(0.25)", "0.25-", "$5", "12 %", "１２", "34.0"] {
        assert_eq!(warned_lines(&read(&format!("a;{cell}\nb;{cell}"), &[])), [1], "{cell}");
    }
}

#[test]
fn a_broken_row_is_refused_at_its_line() {
    for (table, line) in [
        ("name,age\nann,34,x\nbo,7", 2),
        ("name,age\nann,34\nSmith, Bo,\ncy,5\ndi,6", 3),
        ("name,age\nann,34,\nbo,7,x\ncy,5,", 3),
        ("name,age\n1,ann,34\n2,bo,7", 2),
        ("name,age\n\"ann,34\nbo,7\n\"cy,5", 2),
        ("name, \"age\nann,34", 1),
    ] {
        let run = read(table, &["--header"]);
        assert!(run.code == 2 && run.json()["errors"][0]["line"] == line, "{table}: {run:?}");
    }
}

#[test]
fn a_cell_that_arithmetic_meets_is_reported_at_its_row() {
    let table = "name,height,age\nann,,34\nbo,180,n/a\ncy,170,\ndi,160,\n";
    let rules = "age(P, A) :- person(P, _, A).
        adult(P) :- age(P, A), A >= 18.
        tall(P) :- person(P, H, _), above(H, 175).
        above(X, Y) :- X > Y.
        next(P, N) :- age(P, A), B = A, N is B + 1.
        odd(P) :- person(P, _, _), 'n/a' > 1.
        known(P) :- age(P, A), number(A), A >= 18.";
    let folder = folder(&[("t.csv", table), ("a.pl", rules)]);
    let ask = |query, engine| {
        let args = ["a.pl", "--facts=person=t.csv", "--header", "--format=json", "-q", query, "--engine", engine];
        prove_in(folder.path(), &args)
    };
    for engine in ["sld", "tabled"] {
        for (query, place, words) in [
            ("adult(bo)", "t.csv:3", "cell 3 of this row is `n/a`"),
            ("adult(cy)", "t.csv:4", "cell 3 of this row is empty"),
            ("adult(di)", "t.csv:5", "t.csv:4"),
            ("tall(ann)", "t.csv:2", "cell 2 of this row is empty"),
            ("next(bo, N)", "t.csv:3", "a.pl:5"),
            ("odd(ann)", "a.pl:6", "is no number"),
        ] {
            let run = ask(query, engine);
            assert!(run.code == 2 && run.err.contains(&format!("--> {place}:")), "{query}: {run:?}");
            assert!(run.err.contains(words), "{query}: {run:?}");
        }
    }
    assert!(ask("adult(P)", "forward").err.contains("--> t.csv:"));
    assert_eq!(ask("known(P)", "auto").code, 0);
}
