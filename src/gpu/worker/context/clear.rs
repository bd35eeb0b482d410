//! Clears. A whole one waits to become the load operation of the next pass; a partial one is drawn.

use d3d_shader_translate::reflection::Scalar;

use super::utility::{Arguments, Cover, Job};
use super::{Attachment, Context};
use crate::format::Number;
use crate::gpu::{ClearValue, Rect};

pub(super) struct PendingClear {
    target: Attachment,
    value: ClearValue,
}

impl Context {
    pub fn clear(&mut self, target: Attachment, rect: Rect, value: ClearValue) {
        let [width, height] = target.size();
        let whole = Rect::of_size(width, height);
        let (Some(rect), Some(value)) = (rect.intersect(whole), representable(&target, value)) else { return };
        self.end_pass();
        if rect != whole {
            return self.draw_clear(&target, rect, value);
        }
        let earlier = self.clears.iter().position(|pending| pending.target.is_same_image(&target));
        let value = match (earlier.map(|index| self.clears.swap_remove(index).value), value) {
            (Some(ClearValue::DepthStencil(old_depth, old_stencil)), ClearValue::DepthStencil(depth, stencil)) => {
                ClearValue::DepthStencil(depth.or(old_depth), stencil.or(old_stencil))
            }
            _ => value,
        };
        self.clears.push(PendingClear { target, value });
        if self.clears.len() > 32 {
            self.flush_clears();
        }
    }

    /// Hands the pending clear of `target`, if it has one, to a pass.
    pub(super) fn take_clear(&mut self, target: &Attachment) -> Option<ClearValue> {
        let same = |pending: &PendingClear| pending.target.is_same_image(target) && pending.target.srgb == target.srgb;
        self.clears.iter().position(same).map(|index| self.clears.swap_remove(index).value)
    }

    pub(super) fn flush_clears(&mut self) {
        while let Some(PendingClear { target, value }) = self.clears.pop() {
            self.begin_single(&target, Some(value), None);
        }
    }

    fn draw_clear(&mut self, target: &Attachment, rect: Rect, value: ClearValue) {
        let (job, arguments, cover) = match value {
            ClearValue::Color(color) => {
                let scalar = target.image.storage.scalar();
                let bits = color.map(|value| match scalar {
                    Scalar::Uint => value as u32,
                    Scalar::Sint => value as i32 as u32,
                    _ => value.to_bits(),
                });
                let parameters = self.parameters(bytemuck::bytes_of(&bits), 16);
                (Job::ClearColor, Arguments { parameters, scalar, ..Default::default() }, Cover::default())
            }
            ClearValue::DepthStencil(depth, stencil) => (
                Job::ClearDepthStencil { depth: depth.is_some(), stencil: stencil.is_some() },
                Arguments::default(),
                Cover { argument: 0, depth: depth.unwrap_or(0.0), stencil: stencil.unwrap_or(0) },
            ),
        };
        self.flush_clears();
        let prepared = self.prepare(job, &arguments, Some(target));
        self.cover(target, rect, &[(prepared, cover)]);
    }
}

/// The value as the target's own format can hold it, which its storage alone would not see to.
fn representable(target: &Attachment, value: ClearValue) -> Option<ClearValue> {
    let format = target.image.format;
    let number = |value: f32| if value.is_nan() { 0.0 } else { value };
    match value {
        ClearValue::Color(color) if !format.has_depth() => Some(ClearValue::Color(std::array::from_fn(|channel| {
            let (value, Some(field)) = (color[channel], format.field(channel)) else { return 1.0 };
            // The greatest 32-bit integers round up as floats, and would then be out of range.
            let most = |mask: u32| if mask < 1 << 24 { mask as f32 } else { (mask as f32).next_down() };
            match field.kind {
                Number::Unorm => number(value).clamp(0.0, 1.0),
                Number::Snorm => number(value).clamp(-1.0, 1.0),
                Number::Uint => number(value).trunc().clamp(0.0, most(field.mask())),
                Number::Sint => {
                    number(value).trunc().clamp(-((field.mask() >> 1) as f32) - 1.0, most(field.mask() >> 1))
                }
                Number::Float => value,
            }
        }))),
        ClearValue::DepthStencil(depth, stencil) if format.has_depth() => {
            let (depth, stencil) =
                (depth.map(|depth| number(depth).clamp(0.0, 1.0)), stencil.filter(|_| format.has_stencil()));
            (depth.is_some() || stencil.is_some()).then_some(ClearValue::DepthStencil(depth, stencil))
        }
        _ => None,
    }
}

pub(super) fn color_operations(clear: Option<ClearValue>) -> wgpu::Operations<wgpu::Color> {
    operations(match clear {
        Some(ClearValue::Color(color)) => {
            let [r, g, b, a] = color.map(f64::from);
            Some(wgpu::Color { r, g, b, a })
        }
        _ => None,
    })
}

pub(super) fn depth_attachment<'a>(
    view: &'a wgpu::TextureView,
    target: &Attachment,
    clear: Option<ClearValue>,
    read_only: bool,
) -> wgpu::RenderPassDepthStencilAttachment<'a> {
    let (depth, stencil) = match clear {
        Some(ClearValue::DepthStencil(depth, stencil)) => (depth, stencil),
        _ => (None, None),
    };
    wgpu::RenderPassDepthStencilAttachment {
        view,
        depth_ops: (!read_only).then(|| operations(depth)),
        stencil_ops: (!read_only && target.image.storage.has_stencil()).then(|| operations(stencil.map(u32::from))),
    }
}

fn operations<Value>(clear: Option<Value>) -> wgpu::Operations<Value> {
    wgpu::Operations { load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store: wgpu::StoreOp::Store }
}
