//! Descriptions as C has them. Each is a row of 32-bit words, whose enums are checked on the way in.

use d3d_wgpu::Result;
use d3d_wgpu::d3d10::*;

/// A value that is some words of a C structure.
pub(crate) trait Words: Sized {
    fn read(words: &mut dyn Iterator<Item = u32>) -> Result<Self>;
    fn write(self, put: &mut dyn FnMut(u32));
}

pub(crate) fn decode<T: Words, const N: usize>(words: [u32; N]) -> Result<T> {
    T::read(&mut words.into_iter())
}

/// The words that `value` does not fill, as in a union, are 0.
pub(crate) fn encode<T: Words, const N: usize>(value: T) -> [u32; N] {
    let mut words = [0; N];
    let mut slots = words.iter_mut();
    value.write(&mut |word| *slots.next().expect("the structure has room for its fields") = word);
    words
}

/// Implements [`Words`] for a structure whose fields are in C's order.
macro_rules! words {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl $crate::d3d10::Words for $name {
            fn read(words: &mut dyn Iterator<Item = u32>) -> d3d_wgpu::Result<Self> {
                Ok(Self { $($field: $crate::d3d10::Words::read(words)?,)* })
            }

            fn write(self, put: &mut dyn FnMut(u32)) {
                $($crate::d3d10::Words::write(self.$field, put);)*
            }
        }
    )*};
}
pub(crate) use words;

macro_rules! single_words {
    ($($($type:ty),*: $read:expr, $write:expr;)*) => {$($(
        impl Words for $type {
            fn read(words: &mut dyn Iterator<Item = u32>) -> Result<Self> {
                let read: fn(u32) -> Result<Self> = $read;
                read(words.next().unwrap_or(0))
            }

            fn write(self, put: &mut dyn FnMut(u32)) {
                let write: fn(Self) -> u32 = $write;
                put(write(self));
            }
        }
    )*)*};
}

single_words! {
    u32: Ok, |word| word;
    i32: |word| Ok(word.cast_signed()), i32::cast_unsigned;
    f32: |word| Ok(f32::from_bits(word)), f32::to_bits;
    bool: |word| Ok(word != 0), u32::from;
    // Programs leave these unset.
    ScanlineOrder, ModeScaling: |word| Ok(word.try_into().unwrap_or_default()), |value| value as u32;
    BindFlags, CpuAccessFlags, ResourceMiscFlags, QueryMiscFlags: |word| Ok(Self::from_bits_retain(word)), |flags| flags.bits();
    // One byte, and padding.
    ColorWriteEnable: |word| Ok(Self::from_bits_retain(word & 0xFF)), |flags| flags.bits();
    Format, Usage, Blend, BlendOp, ComparisonFunc, DepthWriteMask, StencilOp, FillMode, CullMode, Filter,
    TextureAddressMode, QueryType: Self::try_from, |value| value as u32;
}

impl<T: Words + Copy + Default, const N: usize> Words for [T; N] {
    fn read(words: &mut dyn Iterator<Item = u32>) -> Result<Self> {
        let mut items = [T::default(); N];
        for item in &mut items {
            *item = T::read(words)?;
        }
        Ok(items)
    }

    fn write(self, put: &mut dyn FnMut(u32)) {
        self.into_iter().for_each(|item| item.write(put));
    }
}

words! {
    SampleDesc { count, quality }
    BufferDesc { byte_width, usage, bind_flags, cpu_access_flags, misc_flags }
    Texture1DDesc { width, mip_levels, array_size, format, usage, bind_flags, cpu_access_flags, misc_flags }
    Texture2DDesc {
        width, height, mip_levels, array_size, format, sample_desc, usage, bind_flags, cpu_access_flags, misc_flags
    }
    Texture3DDesc { width, height, depth, mip_levels, format, usage, bind_flags, cpu_access_flags, misc_flags }
    RenderTargetViewDesc { format, dimension }
    DepthStencilViewDesc { format, dimension }
    ShaderResourceViewDesc { format, dimension }
    QueryDesc { query, misc_flags }
    RasterizerDesc {
        fill_mode, cull_mode, front_counter_clockwise, depth_bias, depth_bias_clamp, slope_scaled_depth_bias,
        depth_clip_enable, scissor_enable, multisample_enable, antialiased_line_enable
    }
    SamplerDesc {
        filter, address_u, address_v, address_w, mip_lod_bias, max_anisotropy, comparison_func, border_color, min_lod,
        max_lod
    }
    DepthStencilOpDesc { stencil_fail_op, stencil_depth_fail_op, stencil_pass_op, stencil_func }
    RenderTargetBlendDesc1 {
        blend_enable, src_blend, dest_blend, blend_op, src_blend_alpha, dest_blend_alpha, blend_op_alpha,
        render_target_write_mask
    }
    BlendDesc1 { alpha_to_coverage_enable, independent_blend_enable, render_target }
}

macro_rules! unions {
    ($($name:ident { $($number:literal => $variant:ident { $($field:ident),* })* })*) => {$(
        impl Words for $name {
            fn read(words: &mut dyn Iterator<Item = u32>) -> Result<Self> {
                match u32::read(words)? {
                    $($number => Ok(Self::$variant { $($field: u32::read(words)?),* }),)*
                    other => Err(super::child::invalid(format!("{other} is not a view dimension"))),
                }
            }

            fn write(self, put: &mut dyn FnMut(u32)) {
                match self {
                    $(Self::$variant { $($field),* } => [$number, $($field),*].write(put),)*
                }
            }
        }
    )*};
}

unions! {
    RtvDimension {
        1 => Buffer { element_offset, element_width }
        2 => Texture1D { mip_slice }
        3 => Texture1DArray { mip_slice, first_array_slice, array_size }
        4 => Texture2D { mip_slice }
        5 => Texture2DArray { mip_slice, first_array_slice, array_size }
        6 => Texture2DMs {}
        7 => Texture2DMsArray { first_array_slice, array_size }
        8 => Texture3D { mip_slice, first_w_slice, w_size }
    }
    DsvDimension {
        1 => Texture1D { mip_slice }
        2 => Texture1DArray { mip_slice, first_array_slice, array_size }
        3 => Texture2D { mip_slice }
        4 => Texture2DArray { mip_slice, first_array_slice, array_size }
        5 => Texture2DMs {}
        6 => Texture2DMsArray { first_array_slice, array_size }
    }
    SrvDimension {
        1 => Buffer { element_offset, element_width }
        2 => Texture1D { most_detailed_mip, mip_levels }
        3 => Texture1DArray { most_detailed_mip, mip_levels, first_array_slice, array_size }
        4 => Texture2D { most_detailed_mip, mip_levels }
        5 => Texture2DArray { most_detailed_mip, mip_levels, first_array_slice, array_size }
        6 => Texture2DMs {}
        7 => Texture2DMsArray { first_array_slice, array_size }
        8 => Texture3D { most_detailed_mip, mip_levels }
        9 => TextureCube { most_detailed_mip, mip_levels }
        10 => TextureCubeArray { most_detailed_mip, mip_levels, first_2d_array_face, num_cubes }
    }
}

// The fields of a feature that is off may hold anything, so the rest of this file gives them their defaults first.

pub(super) fn decode_sampler(mut words: [u32; 13]) -> Result<SamplerDesc> {
    if !Filter::try_from(words[0])?.is_comparison() {
        words[6] = ComparisonFunc::Never as u32;
    }
    decode(words)
}

pub(super) fn decode_depth_stencil(words: [u32; 13]) -> Result<DepthStencilDesc> {
    let [depth_enable, write_mask, func, stencil_enable, masks, faces @ ..] = words;
    let mut desc = DepthStencilDesc { depth_enable: depth_enable != 0, ..Default::default() };
    if desc.depth_enable {
        (desc.depth_write_mask, desc.depth_func) = (write_mask.try_into()?, func.try_into()?);
    }
    if stencil_enable != 0 {
        desc.stencil_enable = true;
        [desc.stencil_read_mask, desc.stencil_write_mask, _, _] = masks.to_le_bytes();
        [desc.front_face, desc.back_face] = decode(faces)?;
    }
    Ok(desc)
}

pub(super) fn encode_depth_stencil(desc: DepthStencilDesc) -> [u32; 13] {
    let masks = u32::from_le_bytes([desc.stencil_read_mask, desc.stencil_write_mask, 0, 0]);
    let (write_mask, func) = (desc.depth_write_mask as u32, desc.depth_func as u32);
    let mut words = encode([desc.depth_enable.into(), write_mask, func, desc.stencil_enable.into(), masks]);
    words[5..].copy_from_slice(&encode::<_, 8>([desc.front_face, desc.back_face]));
    words
}

pub(super) fn decode_blend1(mut words: [u32; 66]) -> Result<BlendDesc1> {
    let used = if words[1] != 0 { 8 } else { 1 };
    let default: [u32; 8] = encode(RenderTargetBlendDesc1::default());
    for (index, target) in words[2..].chunks_mut(8).enumerate() {
        if index >= used || target[0] == 0 {
            target[..7].copy_from_slice(&default[..7]);
        }
    }
    decode(words)
}

/// `D3D10_BLEND_DESC` has the switches of all targets, one equation, and then a byte of mask for each target.
pub(super) fn decode_blend(words: [u32; 17]) -> Result<BlendDesc1> {
    let mut spread: [u32; 66] = encode([words[0], 1]);
    let masks: [u8; 8] = bytemuck::cast([words[15], words[16]]);
    for (index, target) in spread[2..].chunks_mut(8).enumerate() {
        (target[0], target[7]) = (words[1 + index], masks[index].into());
        target[1..7].copy_from_slice(&words[9..15]);
    }
    decode_blend1(spread)
}

pub(super) fn encode_blend(desc: BlendDesc) -> [u32; 17] {
    let mut words: [u32; 17] = encode(desc.alpha_to_coverage_enable);
    words[1..9].copy_from_slice(&desc.blend_enable.map(u32::from));
    words[9..12].copy_from_slice(&[desc.src_blend as u32, desc.dest_blend as u32, desc.blend_op as u32]);
    words[12..15].copy_from_slice(&[
        desc.src_blend_alpha as u32,
        desc.dest_blend_alpha as u32,
        desc.blend_op_alpha as u32,
    ]);
    [words[15], words[16]] = bytemuck::cast(desc.render_target_write_mask.map(|mask| mask.bits() as u8));
    words
}
