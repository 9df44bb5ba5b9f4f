//! Input files that are not plain UTF-8, and `--encoding`.

use crate::{Run, folder, prove_in};

fn run_on(files: &[(&str, &[u8])], args: &[&str]) -> Run {
    let folder = folder(&[]);
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    prove_in(folder.path(), args)
}

#[test]
fn a_named_encoding_is_used_for_tables_and_other_files() {
    for (flag, encoding, name) in [
        ("--encoding=cp1251", encoding_rs::WINDOWS_1251, "Иван"),
        ("--encoding=Latin-1", encoding_rs::WINDOWS_1252, "Zoë"),
        ("--encoding=ISO-8859-2", encoding_rs::ISO_8859_2, "Łódź"),
        ("--encoding=cp932", encoding_rs::SHIFT_JIS, "表"),
        ("--encoding=iso2022_jp", encoding_rs::ISO_2022_JP, "表"),
        ("--encoding=euc_kr", encoding_rs::EUC_KR, "한국"),
    ] {
        let [table, rules] =
            [format!("{name},1"), format!("known('{name}').")].map(|text| encoding.encode(&text).0.to_vec());
        let args = ["a.pl", "--facts=row=t.csv", "-q", "row(A, _), known(A)", "--format=csv", flag];
        let run = run_on(&[("t.csv", &table), ("a.pl", &rules)], &args);
        assert_eq!((run.out, &*run.err), (format!("A\n{name}\n"), ""), "{flag}");
    }
}

#[test]
fn rules_in_utf8_can_go_with_a_table_that_is_not() {
    let files = [("t.csv", &b"\xC8\xE2\xE0\xED,1"[..]), ("a.pl", "ok :- row('Иван', 1).".as_bytes())];
    let run = run_on(&files, &["a.pl", "--facts=row=t.csv", "-q", "ok", "--encoding=windows-1251"]);
    assert!(run.code == 0 && run.err.contains("a.pl is UTF-8, so --encoding is not applied"), "{run:?}");
}

#[test]
fn a_model_and_a_students_work_are_decoded_too() {
    let files = [
        ("kb.fol", &b"P(\xE6\xE6)"[..]),
        ("m.txt", b"domain = {\xE6\xE6}  P = {\xE6\xE6}"),
        ("w.txt", b"1. P(\xE6\xE6)\n2. ~P(\xE6\xE6)\n3. [] (1, 2)"),
    ];
    for args in [&["eval", "m.txt", "-e", "P(жж)"][..], &["grade", "kb.fol", "-q", "P(жж)", "--work", "w.txt"]] {
        let run = run_on(&files, &[args, &["--encoding=cp1251"]].concat());
        assert_eq!(run.code, 0, "{run:?}");
    }
}

#[test]
fn a_byte_that_does_not_fit_is_located() {
    let files = [("a.fol", &b"P(caf\xC3\xA9)\r\nQ(a)\r\nR(caf\xE9)\r\n"[..])];
    let run = run_on(&files, &["a.fol", "--encoding=utf-8"]);
    assert!(run.code == 2 && run.err.contains("not valid UTF-8") && run.err.contains("a.fol:3:"), "{run:?}");
    let run = run_on(&files, &["a.fol"]);
    assert!(run.err.contains("a.fol:3:6") && run.err.contains("--encoding"), "{run:?}");
    assert_eq!(run_on(&files, &["a.fol", "--encoding=klingon"]).code, 2);
}

#[test]
fn a_code_fence_around_a_file_is_passed_over() {
    let files = [("t.csv", &b"```csv\nann,34\n```\n"[..]), ("a.pl", b"\n```prolog\nold(P) :- age(P, 34).\n```")];
    let run = run_on(&files, &["a.pl", "--facts=age=t.csv", "-q", "old(ann)"]);
    assert!(run.code == 0 && run.out.contains("a.pl:3") && run.out.contains("t.csv:2"), "{run:?}");
}
