import * as tf from "@tensorflow/tfjs";
import { clamp, range } from "../../../numeric/summary.ts";
import { type Gaussian, gaussianOf, logDensity, softBound } from "../../../tensor/gaussians.ts";
import { activate, affine, dense, mlp, normalStart, type Parameters } from "../../../tensor/index.ts";
import type { ImIwaeSettings, Layout } from "./types.ts";

export interface Decoded {
  /** A draw of each number, and each category's probabilities. */
  draw(noise: tf.Tensor): tf.Tensor;
  /** Per coordinate. */
  logLikelihood(values: tf.Tensor): tf.Tensor;
}

/** Leading axes are batch axes. A code is the data's latent, followed by the gaps' own if there is one. */
export interface Network {
  latent: number;
  encode(values: tf.Tensor): Gaussian;
  decode(code: tf.Tensor): Decoded;
  /** One logit of being observed for each column. Null when gaps are not modelled. */
  gapLogits: ((rows: tf.Tensor, own: tf.Tensor | null) => tf.Tensor) | null;
  /** From a mask of coordinates to one of columns. */
  byColumn(observed: tf.Tensor): tf.Tensor;
}

function columnsOfCoordinates({ columns }: Layout): number[] {
  return columns.flatMap(({ size }, column) => range(size).map(() => column));
}

/** [coordinates][columns]: 1 where a column's gaps may read a coordinate. */
export function allowedOf(layout: Layout, { maskModel }: ImIwaeSettings): number[][] {
  const { together } = layout;
  return columnsOfCoordinates(layout).map((read) =>
    together.map((group) => Number(maskModel === "full" || together[read] !== group)),
  );
}

function gapModel(store: Parameters, layout: Layout, settings: ImIwaeSettings): Network["gapLogits"] {
  const { maskModel, maskNetwork, width } = settings;
  if (maskModel === "none") return null;
  const table = allowedOf(layout, settings);
  const [size, columns] = [table.length, layout.columns.length];
  const bias = store.add("gaps.bias", [columns], 1);
  const outputs = maskNetwork === "linear" ? columns : width;
  const fromOwn = maskModel === "full" ? null : store.add("gaps.own", [1, outputs], normalStart(0.1));
  if (maskNetwork === "linear") {
    const allowed = store.constant(() => tf.tensor(table));
    const weight = store.add("gaps.weight", [size, columns], 0);
    return (rows, own) =>
      affine(rows, weight.mul(allowed), { bias, addend: own && fromOwn ? affine(own, fromOwn) : undefined });
  }
  const allowed = store.constant(() => tf.tensor(table).transpose());
  const hidden = dense(store, "gaps.hidden", size, width);
  const heads = store.add("gaps.heads", [columns, width], normalStart(0.1));
  return (rows, own) => {
    const read = hidden(rows.expandDims(-2).mul(allowed));
    const sum = own && fromOwn ? read.add(affine(own, fromOwn).expandDims(-2)) : read;
    return activate(sum, "tanh").mul(heads).sum(-1).add(bias);
  };
}

/** One variance serves every number. */
export function decodedNumbers(mean: tf.Tensor, logSpread: tf.Tensor): Decoded {
  return {
    draw: (noise) => noise.mul(logSpread.exp()).add(mean),
    logLikelihood: (values) => logDensity(values, { mean, logSpread }),
  };
}

/** A softmax over each category column's coordinates. */
function withCategories(store: Parameters, layout: Layout): (output: tf.Tensor, numbers: Decoded) => Decoded {
  if (!layout.columns.some(({ category }) => category)) return (_, numbers) => numbers;
  const owners = columnsOfCoordinates(layout);
  const member = store.constant(() =>
    tf.tensor(owners.map((own) => layout.columns.map((_, at) => Number(at === own)))),
  );
  const spread = store.constant(() => member.transpose());
  const isCategory = store.constant(() => tf.tensor(owners.map((own) => Number(layout.columns[own].category))));
  const isNumber = store.constant(() => tf.sub(1, isCategory));
  return (output, numbers) => {
    const logits = activate(output.mul(0.25), "tanh").mul(8);
    const logs = logits.sub(affine(affine(logits.exp(), member).log(), spread));
    return {
      draw: (noise) => numbers.draw(noise).mul(isNumber).add(logs.exp().mul(isCategory)),
      logLikelihood: (values) =>
        numbers
          .logLikelihood(values)
          .mul(isNumber)
          .add(logs.mul(values.mul(isCategory))),
    };
  };
}

export function createNetwork(store: Parameters, layout: Layout, settings: ImIwaeSettings): Network {
  const { columns } = layout;
  const { width, maskModel } = settings;
  const size = columnsOfCoordinates(layout).length;
  const latent = clamp(columns.length - 1, 1, settings.latentMost);
  const codeSize = latent + Number(maskModel === "no-self-censoring");
  const encoder = mlp(store, "encoder", [size, width, width, 2 * codeSize], "tanh");
  const decoder = mlp(store, "decoder", [latent, width, width, size], "tanh");
  const logSpread = store.add("logSpread", [1], -0.5);
  const mixed = withCategories(store, layout);
  const firsts = store.constant(() =>
    tf.tensor(range(size).map((at) => columns.map(({ start }) => Number(start === at)))),
  );
  return {
    latent,
    encode: (values) => gaussianOf(encoder(values)),
    decode(code): Decoded {
      const output = decoder(code);
      return mixed(output, decodedNumbers(output, softBound(logSpread)));
    },
    gapLogits: gapModel(store, layout, settings),
    byColumn: (observed) => affine(observed, firsts),
  };
}
