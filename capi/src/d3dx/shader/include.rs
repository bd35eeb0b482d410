//! `ID3DXInclude` and `D3DXMACRO`, and the texts that they go with.

use std::borrow::Cow;
use std::ffi::{CString, c_char};
use std::path::Path;
use std::ptr::null;

use d3d_wgpu::Result;
use d3dx::error::D3DXERR_INVALIDDATA;
use d3dx::shader::{FileInclude, Include, Source};

use crate::com::*;
use crate::d3dx::buffer::Buffer;
use crate::d3dx::source::{self, Bytes};
use crate::d3dx::text::{self, Unit};

/// `D3DXMACRO *`: pairs of a name and a value, up to a null name.
pub(in crate::d3dx) type Macros = In<[In<u8>; 2]>;

/// `ID3DXInclude *`, which is no `IUnknown`: null, `D3D_COMPILE_STANDARD_FILE_INCLUDE`, or the application's object.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(in crate::d3dx) struct IncludePointer(*const &'static Methods);

// SAFETY: a transparent wrapper of a pointer.
unsafe impl Argument for IncludePointer {}

#[repr(C)]
struct Methods {
    open: unsafe extern "system" fn(IncludePointer, u32, *const c_char, *const u8, &mut *const u8, &mut u32) -> i32,
    close: unsafe extern "system" fn(IncludePointer, *const u8) -> i32,
}

/// The application's object, with the files that it has open.
struct Handler {
    object: IncludePointer,
    open: Vec<*const u8>,
}

impl Include for Handler {
    fn open(&mut self, name: &str, system: bool) -> std::result::Result<Vec<u8>, String> {
        let name = CString::new(u8::encode(name)).map_err(|error| error.to_string())?;
        let (parent, mut data, mut size) = (self.open.last().copied().unwrap_or(null()), null(), 0);
        // SAFETY: the object is alive for the call that it was passed to, and gives `size` bytes until they are closed.
        unsafe {
            let result =
                ((*self.object.0).open)(self.object, system.into(), name.as_ptr(), parent, &mut data, &mut size);
            if result < 0 {
                return Err(format!("the include handler returned {result:#010x}"));
            }
            self.open.push(data);
            Ok(if data.is_null() { Vec::new() } else { std::slice::from_raw_parts(data, size as usize).to_vec() })
        }
    }

    fn close(&mut self) {
        if let Some(data) = self.open.pop() {
            // SAFETY: as above.
            unsafe { ((*self.object.0).close)(self.object, data) };
        }
    }
}

impl Drop for Handler {
    fn drop(&mut self) {
        self.close();
    }
}

/// Assembly, HLSL or a compiled effect, with where its includes come from.
pub(in crate::d3dx) struct Text<'call> {
    pub bytes: Cow<'call, [u8]>,
    name: String,
    include: Box<dyn Include>,
}

impl IncludePointer {
    pub const NONE: Self = Self(null());

    fn handler(self) -> Option<Handler> {
        (self.0.addr() > 1).then(|| Handler { object: self, open: Vec::new() })
    }

    fn or_beside(self, file: &Path) -> Box<dyn Include> {
        self.handler().map_or_else(|| Box::new(FileInclude::beside(file)) as _, |handler| Box::new(handler) as _)
    }
}

impl<'call> Text<'call> {
    fn of(bytes: Bytes<'call>, name: &str, include: IncludePointer) -> Result<Self> {
        Ok(Self { bytes: bytes?, name: name.into(), include: include.or_beside(&d3dx::file::find(name)) })
    }

    pub fn memory(data: In<u8>, size: u32, include: IncludePointer) -> Result<Self> {
        Self::named(data, size as usize, "memory", include)
    }

    pub fn named(data: In<u8>, size: usize, name: &str, include: IncludePointer) -> Result<Self> {
        // SAFETY: the application gives the size of its text.
        Self::of(unsafe { data.slice(size) }, name, include)
    }

    pub fn resource<U: Unit>(module: usize, name: In<U>, include: IncludePointer) -> Result<Self> {
        Self::of(source::resource(module, name), "resource", include)
    }

    /// As in D3DX, an include handler also opens the file itself, which may lie in a game's archive.
    pub fn file<U: Unit>(name: In<U>, include: IncludePointer) -> Result<Self> {
        let path = text::path(name)?;
        let name = path.display().to_string();
        let Some(mut handler) = include.handler() else {
            let (bytes, include) = (d3dx::file::read(&path)?.into(), include.or_beside(&d3dx::file::find(&path)));
            return Ok(Self { bytes, name, include });
        };
        let unreadable = |cause| d3d_wgpu::Error::new(D3DXERR_INVALIDDATA, format!("cannot read {name}: {cause}"));
        let bytes = handler.open(&name, false).map_err(unreadable)?.into();
        Ok(Self { bytes, name, include: Box::new(handler) })
    }

    /// The same text with other includes, if the application has a handler.
    pub fn including(self, include: IncludePointer) -> Self {
        Self { include: include.handler().map_or(self.include, |handler| Box::new(handler)), ..self }
    }

    pub fn plain_source(&mut self) -> Source<'_> {
        Source::new(&self.bytes).named(&self.name).include(&mut *self.include)
    }

    pub fn source(&mut self, macros: Macros) -> Result<Source<'_>> {
        let mut source = self.plain_source();
        // SAFETY: the loop stops at the null name that ends the list.
        for [name, value] in unsafe { macros.elements() }.into_iter().flatten().take_while(|[name, _]| !name.is_null())
        {
            source = source.define(text::string(name)?, text::string(value).unwrap_or_default());
        }
        Ok(source)
    }
}

/// A buffer with a terminated string.
pub(in crate::d3dx) fn text_buffer(text: &[u8]) -> Ref<Buffer> {
    Buffer::create(&[text, b"\0"].concat())
}

/// Runs `body`, which returns its warnings, and gives those or its error to the application.
pub(in crate::d3dx) fn with_messages(messages: Interface, body: impl FnOnce() -> Result<String>) -> Result<()> {
    messages.set_optional(None);
    let result = body();
    let text = result.as_ref().map_or_else(|error| format!("{}\n", error.message()), String::clone);
    if !text.is_empty() && !messages.is_null() {
        messages.give(text_buffer(&u8::encode(&text)))?;
    }
    // Many programs never show the buffer, and nothing else says why they draw nothing.
    result.map(drop).inspect_err(|error| log::warn!("{}", error.message()))
}

/// Declares the five forms of a function that takes text: from memory, and from a file or a resource by a narrow or
/// a wide name. The body gets a `Result<Text>`.
macro_rules! text_exports {
    ($memory:ident $file_a:ident $file_w:ident $resource_a:ident $resource_w:ident
        ($($before:ident: $before_type:ty),*; $($after:ident: $after_type:ty),*) with $include:expr, |$text:ident| $body:expr) => {
        $crate::d3dx::exports! {
            fn $memory($($before: $before_type,)* data: In<u8>, size: u32, $($after: $after_type),*) {
                let $text = Text::memory(data, size, $include);
                $body
            }
            fn $file_a($($before: $before_type,)* name: In<u8>, $($after: $after_type),*) {
                let $text = Text::file(name, $include);
                $body
            }
            fn $file_w($($before: $before_type,)* name: In<$crate::d3dx::text::Wide>, $($after: $after_type),*) {
                let $text = Text::file(name, $include);
                $body
            }
            fn $resource_a($($before: $before_type,)* module: usize, name: In<u8>, $($after: $after_type),*) {
                let $text = Text::resource(module, name, $include);
                $body
            }
            fn $resource_w(
                $($before: $before_type,)* module: usize, name: In<$crate::d3dx::text::Wide>, $($after: $after_type),*
            ) {
                let $text = Text::resource(module, name, $include);
                $body
            }
        }
    };
}
pub(in crate::d3dx) use text_exports;
