//! Fixed-function vertex and pixel processing.
