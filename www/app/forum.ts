/** A made-up forum: members sit near the topics that they write about, and stay for a while. */
import type { ViewData } from "../element/index.ts";

const MEMBERS = 2400;
const TOPICS = 16;
const DAY = 86_400_000;

export function forum(): ViewData {
  let state = 2024;
  const uniform = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const topics = Array.from({ length: TOPICS }, (_, at) => {
    // A sunflower spiral keeps the topics apart without looking like a grid.
    const [distance, angle] = [11 * Math.sqrt(at + 0.4), 2.4 * at];
    return {
      x: 1.5 * distance * Math.cos(angle),
      y: distance * Math.sin(angle),
      spread: 2.5 + 3 * uniform(),
      peak: 3000 * uniform(),
    };
  });
  const [coords, starts, ends, names]: [number[], number[], number[], string[]] = [[], [], [], []];
  for (let member = 1; member <= MEMBERS; member++) {
    const { x, y, spread, peak } = topics[Math.floor(uniform() * TOPICS)];
    const joined = Date.UTC(2012, 0, 1) + Math.round(peak + 300 * normal()) * DAY;
    coords.push(x + spread * normal(), y + spread * normal());
    starts.push(joined);
    ends.push(joined + Math.round(1500 * uniform() ** 2.5) * DAY);
    names.push(`member ${member}`);
  }
  return { coords, dim: 2, starts, ends, names, timeUnit: "ms" };
}
