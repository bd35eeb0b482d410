//! Direct3D 9's numbers and plain structures, and the macros that declare them.

pub(super) mod enums;
pub(super) mod flags;
pub(super) mod structs;
pub(super) mod values;

/// Tells the values that Direct3D defines from the other numbers.
pub(crate) trait Meaningful: Copy {
    fn is_meaningful(self) -> bool {
        true
    }
}

/// Declares enums that can hold any number. Each constant has its value, its name in C and its meaning.
macro_rules! open_enums {
    ($(
        $(#[$doc:meta])*
        $name:ident($number:ty) { $($variant:ident = $value:expr, $alias:literal, $meaning:literal;)* }
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(transparent)]
        pub struct $name(pub $number);

        #[allow(non_upper_case_globals)]
        impl $name {
            $(
                #[doc = concat!($meaning, "\n\n`", $alias, "` in C.")]
                #[doc(alias = $alias)]
                pub const $variant: Self = Self($value);
            )*
        }

        impl $crate::d3d9::types::Meaningful for $name {
            fn is_meaningful(self) -> bool {
                matches!(self, $(Self::$variant)|*)
            }
        }

        impl From<$number> for $name {
            fn from(number: $number) -> Self {
                Self(number)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match *self {
                    $(Self::$variant => formatter.write_str(stringify!($variant)),)*
                    Self(number) => write!(formatter, "{}({number:#X})", stringify!($name)),
                }
            }
        }
    )*};
}

/// Declares sets of flags that can hold any bits, from rows like those of [`open_enums`].
macro_rules! flag_sets {
    ($($(#[$doc:meta])* $name:ident { $($flag:ident = $value:expr, $alias:literal, $meaning:expr;)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(transparent)]
        pub struct $name(pub u32);

        bitflags::bitflags! {
            impl $name: u32 {
                $(
                    #[doc = concat!($meaning, "\n\n`", $alias, "` in C.")]
                    #[doc(alias = $alias)]
                    const $flag = $value;
                )*
            }
        }

        impl From<u32> for $name {
            fn from(bits: u32) -> Self {
                Self(bits)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(formatter, "{}({}", stringify!($name), if self.is_empty() { "empty" } else { "" })?;
                bitflags::parser::to_writer(self, &mut *formatter)?;
                formatter.write_str(")")
            }
        }
    )*};
}

/// Declares structures in Direct3D's layout.
macro_rules! plain_structs {
    ($($item:item)*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(C)]
        $item
    )*};
}

/// Gives handles, which are an `Arc` of something with a `device` and `user_data`, what every object has.
macro_rules! objects {
    ($($name:ident),*) => {$(
        impl $name {
            /// The device that made it.
            #[doc(alias = "GetDevice")]
            pub fn get_device(&self) -> &$crate::d3d9::DeviceHandle {
                &self.0.device
            }

            /// The application's own value, which is dropped with the object. One that is to be replaced or freed
            /// sooner goes in a `Mutex`.
            #[doc(alias = "SetPrivateData", alias = "GetPrivateData", alias = "FreePrivateData")]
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
    )*};
}

pub(crate) use {flag_sets, objects, open_enums, plain_structs};

/// `MAKEFOURCC`.
pub(crate) const fn fourcc(code: &[u8; 4]) -> u32 {
    u32::from_le_bytes(*code)
}

/// The red, green, blue and alpha of a `D3DCOLOR`.
pub(crate) fn unpack_color(color: u32) -> [f32; 4] {
    let [blue, green, red, alpha] = color.to_le_bytes();
    [red, green, blue, alpha].map(|channel| f32::from(channel) / 255.0)
}

/// The positions of the set bits, rising.
#[inline]
pub(crate) fn set_bits(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(position)
    })
}
