//! Random descriptions of Direct3D 10's objects.

use d3d_wgpu::d3d10::*;

use crate::robustness::sequences::Arguments;

pub fn format(a: &mut Arguments) -> Format {
    use Format::*;
    let usual = [R8G8B8A8Unorm, R8G8B8A8Unorm, R8G8B8A8Typeless, R32G32B32A32Float, R32Typeless, R16Typeless, Bc1Unorm];
    if a.one_in(3) { a.of(&usual) } else { a.habit(|a| a.variant(116)) }
}

/// Usage, bind flags and CPU access, which mostly go together. `binds` are those that the GPU can write to.
pub fn access(a: &mut Arguments, binds: &[u32]) -> (Usage, BindFlags, CpuAccessFlags) {
    let bind = BindFlags::from_bits_retain(a.mostly(binds));
    match a.of(&[Usage::Default, Usage::Default, Usage::Default, Usage::Immutable, Usage::Dynamic, Usage::Staging]) {
        usage if a.one_in(12) => (usage, bind, CpuAccessFlags::READ),
        Usage::Default => (Usage::Default, bind, CpuAccessFlags::empty()),
        Usage::Staging => (Usage::Staging, BindFlags::empty(), CpuAccessFlags::all()),
        Usage::Dynamic => (Usage::Dynamic, BindFlags::from_bits_retain(bind.bits() & 0xF), CpuAccessFlags::WRITE),
        usage => (usage, BindFlags::from_bits_retain(bind.bits() & 0xF), CpuAccessFlags::empty()),
    }
}

pub fn texture(device: &Device, a: &mut Arguments) -> d3d_wgpu::Result<Resource> {
    let (usage, bind_flags, cpu_access_flags) = access(a, &[0, 0x8, 0x28, 0x28, 0x28, 0x20, 0x40, 0x48]);
    let depths = [Format::R24G8Typeless, Format::R32Typeless, Format::R16Typeless, Format::R32G8X24Typeless];
    let format = if bind_flags.contains(BindFlags::DEPTH_STENCIL) { a.of(&depths) } else { format(a) };
    let misc_flags = ResourceMiscFlags::from_bits_retain(a.of(&[0, 0, 0, 0, 0, 0, 1, 4]));
    let cube = misc_flags.contains(ResourceMiscFlags::TEXTURECUBE);
    let (width, mip_levels) = (a.side(), a.mostly(&[0, 1, 1, 1, 2]));
    let (height, array_size) = if cube { (width, a.of(&[6, 12])) } else { (a.side(), a.mostly(&[1, 1, 1, 3])) };
    let bytes = a.contents(8192);
    let data = [SubresourceData::new(&bytes, a.mostly(&[0, 272, 272]), a.mostly(&[0, 64])); 60];
    let data = (usage == Usage::Immutable || a.flag()).then_some(&data[..]);
    macro_rules! create {
        ($create:ident, $desc:ident { $($field:ident: $value:expr),* }) => {{
            let desc =
                $desc { width, mip_levels, format, usage, bind_flags, cpu_access_flags, misc_flags, $($field: $value),* };
            device.$create(&desc, data).map(Resource::from)
        }};
    }
    match a.habit(|a| a.of(&[1, 2, 2, 2, 2, 3])) {
        1 => create!(create_texture_1d, Texture1DDesc { array_size: array_size }),
        3 => create!(create_texture_3d, Texture3DDesc { height: height, depth: a.side() }),
        _ => {
            let samples = SampleDesc { count: a.mostly(&[1, 1, 1, 1, 2, 4]), quality: 0 };
            create!(create_texture_2d, Texture2DDesc { height: height, array_size: array_size, sample_desc: samples })
        }
    }
}

pub fn bounds(a: &mut Arguments) -> Box3d {
    let [left, right] = a.span();
    let [[top, bottom], [front, back]] = [0; 2].map(|_| a.maybe(Arguments::span).unwrap_or([0, 1]));
    Box3d { left, top, front, right, bottom, back }
}

/// A format for a view, likely of the resource's family, whose members follow their typeless format.
pub fn view_format(a: &mut Arguments, resource: &Resource) -> Format {
    let own = (resource.to_texture_1d().map(|texture| texture.get_desc().format))
        .or_else(|| resource.to_texture_2d().map(|texture| texture.get_desc().format))
        .or_else(|| resource.to_texture_3d().map(|texture| texture.get_desc().format));
    let format = match own {
        Some(own) if format!("{own:?}").ends_with("Typeless") => {
            Format::try_from(own as u32 + a.of(&[1, 1, 2, 2, 3, 4]))
        }
        Some(own) => Ok(own),
        None => Ok(format(a)),
    };
    a.note(format.unwrap_or(Format::Unknown))
}

/// The level, the count of levels, the first layer or element, and their count.
fn selection(a: &mut Arguments) -> [u32; 4] {
    [a.index(2), a.of(&[1, u32::MAX]), a.index(2), a.mostly(&[1, 1, 2, u32::MAX])]
}

pub fn shader_dimension(a: &mut Arguments, resource: &Resource) -> SrvDimension {
    use SrvDimension as D;
    let [most_detailed_mip, mip_levels, first_array_slice, array_size] = selection(a);
    match resource.get_type() {
        ResourceDimension::Buffer => D::Buffer { element_offset: first_array_slice, element_width: array_size },
        ResourceDimension::Texture1D => {
            D::Texture1DArray { most_detailed_mip, mip_levels, first_array_slice, array_size }
        }
        ResourceDimension::Texture3D => D::Texture3D { most_detailed_mip, mip_levels },
        ResourceDimension::Texture2D => a.of(&[
            D::Texture2D { most_detailed_mip, mip_levels },
            D::Texture2D { most_detailed_mip, mip_levels },
            D::Texture2DArray { most_detailed_mip, mip_levels, first_array_slice, array_size },
            D::Texture2DMsArray { first_array_slice, array_size },
            D::TextureCube { most_detailed_mip, mip_levels },
        ]),
    }
}

pub fn target_dimension(a: &mut Arguments, resource: &Resource) -> RtvDimension {
    use RtvDimension as D;
    let [mip_slice, _, first_array_slice, array_size] = selection(a);
    match resource.get_type() {
        ResourceDimension::Buffer => D::Buffer { element_offset: first_array_slice, element_width: array_size },
        ResourceDimension::Texture1D => D::Texture1DArray { mip_slice, first_array_slice, array_size },
        ResourceDimension::Texture3D => {
            D::Texture3D { mip_slice, first_w_slice: first_array_slice, w_size: array_size }
        }
        _ if a.one_in(3) => a.note(D::Texture2DMsArray { first_array_slice, array_size }),
        _ => D::Texture2DArray { mip_slice, first_array_slice, array_size },
    }
}

pub fn depth_dimension(a: &mut Arguments) -> DsvDimension {
    let [mip_slice, _, first_array_slice, array_size] = selection(a);
    let layers = DsvDimension::Texture2DArray { mip_slice, first_array_slice, array_size };
    a.of(&[layers, layers, DsvDimension::Texture2DMs {}, DsvDimension::Texture1D { mip_slice }])
}

pub fn blend(a: &mut Arguments) -> BlendDesc {
    BlendDesc {
        alpha_to_coverage_enable: a.of(&[false, false, true]),
        blend_enable: [a.flag(); 8],
        src_blend: a.variant(20),
        dest_blend: a.variant(20),
        blend_op: a.variant(6),
        src_blend_alpha: a.variant(20),
        dest_blend_alpha: a.variant(3),
        blend_op_alpha: a.variant(6),
        render_target_write_mask: [ColorWriteEnable::from_bits_retain(a.mostly(&[0, 5, 15, 15, 15])); 8],
    }
}

pub fn depth_stencil(a: &mut Arguments) -> DepthStencilDesc {
    let face = DepthStencilOpDesc { stencil_pass_op: a.variant(9), stencil_func: a.variant(9), ..Default::default() };
    DepthStencilDesc {
        depth_enable: a.flag(),
        depth_write_mask: a.variant(2),
        depth_func: a.variant(9),
        stencil_enable: a.flag(),
        front_face: face,
        ..Default::default()
    }
}

pub fn rasterizer(a: &mut Arguments) -> RasterizerDesc {
    RasterizerDesc {
        fill_mode: a.variant(4),
        cull_mode: a.variant(4),
        front_counter_clockwise: a.flag(),
        depth_bias: a.index(9).cast_signed(),
        depth_bias_clamp: a.float(),
        slope_scaled_depth_bias: a.float(),
        depth_clip_enable: a.flag(),
        scissor_enable: a.of(&[false, false, true]),
        ..Default::default()
    }
}

pub fn sampler(a: &mut Arguments) -> SamplerDesc {
    let [mip_lod_bias, min_lod, max_lod] = a.floats();
    SamplerDesc {
        filter: a.variant(0xD6),
        address_u: a.variant(6),
        address_v: a.variant(6),
        max_anisotropy: a.number(18),
        comparison_func: a.variant(9),
        border_color: a.floats(),
        mip_lod_bias,
        min_lod,
        max_lod,
        ..Default::default()
    }
}
