// What is selected, how it is explained, and how it is played.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bundled, countIn, walkers } from "../support/data.js";
import { browser, showing } from "../support/element.js";

const birds = (t) => showing(t, walkers(), { radius: 5, tau: 10 });

/** The selected result's place in the list. */
const listed = ({ session, selection, meeting }) => session.ranking.indexOf(selection, meeting);

/** Stops the clock, and returns a function that makes frames of 100 ms each. */
function takeFrames(t) {
  let now = 0;
  t.mock.method(performance, "now", () => now);
  browser.isMotionReduced = false;
  t.after(() => Object.assign(browser, { isMotionReduced: true }));
  return (count) => {
    for (let frame = 0; frame < count; frame++) {
      const callbacks = [...browser.waiting.values()];
      browser.waiting.clear();
      now += 100;
      for (const callback of callbacks) callback(now);
    }
  };
}

test("a meeting is told from another of the same members, and eps or a bridge joins the two", async (t) => {
  const view = await birds(t);
  await view.choose(1);
  const saved = view.save();
  assert.ok(saved.meeting === 0 && saved.time > 20 && saved.time < 21 && saved.camera);
  await view.choose(0);
  assert.match(view.text("explanation"), /meeting 2 of 2/);
  await view.restore(saved);
  await view.idle();
  assert.equal(listed(view), 1);
  assert.deepEqual(view.save(), saved);

  for (const window of [[5, 100], null]) {
    await view.change({ window });
    assert.equal(listed(view), 1);
    assert.match(view.text("explanation"), new RegExp(` ${window ? 5 : 0} to 41`));
  }

  assert.match(await view.ask({ eps: 0.2 }), /^1 trio .* ε added or lengthened 1\.$/);
  assert.match(view.text("explanation"), /Together for 100, .* r\(1\+ε\) = 6/);
  await view.ask({ eps: 0 });
  assert.match(await view.ask({ bridge: 9 }), /^1 trio .* Breaks of up to 9 are bridged\.$/);
});

test("a chosen meeting plays to its end, and takes with it only a playhead that it brought", async (t) => {
  const view = await birds(t);
  const runFrames = takeFrames(t);
  const { start, end } = view.session.ranking.at(0);
  await view.choose(0);
  assert.ok(view.time < start, "it is seen to form");
  runFrames(40);
  assert.ok(start < view.time && view.time < end);
  runFrames(41);
  assert.deepEqual([view.time, view.session.playback.isPlaying], [end, false]);
  await view.ask({ selection: null });
  assert.equal(view.time, null);

  await view.ask({ time: 5 });
  await view.choose(0);
  runFrames(81);
  await view.ask({ selection: null });
  assert.equal(view.time, end);
});

test("playback keeps to its speed and its window, stays paused, and starts over at the end", async (t) => {
  const view = await birds(t);
  const runFrames = takeFrames(t);
  const { playback } = view.session;
  await view.ask({ window: [20, 60] });
  playback.play(view.session.state);
  // The period of 100 takes a minute.
  runFrames(60);
  playback.speed = 2;
  runFrames(60);
  assert.ok(Math.abs(view.time - 50) < 1e-9, String(view.time));
  await view.ask({ time: 40 });
  runFrames(10);
  assert.equal(view.time, 40);
  playback.play(view.session.state);
  runFrames(100);
  assert.deepEqual([view.time, playback.isPlaying], [60, false]);
  playback.play(view.session.state);
  assert.equal(view.time, 20);
});

test("a pair is explained by its witnesses, which add up to its score", async (t) => {
  const view = await showing(t, bundled("batters"), { pattern: "sum", radius: 1.5, tau: 60 });
  assert.equal(countIn(view.sentence), 272);
  for (const state of [{}, { pattern: "union:2", tau: 12 }]) {
    await view.change(state);
    await view.choose(0);
    const [score] = /[\d.]+$/.exec(view.text("row"));
    assert.match(
      view.text("explanation"),
      new RegExp(`witness(es)?, near both .* (add up to|cover) ${score}, which reaches`),
    );
  }
});

test("the timeline catches brief meetings, and a large group tells of the pairs that it leaves out", async (t) => {
  const pairs = [[0, 7]];
  for (let one = 0; one < 7; one++)
    for (let other = 0; other < one; other++) pairs.push([one, other]);
  const [sources, targets] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  const [starts, ends] = [
    [0, 5000],
    [10_000, 5002],
  ].map(([first, rest]) => pairs.map((_, at) => (at ? rest : first)));
  const view = await showing(t, { kind: "contacts", sources, targets, starts, ends }, { tau: 1 });
  assert.match(view.text("reading"), /peaking near 35$/);
  assert.match(await view.change({ pattern: "group" }), /^1 group/);
  await view.choose(0);
  assert.match(view.text("explanation"), /^This group of 7 .* And 6 more\.$/);
  assert.match(await view.change({ pattern: "herd" }), /^1 herd of 3 or more/);
  await view.choose(0);
  assert.match(view.text("explanation"), /^This herd of 8 /);
});
