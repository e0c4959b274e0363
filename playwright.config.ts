import { defineConfig } from "@playwright/test";
import { findChromium, QUIET_FLAGS } from "./scripts/chromium.ts";

const port = Number(process.env.LACUNA_TEST_PORT ?? 4817);

export default defineConfig({
  testDir: "e2e",
  timeout: 180_000,
  expect: { timeout: 60_000 },
  workers: 2,
  fullyParallel: true,
  reporter: "list",
  forbidOnly: true,
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    // Storing the whole app in every test would only cost time.
    serviceWorkers: "block",
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: findChromium(), args: QUIET_FLAGS },
  },
  webServer: { command: `node dist/node/cli.js serve --port ${port}`, port },
});
