import { range } from "../../../numeric/summary.ts";
import { denoiserImplementation } from "../../common/conditional/implementation.ts";
import { createNetwork } from "./network.ts";
import type { FadtiProbe } from "./probe.ts";
import type { FadtiSettings } from "./types.ts";

export const implementation = denoiserImplementation<FadtiSettings>(
  createNetwork,
  ({ inside, ...probe }, { basis, frame, trendWindow, width, blocks }): FadtiProbe => ({
    ...probe,
    basis,
    frame,
    trendWindow,
    width,
    projections: inside.map(({ step, parts }) => ({
      step,
      blocks: range(blocks).flatMap((block) => {
        const [input, output, folded = null] = ["input", "output", "folded"].map(
          (part) => parts[`block${block}.fourier.${part}`],
        );
        return input && output ? [{ input, output, folded }] : [];
      }),
    })),
  }),
);
