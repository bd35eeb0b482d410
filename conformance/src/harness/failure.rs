//! Why a test failed.

use std::fmt::Display;
use std::panic::Location;

use d3d_wgpu::HResult;

/// What a test and its helpers return.
pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

/// Any error, with the line of the `?` that passed it on.
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    /// A failure with this explanation.
    pub fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    /// The explanation.
    pub fn message(&self) -> &str {
        &self.0
    }
}

impl<E: Display> From<E> for Failure {
    #[track_caller]
    fn from(error: E) -> Self {
        Self(format!("{}: {error}", Location::caller()))
    }
}

/// Asserts that a call was refused with this code.
#[track_caller]
pub fn assert_refused<T>(result: d3d_wgpu::Result<T>, code: HResult) {
    match result {
        Ok(_) => panic!("the call succeeded, and should fail with {code}"),
        Err(error) => assert!(error.code() == code, "the call should fail with {code}, and failed with {error}"),
    }
}
