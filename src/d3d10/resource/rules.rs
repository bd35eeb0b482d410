//! Which resources Direct3D 10 allows.

use super::*;
use crate::d3d10::macros::require;
use crate::d3d10::{DeviceHandle, FeatureLevel, FormatSupport};

const MAX_TEXTURE_SIZE: u32 = 8192;
const MAX_VOLUME_SIZE: u32 = 2048;
const MAX_LAYERS: u32 = 512;

/// Checks a description, and fills in its level count and its storage.
pub(super) fn complete(device: &DeviceHandle, mut layout: Layout, has_data: bool) -> Result<Layout> {
    check_access(&layout, has_data)?;
    check_misc_flags(&layout)?;
    if layout.dimension == ResourceDimension::Buffer {
        return check_buffer(&layout).map(|()| layout);
    }
    let info = layout.format.usable()?;
    let depth = layout.format.depth_texels().filter(|_| layout.bind.contains(BindFlags::DEPTH_STENCIL));
    layout.texels = depth.unwrap_or(info.texels);
    check_format(device, &layout)?;

    let Layout { size, layers, .. } = layout;
    let most = if layout.dimension == ResourceDimension::Texture3D { MAX_VOLUME_SIZE } else { MAX_TEXTURE_SIZE };
    require!(size.iter().all(|side| (1..=most).contains(side)), "the size is {size:?}; each side must be 1 to {most}");
    require!((1..=MAX_LAYERS).contains(&layers), "the array size is {layers}, not 1 to {MAX_LAYERS}");
    let block = layout.texels.block();
    require!(
        size[0].is_multiple_of(block.width) && size[1].is_multiple_of(block.height),
        "{size:?} is not a whole number of the {}x{} blocks of {:?}",
        block.width,
        block.height,
        layout.format
    );
    let all_levels = size.into_iter().fold(1, u32::max).ilog2() + 1;
    require!(layout.levels <= all_levels, "{size:?} has at most {all_levels} levels, not {}", layout.levels);
    if layout.levels == 0 {
        layout.levels = all_levels;
    }
    require!(
        layout.usage != Usage::Dynamic || layout.subresources() == 1,
        "a dynamic texture has one subresource, not {}",
        layout.subresources()
    );
    check_cube(device, &layout)?;
    check_samples(device, &layout, has_data)?;
    Ok(layout)
}

fn check_access(layout: &Layout, has_data: bool) -> Result<()> {
    let Layout { usage, bind, cpu_access, .. } = *layout;
    require!(BindFlags::all().contains(bind), "{bind:?} has unknown bits");
    require!(CpuAccessFlags::all().contains(cpu_access), "{cpu_access:?} has unknown bits");
    let only_read = !bind.is_empty() && !bind.intersects(BindFlags::OUTPUTS);
    let (bind_is_valid, access_is_valid) = match usage {
        Usage::Default => (true, cpu_access.is_empty()),
        Usage::Immutable => (only_read, cpu_access.is_empty()),
        Usage::Dynamic => (only_read, cpu_access == CpuAccessFlags::WRITE),
        Usage::Staging => (bind.is_empty(), !cpu_access.is_empty()),
    };
    require!(bind_is_valid, "a resource of usage {usage:?} cannot have {bind:?}");
    require!(access_is_valid, "a resource of usage {usage:?} cannot have {cpu_access:?}");
    require!(usage != Usage::Immutable || has_data, "an immutable resource needs initial data");
    Ok(())
}

fn check_misc_flags(layout: &Layout) -> Result<()> {
    use ResourceMiscFlags as Misc;
    let Layout { misc, bind, dimension, .. } = *layout;
    let allowed = match dimension {
        ResourceDimension::Buffer => Misc::SHARED,
        ResourceDimension::Texture2D => Misc::all(),
        ResourceDimension::Texture1D | ResourceDimension::Texture3D => Misc::SHARED | Misc::GENERATE_MIPS,
    };
    require!(allowed.contains(misc), "a {dimension:?} cannot have {misc:?}");
    require!(!misc.contains(Misc::SHARED | Misc::SHARED_KEYEDMUTEX), "the two ways of sharing exclude each other");
    require!(
        !misc.contains(Misc::GENERATE_MIPS) || bind.contains(BindFlags::RENDER_TARGET | BindFlags::SHADER_RESOURCE),
        "GENERATE_MIPS needs RENDER_TARGET and SHADER_RESOURCE, and there is {bind:?}"
    );
    Ok(())
}

fn check_buffer(layout: &Layout) -> Result<()> {
    let Layout { size: [bytes, ..], bind, .. } = *layout;
    require!(bytes > 0, "a buffer cannot be empty");
    require!(!bind.contains(BindFlags::DEPTH_STENCIL), "a buffer cannot be a depth buffer");
    if bind.contains(BindFlags::CONSTANT_BUFFER) {
        require!(bind == BindFlags::CONSTANT_BUFFER, "a constant buffer can be nothing else, and there is {bind:?}");
        require!(bytes.is_multiple_of(16), "a constant buffer's size is a multiple of 16, not {bytes}");
    }
    Ok(())
}

fn check_format(device: &DeviceHandle, layout: &Layout) -> Result<()> {
    let Layout { format, bind, dimension, .. } = *layout;
    let views = BindFlags::SHADER_RESOURCE | BindFlags::RENDER_TARGET | BindFlags::DEPTH_STENCIL;
    require!(views.contains(bind), "a texture cannot have {bind:?}");
    require!(
        !bind.contains(BindFlags::RENDER_TARGET | BindFlags::DEPTH_STENCIL),
        "a texture cannot be both a render target and a depth buffer"
    );
    require!(
        dimension != ResourceDimension::Texture3D || !bind.contains(BindFlags::DEPTH_STENCIL),
        "a 3D texture cannot be a depth buffer"
    );
    let needs = [
        (FormatSupport::TEXTURE1D, dimension == ResourceDimension::Texture1D),
        (FormatSupport::TEXTURE3D, dimension == ResourceDimension::Texture3D),
        (FormatSupport::SHADER_LOAD, bind.contains(BindFlags::SHADER_RESOURCE)),
        (FormatSupport::RENDER_TARGET, bind.contains(BindFlags::RENDER_TARGET)),
        (FormatSupport::DEPTH_STENCIL, bind.contains(BindFlags::DEPTH_STENCIL)),
    ];
    let needed: FormatSupport = needs.into_iter().filter(|(_, needed)| *needed).map(|(ability, _)| ability).collect();
    let missing = needed - device.family_support(format);
    require!(missing.is_empty(), "{format:?} lacks {missing:?}");
    Ok(())
}

fn check_cube(device: &DeviceHandle, layout: &Layout) -> Result<()> {
    let Layout { size: [width, height, _], layers, .. } = *layout;
    if layout.misc.contains(ResourceMiscFlags::TEXTURECUBE) {
        require!(width == height, "the faces of a cube map are square, not {width}x{height}");
        require!(
            layers == 6 || layers.is_multiple_of(6) && device.get_feature_level() >= FeatureLevel::Level10_1,
            "a cube map has 6 layers, or at feature level 10.1 a multiple of 6, not {layers}"
        );
    }
    Ok(())
}

fn check_samples(device: &DeviceHandle, layout: &Layout, has_data: bool) -> Result<()> {
    let Layout { samples: SampleDesc { count, quality }, format, .. } = *layout;
    // D3D10_STANDARD_MULTISAMPLE_PATTERN, which is the one that WebGPU has.
    let standard = quality == u32::MAX && count > 1;
    let levels = device.check_multisample_quality_levels(format, count).unwrap_or(0);
    require!(
        quality < levels || standard && levels > 0,
        "{format:?} with {count} samples has {levels} quality levels, and level {quality} is asked for"
    );
    if count > 1 {
        require!(layout.levels == 1, "a multisampled texture has one level, not {}", layout.levels);
        require!(layout.usage == Usage::Default, "a multisampled texture cannot have usage {:?}", layout.usage);
        require!(!has_data, "a multisampled texture takes no initial data");
        require!(!layout.misc.contains(ResourceMiscFlags::TEXTURECUBE), "a cube map cannot be multisampled");
        require!(
            !layout.bind.contains(BindFlags::DEPTH_STENCIL | BindFlags::SHADER_RESOURCE)
                || device.get_feature_level() >= FeatureLevel::Level10_1,
            "shaders read multisampled depth buffers only at feature level 10.1"
        );
    }
    Ok(())
}
