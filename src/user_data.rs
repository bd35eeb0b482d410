//! A value that the application attaches to an object.

use std::any::Any;
use std::fmt;
use std::sync::OnceLock;

/// One value of any type that lives as long as the object it is attached to.
#[derive(Default)]
#[doc(alias = "SetPrivateData", alias = "GetPrivateData")]
pub struct UserData(OnceLock<Box<dyn Any + Send + Sync>>);

impl UserData {
    /// The value, if there is one of this type.
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.0.get()?.downcast_ref()
    }

    /// The value, made now if there is none. `None` if there is one of another type.
    pub fn get_or_init<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Option<&T> {
        self.0.get_or_init(|| Box::new(make())).downcast_ref()
    }
}

impl fmt::Debug for UserData {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("UserData").field("is_set", &self.0.get().is_some()).finish()
    }
}
