import { denoiserImplementation } from "../../common/conditional/implementation.ts";
import { createNetwork } from "./network.ts";
import type { CsdiProbe } from "./probe.ts";
import type { CsdiSettings } from "./types.ts";

export const implementation = denoiserImplementation<CsdiSettings>(
  createNetwork,
  ({ inside, ...probe }): CsdiProbe => ({
    ...probe,
    attention: inside.map(({ step, parts: { time = null, feature = null } }) => ({ step, time, feature })),
  }),
);
