//! Runs the conformance suite on this machine's backends.

fn main() {
    #[cfg(not(target_family = "wasm"))]
    conformance::harness::native::main();
}
