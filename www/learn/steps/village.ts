/** The points that steps 7 and 8 share. */
import type { Dot } from "../../app/link.ts";

export const VILLAGE: Dot[] = [
  [18, 40, 0, 16],
  [25, 45, 1, 13],
  [47, 47, 2, 18],
  [42, 27, 8, 19],
  [22, 12, 3, 15],
  [30, 9, 11, 20],
  [64, 14, 4, 17],
  [72, 10, 5, 10],
  [65, 36, 6, 20],
  [91, 42, 1, 19],
];

export const RADIUS = 30;
