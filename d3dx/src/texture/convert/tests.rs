//! Expected values are those of Microsoft's `d3dx9_43.dll`.

use d3d_wgpu::d3d9::Format;

use super::*;
use crate::texture::Size;

fn noise(count: u32) -> Vec<u8> {
    (1..=count).map(|at| (at.wrapping_mul(0x9E37_79B1) >> 24) as u8).collect()
}

fn resized(
    bytes: &[u8],
    (from, size): (Format, Size),
    (to, new_size): (Format, Size),
    filter: Filter,
    key: u32,
) -> Vec<u8> {
    let [from, to] = [from, to].map(|format| Codec::new(format).unwrap());
    let mut result = vec![0x55; to.row_bytes(new_size[0]) * to.rows(new_size[1]) * new_size[2] as usize];
    convert(View::tight(bytes, from, size, None), View::tight(&mut result, to, new_size, None), filter, key).unwrap();
    result
}

fn converted(bytes: &[u8], from: Format, to: Format, [width, height]: [u32; 2]) -> Vec<u8> {
    resized(bytes, (from, [width, height, 1]), (to, [width, height, 1]), Filter::NONE, 0)
}

#[track_caller]
fn assert_within_1(got: &[u8], expected: &[u8], what: impl std::fmt::Debug) {
    let is_near = got.len() == expected.len() && got.iter().zip(expected).all(|(a, b)| a.abs_diff(*b) <= 1);
    assert!(is_near, "{what:?} gives {got:?}, not {expected:?}");
}

#[test]
fn each_format_decodes() {
    let cases: &[(Format, [u32; 4])] = &[
        (Format::R8G8B8, [0xFFDA_3C9E, 0xFFB5_1778, 0xFF8F_F153, 0xFF6A_CC2E]),
        (Format::A8R8G8B8, [0x78DA_3C9E, 0xF153_B517, 0x6ACC_2E8F, 0xE345_A708]),
        (Format::X8R8G8B8, [0xFFDA_3C9E, 0xFF53_B517, 0xFFCC_2E8F, 0xFF45_A708]),
        (Format::R5G6B5, [0xFF3A_92F7, 0xFF7B_18D6, 0xFFB5_A2BD, 0xFFF7_289C]),
        (Format::X1R5G5B5, [0xFF7B_21F7, 0xFFF7_31D6, 0xFF6B_42BD, 0xFFE6_529C]),
        (Format::A1R5G5B5, [0x007B_21F7, 0x00F7_31D6, 0xFF6B_42BD, 0xFFE6_529C]),
        (Format::A4R4G4B4, [0x33CC_99EE, 0x7788_DDAA, 0xBB55_1177, 0xFF11_5533]),
        (Format::R3G3B2, [0xFF92_FFAA, 0xFF24_FF00, 0xFFDB_DBAA, 0xFF6D_DB00]),
        (Format::A8, [0x9E00_0000, 0x3C00_0000, 0xDA00_0000, 0x7800_0000]),
        (Format::A8R3G3B2, [0x3C92_FFAA, 0x78DB_DBAA, 0xB500_B6FF, 0xF149_92FF]),
        (Format::X4R4G4B4, [0xFFCC_99EE, 0xFF88_DDAA, 0xFF55_1177, 0xFF11_5533]),
        (Format::A2B10G10R10, [0x5527_A3E3, 0xFF46_3BC5, 0x55A3_C2AA, 0xFFC1_5A8D]),
        (Format::A8B8G8R8, [0x789E_3CDA, 0xF117_B553, 0x6A8F_2ECC, 0xE308_A745]),
        (Format::X8B8G8R8, [0xFF9E_3CDA, 0xFF17_B553, 0xFF8F_2ECC, 0xFF08_A745]),
        (Format::G16R16, [0xFF3C_78FF, 0xFFB4_F0FF, 0xFF2E_6AFF, 0xFFA6_E2FF]),
        (Format::A2R10G10B10, [0x55E3_A327, 0xFFC5_3B46, 0x55AA_C2A3, 0xFF8D_5AC1]),
        (Format::A16B16G16R16, [0xF03C_78B4, 0xE22E_6AA6, 0xD41F_5C98, 0xC511_4E8A]),
        (Format::L8, [0xFF9E_9E9E, 0xFF3C_3C3C, 0xFFDA_DADA, 0xFF78_7878]),
        (Format::A8L8, [0x3C9E_9E9E, 0x78DA_DADA, 0xB517_1717, 0xF153_5353]),
        (Format::A4L4, [0x99EE_EEEE, 0x33CC_CCCC, 0xDDAA_AAAA, 0x7788_8888]),
        (Format::V8U8, [0xFF1D_BCFF, 0xFF59_F8FF, 0xFF97_34FF, 0xFFD3_70FF]),
        (Format::L6V5U5, [0x3D6F_A2FF, 0x794C_B3FF, 0xB633_C4FF, 0xF311_D5FF]),
        (Format::X8L8V8U8, [0xDA1D_BCFF, 0x5397_34FF, 0xCC0E_AEFF, 0x4588_26FF]),
        (Format::Q8W8V8U8, [0xF81D_BC59, 0x7097_34D3, 0xEA0E_AE4B, 0x6288_26C5]),
        (Format::V16U16, [0xFFBC_F8FF, 0xFF35_71FF, 0xFFAE_EAFF, 0xFF27_63FF]),
        (Format::A2W10V10U10, [0x55A7_2363, 0xFFC5_BB45, 0x5523_422B, 0xFF42_DA0D]),
        (Format::L16, [0xFF3C_3C3C, 0xFF78_7878, 0xFFB4_B4B4, 0xFFF0_F0F0]),
        (Format::Q16W16V16U16, [0x71BC_F835, 0x63AE_EA27, 0x559F_DC19, 0x4691_CE0B]),
        (Format::CxV8U8, [0xFF1D_BCB6, 0xFF59_F890, 0xFF97_34E4, 0xFFD3_70DF]),
        (Format::Uyvy, [0xFFC3_0070, 0xFF9E_752E, 0xFF78_FF00, 0xFFB1_FF22]),
        (Format::Yuy2, [0xFF99_C61C, 0xFFFF_C3DD, 0xFFBD_0073, 0xFFFF_00C9]),
        (Format::R8G8B8G8, [0xFF3C_9E78, 0xFF3C_DA78, 0xFFB5_17F1, 0xFFB5_53F1]),
        (Format::G8R8G8B8, [0xFF9E_3CDA, 0xFF9E_78DA, 0xFF17_B553, 0xFF17_F153]),
        (Format::Dxt1, [0x0000_0000, 0xFF7B_18D6, 0xFF7B_18D6, 0xFF3A_92F7]),
        (Format::Dxt2, [0xEE2C_E284, 0x997B_FAB9, 0xCC33_FF9A, 0x33CE_FFFF]),
        (Format::Dxt3, [0xEE29_D27B, 0x994A_966F, 0xCC29_D27B, 0x3329_D27B]),
        (Format::Dxt4, [0x9049_FFDA, 0x8291_FFDA, 0x8251_FFF2, 0x745A_FFFF]),
        (Format::Dxt5, [0x9029_D27B, 0x824A_966F, 0x8229_D27B, 0x7429_D27B]),
    ];
    for (format, expected) in cases {
        let height = Codec::new(*format).unwrap().block[1];
        let texels = converted(&noise(64), *format, Format::A8R8G8B8, [4, height]);
        assert_eq!(&texels[..16], bytemuck::bytes_of(expected), "{format:?}");
    }
}

#[test]
fn each_format_encodes() {
    let cases: &[(Format, &[u8])] = &[
        (Format::R8G8B8, &[153, 102, 51, 255, 0, 0]),
        (Format::A8R8G8B8, &[153, 102, 51, 204, 255, 0, 0, 128]),
        (Format::X8R8G8B8, &[153, 102, 51, 0, 255, 0, 0, 0]),
        (Format::R5G6B5, &[51, 51, 31, 0]),
        (Format::X1R5G5B5, &[147, 25, 31, 0]),
        (Format::A1R5G5B5, &[147, 153, 31, 128]),
        (Format::A4R4G4B4, &[105, 195, 15, 128]),
        (Format::R3G3B2, &[46, 3]),
        (Format::A8, &[204, 128]),
        (Format::A8R3G3B2, &[46, 204, 3, 128]),
        (Format::X4R4G4B4, &[105, 3, 15, 0]),
        (Format::A2B10G10R10, &[205, 100, 102, 166, 0, 0, 240, 191]),
        (Format::A8B8G8R8, &[51, 102, 153, 204, 0, 0, 255, 128]),
        (Format::X8B8G8R8, &[51, 102, 153, 0, 0, 0, 255, 0]),
        (Format::G16R16, &[51, 51, 102, 102, 0, 0, 0, 0]),
        (Format::A2R10G10B10, &[102, 102, 214, 140, 255, 3, 0, 128]),
        (Format::L8, &[95, 18]),
        (Format::A8L8, &[95, 204, 18, 128]),
        (Format::A4L4, &[198, 129]),
        (Format::V8U8, &[25, 51, 232, 130]),
        (Format::L6V5U5, &[195, 200, 94, 130]),
        (Format::X8L8V8U8, &[25, 51, 204, 0, 232, 130, 128, 0]),
        (Format::Q8W8V8U8, &[25, 51, 76, 102, 232, 130, 127, 64]),
        (Format::V16U16, &[153, 25, 51, 51, 104, 230, 2, 128]),
        (Format::A2W10V10U10, &[102, 48, 51, 147, 155, 11, 248, 159]),
        (Format::L16, &[54, 95, 117, 18]),
        (Format::R16F, &[102, 50, 102, 178]),
        (Format::G16R16F, &[102, 50, 102, 54, 102, 178, 0, 192]),
        (Format::CxV8U8, &[34, 68, 239, 168]),
        (Format::Uyvy, &[158, 95, 103, 41]),
        (Format::Yuy2, &[95, 158, 41, 103]),
        (Format::R8G8B8G8, &[102, 51, 0, 153]),
        (Format::G8R8G8B8, &[51, 102, 153, 0]),
    ];
    let colors = [0.2_f32, 0.4, 0.6, 0.8, -0.2, -2.0, 2.0, 0.5];
    for (format, expected) in cases {
        assert_eq!(
            converted(bytemuck::bytes_of(&colors), Format::A32B32G32R32F, *format, [2, 1]),
            *expected,
            "{format:?}"
        );
    }
}

#[test]
fn halves_have_no_infinity() {
    let halves = converted(bytemuck::bytes_of(&[65519_f32, 7e4, 2e5]), Format::R32F, Format::R16F, [3, 1]);
    assert_eq!(halves, bytemuck::bytes_of(&[0x7BFF_u16, 0x7C46, 0x7FFF]));
    let floats = converted(bytemuck::bytes_of(&[0x7C01_u16, 0xFFFF]), Format::R16F, Format::R32F, [2, 1]);
    assert_eq!(floats, bytemuck::bytes_of(&[65600_f32, -131_008.0]));
}

#[test]
fn each_filter_resizes() {
    let cases: &[(Filter, Size, &[u8])] = &[
        (Filter::NONE, [2, 1, 1], &[158, 60]),
        (Filter::NONE, [7, 2, 1], &[158, 60, 218, 120, 23, 0, 0, 181, 83, 241, 143, 46, 0, 0]),
        (Filter::POINT, [2, 1, 1], &[158, 218]),
        (Filter::POINT, [7, 2, 1], &[158, 158, 60, 218, 218, 120, 23, 181, 181, 83, 241, 241, 143, 46]),
        (Filter::LINEAR, [2, 1, 1], &[108, 119]),
        (Filter::LINEAR, [7, 2, 1], &[144, 108, 111, 224, 154, 84, 48, 179, 142, 91, 66, 134, 119, 83]),
        (Filter::LINEAR | Filter::MIRROR, [2, 1, 1], &[108, 119]),
        (
            Filter::LINEAR | Filter::MIRROR,
            [7, 2, 1],
            &[164, 108, 111, 224, 154, 84, 29, 198, 142, 91, 66, 134, 119, 63],
        ),
        (Filter::TRIANGLE, [2, 1, 1], &[130, 114]),
        (Filter::TRIANGLE, [7, 2, 1], &[143, 114, 111, 189, 153, 90, 61, 166, 137, 97, 107, 140, 113, 84]),
        (Filter::TRIANGLE | Filter::MIRROR_U, [2, 1, 1], &[137, 107]),
        (
            Filter::TRIANGLE | Filter::MIRROR_U,
            [7, 2, 1],
            &[166, 114, 111, 189, 153, 90, 38, 189, 137, 97, 107, 140, 113, 61],
        ),
        (Filter::BOX, [2, 1, 1], &[121, 181]),
        (Filter::BOX, [7, 2, 1], &[143, 114, 111, 189, 153, 90, 61, 166, 137, 97, 107, 140, 113, 84]),
    ];
    for &(filter, size, expected) in cases {
        let texels = resized(&noise(15), (Format::A8, [5, 3, 1]), (Format::A8, size), filter, 0);
        assert_within_1(&texels, expected, (filter, size));
    }
}

#[test]
fn srgb_is_a_gamma_around_the_filter() {
    let cases: &[(Filter, &[u8])] =
        &[(Filter::SRGB_IN, &[75, 33]), (Filter::SRGB_OUT, &[170, 162]), (Filter::SRGB, &[142, 100])];
    for &(flags, expected) in cases {
        let texels =
            resized(&[10, 200, 60, 128], (Format::L8, [4, 1, 1]), (Format::L8, [2, 1, 1]), Filter::BOX | flags, 0);
        assert_within_1(&texels, expected, flags);
    }
}

#[test]
fn dithering_has_its_patterns() {
    let cases: &[(Filter, &[u8])] = &[
        (
            Filter::DITHER,
            &[11, 10, 11, 10, 11, 10, 11, 10, 10, 10, 11, 10, 11, 10, 11, 10, 11, 10, 10, 10, 10, 10, 10, 10],
        ),
        (
            Filter::DITHER_DIFFUSION,
            &[10, 10, 10, 11, 10, 10, 10, 11, 10, 10, 11, 10, 10, 10, 11, 10, 10, 10, 10, 11, 10, 10, 11, 10],
        ),
    ];
    let (colors, size) = ([[0.0, 0.0, 0.0, 10.3_f32 / 255.0]; 24], [6, 4, 1]);
    for &(flags, expected) in cases {
        let from = (Format::A32B32G32R32F, size);
        assert_eq!(resized(bytemuck::bytes_of(&colors), from, (Format::A8, size), Filter::NONE | flags, 0), expected);
    }
}

#[test]
fn the_box_filter_is_the_same_in_integers_and_in_floats() {
    for format in [Format::A8R8G8B8, Format::R8G8B8, Format::A8L8, Format::L8] {
        let halved = |key| resized(&noise(4 * 63), (format, [9, 7, 1]), (format, [4, 3, 1]), Filter::BOX, key);
        // A key rules out the integers. No texel has this one.
        assert_within_1(&halved(0), &halved(0x0100_0000), format);
    }
}

#[test]
fn a_key_is_compared_in_the_format_of_the_source() {
    let is_keyed = |format, texel: &[u8], key| {
        resized(texel, (format, [1; 3]), (Format::A8R8G8B8, [1; 3]), Filter::NONE, key) == [0; 4]
    };
    let dxt1 = [0x13, 0x85, 0xFF, 0x10, 0xAA, 0xAA, 0xAA, 0xAA];
    let cases: [(Format, &[u8], u32, u32); 5] = [
        (Format::X8R8G8B8, &[0x10, 0x20, 0x30, 0x40], 0x0030_2010, 0xFF30_2011),
        (Format::A8R8G8B8, &[0x10, 0x20, 0x30, 0x40], 0x4030_2010, 0xFF30_2010),
        (Format::R5G6B5, &[0x13, 0x85], 0xFF87_A3A0, 0xFF88_A3A0),
        (Format::L8, &[0x40], 0xFF42_4040, 0xFF43_4040),
        (Format::Dxt1, &dxt1, 0xFF57_74BA, 0xFF56_74BA),
    ];
    for (format, texel, hit, miss) in cases {
        assert_eq!([hit, miss].map(|key| is_keyed(format, texel, key)), [true, false], "{format:?}");
    }
}

/// Noise, ramps, or ramps with a little noise: 32x32 texels of A8R8G8B8.
fn picture(kind: usize) -> Vec<u8> {
    let texel = |(at, noise): (usize, u8)| {
        let ramp = at / 4 % 32 * [7, 3, 5, 8][at % 4] + at / 128 * [1, 4, 2, 0][at % 4];
        [noise, ramp as u8, (ramp as u8).wrapping_add(noise / 32)][kind]
    };
    noise(4096).into_iter().enumerate().map(texel).collect()
}

#[test]
fn compression_errs_no_more_than_in_d3dx() {
    // The sums of the squared errors in colour and in alpha.
    let cases = [
        (0, Format::Dxt3, [9_507_557, 24_474]),
        (0, Format::Dxt5, [9_507_557, 107_476]),
        (1, Format::Dxt3, [62_874, 24_032]),
        (1, Format::Dxt5, [62_874, 544]),
        (2, Format::Dxt3, [82_854, 25_105]),
        (2, Format::Dxt5, [82_854, 1_612]),
    ];
    for (kind, format, most) in cases {
        let blocks = converted(&picture(kind), Format::A8R8G8B8, format, [32, 32]);
        let mut errors = [0; 2];
        for (at, (got, given)) in
            converted(&blocks, format, Format::A8R8G8B8, [32, 32]).iter().zip(picture(kind)).enumerate()
        {
            errors[usize::from(at % 4 == 3)] += u32::from(got.abs_diff(given)).pow(2);
        }
        assert!(errors[0] <= most[0] && errors[1] <= most[1], "picture {kind} in {format:?}: {errors:?}, {most:?}");
    }
}

#[test]
fn compression_keeps_holes_and_colours_that_it_can_hold() {
    let texels: [u32; 6] = [0xFFFF_0000, 0x7F12_3456, 0xFF00_00FF, 0x80FF_0000, 0, 0xFF00_00FF];
    let blocks = converted(bytemuck::bytes_of(&texels), Format::A8R8G8B8, Format::Dxt1, [3, 2]);
    let expected: [u32; 6] = [0xFFFF_0000, 0, 0xFF00_00FF, 0xFFFF_0000, 0, 0xFF00_00FF];
    assert_eq!(converted(&blocks, Format::Dxt1, Format::A8R8G8B8, [3, 2]), bytemuck::bytes_of(&expected));
}

#[test]
fn ati2_has_green_first() {
    let block = converted(&[0, 0x20, 0xC0, 0].repeat(16), Format::A8R8G8B8, Format::Ati2, [4, 4]);
    assert_eq!([block[0], block[8]], [0x20, 0xC0]);
    assert_eq!(converted(&block, Format::Ati2, Format::A8R8G8B8, [1, 1]), [0xFF, 0x20, 0xC0, 0xFF]);
}

#[test]
fn writing_part_of_a_block_keeps_the_rest() {
    let [plain, packed] = [Format::A8R8G8B8, Format::Dxt5].map(|format| Codec::new(format).unwrap());
    let (red, blue) = ([0, 0, 255, 255], [255, 0, 0, 0]);
    let mut blocks = converted(&red.repeat(64), plain.format, packed.format, [8, 8]);
    let part = View::tight(&mut blocks[..], packed, [8, 8, 1], None).part([[3, 2, 0], [6, 5, 1]]).unwrap();
    convert(View::tight(&blue, plain, [1; 3], None), part, Filter::POINT, 0).unwrap();
    let expected =
        (0..64).flat_map(|at| if (3..6).contains(&(at % 8)) && (2..5).contains(&(at / 8)) { blue } else { red });
    assert_eq!(converted(&blocks, packed.format, plain.format, [8, 8]), expected.collect::<Vec<_>>());
}
