/** The figures that patterns are drawn as, by the places of their members. */

export interface Figure {
  /** The number of members, or 0 for any number. */
  arity: number;
  /** Two places for each line. */
  lines: number[];
  /** Three places for each filled triangle. Together they cover the convex hull. */
  faces: number[];
}

/** A group is drawn as the hull of its members. */
export const HULL: Figure = { arity: 0, lines: [], faces: [] };

const placesFrom = (first: number, arity: number) =>
  Array.from({ length: arity - first }, (_, at) => first + at);

/** Every two members joined, and the whole filled. */
export function complete(arity: number): Figure {
  const after = (place: number) => placesFrom(place + 1, arity);
  return {
    arity,
    lines: placesFrom(0, arity).flatMap((a) => after(a).flatMap((b) => [a, b])),
    faces: after(0).flatMap((a) => after(a).flatMap((b) => [0, a, b])),
  };
}

/** A line from each place, starting at `first`, to the place that `partner` gives for it. */
export function linked(arity: number, first: number, partner: (place: number) => number): Figure {
  const lines = placesFrom(first, arity).flatMap((place) => [partner(place), place]);
  return { arity, lines, faces: [] };
}
