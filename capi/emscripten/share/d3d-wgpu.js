// @ts-check
// Loads d3d-wgpu's module into the memory and the function table of an Emscripten program. Pointers, vtables and locked
// memory are then the same on both sides.

import * as canvas from "./d3d-wgpu-canvas.js";
import * as page from "./d3d-wgpu-page.js";
import { Waiting } from "./d3d-wgpu-waiting.js";

/**
 * What the program lends us.
 * @typedef {object} Program
 * @property {string} stamp Stands for the entry points that it was linked with.
 * @property {string} part The module that has all of those that it uses.
 * @property {(name: string) => string} url
 * @property {(problem: string) => void} say Shows a problem on the page.
 * @property {(line: string) => void} out Its standard output.
 * @property {(line: string) => void} err Its standard error.
 * @property {() => HTMLCanvasElement | null} canvas
 * @property {() => Record<string, unknown>} settings
 * @property {() => page.Files | undefined} files
 * @property {WebAssembly.Memory} memory
 * @property {WebAssembly.Table} table
 * @property {number} globalBase The memory below this is ours.
 * @property {number} tableBase So is the table below this.
 * @property {() => boolean} hasMainLoop
 * @property {boolean} usesJspi
 * @property {(start: (wakeUp: () => void) => void) => unknown} sleep Emscripten's `Asyncify.handleSleep`.
 */

/**
 * What a module needs, as its bindings tell.
 * @typedef {object} Layout
 * @property {string} stamp
 * @property {number} bytes
 * @property {number} slots
 * @property {number} memoryFlagsOffset Where its import of the memory says whether that is shared.
 */

const SHARED = 2;

/** @param {Program} program */
export async function load(program) {
  const name = `d3d-wgpu-${program.part}`;
  const isShared = !(program.memory.buffer instanceof ArrayBuffer);
  const [bindings, code, relays] = await Promise.all([
    import(program.url(`${name}.js`)),
    download(program.url(`${name}.wasm`)),
    isShared ? download(program.url(`${name}-threads.wasm`)) : new Uint8Array(),
    page.open(program),
    checkWebGpu(program),
  ]);
  /** @type {Layout} */
  const layout = bindings.layout;
  checkRoom(program, layout, relays.length + 4);
  if (isShared) {
    code[layout.memoryFlagsOffset] |= SHARED;
    const end = program.globalBase - 4;
    new Uint8Array(program.memory.buffer).set(relays, end - relays.length);
    new DataView(program.memory.buffer).setUint32(end, relays.length, true);
  }
  canvas.open(program);

  const waiting = new Waiting(program);
  const { instance } = await WebAssembly.instantiate(code, {
    env: { memory: program.memory, __indirect_function_table: program.table },
    "d3d-wgpu": waiting.imports(),
    [`./${name}_bg.js`]: bindings,
    "./d3d-wgpu-canvas.js": canvas,
    "./d3d-wgpu-page.js": page,
  });
  const exports = /** @type {import("./d3d-wgpu-waiting.js").Exports} */ (instance.exports);
  bindings.attach(exports, isShared);
  exports.__wbindgen_start();
  waiting.attach(exports);
  return { start: exports.start_library, serve: waiting.serve.bind(waiting) };
}

/** @param {string} url */
async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new TypeError(`${url} gives ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/**
 * The program still starts, and finds no adapter.
 * @param {Program} program
 */
async function checkWebGpu(program) {
  if (await navigator.gpu?.requestAdapter()) return;
  const hint = isSecureContext ? "" : " Browsers offer it only over HTTPS and from localhost.";
  program.say(`This browser offers no WebGPU, which this program needs to draw.${hint}`);
}

/**
 * @param {Program} program
 * @param {Layout} layout
 * @param {number} extraBytes
 */
function checkRoom({ stamp, globalBase, tableBase }, layout, extraBytes) {
  if (stamp !== layout.stamp) {
    throw new Error("This program was linked with another build of d3d-wgpu than the files beside it are from.");
  }
  const bytes = layout.bytes + extraBytes;
  if (globalBase < bytes || tableBase < layout.slots) {
    throw new Error(
      `This program leaves too little room for d3d-wgpu. It needs -sGLOBAL_BASE=${bytes} and ` +
        `-sTABLE_BASE=${layout.slots} or more, and was linked with ${globalBase} and ${tableBase}.`,
    );
  }
}
