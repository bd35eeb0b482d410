// @ts-check
// The page's settings, console and storage, and the program's files.

/**
 * What we use of Emscripten's `FS`.
 * @typedef {object} Files
 * @property {(path: string) => unknown} stat
 * @property {(path: string) => string[]} readdir
 * @property {(path: string) => Uint8Array} readFile
 * @property {(path: string, bytes: Uint8Array) => void} writeFile
 */

const STORE_INTERVAL_MS = 5000;

/** @type {import("./d3d-wgpu.js").Program} */
let program;
/** @type {Cache | undefined} */
let cache;
/** @type {Uint8Array | undefined} */
let pipelines;
let lastStored = 0;

/** The key of this page's pipelines. */
const pipelinesUrl = () => `${location.pathname}?pipelines=${setting("pipeline_file") ?? ""}`;

/** @param {import("./d3d-wgpu.js").Program} opened */
export async function open(opened) {
  program = opened;
  if (setting("pipeline_file") === "off") return;
  try {
    cache = await caches.open("d3d-wgpu");
    const stored = await cache.match(pipelinesUrl());
    pipelines = stored && new Uint8Array(await stored.arrayBuffer());
  } catch {
    // A page may be denied storage, and then builds its pipelines at each visit.
  }
}

export const settingNames = () => Object.keys(program.settings());

/** @type {(name: string) => string | undefined} */
export const setting = (name) => program.settings()[name]?.toString();

/** @type {(level: string, line: string) => void} */
export const print = (level, line) => (level === "ERROR" || level === "WARN" ? program.err : program.out)(line);

export const storedPipelines = () => pipelines;

export function isTimeToStore() {
  const now = performance.now();
  if (!cache || now - lastStored < STORE_INTERVAL_MS) return false;
  lastStored = now;
  return true;
}

/** @param {Uint8Array} bytes */
export function storePipelines(bytes) {
  if (!cache) return;
  const copy = bytes.slice();
  pipelines = copy;
  cache.put(pipelinesUrl(), new Response(copy)).catch((error) => print("WARN", `d3d-wgpu WARN: ${error}`));
}

/**
 * Emscripten throws for every failure, and leaves its file system out of a program that has no files.
 * @template T
 * @param {(files: Files) => T} use
 */
function attempt(use) {
  const files = program.files();
  try {
    return files && use(files);
  } catch {
    return undefined;
  }
}

/** @type {(path: string) => boolean} */
export const exists = (path) => !!attempt((files) => files.stat(path));

/** @type {(path: string) => string[]} */
export const listFolder = (path) => attempt((files) => files.readdir(path)) ?? [];

/** @type {(path: string) => Uint8Array | undefined} */
export const readFile = (path) => attempt((files) => files.readFile(path));

/** @type {(path: string, bytes: Uint8Array) => boolean} */
export const writeFile = (path, bytes) => !!attempt((files) => (files.writeFile(path, bytes.slice()), true));
