/** Tells a column of a few names or codes from one of measurements. */

const MOST_CATEGORIES = 30;
/** This few values are categories whatever they are. */
const FEW = 7;
/** More numbers than that are codes only if they are whole, and recur this often on average. */
const LEAST_USES = 3;

/** Each value that is not blank with its count, the commonest first. Nothing past `most` values. */
export function tallyOf(texts: string[], most = Infinity): [string, number][] | undefined {
  const tallies = new Map<string, number>();
  for (const text of texts) {
    if (text !== "") tallies.set(text, (tallies.get(text) ?? 0) + 1);
    if (tallies.size > most) return undefined;
  }
  return [...tallies].sort((a, b) => b[1] - a[1]);
}

/** The values, the commonest first, if they are categories. */
export function categoriesOf(texts: string[]): string[] | undefined {
  const values = tallyOf(texts, MOST_CATEGORIES)?.map(([text]) => text);
  if (!values || values.length <= FEW) return values;
  const numbers = values.map(Number).filter(Number.isFinite);
  const areCodes = numbers.every(Number.isInteger) && texts.length >= LEAST_USES * numbers.length;
  return areCodes ? values : undefined;
}
