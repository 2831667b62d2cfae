/** Numbers and names as the figures' sentences have them. */

export const counted = (count: number, noun: string): string =>
  `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;

/** "A", "A and B", or "A, B and C". */
export const listed = (items: Iterable<string>): string =>
  new Intl.ListFormat("en-GB").format(items) || "nobody";

/** A number to one decimal, or to none if it is whole. */
export const rounded = (value: number): string => String(Number(value.toFixed(1)));

/** Past this many decimals, two numbers differ only by rounding. */
const MOST_DECIMALS = 6;

/** A number that is judged against a bound, with the decimals that it takes to tell them apart. */
export function roundedBeside(value: number, bound: number): string {
  let decimals = 1;
  while (decimals < MOST_DECIMALS && value.toFixed(decimals) === bound.toFixed(decimals))
    decimals++;
  return String(Number(value.toFixed(decimals)));
}
