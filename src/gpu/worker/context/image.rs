//! wgpu textures with the Direct3D format that they hold, and descriptions of their views.

use crate::format::Format;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Image {
    pub texture: wgpu::Texture,
    /// What the application sees.
    pub format: Format,
    /// What the texture's own format is, sRGB aside.
    pub storage: Format,
}

/// Everything that makes a `wgpu::TextureView`, so that views can be cached.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct View {
    pub texture: wgpu::Texture,
    pub format: Option<wgpu::TextureFormat>,
    pub dimension: wgpu::TextureViewDimension,
    pub aspect: wgpu::TextureAspect,
    /// The first and the number.
    pub levels: (u8, u8),
    pub layers: (u16, u16),
    pub swizzle: wgpu::TextureComponentSwizzle,
}

/// One layer or slice of one level: what a pass renders to and a blit reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Attachment {
    pub image: Image,
    pub srgb: bool,
    pub level: u32,
    pub layer: u32,
}

impl Image {
    pub fn is_volume(&self) -> bool {
        self.texture.dimension() == wgpu::TextureDimension::D3
    }

    pub fn level_size(&self, level: u32) -> [u32; 3] {
        let size = self.texture.size().mip_level_size(level, self.texture.dimension());
        [size.width, size.height, size.depth_or_array_layers]
    }

    /// Whether the texture has the very bits that the application sees, so that plain copies reach them.
    pub fn is_exact(&self) -> bool {
        self.format.info().encoding == self.storage.info().encoding && !self.format.has_depth()
    }

    pub fn view_format(&self, srgb: bool) -> wgpu::TextureFormat {
        let format = self.texture.format();
        if srgb { format.add_srgb_suffix() } else { format.remove_srgb_suffix() }
    }

    pub fn at(&self, level: u32, [x, y, z]: [u32; 3]) -> wgpu::TexelCopyTextureInfo<'_> {
        let origin = wgpu::Origin3d { x, y, z };
        wgpu::TexelCopyTextureInfo {
            texture: &self.texture,
            mip_level: level,
            origin,
            aspect: wgpu::TextureAspect::All,
        }
    }

    /// Copies cover whole blocks, even where a small level is less than one.
    pub fn extent(&self, [width, height, depth]: [u32; 3]) -> wgpu::Extent3d {
        let block = self.storage.block();
        wgpu::Extent3d {
            width: width.next_multiple_of(block.width),
            height: height.next_multiple_of(block.height),
            depth_or_array_layers: depth,
        }
    }

    pub fn attachment(&self, level: u32, layer: u32) -> Attachment {
        Attachment { image: self.clone(), srgb: self.texture.format().has_srgb_suffix(), level, layer }
    }
}

impl Attachment {
    pub fn size(&self) -> [u32; 2] {
        let [width, height, _] = self.image.level_size(self.level);
        [width, height]
    }

    pub fn samples(&self) -> u32 {
        self.image.texture.sample_count()
    }

    /// Whether it can only be drawn to and resolved, as multisampled textures on OpenGL.
    pub fn is_sealed(&self) -> bool {
        self.samples() > 1 && !self.allows(wgpu::TextureUsages::TEXTURE_BINDING)
    }

    pub fn allows(&self, usage: wgpu::TextureUsages) -> bool {
        self.image.texture.usage().contains(usage)
    }

    pub fn format(&self) -> wgpu::TextureFormat {
        self.image.view_format(self.srgb)
    }

    pub fn depth_slice(&self) -> Option<u32> {
        self.image.is_volume().then_some(self.layer)
    }

    pub fn is_same_image(&self, other: &Self) -> bool {
        (&self.image.texture, self.level, self.layer) == (&other.image.texture, other.level, other.layer)
    }

    /// A view of just this image; of a volume, the whole level.
    pub fn view(&self, aspect: wgpu::TextureAspect) -> View {
        let volume = self.image.is_volume();
        View {
            texture: self.image.texture.clone(),
            format: (!self.image.storage.has_depth()).then(|| self.format()),
            dimension: if volume { wgpu::TextureViewDimension::D3 } else { wgpu::TextureViewDimension::D2 },
            aspect,
            levels: (self.level as u8, 1),
            layers: (if volume { 0 } else { self.layer as u16 }, 1),
            swizzle: wgpu::TextureComponentSwizzle::default(),
        }
    }
}

impl View {
    pub(super) fn create(&self) -> wgpu::TextureView {
        self.texture.create_view(&wgpu::TextureViewDescriptor {
            label: None,
            format: self.format,
            dimension: Some(self.dimension),
            // A swizzled view cannot be an attachment.
            usage: (self.swizzle != Default::default()).then_some(wgpu::TextureUsages::TEXTURE_BINDING),
            aspect: self.aspect,
            base_mip_level: self.levels.0.into(),
            mip_level_count: Some(self.levels.1.into()),
            base_array_layer: self.layers.0.into(),
            array_layer_count: Some(self.layers.1.into()),
            swizzle: self.swizzle,
        })
    }
}
