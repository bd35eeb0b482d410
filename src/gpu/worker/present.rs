//! Shows frames in windows.

use std::sync::{Arc, Weak};
use std::time::Duration;

use super::Worker;
use super::context::{Attachment, Context, Image, Stretch};
use super::texture::{Access, Role, SHARED_USAGES};
use crate::format::Format;
use crate::gpu::{Frame, Rect, TextureView};

#[derive(Default)]
pub(super) struct Presenter {
    screens: Vec<Screen>,
    next_frame: Option<web_time::Instant>,
}

/// A configured surface.
struct Screen {
    surface: Weak<wgpu::Surface<'static>>,
    configuration: wgpu::SurfaceConfiguration,
    /// What the window shows. A surface keeps nothing, and a frame may cover only part of it.
    front: Attachment,
}

impl Presenter {
    /// Holds the worker, and with it the application, to a frame rate.
    pub fn pace(&mut self, rate: Option<f32>) {
        let Some(period) = rate.and_then(|rate| Duration::try_from_secs_f32(rate.recip()).ok()) else { return };
        let now = web_time::Instant::now();
        let due = self.next_frame.unwrap_or(now).max(now);
        pause(due - now);
        self.next_frame = due.checked_add(period);
    }

    fn screen(
        &mut self,
        context: &mut Context,
        surface: &Arc<wgpu::Surface<'static>>,
        size: [u32; 2],
        waits: bool,
    ) -> Option<&Screen> {
        self.screens.retain(|screen| screen.surface.strong_count() > 0);
        let present_mode = if waits { wgpu::PresentMode::AutoVsync } else { wgpu::PresentMode::AutoNoVsync };
        let known = self.screens.iter().position(|screen| screen.surface.as_ptr() == Arc::as_ptr(surface));
        let screen = match known.map(|index| self.screens.swap_remove(index)) {
            Some(screen) if screen.front.size() == size && screen.configuration.present_mode == present_mode => screen,
            Some(mut screen) if screen.front.size() == size => {
                screen.configuration.present_mode = present_mode;
                configure(context, surface, &screen.configuration).then_some(screen)?
            }
            _ => Screen::new(context, surface, size, present_mode)?,
        };
        self.screens.push(screen);
        self.screens.last()
    }
}

/// A browser paces frames itself, and cannot sleep.
fn pause(time: Duration) {
    if !cfg!(target_family = "wasm") {
        std::thread::sleep(time);
    }
}

impl Screen {
    fn new(
        context: &mut Context,
        surface: &Arc<wgpu::Surface<'static>>,
        [width, height]: [u32; 2],
        present_mode: wgpu::PresentMode,
    ) -> Option<Self> {
        let abilities = surface.get_capabilities(&context.wgpu.adapter);
        // Back buffers are already encoded for the display, so the surface must not encode again.
        let first_offered = |storages: &[Format]| {
            let storage = |native| storages.iter().find(|storage| storage.info().native == Some(native));
            abilities.formats.iter().find_map(|&native| Some((*storage(native)?, native)))
        };
        let (storage, format) = first_offered(&[Format::Bgra8Unorm, Format::Rgba8Unorm])
            .or_else(|| first_offered(&[Format::Rgb10A2Unorm]))?;
        let opaque = abilities.alpha_modes.contains(&wgpu::CompositeAlphaMode::Opaque);
        let configuration = wgpu::SurfaceConfiguration {
            usage: abilities.usages & (wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_DST),
            format,
            color_space: wgpu::SurfaceColorSpace::Auto,
            width,
            height,
            present_mode,
            desired_maximum_frame_latency: 2,
            alpha_mode: if opaque { wgpu::CompositeAlphaMode::Opaque } else { wgpu::CompositeAlphaMode::Auto },
            view_formats: Vec::new(),
        };
        let texture = context.wgpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("front buffer"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: SHARED_USAGES,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        // Windows ignore alpha, so it need not be set where the surface does too.
        let shown = match storage {
            Format::Bgra8Unorm if opaque => Format::Bgrx8Unorm,
            Format::Rgba8Unorm if opaque => Format::Rgbx8Unorm,
            _ => storage,
        };
        let front = Image { texture, format: shown, storage }.attachment(0, 0);
        configure(context, surface, &configuration).then(|| Self {
            surface: Arc::downgrade(surface),
            configuration,
            front,
        })
    }
}

/// A window can close at any time, so a refusal here is no fault.
fn configure(context: &mut Context, surface: &wgpu::Surface<'_>, configuration: &wgpu::SurfaceConfiguration) -> bool {
    context.submit();
    tolerating_errors(context, || surface.configure(&context.wgpu.device, configuration)).is_some()
}

fn tolerating_errors<T>(context: &Context, run: impl FnOnce() -> T) -> Option<T> {
    // A browser answers later, and has no windows that close.
    if cfg!(target_family = "wasm") {
        return Some(run());
    }
    let scope = context.wgpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
    let value = run();
    pollster::block_on(scope.pop())
        .inspect(|error| log::debug!("the window refused a frame: {error}"))
        .is_none()
        .then_some(value)
}

fn acquire(
    context: &mut Context,
    surface: &wgpu::Surface<'_>,
    configuration: &wgpu::SurfaceConfiguration,
) -> Option<wgpu::SurfaceTexture> {
    use wgpu::CurrentSurfaceTexture as Current;
    for _ in 0..2 {
        match tolerating_errors(context, || surface.get_current_texture())? {
            Current::Success(texture) | Current::Suboptimal(texture) => return Some(texture),
            Current::Outdated if configure(context, surface, configuration) => {}
            // Metal answers at once for a covered window, so nothing else would hold the application back.
            Current::Occluded if configuration.present_mode == wgpu::PresentMode::AutoVsync => {
                pause(Duration::from_millis(16));
                break;
            }
            _ => break,
        }
    }
    None
}

impl Worker {
    pub(super) fn present(&mut self, frame: &Frame, surface: &Arc<wgpu::Surface<'static>>) {
        let (width, height) = frame.window.size();
        let size = [width, height].map(|length| length.min(self.context.capabilities().max_texture_size));
        if !size.contains(&0) && self.show(frame, surface, size).is_none() {
            self.warnings
                .once("a frame was not shown: the window is closed, hidden or not one that the adapter can present to");
        }
        self.mark_used(&[frame.source.texture]);
        self.bound.dirty |= super::Dirty::TARGETS;
    }

    fn show(&mut self, frame: &Frame, surface: &Arc<wgpu::Surface<'static>>, size: [u32; 2]) -> Option<()> {
        let context = &mut self.context;
        let Screen { front, configuration, .. } = self.presenter.screen(context, surface, size, frame.interval > 0)?;
        let view = TextureView { srgb: false, ..frame.source };
        let source = self.store.texture_mut(view.texture)?.attachment(context, &view, 0, Access::Read(Role::Main))?;
        let whole = Stretch::whole(&source, front, true);
        let (source_rect, destination_rect) =
            (frame.source_rect.unwrap_or(whole.source_rect), frame.destination_rect.unwrap_or(whole.destination_rect));
        if [source_rect, destination_rect].iter().all(|rect| rect.intersect(Rect::EVERYTHING).is_some()) {
            context.stretch(&Stretch { source_rect, destination_rect, gamma: frame.gamma.as_deref(), ..whole });
        }
        // A canvas shows one frame for each turn of the event loop, however often it is presented.
        let repeats = if cfg!(target_family = "wasm") { 1 } else { frame.interval.clamp(1, 4) };
        for _ in 0..repeats {
            let acquired = acquire(context, surface, configuration)?;
            let target = Image { texture: acquired.texture.clone(), ..front.image.clone() }.attachment(0, 0);
            context.stretch(&Stretch::whole(front, &target, false));
            context.submit();
            context.bindings.forget_view(&target.view(wgpu::TextureAspect::All));
            tolerating_errors(context, || context.wgpu.queue.present(acquired))?;
        }
        Some(())
    }
}
