// The part of d3d-wgpu that is linked into an Emscripten program: it loads the rest, and lends it the program's runtime.
// Emscripten's preprocessor reads this file, so the logic is in share/, where types are checked.

#if !ASYNCIFY
#error "d3d-wgpu waits for the GPU by suspending the program: link with -sASYNCIFY or -sJSPI"
#endif

addToLibrary({
  $D3DWgpu__deps: [
    '$Asyncify', '$addOnPreRun', '$callUserCallback', '$wasmTable',
    // Later versions of Emscripten have these in their library, and earlier ones everywhere.
    ...['$addRunDependency', '$removeRunDependency'].filter((name) => name in LibraryManager.library),
#if PTHREADS
    '$PThread', '$d3dWgpuJoinThread',
#endif
  ],
  $D3DWgpu__postset: 'D3DWgpu.install();',
  $D3DWgpu: {
    part: 'd3d9',
    library: null,

    install() {
#if PTHREADS
      if (ENVIRONMENT_IS_PTHREAD) return PThread.tlsInitFunctions.push(d3dWgpuJoinThread);
#endif
      // Constructors may call D3DX, so the program starts only when the module is there.
      addOnPreRun(() => {
        addRunDependency('d3d-wgpu');
        const url = (name) => new URL(locateFile(name), document.baseURI).href;
        import(url('d3d-wgpu.js')).then((loader) => loader['load'](D3DWgpu.program(url))).then(
          (library) => {
            D3DWgpu.library = library;
            removeRunDependency('d3d-wgpu');
          },
          (error) => D3DWgpu.say(error instanceof TypeError
            ? `Direct3D could not be loaded. Are the files of d3d-wgpu's share folder beside the page? ${error.message}`
            : error.message));
      });
    },

    say(problem) {
      err(`d3d-wgpu: ${problem}`);
      const notice = Object.assign(document.createElement('p'), {className: 'd3d-wgpu-problem', textContent: problem});
      notice.setAttribute('role', 'alert');
      const canvas = D3DWgpu.canvas();
      canvas ? canvas.before(notice) : document.body.prepend(notice);
    },

    canvas: () => Module['canvas'] ?? document.getElementById('canvas') ?? document.querySelector('canvas'),

    // The keys are quoted for the Closure compiler. `Program` in d3d-wgpu.js describes them.
    program: (url) => ({
      'stamp': '@STAMP@',
      'part': D3DWgpu.part,
      'url': url,
      'say': D3DWgpu.say,
      'out': (line) => out(line),
      'err': (line) => err(line),
      'canvas': D3DWgpu.canvas,
      'settings': () => Module['d3dWgpu'] ?? {},
      'files': () => typeof FS == 'undefined' ? undefined : FS,
      'memory': wasmMemory,
      'table': wasmTable,
      'globalBase': {{{ GLOBAL_BASE }}},
      'tableBase': {{{ TABLE_BASE }}},
      'hasMainLoop': () => typeof MainLoop != 'undefined' && !!MainLoop.func,
      'usesJspi': {{{ ASYNCIFY == 2 }}},
      'sleep': (start) => Asyncify.handleSleep((wakeUp) => start({{{ ASYNCIFY == 2 ? 'wakeUp' : '() => callUserCallback(wakeUp)' }}})),
    }),
  },

  // The entry points' constructors call these. Only a program that links the second needs the whole library.
  d3d_wgpu_start_d3d9__deps: ['$D3DWgpu'],
  d3d_wgpu_start_d3d9: (...heap) => D3DWgpu.library['start'](...heap),
  d3d_wgpu_start_all__deps: ['$D3DWgpu'],
  d3d_wgpu_start_all__postset: "D3DWgpu.part = 'all';",
  d3d_wgpu_start_all: (...heap) => D3DWgpu.library['start'](...heap),

#if ASYNCIFY == 2
  // Emscripten enters a main loop's function in a way that JSPI cannot suspend.
  $d3dWgpuLoopBody__deps: ['$handleException', '$wasmTable'],
  $d3dWgpuLoopBody: (func, ...args) => {
    const run = WebAssembly.promising(wasmTable.get(func));
    let isRunning = false;
    return () => {
      if (isRunning) return;
      isRunning = true;
      run(...args).catch(handleException).finally(() => isRunning = false);
    };
  },
  $setMainLoop__internal: false,
  emscripten_set_main_loop__deps: ['$d3dWgpuLoopBody', '$setMainLoop'],
  emscripten_set_main_loop: (func, fps, forever) => setMainLoop(d3dWgpuLoopBody(func), fps, forever),
  emscripten_set_main_loop_arg__deps: ['$d3dWgpuLoopBody', '$setMainLoop'],
  emscripten_set_main_loop_arg: (func, arg, fps, forever) => setMainLoop(d3dWgpuLoopBody(func, arg), fps, forever, arg),
#endif

#if PTHREADS
  // WebGPU's objects belong to the main thread, so another thread's table gets functions that carry each call there.
  $d3dWgpuJoinThread__deps: ['$d3dWgpuServe', '$wasmTable', 'pthread_self'],
  $d3dWgpuJoinThread: () => {
    if (wasmTable.get(1)) return;
    const pause = new Int32Array(new SharedArrayBuffer(4));
    const carry = (slot) => (...args) => {
      const padded = Object.assign(Array(d3dWgpuServe.length - 2).fill(0), args);
      for (let tries = 0; ; tries++) {
        const result = d3dWgpuServe(_pthread_self(), slot, ...padded);
        if (result != Number.MAX_VALUE) return result;
        if (tries > 2) Atomics.wait(pause, 0, 0, 0.5);
      }
    };
    // The loader has left their module, and then its length, at the end of our room.
    const end = {{{ GLOBAL_BASE }}} - 4;
    const length = new DataView(wasmMemory.buffer).getUint32(end, true);
    const relays = new WebAssembly.Module(new Uint8Array(wasmMemory.buffer).slice(end - length, end));
    new WebAssembly.Instance(relays, {'env': {'table': wasmTable}, 'slots': new Proxy({}, {get: (_, slot) => carry(+slot)})});
  },
  $d3dWgpuServe__proxy: 'sync',
  // Emscripten wants a fixed number of arguments, and a function ignores those that it does not have.
  $d3dWgpuServe: (thread, slot, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r) =>
    D3DWgpu.library['serve'](thread, slot, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r),
#endif
});
