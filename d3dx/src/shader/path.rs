//! Names such as `lights[2].color` and `texture@file`.

use d3d_wgpu::Result;

/// What finds an item of type `H` in an `Owner`: its handle, which is quicker, or its name.
pub trait Key<Owner, H>: Copy {
    /// The handle, or `D3DERR_INVALIDCALL`.
    fn resolve(self, owner: &Owner) -> Result<H>;
}

/// One step down from a variable.
pub(crate) enum Step<'a> {
    Member(&'a str),
    Element(u32),
    Annotation(&'a str),
}

/// Finds the first name of `path` with `first`, and takes each further step with `next`.
pub(crate) fn follow<T>(
    path: &str,
    first: impl FnOnce(&str) -> Option<T>,
    next: impl Fn(T, Step) -> Option<T>,
) -> Option<T> {
    let (name, mut rest) = split_name(path);
    let mut found = first(name)?;
    while let Some((mark, after)) = rest.split_at_checked(1) {
        let (name, after) = split_name(after);
        let step = match mark {
            "." => Step::Member(name),
            "@" => Step::Annotation(name),
            _ => Step::Element(name.strip_suffix(']')?.parse().ok()?),
        };
        (found, rest) = (next(found, step)?, after);
    }
    Some(found)
}

fn split_name(path: &str) -> (&str, &str) {
    path.split_at(path.find(['.', '@', '[']).unwrap_or(path.len()))
}
