//! The flags that change a translation.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use d3d_shader_translate::layout::{CONSTANT_GROUP, PIXEL_GROUP, VERTEX_GROUP};
use d3d_shader_translate::reflection::{Dimension, Stage};
use d3d_shader_translate::variant::{Compare, Fog, FogCurve, TextureClass, TextureVariant};
use d3d_shader_translate::{Translation, Variant};

const COMPARISONS: &[(&str, Compare)] = &[
    ("never", Compare::Never),
    ("less", Compare::Less),
    ("equal", Compare::Equal),
    ("less-equal", Compare::LessEqual),
    ("greater", Compare::Greater),
    ("not-equal", Compare::NotEqual),
    ("greater-equal", Compare::GreaterEqual),
];
const FOGS: &[(&str, Fog)] = &[
    ("vertex", Fog::Vertex),
    ("z-linear", Fog::TableZ(FogCurve::Linear)),
    ("z-exp", Fog::TableZ(FogCurve::Exp)),
    ("z-exp2", Fog::TableZ(FogCurve::Exp2)),
    ("w-linear", Fog::TableW(FogCurve::Linear)),
    ("w-exp", Fog::TableW(FogCurve::Exp)),
    ("w-exp2", Fog::TableW(FogCurve::Exp2)),
];

#[derive(clap::Args)]
#[command(next_help_heading = "Translation")]
pub struct Settings {
    /// The entry point's name; `{stage}` stands for vs, gs or ps
    #[arg(long, default_value = "main", value_name = "NAME", value_parser = entry)]
    entry: String,

    /// The bind groups of the constants, of a vertex shader's textures, and of a pixel shader's
    #[arg(long, default_value = "0,1,2", value_name = "C,V,P", value_parser = groups)]
    groups: [u32; 3],

    /// Leave an effect's preshaders to the application
    #[arg(long)]
    pub skip_preshaders: bool,

    /// Move positions by half a pixel, for Direct3D 9's pixel centres
    #[arg(long)]
    half_pixel: bool,

    /// Let 0 × infinity be NaN up to model 3, which is shorter and faster
    #[arg(long)]
    ieee_multiply: bool,

    /// Promise that no float constant is beyond ±4e9, which saves most guards for 0 × infinity
    #[arg(long)]
    bounded_constants: bool,

    /// For Metal and Direct3D 12, which compile as if every number were finite
    #[arg(long)]
    fast_math: bool,

    /// Discard pixels whose alpha fails this comparison with the reference
    #[arg(long, value_name = "TEST", value_parser = one_of(COMPARISONS))]
    alpha_test: Option<Compare>,

    /// Add fog, up to model 2
    #[arg(long, value_name = "MODE", value_parser = one_of(FOGS))]
    fog: Option<Fog>,

    /// Take colours from a primitive's first vertex
    #[arg(long)]
    flat_colors: bool,

    /// Enable these user clip planes
    #[arg(long, value_name = "N,..", value_delimiter = ',', value_parser = clap::value_parser!(u8).range(..6))]
    clip_planes: Vec<u8>,

    /// Divide these stages' coordinates by their last component, in ps_1_1 to ps_1_3
    #[arg(long, value_name = "N,..", value_delimiter = ',', value_parser = clap::value_parser!(u8).range(..4))]
    projected: Vec<u8>,

    /// What a texture slot holds: 2d, 3d, cube, shadow, unfilterable or srgb; may be repeated
    #[arg(long, value_name = "SLOT=KIND", value_parser = texture)]
    texture: Vec<(u8, Change)>,
}

type Change = fn(&mut TextureVariant);

fn one_of<T: Copy + Send + Sync + 'static>(table: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    let value = |chosen: String| table.iter().find(|(name, _)| *name == chosen).unwrap_or(&table[0]).1;
    PossibleValuesParser::new(table.iter().map(|(name, _)| *name)).map(value)
}

fn entry(name: &str) -> Result<String, &'static str> {
    let sample = name.replace("{stage}", "vs");
    let is_name = sample.starts_with(|first: char| first.is_ascii_alphabetic())
        && sample.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
    // naga's writers append `_` to such a name.
    if !is_name || sample.contains("__") || !sample.ends_with(|last: char| last.is_ascii_alphabetic()) {
        return Err("expected letters, digits and single underscores, with a letter first and last");
    }
    if d3d_shader_translate::naga::keywords::wgsl::RESERVED.contains(&&*sample) {
        return Err("WGSL reserves this word");
    }
    Ok(name.into())
}

fn groups(list: &str) -> Result<[u32; 3], &'static str> {
    match list.split(',').map(|group| group.trim().parse()).collect::<Vec<_>>()[..] {
        [Ok(c), Ok(v), Ok(p)] if c != v && c != p && v != p => Ok([c, v, p]),
        _ => Err("expected three different numbers, such as 1,2,3"),
    }
}

fn texture(setting: &str) -> Result<(u8, Change), &'static str> {
    let (slot, kind) = setting.split_once('=').ok_or("expected a slot and a kind, such as 0=cube")?;
    let change: Change = match &*kind.to_lowercase() {
        "2d" => |texture| texture.dimension = Some(Dimension::D2),
        "3d" => |texture| texture.dimension = Some(Dimension::D3),
        "cube" => |texture| texture.dimension = Some(Dimension::Cube),
        "shadow" => |texture| texture.class = TextureClass::Shadow,
        "unfilterable" => |texture| texture.class = TextureClass::Unfilterable,
        "srgb" => |texture| texture.decode_srgb = true,
        _ => return Err("the kinds are 2d, 3d, cube, shadow, unfilterable and srgb"),
    };
    Ok((slot.parse().ok().filter(|slot| *slot < 128).ok_or("the slots are 0 to 127")?, change))
}

impl Settings {
    pub fn variant(&self) -> Variant {
        let mask = |numbers: &[u8]| numbers.iter().fold(0, |mask, number| mask | 1 << number);
        let mut variant = Variant::default();
        variant.ieee_multiply = self.ieee_multiply;
        variant.bounded_constants = self.bounded_constants;
        variant.fast_math = self.fast_math;
        variant.vertex.half_pixel = self.half_pixel;
        variant.vertex.clip_planes = mask(&self.clip_planes);
        variant.pixel.alpha_test = self.alpha_test;
        variant.pixel.fog = self.fog.unwrap_or_default();
        variant.pixel.flat_colors = self.flat_colors;
        variant.pixel.projected = mask(&self.projected);
        let mut textures = std::collections::BTreeMap::new();
        self.texture.iter().for_each(|(slot, change)| change(textures.entry(*slot).or_default()));
        variant.textures = textures.into_iter().collect();
        variant
    }

    pub fn entry(&self, stage: Stage) -> String {
        let prefix = match stage {
            Stage::Vertex => "vs",
            Stage::Pixel => "ps",
            _ => "gs",
        };
        self.entry.replace("{stage}", prefix)
    }

    /// The groups of a stage's constants and of its textures.
    pub fn groups(&self, stage: Stage) -> [u32; 2] {
        [self.groups[0], self.groups[if stage == Stage::Pixel { 2 } else { 1 }]]
    }

    /// Renames the entry point and moves the groups.
    pub fn arrange(&self, Translation { module, .. }: &mut Translation, stage: Stage) -> Result<(), String> {
        for entry in &mut module.entry_points {
            entry.name = self.entry(stage);
            entry.function.name = Some(self.entry(stage));
        }
        let [constants, textures] = self.groups(stage);
        for binding in module.global_variables.iter_mut().filter_map(|(_, global)| global.binding.as_mut()) {
            binding.group = match binding.group {
                CONSTANT_GROUP => constants,
                VERTEX_GROUP | PIXEL_GROUP => textures,
                taken if [constants, textures].contains(&taken) => {
                    return Err(format!("a geometry shader has its buffers in group {taken}; choose other --groups"));
                }
                other => other,
            };
        }
        Ok(())
    }
}
