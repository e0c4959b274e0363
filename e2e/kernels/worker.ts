import * as tf from "@tensorflow/tfjs";
import simd from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm?url";
import { expose } from "comlink";
import { trainingStep } from "../../bench/speed/training-steps.ts";
import type { TrainedModel } from "../../src/models/apply.ts";
import type { Task } from "../../src/models/contract.ts";
import { findModel } from "../../src/models/registry.ts";
import { createRandom } from "../../src/numeric/random.ts";
import { range } from "../../src/numeric/summary.ts";
import { type BackendName, setWasmAddresses, startBackend, tensorCount } from "../../src/tensor/backend.ts";
import { fusedCases } from "../../src/tensor/checks/cases.ts";
import { evaluateAdam, evaluateCase, worstError } from "../../src/tensor/checks/compare.ts";
import { affine, attend, noise, normalise, read } from "../../src/tensor/index.ts";
import { launch } from "../../src/tensor/kernels/launch.ts";
import { timeBackend } from "../../src/tensor/machine-test.ts";
import { runTiny } from "./models.ts";
import { watchTraffic } from "./traffic.ts";

setWasmAddresses({ simd });

async function on<Result>(backend: BackendName, work: () => Promise<Result>): Promise<Result> {
  await startBackend(backend);
  return work();
}

/** The commands that one step records, counted at the browser's own interface. None of them is run. */
function commandsOf(step: () => tf.Tensor) {
  const counts = { dispatches: 0, copies: 0, readBacks: 0 };
  const spied: [object, string, keyof typeof counts][] = [
    [GPUComputePassEncoder.prototype, "dispatchWorkgroups", "dispatches"],
    [GPUCommandEncoder.prototype, "copyBufferToBuffer", "copies"],
    [GPUBuffer.prototype, "mapAsync", "readBacks"],
  ];
  const originals = spied.map(([owner, method]) => Reflect.get(owner, method));
  for (const [owner, method, count] of spied) Reflect.set(owner, method, () => void counts[count]++);
  // In the first step, small weights are still on the CPU.
  step().dispose();
  Object.assign(counts, { dispatches: 0, copies: 0, readBacks: 0 });
  step().dispose();
  for (const [at, [owner, method]] of spied.entries()) Reflect.set(owner, method, originals[at]);
  return counts;
}

/** The worst error of a kernel on WebGPU, against plain operations on the shipped WASM backend. */
async function kernelError(name: string, seeds: number) {
  let worst = 0;
  for (let seed = 0; seed < seeds; seed++) {
    const evaluate = (plain: boolean) => () =>
      name === "adam" ? evaluateAdam(seed, plain) : evaluateCase(fusedCases[name], seed, plain);
    worst = Math.max(worst, worstError(await on("webgpu", evaluate(false)), await on("wasm", evaluate(true))));
  }
  return worst;
}

const checks = {
  kernelError,

  async kernelErrors(seeds: number) {
    const errors: Record<string, number> = {};
    for (const name of [...Object.keys(fusedCases), "adam"]) errors[name] = await kernelError(name, seeds);
    return errors;
  },

  /** More terms than a shader may bind, and a weight gradient too large for a copy in each part of its sum. */
  async splitSumError() {
    const random = (shape: number[], seed: number) => noise(shape, createRandom(seed));
    const [rows, width] = [330, 1024];
    const sums = async () => [
      await read(() => tf.addN(range(20).map((seed) => random([50], seed)))),
      await read(() => {
        const reads = [random([rows, width], 1), random([rows, width], 2)];
        return launch("weightGradient", { reads, writes: [[width, width]], args: [rows, width, width] })[0].slice(0, 8);
      }),
    ];
    return worstError(await on("webgpu", sums), await on("wasm", sums));
  },

  async modelErrors(id: string, task: Task) {
    const before = tensorCount();
    const expected = await on("wasm", () => runTiny(findModel(id), { task }));
    const actual = await on("webgpu", () => runTiny(findModel(id), { task }));
    return {
      compared: Math.min(expected.losses.length, expected.draws.length),
      losses: worstError([actual.losses], [expected.losses]),
      draws: worstError([actual.draws], [expected.draws]),
      leaked: tensorCount() - before,
    };
  },

  /** Destroys the device at the first snapshot, and goes on from that on WASM. */
  async loseDevice(id: string) {
    const [model, before] = [findModel(id), tensorCount()];
    let resume: TrainedModel | undefined;
    const interrupted = on("webgpu", () =>
      runTiny(model, {
        onEvent(event) {
          if (event.type !== "snapshot") return;
          resume = event.state;
          (tf.backend() as unknown as { device: GPUDevice }).device.destroy();
        },
      }),
    );
    const failure = await interrupted.then(
      () => "none",
      (error: Error) => error.name,
    );
    const resumed = await on("wasm", () => runTiny(model, { resume }));
    const whole = await on("wasm", () => runTiny(model));
    return { failure, draws: worstError([resumed.draws], [whole.draws]), leaked: tensorCount() - before };
  },

  async countKernels() {
    await startBackend("webgpu");
    const count = (id: "stats" | "csdi") => ({
      fused: commandsOf(trainingStep(id, false)),
      plain: commandsOf(trainingStep(id, true)),
    });
    return { stats: count("stats"), csdi: count("csdi") };
  },

  /** It leaves the device's shaders rewritten, so it needs a page of its own. */
  async countTraffic() {
    await startBackend("webgpu");
    const counted = watchTraffic((tf.backend() as unknown as { device: GPUDevice }).device);
    const [x, weight, row] = [[8, 48, 64], [64, 64], [64]].map((shape) => tf.randomNormal(shape));
    return {
      product: await counted(() => read(() => affine(x, weight, { bias: row }))),
      attention: await counted(() => read(() => attend(x, x, x, { heads: 8 }))),
      layerNorm: await counted(() => read(() => normalise(x, row, row))),
    };
  },

  timeBackend,
};

export type Checks = typeof checks;

expose(checks);
