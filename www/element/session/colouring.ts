/** Colours for the points: by a column, or by how many patterns they are in. */
import type { Tints } from "../../render/state/render-state.ts";
import { CLASSES } from "../../render/state/theme.ts";
import { categoriesOf, tallyOf } from "../data/categories.ts";
import type { Language } from "../text/language.ts";

export interface ColourKey extends Tints {
  title: string;
  /** For each class; a ramp has only its two ends. */
  labels: string[];
}

/** Evenly on a log scale, since a few points are in far more patterns than the rest. */
export function keyByCount(
  counts: ArrayLike<number>,
  isShading: boolean,
  language: Language,
): ColourKey {
  const classes = new Uint8Array(counts.length);
  let most = 1;
  for (let row = 0; row < counts.length; row++) most = Math.max(most, counts[row]);
  const scale = CLASSES.ramp / Math.log(most + 1);
  for (let row = 0; row < counts.length; row++) {
    if (counts[row] > 0) classes[row] = 1 + Math.floor(scale * Math.log(counts[row]));
  }
  return {
    kind: "ramp",
    classes,
    isShading,
    title: language.say("legendCounts"),
    labels: [language.count(1), language.count(most)],
  };
}

/** Measurements go by their quantiles, and anything else by its commonest values. */
export function keyByColumn(title: string, texts: string[], language: Language): ColourKey {
  const numbers = Float64Array.from(texts, (text) => Number(text || Number.NaN));
  const sorted = numbers.filter(Number.isFinite).sort();
  if (!categoriesOf(texts) && 2 * sorted.length > texts.filter(Boolean).length) {
    const bounds = Array.from(
      { length: CLASSES.ramp },
      (_, at) => sorted[Math.floor((at * sorted.length) / CLASSES.ramp)],
    );
    const classes = Uint8Array.from(
      numbers,
      (value) => 1 + bounds.findLastIndex((bound) => bound <= value),
    );
    return {
      kind: "ramp",
      classes,
      title,
      labels: [sorted[0], sorted[sorted.length - 1]].map((end) =>
        language.number(end, undefined, { useGrouping: false }),
      ),
    };
  }
  const labels = (tallyOf(texts) ?? []).slice(0, CLASSES.categories).map(([text]) => text);
  return {
    kind: "categories",
    classes: Uint8Array.from(texts, (text) => 1 + labels.indexOf(text)),
    title,
    labels,
  };
}
