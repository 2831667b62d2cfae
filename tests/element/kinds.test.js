// Visits are shown as a contact list is, and herds as groups are.
import assert from "node:assert/strict";
import { test } from "node:test";
import { showing } from "../support/element.js";

const STAYS = `patient,ward,start,end
ann,east,0,9
bo,east,2,12
cy,west,0,5
cy,east,5,20
di,west,1,4
ed,north,0,30`;

test("visits are laid out, explained, filtered and exported", async (t) => {
  const view = await showing(t, new Blob([STAYS]), { tau: 3 });
  assert.match(view.sentence, /^1 trio /);
  assert.equal(view.session.dataset.length, 5);
  assert.ok(view.session.dataset.pointData.layout.positions.every(Number.isFinite));
  await view.choose(0);
  assert.match(view.text("explanation"), / 5 to 9/);
  assert.match(await (await view.export("csv")).text(), /ann,bo,cy,/);
  assert.match(await view.change({ pattern: "edge" }), /^4 pairs /);
  assert.match(await view.change({ filter: (row) => row !== 0 }), /^2 pairs /);
  assert.deepEqual(view.errors, []);
});

test("points have herds, which follow the radius, and then other patterns again", async (t) => {
  const coords = [0, 0, 1, 0, 2, 0, 3, 0, 5, 0];
  const column = { coords, dim: 2, starts: [0, 1, 1, 1, 1], ends: [9, 9, 9, 9, 9] };
  const view = await showing(t, column, { pattern: "herd", radius: 1, tau: 5 });
  assert.match(view.sentence, /^1 herd of 3 or more/);
  await view.choose(0);
  assert.match(view.text("explanation"), /^This herd of 4 /);
  await view.change({ radius: 2 });
  await view.choose(0);
  assert.match(view.text("explanation"), /^This herd of 5 /);
  assert.match(await view.change({ pattern: "triangle" }), /^2 trios /);
  assert.deepEqual(view.errors, []);
});
