/** The points that steps 7 and 8 share. */
import { type Dot, dot } from "../../app/link.ts";

export const VILLAGE: Dot[] = [
  dot(18, 40, 0, 16),
  dot(25, 45, 1, 13),
  dot(47, 47, 2, 18),
  dot(42, 27, 8, 19),
  dot(22, 12, 3, 15),
  dot(30, 9, 11, 20),
  dot(64, 14, 4, 17),
  dot(72, 10, 5, 10),
  dot(65, 36, 6, 20),
  dot(91, 42, 1, 19),
];

export const RADIUS = 30;
