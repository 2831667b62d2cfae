/** Visits: read from a file and counted, against self-joins in DuckDB. */
import { agree, inTurns, ratio, size } from "./measure.ts";
import { native, pythonPeer, writeCsv } from "./outside.ts";
import { random } from "./workloads.ts";

const PATIENTS = 10_000;
const STAYS_EACH = 100;
const WARDS = 1000;
/** In minutes. A stay lasts up to two days, and the next begins up to two days later. */
const LONGEST = 2880;
const TAU = 600;

/** The rows come round after round, and so are only roughly in order of time. */
function visitsFile(): string {
  const { uniform } = random(23);
  const upTo = (most: number) => 1 + Math.floor(most * uniform());
  const clocks = new Array<number>(PATIENTS).fill(0);
  return writeCsv("visits", ["patient", "ward", "start", "end"], PATIENTS * STAYS_EACH, (row) => {
    const patient = row % PATIENTS;
    const start = clocks[patient] + upTo(LONGEST);
    clocks[patient] = start + upTo(LONGEST);
    return [`p${patient}`, `w${upTo(WARDS)}`, start, clocks[patient]];
  });
}

export async function visits(): Promise<void> {
  const path = visitsFile();
  for (const join of ["plain", "binned"]) {
    const [ours, theirs] = await inTurns(
      () => native("contacts", path, "edge", TAU),
      () => pythonPeer("visits.py", [join, path, TAU, 1]),
    );
    agree(`the meetings by a ${join} join`, ours.value, theirs.value);
    const what = `Read ${size(PATIENTS * STAYS_EACH)} visits and count ${size(Number(ours.value))} meetings`;
    ratio(`${what}: DuckDB's ${join} self-join / Perdure`, theirs, ours, { atLeast: 1 });
  }
}
