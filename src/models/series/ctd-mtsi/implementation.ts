import { range } from "../../../numeric/summary.ts";
import { denoiserImplementation } from "../../common/conditional/implementation.ts";
import { createNetwork } from "./network.ts";
import type { CtdProbe } from "./probe.ts";
import type { CtdSettings } from "./types.ts";

export const implementation = denoiserImplementation<CtdSettings>(
  createNetwork,
  ({ inside, ...probe }, { width, blocks }): CtdProbe => ({
    ...probe,
    channels: width,
    levels: inside.map(({ step, parts: { scale, shift, noisy, steered, ...parts } }) => ({
      step,
      film: scale && shift && noisy && steered ? { scale, shift, noisy, steered } : null,
      blocks: range(2 * blocks).flatMap((block) => {
        const names = ["attention", "query", "key", "key.long", "key.short"];
        const [attention, query, key, long, short] = names.map((name) => parts[`block${block}.${name}`]);
        return attention && query && key && long && short ? [{ attention, query, key, long, short }] : [];
      }),
    })),
  }),
);
