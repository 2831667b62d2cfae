/** The data's own words, and small changes of form. */

/** The data's own words for the sentence above the picture. */
export interface Wording {
  /** Goes before "within 250 km". The default is "were". */
  near?: string;
  /** Goes after "shared 14+ years". */
  during?: string;
  /** What plain-number times count, in the plural. */
  timeNoun?: string;
  /** A line under the sentence, such as what a dot stands for. */
  note?: string;
  /** Whose data it is. Exported pictures carry it. */
  credit?: string;
}

export const sentenceCase = (text: string): string =>
  text.replace(/^./, (letter) => letter.toUpperCase());

/** The blocks of the scripts that run from right to left, and the mark that does. */
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** The controls that turn the text after them, which could reach past the end of a name. */
const TURNS = /[\u202a-\u202e\u2066-\u2069]/g;

/** Text whose direction cannot affect its neighbours', in HTML, on a canvas or in SVG. */
export function isolated(text: string): string {
  const plain = text.replaceAll(TURNS, "");
  return RIGHT_TO_LEFT.test(plain) ? `\u2068${plain}\u2069` : plain;
}
