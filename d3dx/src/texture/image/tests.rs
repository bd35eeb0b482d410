//! Expected values are those of Microsoft's `d3dx9_43.dll`, or of the kind's specification for a file that it refuses.

use super::*;
use crate::error::D3DXERR_INVALIDDATA;
use crate::texture::Filter;
use crate::texture::convert::convert;

const W: u32 = 0xFFFF_FFFF;
const R: u32 = 0xFFFF_0000;
const G: u32 = 0xFF00_FF00;
const B: u32 = 0xFF00_00FF;

fn words(words: &[u32]) -> &[u8] {
    bytemuck::cast_slice(words)
}

/// `rest` has the masks or the palette of red, green and blue, and then the texels.
fn dib([width, height]: [i32; 2], bits: u32, compression: u32, rest: &[&[u8]]) -> Vec<u8> {
    let colors = if bits <= 8 { 3 } else { 0 };
    let header = [40, width as u32, height as u32, 1 | bits << 16, compression, 0, 0, 0, colors, 0];
    [words(&header), words(&[R, G, B][..colors as usize]), &rest.concat()].concat()
}

fn bmp(dib: &[u8], offset: u32) -> Vec<u8> {
    [b"BM", words(&[0, 0, offset]), dib].concat()
}

/// 2x2 texels. With a colour map, that has blue and green from index 1.
fn tga(kind: u8, bits: u8, descriptor: u8, texels: &[u8]) -> Vec<u8> {
    let (spec, map): ([u8; 5], &[u8]) =
        if kind & 7 == 1 { ([1, 0, 2, 0, 24], &[255, 0, 0, 0, 255, 0]) } else { ([0; 5], &[]) };
    [&[2, !map.is_empty() as u8, kind][..], &spec, &[0, 0, 0, 0, 2, 0, 2, 0, bits, descriptor], b"id", map, texels]
        .concat()
}

/// Of A8R8G8B8, with no flags but these.
fn dds([width, height, depth]: Size, levels: u32, flags: u32, shape: u32, texels: &[u32]) -> Vec<u8> {
    let pixel_format = [32, 0x41, 0, 32, 0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000];
    let header = [&[0, flags, height, width, 0, depth, levels][..], &[0; 11], &pixel_format, &[0, shape, 0, 0, 0]];
    [b"DDS ", words(&header.concat()), words(texels)].concat()
}

fn png(
    color: ::png::ColorType,
    depth: ::png::BitDepth,
    row: &[u8],
    set_up: fn(&mut ::png::Encoder<&mut Vec<u8>>),
) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = ::png::Encoder::new(&mut file, 2, 1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    set_up(&mut encoder);
    encoder.write_header().unwrap().write_image_data(row).unwrap();
    file
}

/// Each with the format that it is said to have, and its first texels.
fn samples() -> Vec<(&'static str, Vec<u8>, Format, Vec<u32>)> {
    use ::png::{BitDepth, ColorType, ScaledFloat};

    let rows = dib([1, 2], 24, 0, &[&[255, 0, 0, 9, 0, 255, 0, 9]]);
    let indexed = png(ColorType::Indexed, BitDepth::Two, &[0b0100_0000], |encoder| {
        encoder.set_palette(&[255, 0, 0, 0, 0, 255]);
        encoder.set_trns(&[0x40]);
    });
    let linear = png(ColorType::Rgba, BitDepth::Eight, &[0x10, 0x40, 0x80, 0x80, 0xC0, 0xF0, 1, 0x20], |encoder| {
        encoder.set_source_gamma(ScaledFloat::new(1.0));
    });
    let keyed = png(ColorType::Rgb, BitDepth::Eight, &[0, 0, 0, 255, 0, 0], |encoder| encoder.set_trns(&[0; 6]));
    let radiance = [b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\nEXPOSURE=2\n\n-Y 1 -X 8\n", &b"\x02\x02\0\x08"[..]].concat();
    let runs = [0x88, 0x40, 2, 0, 0, 0x86, 0x80, 0x88, 0, 0x88, 0x81];
    vec![
        ("bottom-up BMP", bmp(&rows, 54), Format::R8G8B8, vec![G, B]),
        ("BMP with a wrong offset", bmp(&rows, 0), Format::R8G8B8, vec![G, B]),
        ("DIB", rows, Format::R8G8B8, vec![G, B]),
        ("top-down BMP", bmp(&dib([1, -2], 32, 0, &[words(&[0xFF, 0xFF00])]), 54), Format::X8R8G8B8, vec![B, G]),
        ("BMP with alpha", bmp(&dib([2, 1], 32, 0, &[words(&[0xFF, G])]), 54), Format::A8R8G8B8, vec![0xFF, G]),
        ("BMP of 4 bits", bmp(&dib([3, 1], 4, 0, &[&[0x21, 0x50, 0, 0]]), 66), Format::P8, vec![B, G, W]),
        (
            "BMP with masks",
            bmp(&dib([2, 1], 16, 3, &[words(&[0xF800, 0x7E0, 31, 0x07E0_F800])]), 66),
            Format::R5G6B5,
            vec![R, G],
        ),
        (
            "RLE8 BMP",
            bmp(&dib([3, 2], 8, 1, &[&[3, 1, 0, 0, 0, 3, 2, 0, 1, 0, 0, 1]]), 66),
            Format::P8,
            vec![B, R, G, G],
        ),
        ("RLE4 BMP", bmp(&dib([3, 1], 4, 2, &[&[3, 0x12, 0, 1]]), 66), Format::P8, vec![G, B, G]),
        ("bottom-up TGA", tga(2, 32, 8, words(&[R, G, B, 1])), Format::A8R8G8B8, vec![B, 1, R, G]),
        ("mirrored TGA", tga(2, 32, 0x30, words(&[R, G, B, 1])), Format::A8R8G8B8, vec![G, R, 1, B]),
        ("TGA with no top bits", tga(2, 16, 0x20, words(&[0x001F_7C00; 2])), Format::X1R5G5B5, vec![R, B]),
        ("indexed RLE TGA", tga(9, 8, 0x20, &[0x81, 2, 1, 1, 0]), Format::P8, vec![G, G, B, W]),
        ("TGA with a run across rows", tga(11, 8, 0x20, &[0x82, 255, 0, 0]), Format::L8, vec![W, W, W, 0xFF00_0000]),
        ("DDS with no flags", dds([2, 1, 9], 2, 0, 0, &[R, G, B]), Format::A8R8G8B8, vec![R, G]),
        ("PNG with no end", indexed[..indexed.len() - 12].to_vec(), Format::P8, vec![B, 0x40FF_0000]),
        ("indexed PNG", indexed, Format::P8, vec![B, 0x40FF_0000]),
        ("linear PNG", linear, Format::A8R8G8B8, vec![0x8048_88BA, 0x20E0_F815]),
        ("PNG with a key", keyed, Format::A8R8G8B8, vec![0, R]),
        ("text PPM", b"P3 # two\n2 1 15 1 2 3 0 0 15".to_vec(), Format::X8R8G8B8, vec![0xFF11_2233, B]),
        (
            "PFM",
            [b"Pf\n1 2\n-1.0\n", words(&[0, 1_f32.to_bits()])].concat(),
            Format::A32B32G32R32F,
            vec![W, 0xFF00_0000],
        ),
        ("HDR", [&radiance[..], &runs].concat(), Format::A32B32G32R32F, vec![0xFF40_8000]),
    ]
}

fn colors(source: Source) -> Vec<u32> {
    let mut colors = vec![0_u32; source.size.iter().product::<u32>() as usize];
    let codec = Codec::new(Format::A8R8G8B8).unwrap();
    convert(source, View::tight(bytemuck::cast_slice_mut(&mut colors), codec, source.size, None), Filter::NONE, 0)
        .unwrap();
    colors
}

/// A ramp of 9x3 texels in each kind of file, in each format that it is saved in.
fn saved() -> impl Iterator<Item = (Vec<u8>, Vec<u32>)> {
    let ramp: Vec<u32> = (0..27).map(|at| 0x80C0_4020 + at * 0x0101_0101).collect();
    let kinds = (0..9).map(ImageFileFormat).flat_map(|kind| {
        let formats = if kind == ImageFileFormat::DDS {
            &[Format::Dxt5, Format::P8, Format::V8U8]
        } else {
            kind.texel_formats().unwrap()
        };
        formats.iter().map(move |format| ImageInfo::flat(kind, 9, 3, *format))
    });
    kinds.map(move |info| {
        let [from, to] = [Format::A8R8G8B8, info.format].map(|format| Codec::new(format).unwrap());
        let mut bytes = vec![0; info.bytes(1) as usize];
        let (source, destination) =
            (View::tight(words(&ramp), from, info.size(), None), View::tight(&mut bytes[..], to, info.size(), None));
        convert(source, destination, Filter::NONE, 0).unwrap();
        let image = Image::new(info, bytes.into(), None).unwrap();
        (image.encode().unwrap(), colors(image.level(0, 0)))
    })
}

#[test]
fn files_load_as_tools_write_them() {
    for (name, file, format, expected) in samples() {
        let image = Image::decode(&file).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(
            (image.info.format, &colors(image.level(0, 0))[..expected.len()]),
            (format, &expected[..]),
            "{name}"
        );
    }
}

#[test]
fn a_dds_file_has_each_face_with_its_levels() {
    let file = dds([2, 2, 0], 2, 0, 0xFC00, &(0..30).collect::<Vec<_>>());
    let mut cube = Image::decode(&file).unwrap();
    assert_eq!((cube.info.resource_type, colors(cube.level(2, 0))), (ResourceType::CubeTexture, vec![10, 11, 12, 13]));
    cube.skip_levels(5);
    assert_eq!((cube.info.size(), cube.info.mip_levels, colors(cube.level(5, 0))), ([1; 3], 1, vec![29]));

    let file = dds([1, 1, 4], 2, 0x80_0000, 0, &[0, 1, 2, 3, 4, 5]);
    assert_eq!(colors(Image::decode(&file).unwrap().level(0, 1)), [4, 5]);
}

#[test]
fn what_is_saved_loads_again() {
    for (file, expected) in saved() {
        let image = Image::decode(&file).unwrap();
        let tolerance = match image.info.image_file_format {
            ImageFileFormat::JPG => 3,
            ImageFileFormat::HDR => 1,
            _ => 0,
        };
        let compared =
            if matches!(image.info.image_file_format, ImageFileFormat::HDR | ImageFileFormat::PFM) { 3 } else { 4 };
        let got = colors(image.level(0, 0));
        let bytes = |color: &u32| color.to_le_bytes().into_iter().take(compared);
        let worst = got.iter().flat_map(bytes).zip(expected.iter().flat_map(bytes)).map(|(a, b)| a.abs_diff(b)).max();
        assert!(got.len() == 27 && worst <= Some(tolerance), "{:?}: {got:x?}, not {expected:x?}", image.info);
    }
}

#[test]
fn damaged_and_oversized_files_are_refused_with_a_cause() {
    let cases = [
        (dds([4, 4, 0], 3, 0, 0, &[0; 20]), D3DXERR_INVALIDDATA, "DDS and ends 4 bytes too soon"),
        (dds([1, 1, 0], 1, 0, 0xE00, &[0; 6]), D3DXERR_INVALIDDATA, "some faces"),
        (dds([u32::MAX; 3], u32::MAX, 0x80_0000, 0, &[]), D3DXERR_INVALIDDATA, "too soon"),
        (dds([0, 4, 0], 1, 0, 0, &[]), HResult::E_FAIL, "[0, 4, 1] texels"),
        (dib([60_000; 2], 24, 0, &[]), D3DXERR_INVALIDDATA, "too soon"),
        (dib([60_000; 2], 8, 1, &[&[0, 1]]), HResult::E_OUTOFMEMORY, "60000x60000"),
        (tga(11, 8, 0, &[0x85, 0]), D3DXERR_INVALIDDATA, "leaves the image"),
        (b"P6 9000 9000 255 abc".to_vec(), D3DXERR_INVALIDDATA, "too few"),
        (b"GIF89a, which D3DX does not read".to_vec(), D3DXERR_INVALIDDATA, "no known kind"),
    ];
    for (file, code, cause) in cases {
        let error = Image::decode(&file).err().unwrap();
        assert!(error.code() == code && error.message().contains(cause), "{error} should say {cause}");
    }
    for (file, _) in saved() {
        assert_eq!(Image::decode(&file[..file.len() - 24]).err().map(|error| error.code()), Some(D3DXERR_INVALIDDATA));
    }
}

/// `D3DX_FUZZ_ROUNDS` makes it longer.
#[test]
fn no_change_to_a_file_panics() {
    const EDGES: [u32; 10] = [0, 1, 2, 0x7F, 0x80, 0xFF, 0xFFFF, 0x7FFF_FFFF, 0x8000_0000, u32::MAX];
    let rounds = std::env::var("D3DX_FUZZ_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
    let mut state = 0x2545_F491_4F6C_DD1D_u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % limit
    };
    let mut loaded = 0;
    for original in samples().into_iter().map(|sample| sample.1).chain(saved().map(|saved| saved.0)) {
        for _ in 0..rounds {
            let mut file = original.clone();
            for _ in 0..=below(3) {
                let reach = [32, 160, usize::MAX][below(3)];
                let at = below(file.len().min(reach));
                match below(6) {
                    0 => file.truncate(at + 1),
                    1 => file[at] ^= 1 << below(8),
                    2 => file[at] = below(256) as u8,
                    3 => _ = file.splice(at..at, b"9".repeat(below(10))),
                    _ => {
                        let edge = &EDGES[below(EDGES.len())].to_le_bytes()[..1 << below(3)];
                        file[at..].iter_mut().zip(edge).for_each(|(byte, edge)| *byte = *edge);
                    }
                }
            }
            let Ok(image) = Image::decode(&file) else { continue };
            let last = image.level(image.info.faces() - 1, image.info.mip_levels - 1);
            loaded += colors(last.part([last.size.map(|side| side - 1), last.size]).unwrap()).len();
        }
    }
    assert!(loaded > rounds, "the changes leave too few files whole to reach the decoders");
}
