//! The attribute that registers a conformance test.

use proc_macro::{Delimiter, Group, TokenStream, TokenTree};

/// Registers an `async fn(&Context) -> Result` as a test. The `conformance` crate lists the arguments.
#[proc_macro_attribute]
pub fn case(arguments: TokenStream, function: TokenStream) -> TokenStream {
    let limits: Vec<_> = arguments.into_iter().filter(|token| !matches!(token, TokenTree::Punct(_))).collect();
    let native = limits.iter().any(|limit| limit.to_string() == "native");
    let condition = code(if native { r#"#[cfg(not(target_family = "wasm"))]"# } else { "" });
    let name = function.clone().into_iter().skip_while(|token| token.to_string() != "fn").nth(1);
    let registration = Group::new(Delimiter::Brace, name.into_iter().chain(limits).collect());
    let registration = TokenTree::from(registration).into();
    TokenStream::from_iter([condition.clone(), function, condition, code("crate::harness::register!"), registration])
}

fn code(text: &str) -> TokenStream {
    text.parse().expect("the text is made of Rust tokens")
}
