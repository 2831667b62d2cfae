/** A plain file server on this machine only. */
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";

export interface Served {
  url: string;
  close(): void;
}

/** Takes any free port if the one asked for is in use. */
export async function serve(folder: string, port = 0): Promise<Served> {
  const server = createServer(sirv(folder, { dev: true }));
  const listen = (port: number) => once(server.listen(port, "127.0.0.1"), "listening");
  await listen(port).catch(() => listen(0));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
