//! COM: objects, vtables and the pointers that cross the boundary.
//!
//! A method is a plain function whose first argument is `&Object<C>` and whose others are [`Argument`]s;
//! [`vtable!`] lists methods in the order of the C header. Only the application makes values of the pointer types, so
//! Direct3D's contract with it (a pointer is null, or valid for the call) is what makes their methods safe.

mod class_memory;
mod guid;
mod lock;
mod object;
mod pointer;
mod private_data;
mod vtable;

pub(crate) use guid::Guid;
pub(crate) use lock::{DeviceGuard, DeviceLock};
pub(crate) use object::{Class, Handle, Object, Owner, Ptr, Ref, Unknown, handles, unknown};
pub(crate) use pointer::{Bool, In, InOut, Interface, Out};
pub(crate) use vtable::{Argument, Entry, Extends, Hot, Void, Vtable, entries, entry, guard, void_entries, vtable};
