//! Which views a resource can have.

use super::desc::Shape;
use crate::Result;
use crate::d3d10::format::Kind;
use crate::d3d10::macros::{invalid, require};
use crate::d3d10::resource::Layout;
use crate::d3d10::{
    BindFlags, DeviceHandle, FeatureLevel, Format, FormatSupport, Resource, ResourceDimension, ResourceMiscFlags,
};

/// The most elements in a render-target view of a buffer.
const MAX_BUFFER_TARGET_WIDTH: u32 = 8192;

/// The part of a resource that a view covers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Selection {
    pub shape: Shape,
    pub first_level: u32,
    pub levels: u32,
    /// Elements, layers or slices.
    pub first: u32,
    /// The same, but cubes for a cube shape.
    pub count: u32,
}

impl Selection {
    pub fn first(shape: Shape) -> Self {
        Self { shape, first_level: 0, levels: 1, first: 0, count: 1 }
    }

    /// The layers in one of `count`.
    pub fn step(&self) -> u32 {
        if matches!(self.shape, Shape::TextureCube | Shape::TextureCubeArray) { 6 } else { 1 }
    }
}

/// Checks a view for the use `bind`, and fills in what its description leaves open.
pub(super) fn complete(
    device: &DeviceHandle,
    resource: &Resource,
    bind: BindFlags,
    desc: Option<(Format, Selection)>,
) -> Result<(Format, Selection)> {
    let layout = resource.layout();
    require!(resource.0.gpu.is(device.gpu()), "the resource belongs to another device");
    require!(layout.bind.contains(bind), "the view needs {bind:?}, and the resource has {:?}", layout.bind);
    let read_only = resource.0.back_buffer.is_some_and(|index| index > 0);
    require!(bind != BindFlags::RENDER_TARGET || !read_only, "only back buffer 0 can be drawn to");
    let (format, selection) = match desc {
        Some(desc) => desc,
        None => (layout.format, everything(layout, bind)?),
    };
    let format = if format == Format::Unknown { layout.format } else { format };
    check_shape(device, layout, selection.shape)?;
    check_format(device, resource, bind, format)?;
    let selection = match selection.shape {
        Shape::Buffer => fit_elements(layout, bind, format, selection)?,
        _ => fit_subresources(layout, selection)?,
    };
    Ok((format, selection))
}

/// What a view with no description covers: all layers, and for a target only level 0.
fn everything(layout: &Layout, bind: BindFlags) -> Result<Selection> {
    let sampled = bind == BindFlags::SHADER_RESOURCE;
    let (one, several) = match layout.dimension {
        ResourceDimension::Buffer => return Err(invalid!("a buffer has no format, so its view needs a description")),
        ResourceDimension::Texture1D => (Shape::Texture1D, Shape::Texture1DArray),
        ResourceDimension::Texture3D => (Shape::Texture3D, Shape::Texture3D),
        _ if layout.samples.count > 1 => (Shape::Texture2DMs, Shape::Texture2DMsArray),
        _ if sampled && layout.misc.contains(ResourceMiscFlags::TEXTURECUBE) => {
            (Shape::TextureCube, Shape::TextureCubeArray)
        }
        ResourceDimension::Texture2D => (Shape::Texture2D, Shape::Texture2DArray),
    };
    let shape = if layout.layers > Selection::first(one).step() { several } else { one };
    Ok(Selection { levels: if sampled { u32::MAX } else { 1 }, count: u32::MAX, ..Selection::first(shape) })
}

fn check_shape(device: &DeviceHandle, layout: &Layout, shape: Shape) -> Result<()> {
    let flat = layout.dimension == ResourceDimension::Texture2D;
    let cube = layout.misc.contains(ResourceMiscFlags::TEXTURECUBE);
    let fits = match shape {
        Shape::Buffer => layout.dimension == ResourceDimension::Buffer,
        Shape::Texture1D | Shape::Texture1DArray => layout.dimension == ResourceDimension::Texture1D,
        Shape::Texture2D | Shape::Texture2DArray => flat && layout.samples.count == 1,
        // Windows accepts these for textures with one sample too.
        Shape::Texture2DMs | Shape::Texture2DMsArray => flat,
        Shape::Texture3D => layout.dimension == ResourceDimension::Texture3D,
        Shape::TextureCube | Shape::TextureCubeArray => cube,
    };
    require!(
        fits,
        "a {:?} with {} samples and {:?} has no {shape:?} view",
        layout.dimension,
        layout.samples.count,
        layout.misc
    );
    require!(
        shape != Shape::TextureCubeArray || device.get_feature_level() >= FeatureLevel::Level10_1,
        "cube arrays need feature level 10.1"
    );
    Ok(())
}

fn check_format(device: &DeviceHandle, resource: &Resource, bind: BindFlags, format: Format) -> Result<()> {
    let layout = resource.layout();
    let info = format.usable()?;
    require!(info.kind != Kind::Typeless, "a view needs a format with a type, not {format:?}");
    let mut needed = match bind {
        BindFlags::RENDER_TARGET => FormatSupport::RENDER_TARGET,
        BindFlags::DEPTH_STENCIL => FormatSupport::DEPTH_STENCIL,
        _ => FormatSupport::SHADER_LOAD,
    };
    match layout.format.info() {
        None => needed |= FormatSupport::BUFFER,
        Some(own) => {
            let cast = own.kind == Kind::Typeless || resource.0.back_buffer.is_some() && own.texels == info.texels;
            require!(
                format == layout.format || cast && own.family == info.family,
                "a resource of {:?} has no view of {format:?}",
                layout.format
            );
        }
    }
    let missing = needed - device.support(format);
    require!(missing.is_empty(), "{format:?} lacks {missing:?}");
    Ok(())
}

fn fit_elements(layout: &Layout, bind: BindFlags, format: Format, selection: Selection) -> Result<Selection> {
    let Selection { first, count, .. } = selection;
    let elements = layout.size[0] / format.usable()?.texels.block().bytes;
    require!(
        count > 0 && first.checked_add(count).is_some_and(|end| end <= elements),
        "{count} elements from {first} on are not among the buffer's {elements} of {format:?}"
    );
    require!(
        bind != BindFlags::RENDER_TARGET || count <= MAX_BUFFER_TARGET_WIDTH,
        "a render target has at most {MAX_BUFFER_TARGET_WIDTH} elements of a buffer, not {count}"
    );
    Ok(selection)
}

fn fit_subresources(layout: &Layout, selection: Selection) -> Result<Selection> {
    let fit = |what: &str, first: u32, count: u32, step: u32, total: u32| {
        let room = total.saturating_sub(first) / step;
        let count = if count == u32::MAX { room } else { count };
        require!((1..=room).contains(&count), "{count} {what} from {first} on are not among the texture's {total}");
        Ok(count)
    };
    let levels = fit("levels", selection.first_level, selection.levels, 1, layout.levels)?;
    let layers = layout.layers * layout.level_size(selection.first_level)[2];
    let count = fit("layers", selection.first, selection.count, selection.step(), layers)?;
    Ok(Selection { levels, count, ..selection })
}
