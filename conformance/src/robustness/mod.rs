//! Bad input, lost devices and leaks.
