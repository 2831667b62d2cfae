/** `publish` shows a part of the answer before the rest is known. */
type Work<T> = (
  signal: AbortSignal,
  publish: (value: T) => void,
) => Promise<T | undefined> | undefined;

/** Background work whose latest answer is kept, and which newer work replaces. */
export class LatestTask<T> {
  value: T | undefined;
  readonly #onChange: () => void;
  /** What the value is, or is about to be, the answer to. */
  #question: string | undefined;
  #controller: AbortController | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get isBusy(): boolean {
    return this.#controller !== undefined;
  }

  /**
   * Starts the work, unless the question is the same as the last. The old value stays until the
   * new one comes. These are aids, so a failure only leaves none.
   */
  want(question: unknown, work: Work<T>): void {
    const text = JSON.stringify(question);
    if (text === this.#question) return;
    this.cancel();
    const controller = new AbortController();
    const { signal } = controller;
    this.#question = text;
    this.#controller = controller;
    const publish = (value: T | undefined) => {
      if (signal.aborted) return;
      this.value = value;
      this.#onChange();
    };
    void Promise.resolve(work(signal, publish))
      .catch(() => undefined)
      .then((value) => {
        if (!signal.aborted) this.#controller = undefined;
        publish(value);
      });
  }

  cancel(): void {
    if (this.#controller) this.#question = undefined;
    this.#controller?.abort();
    this.#controller = undefined;
  }
}
