//! Printed proofs are ones that a student can read: short, made of resolutions, and in the notation of the input.

use std::process::Command;

use crate::{PROVE, pipe, prove};

fn problems() -> Vec<String> {
    let folders =
        std::fs::read_dir("problems").unwrap().flat_map(|folder| std::fs::read_dir(folder.unwrap().path()).unwrap());
    folders.map(|file| file.unwrap().path().display().to_string()).filter(|name| name.ends_with(".fol")).collect()
}

#[test]
fn the_proofs_of_the_course_are_resolutions_that_fit_the_terminal_and_pass_grade() {
    let chosen = problems()
        .into_iter()
        .filter(|name| ["course", "blocks", "quantifiers", "steamroller"].iter().any(|part| name.contains(part)));
    let mut graded = 0;
    for name in chosen {
        let run = pipe(Command::new(PROVE).args([&name, "--answers=1"]).env("COLUMNS", "60"), "").unwrap();
        assert!(run.out.lines().all(|line| line.chars().count() <= 60), "{}", run.out);
        assert!(!["MP[", "I[", "S[", "U["].iter().any(|tag| run.out.contains(tag)), "{}", run.out);
        if run.code == 0 {
            let marks = prove(&["grade", &name, "--work", "-"], &run.out);
            assert_eq!(marks.code, 0, "{marks:?}");
            graded += 1;
        }
    }
    assert!(graded > 12);
}

#[test]
fn the_alpine_club_takes_at_most_eight_resolution_steps() {
    for file in ["problems/alpine-club/who.fol", "problems/alpine-club/original.fol"] {
        assert!((1..=8).contains(&prove(&[file], "").out.matches(". R[").count()));
    }
}

#[test]
fn skolem_symbols_are_named_and_explained_for_people_only() {
    let knowledge = "∃x Wolf(x) ∧ ∃x Fox(x)";
    let text = prove(&["-", "-q", "Fox(z)"], knowledge).out;
    assert!(text.find("fox  the x that <stdin>:1 says exists").unwrap() < text.find("z = fox").unwrap());
    let result = &prove(&["-", "-q", "Fox(z)", "--format=json"], knowledge).json()["results"][0];
    assert_eq!(result["answers"][0][0]["z"], "sk2");
    assert!(result["notes"][0].as_str().unwrap().contains("stands for the x"));
    assert!(prove(&["-", "-q", "Fox(z) | Tame(fox)"], knowledge).out.contains("z = s"));
}

#[test]
fn a_group_has_its_operators_in_proof_and_model() {
    assert!(prove(&["problems/mathematics/right-identity.fol"], "").out.contains("x⁻¹ * x = e"));
    assert!(
        prove(&["problems/mathematics/groups-need-not-commute.fol"], "").out.contains("e1 | e1  e5  e3  e4  e2  e")
    );
}
