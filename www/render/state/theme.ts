/** The picture's colours, which come from CSS custom properties. */

const NAMES = [
  "sea",
  "land",
  "coast",
  "rule",
  "point",
  "edge",
  "muted",
  "low",
  "mid",
  "high",
  "approximate",
  "added",
  "removed",
  "ink",
  "paper",
  "few",
  "many",
  ...(["c1", "c2", "c3", "c4", "c5", "c6", "c7"] as const),
] as const;

/** Red, green and blue, from 0 to 1. */
export type Colour = [number, number, number];
export type Theme = Record<(typeof NAMES)[number], Colour>;

/** Reads `--perdure-sea` and the rest. Painting each colour resolves any syntax that CSS allows. */
export function readTheme(element: HTMLElement): Theme {
  const probe = element.appendChild(document.createElement("span"));
  const paint = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const entries = NAMES.map((name) => {
    probe.style.color = `var(--_${name})`;
    if (paint) paint.fillStyle = getComputedStyle(probe).color;
    paint?.fillRect(0, 0, 1, 1);
    const [red, green, blue] = paint?.getImageData(0, 0, 1, 1).data ?? [0, 0, 0];
    return [name, [red / 255, green / 255, blue / 255]];
  });
  probe.remove();
  return Object.fromEntries(entries);
}

export function cssColour(colour: Colour): string {
  return `rgb(${colour.map((part) => Math.round(255 * part))})`;
}

export function mix(from: Colour, to: Colour, share: number): Colour {
  return from.map((part, at) => part + share * (to[at] - part)) as Colour;
}

/** The colour of a result, from 0 for the least durable to 1 for the most. */
export function rampColour({ low, mid, high }: Theme, share: number): Colour {
  const rank = 2 * Math.sqrt(share);
  return rank < 1 ? mix(low, mid, rank) : mix(mid, high, rank - 1);
}

/** The colour of a cell of a matrix. Unlike a line, it must fade towards the paper as it nears 0. */
export function heatColour({ paper, low, mid, high }: Theme, share: number): Colour {
  const stops = [mix(paper, low, 0.15), low, mid, high];
  const rank = Math.min(3 * Math.sqrt(share), 3 - 1e-9);
  return mix(stops[Math.floor(rank)], stops[Math.floor(rank) + 1], rank % 1);
}

/** How many classes of each kind points can be tinted with. */
export const CLASSES = { ramp: 5, categories: 7 };

/** The neutral colour, and then the colour of each class. */
export function palette(theme: Theme, kind: keyof typeof CLASSES = "categories"): Colour[] {
  const { point, few, many, c1, c2, c3, c4, c5, c6, c7 } = theme;
  const steps = Array.from({ length: CLASSES.ramp }, (_, at) =>
    mix(few, many, at / (CLASSES.ramp - 1)),
  );
  return [point, ...(kind === "ramp" ? steps : [c1, c2, c3, c4, c5, c6, c7])];
}
