/** The production build in Chromium, for benchmarks and pictures. */
import { chromium, type Page } from "@playwright/test";
import { appServer, listen } from "../src/cli/serve.ts";
import { findChromium, QUIET_FLAGS } from "./chromium.ts";

export async function withPage<Result>(work: (page: Page, address: string) => Promise<Result>): Promise<Result> {
  const server = appServer("dist/app");
  const address = await listen(server, 0);
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });
  try {
    return await work(await browser.newPage({ viewport: { width: 1440, height: 900 } }), address);
  } finally {
    await browser.close();
    server.close();
  }
}
