/** What a neural model is built from. docs/performance.md shows how the parts go together. */
export type { Activation } from "./kernels/activations.ts";
export { withPlainOps } from "./kernels/plain.ts";
export * from "./layers.ts";
export { activate, gate, gruUpdate } from "./ops/activation.ts";
export { affine, lookup } from "./ops/affine.ts";
export { attend, attentionWeights } from "./ops/attention.ts";
export { filterChannels, unfold } from "./ops/convolution.ts";
export { dropout, mix, noise } from "./ops/noise.ts";
export { film, normalise } from "./ops/normalise.ts";
export { Adam, constantRate, cosineRate, differentiate, type RateSchedule, steppedRate } from "./optimiser.ts";
export { normalStart, Parameters, type Start, uniformStart } from "./parameters.ts";
export { read, readAll } from "./read.ts";
export { type Loss, type Training, train } from "./train.ts";
export type { Checkpoint, Weights } from "./weights.ts";
