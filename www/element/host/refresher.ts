/** Brings newer rows on screen in the background. One set is worked on, and only the latest waits. */
import type { Controller } from "./controller.ts";
import type { RefreshRequest } from "./renewal.ts";

interface Call {
  request: RefreshRequest;
  resolve(isShown: boolean): void;
  reject(error: unknown): void;
}

export class Refresher {
  readonly #controller: Controller;
  readonly #isFree: () => boolean;
  #waiting: Call | undefined;
  #running: AbortController | undefined;
  #wake: (() => void) | undefined;

  /** `isFree` says whether the data on screen may be replaced now. */
  constructor(controller: Controller, isFree: () => boolean) {
    this.#controller = controller;
    this.#isFree = isFree;
  }

  /** Gives false if newer rows or other data took the place of these. */
  refresh(request: RefreshRequest): Promise<boolean> {
    this.#waiting?.resolve(false);
    return new Promise((resolve, reject) => {
      this.#waiting = { request, resolve, reject };
      if (!this.#running) void this.#run();
    });
  }

  /** Takes note that `isFree` may have changed. */
  wake(): void {
    this.#wake?.();
  }

  cancel(): void {
    this.#waiting?.resolve(false);
    this.#waiting = undefined;
    this.#running?.abort();
    this.wake();
  }

  async #run(): Promise<void> {
    while (this.#waiting) {
      const { request, resolve, reject } = this.#waiting;
      this.#waiting = undefined;
      this.#running = new AbortController();
      const { signal } = this.#running;
      const whenFree = async <T>(act: () => T | Promise<T>): Promise<T> => {
        while (!signal.aborted && !this.#isFree()) {
          await new Promise<void>((wake) => {
            this.#wake = wake;
          });
        }
        signal.throwIfAborted();
        return act();
      };
      try {
        const { renew } = await import("./renewal.ts");
        resolve(await renew(this.#controller, request, { signal, whenFree }));
      } catch (error) {
        if (signal.aborted) resolve(false);
        else reject(error);
      }
    }
    this.#running = undefined;
  }
}
