//! Deferred lighting on Direct3D 9: a G-buffer of three formats, a shadow map and many point lights.

#[path = "../common/mod.rs"]
mod common;
mod renderer;
mod scene;

use common::d3d9::Screen;
use d3d_wgpu::Result;
use renderer::{Renderer, Targets};
use scene::Scene;

struct Deferred {
    renderer: Renderer,
    /// These are in the default pool, so they cannot outlive a reset.
    targets: Option<Targets>,
    /// A G-buffer cannot be multisampled, so a still is drawn larger than it is shown.
    scale: u32,
}

impl common::Example for Deferred {
    type Screen = Screen;

    const NAME: &str = "deferred";
    const SIZE: [u32; 2] = [1600, 675];
    const SAMPLES: u32 = 1;

    fn new(screen: &mut Screen, still: bool) -> Result<Self> {
        Ok(Self { renderer: Renderer::new(&screen.device)?, targets: None, scale: if still { 2 } else { 1 } })
    }

    fn before_resize(&mut self) {
        self.targets = None;
    }

    fn draw(&mut self, screen: &mut Screen, seconds: f32) -> Result<()> {
        let targets = match self.targets.take() {
            Some(targets) => targets,
            None => Targets::new(&screen.device, screen.size(), self.scale)?,
        };
        self.renderer.draw(&mut screen.device, self.targets.insert(targets), &Scene::at(seconds))
    }
}

fn main() {
    common::run::<Deferred>();
}
