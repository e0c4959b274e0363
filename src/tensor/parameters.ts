import * as tf from "@tensorflow/tfjs";
import { LacunaError } from "../errors.ts";
import type { Random } from "../numeric/random.ts";
import { pack } from "./kernels/launch.ts";
import { cutUp, read } from "./read.ts";
import type { Weights } from "./weights.ts";

/** A constant, or a function that gives each starting value. */
export type Start = number | ((random: Random, index: number) => number);

export function uniformStart(bound: number): Start {
  return (random) => bound * (2 * random.uniform() - 1);
}

export function normalStart(deviation: number): Start {
  return (random) => deviation * random.normal();
}

/** Owns a network's named weights and constants. The same code builds a network afresh or from saved weights. */
export class Parameters {
  private readonly named = new Map<string, tf.Variable>();
  private readonly constants: tf.Tensor[] = [];

  private constructor(private readonly valuesOf: (name: string, size: number, start: Start) => Float32Array) {}

  /** Each weight's start depends on the seed and its name alone. */
  static fresh(random: Random): Parameters {
    return new Parameters((name, size, start) => {
      if (typeof start === "number") return new Float32Array(size).fill(start);
      const stream = random.fork(name);
      return new Float32Array(size).map((_, index) => start(stream, index));
    });
  }

  static from(weights: Weights): Parameters {
    return new Parameters((name, size) => savedValues(weights, name, size));
  }

  get variables(): tf.Variable[] {
    return [...this.named.values()];
  }

  /** The number of trainable values. */
  get size(): number {
    return this.variables.reduce((sum, variable) => sum + variable.size, 0);
  }

  add(name: string, shape: number[], start: Start): tf.Variable {
    if (this.named.has(name)) throw new Error(`Two weights are named "${name}".`);
    const values = this.valuesOf(name, tf.util.sizeFromShape(shape), start);
    const variable = tf.tidy(() => tf.variable(tf.tensor(values, shape)));
    this.named.set(name, variable);
    return variable;
  }

  /** A tensor that is neither trained nor saved, and lives as long as the weights. */
  constant(make: () => tf.Tensor): tf.Tensor {
    const tensor = tf.keep(tf.tidy(make));
    this.constants.push(tensor);
    return tensor;
  }

  /** Cuts all weights, laid end to end, into named ones. */
  name(flat: Float32Array): Weights {
    return cutUp(
      flat,
      [...this.named].map(([name, variable]) => [name, variable.size]),
    );
  }

  async export(): Promise<Weights> {
    return this.name(await read(() => pack(this.variables)));
  }

  load(weights: Weights): void {
    for (const [name, variable] of this.named) {
      tf.tidy(() => variable.assign(tf.tensor(savedValues(weights, name, variable.size), variable.shape)));
    }
  }

  dispose(): void {
    tf.dispose([...this.variables, ...this.constants.splice(0)]);
    this.named.clear();
  }
}

function savedValues(weights: Weights, name: string, size: number): Float32Array {
  if (weights[name]?.length === size) return weights[name];
  throw new LacunaError(`The saved weights "${name}" do not fit the model's settings; fit the model again.`);
}
