// @ts-check
// Suspends the program while a call waits, and runs the calls of other threads.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Global} __stack_pointer
 * @property {() => void} __wbindgen_start
 * @property {(...heapFunctions: number[]) => void} start_library
 * @property {() => number} unwind_buffer
 * @property {() => number} asyncify_get_state
 * @property {(buffer: number) => void} asyncify_start_unwind
 * @property {() => void} asyncify_stop_unwind
 * @property {(buffer: number) => void} asyncify_start_rewind
 * @property {() => void} asyncify_stop_rewind
 */

/** What ends a wait: `Until` in waiting.rs. */
const [WOKEN, NEXT_FRAME] = [0, 1];
const [UNWINDING, REWINDING] = [1, 2];
/** The answer to a thread that must ask again. */
const NOT_YET = Number.MAX_VALUE;

export class Waiting {
  #program;
  #exports = /** @type {Exports} */ ({});
  /** Our stack pointer when no call runs, or when one only waits for a frame. */
  #restingStack = 0;
  /** @type {number | undefined} What the suspended call waits for. */
  #until;
  #resume = () => {};
  #isWoken = false;
  #tasks = new MessageChannel();

  #isPresenting = false;
  /** Whether the browser has begun a frame since the last `Present` returned. */
  #isNewFrame = true;
  /** @type {Set<number>} The objects that were not ready, in this frame. */
  #polled = new Set();

  #mainThreadHasWaited = false;
  #isServingThread = false;
  /** @type {(resume: () => void) => void} Rewinds a thread's call when its wait is over. */
  #rewindForThread = () => {};
  /** @type {Map<number, number>} The results of threads' calls that had to wait. */
  #results = new Map();

  /** @param {import("./d3d-wgpu.js").Program} program */
  constructor(program) {
    this.#program = program;
    this.#tasks.port1.onmessage = () => this.#resume();
    // It starts before the program does, so in each frame it runs before the program's own callback.
    const tick = () => {
      requestAnimationFrame(tick);
      this.#isNewFrame = true;
      this.#polled.clear();
      if (this.#until === NEXT_FRAME) this.#resume();
    };
    requestAnimationFrame(tick);
  }

  /** @param {Exports} exports */
  attach(exports) {
    this.#exports = exports;
    this.#restingStack = exports.__stack_pointer.value;
  }

  /** What waiting.rs imports. */
  imports() {
    /** @type {Promise<void>} */
    let waited;
    const sleep = () => this.#program.sleep((wakeUp) => waited.then(wakeUp));
    return {
      can_wait: () => this.#canWait(),
      /** @param {number} until */
      begin_wait: (until) => {
        if (this.#exports.asyncify_get_state() === REWINDING) return this.#finishRewinding();
        waited = this.#wait(until);
        if (this.#program.usesJspi && !this.#isServingThread) return true;
        return this.#unwind(waited);
      },
      // @ts-ignore TypeScript does not know JSPI yet.
      switch_stacks: this.#program.usesJspi ? new WebAssembly.Suspending(sleep) : () => {},
      wake: () => {
        this.#isWoken = true;
        if (this.#until === WOKEN) this.#resume();
      },
      begin_present: () => {
        this.#isPresenting = true;
      },
      end_present: () => {
        const isEarly = !this.#isNewFrame && !this.#program.hasMainLoop();
        this.#isPresenting = this.#isNewFrame = false;
        this.#polled.clear();
        return isEarly;
      },
      /** @param {number} object */
      note_poll: (object) => this.#polled.has(object) || !this.#polled.add(object),
    };
  }

  /** There is one stack, so only one call can be suspended. */
  #canWait() {
    return this.#until === undefined && !this.#isPresenting && !(this.#isServingThread && this.#mainThreadHasWaited);
  }

  /** @param {number} until */
  async #wait(until) {
    this.#mainThreadHasWaited ||= !this.#isServingThread;
    this.#until = until;
    const resting = this.#restingStack;
    if (until === NEXT_FRAME) this.#restingStack = this.#exports.__stack_pointer.value;
    await new Promise((resolve) => {
      this.#resume = () => resolve(undefined);
      if (until === WOKEN && this.#isWoken) this.#resume();
      if (until !== WOKEN && until !== NEXT_FRAME) this.#tasks.port2.postMessage(null);
    });
    if (until === NEXT_FRAME) this.#isNewFrame = false;
    this.#restingStack = resting;
    this.#until = undefined;
    this.#isWoken = false;
  }

  /**
   * Unwinds our module by Asyncify, and with it the program, unless the call is another thread's.
   * @param {Promise<void>} waited
   */
  #unwind(waited) {
    const exports = this.#exports;
    const buffer = exports.unwind_buffer();
    exports.asyncify_start_unwind(buffer);
    /** @type {(resume: () => void) => Promise<void>} */
    const rewind = async (resume) => {
      // A microtask runs only when the stack is empty.
      await undefined;
      exports.asyncify_stop_unwind();
      await waited;
      exports.asyncify_start_rewind(buffer);
      resume();
    };
    if (this.#isServingThread) this.#rewindForThread = rewind;
    else this.#program.sleep(rewind);
    return false;
  }

  #finishRewinding() {
    this.#exports.asyncify_stop_rewind();
    if (!this.#isServingThread) this.#program.sleep(() => {});
    return false;
  }

  /**
   * Runs a call of another thread, which repeats it until the answer is not `NOT_YET`.
   * @param {number} thread
   * @param {number} slot The function's place in the table.
   * @param {number[]} args
   * @returns {number}
   */
  serve(thread, slot, ...args) {
    const result = this.#results.get(thread);
    if (result !== undefined) {
      if (result !== NOT_YET) this.#results.delete(thread);
      return result;
    }
    // Emscripten also serves threads from within `malloc`, which our module may be in.
    const isResting = this.#exports.__stack_pointer.value === this.#restingStack;
    if (!isResting || this.#exports.asyncify_get_state()) return NOT_YET;
    return this.#run(thread, () => this.#program.table.get(slot)(...args));
  }

  /**
   * @param {number} thread
   * @param {() => number | undefined} call
   * @returns {number}
   */
  #run(thread, call) {
    this.#isServingThread = true;
    const result = call() ?? 0;
    this.#isServingThread = false;
    if (this.#exports.asyncify_get_state() !== UNWINDING) return result;
    this.#results.set(thread, NOT_YET);
    this.#rewindForThread(() => this.#results.set(thread, this.#run(thread, call)));
    return NOT_YET;
  }
}
