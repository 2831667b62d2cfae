/** Counts the results at taus all along the slider, a few at a time. */
import type { FullQuery, Queries } from "../data/queries.ts";
import { withDeadline } from "./latest-task.ts";

/** For equal stretches of the slider, from tau 0 up. Empty where not known. */
export type Spectrum = (bigint | undefined)[];

export const SPECTRUM_BARS = 48;
/** Bars are counted from the right, where it is cheap, this many in a pass. */
const PASS = 12;
/** A pass that takes more milliseconds than this ends the chart there. */
const GIVE_UP = 6000;

export interface SpectrumRequest {
  /** Its tau is where the slider ends. */
  query: FullQuery;
  signal: AbortSignal;
  publish(counts: Spectrum): void;
}

export async function countSpectrum(
  queries: Queries,
  { query, signal, publish }: SpectrumRequest,
): Promise<Spectrum> {
  const counts: Spectrum = Array(SPECTRUM_BARS).fill(undefined);
  for (let end = SPECTRUM_BARS; end > 0; end -= PASS) {
    const first = end - PASS;
    const taus = Array.from(
      { length: PASS },
      (_, at) => ((first + at + 0.5) * query.tau) / SPECTRUM_BARS,
    );
    const found = await withDeadline(signal, GIVE_UP, (signal) =>
      queries.spectrum(query, taus, { signal }),
    ).catch(() => undefined);
    if (!found) break;
    counts.splice(first, PASS, ...found);
    publish([...counts]);
  }
  return counts;
}
