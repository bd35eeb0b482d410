//! Shaders, input layouts and state objects.

use std::ffi::{CStr, c_char};

use d3d_wgpu::{HResult, Result, d3d10};

use super::Device;
use super::child::{child, children, create, invalid};
use super::descs::*;
use crate::com::{In, Interface, Object, Out};

/// More elements or entries than Direct3D 10 allows anywhere.
const MOST_ENTRIES: u32 = 128;

children! {
    VertexShader: [0x9b7e4c0a_342c_4106_a19f_4f2704f689f0], child; []
    GeometryShader: [0x6316be88_54cd_4040_ab44_20461bc81f68], child; []
    PixelShader: [0x4968b601_9d00_4cde_8346_8e7f675819b6], child; []
    InputLayout: [0x9b7e4c0b_342c_4106_a19f_4f2704f689f0], child; []
    BlendState: [0xedad8d19_8a35_4d6d_8566_2ea276cde161, 0xedad8d99_8a35_4d6d_8566_2ea276cde161], child; [
        blend_desc, blend_desc1
    ]
    DepthStencilState: [0x2b4b1cc8_a4ad_41f8_8322_ca86fc3ec675], child; [depth_stencil_desc]
    RasterizerState: [0xa2a07292_89af_4345_be2e_c53d9fbb6e9f], child; [rasterizer_desc]
    SamplerState: [0x9b7e4c0c_342c_4106_a19f_4f2704f689f0], child; [sampler_desc]
}

fn blend_desc(this: &Object<BlendState>, desc: Out<[u32; 17]>) {
    desc.set_optional(encode_blend(this.handle().get_desc()));
}

fn blend_desc1(this: &Object<BlendState>, desc: Out<[u32; 66]>) {
    desc.set_optional(encode(this.handle().get_desc1()));
}

fn depth_stencil_desc(this: &Object<DepthStencilState>, desc: Out<[u32; 13]>) {
    desc.set_optional(encode_depth_stencil(this.handle().get_desc()));
}

fn rasterizer_desc(this: &Object<RasterizerState>, desc: Out<[u32; 10]>) {
    desc.set_optional(encode(this.handle().get_desc()));
}

fn sampler_desc(this: &Object<SamplerState>, desc: Out<[u32; 13]>) {
    desc.set_optional(encode(this.handle().get_desc()));
}

pub(super) fn create_blend_state(this: &Object<Device>, desc: In<[u32; 17]>, out: Interface) -> Result<HResult> {
    create::<BlendState>(this, out, |device| device.create_blend_state1(&decode_blend(desc.get()?)?))
}

pub(super) fn create_blend_state1(this: &Object<Device>, desc: In<[u32; 66]>, out: Interface) -> Result<HResult> {
    create::<BlendState>(this, out, |device| device.create_blend_state1(&decode_blend1(desc.get()?)?))
}

pub(super) fn create_depth_stencil_state(
    this: &Object<Device>,
    desc: In<[u32; 13]>,
    out: Interface,
) -> Result<HResult> {
    create::<DepthStencilState>(this, out, |device| {
        device.create_depth_stencil_state(&decode_depth_stencil(desc.get()?)?)
    })
}

pub(super) fn create_rasterizer_state(this: &Object<Device>, desc: In<[u32; 10]>, out: Interface) -> Result<HResult> {
    create::<RasterizerState>(this, out, |device| device.create_rasterizer_state(&decode(desc.get()?)?))
}

pub(super) fn create_sampler_state(this: &Object<Device>, desc: In<[u32; 13]>, out: Interface) -> Result<HResult> {
    create::<SamplerState>(this, out, |device| device.create_sampler_state(&decode_sampler(desc.get()?)?))
}

macro_rules! shaders {
    ($($class:ident: $method:ident),*) => {$(
        pub(super) fn $method(this: &Object<Device>, code: In<u8>, length: usize, out: Interface) -> Result<HResult> {
            // SAFETY: the application gives the length.
            create::<$class>(this, out, |device| device.$method(&unsafe { code.slice(length) }?))
        }
    )*};
}

shaders!(VertexShader: create_vertex_shader, GeometryShader: create_geometry_shader, PixelShader: create_pixel_shader);

/// A `const char *` that names a semantic.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Name(*const c_char);

impl Name {
    fn get<'call>(self) -> Result<Option<&'call str>> {
        // SAFETY: the application passes null or a terminated string.
        let name = (!self.0.is_null()).then(|| unsafe { CStr::from_ptr(self.0) });
        name.map(|name| name.to_str().map_err(|_| invalid(format!("the semantic {name:?} is not ASCII")))).transpose()
    }
}

/// `D3D10_INPUT_ELEMENT_DESC`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct InputElement(Name, [u32; 6]);

/// `D3D10_SO_DECLARATION_ENTRY`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct StreamEntry(Name, u32, [u8; 3]);

fn convert<Raw: Copy, T>(entries: In<Raw>, count: u32, convert: impl Fn(Raw) -> Result<T>) -> Result<Vec<T>> {
    if count > MOST_ENTRIES {
        return Err(invalid(format!("{count} entries are too many")));
    }
    // SAFETY: the application gives the count.
    unsafe { entries.slice(count as usize) }?.iter().copied().map(convert).collect()
}

pub(super) fn create_input_layout(
    this: &Object<Device>,
    elements: In<InputElement>,
    count: u32,
    code: In<u8>,
    length: usize,
    out: Interface,
) -> Result<HResult> {
    create::<InputLayout>(this, out, |device| {
        let elements = convert(elements, count, |InputElement(name, [index, format, slot, offset, class, rate])| {
            Ok(d3d10::InputElementDesc {
                semantic_name: name.get()?.ok_or_else(|| invalid("an element has no semantic".into()))?,
                semantic_index: index,
                format: format.try_into()?,
                input_slot: slot,
                aligned_byte_offset: offset,
                input_slot_class: class.try_into()?,
                instance_data_step_rate: rate,
            })
        })?;
        // SAFETY: the application gives the length.
        device.create_input_layout(&elements, &unsafe { code.slice(length) }?)
    })
}

pub(super) fn create_geometry_shader_with_stream_output(
    this: &Object<Device>,
    code: In<u8>,
    length: usize,
    entries: In<StreamEntry>,
    count: u32,
    stride: u32,
    out: Interface,
) -> Result<HResult> {
    create::<GeometryShader>(this, out, |device| {
        let entries = convert(entries, count, |StreamEntry(name, semantic_index, [start, count, output_slot])| {
            let (semantic_name, start_component, component_count) = (name.get()?, start, count);
            Ok(d3d10::SoDeclarationEntry {
                semantic_name,
                semantic_index,
                start_component,
                component_count,
                output_slot,
            })
        })?;
        // SAFETY: the application gives the length.
        device.create_geometry_shader_with_stream_output(&unsafe { code.slice(length) }?, &entries, stride)
    })
}
