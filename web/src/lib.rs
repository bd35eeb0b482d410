//! The examples and the translator on a web page.
