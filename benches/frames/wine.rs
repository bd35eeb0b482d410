//! A C program under Wine, on the libraries that lie beside it, or else on Wine's own.

use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::measure::{Result, Side};
use crate::workload::{PATCHED_SHADER, SIDE, Scene, patch, pixel_shaders};

pub struct UnderWine {
    child: Child,
    times: [Duration; 2],
}

/// What `draws.c` reads.
pub fn chunks(scene: &Scene) -> Vec<Vec<u8>> {
    let (scene, meshes) = (scene.for_direct3d_9(), scene.meshes());
    let (counts, texels) = ([scene.textures, scene.texture_side(), scene.meshes, scene.shaders()], scene.texels());
    let bytecode = |number: u32| {
        patch(pixel_shaders!("9")[number.min(PATCHED_SHADER) as usize], number.saturating_sub(PATCHED_SHADER))
    };
    let shaders: Vec<_> = (0..scene.shaders()).map(bytecode).collect();
    let mut chunks: Vec<&[u8]> = vec![
        bytemuck::bytes_of(&scene.habits),
        bytemuck::cast_slice(&scene.objects),
        bytemuck::cast_slice(&scene.sprites),
        bytemuck::bytes_of(&counts),
    ];
    chunks.extend(
        meshes.iter().flat_map(|mesh| [bytemuck::cast_slice(&mesh.vertices), bytemuck::cast_slice(&mesh.indices)]),
    );
    chunks.extend(texels.iter().map(Vec::as_slice));
    chunks.push(include_bytes!("shaders/mesh9.bin"));
    chunks.extend(shaders.iter().map(Vec::as_slice));
    chunks.into_iter().map(Vec::from).collect()
}

impl UnderWine {
    /// `folder` has the program.
    pub fn new(program: &str, chunks: &[Vec<u8>], folder: &Path) -> Result<Self> {
        let file = chunks.iter().flat_map(|chunk| [&(chunk.len() as u32).to_le_bytes(), &chunk[..]].concat());
        std::fs::write(folder.join("scene.bin"), file.collect::<Vec<_>>())?;
        let mut wine = Command::new("wine");
        wine.args([program, "scene.bin"]).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped());
        Ok(Self { child: wine.spawn()?, times: Default::default() })
    }

    /// wined3d's thread spins long after a frame, which would take a core from the next side.
    fn wait_until_idle(&self) -> Result {
        let is_running = |thread: std::fs::DirEntry| {
            std::fs::read_to_string(thread.path().join("status")).is_ok_and(|status| status.contains("State:\tR"))
        };
        let start = Instant::now();
        while std::fs::read_dir(format!("/proc/{}/task", self.child.id()))?.flatten().any(is_running)
            && start.elapsed() < Duration::from_secs(2)
        {
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(())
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
        self.wait_until_idle()?;
        Ok(self.times)
    }
}

impl Drop for UnderWine {
    fn drop(&mut self) {
        // It ends with its input, which waiting closes.
        if let Err(error) = self.child.wait() {
            eprintln!("a program under Wine did not end: {error}");
        }
    }
}
