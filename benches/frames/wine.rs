//! A scene through `draws.c` under Wine, on the `d3d9.dll` that lies beside the program, or else on Wine's own.

use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::measure::{Result, Side};
use crate::workload::{SIDE, Scene, meshes, pixel_shaders};

pub struct UnderWine {
    child: Child,
    times: [Duration; 2],
}

impl UnderWine {
    /// `folder` has `draws.exe`.
    pub fn new(scene: &Scene, folder: &Path) -> Result<Self> {
        let (scene, meshes) = (scene.for_direct3d_9(), meshes());
        let (counts, texels) = ([scene.textures, scene.texture_side()], scene.texels());
        let mut chunks: Vec<&[u8]> = vec![
            bytemuck::bytes_of(&scene.habits),
            bytemuck::cast_slice(&scene.objects),
            bytemuck::cast_slice(&scene.sprites),
            bytemuck::cast_slice(&meshes),
            bytemuck::bytes_of(&counts),
        ];
        chunks.extend(texels.iter().map(Vec::as_slice));
        chunks.push(include_bytes!("shaders/mesh9.bin"));
        chunks.extend(pixel_shaders!("9"));
        let file: Vec<u8> =
            chunks.into_iter().flat_map(|chunk| [&(chunk.len() as u32).to_le_bytes(), chunk].concat()).collect();
        std::fs::write(folder.join("scene.bin"), file)?;

        let mut wine = Command::new("wine");
        wine.args(["draws.exe", "scene.bin"]).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped());
        Ok(Self { child: wine.spawn()?, times: Default::default() })
    }
}

impl Side for UnderWine {
    fn draw(&mut self, frame: u32) -> Result {
        Ok(writeln!(self.child.stdin.as_mut().ok_or("the program has no input")?, "{frame}")?)
    }

    fn read(&mut self, pixels: &mut Vec<u8>) -> Result {
        let (output, mut seconds) = (self.child.stdout.as_mut().ok_or("the program has no output")?, [0.0_f64; 2]);
        pixels.resize((4 * SIDE * SIDE) as usize, 0);
        output.read_exact(bytemuck::bytes_of_mut(&mut seconds))?;
        output.read_exact(pixels)?;
        self.times = seconds.map(Duration::from_secs_f64);
        Ok(())
    }

    /// The program times itself, so that the pipes do not count.
    fn time(&mut self, frame: u32, pixels: &mut Vec<u8>) -> Result<[Duration; 2]> {
        self.draw(frame)?;
        self.read(pixels)?;
        Ok(self.times)
    }
}

impl Drop for UnderWine {
    fn drop(&mut self) {
        // It ends with its input, which waiting closes.
        if let Err(error) = self.child.wait() {
            eprintln!("draws.exe did not end: {error}");
        }
    }
}
