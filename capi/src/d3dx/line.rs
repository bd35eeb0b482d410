//! `ID3DXLine`.

use d3d_wgpu::d3d9::Device;
use d3d_wgpu::{HResult, Result};
use d3dx::glam::{Mat4, Vec2, Vec3};
use d3dx::line::{Line, Style};
use parking_lot::Mutex;

use super::exports;
use crate::com::*;
use crate::d3d9::INVALID_CALL;
use crate::d3d9::device::Device9;

struct Line9 {
    line: Mutex<Line>,
    device: Ref<Device9>,
}

type This = Object<Line9>;

impl Class for Line9 {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        |this: &This, out: Interface| out.give(this.device.clone()),
        |this: &This| this.with(Line::begin),
        draw, draw_transform,
        |this: &This, pattern: u32| this.restyle(|style| style.pattern = pattern),
        |this: &This| this.line.lock().style().pattern,
        |this: &This, scale: f32| this.restyle(|style| style.pattern_scale = scale),
        |this: &This| this.line.lock().style().pattern_scale,
        |this: &This, width: f32| this.restyle(|style| style.width = width),
        |this: &This| this.line.lock().style().width,
        |this: &This, antialias: Bool| this.restyle(|style| style.antialias = antialias.get()),
        |this: &This| this.line.lock().style().antialias,
        |this: &This, gl_lines: Bool| this.restyle(|style| style.gl_lines = gl_lines.get()),
        |this: &This| this.line.lock().style().gl_lines,
        |this: &This| this.with(Line::end),
        abandon, abandon,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0xd379ba7f_9042_4ac4_9f5e_58192a4c6bd8)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl Line9 {
    fn with(&self, body: impl FnOnce(&mut Line, &mut Device) -> Result<()>) -> Result<()> {
        body(&mut self.line.lock(), &mut self.device.lock())
    }

    fn restyle(&self, change: impl FnOnce(&mut Style)) -> Result<()> {
        let mut line = self.line.lock();
        let mut style = line.style();
        change(&mut style);
        line.set_style(style)
    }
}

fn draw(this: &This, points: In<Vec2>, count: u32, color: u32) -> Result<()> {
    // SAFETY: the application gives the number of its points.
    let points = unsafe { points.slice(count as usize) }?;
    this.with(|line, device| line.draw(device, &points, color))
}

fn draw_transform(this: &This, points: In<Vec3>, count: u32, to_clip: In<Mat4>, color: u32) -> Result<()> {
    // SAFETY: the application gives the number of its points.
    let points = unsafe { points.slice(count as usize) }?;
    this.with(|line, device| line.draw_transform(device, &points, &to_clip.optional().unwrap_or(Mat4::IDENTITY), color))
}

fn abandon(this: &This) {
    this.line.lock().abandon();
}

exports! {
    fn D3DXCreateLine(device: Ptr<Device9>, out: Interface) {
        let (out, device) = (out.cleared()?, super::shader::device(device)?.new_ref());
        out.give(Object::create(Line9 { line: Mutex::default(), device }))
    }
}
