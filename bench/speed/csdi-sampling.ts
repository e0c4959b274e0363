import * as tf from "@tensorflow/tfjs";
import { alphaBars, standardBetas } from "../../src/diffusion/schedule.ts";
import { tensorSpace } from "../../src/diffusion/tensor-space.ts";
import { condition } from "../../src/models/common/conditional/reversal.ts";
import { cutTimedWindows } from "../../src/models/common/conditional/windows.ts";
import { csdi } from "../../src/models/series/csdi/index.ts";
import { createNetwork } from "../../src/models/series/csdi/network.ts";
import { createRandom } from "../../src/numeric/random.ts";
import { startBackend } from "../../src/tensor/backend.ts";
import { noise, Parameters, withPlainOps } from "../../src/tensor/index.ts";
import { waves, withGaps } from "../../src/testing/data.ts";
import { type Measurement, type Row, race } from "./row.ts";

export const row: Row = {
  title: "csdi sampling step (quick, 19 draws of a window), against shipped WASM",
  target: "5 times",
  async measure(): Promise<Measurement> {
    await startBackend("wasm");
    const [settings, random, data] = [csdi.presets.quick, createRandom(1), withGaps(waves(100, 7), 0.2)];
    const betas = standardBetas("quadratic", settings.steps);
    const network = createNetwork(Parameters.fresh(random), settings, 7);
    const window = cutTimedWindows(data, [{ start: 0, group: data.groups[0] }], settings.window);
    const { reversal, predictNoise } = condition({ network, settings, betas }, window, 19, random);
    const [state, level] = [noise(reversal.shape, random), { step: 25, alphaBar: alphaBars(betas)[25] }];
    const step = (): void =>
      tf.tidy(() => void tensorSpace.combine(1.07, state, -0.16, predictNoise(state, level), 0.34, random));
    return race(step, () => withPlainOps(step), 5);
  },
};
