//! Locked and mapped bytes as the application's own types. Each function fails with the cause.

use std::any::type_name;

use bytemuck::{NoUninit, Pod, PodCastError};

fn refused<T>(error: PodCastError, length: usize) -> String {
    let (name, size, alignment) = (type_name::<T>(), size_of::<T>(), align_of::<T>());
    match error {
        PodCastError::TargetAlignmentGreaterAndInputNotAligned => {
            format!("the bytes do not start at a multiple of {alignment}, as {name} needs")
        }
        _ => format!("{length} bytes are no whole number of {name}, which has {size}"),
    }
}

pub(crate) fn cast<T: Pod>(bytes: &[u8]) -> Result<&[T], String> {
    bytemuck::try_cast_slice(bytes).map_err(|error| refused::<T>(error, bytes.len()))
}

pub(crate) fn cast_mut<T: Pod>(bytes: &mut [u8]) -> Result<&mut [T], String> {
    let length = bytes.len();
    bytemuck::try_cast_slice_mut(bytes).map_err(|error| refused::<T>(error, length))
}

/// Writes to the start of `bytes`.
pub(crate) fn copy<T: NoUninit>(bytes: &mut [u8], values: &[T]) -> Result<(), String> {
    let (values, room) = (bytemuck::cast_slice::<T, u8>(values), bytes.len());
    let start = bytes.get_mut(..values.len()).ok_or_else(|| format!("{} bytes do not fit in {room}", values.len()))?;
    start.copy_from_slice(values);
    Ok(())
}

pub(crate) fn collect<T: Pod>(bytes: &[u8]) -> Result<Vec<T>, String> {
    if size_of::<T>() == 0 || !bytes.len().is_multiple_of(size_of::<T>()) {
        return Err(refused::<T>(PodCastError::OutputSliceWouldHaveSlop, bytes.len()));
    }
    Ok(bytemuck::pod_collect_to_vec(bytes))
}

/// Gives a guard that dereferences to bytes its typed views. `$invalid` makes the API's error.
macro_rules! typed_guard {
    ($guard:ty, $code:ident) => {
        impl $guard {
            /// The bytes as values of a plain type.
            ///
            /// # Errors
            #[doc = concat!("`", stringify!($code), "` unless they are a whole number of `T`, aligned for it.")]
            pub fn cast<T: bytemuck::Pod>(&self) -> $crate::Result<&[T]> {
                $crate::typed::cast(self).map_err(|cause| $crate::Error::new($crate::HResult::$code, cause))
            }

            /// [`cast`](Self::cast), to write to.
            ///
            /// # Errors
            /// Those of `cast`.
            pub fn cast_mut<T: bytemuck::Pod>(&mut self) -> $crate::Result<&mut [T]> {
                $crate::typed::cast_mut(self).map_err(|cause| $crate::Error::new($crate::HResult::$code, cause))
            }

            /// Writes values of a plain type from the first byte on.
            ///
            /// # Errors
            #[doc = concat!("`", stringify!($code), "` if they do not fit. Nothing is written then.")]
            pub fn copy_from<T: bytemuck::NoUninit>(&mut self, values: &[T]) -> $crate::Result<()> {
                $crate::typed::copy(self, values).map_err(|cause| $crate::Error::new($crate::HResult::$code, cause))
            }
        }
    };
}

pub(crate) use typed_guard;
