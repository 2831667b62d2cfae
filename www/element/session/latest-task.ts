/** `publish` shows a part of the answer before the rest is known. */
type Work<T> = (
  signal: AbortSignal,
  publish: (value: T) => void,
) => Promise<T | undefined> | undefined;

/** Background work whose answer is kept with its question, and which newer work replaces. */
export class LatestTask<T> {
  /** The last answer, which may be to an earlier question. */
  last: T | undefined;
  readonly #onChange: () => void;
  #question: string | undefined;
  #answered: string | undefined;
  /** The question whose work has run to its end. */
  #finished: string | undefined;
  #controller: AbortController | undefined;
  /** Whether the last answer is for older rows, and stands in until the new one comes. */
  #isCarried = false;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get isBusy(): boolean {
    return this.#controller !== undefined;
  }

  get isCurrent(): boolean {
    return this.#answered === this.#question;
  }

  /** The answer to the present question. */
  get value(): T | undefined {
    return this.isCurrent ? this.last : undefined;
  }

  /**
   * Sets the question, and starts its work unless that is done or `mustWait`. These are aids, so a
   * failure only leaves no answer.
   */
  want(question: unknown, work: Work<T>, mustWait = false): void {
    const text = JSON.stringify(question);
    if (text !== this.#question) this.cancel();
    this.#question = text;
    if (mustWait || this.isBusy || text === this.#finished) return;
    const controller = new AbortController();
    const { signal } = controller;
    this.#controller = controller;
    const publish = (value: T | undefined) => {
      if (signal.aborted) return;
      this.last = value;
      this.#isCarried = false;
      this.#answered = text;
      this.#finished = this.isBusy ? undefined : text;
      this.#onChange();
    };
    void Promise.resolve(work(signal, publish))
      .catch(() => undefined)
      .then((value) => {
        if (!signal.aborted) this.#controller = undefined;
        publish(value);
      });
  }

  /**
   * Has the question asked again, of newer rows. Given a way to `carry` the answer over to them, it
   * stands in meanwhile, so that nothing blinks. One that has stood in before counts as stale.
   */
  renew(carry?: (answer: T) => T | undefined): void {
    this.cancel();
    this.last = this.last === undefined ? undefined : carry?.(this.last);
    if (this.#isCarried || this.last === undefined) this.#answered = undefined;
    this.#finished = undefined;
    this.#isCarried = true;
  }

  cancel(): void {
    this.#controller?.abort();
    this.#controller = undefined;
  }
}

/** Runs work that is cancelled by `signal`, or else after so many milliseconds. */
export async function withDeadline<T>(
  signal: AbortSignal,
  milliseconds: number,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const abort = () => controller.abort();
  const timer = setTimeout(abort, milliseconds);
  signal.addEventListener("abort", abort);
  try {
    signal.throwIfAborted();
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
  }
}
