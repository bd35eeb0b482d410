//! What the application attaches to an object: a value of its own, and a label.

use std::any::Any;
use std::fmt;
use std::sync::OnceLock;

use parking_lot::Mutex;

/// One value of any type that lives as long as the object it is attached to.
#[derive(Default)]
#[doc(alias = "SetPrivateData", alias = "GetPrivateData")]
pub struct UserData {
    value: OnceLock<Box<dyn Any + Send + Sync>>,
    pub(crate) label: Mutex<Option<Box<str>>>,
}

impl UserData {
    /// The value, if there is one of this type.
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.value.get()?.downcast_ref()
    }

    /// The value, made now if there is none. `None` if there is one of another type.
    pub fn get_or_init<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Option<&T> {
        self.value.get_or_init(|| Box::new(make())).downcast_ref()
    }

    /// What messages call the object, such as `the vertex buffer "terrain"`.
    pub(crate) fn name(&self, kind: impl fmt::Display + Copy) -> impl fmt::Display + Copy {
        Name(self, kind)
    }
}

#[derive(Clone, Copy)]
struct Name<'a, Kind>(&'a UserData, Kind);

impl<Kind: fmt::Display> fmt::Display for Name<'_, Kind> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the {}", self.1)?;
        self.0.label.lock().iter().try_for_each(|label| write!(formatter, " {label:?}"))
    }
}

impl fmt::Debug for UserData {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("UserData").field("is_set", &self.value.get().is_some()).finish()
    }
}

/// Gives labels to types that have a `user_data` method. A closure at the end hands a new label to the engine.
macro_rules! labelled {
    ($($name:ty),*) => { labelled!($($name),*: |_, _| ()); };
    ($($name:ty),*: $pass_on:expr) => {$(
        impl $name {
            /// Names it in error messages, the debug layer and graphics debuggers. An empty label is none.
            #[doc(alias = "WKPDID_D3DDebugObjectName")]
            pub fn set_label(&self, label: &str) {
                *self.user_data().label.lock() = (!label.is_empty()).then(|| label.into());
                let pass_on: fn(&Self, &str) = $pass_on;
                pass_on(self, label);
            }

            /// The label that it was given.
            pub fn label(&self) -> Option<String> {
                self.user_data().label.lock().as_deref().map(str::to_owned)
            }
        }
    )*};
}

pub(crate) use labelled;
