//! Saturation: the given-clause loop.
