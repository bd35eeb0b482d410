//! Constant buffers and the engine's constants, in each [`ConstantLayout`].

use naga::{AddressSpace, Expression, GlobalVariable, Handle, Span, StorageAccess};
use rustc_hash::FxHashMap;

use super::code::{Facts, Id, Pure};
use super::{Builder, Kind, Value};
use crate::layout::{self, Constant, Layout, Uniform};
use crate::reflection::Stage;
use crate::variant::ConstantLayout;
use crate::{Error, legacy};

/// The registers in WebGPU's largest uniform binding, which is also Direct3D 10's largest constant buffer.
const MAX_REGISTERS: u32 = 4096;

/// A number that is only known once the whole program has been built.
type Late = Handle<naga::Constant>;

#[derive(Default)]
pub(super) struct Constants {
    /// The block's registers, each with its position in it.
    block: FxHashMap<Constant, Late>,
    block_variable: Option<Handle<GlobalVariable>>,
    /// The length of one instance's blocks.
    stride: Option<Late>,
    heap: Option<Handle<GlobalVariable>>,
    uniforms: Vec<(Uniform, Handle<GlobalVariable>)>,
}

/// A storage buffer: an array of scalars or of four-lane vectors.
#[derive(Clone, Copy)]
pub(crate) struct Storage<'a> {
    b: &'a Builder<'a>,
    pub(super) variable: Handle<GlobalVariable>,
    width: u8,
    writable: bool,
}

impl<'a> Storage<'a> {
    fn pointer(self, index: Value<'a>) -> Id {
        let array = self.b.code.borrow_mut().global(self.variable);
        self.b.element(array, index)
    }

    /// The element at `index`, as `Kind::Uint`. Past the end it is some other element, or zero.
    pub fn load(self, index: Value<'a>) -> Value<'a> {
        let pointer = self.pointer(index);
        match self.writable {
            true => self.b.append(Expression::Load { pointer }, Kind::Uint, self.width),
            false => self.b.pure(Pure::Read(pointer), Kind::Uint, self.width),
        }
    }

    /// Sets the element at `index`, which must be in range, to the bits of `value`.
    pub fn store(self, index: Value<'a>, value: Value<'a>) {
        let (pointer, value) = (self.pointer(index), value.bitcast(Kind::Uint).resize(self.width).id());
        self.b.code.borrow_mut().push(naga::Statement::Store { pointer, value });
    }

    /// How many elements are bound.
    pub fn length(self) -> Value<'a> {
        let array = self.b.code.borrow_mut().global(self.variable);
        self.b.append(Expression::ArrayLength(array), Kind::Uint, 1)
    }
}

impl<'a> Builder<'a> {
    /// The four lanes of a register of the constant buffer in `slot`; zero past the buffer's end.
    pub fn constant(&'a self, slot: u8, index: u32, kind: Kind) -> Value<'a> {
        match (self.variant.constants, u16::try_from(index)) {
            (ConstantLayout::Direct, _) if index < MAX_REGISTERS => {
                self.direct(slot, index + 1, self.lit(index)).bitcast(kind)
            }
            (ConstantLayout::Direct, _) | (_, Err(_)) => self.zero(kind, 4),
            (_, Ok(index)) => self.supplied(Constant::Register { slot, index }).bitcast(kind),
        }
    }

    /// As [`constant`](Self::constant), at a computed integer index.
    pub fn constant_at(&'a self, slot: u8, index: Value<'a>, kind: Kind) -> Value<'a> {
        let index = index.x().bitcast(Kind::Uint);
        if let Some([index, ..]) = index.literal() {
            return self.constant(slot, index, kind);
        }
        let (value, length) = if self.variant.constants == ConstantLayout::Direct {
            let range = self.reflection.constants.iter().find(|range| range.slot == slot);
            let length = range.map_or(MAX_REGISTERS, |range| range.registers.end.clamp(1, MAX_REGISTERS));
            (self.direct(slot, length, index), self.lit(length))
        } else {
            let extent = self.supplied(Constant::Extent(slot));
            (self.heap().load(extent.x() + index), extent.y())
        };
        index.lt(length).select(value, 0u32).bitcast(kind)
    }

    /// A register of [`legacy::state`].
    pub fn state(&'a self, index: u16) -> Value<'a> {
        self.constant(legacy::STATE_SLOT, index.into(), Kind::Float)
    }

    /// A register of the stage's block, as `Kind::Uint`.
    pub fn supplied(&'a self, constant: Constant) -> Value<'a> {
        let position = *self.constants.borrow_mut().block.entry(constant).or_insert_with(|| self.late());
        let position = self.pure(Pure::Late(position), Kind::Uint, 1);
        if self.has_instance_blocks() {
            return self.heap().load(self.instance_block().load().x() + position);
        }
        let variable = *self.constants.borrow_mut().block_variable.get_or_insert_with(|| {
            let mut code = self.code.borrow_mut();
            let ty = code.value_type(Kind::Uint, 4);
            code.add_global("block".into(), AddressSpace::Uniform, None, ty)
        });
        self.read(variable, position, Kind::Uint)
    }

    /// As [`supplied`](Self::supplied), for a register of floats.
    pub fn supplied_floats(&'a self, constant: Constant) -> Value<'a> {
        self.supplied(constant).bitcast(Kind::Float)
    }

    fn read(&'a self, array: Handle<GlobalVariable>, index: Value<'a>, kind: Kind) -> Value<'a> {
        let array = self.code.borrow_mut().global(array);
        self.pure(Pure::Read(self.element(array, index)), kind, 4)
    }

    fn direct_kind(&self, slot: u8) -> Kind {
        match slot {
            legacy::INT_SLOT if self.is_legacy() => Kind::Sint,
            legacy::BOOL_SLOT if self.is_legacy() => Kind::Uint,
            _ => self.register_kind(),
        }
    }

    /// Reads a slot's own uniform buffer, which must have at least `length` registers.
    fn direct(&'a self, slot: u8, length: u32, index: Value<'a>) -> Value<'a> {
        if u32::from(slot) >= layout::DIRECT_BLOCK_SLOT {
            self.fail(Error::Limit { what: "constant buffers", limit: layout::DIRECT_BLOCK_SLOT as usize });
        }
        let variable = {
            let uniforms = &mut self.constants.borrow_mut().uniforms;
            let at = uniforms.iter().position(|(uniform, _)| uniform.slot == slot).unwrap_or_else(|| {
                let name = match ["c", "i", "b", "state", "fixed_state"].get(usize::from(slot)) {
                    Some(name) if self.is_legacy() => (*name).into(),
                    _ => format!("cb{slot}"),
                };
                let binding = layout::direct_binding(self.reflection.stage, slot.into());
                let mut code = self.code.borrow_mut();
                let ty = code.value_type(Kind::Uint, 4);
                let variable =
                    code.add_global(name, AddressSpace::Uniform, Some((layout::CONSTANT_GROUP, binding)), ty);
                uniforms.push((Uniform { binding, slot, registers: 0 }, variable));
                uniforms.len() - 1
            });
            uniforms[at].0.registers = uniforms[at].0.registers.max(length);
            uniforms[at].1
        };
        self.read(variable, index, self.direct_kind(slot))
    }

    /// Declares a storage buffer of `u32` (`width` 1) or `vec4<u32>` (4).
    pub fn storage(&'a self, name: String, (group, binding): (u32, u32), width: u8, writable: bool) -> Storage<'a> {
        let access = if writable { StorageAccess::LOAD | StorageAccess::STORE } else { StorageAccess::LOAD };
        let mut code = self.code.borrow_mut();
        let ty = code.array_type(Kind::Uint, width, 0);
        let variable = code.add_global(name, AddressSpace::Storage { access }, Some((group, binding)), ty);
        Storage { b: self, variable, width, writable }
    }

    pub(super) fn read_only(&'a self, variable: Handle<GlobalVariable>, width: u8) -> Storage<'a> {
        Storage { b: self, variable, width, writable: false }
    }

    /// The heap.
    pub fn heap(&'a self) -> Storage<'a> {
        let binding = match self.variant.constants {
            ConstantLayout::Direct => layout::DIRECT_HEAP_BINDING,
            _ => layout::HEAP_BINDING,
        };
        let declare = || self.storage("heap".into(), (layout::CONSTANT_GROUP, binding), 4, false).variable;
        self.read_only(*self.constants.borrow_mut().heap.get_or_insert_with(declare), 4)
    }

    pub(super) fn has_instance_blocks(&self) -> bool {
        self.variant.constants == ConstantLayout::PerInstance && self.reflection.stage == Stage::Vertex
    }

    fn instance_block(&'a self) -> super::Register<'a> {
        self.given("instance_block", None, Kind::Uint)
    }

    /// Points the block at that of `instance`.
    pub(super) fn select_instance(&'a self, instance: Value<'a>) {
        let stride = *self.constants.borrow_mut().stride.insert(self.late());
        self.instance_block().set(instance * self.pure(Pure::Late(stride), Kind::Uint, 1));
    }

    /// A register of the pixel block, which follows the vertex block. No constant may be added after this.
    pub(super) fn forwarded_register(&'a self, index: u8) -> Value<'a> {
        if !self.has_instance_blocks() {
            let cause = "the pixel shader's constants are forwarded, so the vertex shader needs constants per instance";
            self.fail(Error::Unsupported(cause.into()));
        }
        self.heap().load(self.instance_block().load().x() + (self.block_length() + u32::from(index)))
    }

    pub(super) fn block_length(&self) -> u32 {
        self.constants.borrow().block.len() as u32
    }

    fn late(&self) -> Late {
        let mut code = self.code.borrow_mut();
        let ty = code.value_type(Kind::Uint, 1);
        let init = code.module.global_expressions.append(Expression::Literal(naga::Literal::U32(0)), Span::UNDEFINED);
        code.module.constants.append(naga::Constant { name: None, ty, init }, Span::UNDEFINED)
    }

    /// Makes the block a private array, which the entry point first fills from `registers`.
    pub(super) fn receive_block(&'a self, registers: impl Fn(u8) -> Value<'a>) {
        let Some(variable) = self.constants.borrow().block_variable else { return };
        self.code.borrow_mut().module.global_variables[variable].space = AddressSpace::Private;
        self.prepend(|| {
            for index in 0..self.block_length() {
                let value = registers(index as u8).id();
                let mut code = self.code.borrow_mut();
                let array = code.global(variable);
                let pointer = code.pure(Pure::Member(array, index), Facts::none());
                code.push(naga::Statement::Store { pointer, value });
            }
        });
    }

    /// Gives the blocks and buffers their final order and sizes.
    pub(super) fn finish_constants(&self, layout: &mut Layout) -> Result<(), Error> {
        let constants = self.constants.take();
        let mut block: Vec<_> = constants.block.into_iter().collect();
        if block.len() > MAX_REGISTERS as usize {
            return Err(Error::Limit { what: "constant registers read", limit: MAX_REGISTERS as usize });
        }
        block.sort_unstable();
        let length = block.len() as u32;
        let code = &mut *self.code.borrow_mut();
        let forwarded = self.variant.vertex.linkage.as_ref().map_or(0, |linkage| linkage.forwarded_registers());
        let stride = constants.stride.map(|stride| (length + u32::from(forwarded), stride));
        for (value, late) in (0..).zip(block.iter().map(|(_, late)| *late)).chain(stride) {
            let init = code.module.constants[late].init;
            code.module.global_expressions[init] = Expression::Literal(naga::Literal::U32(value));
        }
        if let Some(variable) = constants.block_variable {
            let binding = match (self.variant.constants, self.reflection.stage) {
                (ConstantLayout::Direct, stage) => layout::direct_binding(stage, layout::DIRECT_BLOCK_SLOT),
                (_, Stage::Pixel) => layout::PIXEL_BLOCK_BINDING,
                _ => layout::VERTEX_BLOCK_BINDING,
            };
            let ty = code.array_type(Kind::Uint, 4, length);
            let variable = &mut code.module.global_variables[variable];
            variable.ty = ty;
            layout.forwarded = variable.space == AddressSpace::Private;
            variable.binding =
                (!layout.forwarded).then_some(naga::ResourceBinding { group: layout::CONSTANT_GROUP, binding });
        }
        for (uniform, variable) in constants.uniforms {
            code.module.global_variables[variable].ty =
                code.array_type(self.direct_kind(uniform.slot), 4, uniform.registers);
            layout.uniforms.push(uniform);
        }
        layout.uniforms.sort_unstable_by_key(|uniform| uniform.slot);
        layout.block = block.into_iter().map(|(constant, _)| constant).collect();
        layout.heap = constants.heap.is_some();
        Ok(())
    }
}
