/** A grid of cards that filter each other: two maps, a chart of hours and a table. */
import "perdure/element";
import "perdure/jsx";
import type { Group } from "perdure";
import type { ChangeDetail, PerdureView, ViewData } from "perdure/element";
import { StrictMode, useMemo, useRef, useState } from "react";
import { createRoot } from "react-dom/client";

const MINUTE = 60_000;
const HOURS = [9, 10, 11, 12, 13, 14, 15, 16];
const SHARED = { src: "/stays.csv", radius: "50m", readout: "none", className: "card" } as const;

const hourOf = (time: number) => new Date(time).getUTCHours();

function applied(before: Map<string, Group>, { delta, isFresh }: ChangeDetail): Map<string, Group> {
  const after = new Map(isFresh ? [] : before);
  for (const { members } of delta?.removed ?? []) after.delete(String(members));
  for (const group of delta?.added ?? []) after.set(String(group.members), group);
  return after;
}

interface HoursProps {
  starts: number[];
  chosen: number | undefined;
  onChoose(hour: number | undefined): void;
}

function Hours({ starts, chosen, onChoose }: HoursProps) {
  const counts = HOURS.map((hour) => starts.filter((start) => hourOf(start) === hour).length);
  return (
    <section className="card">
      <h2>Stays by the hour they began. Choose one to filter the maps.</h2>
      <div className="bars">
        {HOURS.map((hour, at) => (
          <button
            key={hour}
            type="button"
            aria-pressed={hour === chosen}
            onClick={() => onChoose(hour === chosen ? undefined : hour)}
          >
            <i style={{ height: `${(85 * counts[at]) / Math.max(1, ...counts)}%` }} />
            {hour}:00
          </button>
        ))}
      </div>
    </section>
  );
}

function Dashboard() {
  const trios = useRef<PerdureView>(null);
  const [table, setTable] = useState<ViewData>();
  const [hour, setHour] = useState<number>();
  const [groups, setGroups] = useState(new Map<string, Group>());
  const [selected, setSelected] = useState<string[]>([]);
  const starts = useMemo(() => Array.from(table?.starts ?? []), [table]);
  const ranked = [...groups.values()].sort((a, b) => b.durability - a.durability);

  // Another array or function is another filter, so each is kept until what it depends on changes.
  const inHour = useMemo(
    () => (hour === undefined ? null : (row: number) => hourOf(starts[row]) === hour),
    [hour, starts],
  );
  const inTrios = useMemo(() => [...groups.values()].flatMap(({ members }) => members), [groups]);

  return (
    <main>
      <perdure-view
        {...SHARED}
        id="trios"
        ref={trios}
        tau="10min"
        filter={inHour}
        onready={() => setTable(trios.current?.table)}
        onchange={({ detail }) => setGroups((before) => applied(before, detail))}
        onselect={({ detail }) => setSelected(detail.ids.map(String))}
      />
      <perdure-view {...SHARED} id="pairs" pattern="edge" tau="30min" filter={inTrios} />
      <Hours starts={starts} chosen={hour} onChoose={setHour} />
      <section className="card">
        <h2>The longest trios. The second map keeps to stays that are in a trio.</h2>
        <table>
          <tbody>
            {ranked.slice(0, 5).map(({ members, durability }) => (
              <tr key={String(members)}>
                <td>
                  <button
                    type="button"
                    onClick={() => Object.assign(trios.current ?? {}, { selection: members })}
                  >
                    {members.map((row) => table?.names?.[row]).join(", ")}
                  </button>
                </td>
                <td>{durability / MINUTE} min</td>
              </tr>
            ))}
          </tbody>
        </table>
        <p>Selected: {selected.join(", ") || "nothing"}</p>
      </section>
    </main>
  );
}

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <Dashboard />
  </StrictMode>,
);
