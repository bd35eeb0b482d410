//! Stand-ins for attachments of another size than their pass, since WebGPU wants them all alike.
//!
//! A stand-in has the top-left corner of its target. It is copied back only when something else needs the target, so
//! small passes in a row on the screen's depth buffer cost their own size.

use super::clear::Clear;
use super::{Attachment, Context, Image};
use crate::gpu::{ClearValue, MAX_TARGETS, Rect};

/// Those that are kept for their next use.
const MOST_STAND_INS: usize = 2 * MAX_TARGETS;

/// The most recently used last.
#[derive(Default)]
pub(super) struct StandIns(Vec<StandIn>);

struct StandIn {
    target: Attachment,
    image: Attachment,
    state: State,
}

/// Unless it is stale, a stand-in has been given every pending clear of its target.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Stale,
    Same,
    Newer,
}

/// How a texture is about to be used, other than as an attachment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    Read,
    /// Its stencil may be attached meanwhile.
    ReadDepth,
    Write,
}

impl StandIns {
    /// A pass has written to this attachment.
    pub fn note_written(&mut self, image: &Attachment) {
        self.0.iter_mut().filter(|it| it.image == *image).for_each(|it| it.state = State::Newer);
    }
}

impl Context {
    /// Clears `rect` of one image. That waits for the image's next use, so it ends no pass.
    pub fn clear(&mut self, target: Attachment, rect: Rect, value: ClearValue) {
        let Some(clear) = Clear::new(target, rect, value) else { return };
        let is_live = |it: &StandIn| it.state != State::Stale && it.target.is_same_image(&clear.target);
        match self.stand_ins.0.iter().position(is_live) {
            Some(index) if self.stand_ins.0[index].target != clear.target => {
                self.settle(&clear.target.image.texture, Use::Write);
                self.clears.add(clear);
            }
            Some(index) if clear.replaces_all() && !self.passes.draws_to(&self.stand_ins.0[index].image) => {
                self.stand_ins.0[index].state = State::Stale;
                self.clears.forget(&self.stand_ins.0[index].image.image.texture);
                self.clears.add(clear);
            }
            Some(index) => self.share_clear(index, clear),
            None => self.clears.add(clear),
        }
        if self.clears.is_full() {
            self.run_clears(|_| true);
        }
    }

    /// Brings a texture up to date. Tells whether that took commands, which end the pass.
    #[inline]
    pub fn settle(&mut self, texture: &wgpu::Texture, usage: Use) -> bool {
        let is_needed = |clear: &Clear| {
            clear.target.image.texture == *texture && (usage != Use::ReadDepth || !clear.is_only_stencil())
        };
        let has_stand_in =
            self.stand_ins.0.iter().any(|it| it.state != State::Stale && it.target.image.texture == *texture);
        let copied = has_stand_in && self.copy_back(|target| target.image.texture == *texture, usage == Use::Write);
        self.run_clears(is_needed) || copied
    }

    pub(super) fn settle_all(&mut self) {
        // Others may write to the textures after this.
        self.copy_back(|_| true, true);
        self.run_clears(|_| true);
    }

    /// For a texture whose contents no longer matter.
    pub fn forget_changes(&mut self, texture: &wgpu::Texture) {
        self.clears.forget(texture);
        for gone in self.stand_ins.0.extract_if(.., |it| it.target.image.texture == *texture).collect::<Vec<_>>() {
            self.retire_texture(gone.image.image);
        }
    }

    /// Has the last pass not store `target`, if that has it.
    pub fn discard(&mut self, target: &Attachment) {
        self.end_pass();
        self.clears.forget_image(target);
        self.passes.discard(target);
        for stand_in in self.stand_ins.0.iter_mut().filter(|it| it.target.is_same_image(target)) {
            stand_in.state = State::Stale;
            self.clears.forget(&stand_in.image.image.texture);
            self.passes.discard(&stand_in.image);
        }
    }

    /// What a pass of this size attaches for `target`. No pass is open.
    pub(super) fn attach(&mut self, target: &Attachment, size: [u32; 2]) -> Attachment {
        let is_it = |it: &StandIn| it.target == *target && it.image.size() == size;
        if !self.stand_ins.0.iter().any(|it| is_it(it) && it.state != State::Stale) {
            self.copy_back(|other| other.is_same_image(target), true);
        }
        // A clear through a view of the other encoding cannot be part of the pass.
        self.run_clears(|clear| clear.target.is_same_image(target) && clear.target != *target);
        if target.size() == size {
            return target.clone();
        }
        let known = self.stand_ins.0.iter().position(is_it).map(|index| self.stand_ins.0.remove(index));
        let stand_in = known.unwrap_or_else(|| self.create_stand_in(target, size));
        let (image, was_stale) = (stand_in.image.clone(), stand_in.state == State::Stale);
        self.stand_ins.0.push(StandIn { state: if was_stale { State::Same } else { stand_in.state }, ..stand_in });
        if was_stale {
            let clears = self.clears.take(|clear| clear.target == *target);
            if !clears.iter().any(|clear| clear.moved_to(&image).is_some_and(|it| it.replaces_all())) {
                self.copy_overlap(target, &image);
            }
            clears.into_iter().for_each(|clear| self.share_clear(self.stand_ins.0.len() - 1, clear));
        }
        image
    }

    fn create_stand_in(&mut self, target: &Attachment, size: [u32; 2]) -> StandIn {
        if self.stand_ins.0.len() == MOST_STAND_INS {
            let oldest = self.stand_ins.0[0].target.clone();
            self.copy_back(|other| *other == oldest, true);
            let gone = self.stand_ins.0.remove(0);
            self.retire_texture(gone.image.image);
        }
        let texture = self.create_flat_texture("stand-in", target.format(), size, target.samples(), true);
        let image = Image { texture, ..target.image.clone() }.attachment(0, 0);
        StandIn { target: target.clone(), image, state: State::Stale }
    }

    /// Gives a stand-in its part of a clear. The target needs it only if it reaches further.
    fn share_clear(&mut self, index: usize, clear: Clear) {
        let stand_in = &mut self.stand_ins.0[index];
        let moved = clear.moved_to(&stand_in.image);
        if moved.as_ref().is_some_and(|moved| moved.rect == clear.rect) {
            stand_in.state = State::Newer;
        } else {
            self.clears.add(clear);
        }
        moved.into_iter().for_each(|moved| self.clears.add(moved));
    }

    /// Copies back the stand-ins of these targets, which are stale afterwards if the targets are to be `changed`.
    fn copy_back(&mut self, chosen: impl Fn(&Attachment) -> bool, changed: bool) -> bool {
        let mut copied = false;
        for index in 0..self.stand_ins.0.len() {
            let StandIn { target, image, state } = &self.stand_ins.0[index];
            if *state == State::Stale || !chosen(target) {
                continue;
            }
            let (target, image) = (target.clone(), image.clone());
            if self.passes.writes_to(&image) || changed && self.passes.draws_to(&image) {
                self.end_pass();
            }
            if self.stand_ins.0[index].state == State::Newer {
                self.run_clears(|clear| clear.target == target || clear.target == image);
                self.copy_overlap(&image, &target);
                copied = true;
            }
            self.stand_ins.0[index].state = if changed { State::Stale } else { State::Same };
            if changed {
                self.clears.forget(&image.image.texture);
            }
        }
        copied
    }

    pub(super) fn copy_overlap(&mut self, source: &Attachment, destination: &Attachment) {
        let [width, height] = std::array::from_fn(|axis| source.size()[axis].min(destination.size()[axis]));
        self.copy_samples(source, Rect::of_size(width, height), destination, [0, 0]);
    }
}
