// A seeded walk of a user's actions. Whenever it rests, each number on screen is a fresh query's.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph, readTable } from "perdure";
import { patternInfo } from "../../www/api/patterns.ts";
import { random } from "../../www/app/synthetic.ts";
import { ENGLISH } from "../../www/element/text/language.ts";
import { BARE, DURATIONS, LENGTHS, quantityOf } from "../../www/element/text/units.ts";
import { bundled, grid } from "../support/data.js";
import { frame, host, idle, onView, rarer, set } from "../support/page.js";

const ACTIONS = 200;
const BUDGET = 600;
const PATTERNS = [
  "edge",
  "triangle",
  "clique:4",
  "path:3",
  "star:3",
  "cycle:4",
  "group:3",
  "sum",
  "union:2",
];

/** Every so many lines of an example, as plain arrays. */
async function thinned(name, step) {
  const lines = String(bundled(name)).split("\n");
  const { coords, dim, starts, ends, names, metric, timeUnit } = await readTable(
    lines.filter((_, at) => at % step === 0).join("\n"),
  );
  return {
    coords: [...coords],
    dim,
    starts: [...starts],
    ends: [...ends],
    names,
    metric,
    timeUnit,
  };
}

/** Twelve that wander in a small yard, some of them with gaps. */
function wanderers() {
  const { uniform, normal } = random(5);
  const tracks = { kind: "tracks", ids: [], times: [], coords: [], dim: 2, maxGap: 3 };
  for (let id = 0; id < 12; id++) {
    let place = [normal(), normal()];
    for (let time = uniform(); time < 60; time += uniform() < 0.03 ? 5 : 1) {
      place = place.map((part) => 0.9 * part + normal());
      tracks.ids.push(id);
      tracks.times.push(time);
      tracks.coords.push(...place);
    }
  }
  return tracks;
}

function acquaintances() {
  const { coords, starts, ends } = grid(400, 14);
  const [sources, targets] = [0, 1].map((side) => coords.filter((_, at) => at % 2 === side));
  const spread = (times) => times.map((time, row) => time + 7 * (row % 6));
  return { kind: "contacts", sources, targets, starts: spread(starts), ends: spread(ends) };
}

const DATA = [
  { data: wanderers(), state: { radius: 2.5, tau: 2 } },
  { data: acquaintances(), state: { tau: 3 } },
  { data: await thinned("ballplayers", 40), state: { radius: "400km", tau: "4y" } },
  { data: await thinned("batters", 16), state: { radius: 2.5, tau: 3 } },
  { data: grid(150, 40), state: { radius: 5, tau: 2 } },
  { data: grid(0, 1), state: { radius: 5, tau: 2 } },
];

/** Runs in the page. */
function readScreen(view) {
  const find = (selector) => view.shadowRoot.querySelector(selector);
  const said = (selector) => find(selector)?.textContent.replaceAll(/\s+/g, " ").trim();
  return {
    state: view.save(),
    hasDates: view.table.timeUnit === "ms",
    period: [find("#from-text").value, find("#to-text").value],
    stale: view.shadowRoot.querySelectorAll("[data-stale]").length,
    error: said(".error"),
    status: said(".status"),
    reading: said(".reading"),
    legend: said(".legend"),
    best: said("#result-0 b"),
    listed: Number(find("#result-0")?.ariaSetSize ?? 0),
    spoken: find(".spectrum svg").ariaLabel,
    bars: [...find(".spectrum svg").children].map((bar) => Number(bar.getAttribute("height"))),
  };
}

async function assertFresh(page, data, trail) {
  await idle(page);
  const screen = await onView(page, readScreen);
  const { state, hasDates } = screen;
  const radius = quantityOf(
    "radius",
    state.radius ?? 0,
    state.metric === "haversine" ? LENGTHS : BARE,
  );
  const tau = quantityOf("tau", state.tau, hasDates ? DURATIONS : BARE);
  const { pattern, eps, time } = state;
  const least = patternInfo(pattern).isScored ? 1e-9 : 0;
  const query = {
    pattern,
    eps,
    bridge: state.bridge,
    radius: data.kind === "contacts" ? undefined : radius.amount,
    tau: tau.amount || least,
    window: state.window ?? undefined,
  };
  const graph = await createGraph(data);
  const check = (isTrue, what) =>
    assert.ok(isTrue, `${what}, after ${trail.slice(-8).join("; ")}: ${JSON.stringify(screen)}`);

  const total = graph.count(query);
  const drawn = [...graph.top(query, screen.listed)];
  const isWhole = BigInt(screen.listed) === total;
  check(screen.stale === 0 && screen.error === "", "all is current");
  check(screen.status.startsWith(total ? `${ENGLISH.count(total)} ` : "No "), `${total} results`);
  const within =
    query.radius === undefined ? "contact" : ENGLISH.quantity(radius.amount, radius.unit);
  check(screen.status.includes(within), "the radius");
  check(screen.spoken.endsWith(`it is ${ENGLISH.count(total)}.`), "the histogram's label");
  check(
    screen.bars.every((height, at) => at === 0 || height <= screen.bars[at - 1]),
    "the histogram falls",
  );
  const shown = `Showing the ${ENGLISH.count(screen.listed)} most durable of ${ENGLISH.inFull(total)}.`;
  check(isWhole !== screen.status.includes(shown), "what is left out");
  if (total > 0) {
    const best = ENGLISH.duration(drawn[0].durability, tau.unit);
    check(screen.best === best && screen.legend.includes(best), `the best is ${best}`);
  }
  const approximate = drawn.filter(({ exact }) => !exact).length;
  if (isWhole && approximate > 0)
    check(
      new RegExp(`(added |lengthened |\\. )${ENGLISH.count(approximate)}\\b`).test(screen.status),
      `${approximate} need ε`,
    );
  if (time === null) {
    const first = (data.times ?? data.starts).reduce((a, b) => Math.min(a, b), Infinity);
    const last = (data.times ?? data.ends).reduce((a, b) => Math.max(a, b), -Infinity);
    const length = data.kind ? 20_000 : 200;
    const times = Array.from({ length }, (_, at) => first + ((at + 0.5) / length) * (last - first));
    const peak = total ? Math.max(...graph.survey(query, times).alive) : 0;
    check(
      screen.reading.endsWith(peak ? `near ${ENGLISH.count(peak)}` : "over time"),
      `a peak of ${peak}`,
    );
  } else if (isWhole) {
    const alive = drawn.filter(({ start, end }) => start <= time && time <= end).length;
    check(screen.reading.includes(`: ${ENGLISH.count(alive)} `), `${alive} alive`);
  }
  graph.free();
}

test(`after ${ACTIONS} random actions every number on screen is a fresh query's`, async (t) => {
  const { uniform } = random(20_241);
  const pick = (list) => list[Math.floor(uniform() * list.length)];
  const page = await host(t, '<perdure-view style="height: 560px"></perdure-view>', {
    budget: BUDGET,
    viewport: { width: 900, height: 700 },
  });
  let data;
  let loads = 0;
  const load = async (chosen) => {
    data = chosen.data;
    await onView(
      page,
      (view, { data, state }) => view.load(data, { ...state, pattern: view.pattern }),
      chosen,
    );
    await frame(page);
  };
  const slide = (id) => {
    const move = (input, share) => {
      input.value = share * input.max;
      input.dispatchEvent(new Event("input"));
    };
    // A contact list has one slider in place of these two.
    const isAbsent = data.kind === "contacts" && (id === "eps" || id === "radius");
    return page
      .locator(`input#${isAbsent ? "bridge" : id}`)
      .evaluate(move, pick([0, 1, uniform(), uniform() / 2]));
  };
  const actions = {
    tau: () => slide("tau"),
    eps: () => slide("eps"),
    radius: () => slide("radius"),
    playhead: () => slide("time"),
    pattern: () => set(page, { pattern: pick(PATTERNS) }),
    edges: async () =>
      (await rarer(page, "#edges")).selectOption(pick(["durable", "near", "none"])),
    data: () => load(DATA[++loads % DATA.length]),
    async brush() {
      const { x, y, width } = await page.locator(".chart").boundingBox();
      await page.mouse.move(x + (width * uniform()) / 2, y + 9);
      await page.mouse.down();
      await page.mouse.move(x + (width * (1 + uniform())) / 2, y + 9);
      await page.mouse.up();
    },
    allTime: () => set(page, { time: null, window: null }),
    async cancel() {
      // The button is there only if the work happens to be long.
      await slide("radius");
      await onView(page, (view) => view.shadowRoot.querySelector(".busy button")?.click());
      await slide("tau");
    },
    async resize() {
      await page.setViewportSize({ width: pick([340, 600]), height: 700 });
      await frame(page);
      await page.setViewportSize({ width: pick([800, 1000]), height: 700 });
      await page.locator(".chart").waitFor();
    },
  };
  await load(DATA[0]);
  const trail = [];
  while (trail.length < ACTIONS) {
    trail.push(pick(["tau", "radius", "pattern", ...Object.keys(actions)]));
    await actions[trail.at(-1)]();
    if (trail.length % 5 === 0) await assertFresh(page, data, trail);
  }
});
