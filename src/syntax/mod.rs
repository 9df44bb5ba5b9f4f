//! Bytes to a problem, with places and diagnostics; formulas back to text.
