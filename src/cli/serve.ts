/** Serves the built app on the loopback address, and nothing else. */
import { createReadStream, existsSync, readdirSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { CONTENT_SECURITY_POLICY } from "../content-security.ts";
import { LacunaError } from "../errors.ts";
import { suggestion } from "../suggest.ts";
import { examples } from "./examples.ts";
import { wholeNumber } from "./flag-values.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".csv": "text/csv",
  ".webmanifest": "application/manifest+json",
  ".woff2": "font/woff2",
};
const USUAL_PORT = 4173;

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return filesIn(path);
    return entry.isFile() ? [path] : [];
  });
}

/** A request only ever picks from the list of built files, so no address can reach outside the folder. */
export function appServer(folder: string, base = "/", headers: Record<string, string> = {}): Server {
  const files = new Map(filesIn(folder).map((path) => [base + relative(folder, path).replaceAll(sep, "/"), path]));
  return createServer((request, response) => {
    const address = (request.url ?? "").split("?")[0];
    const path = files.get(address === base ? `${base}index.html` : address);
    if (!path) return void response.writeHead(404, { "content-type": "text/plain" }).end("Not found");
    response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream", ...headers });
    createReadStream(path)
      .on("error", () => response.destroy())
      .pipe(response);
  });
}

export function listen(server: Server, port: number): Promise<string> {
  return new Promise((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) => {
      reject(new LacunaError(`Port ${port} cannot be used (${error.code}); choose another with --port.`));
    });
    server.listen(port, "127.0.0.1", () => resolve(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
  });
}

export function serveCommand(): Command {
  return new Command("serve")
    .description("serve the app on 127.0.0.1 and print its address")
    .option("--port <n>", `the port (default: ${USUAL_PORT}, or a free one)`, wholeNumber(0, 65535))
    .addHelpText("after", examples("serve --port 8080"))
    .allowExcessArguments()
    .action(async ({ port }: { port?: number }, command: Command) => {
      // As the default command, this one also receives the mistyped names of the others.
      if (command.args.length > 0) {
        const names = command.parent?.commands.map((other) => other.name()) ?? [];
        throw new LacunaError(`There is no command "${command.args[0]}"; ${suggestion(command.args[0], names)}`);
      }
      const folder = fileURLToPath(new URL(/* @vite-ignore */ "../app/", import.meta.url));
      if (!existsSync(join(folder, "index.html"))) throw new LacunaError("The app is not built; run npm run build.");
      // The page brings its policy along, but its workers can only get one from a header.
      const headers = { "content-security-policy": CONTENT_SECURITY_POLICY };
      const start = (at: number): Promise<string> => listen(appServer(folder, "/", headers), at);
      console.log(await (port === undefined ? start(USUAL_PORT).catch(() => start(0)) : start(port)));
    });
}
