//! The shapes that Direct3D 10's types and checks share.

/// `E_INVALIDARG`, with its cause.
macro_rules! invalid {
    ($($cause:tt)+) => {
        $crate::Error::new($crate::HResult::E_INVALIDARG, format!($($cause)+))
    };
}

/// Returns `E_INVALIDARG` unless a rule holds.
macro_rules! require {
    ($rule:expr, $($cause:tt)+) => {
        let holds: bool = $rule;
        if !holds {
            return Err($crate::d3d10::macros::invalid!($($cause)+));
        }
    };
}

/// An enum that carries Direct3D's numbers.
macro_rules! numbered {
    ($(
        $(#[$attribute:meta])*
        enum $name:ident as $alias:literal { $($(#[$variant_attribute:meta])* $variant:ident = $value:literal,)* }
    )*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[doc(alias = $alias)]
        #[repr(u32)]
        pub enum $name {
            $($(#[$variant_attribute])* $variant = $value,)*
        }

        impl TryFrom<u32> for $name {
            type Error = $crate::Error;

            #[inline]
            fn try_from(number: u32) -> $crate::Result<Self> {
                match number {
                    $($value => Ok(Self::$variant),)*
                    _ => Err($crate::d3d10::macros::invalid!("{number} is not a {}", $alias)),
                }
            }
        }
    )*};
}

/// A set of flags that carries Direct3D's bits.
macro_rules! flags {
    ($($(#[$attribute:meta])* struct $name:ident as $alias:literal { $($body:tt)* })*) => {
        bitflags::bitflags! {$(
            $(#[$attribute])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            #[doc(alias = $alias)]
            pub struct $name: u32 { $($body)* }
        )*}
    };
}

/// A handle that shares `$inner`, which has a `user_data` field.
macro_rules! handle {
    ($(#[$attribute:meta])* $name:ident($inner:ty) as $alias:literal) => {
        $(#[$attribute])*
        #[derive(Clone)]
        #[doc(alias = $alias)]
        pub struct $name(pub(in $crate::d3d10) std::sync::Arc<$inner>);

        impl $name {
            /// The application's own value, which lives as long as this object.
            #[doc(alias = "SetPrivateData", alias = "GetPrivateData")]
            #[inline]
            pub fn user_data(&self) -> &$crate::UserData {
                &self.0.user_data
            }
        }

        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                std::sync::Arc::ptr_eq(&self.0, &other.0)
            }
        }

        impl Eq for $name {}

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                std::sync::Arc::as_ptr(&self.0).hash(state);
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(formatter, "{}({:p})", stringify!($name), self.0)
            }
        }
    };
}

pub(super) use {flags, handle, invalid, numbered, require};
