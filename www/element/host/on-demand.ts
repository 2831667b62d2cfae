export interface DemandListener {
  loaded(): void;
  failed(error: unknown): void;
}

/** Something that is fetched when it is first looked at, such as a panel that few will open. */
export class OnDemand<T> {
  isLoading = false;
  readonly #load: () => Promise<T>;
  readonly #listener: DemandListener;
  #value: T | undefined;
  #hasFailed = false;

  constructor(load: () => Promise<T>, listener: DemandListener) {
    this.#load = load;
    this.#listener = listener;
  }

  /** Nothing until it has come. A failure is told once, since that renders and so looks again. */
  get value(): T | undefined {
    if (this.#value === undefined && !this.isLoading && !this.#hasFailed) void this.#fetch();
    return this.#value;
  }

  async #fetch(): Promise<void> {
    this.isLoading = true;
    try {
      this.#value = await this.#load();
    } catch (error) {
      this.#hasFailed = true;
      this.#listener.failed(error);
    }
    this.isLoading = false;
    this.#listener.loaded();
  }
}
