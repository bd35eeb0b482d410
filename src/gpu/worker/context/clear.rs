//! Pending clears. Each waits for the next use of its image: a whole one then becomes the load operation of a new pass,
//! and any other is drawn in the pass that has the image.

use d3d_shader_translate::reflection::Scalar;

use super::utility::ClearKey;
use super::{Attachment, Context, Primitives};
use crate::format::Number;
use crate::gpu::{ClearValue, Rect, Viewport};

/// More than this many are carried out at once.
const MOST_CLEARS: usize = 256;

pub(super) struct Clear {
    pub target: Attachment,
    pub rect: Rect,
    value: ClearValue,
}

/// In the order of their calls.
#[derive(Default)]
pub(super) struct Clears(Vec<Clear>);

fn all_of(target: &Attachment) -> Rect {
    let [width, height] = target.size();
    Rect::of_size(width, height)
}

impl Clear {
    /// `None` if it would change nothing.
    pub fn new(target: Attachment, rect: Rect, value: ClearValue) -> Option<Self> {
        Some(Self { rect: rect.intersect(all_of(&target))?, value: representable(&target, value)?, target })
    }

    /// The same clear of the pixels that another image has too.
    pub fn moved_to(&self, target: &Attachment) -> Option<Self> {
        Some(Self { rect: self.rect.intersect(all_of(target))?, target: target.clone(), value: self.value })
    }

    /// Whether nothing is left of what the image held.
    pub fn replaces_all(&self) -> bool {
        self.is_whole()
            && self.aspects() == [true, !self.target.image.format.has_depth() || self.target.image.format.has_stencil()]
    }

    pub fn is_only_stencil(&self) -> bool {
        !self.aspects()[0]
    }

    /// Whether it changes no aspect but these, of depth and stencil.
    pub fn needs_only(&self, [depth, stencil]: [bool; 2]) -> bool {
        (depth || !self.aspects()[0]) && (stencil || !self.aspects()[1])
    }

    fn is_whole(&self) -> bool {
        self.rect == all_of(&self.target)
    }

    fn aspects(&self) -> [bool; 2] {
        match self.value {
            ClearValue::Color(_) => [true; 2],
            ClearValue::DepthStencil(depth, stencil) => [depth.is_some(), stencil.is_some()],
        }
    }
}

impl Clears {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.0.len() > MOST_CLEARS
    }

    pub fn any(&self, chosen: impl Fn(&Clear) -> bool) -> bool {
        self.0.iter().any(chosen)
    }

    pub fn add(&mut self, mut clear: Clear) {
        if clear.replaces_all() {
            self.forget_image(&clear.target);
            // A stencil that only the storage has would else be loaded.
            if let ClearValue::DepthStencil(_, stencil) = &mut clear.value {
                *stencil = stencil.or(clear.target.image.storage.has_stencil().then_some(0));
            }
        }
        self.0.push(clear);
    }

    pub fn forget(&mut self, texture: &wgpu::Texture) {
        self.0.retain(|clear| clear.target.image.texture != *texture);
    }

    pub fn forget_image(&mut self, image: &Attachment) {
        self.0.retain(|clear| !clear.target.is_same_image(image));
    }

    pub fn take(&mut self, chosen: impl Fn(&Clear) -> bool) -> Vec<Clear> {
        self.0.extract_if(.., |clear| chosen(clear)).collect()
    }

    /// The image's first clears, for as long as they are whole, as one.
    pub fn take_whole(&mut self, target: &Attachment) -> Option<ClearValue> {
        let mut joined = None;
        while let Some(index) = self.0.iter().position(|clear| clear.target.is_same_image(target))
            && self.0[index].target == *target
            && self.0[index].is_whole()
        {
            joined = Some(match (joined, self.0.remove(index).value) {
                (Some(ClearValue::DepthStencil(old_depth, old_stencil)), ClearValue::DepthStencil(depth, stencil)) => {
                    ClearValue::DepthStencil(depth.or(old_depth), stencil.or(old_stencil))
                }
                (_, value) => value,
            });
        }
        joined
    }

    /// The first clear that `can` be drawn, and that comes after none of its image that cannot.
    fn take_next(&mut self, can: impl Fn(&Clear) -> bool) -> Option<Clear> {
        let is_first = |index: usize| !self.0[..index].iter().any(|it| it.target.is_same_image(&self.0[index].target));
        (0..self.0.len()).find(|index| can(&self.0[*index]) && is_first(*index)).map(|index| self.0.remove(index))
    }
}

impl Context {
    /// Carries out the chosen clears and all others of their images. Tells whether there were any.
    #[inline]
    pub(super) fn run_clears(&mut self, chosen: impl Fn(&Clear) -> bool) -> bool {
        let mut any = false;
        while let Some(image) = self.clears.0.iter().find(|clear| chosen(clear)).map(|clear| clear.target.clone()) {
            let first = self.clears.0.iter().find(|clear| clear.target.is_same_image(&image));
            let (first, is_open) = first.map_or((image, false), |first| {
                (first.target.clone(), self.passes.open.as_ref().is_some_and(|pass| pass.can_draw(first)))
            });
            if !is_open {
                self.begin_single(&first);
            }
            self.draw_clears();
            self.end_pass();
            any = true;
        }
        any
    }

    /// Draws the clears that the open pass can. Tells whether there were any.
    pub(super) fn draw_clears(&mut self) -> bool {
        let mut any = false;
        while let Some(clear) = self.passes.open.as_ref().and_then(|pass| self.clears.take_next(|it| pass.can_draw(it)))
        {
            // A clear passes no test, so no query may count it.
            if self.passes.open.as_ref().is_some_and(|pass| pass.plan().counting == Default::default()) {
                self.end_stretch();
            }
            self.draw_clear(&clear);
            any = true;
        }
        any
    }

    fn draw_clear(&mut self, clear: &Clear) -> Option<()> {
        let pass = self.passes.open.as_ref()?;
        let (plan, scalar) = (pass.plan(), clear.target.image.storage.scalar());
        let mut key = ClearKey {
            colors: plan.color_formats(),
            depth: plan.depth.as_ref().map(Attachment::format),
            samples: plan.samples,
            slot: None,
            aspects: [false; 2],
        };
        let (color, depth, stencil) = match clear.value {
            ClearValue::Color(color) => {
                key.slot = Some((pass.slot_of(&clear.target)? as u8, scalar));
                (color, 0.0, 0)
            }
            ClearValue::DepthStencil(depth, stencil) => {
                key.aspects = clear.aspects();
                ([0.0; 4], depth.unwrap_or(0.0), stencil.unwrap_or(0))
            }
        };
        let bits = color.map(|value| match scalar {
            Scalar::Uint => value as u32,
            Scalar::Sint => value as i32 as u32,
            _ => value.to_bits(),
        });
        let (pipelines, group, offset) = self.prepare_clear(key, bits);
        let (pass, rect) = (self.passes.open.as_mut()?, clear.rect);
        let [x, y, width, height] = [rect.left as f32, rect.top as f32, rect.width() as f32, rect.height() as f32];
        pass.set_pipelines(&pipelines);
        pass.set_group(0, &group, &[offset]);
        pass.set_viewport(Viewport { x, y, width, height, min_depth: depth, max_depth: 1.0 }, rect);
        pass.set_stencil_reference(stencil);
        pass.draw(Primitives { elements: 0..4, base_vertex: None, instances: 1 }, false);
        Some(())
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
