#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fol_prove::fuzzing::read(bytes, "tptp"));
