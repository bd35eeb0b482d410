use super::{Encoding, Format, Image, convert};

fn converted(size: [u32; 3], from: Format, bytes: &[u8], to: Format) -> Vec<u8> {
    let mut result = vec![0; to.image_bytes(size) as usize];
    convert(size, (from, Image::tight(bytes, from, size)), (to, Image::tight(&mut result[..], to, size)));
    result
}

#[test]
fn native_formats_have_the_size_of_their_row() {
    for format in Format::ALL.iter().filter(|format| !format.has_depth()) {
        let Some(native) = format.info().native else { continue };
        let block = format.block();
        assert_eq!(
            (native.block_dimensions(), native.block_copy_size(None)),
            ((block.width, block.height), Some(block.bytes)),
            "{format:?}"
        );
    }
}

#[test]
fn every_fallback_gives_back_every_value() {
    for format in Format::ALL.iter().copied().filter(|format| !format.has_depth()) {
        let Encoding::Fields(bytes, fields) = format.info().encoding else { continue };
        // Each field runs through its values at once. The least signed value reads as the next, so it is left out.
        let texel = |value: u32| {
            let present = fields.iter().filter(|field| field.bits > 0);
            let texel = present.fold(0_u128, |texel, field| {
                let bits = value & field.mask();
                let doubled = field.kind == super::Number::Snorm && bits == 1 << (field.bits - 1);
                let not_a_number = field.decode(bits).is_nan();
                texel | u128::from(if doubled || not_a_number { 0 } else { bits }) << field.shift
            });
            texel.to_le_bytes().into_iter().take(bytes.into())
        };
        let original: Vec<u8> = (0..1 << 16).step_by(if bytes > 2 { 7 } else { 1 }).flat_map(texel).collect();
        let size = [(original.len() / usize::from(bytes)) as u32, 1, 1];
        for &storage in format.info().fallbacks {
            let stored = converted(size, format, &original, storage);
            assert!(converted(size, storage, &stored, format) == original, "{format:?} through {storage:?}");
        }
    }
}

#[test]
fn narrow_channels_widen_to_the_nearest_value() {
    // 16/31, 32/63 and 1/31 of 255.
    let texel = 16_u16 << 11 | 32 << 5 | 1;
    assert_eq!(converted([1; 3], Format::B5G6R5, &texel.to_le_bytes(), Format::Rgba8Unorm), [132, 130, 8, 255]);
    assert_eq!(converted([1; 3], Format::A8Unorm, &[7], Format::Rgba8Unorm), [0, 0, 0, 7]);
}

#[test]
fn a_compressed_image_smaller_than_a_block_decodes() {
    // Red and blue endpoints, and a first row that picks them in turn.
    let block = [0x00, 0xF8, 0x1F, 0x00, 0b0100_0100, 0, 0, 0];
    assert_eq!(converted([2, 1, 1], Format::Bc1, &block, Format::Rgba8Unorm), [255, 0, 0, 255, 0, 0, 255, 255]);
}

#[test]
fn video_black_and_white_are_16_and_235() {
    assert_eq!(
        converted([2, 1, 1], Format::Yuy2, &[16, 128, 235, 128], Format::Rgba8Unorm),
        [0, 0, 0, 255, 255, 255, 255, 255]
    );
}
