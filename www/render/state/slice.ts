/** Milliseconds of work that leave the page responsive. */
const LENGTH = 20;
/** Work on this many fixes is never put off, so that a small picture is always drawn at once. */
const LEAST_FIXES = 100_000;

/** A short while for the work that a picture of tracks needs. What does not fit waits for the next. */
export class Slice {
  /** Whether any work has been put off. */
  isCut = false;
  readonly #length: number;
  #end = 0;
  #fixes = 0;

  constructor(milliseconds = LENGTH) {
    this.#length = milliseconds;
    this.renew();
  }

  /** Gives the next part of the picture a while of its own. */
  renew(): void {
    this.#end = performance.now() + this.#length;
    this.#fixes = 0;
  }

  /** Whether work on about so many fixes is to be done now. The first that asks always is. */
  admits(fixes: number): boolean {
    const isAdmitted = this.#fixes < LEAST_FIXES || performance.now() < this.#end;
    this.#fixes += fixes;
    this.isCut ||= !isAdmitted;
    return isAdmitted;
  }
}
