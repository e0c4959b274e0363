import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { withPage } from "../../scripts/page.ts";
import type { Measurement, Row } from "./row.ts";

/** In the page: waits for the reverse picture, then gives the time and the scripts that the page itself has loaded. */
function atFirstPicture(): false | { ms: number; scripts: string[] } {
  if (!document.querySelector('figure[aria-label^="Reverse"] canvas')) return false;
  const loaded = performance.getEntriesByType("resource").map(({ name }) => new URL(name).pathname);
  return { ms: performance.now(), scripts: loaded.filter((path) => path.endsWith(".js")) };
}

export const row: Row = {
  title: "the first picture, and the script loaded before it, workers aside",
  target: "within 2 s; under 300 kB gzipped",
  measure: () =>
    withPage(async (page, address): Promise<Measurement> => {
      const workers = new Set<string>();
      page.on("worker", (worker) => workers.add(new URL(worker.url()).pathname));
      await page.goto(address);
      const seen = await (await page.waitForFunction(atFirstPicture)).jsonValue();
      if (!seen) throw new Error("The page showed no picture.");
      // The chunk that holds the workers' code is listed among the page's own.
      const own = [...new Set(seen.scripts)].filter((path) => !workers.has(path) && !path.includes("/roles-"));
      const bytes = own.reduce((sum, path) => sum + gzipSync(readFileSync(`dist/app${path}`)).length, 0);
      const [ms, kilobytes] = [seen.ms, bytes / 1000].map(Math.round);
      return { met: ms <= 2000 && kilobytes < 300, summary: `${ms} ms, ${kilobytes} kB`, figures: { ms, kilobytes } };
    }),
};
