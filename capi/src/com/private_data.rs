//! What applications attach to objects with `SetPrivateData`.

use d3d_wgpu::{Error, HResult, Result};
use parking_lot::Mutex;

use super::{Guid, InOut, Out, Ref, Unknown};
use crate::platform::call_application;

/// The private data of one object.
#[derive(Default)]
pub(crate) struct PrivateData(Mutex<Vec<(Guid, Value)>>);

#[derive(Clone)]
enum Value {
    Bytes(Box<[u8]>),
    Interface(Held),
}

/// A reference to what may be the application's own object, whose methods expect its floating-point state.
struct Held(Option<Ref>);

impl Clone for Held {
    fn clone(&self) -> Self {
        Self(call_application(|| self.0.clone()))
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        call_application(|| self.0 = None);
    }
}

impl PrivateData {
    pub fn set_bytes(&self, key: Guid, bytes: &[u8]) {
        self.replace(key, Some(Value::Bytes(bytes.into())));
    }

    /// Holds a reference to `object` until the entry goes.
    pub fn set_interface(&self, key: Guid, object: Unknown) {
        self.replace(key, Some(Value::Interface(Held(Some(call_application(|| object.new_ref()))))));
    }

    /// Whether there was such an entry.
    pub fn remove(&self, key: Guid) -> bool {
        self.replace(key, None).is_some()
    }

    /// Returns the old value, so that the application's `Release` runs outside the lock.
    fn replace(&self, key: Guid, value: Option<Value>) -> Option<Value> {
        let mut entries = self.0.lock();
        let old = entries.iter().position(|entry| entry.0 == key).map(|index| entries.swap_remove(index).1);
        entries.extend(value.map(|value| (key, value)));
        old
    }

    /// `GetPrivateData`, which fails with `more_data` if `size` is too small. Returns whether the entry exists.
    pub fn get(&self, key: Guid, data: Out<u8>, size: InOut<u32>, more_data: HResult) -> Result<bool> {
        let found = self.0.lock().iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone());
        let Some(value) = found else { return Ok(false) };
        let needed = match &value {
            Value::Bytes(bytes) => bytes.len(),
            Value::Interface(_) => size_of::<Unknown>(),
        } as u32;
        let room = size.get()?;
        size.set(needed)?;
        match value {
            _ if data.is_null() => {}
            _ if room < needed => return Err(Error::new(more_data, format!("{needed} bytes do not fit in {room}"))),
            // SAFETY: the application gave the size of its buffer.
            Value::Bytes(bytes) => unsafe { data.set_slice(&bytes) }?,
            Value::Interface(mut held) => data.cast().give(held.0.take())?,
        }
        Ok(true)
    }
}
