// Serves a page, and the fixes of a made-up fleet as server-sent events. Each event's id is its time,
// so a page that lost its connection is sent what it missed, even by a server that was restarted.
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";

const SECOND = 1000;
/** A page is sent no more of the past than this. */
const BACKLOG = 300 * SECOND;
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".wasm": "application/wasm",
};

/** Nine vans go round a park at different paces, so that they catch each other up. The last tails the first. */
function fixesAt(time: number) {
  return Array.from({ length: 9 }, (_, van) => {
    const leader = van % 8;
    const lap = (200 + 9 * leader) * SECOND;
    const angle = (2 * Math.PI * (time % lap)) / lap + leader - (van > leader ? 0.15 : 0);
    return {
      id: `Van ${van + 1}`,
      time: new Date(time).toISOString(),
      lon: 13.35 + (0.008 + 0.00004 * van) * Math.cos(angle),
      lat: 52.514 + (0.003 + 0.00003 * van) * Math.sin(angle),
    };
  });
}

function sendFixes(request: IncomingMessage, response: ServerResponse): void {
  const now = () => SECOND * Math.floor(Date.now() / SECOND);
  let sent = Number(request.headers["last-event-id"]) || 0;
  const send = () => {
    const [from, to] = [Math.max(sent, now() - BACKLOG), now()];
    const rows = [];
    for (let time = from + SECOND; time <= to; time += SECOND) rows.push(...fixesAt(time));
    if (rows.length > 0) response.write(`id: ${to}\ndata: ${JSON.stringify(rows)}\n\n`);
    sent = Math.max(sent, to);
  };
  response.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store" });
  response.write(`retry: ${SECOND}\n\n`);
  send();
  const timer = setInterval(send, SECOND);
  response.on("close", () => clearInterval(timer));
}

async function sendFile(path: string, response: ServerResponse): Promise<void> {
  const name = /^\/perdure\/([\w-]+\.\w+)$/.exec(path)?.[1];
  const page = path === "/" ? new URL("index.html", import.meta.url) : undefined;
  const file = name ? new URL(name, import.meta.resolve("perdure/element")) : page;
  const content = file && (await readFile(file).catch(() => undefined));
  if (!file || !content) return void response.writeHead(404).end();
  response.writeHead(200, { "content-type": TYPES[extname(file.pathname)] ?? "text/plain" });
  response.end(content);
}

const server = createServer((request, response) => {
  if (request.url === "/fixes") sendFixes(request, response);
  else void sendFile(request.url ?? "", response);
});
server.listen(Number(process.env.PORT ?? 8080), "127.0.0.1", () => {
  console.log(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
