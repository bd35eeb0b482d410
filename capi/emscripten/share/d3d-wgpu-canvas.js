// @ts-check
// The canvas as a window: its size, full screen and the cursor.

/** @type {import("./d3d-wgpu.js").Program} */
let program;
/** The size that we last gave the canvas. While it still has that, nobody else sizes it. */
let givenSize = "";
/** @type {[number, number] | undefined} The size to go back to after full screen. */
let windowedSize;
let wantsFullScreen = false;

/** @param {import("./d3d-wgpu.js").Program} opened */
export function open(opened) {
  program = opened;
  // A browser grants full screen only at a click or a key.
  for (const type of ["click", "keydown"]) addEventListener(type, requestFullScreen, { capture: true });
  document.addEventListener("fullscreenchange", () => {
    const canvas = getCanvas();
    if (!canvas) return;
    if (document.fullscreenElement === canvas) {
      wantsFullScreen = false;
    } else if (windowedSize && isOurs(canvas)) {
      give(canvas, ...windowedSize);
    }
  });
}

export const getCanvas = () => program.canvas();

/** @type {(canvas: HTMLCanvasElement) => boolean} */
const isOurs = (canvas) => !canvas.hasAttribute("width") || givenSize === `${canvas.width}x${canvas.height}`;

/** @type {(canvas: HTMLCanvasElement, width: number, height: number) => void} */
function give(canvas, width, height) {
  // Setting even the same size would clear the picture.
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  givenSize = `${width}x${height}`;
}

/** The size in pixels. A canvas that only a style sheet sizes follows that. */
export function clientSize() {
  const canvas = getCanvas();
  if (!canvas) return Uint32Array.of(0, 0);
  if (isOurs(canvas)) {
    const { clientWidth, clientHeight, width, height } = canvas;
    // Padding counts in the layout's size, which would then grow with every call.
    const isStyled = clientWidth > 0 && (clientWidth !== width || clientHeight !== height) && !hasPadding(canvas);
    if (isStyled) give(canvas, ...inPixels(clientWidth, clientHeight));
    else give(canvas, width, height);
  }
  return Uint32Array.of(canvas.width, canvas.height);
}

/** @type {(canvas: HTMLCanvasElement) => boolean} */
const hasPadding = (canvas) => getComputedStyle(canvas).padding !== "0px";

/** @type {(width: number, height: number) => [number, number]} */
const inPixels = (width, height) => [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];

/** @type {(width: number, height: number) => void} */
export function setSize(width, height) {
  const canvas = getCanvas();
  if (canvas && isOurs(canvas)) give(canvas, width, height);
  else if (canvas) Object.assign(canvas, { width, height });
}

/** @type {(width: number, height: number) => void} */
export function offerSize(width, height) {
  const canvas = getCanvas();
  if (!canvas || !isOurs(canvas) || !width || !height) return;
  if (document.fullscreenElement !== canvas) windowedSize = [width, height];
  give(canvas, width, height);
}

export const screenSize = () => Uint32Array.from(inPixels(screen.width, screen.height));

/** @param {boolean} on */
export function setFullScreen(on) {
  wantsFullScreen = on && document.fullscreenElement !== getCanvas();
  if (on) requestFullScreen();
  else if (document.fullscreenElement === getCanvas()) document.exitFullscreen();
}

function requestFullScreen() {
  if (!wantsFullScreen || !navigator.userActivation.isActive) return;
  // A frame that may not have the screen keeps its canvas as it is.
  getCanvas()?.requestFullscreen?.().catch(() => (wantsFullScreen = false));
}

/** @type {(argb: Uint32Array, width: number, x: number, y: number) => string} */
export function cursorStyle(argb, width, x, y) {
  const image = new ImageData(width, argb.length / width);
  argb.forEach((pixel, index) => image.data.set([(pixel >> 16) & 255, (pixel >> 8) & 255, pixel & 255, pixel >>> 24], index * 4));
  const picture = Object.assign(document.createElement("canvas"), { width, height: image.height });
  picture.getContext("2d")?.putImageData(image, 0, 0);
  return `url(${picture.toDataURL()}) ${x} ${y}, auto`;
}

/** @param {string} style */
export function setCursor(style) {
  getCanvas()?.style.setProperty("cursor", style);
}
