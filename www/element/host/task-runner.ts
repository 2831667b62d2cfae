/** Long work besides following the sliders, which shows its progress and can be cancelled. */
import type { CallOptions } from "../../api/worker.ts";

/** Less of a gain would not show on the bar, and so is not rendered. */
const LEAST_PROGRESS = 0.01;

export interface Task {
  work: "loading" | "exporting";
  /** How much is done, if that is known. */
  share: number | undefined;
  controller: AbortController;
}

/** Runs one task at a time. A new one cancels the one before. */
export class TaskRunner {
  task: Task | undefined;
  readonly #work: Task["work"];
  readonly #onChange: () => void;

  constructor(work: Task["work"], onChange: () => void) {
    this.#work = work;
    this.#onChange = onChange;
  }

  /** A cancelled task stays in `task` until its work has stopped. */
  get isRunning(): boolean {
    return this.task !== undefined && !this.task.controller.signal.aborted;
  }

  /** A cancelled task does not throw. `after` runs as soon as the work has stopped. */
  async run(work: (call: CallOptions) => Promise<void>, after?: () => void): Promise<void> {
    this.cancel();
    const task: Task = { work: this.#work, share: undefined, controller: new AbortController() };
    const { signal } = task.controller;
    const onProgress = (share: number) => {
      if (share - (task.share ?? -Infinity) < LEAST_PROGRESS) return;
      task.share = share;
      this.#onChange();
    };
    this.task = task;
    this.#onChange();
    try {
      await work({ signal, onProgress });
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      if (this.task === task) this.task = undefined;
      after?.();
      this.#onChange();
    }
  }

  cancel(): void {
    this.task?.controller.abort();
  }

  /** Cancels, and forgets the task without waiting for it to stop. */
  abandon(): void {
    this.cancel();
    this.task = undefined;
  }
}
