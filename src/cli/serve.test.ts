import { mkdirSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, expect, it } from "vitest";
import { Folder } from "../testing/command.ts";
import { appServer, listen } from "./serve.ts";

const folder = new Folder();
mkdirSync(join(folder.path, "app/assets"), { recursive: true });
folder.write("app/index.html", "the page");
folder.write("app/assets/main.js", "the script");
folder.write("private.csv", "private");
symlinkSync(join(folder.path, "private.csv"), join(folder.path, "app/link.csv"));
const server = appServer(join(folder.path, "app"));
const { port } = new URL(await listen(server, 0));
afterAll(() => {
  server.close().closeAllConnections();
  folder.remove();
});

// `fetch` would tidy the path before sending it.
async function ask(path) {
  const response = await new Promise((resolve) => get({ host: "127.0.0.1", port, path }, resolve));
  return [response.statusCode, await text(response)];
}

it("serves the built files, on loopback only", async () => {
  expect(await ask("/?from=link")).toEqual([200, "the page"]);
  expect(await ask("/assets/main.js")).toEqual([200, "the script"]);
  expect(server.address().address).toBe("127.0.0.1");
});

it.each([
  "/../private.csv",
  "/assets/../../private.csv",
  "/%2e%2e/private.csv",
  "/..%2fprivate.csv",
  "/..\\private.csv",
  "/link.csv",
  "/assets/",
  "/%",
  join(folder.path, "private.csv"),
])("gives out nothing else: %#", async (path) => {
  expect(await ask(path)).toEqual([404, "Not found"]);
});

it("names a port that is taken", async () => {
  await expect(listen(appServer(join(folder.path, "app")), Number(port))).rejects.toThrow(/EADDRINUSE.*--port/);
});
