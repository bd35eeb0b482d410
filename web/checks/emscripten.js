// @ts-check
// Watches and steers an Emscripten program on its page.

const PATIENCE_MS = 200_000;

/** @type {(selector: string) => any} */
const find = (selector) => document.querySelector(selector);
const printed = () => find("#output")?.value ?? "";

/**
 * Fails when the program does, or when it takes too long.
 * @param {() => unknown} condition
 */
async function until(condition) {
  for (const start = performance.now(); !(await condition()); ) {
    const hasCrashed = find("#status")?.textContent.includes("Exception") || printed().includes(", expected ");
    if (hasCrashed || performance.now() - start > PATIENCE_MS) throw new Error(`it stopped after:\n${printed()}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

/**
 * @param {string} pattern
 * @returns {Promise<string>} All that the program has printed, once that matches.
 */
export async function output(pattern) {
  await until(() => new RegExp(pattern).test(printed()));
  return printed();
}

/** @returns {Promise<string>} The problem that the page shows. */
export async function notice() {
  await until(() => find("[role=alert]"));
  return find("[role=alert]").textContent;
}

/** @param {string} expected */
export async function title(expected) {
  await until(() => document.title === expected);
}

/** @type {(style: string) => void} */
export const styleCanvas = (style) => void (find("canvas").style = style);

/** @type {(width: number, height: number) => void} */
export const sizeCanvas = (width, height) => void Object.assign(find("canvas"), { width, height });

/** @param {boolean} wanted */
export async function askForFullScreen(wanted) {
  find("canvas").dataset.fullScreen = wanted;
  await output(wanted ? "in full screen" : "in full screen[^]*in a window");
}

/** @type {(wanted: boolean) => Promise<void>} */
export const fullScreen = (wanted) => until(() => (document.fullscreenElement === find("canvas")) === wanted);

export const pipelinesAreStored = () => until(async () => (await (await caches.open("d3d-wgpu")).keys()).some(isOurs));

/** @type {(request: Request) => boolean} */
const isOurs = (request) => new URL(request.url).pathname === location.pathname;

/**
 * Waits for more frames of a program that counts them in its title.
 * @param {number} count
 * @returns {Promise<number>} How many there have been in all.
 */
export async function frames(count) {
  const drawn = () => Number(document.title) || 0;
  const last = drawn() + count;
  await until(() => drawn() >= last);
  return drawn();
}
