//! Each option, with its name, its help and its effect.

// The help of a setting is its documentation.
#![allow(missing_docs)]

use std::time::Duration;

use super::{Kind, Setting, Settings};
use crate::logic::Dialect;
use crate::solve::Engine;
use crate::syntax::Style;

/// The time limit that stands for none.
pub const UNLIMITED: Duration = Duration::from_secs(1_000_000_000);

/// Every setting.
pub const ALL: &[&Setting] = &[
    &ENGINE,
    &ANSWERS,
    &COUNT,
    &DECIDE,
    &UNIQUE_NAMES,
    &CONJECTURES_ARE_QUESTIONS,
    &VERIFY,
    &TRACE,
    &DEPTH,
    &PROOF,
    &SYNTAX,
    &VARIABLES,
    &STRICT,
    &TIME_LIMIT,
    &MEMORY_LIMIT,
    &THREADS,
];

const fn switch(name: &'static str, help: &'static str, set: fn(&mut Settings, bool)) -> Setting {
    Setting { name, help, value_name: "", default: None, kind: Kind::Switch(set) }
}

pub const ENGINE: Setting = Setting {
    name: "engine",
    help: "How to search",
    value_name: "ENGINE",
    default: Some("auto"),
    kind: Kind::Choice(&[
        ("auto", |settings| settings.options.engine = Engine::Auto),
        ("resolution", |settings| settings.options.engine = Engine::Resolution),
        ("superposition", |settings| settings.options.engine = Engine::Superposition),
        ("sld", |settings| settings.options.engine = Engine::Sld),
        ("tabled", |settings| settings.options.engine = Engine::Tabled),
        ("forward", |settings| settings.options.engine = Engine::Forward),
        ("models", |settings| settings.options.engine = Engine::Models),
    ]),
};

pub const ANSWERS: Setting = Setting {
    name: "answers",
    help: "The most answers to give",
    value_name: "N|all",
    default: Some("100"),
    kind: Kind::Number {
        expected: "a number above 0, or `all`",
        set: |settings, text| {
            settings.options.answers = if text == "all" { usize::MAX } else { positive(text)? };
            Some(())
        },
    },
};

pub const COUNT: Setting =
    switch("count", "Print only the number of answers", |settings, on| settings.options.count = on);

pub const DECIDE: Setting =
    switch("decide", "Say whether the query follows, or its negation, or neither", |settings, on| {
        settings.options.decide = on
    });

pub const UNIQUE_NAMES: Setting =
    switch("unique-names", "Different constants denote different things", |settings, on| {
        settings.options.unique_names = on
    });

pub const CONJECTURES_ARE_QUESTIONS: Setting =
    switch("conjectures-are-questions", "Give answers for a TPTP conjecture that begins with `?`", |settings, on| {
        settings.options.conjectures_are_questions = on
    });

pub const VERIFY: Setting = switch(
    "verify",
    "For Horn rules, check \"does not follow\", a complete list or a count, even where that is slow",
    |settings, on| settings.options.verify = on,
);

pub const TRACE: Setting = switch("trace", "Show the search step by step", |settings, on| settings.options.trace = on);

pub const DEPTH: Setting = Setting {
    name: "depth",
    help: "For the sld engine: how far down a branch is traced or drawn",
    value_name: "N",
    default: Some("25"),
    kind: Kind::Number {
        expected: "a whole number",
        set: |settings, text| {
            settings.options.depth = text.parse().ok()?;
            Some(())
        },
    },
};

pub const PROOF: Setting = Setting {
    name: "proof",
    help: "Whether to show the proof; it is checked either way",
    value_name: "PROOF",
    default: Some("full"),
    kind: Kind::Choice(&[
        ("full", |settings| settings.options.proofs = true),
        ("none", |settings| settings.options.proofs = false),
    ]),
};

pub const SYNTAX: Setting = Setting {
    name: "syntax",
    help: "The language of the files [default: by their suffix and content]",
    value_name: "SYNTAX",
    default: None,
    kind: Kind::Choice(&[
        ("fol", |settings| settings.syntax = Some(Dialect::Native)),
        ("prolog", |settings| settings.syntax = Some(Dialect::Prolog)),
        ("tptp", |settings| settings.syntax = Some(Dialect::Tptp)),
        ("prover9", |settings| settings.syntax = Some(Dialect::Prover9)),
    ]),
};

pub const VARIABLES: Setting = Setting {
    name: "variables",
    help: "Which unquantified names are variables [default: by each file's style]",
    value_name: "STYLE",
    default: None,
    kind: Kind::Choice(&[
        ("textbook", |settings| settings.variables = Some(Style::Textbook)),
        ("prolog", |settings| settings.variables = Some(Style::Prolog)),
        ("plain", |settings| settings.variables = Some(Style::Plain)),
        ("bound", |settings| settings.variables = Some(Style::Bound)),
    ]),
};

pub const STRICT: Setting =
    switch("strict", "Make an error of each warning about how the input is read", |settings, on| {
        settings.options.strict = on
    });

pub const TIME_LIMIT: Setting = Setting {
    name: "time-limit",
    help: "For each query, reading included; 0 for none",
    value_name: "SECONDS",
    default: Some("10"),
    kind: Kind::Number {
        expected: "a number of seconds, or 0 for no limit",
        set: |settings, text| {
            let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0)?;
            let is_limited = seconds > 0.0 && seconds < UNLIMITED.as_secs_f64();
            settings.options.time_limit = if is_limited { Duration::from_secs_f64(seconds) } else { UNLIMITED };
            Some(())
        },
    },
};

// The help of the next two gives the command line's defaults. The library's are no limit on memory, and one thread.

pub const MEMORY_LIMIT: Setting = Setting {
    name: "memory-limit",
    help: "[default: half of what the machine or the process's cgroup allows]",
    value_name: "MB",
    default: None,
    kind: Kind::Number {
        expected: "a number of megabytes above 0",
        set: |settings, text| {
            settings.options.memory_limit = Some(positive(text)?.saturating_mul(1 << 20));
            Some(())
        },
    },
};

pub const THREADS: Setting = Setting {
    name: "threads",
    help: "[default: all cores]",
    value_name: "N",
    default: None,
    kind: Kind::Number {
        expected: "a number from 1 to 1024",
        set: |settings, text| {
            settings.options.threads = positive(text).filter(|&threads| threads <= 1024)?;
            Some(())
        },
    },
};

fn positive(text: &str) -> Option<usize> {
    text.parse().ok().filter(|&number| number > 0)
}
