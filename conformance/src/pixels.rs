//! Pixels that were read back, and assertions on them.

use std::ops::Range;

/// A value that can be compared within a tolerance.
pub trait Texel: Copy {
    /// How far each channel may be off.
    type Tolerance: Copy + Default + std::fmt::Debug;

    /// Whether no channel is further off than the tolerance.
    fn is_near(&self, other: &Self, tolerance: Self::Tolerance) -> bool;

    /// Its text in a failure.
    fn show(&self) -> String;
}

/// Four 8-bit channels, such as a `D3DCOLOR`.
impl Texel for u32 {
    type Tolerance = u8;

    fn is_near(&self, other: &Self, tolerance: u8) -> bool {
        self.to_le_bytes().is_near(&other.to_le_bytes(), tolerance)
    }

    fn show(&self) -> String {
        format!("{self:#010X}")
    }
}

/// NaN is near NaN, and an infinity near itself.
impl Texel for f32 {
    type Tolerance = f32;

    fn is_near(&self, other: &Self, tolerance: f32) -> bool {
        self == other || (self - other).abs() <= tolerance || (self.is_nan() && other.is_nan())
    }

    fn show(&self) -> String {
        format!("{self:?}")
    }
}

macro_rules! integer_texels {
    ($($texel:ty => $tolerance:ty),*) => {$(
        impl Texel for $texel {
            type Tolerance = $tolerance;

            fn is_near(&self, other: &Self, tolerance: $tolerance) -> bool {
                self.abs_diff(*other) <= tolerance
            }

            fn show(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

integer_texels!(u8 => u8, u16 => u16, i32 => u32);

impl<T: Texel, const N: usize> Texel for [T; N] {
    type Tolerance = T::Tolerance;

    fn is_near(&self, other: &Self, tolerance: T::Tolerance) -> bool {
        self.iter().zip(other).all(|(own, other)| own.is_near(other, tolerance))
    }

    fn show(&self) -> String {
        format!("[{}]", self.map(|channel| channel.show()).join(", "))
    }
}

/// Asserts that no channel is further off than the tolerance.
#[track_caller]
pub fn assert_near<T: Texel>(actual: T, expected: T, tolerance: T::Tolerance) {
    assert!(actual.is_near(&expected, tolerance), "the value {}", mismatch(actual, expected, tolerance));
}

fn mismatch<T: Texel>(actual: T, expected: T, tolerance: T::Tolerance) -> String {
    format!("is {}, and should be {} ± {tolerance:?}", actual.show(), expected.show())
}

/// A rectangle of texels. Assertions are exact unless [`within`](Self::within) gives a tolerance.
#[derive(Clone, Debug)]
pub struct Image<T: Texel = u32> {
    /// Texels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// Row by row from the top, with no padding.
    pub texels: Vec<T>,
    tolerance: T::Tolerance,
}

impl<T: Texel> Image<T> {
    /// Copies the texels out of locked or mapped memory, whose rows start `pitch` bytes apart.
    pub fn from_rows(bytes: &[u8], pitch: usize, width: u32, height: u32) -> Self
    where
        T: bytemuck::Pod,
    {
        let rows = (0..height as usize).map(|y| &bytes[y * pitch..][..width as usize * size_of::<T>()]);
        let texels = rows.flat_map(|row| row.chunks(size_of::<T>()).map(bytemuck::pod_read_unaligned)).collect();
        Self { width, height, texels, tolerance: Default::default() }
    }

    /// The same image, with assertions that let each channel be this far off.
    pub fn within(self, tolerance: T::Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// The image with each texel converted.
    pub fn map<U: Texel>(self, convert: impl FnMut(T) -> U) -> Image<U> {
        let texels = self.texels.into_iter().map(convert).collect();
        Image { width: self.width, height: self.height, texels, tolerance: Default::default() }
    }

    /// One texel.
    #[track_caller]
    pub fn at(&self, x: u32, y: u32) -> T {
        assert!(x < self.width && y < self.height, "({x}, {y}) is outside {}x{}", self.width, self.height);
        self.texels[(y * self.width + x) as usize]
    }

    /// How many texels have this value.
    pub fn count(&self, value: T) -> usize {
        self.texels.iter().filter(|texel| texel.is_near(&value, self.tolerance)).count()
    }

    /// Asserts one texel.
    #[track_caller]
    pub fn assert_at(&self, x: u32, y: u32, expected: T) {
        let (actual, tolerance) = (self.at(x, y), self.tolerance);
        assert!(actual.is_near(&expected, tolerance), "({x}, {y}) {}", mismatch(actual, expected, tolerance));
    }

    /// Asserts that every texel has this value.
    #[track_caller]
    pub fn assert_all(&self, expected: T) {
        self.assert_each(|_, _| expected);
    }

    /// Asserts that the texels of a rectangle have one value, and all the others another.
    #[track_caller]
    pub fn assert_rect(&self, columns: Range<u32>, rows: Range<u32>, inside: T, outside: T) {
        self.assert_each(|x, y| if columns.contains(&x) && rows.contains(&y) { inside } else { outside });
    }

    /// Asserts that every texel is what `expected` gives for its x and y.
    #[track_caller]
    pub fn assert_each(&self, expected: impl Fn(u32, u32) -> T) {
        let places = (0..self.height).flat_map(|y| (0..self.width).map(move |x| (x, y)));
        let mut wrong = places.filter(|&(x, y)| !self.at(x, y).is_near(&expected(x, y), self.tolerance));
        if let Some((x, y)) = wrong.next() {
            let mismatch = mismatch(self.at(x, y), expected(x, y), self.tolerance);
            panic!("({x}, {y}) {mismatch}; {} of {} texels are wrong", wrong.count() + 1, self.texels.len());
        }
    }
}
