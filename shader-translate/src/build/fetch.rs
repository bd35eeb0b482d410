//! Vertex inputs, and the elements of vertex buffers and typed buffers.

use naga::{GlobalVariable, Handle, MathFunction as Math};

use super::constants::Storage;
use super::entry::location;
use super::value::lanes_of;
use super::{Builder, Kind, Value};
use crate::layout::{Constant, PULL_GROUP};
use crate::reflection::{Element, SystemValue};
use crate::variant::{ConstantLayout, Fetch};
use crate::{ElementFormat, NumberKind, Packing};

/// The vertex buffers that have been declared, by binding.
pub(super) type PulledBuffers = Vec<(u8, Handle<GlobalVariable>)>;

fn kind_of(format: ElementFormat) -> Kind {
    match format.kind {
        NumberKind::Uint => Kind::Uint,
        NumberKind::Sint => Kind::Sint,
        _ => Kind::Float,
    }
}

impl<'a> Builder<'a> {
    /// Sets a vertex shader's input registers. Each closure gives a `Kind::Uint`, and is called only if needed.
    pub fn fetch_inputs(&'a self, vertex: &dyn Fn() -> Value<'a>, instance: &dyn Fn() -> Value<'a>) {
        for element in &self.reflection.inputs {
            let value = match element.system_value {
                Some(SystemValue::VertexId) if self.variant.constants == ConstantLayout::Direct => vertex(),
                Some(SystemValue::VertexId) => vertex() - self.supplied(Constant::Draw).x(),
                Some(SystemValue::InstanceId) => instance(),
                _ => self.fetch(element, vertex, instance),
            };
            if self.is_legacy() {
                self.input(element.register).set(value.convert(Kind::Float));
            } else {
                // An element starts at the first lane that the signature gives it.
                let first = lanes_of(element.mask).next().unwrap_or(0);
                self.input(element.register).store(element.mask, value.masked(element.mask >> first));
            }
        }
    }

    pub fn attribute(&'a self, register: u32, kind: Kind) -> Value<'a> {
        self.argument(&format!("v{register}"), location(register, None), kind, 4)
    }

    fn fetch(
        &'a self,
        element: &Element,
        vertex: &dyn Fn() -> Value<'a>,
        instance: &dyn Fn() -> Value<'a>,
    ) -> Value<'a> {
        let register = element.register;
        let attribute = |kind| self.attribute(register, kind);
        match self.variant.vertex.inputs.iter().find(|(listed, _)| u32::from(*listed) == register) {
            None => attribute(element.scalar.into()),
            Some((_, Fetch::Missing)) => self.zero(Kind::Float, 4),
            Some(&(_, Fetch::Attribute(format))) => {
                let value = attribute(kind_of(format));
                let normalised = matches!(format.kind, NumberKind::Unorm | NumberKind::Snorm);
                complete(if normalised { value.bounded(1.0) } else { value }, format)
            }
            Some(&(register, Fetch::Pulled(format, binding))) => {
                let input = self.supplied(Constant::Input(register));
                let (offset, stride, size, divisor) = (input.x(), input.y(), input.z(), input.w());
                let index = divisor.eq(0u32).select(vertex(), instance() / divisor.max(1u32));
                let address = offset + stride * index;
                // An address that has wrapped round would seem to be inside.
                let unwrapped = (stride.convert(Kind::Float) * index.convert(Kind::Float)).lt(2f32.powi(31));
                let inside = unwrapped & address.lt(size) & (size - address).ge(format.size());
                decode(inside.select(self.pulled_buffer(binding).bytes(address, format.size(), 1), 0u32), format)
            }
        }
    }

    fn pulled_buffer(&'a self, binding: u8) -> Storage<'a> {
        let mut pulled = self.pulled.borrow_mut();
        if let Some((_, variable)) = pulled.iter().find(|(known, _)| *known == binding) {
            return self.read_only(*variable, 1);
        }
        let buffer = self.storage(format!("vertices{binding}"), (PULL_GROUP, binding.into()), 1, false);
        pulled.push((binding, buffer.variable));
        buffer
    }
}

impl<'a> Storage<'a> {
    /// The words that hold `size` bytes from `address` on, which is a multiple of `alignment`.
    pub(super) fn bytes(self, address: Value<'a>, size: u32, alignment: u32) -> Value<'a> {
        let (first, shift) = (address >> 2u32, (address & 3u32) << 3u32);
        let words = |from: u32| {
            let word = |index| self.load(first + (from + index));
            (1..size.div_ceil(4).min(4)).fold(word(0), |words, index| words.join(word(index)))
        };
        if alignment.is_multiple_of(4) {
            words(0)
        } else if size <= alignment {
            words(0) >> shift
        } else {
            // Two shifts, since one of 32 bits would be one of none.
            words(0) >> shift | words(1) << 1u32 << (shift ^ 31u32)
        }
    }
}

/// Fills the components that `format` lacks.
fn complete(value: Value, format: ElementFormat) -> Value {
    let defaults = value.b.lit([0u32, 0, 0, 1]).convert(value.kind);
    defaults.with((1 << format.components.min(4)) - 1, value)
}

/// The four components of the element whose bytes start in the first of `words`.
pub(super) fn decode(words: Value, format: ElementFormat) -> Value {
    let b = words.b;
    let (word, offsets, bits): ([u8; 4], [u32; 4], [u32; 4]) = match format.packing {
        Packing::Bits8 => ([0; 4], [0, 8, 16, 24], [8; 4]),
        Packing::Bits16 => ([0, 0, 1, 1], [0, 16, 0, 16], [16; 4]),
        Packing::Bits32 => return complete(words.bitcast(kind_of(format)), format),
        Packing::Bgra8 => ([0; 4], [16, 8, 0, 24], [8; 4]),
        Packing::Rgb10A2 => ([0; 4], [0, 10, 20, 30], [10, 10, 10, 2]),
        Packing::Rg11B10 => ([0; 4], [0, 11, 22, 0], [11, 11, 10, 10]),
    };
    let width = format.components.clamp(1, 4);
    let each = |number: &dyn Fn(u32, u32) -> u32| {
        b.lit([0, 1, 2, 3].map(|lane| number(offsets[lane], bits[lane]))).resize(width)
    };
    let words = words.swizzle(&word).resize(width);
    let greatest = each(&|_, bits| (1 << bits) - 1);
    let unsigned = || words >> each(&|offset, _| offset) & greatest;
    let signed =
        || (words << each(&|offset, bits| 32 - offset - bits)).bitcast(Kind::Sint) >> each(&|_, bits| 32 - bits);
    let value = match format.kind {
        NumberKind::Uint => unsigned(),
        NumberKind::Sint => signed(),
        NumberKind::Unorm => (unsigned().convert(Kind::Float) / greatest.convert(Kind::Float)).bounded(1.0),
        NumberKind::Snorm => (signed().convert(Kind::Float) / (greatest >> 1u32).convert(Kind::Float)).max(-1.0),
        // The small floats are halves without the sign and the lowest bits.
        NumberKind::Float => {
            let halves = unsigned() << each(&|_, bits| 15u32.saturating_sub(bits));
            let half = |lane| halves.lane(lane).call(Math::Unpack2x16float, [None; 2], Kind::Float, 2).x();
            (1..width).fold(half(0), |floats, lane| floats.join(half(lane)))
        }
    };
    complete(value, format)
}
