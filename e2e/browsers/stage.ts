/** A loopback server in front of `lacuna serve`. It passes on the app and its headers, adds the job's script, and takes its reports. */
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { transformWithOxc } from "vite";
import { listen } from "../../src/cli/serve.ts";

export async function openStage(app: string, files: Record<string, string | Uint8Array>) {
  const { code } = await transformWithOxc(readFileSync(new URL("job.ts", import.meta.url), "utf8"), "job.ts");
  const reports: Record<string, Buffer> = {};

  async function answer(request: IncomingMessage, response: ServerResponse) {
    const path = request.url ?? "";
    // This is also the browser's proxy, so that nothing it does by itself can leave the machine.
    if (!path.startsWith("/") || path.startsWith("//")) return response.writeHead(403).end();
    const [, area, kind, name] = path.split("/");
    if (area === "job") {
      if (kind === "script") return response.writeHead(200, { "content-type": "text/javascript" }).end(code);
      if (kind === "report") reports[name] ??= await buffer(request);
      return response.end(files[name]);
    }
    const served = await fetch(new URL(path, app));
    const body = Buffer.from(await served.arrayBuffer());
    const isPage = served.headers.get("content-type")?.startsWith("text/html");
    response.writeHead(
      served.status,
      Object.fromEntries([...served.headers].filter(([key]) => key !== "content-length")),
    );
    response.end(isPage ? String(body).replace("<script", '<script src="/job/script"></script><script') : body);
  }

  const server = createServer((request, response) => answer(request, response).catch(() => response.destroy()));
  return {
    address: await listen(server, 0),
    reports,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
