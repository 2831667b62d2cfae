/** A dashboard with its own slider, chart and table, which follow the element's events. */
import "perdure/element";
import "perdure/jsx";
import type { Group } from "perdure";
import type { ChangeDetail, PerdureView } from "perdure/element";
import { StrictMode, useRef, useState } from "react";
import { createRoot } from "react-dom/client";

const MINUTE = 60_000;
const HOURS = [9, 10, 11, 12, 13, 14, 15, 16];

function applied(before: Map<string, Group>, { delta, isFresh }: ChangeDetail): Map<string, Group> {
  const after = new Map(isFresh ? [] : before);
  for (const { members } of delta?.removed ?? []) after.delete(String(members));
  for (const group of delta?.added ?? []) after.set(String(group.members), group);
  return after;
}

function Dashboard() {
  const view = useRef<PerdureView>(null);
  const [minutes, setMinutes] = useState(10);
  const [groups, setGroups] = useState(new Map<string, Group>());
  const [selected, setSelected] = useState<string[]>([]);
  const ranked = [...groups.values()].sort((a, b) => b.durability - a.durability);
  const begunAt = (hour: number) =>
    ranked.filter(({ start }) => new Date(start).getUTCHours() === hour).length;
  const most = Math.max(1, ...HOURS.map(begunAt));
  return (
    <main style={{ fontFamily: "system-ui" }}>
      <label>
        Minutes together{" "}
        <input
          type="range"
          min={5}
          max={60}
          value={minutes}
          onChange={(event) => setMinutes(event.target.valueAsNumber)}
        />
      </label>
      <perdure-view
        ref={view}
        src="/stays.csv"
        radius="50m"
        tau={minutes * MINUTE}
        panels="legend tooltip"
        style={{ height: "20rem" }}
        onchange={({ detail }) => setGroups((before) => applied(before, detail))}
        onselect={({ detail }) => setSelected(detail.names)}
      />
      <svg
        width={HOURS.length * 30}
        height={80}
        role="img"
        aria-label="Trios by the hour in which they began"
      >
        {HOURS.map((hour, at) => (
          <rect
            key={hour}
            x={30 * at}
            width={26}
            y={80 - (80 * begunAt(hour)) / most}
            height={(80 * begunAt(hour)) / most}
            fill="steelblue"
          />
        ))}
      </svg>
      <p>Selected: {selected.join(", ") || "nothing"}</p>
      <table>
        <caption>{ranked.length} trios</caption>
        <tbody>
          {ranked.slice(0, 5).map(({ members, durability }) => (
            <tr key={String(members)}>
              <td>
                <button
                  type="button"
                  onClick={() => Object.assign(view.current ?? {}, { selection: members })}
                >
                  {members.map((row) => view.current?.table?.names?.[row]).join(", ")}
                </button>
              </td>
              <td>{durability / MINUTE} min</td>
            </tr>
          ))}
        </tbody>
      </table>
    </main>
  );
}

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <Dashboard />
  </StrictMode>,
);
