#![no_main]

use std::sync::LazyLock;

use fol_prove::KnowledgeBase;

static KNOWLEDGE: LazyLock<KnowledgeBase> =
    LazyLock::new(|| KnowledgeBase::parse(include_str!("../../tests/stored/knowledge-1.fol")).unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fol_prove::fuzzing::check(bytes, &KNOWLEDGE));
