/** Builds the page of kernel checks, which is no part of the app, and serves it on loopback. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Page } from "@playwright/test";
import { build, type InlineConfig, preview } from "vite";
import type { Checks } from "./worker.ts";

export interface Harness {
  call<Name extends keyof Checks>(
    name: Name,
    ...args: Parameters<Checks[Name]>
  ): Promise<Awaited<ReturnType<Checks[Name]>>>;
  close(): Promise<void>;
}

export async function openHarness(page: Page): Promise<Harness> {
  const outDir = mkdtempSync(join(tmpdir(), "lacuna-kernels-"));
  const config: InlineConfig = {
    configFile: false,
    root: fileURLToPath(new URL(".", import.meta.url)),
    logLevel: "error",
    worker: { format: "es" },
    build: { outDir, emptyOutDir: true },
    preview: { host: "127.0.0.1", port: 0 },
  };
  await build(config);
  const server = await preview(config);
  await page.goto(server.resolvedUrls?.local[0] as string);
  type Remote = { checks: Record<string, (...args: unknown[]) => never> };
  return {
    call: (name, ...args) =>
      page.evaluate((call) => (window as unknown as Remote).checks[call.name](...call.args), {
        name: name as string,
        args: args as unknown[],
      }),
    async close() {
      await server.close();
      rmSync(outDir, { recursive: true });
    },
  };
}
