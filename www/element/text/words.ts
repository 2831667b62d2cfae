/** The data's own words, and small changes of form. */
import type { Nouns } from "../../api/patterns.ts";

/** The data's own words for the sentence above the picture. */
export interface Wording {
  /** Goes before "within 250 km". The default is "were". */
  near?: string;
  /** Goes after "shared 14+ years". */
  during?: string;
  /** What plain-number times count, in the plural. */
  timeNoun?: string;
}

export const nounFor = (count: bigint | number | undefined, { one, many }: Nouns): string =>
  Number(count) === 1 ? one : many;

export const sentenceCase = (text: string): string =>
  text.replace(/^./, (letter) => letter.toUpperCase());
