//! Descriptors, links, signals and child processes: nothing is lost.

use std::path::Path;
use std::process::Command;

use crate::{PROVE, Run, folder, pipe};

const ENDLESS: &str =
    "fof(a, axiom, ![X]: less(X, s(X))). fof(b, axiom, ![X, Y, Z]: ((less(X, Y) & less(Y, Z)) => less(X, Z))).
fof(c, axiom, ![X]: ~less(X, X)). fof(d, axiom, ![X, Y, Z]: m(m(X, Y), Z) = m(X, m(Y, Z))).
fof(e, axiom, ![X, Y]: m(X, m(Y, m(X, X))) = m(Y, m(X, Y))). fof(g, conjecture, m(a, b) = m(b, a)).";

fn shell(folder: &Path, script: &str) -> Run {
    let path = format!(
        "{}:{}:{}",
        folder.display(),
        Path::new(PROVE).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let script =
        format!("await() {{ for _ in $(seq 600); do eval \"$1\" && return; sleep 0.05; done; return 1; }}\n{script}");
    let mut command = Command::new("bash");
    command.args(["-c", &script]).env("PATH", path).env("HOME", folder).env("ROOT", env!("CARGO_MANIFEST_DIR"));
    pipe(command.current_dir(folder), "").unwrap()
}

#[test]
fn output_to_a_descriptor_keeps_what_is_there() {
    let folder = folder(&[("a.fol", "P.")]);
    for (place, redirection) in
        [("-", ">log"), ("/dev/stdout", ">>log"), ("link", ">log"), ("/dev/fd/3", "3>log >&3"), ("log", ">log")]
    {
        let own = if place == "/dev/fd/3" { ">/dev/null" } else { "" };
        let script = format!(
            "rm -f log; ln -sf /dev/stdout link; {{ echo before; prove a.fol -q P -o {place} {own}; echo after; }} {redirection}; cat log"
        );
        let out = shell(folder.path(), &script).out;
        assert!(out.starts_with("before\nQuery: P") && out.ends_with("\nafter\n"), "{place}: {out}");
    }
}

#[test]
fn output_goes_through_a_link_and_never_over_an_input() {
    let folder = folder(&[("a.fol", "P."), ("slow.p", ENDLESS)]);
    assert!(
        shell(folder.path(), "ln -s new out; prove a.fol -q P -o out; test -L out && cat new").out.contains("follows")
    );
    for command in [
        "prove - -o a.fol <a.fol",
        "ln a.fol twin; prove a.fol -o twin",
        "prove cnf - -o a.fol <a.fol",
        "prove consequences - -o a.fol <a.fol",
    ] {
        assert!(shell(folder.path(), command).err.contains("is an input file"), "{command}");
    }
    // The search would never end.
    for command in ["slow.p -o none/a.json", "slow.p -o .", "slow.p -o /dev/fd/19", "batch slow.p -o none/a.csv"] {
        let run = shell(folder.path(), &format!("prove {command} --time-limit 1e9"));
        assert!(run.code == 2 && run.err.contains("cannot write"), "{run:?}");
    }
}

#[test]
fn a_signal_leaves_one_status_line() {
    let folder = folder(&[("slow.p", &format!("{ENDLESS} fof(h, axiom, p(X))."))]);
    for (signal, status) in
        [("TERM", "User for slow\n143"), ("XCPU", "Timeout for slow\n3"), ("ALRM", "Timeout for slow\n3")]
    {
        // Its warning shows that it has started.
        let script = format!(
            "rm -f err; prove slow.p --time-limit 1e9 2>err & await 'test -s err'; kill -{signal} $!; wait $!; echo $?"
        );
        assert_eq!(shell(folder.path(), &script).out, format!("% SZS status {status}\n"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn children_end_with_the_batch_and_a_signalled_one_runs_again() {
    let folder = folder(&[("slow.p", ENDLESS)]);
    let start = "prove batch slow.p --time-limit 1e6 -o a.jsonl --resume >/dev/null & await 'child=$(grep -ls \"^PPid:.$!$\" /proc/*/status | cut -d/ -f3); test -n \"$child\"'";
    let orphan = format!("{start}; kill -KILL $!; await '! grep -qs \"^State:.[RS]\" /proc/$child/status'");
    assert_eq!(shell(folder.path(), &orphan).code, 0);
    for signal in ["TERM", "KILL"] {
        assert_eq!(
            shell(folder.path(), &format!("{start} && kill -{signal} $child; wait; wc -l <a.jsonl")).out.trim(),
            if signal == "TERM" { "1" } else { "2" }
        );
    }
    let out = shell(
        folder.path(),
        "echo 'fof(a, axiom, p).' >slow.p; prove batch slow.p -o a.jsonl --resume; prove batch --merge a.jsonl",
    )
    .out;
    assert_eq!(out.matches("1 ok, 0 unknown, 0 error").count(), 2, "{out}");
}

#[cfg(target_os = "linux")]
#[test]
fn the_slurm_script_takes_reports_and_jobs_or_refuses_before_queueing() {
    let sbatch = r#"#!/usr/bin/env bash
echo "$*" >>queued; tasks=1
while [[ $1 == --* ]]; do [[ $1 == --array=* ]] && tasks=${1##*-}; shift; done
for task in $(seq "$tasks"); do SLURM_ARRAY_TASK_ID=$task "$@" >>log 2>&1; done; echo 7"#;
    let folder =
        folder(&[("sbatch", sbatch), ("suite/a.fol", "P. ?- P."), ("suite/b.fol", "P. ?- Q."), ("suite/c.fol", "Q.")]);
    let submit = |options: &str| {
        shell(folder.path(), &format!("chmod +x sbatch; $ROOT/contrib/slurm/submit 2 out suite {options}"))
    };
    for options in ["-o a.pdf", "-o none/a.csv", "--shard 1/2", "--jobs many", "--tim-limit 3", "missing.fol"] {
        assert!(submit(options).code == 2 && !folder.path().join("queued").exists(), "{options}");
    }
    assert_eq!(submit("-o all.jsonl --output=all.csv --jobs 2").code, 0);
    let counts =
        shell(folder.path(), "cat all.jsonl out/results.jsonl all.csv | wc -l; grep -c cpus-per-task=2 queued").out;
    assert_eq!(counts, "10\n1\n");
}

#[cfg(target_os = "linux")]
#[test]
fn two_prompts_keep_each_others_history() {
    let folder = folder(&[]);
    let script = r#"export TERM=xterm
prompt() { script -qec 'prove repl' /dev/null >"$1"; }
{ await 'grep -qs prove.. one'; echo 'First(ann).'; await 'test -e done'; echo 'Third(cy).'; await 'grep -q "Added 2" one'; echo quit; } | prompt one &
await 'grep -qs Added one'
{ await 'grep -qs prove.. two'; echo 'Second(bo).'; await 'grep -q Added two'; echo quit; } | prompt two
touch done; wait; cat .prove_history"#;
    let history = shell(folder.path(), script).out;
    assert!(["First", "Second", "Third"].iter().all(|word| history.matches(word).count() == 1), "{history}");
}
