//! Shows frames in windows.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};
use std::time::Duration;

use super::context::{Attachment, Context, Image, Stretch};
use super::store::Store;
use super::texture::{Access, Role};
use crate::format::Format;
use crate::gpu::command::Surface;
use crate::gpu::{Frame, Rect, TextureId, TextureView};

#[derive(Default)]
pub(super) struct Presenter {
    screens: Vec<Screen>,
    next_frame: Option<web_time::Instant>,
}

/// A configured surface.
struct Screen {
    surface: Weak<Surface>,
    configuration: wgpu::SurfaceConfiguration,
    /// What its textures are taken for, and their storage.
    formats: (Format, Format),
    /// What the window shows, once a frame has covered only part of it: a surface keeps nothing.
    canvas: Option<Attachment>,
    /// The last frame that covered all of it.
    last_whole: Option<(TextureId, Option<Rect>)>,
    fit: Fit,
}

/// Some surfaces stay suboptimal however they are configured, so each gets one try.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    Optimal,
    Suboptimal,
    Retried,
}

/// Why a frame was not shown. Windows close and hide at any time, so none is a fault.
type Reason = &'static str;

impl Presenter {
    /// Holds the worker, and with it the application, to a frame rate.
    pub fn pace(&mut self, rate: Option<f32>) {
        let Some(period) = rate.and_then(|rate| Duration::try_from_secs_f32(rate.recip()).ok()) else { return };
        let now = web_time::Instant::now();
        let due = self.next_frame.unwrap_or(now).max(now);
        pause(due - now);
        self.next_frame = due.checked_add(period);
    }

    /// `latency` is the most frames that may be queued.
    pub fn present(
        &mut self,
        context: &mut Context,
        store: &mut Store,
        frame: &Frame,
        (surface, latency): (&Arc<Surface>, u32),
    ) -> Result<(), Reason> {
        let view = TextureView { srgb: false, ..frame.source };
        let texture = store.texture_mut(view.texture).ok_or("its back buffer is gone")?;
        let source = texture.attachment(context, &view, 0, Access::Read(Role::Main)).ok_or("it cannot be read")?;
        // To acquire may wait for a vertical blank, and the GPU should be drawing meanwhile.
        context.flush();

        let screen = self.screen(context, surface, frame, latency)?;
        let whole = Rect::of_size(screen.configuration.width, screen.configuration.height);
        let is_whole = frame.destination_rect.is_none_or(|rect| rect.intersect(whole) == Some(whole));
        if is_whole {
            screen.canvas.take().into_iter().for_each(|canvas| context.retire_texture(canvas.image));
            screen.last_whole = Some((view.texture, frame.source_rect));
        } else {
            let canvas = screen.canvas(context, store);
            paint(context, &source, frame, &canvas);
        }
        // A canvas shows one frame for each turn of the event loop, however often it is presented.
        let repeats = if cfg!(target_family = "wasm") { 1 } else { frame.interval.clamp(1, 4) };
        for _ in 0..repeats {
            let acquired = screen.acquire(context, surface)?;
            let target = screen.image(acquired.texture.clone());
            match &screen.canvas {
                Some(canvas) => context.stretch(&Stretch::whole(canvas, &target, false)),
                None => paint(context, &source, frame, &target),
            }
            context.submit();
            context.bindings.forget_view(&target.view(wgpu::TextureAspect::All));
            tolerating_errors(context, || context.wgpu.queue.present(acquired)).ok_or("the window refused it")?;
        }
        Ok(())
    }

    fn screen(
        &mut self,
        context: &mut Context,
        surface: &Arc<Surface>,
        frame: &Frame,
        latency: u32,
    ) -> Result<&mut Screen, Reason> {
        let [width, height] =
            <[u32; 2]>::from(frame.window.size()).map(|it| it.min(context.capabilities().max_texture_size));
        if width == 0 || height == 0 {
            return Err("the window has no size");
        }
        self.screens.retain(|screen| screen.surface.strong_count() > 0);
        let known = self.screens.iter().position(|screen| screen.surface.as_ptr() == Arc::as_ptr(surface));
        let screen = known.map(|index| self.screens.swap_remove(index)).or_else(|| Screen::new(context, surface));
        let mut screen = screen.ok_or("the adapter cannot present to the window")?;
        let present_mode =
            if frame.interval > 0 { wgpu::PresentMode::AutoVsync } else { wgpu::PresentMode::AutoNoVsync };
        let desired_maximum_frame_latency = latency.min(2);
        let wanted = wgpu::SurfaceConfiguration {
            width,
            height,
            present_mode,
            desired_maximum_frame_latency,
            ..screen.configuration.clone()
        };
        if wanted != screen.configuration || screen.fit == Fit::Suboptimal {
            screen.canvas.take_if(|canvas| canvas.size() != [width, height]);
            screen.fit = if wanted == screen.configuration { Fit::Retried } else { Fit::Optimal };
            screen.configuration = wanted;
            screen.configure(context, surface)?;
        }
        self.screens.push(screen);
        self.screens.last_mut().ok_or("there is no screen")
    }
}

/// Draws the frame's rectangle of `source` to its rectangle of `destination`.
fn paint(context: &mut Context, source: &Attachment, frame: &Frame, destination: &Attachment) {
    let whole = Stretch::whole(source, destination, true);
    let source_rect = frame.source_rect.unwrap_or(whole.source_rect);
    let destination_rect = frame.destination_rect.unwrap_or(whole.destination_rect);
    if [source_rect, destination_rect].iter().all(|rect| rect.intersect(Rect::EVERYTHING).is_some()) {
        context.stretch(&Stretch { source_rect, destination_rect, gamma: frame.gamma.as_deref(), ..whole });
    }
}

/// A browser paces frames itself, and cannot sleep.
fn pause(time: Duration) {
    if !cfg!(target_family = "wasm") {
        std::thread::sleep(time);
    }
}

impl Screen {
    /// It is not configured yet.
    fn new(context: &Context, surface: &Arc<Surface>) -> Option<Self> {
        let abilities = surface.wgpu.get_capabilities(&context.wgpu.adapter);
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
            width: 0,
            height: 0,
            present_mode: wgpu::PresentMode::AutoVsync,
            desired_maximum_frame_latency: 2,
            alpha_mode: if opaque { wgpu::CompositeAlphaMode::Opaque } else { wgpu::CompositeAlphaMode::Auto },
            view_formats: Vec::new(),
        };
        // Windows ignore alpha, so it need not be set where the surface does too.
        let shown = match storage {
            Format::Bgra8Unorm if opaque => Format::Bgrx8Unorm,
            Format::Rgba8Unorm if opaque => Format::Rgbx8Unorm,
            _ => storage,
        };
        let (surface, formats) = (Arc::downgrade(surface), (shown, storage));
        Some(Self { surface, configuration, formats, canvas: None, last_whole: None, fit: Fit::Optimal })
    }

    fn image(&self, texture: wgpu::Texture) -> Attachment {
        Image { texture, format: self.formats.0, storage: self.formats.1 }.attachment(0, 0)
    }

    /// A new one starts as the last whole frame, which its back buffer has retained.
    fn canvas(&mut self, context: &mut Context, store: &mut Store) -> Attachment {
        let canvas = self.canvas.take().unwrap_or_else(|| {
            let wgpu::SurfaceConfiguration { format, width, height, .. } = self.configuration;
            let canvas = self.image(context.create_flat_texture("window", format, [width, height], 1, true));
            if let Some((texture, rect)) = self.last_whole
                && let Some(last) = store.texture_mut(texture).and_then(|texture| texture.retained(context))
            {
                let whole = Stretch::whole(&last, &canvas, true);
                context.stretch(&Stretch { source_rect: rect.unwrap_or(whole.source_rect), ..whole });
            }
            canvas
        });
        self.canvas.insert(canvas).clone()
    }

    fn configure(&self, context: &mut Context, surface: &Surface) -> Result<(), Reason> {
        context.submit();
        let configured =
            tolerating_errors(context, || surface.wgpu.configure(&context.wgpu.device, &self.configuration));
        // It may be lost, and a new one costs little.
        surface.lost.fetch_or(configured.is_none(), Ordering::Relaxed);
        configured.ok_or("the window refused the surface")
    }

    fn acquire(&mut self, context: &mut Context, surface: &Surface) -> Result<wgpu::SurfaceTexture, Reason> {
        use wgpu::CurrentSurfaceTexture as Current;
        for _ in 0..2 {
            match tolerating_errors(context, || surface.wgpu.get_current_texture()) {
                Some(Current::Success(texture)) => {
                    self.fit = Fit::Optimal;
                    return Ok(texture);
                }
                Some(Current::Suboptimal(texture)) => {
                    self.fit = if self.fit == Fit::Optimal { Fit::Suboptimal } else { self.fit };
                    return Ok(texture);
                }
                Some(Current::Outdated) => self.configure(context, surface)?,
                Some(Current::Occluded) => {
                    // Metal answers at once for a covered window, so nothing else would hold the application back.
                    if self.configuration.present_mode == wgpu::PresentMode::AutoVsync {
                        pause(Duration::from_millis(16));
                    }
                    return Err("the window is covered");
                }
                Some(Current::Timeout) => return Err("the window has no image free"),
                _ => {
                    surface.lost.store(true, Ordering::Relaxed);
                    return Err("the surface is lost");
                }
            }
        }
        Err("the window keeps changing")
    }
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
