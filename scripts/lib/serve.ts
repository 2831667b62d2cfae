/** A plain file server on this machine only. */
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";

export interface Served {
  url: string;
  close(): void;
}

const filesIn = (folder: string) => sirv(folder, { dev: true });

export function serve(folder: string, port = 0): Promise<Served> {
  return serveWith(filesIn(folder), port);
}

/** Serves `preview` until the `built` folder is there. A request for a file that it lacks waits. */
export function serveUntilBuilt(
  preview: string,
  built: Promise<string>,
  port = 0,
): Promise<Served> {
  let current = filesIn(preview);
  const final = built.then((folder) => {
    current = filesIn(folder);
    return current;
  });
  return serveWith((request, response) => {
    current(request, response, async () => (await final)(request, response));
  }, port);
}

/** Takes any free port if the one asked for is in use. */
async function serveWith(respond: RequestListener, port: number): Promise<Served> {
  const server = createServer(respond);
  const listen = (port: number) => once(server.listen(port, "127.0.0.1"), "listening");
  await listen(port).catch(() => listen(0));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
