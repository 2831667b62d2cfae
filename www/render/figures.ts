/** The figure that each pattern is drawn as, by the places of its members. */
import type { Pattern } from "../api/types.ts";

export interface Figure {
  arity: number;
  /** Two places for each line. */
  lines: number[];
  /** Three places for each filled triangle. Together they cover the convex hull. */
  faces: number[];
}

export function figureOf(pattern: Pattern): Figure {
  const [name, size] = pattern.split(":");
  const arity = name === "triangle" ? 3 : /^(clique|path|star)$/.test(name) ? Number(size) : 2;
  const places = Array.from({ length: arity }, (_, place) => place);
  const after = (place: number) => places.slice(place + 1);
  if (name === "path") return { arity, lines: after(0).flatMap((a) => [a - 1, a]), faces: [] };
  if (name === "star") return { arity, lines: after(0).flatMap((a) => [0, a]), faces: [] };
  return {
    arity,
    lines: places.flatMap((a) => after(a).flatMap((b) => [a, b])),
    faces: after(0).flatMap((a) => after(a).flatMap((b) => [0, a, b])),
  };
}
