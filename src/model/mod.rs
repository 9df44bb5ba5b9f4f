//! The finite model finder.
