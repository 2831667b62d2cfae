/** A made-up fleet of vans, the same at every visit. Its sizes and paces were chosen to look well. */
import type { TrackFeed } from "../element/index.ts";
import { random } from "./synthetic.ts";

const VANS = 24;
/** In metres: a block of the street grid, how far apart vans park, and the error of a fix. */
const BLOCK = 250;
const BAY = 14;
const NOISE = 3;
/** Where vans stop, in blocks. */
const YARDS: Place[] = [
  [0, 1],
  [3, 6],
  [5, 0],
  [6, 3],
  [9, 7],
  [11, 1],
  [13, 5],
];
/** Metres in a second. */
const SPEED = 7;
/** In seconds of the fleet: between fixes, between departures from a yard, and before it opens. */
const STEP = 10;
const WAIT = 300;
const EARLIER = 1500;
/** Real milliseconds between pushes, and the steps in each. */
const TICK = 1000;
const STEPS_IN_A_TICK = 2;

type Place = [x: number, y: number];

interface Van {
  name: string;
  place: Place;
  /** The corners that it has yet to reach. It is at its yard once there are none. */
  route: Place[];
  yard: number;
}

/** Each step of the fleet, as rows. Vans leave a yard alone, or as a convoy of two or three. */
function* fleetRows(): Generator<object[], never> {
  const { uniform, normal } = random(19);
  const below = (count: number) => Math.floor(uniform() * count);
  const placeOf = (yard: number) => YARDS[yard].map((blocks) => BLOCK * blocks) as Place;
  const vans = Array.from({ length: VANS }, (_, at): Van => {
    const yard = at % YARDS.length;
    return { name: `Van ${at + 1}`, place: placeOf(yard), route: [], yard };
  });
  const dispatch = (from: number) => {
    const waiting = vans.filter(({ yard, route }) => yard === from && route.length === 0);
    while (waiting.length > 0) {
      const yard = (from + 1 + below(YARDS.length - 1)) % YARDS.length;
      const [start, end] = [placeOf(from), placeOf(yard)];
      const street = BLOCK * below(8);
      const route: Place[] = [[start[0], street], [end[0], street], end];
      for (const van of waiting.splice(0, 1 + below(3)))
        Object.assign(van, { yard, route: [...route] });
    }
  };
  const drive = (van: Van) => {
    for (let left = SPEED * STEP; left > 0 && van.route.length > 0; ) {
      const [goal] = van.route;
      const distance = Math.hypot(goal[0] - van.place[0], goal[1] - van.place[1]);
      const share = distance > left ? left / distance : 1;
      van.place = van.place.map((own, axis) => own + share * (goal[axis] - own)) as Place;
      if (share === 1) van.route.shift();
      left -= distance;
    }
  };
  for (let seconds = 0; ; seconds += STEP) {
    for (const yard of YARDS.keys()) if ((seconds + 4 * STEP * yard) % WAIT === 0) dispatch(yard);
    vans.forEach(drive);
    yield vans.map(({ name, place, route }, at) => ({
      id: name,
      time: new Date(Date.UTC(2024, 5, 3, 8, 0, seconds)),
      x: place[0] + BAY * (at % 5) + NOISE * normal(),
      y: place[1] + BAY * Math.floor(at / 5) + NOISE * normal(),
      status: route.length > 0 ? "driving" : "parked",
    }));
  }
}

/** It opens on a fleet that is already out, and stops with its feed. */
export async function runFleet(feed: TrackFeed): Promise<void> {
  const steps = fleetRows();
  const push = (count: number) =>
    feed.push(Array.from({ length: count }, () => steps.next().value).flat() as never);
  const goOn = async () => {
    for (;;) {
      await new Promise((resume) => setTimeout(resume, TICK));
      await push(STEPS_IN_A_TICK);
    }
  };
  await push(EARLIER / STEP);
  goOn().catch((error) => {
    if (Object(error).code !== "freed") throw error;
  });
}
