/** Background work whose latest answer is kept, and which newer work replaces. */
export class LatestTask<T> {
  value: T | undefined;
  readonly #onChange: () => void;
  /** What the value is, or is about to be, the answer to. */
  #key: string | undefined;
  #controller: AbortController | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get isBusy(): boolean {
    return this.#controller !== undefined;
  }

  /** The old value stays until the new one comes. These are aids, so a failure only leaves none. */
  want(key: unknown, work: (signal: AbortSignal) => Promise<T | undefined> | undefined): void {
    const text = JSON.stringify(key);
    if (text === this.#key) return;
    this.cancel();
    const controller = new AbortController();
    [this.#key, this.#controller] = [text, controller];
    void Promise.resolve(work(controller.signal))
      .catch(() => undefined)
      .then((value) => {
        if (controller.signal.aborted) return;
        [this.value, this.#controller] = [value, undefined];
        this.#onChange();
      });
  }

  cancel(): void {
    if (this.#controller) this.#key = undefined;
    this.#controller?.abort();
    this.#controller = undefined;
  }
}
