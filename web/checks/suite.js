// @ts-check
// Runs conformance tests, one for each call.

import init, * as suite from "./wasm/suite.js";

/** @type {GPUDevice[]} */
const devices = [];
const requestDevice = GPUAdapter.prototype.requestDevice;
GPUAdapter.prototype.requestDevice = async function (/** @type {GPUDeviceDescriptor | undefined} */ descriptor) {
  const device = await requestDevice.call(this, descriptor);
  devices.push(device);
  return device;
};

await init();

/** @type {() => string[]} */
export const names = suite.names;

/**
 * @param {string} name
 * @returns {Promise<string | undefined>} Why the test failed.
 */
export async function run(name) {
  /** @type {Promise<string>} */
  const aborted = new Promise((resolve) => {
    Object.assign(globalThis, { reportPanic: resolve });
    addEventListener("error", (event) => resolve(event.message), { once: true });
  });
  const failure = await Promise.race([suite.run(name), aborted]);
  // The garbage collector would let hundreds of devices pile up.
  for (const device of devices.splice(0)) {
    await device.queue.onSubmittedWorkDone().catch(() => {});
    device.destroy();
  }
  return failure;
}
