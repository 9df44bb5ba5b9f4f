//! Verifies derivations and models. It shares no inference code with the engines.
