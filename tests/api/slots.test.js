import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph } from "perdure";
import { batchOf } from "../../www/element/data/batches.ts";
import { Slots } from "../../www/render/state/slots.ts";
import { grid } from "../support/data.js";

const SCALE = { longest: 1, share: (time) => time };

test("a copy that is sent only the dirty slots stays equal to the fresh result", async () => {
  const graph = await createGraph(grid(400, 60));
  const [view, slots] = [graph.view({ radius: 6 }), new Slots(3, 60_000, SCALE)];
  const [copy, settings] = [new Uint32Array(slots.words.length), { radius: 6 }];
  for (const update of [
    { tau: 5 },
    { tau: 1 },
    { tau: 3 },
    { eps: 0.8 },
    { radius: 9 },
    { tau: 4 },
    { eps: 0 },
  ]) {
    const { added, removed } = view.update(update);
    slots.remove(removed, 0);
    slots.add(added, 0);
    let sent = 0;
    for (const [first, end] of slots.takeDirty()) {
      copy.set(
        slots.words.subarray(first * slots.stride, end * slots.stride),
        first * slots.stride,
      );
      sent += end - first;
    }
    assert.ok(sent <= added.length + removed.length);
    const drawn = Array.from({ length: slots.length }, (_, slot) =>
      copy.subarray(slot * slots.stride, slot * slots.stride + 3).join(),
    );
    const fresh = [...graph.list(Object.assign(settings, update))].flatMap((batch) => [...batch]);
    assert.deepEqual(drawn.sort(), fresh.map(({ members }) => members.join()).sort());
  }
});

test("two meetings of the same members are two slots, told apart by their starts", () => {
  const meeting = (members, start) => ({
    members,
    start,
    end: start + 1,
    durability: 1,
    exact: true,
  });
  const slots = new Slots(2, 4, SCALE);
  slots.add(batchOf(2, [meeting([0, 1], 5), meeting([0, 1], 9), meeting([1, 2], 5)]), 0);
  assert.equal(slots.meetings([1, 0]).length, 2);
  slots.remove(batchOf(2, [meeting([1, 0], 5)]), 0);
  assert.deepEqual(
    slots.meetings([0, 1]).map((slot) => slots.result(slot)),
    [meeting([0, 1], 9)],
  );
});
