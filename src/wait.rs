//! Blocking on a future, which a browser allows only to a program that can suspend.

/// The result of `future`.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn block_on<T>(future: impl Future<Output = T>) -> Option<T> {
    Some(pollster::block_on(future))
}

/// `None`, since a page cannot wait.
#[cfg(all(target_family = "wasm", not(feature = "suspend")))]
pub(crate) fn block_on<T>(_future: impl Future<Output = T>) -> Option<T> {
    None
}

/// The result of `future`, or `None` if the program cannot be suspended in this call.
#[cfg(all(target_family = "wasm", feature = "suspend"))]
pub(crate) fn block_on<T>(future: impl Future<Output = T>) -> Option<T> {
    use std::task::{Context, Poll, Waker};

    // SAFETY: `capi` defines both with these types. They are symbols, since Asyncify does not follow pointers.
    #[allow(unsafe_code)]
    unsafe extern "Rust" {
        safe fn d3d_wgpu_waker() -> Option<Waker>;
        safe fn d3d_wgpu_suspend_until_woken();
    }

    let (waker, mut future) = (d3d_wgpu_waker()?, std::pin::pin!(future));
    loop {
        match future.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(result) => return Some(result),
            Poll::Pending => d3d_wgpu_suspend_until_woken(),
        }
    }
}
