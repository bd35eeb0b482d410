//! Xvfb, and windows on it.

use std::cell::Cell;
use std::ffi::CString;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use d3d_wgpu::wgpu::rwh::{DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateWindowAux, ImageFormat, WindowClass, WindowWrapper,
};
use x11rb::xcb_ffi::XCBConnection;

use crate::prelude::*;

/// Windows are this far apart, so that none hides another.
const SPACING: i16 = 128;
/// A frame reaches the screen some time after it is presented. A test looks this often before it gives up.
const LOOKS: u32 = 500;

pub struct Server {
    name: CString,
    windows: Cell<i16>,
}

impl Server {
    pub fn start() -> Result<Self> {
        let mut command = Command::new("Xvfb");
        // It picks a free display, and prints its number once it listens. It ends with its last client.
        command.args(["-displayfd", "1", "-screen", "0", "640x480x24", "-nolisten", "tcp", "-terminate"]);
        let process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut process = process.map_err(|error| format!("cannot start Xvfb: {error}"))?;
        let mut number = String::new();
        BufReader::new(process.stdout.as_mut().ok_or("Xvfb has no output")?).read_line(&mut number)?;
        // The harness holds the test's devices, and with them their windows, for longer than the test runs.
        std::thread::spawn(move || process.wait());
        if number.is_empty() {
            return Err("Xvfb ended at once".into());
        }
        Ok(Self { name: CString::new(format!(":{}", number.trim()))?, windows: Cell::new(0) })
    }

    /// A black window.
    pub fn open(&self, [width, height]: [u32; 2]) -> Result<Pane> {
        let (connection, screen) = XCBConnection::connect(Some(&self.name))?;
        let (id, root) = (connection.generate_id()?, connection.setup().roots[screen].root);
        let x = self.windows.replace(self.windows.get() + 1) * SPACING;
        let (class, black) = (WindowClass::INPUT_OUTPUT, CreateWindowAux::new().background_pixel(0));
        connection.create_window(0, id, root, x, 0, width as u16, height as u16, 0, class, 0, &black)?.check()?;
        let owner = WindowWrapper::for_window(XCBConnection::connect(Some(&self.name))?.0, id);
        let native = Arc::new(Native { connection, owner });
        let pane = Pane { window: d3d_wgpu::Window::new(Arc::clone(&native), width, height), native };
        pane.restore()?;
        Ok(pane)
    }
}

/// A window on the server.
pub struct Pane {
    pub window: d3d_wgpu::Window,
    native: Arc<Native>,
}

struct Native {
    connection: XCBConnection,
    /// Gives the window's handle. It keeps its connection to itself, so there are two.
    owner: WindowWrapper<XCBConnection>,
}

impl HasDisplayHandle for Native {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        self.connection.display_handle()
    }
}

impl HasWindowHandle for Native {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        self.owner.window_handle()
    }
}

impl Pane {
    fn parts(&self) -> (&XCBConnection, u32) {
        (&self.native.connection, self.native.owner.window())
    }

    fn size(&self) -> Result<(u16, u16)> {
        let (connection, id) = self.parts();
        let geometry = connection.get_geometry(id)?.reply()?;
        Ok((geometry.width, geometry.height))
    }

    /// Resizes the window, and tells the library.
    pub fn resize(&self, size: [u32; 2]) -> Result {
        self.resize_unannounced(size)?;
        self.window.set_size(size[0], size[1]);
        Ok(())
    }

    /// Resizes the window, as happens before the application hears of it.
    pub fn resize_unannounced(&self, [width, height]: [u32; 2]) -> Result {
        let (connection, id) = self.parts();
        Ok(connection.configure_window(id, &ConfigureWindowAux::new().width(width).height(height))?.check()?)
    }

    pub fn minimise(&self) -> Result {
        let (connection, id) = self.parts();
        self.window.set_size(0, 0);
        Ok(connection.unmap_window(id)?.check()?)
    }

    pub fn restore(&self) -> Result {
        let ((connection, id), (width, height)) = (self.parts(), self.size()?);
        self.window.set_size(width.into(), height.into());
        Ok(connection.map_window(id)?.check()?)
    }

    /// Destroys the window behind the library's back.
    pub fn close(&self) -> Result {
        let (connection, id) = self.parts();
        Ok(connection.destroy_window(id)?.check()?)
    }

    /// Waits until each pixel is what `expected` gives, as `0xRRGGBB`. `None` accepts any colour.
    #[track_caller]
    pub fn shows<C: Into<Option<u32>>>(&self, expected: impl Fn(u32, u32) -> C) -> Result {
        let mut mismatch = String::new();
        for _ in 0..LOOKS {
            let image = self.capture()?;
            let mut places = (0..image.height).flat_map(|y| (0..image.width).map(move |x| (x, y)));
            let wrong = places.find_map(|(x, y)| {
                let (shown, expected) = (image.at(x, y), expected(x, y).into()?);
                (shown != expected).then(|| format!("({x}, {y}) shows {shown:06X}, and should show {expected:06X}"))
            });
            let Some(wrong) = wrong else { return Ok(()) };
            mismatch = wrong;
            std::thread::sleep(Duration::from_millis(40));
        }
        Err(Failure::from(mismatch))
    }

    fn capture(&self) -> Result<Image> {
        let ((connection, id), (width, height)) = (self.parts(), self.size()?);
        let bytes = connection.get_image(ImageFormat::Z_PIXMAP, id, 0, 0, width, height, u32::MAX)?.reply()?.data;
        let image = Image::<u32>::from_rows(&bytes, usize::from(width) * 4, width.into(), height.into());
        Ok(image.map(|pixel| pixel & 0xFF_FFFF))
    }
}
