/** Many strings cross into and out of WebAssembly far faster as a few long ones. */

export function joinTexts(texts: readonly string[]): string[] {
  const RUN = 16_384;
  return Array.from({ length: Math.ceil(texts.length / RUN) }, (_, at) =>
    texts
      .slice(at * RUN, (at + 1) * RUN)
      .map((text) => text.replaceAll("\0", "\ufffd"))
      .join("\0"),
  );
}

export const splitTexts = (runs: string[]): string[] => runs.flatMap((run) => run.split("\0"));

/** A text for each row. They cross between threads far faster like this than as an array. */
export interface JoinedLabels {
  runs: string[];
  /** The number of each row's text, if rows share them. */
  ofRows?: Uint32Array;
}

export function splitLabels({ runs, ofRows }: JoinedLabels): string[] {
  const texts = splitTexts(runs);
  if (!ofRows) return texts;
  const labels = new Array<string>(ofRows.length);
  for (let row = 0; row < ofRows.length; row++) labels[row] = texts[ofRows[row]];
  return labels;
}
