/**
 * What a neural model is built from. A layer is made once from a parameter store and a unique name, and is then a plain
 * function of tensors; an op has no weights. Channels come last, and any leading axes are batch axes.
 * docs/adding-a-model.md shows how the parts go together.
 */
export { differentiate } from "./differentiate.ts";
export { withPlainOps } from "./kernels/plain.ts";
export { attention, projections } from "./layers/attention.ts";
export { conv1d, depthwiseConv1d } from "./layers/convolution.ts";
export { type Dense, type DenseOptions, dense, type Layer, mlp } from "./layers/dense.ts";
export { ditBlock, selfBlock } from "./layers/dit.ts";
export { embedding, sinusoids } from "./layers/embedding.ts";
export { type Encoder, encoderLayer } from "./layers/encoder.ts";
export { gru } from "./layers/gru.ts";
export { adaptiveNorm, type Conditioned, layerNorm } from "./layers/norm.ts";
export { maskedMean } from "./masked-mean.ts";
export { activate, gate, gruUpdate } from "./ops/activation.ts";
export { affine, lookup } from "./ops/affine.ts";
export { attend, attentionWeights } from "./ops/attention.ts";
export { filterChannels, unfold } from "./ops/convolution.ts";
export { dropout, mix, noise } from "./ops/noise.ts";
export { film, normalise } from "./ops/normalise.ts";
export { Adam, cosineRate, steppedRate } from "./optimiser.ts";
export { normalStart, Parameters, type Start, uniformStart } from "./parameters.ts";
export { read, readAll, readSteps } from "./read.ts";
export { type Loss, type Training, train } from "./train.ts";
export type { Checkpoint, Weights } from "./weights.ts";
