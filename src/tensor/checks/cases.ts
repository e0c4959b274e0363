/** Seeded cases on ragged shapes for every kernel. Unit tests run them on WASM, and a browser test on WebGPU. */
import * as tf from "@tensorflow/tfjs";
import { createRandom, type Random, shuffle } from "../../numeric/random.ts";
import { range } from "../../numeric/summary.ts";
import {
  activate,
  affine,
  attend,
  dropout,
  film,
  filterChannels,
  gate,
  gruUpdate,
  lookup,
  mix,
  noise,
  normalise,
  unfold,
} from "../index.ts";
import { ACTIVATIONS } from "../kernels/activations.ts";

export interface Case {
  /** The shapes of the inputs, which are filled with normal values. */
  shapes: number[][];
  apply(...inputs: tf.Tensor[]): tf.Tensor;
}

export type CaseMaker = (random: Random) => Case;

const upTo = (most: number, random: Random): number => 1 + random.integer(most);
const flip = (random: Random): boolean => random.uniform() < 0.5;
const shapeOf = (rank: number, most: number, random: Random): number[] => range(rank).map(() => upTo(most, random));
const anyActivation = (random: Random): (typeof ACTIVATIONS)[number] =>
  ACTIVATIONS[upTo(ACTIVATIONS.length - 1, random)];

function tapCase(random: Random): { shape: number[]; taps: number; options: Parameters<typeof unfold>[2] } {
  const options = { axis: upTo(2, random), dilation: upTo(4, random), causal: flip(random), stride: upTo(3, random) };
  return { shape: [...shapeOf(3, 7, random), upTo(11, random)], taps: upTo(4, random), options };
}

export const fusedCases: Record<string, CaseMaker> = {
  affine(random): Case {
    // One of the three sizes may cross the product's block of 256. Multiples of 4 take the shaders' vec4 path.
    const unit = flip(random) ? 4 : 1;
    const [rows, inputs, outputs] = shuffle([300, 70, 21], random).map(
      (most) => unit * upTo(Math.ceil(most / unit), random),
    );
    const [activation, full] = [flip(random) ? anyActivation(random) : "none", flip(random)] as const;
    return {
      shapes: [[2, rows, inputs], [inputs, outputs], [outputs], [2, rows, outputs]],
      apply: (x, weight, bias, addend) =>
        affine(x, weight.mul(inputs ** -0.5), full ? { bias, addend, activation } : { activation }),
    };
  },
  activate: (random) => ({
    shapes: [shapeOf(2, 9, random)],
    apply: (x) => tf.concat(ACTIVATIONS.map((kind) => activate(x.mul(3), kind))),
  }),
  gate: (random) => ({ shapes: [[upTo(9, random), 2 * upTo(11, random)]], apply: gate }),
  gruUpdate(random): Case {
    const [rows, width] = shapeOf(2, 11, random);
    return {
      shapes: [
        [rows, 3 * width],
        [rows, 3 * width],
        [rows, width],
      ],
      apply: gruUpdate,
    };
  },
  lookup(random): Case {
    const [entries, width, count] = shapeOf(3, 11, random);
    const indices = range(count).map(() => random.integer(entries));
    return { shapes: [[entries, width]], apply: (table) => lookup(table, tf.tensor(indices, [count], "int32")) };
  },
  normalise(random): Case {
    const width = 2 + upTo(flip(random) ? 35 : 300, random);
    return { shapes: [[2, upTo(70, random), width], [width], [width]], apply: normalise };
  },
  film(random): Case {
    const shape = shapeOf(3, 11, random);
    return { shapes: [shape, [flip(random) ? 1 : shape[0], 2 * shape[2]]], apply: film };
  },
  attend(random): Case {
    const [heads, axis, causal] = [upTo(3, random), random.integer(3), flip(random)];
    const queries = [
      ...shapeOf(3, 4, random).with(axis, upTo(11, random)),
      heads * (flip(random) ? 4 * upTo(2, random) : upTo(9, random)),
    ];
    const keys = queries.with(axis, upTo(11, random));
    const flags = flip(random) && range(tf.util.sizeFromShape(keys.slice(0, -1))).map(() => +(random.uniform() < 0.7));
    return {
      shapes: [queries, keys, keys],
      apply: (q, k, v) =>
        attend(q, k, v, { heads, axis, causal, keyMask: flags ? tf.tensor(flags, keys.slice(0, -1)) : undefined }),
    };
  },
  unfold(random): Case {
    const { shape, taps, options } = tapCase(random);
    return { shapes: [shape], apply: (x) => unfold(x, taps, options) };
  },
  filterChannels(random): Case {
    const { shape, taps, options } = tapCase(random);
    return { shapes: [shape, [taps, shape[3]]], apply: (x, filter) => filterChannels(x, filter, options) };
  },
  mix(random): Case {
    const [shape, seed] = [shapeOf(2, 50, random), random.integer(1e6)];
    const jitter = (): { spread: number; random: Random } => ({ spread: 0.7, random: createRandom(seed) });
    return {
      shapes: [shape, shape],
      apply: (x, y) => mix(0.3, mix(2, x, 1, y), -2, y, jitter()).add(noise(shape, createRandom(-seed))),
    };
  },
  dropout(random): Case {
    const [rate, seed] = [random.uniform() * 0.9, random.integer(1e6)];
    return { shapes: [shapeOf(2, 19, random)], apply: (x) => dropout(x, rate, createRandom(seed)) };
  },
};

/** Standard operations whose WASM kernels we replace. */
export const replacedCases: Record<string, CaseMaker> = {
  matMul(random): Case {
    const [rows, depth, columns] = shuffle([upTo(300, random), upTo(80, random), upTo(21, random)], random);
    const [flipA, flipB, batch] = [flip(random), flip(random), shapeOf(random.integer(3), 2, random)];
    return {
      shapes: [
        [...batch, ...(flipA ? [depth, rows] : [rows, depth])],
        [...batch, ...(flipB ? [columns, depth] : [depth, columns])],
      ],
      apply: (a, b) => tf.matMul(a, b, flipA, flipB),
    };
  },
  arithmetic(random): Case {
    const shape = shapeOf(random.integer(6), 6, random);
    const thinned = (): number[] => shape.map((size) => (flip(random) ? size : 1)).slice(flip(random) ? 0 : 1);
    return { shapes: [thinned(), thinned()], apply: (a, b) => a.add(b).mul(a).sub(b).div(b.square().add(1)) };
  },
  squashing: (random) => ({
    shapes: [shapeOf(2, 9, random)],
    apply: (x) => tf.stack([x.tanh(), x.sigmoid(), x.softplus()]),
  }),
  reductions(random): Case {
    const shape = shapeOf(upTo(4, random), 9, random);
    const [axes, keep] = [range(shape.length).filter(() => flip(random)), flip(random)];
    return { shapes: [shape], apply: (x) => x.sum(axes, keep).add(x.square().mean(axes, keep)) };
  },
  transpose(random): Case {
    const shape = shapeOf(1 + upTo(4, random), 9, random);
    const order = shuffle(range(shape.length), random);
    return { shapes: [shape], apply: (x) => x.transpose(order) };
  },
  cutAndJoin(random): Case {
    const shape = shapeOf(upTo(4, random), 7, random);
    const [axis, begin] = [random.integer(shape.length), shape.map((size) => random.integer(size))];
    const repeats = shapeOf(shape.length, 2, random);
    return {
      shapes: [shape, shape.with(axis, 3)],
      apply(x, y): tf.Tensor {
        const [head, tail] = tf.split(tf.concat([x, y], axis), [2, -1], axis);
        const padded = tf.concat([tail, head], axis).pad(
          begin.map((size): [number, number] => [1, size]),
          0.5,
        );
        return padded.slice(begin).tile(repeats);
      },
    };
  },
  gather(random): Case {
    const shape = shapeOf(3, 6, random);
    const axis = random.integer(3);
    const indices = range(upTo(8, random)).map(() => random.integer(shape[axis]));
    return { shapes: [shape], apply: (x) => x.gather(indices, axis) };
  },
};
