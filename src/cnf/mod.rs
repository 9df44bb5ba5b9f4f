//! Clausal form, in eight stages.
