//! Finds the tests and runs one in a mode.

#[cfg(target_family = "wasm")]
mod browser;
mod context;
mod failure;
mod journal;
#[cfg(not(target_family = "wasm"))]
pub mod native;
mod self_check;

use std::pin::Pin;

pub use context::{Context, Mode};
pub use failure::{Failure, Result, assert_refused};

/// The folders whose tests all use Direct3D 10, which OpenGL does not serve.
const DIRECT3D_10_FOLDERS: [&str; 3] = ["d3d10::", "sm4::", "geometry::"];

/// An argument of `#[case]`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(non_camel_case_types, reason = "these are written as arguments of an attribute")]
pub enum Limit {
    /// Not in a browser.
    native,
    /// Only in a browser.
    browser,
    /// Not on OpenGL.
    no_gl,
    /// Natively, in the first mode only.
    once,
}

/// A registered test.
pub struct Case {
    pub(crate) path: &'static str,
    pub(crate) limits: &'static [Limit],
    pub(crate) body: fn(&Context) -> Pin<Box<dyn Future<Output = Result> + '_>>,
}

inventory::collect!(Case);

macro_rules! register {
    ($name:ident $($limit:ident)*) => {
        inventory::submit! {
            $crate::harness::Case {
                path: concat!(module_path!(), "::", stringify!($name)),
                limits: &[$($crate::harness::Limit::$limit),*],
                body: |context| Box::pin($name(context)),
            }
        }
    };
}
pub(crate) use register;

impl Case {
    /// Every test, by name.
    pub fn all() -> Vec<&'static Self> {
        let mut cases: Vec<_> = inventory::iter::<Self>().collect();
        cases.sort_by_key(|case| case.path);
        cases
    }

    /// Its path within this crate.
    pub fn name(&self) -> &'static str {
        self.path.trim_start_matches("conformance::")
    }

    /// Whether it is meant for this mode.
    pub fn runs_in(&self, mode: Mode) -> bool {
        let has = |limit| self.limits.contains(&limit);
        let needs_direct3d_10 = DIRECT3D_10_FOLDERS.iter().any(|folder| self.name().starts_with(folder));
        match mode {
            Mode::Browser => !has(Limit::native),
            _ if has(Limit::browser) => false,
            Mode::Primary => true,
            Mode::Baseline => !has(Limit::once),
            Mode::Gl => !has(Limit::once) && !has(Limit::no_gl) && !needs_direct3d_10,
        }
    }

    /// Runs the body, then checks every device that it watched.
    pub async fn run(&self, mode: Mode) -> Result {
        let context = Context::new(mode);
        let outcome = (self.body)(&context).await;
        // A wgpu error explains a wrong pixel better than the pixel does.
        context.verdict().await.and(outcome)
    }
}

/// The warnings and errors that were logged since the running test began, for the report of its failure.
pub fn log_excerpt() -> String {
    journal::excerpt()
}
