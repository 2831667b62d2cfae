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
