//! A frame of 2,000 draws, for `cargo xtask emscripten --bench`. benches/browser/draws.cpp is the same frame in C++.

#[cfg(target_family = "wasm")]
mod page {
    use d3d_wgpu::d3d9::*;
    use d3d_wgpu::{Result, Window};
    use wasm_bindgen::JsCast;
    use wasm_bindgen_futures::JsFuture;
    use wasm_bindgen_futures::js_sys::Promise;

    const DRAWS: u32 = 2000;
    const COLUMNS: u32 = 50;
    const TRIANGLE: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [0.0, 0.02, 0.0], [0.02, 0.0, 0.0]];

    pub async fn run() -> Result<()> {
        let page = web_sys::window().expect("this is a page");
        let document = page.document().expect("a page has a document");
        let canvas = document.query_selector("canvas").ok().flatten().expect("the page has a canvas");
        let (window, mut present) = (Window::from_canvas(canvas.unchecked_into()), PresentParameters::default());
        let (direct3d, flags) = (Direct3D::new_async().await?, CreateFlags::HARDWARE_VERTEXPROCESSING);
        let mut device = direct3d.create_device_async(0, DeviceType::Hal, Some(&window), flags, &mut present).await?;
        let vertices = device.create_vertex_buffer(36, Usage::empty(), Fvf::XYZ, Pool::Managed)?;
        vertices.lock(0, 0, LockFlags::empty())?.copy_from(&TRIANGLE)?;
        device.set_stream_source(0, Some(&vertices), 0, 12)?;
        device.set_fvf(Fvf::XYZ)?;
        device.set_render_state(RenderState::Lighting, false);
        device.set_texture_stage_state(0, StageState::ColorArg1, TextureArg::TFactor);

        for frame in 1..u32::MAX - DRAWS {
            device.clear(&[], ClearFlags::TARGET, 0, 1.0, 0)?;
            device.begin_scene()?;
            for draw in 0..DRAWS {
                let [x, y] = [draw % COLUMNS, draw / COLUMNS].map(|place| place as f32 * 0.04 - 1.0);
                let world = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [x, y, 0.0, 1.0]];
                device.set_transform(Transform::World, &world);
                device.set_render_state(RenderState::TextureFactor, frame + draw);
                device.draw_primitive(PrimitiveType::TriangleList, 0, 1)?;
            }
            device.end_scene()?;
            device.present(None, None, None)?;
            let next_frame = Promise::new(&mut |resolve, _| _ = page.request_animation_frame(&resolve));
            JsFuture::from(next_frame).await.expect("a frame comes");
            document.set_title(&frame.to_string());
        }
        Ok(())
    }
}

fn main() {
    #[cfg(target_family = "wasm")]
    wasm_bindgen_futures::spawn_local(async { page::run().await.expect("the frame can be drawn") });
}
