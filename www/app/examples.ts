/** The data sets that the page offers, with their credits. Links name them by these keys. */
import type {
  InputData,
  OutlineSource,
  PerdureView,
  ViewState,
  Wording,
} from "../element/index.ts";
import { flock, PASTURE } from "./flock.ts";
import { city, crowd, FAIR_BOUNDS, forum, runFair } from "./synthetic.ts";

export interface Example {
  label: string;
  /** What it answers, for the gallery. */
  question: string;
  /** Who made the data, and its licence. */
  credit: string;
  /** The settings that a link to it has, unless it says otherwise. Released links rely on them. */
  state: ViewState;
  /** What the gallery adds to those. */
  opening?: ViewState;
  outlines?: OutlineSource;
  /** Whether it goes on for ever, and so cannot be saved as a file. */
  isLive?: boolean;
  /** Returns false if it was cancelled or overtaken. */
  open(view: PerdureView, state: ViewState): Promise<boolean>;
}

const LAHMAN = "Lahman Baseball Database (Sean Lahman and SABR), modified, CC BY-SA 3.0";
const HARBOR = "US Coast Guard AIS, via MarineCadastre (CC0) and Sandia’s Tracktable, modified.";
const COAST = "Coast: © OpenStreetMap contributors, ODbL. Wider outlines: Natural Earth.";
const HARBOR_LAND = "data/harbor-land.geojson";
const SYNTHETIC = "Synthetic data, generated in this tab. No real people.";

/** The build reads each CSV file in `data/` once, and writes its points beside it. */
async function bundled(name: string): Promise<InputData> {
  const response = await fetch(new URL(`data/${name}.json`, import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.json();
}

function loading(make: () => InputData | Promise<InputData>, words: Wording): Example["open"] {
  return function (this: Example, view, state) {
    const wording = { ...words, credit: this.credit };
    return view.load(Promise.resolve().then(make), { ...state, wording });
  };
}

export const EXAMPLES: Record<string, Example> = {
  ballplayers: {
    label: "Ballplayers",
    question: "Which neighbours by birth played the same years?",
    credit: `${LAHMAN}. Places: GeoNames, CC BY 4.0. Outlines: Natural Earth.`,
    state: { radius: "250km", tau: "14y", metric: "haversine" },
    open: loading(() => bundled("ballplayers"), {
      near: "were born",
      during: "in the major leagues",
      note: "Each dot is a baseball player’s birthplace. 2,550 players with no known place or dates are left out.",
    }),
  },
  harbor: {
    label: "New York Harbor (tracks)",
    question: "Which vessels went together, under way?",
    credit: `${HARBOR} ${COAST}`,
    opening: { pattern: "edge", minSpeed: "2kn", camera: { x: -73.98, y: -43.12, span: 0.27 } },
    outlines: HARBOR_LAND,
    state: { radius: "300m", tau: "5min", maxGap: "10min", metric: "haversine" },
    open: loading(() => bundled("harbor"), {
      note: "92 vessels in New York Harbor on 3 December 2020.",
    }),
  },
  evening: {
    label: "Harbor evening (tracks)",
    question: "Which boats travelled as a herd?",
    credit: `${HARBOR} ${COAST}`,
    opening: { minSpeed: "1kn" },
    outlines: HARBOR_LAND,
    state: {
      pattern: "herd:2",
      radius: "300m",
      tau: "5min",
      maxGap: "10min",
      metric: "haversine",
      timeZone: "America/New_York",
    },
    open: loading(() => bundled("evening"), {
      note: "295 vessels in New York Harbor, for an hour on the evening of 29 June 2020.",
    }),
  },
  flock: {
    label: "A flock (simulated)",
    question: "When did the flock split, and who went with whom?",
    credit: "Simulated in this tab. No real animals.",
    outlines: PASTURE,
    state: { pattern: "herd:3", radius: "12m", tau: "3min", metric: "euclidean", edges: "none" },
    open: loading(flock, {
      note: "A simulated flock of 48 sheep walks east, and parts round two copses.",
    }),
  },
  teammates: {
    label: "Teammates (contact list)",
    question: "Which three teammates stayed together longest?",
    credit: `${LAHMAN}.`,
    state: { tau: 8 },
    open: loading(() => bundled("teammates"), {
      near: "played together",
      timeNoun: "seasons",
      note: "Each dot is a baseball player. Only pairs who shared five or more seasons in a row are listed.",
    }),
  },
  batters: {
    label: "Batters (11 dimensions)",
    question: "Who batted alike, in the same seasons?",
    credit: `${LAHMAN}.`,
    state: { radius: 2, tau: 15, metric: "euclidean" },
    open: loading(() => bundled("batters"), {
      near: "had batting styles",
      during: "in the major leagues",
      timeNoun: "seasons",
      note: "Each dot is a baseball player, placed by 11 career batting rates.",
    }),
  },
  forum: {
    label: "Forum (synthetic)",
    question: "Who shared their interests for years?",
    credit: SYNTHETIC,
    state: { radius: 4, tau: "600d", metric: "euclidean" },
    open: loading(forum, { near: "had interests", during: "on a made-up forum" }),
  },
  city: {
    label: "A million stops (synthetic)",
    question: "Which of a million cars were parked side by side?",
    credit: SYNTHETIC,
    state: { radius: 4, tau: "22h", metric: "euclidean" },
    open: loading(city, { near: "were parked", during: "in a made-up city" }),
  },
  crowd: {
    label: "A crowd (synthetic)",
    question: "How much quicker is a count with a little leeway?",
    credit: SYNTHETIC,
    state: { radius: 10, tau: "1h", metric: "euclidean", edges: "none" },
    open: loading(crowd, {
      near: "stood",
      during: "at a made-up festival",
      note: "Counting these exactly is slow. Raise ε, and whole cells are counted at once.",
    }),
  },
  fleet: {
    label: "Live fleet (simulated)",
    question: "Which vans are together right now?",
    credit: `${SYNTHETIC} Twenty seconds pass each second.`,
    state: { pattern: "group:2", radius: "120m", tau: "2min", maxGap: "1min" },
    isLive: true,
    async open(view, state) {
      const { pattern, radius = "120m", tau = "2min", maxGap = "1min", eps, bridge, edges } = state;
      const { where, area, minSpeed, maxSpeed, between, timeZone } = state;
      const wording = { note: "24 made-up vans, as they report.", credit: this.credit };
      const query = { pattern, radius, tau, maxGap, eps, bridge, edges, timeZone };
      const conditions = { where, area, minSpeed, maxSpeed, between, with: state.with };
      const [{ runFleet }, feed] = await Promise.all([
        import("./fleet.ts"),
        view.live({ kind: "tracks", ...query, ...conditions, lengthUnit: "m", wording }),
      ]);
      await runFleet(feed);
      return true;
    },
  },
  fair: {
    label: "Live feed (simulated)",
    question: "Who is together at the fair right now?",
    isLive: true,
    credit: `${SYNTHETIC} A minute passes each second.`,
    state: { radius: 6, tau: "5min" },
    async open(view, { pattern, radius = 6, tau = "5min", edges, camera = null }) {
      const wording = { during: "at a made-up fair", credit: this.credit };
      runFair(
        await view.live({
          pattern,
          edges,
          radius,
          tau,
          wording,
          bounds: FAIR_BOUNDS,
          timeUnit: "ms",
          capacity: 2000,
        }),
      );
      view.camera = camera;
      return true;
    },
  },
};
