//! The frames that every side draws, as plain data.

use bytemuck::{Pod, Zeroable};

/// The side of the main target, which is what is read back.
pub const SIDE: u32 = 512;
pub const SMALL_SIDE: u32 = 64;
pub const SMALL_TARGETS: u32 = 8;
pub const TEXTURE_SIDE: u32 = 16;
pub const STREAMED_SIDE: u32 = 256;
const GAME_TEXTURES: u32 = 60;
/// The sprites that the dynamic buffer holds before it is discarded.
pub const RING_SPRITES: usize = 1000;
/// As `0xAARRGGBB`.
pub const BACKGROUND: u32 = 0xFF20_3040;

/// The pixel shaders, by their number in an [`Object`]. Higher numbers are copies of the last with other constants.
pub const PIXEL_SHADERS: [&str; 6] = ["plain", "textured", "glowing", "inverted", "gbuffer", "patched"];
pub const GBUFFER_SHADER: u32 = 4;
pub const PATCHED_SHADER: u32 = 5;
const PATCHED_NUMBER: f32 = 0.123_456;

/// An [`Object::target`]. Those after these two are the small targets.
pub const MAIN_TARGET: u32 = 0;
pub const GBUFFER_TARGETS: u32 = 1;
pub const FIRST_SMALL_TARGET: u32 = 2;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Constants {
    pub transform: [[f32; 4]; 4],
    pub tint: [f32; 4],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Object {
    pub constants: Constants,
    pub mesh: u32,
    /// The scene's textures, then the small targets.
    pub texture: u32,
    pub shader: u32,
    pub blended: u32,
    /// A change of target also clears the new one.
    pub target: u32,
}

impl Object {
    fn enlarge(&mut self, factor: f32) {
        self.constants.transform[0][0] *= factor;
        self.constants.transform[1][1] *= factor;
    }
}

pub struct Mesh {
    /// Position and texture coordinates.
    pub vertices: Vec<[f32; 5]>,
    pub indices: Vec<u16>,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct SpriteVertex {
    pub position: [f32; 4],
    pub color: u32,
    pub uv: [f32; 2],
}

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Habits {
    /// Every binding and some render states are set before every draw, changed or not.
    pub redundant: u32,
    /// Every texture is rewritten before its draw.
    pub streamed: u32,
    /// The patched shader is created anew in every frame.
    pub new_shader: u32,
    /// Sprites go through `DrawPrimitiveUP`.
    pub from_memory: u32,
}

#[derive(Clone, Default)]
pub struct Scene {
    pub habits: Habits,
    pub textures: u32,
    pub meshes: u32,
    /// The vertices of each mesh.
    pub corners: u32,
    pub objects: Vec<Object>,
    /// Strips, in pixels.
    pub sprites: Vec<[SpriteVertex; 4]>,
}

/// The same numbers from 0 to 1 in every run.
pub fn noise(index: u32, channel: u32) -> f32 {
    let mixed = (index * 8 + channel + 1).wrapping_mul(0x9E37_79B9);
    ((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 16) as f32 / 65536.0
}

/// The constant of one copy of the patched shader.
pub fn patched_number(copy: u32) -> f32 {
    PATCHED_NUMBER + copy as f32 / 4096.0
}

/// The bytecode of one copy of the patched shader.
pub fn patch(bytecode: &[u8], copy: u32) -> Vec<u8> {
    let replace =
        |word: &[u8; 4]| if *word == PATCHED_NUMBER.to_le_bytes() { patched_number(copy).to_le_bytes() } else { *word };
    bytecode.as_chunks().0.iter().flat_map(replace).collect()
}

/// The bytecode of [`PIXEL_SHADERS`] for Direct3D 9 or 10.
macro_rules! pixel_shaders {
    ($api:literal) => {
        crate::workload::pixel_shaders!($api: "plain", "textured", "glowing", "inverted", "gbuffer", "patched")
    };
    ($api:literal: $($name:literal),*) => {
        [$(include_bytes!(concat!("shaders/", $name, $api, ".bin")).as_slice()),*]
    };
}
pub(crate) use pixel_shaders;

impl Scene {
    fn of(count: u32, textures: u32, adjust: impl Fn(u32, &mut Object)) -> Self {
        let object = |index| {
            let radius = 3.0 * 2.0 / SIDE as f32;
            let [x, y] = [0, 1].map(|axis| noise(index, axis) * 1.96 - 0.98);
            let transform =
                [[radius, 0.0, 0.0, x], [0.0, radius, 0.0, y], [0.0, 0.0, 0.0, noise(index, 2)], [0.0, 0.0, 0.0, 1.0]];
            let constants = Constants { transform, tint: [noise(index, 3), noise(index, 4), noise(index, 5), 0.75] };
            let mut object = Object { constants, ..Zeroable::zeroed() };
            adjust(index, &mut object);
            object
        };
        Self { textures, meshes: 16, corners: 6, objects: (0..count).map(object).collect(), ..Default::default() }
    }

    /// Four shadow maps, then a scene sorted by material: opaque objects, and blended ones. A third read a shadow map,
    /// and every binding is set for every draw.
    pub fn forward_game() -> Self {
        Self::game(|index, object| {
            object.shader = PATCHED_SHADER + index / 40;
            object.blended = u32::from(index >= 1600);
            object.texture = if index % 3 == 0 { GAME_TEXTURES + index / 3 % 4 } else { index / 3 % GAME_TEXTURES };
        })
    }

    /// The same shadow maps, then the scene into four targets.
    pub fn deferred_game() -> Self {
        Self::game(|index, object| {
            (object.shader, object.target, object.texture) =
                (GBUFFER_SHADER, GBUFFER_TARGETS, index / 3 % GAME_TEXTURES);
        })
    }

    fn game(shade: impl Fn(u32, &mut Object)) -> Self {
        const MESHES: u32 = 200;
        const CASTERS: u32 = 150;
        let scene = Self::of(4 * CASTERS + 2000, GAME_TEXTURES, |index, object| {
            object.mesh = (noise(index, 6) * MESHES as f32) as u32;
            match index.checked_sub(4 * CASTERS) {
                Some(index) => shade(index, object),
                None => object.target = FIRST_SMALL_TARGET + index / CASTERS,
            }
            object.enlarge(3.0);
        });
        Self { habits: Habits { redundant: 1, ..Default::default() }, meshes: MESHES, corners: 300, ..scene }
    }

    pub fn one_mesh(draws: u32) -> Self {
        Self::of(draws, 1, |_, _| {})
    }

    /// The mesh and constants change with every draw, the texture with every other, shader and blending every 16.
    pub fn materials(draws: u32, textures: u32) -> Self {
        let scene = Self::of(draws, textures, |index, object| {
            (object.mesh, object.texture) = (index % 16, index / 2 % textures);
            (object.shader, object.blended) = (1 + index / 16 % 3, index / 16 % 2);
        });
        Self { habits: Habits { redundant: 1, ..Default::default() }, ..scene }
    }

    /// Each shader gets 16 draws.
    pub fn many_shaders(shaders: u32) -> Self {
        Self::of(16 * shaders, 1, |index, object| {
            (object.mesh, object.shader) = (index % 16, PATCHED_SHADER + index / 16)
        })
    }

    pub fn gbuffer(draws: u32) -> Self {
        Self::of(draws, 32, |index, object| {
            (object.mesh, object.texture, object.shader, object.target) =
                (index % 16, index / 16 % 32, GBUFFER_SHADER, GBUFFER_TARGETS);
        })
    }

    pub fn sprites(count: u32, from_memory: bool) -> Self {
        let sprite = |index| {
            let [left, top] = [0, 1].map(|axis| (noise(index, axis) * (SIDE - 5) as f32).floor());
            let color = 0xC000_0000 | (noise(index, 2) * 16_777_215.0) as u32;
            [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|uv| SpriteVertex {
                position: [left + 5.0 * uv[0], top + 5.0 * uv[1], 0.0, 1.0],
                color,
                uv,
            })
        };
        let habits = Habits { from_memory: from_memory.into(), ..Default::default() };
        Self { habits, textures: 1, sprites: (0..count).map(sprite).collect(), ..Default::default() }
    }

    pub fn new_shader() -> Self {
        Self {
            habits: Habits { new_shader: 1, ..Default::default() },
            ..Self::of(1, 1, |_, object| object.shader = PATCHED_SHADER)
        }
    }

    pub fn streaming() -> Self {
        let scene = Self::of(32, 32, |index, object| (object.texture, object.shader) = (index, 1));
        Self { habits: Habits { streamed: 1, ..Default::default() }, ..scene }
    }

    /// Ten draws to each small target in turn, and at the end each is shown on the main one.
    pub fn target_switches(draws: u32) -> Self {
        Self::of(draws, 1, |index, object| {
            let shown = index + SMALL_TARGETS >= draws;
            object.mesh = index % 16;
            (object.shader, object.texture) = if shown { (1, draws - index) } else { (0, 0) };
            object.target = if shown { MAIN_TARGET } else { FIRST_SMALL_TARGET + index / 10 % SMALL_TARGETS };
            object.enlarge((SIDE / SMALL_SIDE) as f32);
        })
    }

    /// Whether it has many draws, which differ only in their constants or vertices.
    pub fn can_merge(&self) -> bool {
        let state = |object: &Object| [object.mesh, object.texture, object.shader, object.blended, object.target];
        self.objects.len() != 1 && self.objects.windows(2).all(|pair| state(&pair[0]) == state(&pair[1]))
    }

    /// Regular polygons, each turned a little.
    pub fn meshes(&self) -> Vec<Mesh> {
        let vertex = |number: u32, corner: u32| {
            let angle = number as f32 * 0.05 - corner as f32 * std::f32::consts::TAU / self.corners as f32;
            let (sin, cos) = angle.sin_cos();
            [cos, sin, 0.0, 0.5 + 0.4 * cos, 0.5 + 0.4 * sin]
        };
        let mesh = |number| Mesh {
            vertices: (0..self.corners).map(|corner| vertex(number, corner)).collect(),
            indices: (2..self.corners as u16).flat_map(|corner| [0, corner - 1, corner]).collect(),
        };
        (0..self.meshes).map(mesh).collect()
    }

    /// Those of each mesh.
    pub fn triangles(&self) -> u32 {
        self.corners - 2
    }

    pub fn texture_side(&self) -> u32 {
        if self.habits.streamed == 0 { TEXTURE_SIDE } else { STREAMED_SIDE }
    }

    /// Smooth BGRA texels for each texture.
    pub fn texels(&self) -> Vec<Vec<u8>> {
        let side = self.texture_side();
        let texel = |number: u32, x: u32, y: u32| {
            [x * 255 / side, y * 255 / side, number * 37 % 256, 255].map(|value| value as u8)
        };
        (0..self.textures)
            .map(|number| (0..side * side).flat_map(|at| texel(number, at % side, at / side)).collect())
            .collect()
    }

    pub fn shaders(&self) -> u32 {
        self.objects.iter().map(|object| object.shader + 1).max().unwrap_or(0)
    }

    /// Shifted by half a pixel, as an engine does to get the same picture from Direct3D 9.
    pub fn for_direct3d_9(&self) -> Self {
        let mut scene = self.clone();
        for object in &mut scene.objects {
            let side = if object.target < FIRST_SMALL_TARGET { SIDE } else { SMALL_SIDE } as f32;
            object.constants.transform[0][3] -= 1.0 / side;
            object.constants.transform[1][3] += 1.0 / side;
        }
        for vertex in scene.sprites.as_flattened_mut() {
            vertex.position[..2].iter_mut().for_each(|coordinate| *coordinate -= 0.5);
        }
        scene
    }
}
