/** Restricting tracks, against indexing them. */
import { afresh, inTurns, once, perdure, ratio } from "./measure.ts";
import { generateTracks, trackWorkloads } from "./track-workloads.ts";

export async function conditions(): Promise<void> {
  for (const name of Object.keys(trackWorkloads)) {
    const tracks = generateTracks(name, 1000, 1000);
    const attributes = { code: Uint8Array.from(tracks.ids, (id) => id % 4) };
    const data = { ...tracks, attributes };
    const graph = await perdure.createGraph(data);
    const [restricting, indexing] = await inTurns(
      () => once(() => graph.restrict({ where: "code!=0", minSpeed: 0.001, maxSpeed: 100 }).free()),
      // No contact lasts for ever, so this indexes the tracks and searches nothing.
      () => once(() => afresh(data, (own) => own.count({ radius: 1, tau: Number.MAX_VALUE }))),
    );
    graph.free();
    ratio(`Restrict \`${name}\` by a test and two speeds / index it`, restricting, indexing, {
      atMost: 1,
    });
  }
}
