import { chromium } from "@playwright/test";
import { openHarness } from "../../e2e/kernels/open.ts";
import { findChromium, QUIET_FLAGS, WEBGPU_FLAGS } from "../../scripts/chromium.ts";
import { type Measurement, type Row, rounded } from "./row.ts";

export const row: Row = {
  title: "kernels per training step on WebGPU, against plain operations",
  target: "a third or fewer",
  async measure(): Promise<Measurement> {
    const browser = await chromium.launch({ executablePath: findChromium(), args: [...QUIET_FLAGS, ...WEBGPU_FLAGS] });
    try {
      const harness = await openHarness(await browser.newPage());
      const traffic = await harness.call("countTraffic").finally(harness.close);
      const fresh = await openHarness(await browser.newPage());
      const counts = await fresh.call("countKernels").finally(fresh.close);
      const models = Object.entries(counts).map(([id, { fused, plain }]) => ({
        id,
        fused,
        plain,
        share: fused.dispatches / plain.dispatches,
      }));
      return {
        met: models.every(({ share }) => share <= 1 / 3),
        summary: [
          ...models.map(({ id, fused, plain }) => `${id} ${fused.dispatches} against ${plain.dispatches}`),
          ...Object.entries(traffic).map(([id, { loads, stores }]) => `${id} ${loads} loads and ${stores} stores`),
        ].join(", "),
        figures: {
          ...Object.fromEntries(models.map(({ id, share, ...sides }) => [id, { share: rounded(share), ...sides }])),
          traffic,
        },
      };
    } finally {
      await browser.close();
    }
  },
};
