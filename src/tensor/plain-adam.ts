import * as tf from "@tensorflow/tfjs";
import { differentiate } from "./differentiate.ts";
import { withPlainOps } from "./kernels/plain.ts";
import { type AdamOptions, adamConstants } from "./optimiser.ts";

/** `Adam` in plain operations, weight by weight: the reference for tests, and the shipped side of benchmarks. */
export class PlainAdam {
  private steps = 0;
  private readonly moments: tf.Variable[][];
  readonly averages: tf.Variable[];

  constructor(
    private readonly variables: tf.Variable[],
    private readonly options: AdamOptions = {},
  ) {
    this.moments = variables.map((weight) => tf.tidy(() => [0, 1].map(() => tf.variable(tf.zerosLike(weight)))));
    this.averages = options.average ? variables.map((weight) => tf.tidy(() => tf.variable(weight.add(0)))) : [];
  }

  minimise(loss: () => tf.Tensor, learningRate: number): tf.Tensor {
    return withPlainOps(() =>
      tf.tidy(() => {
        const { value, gradients } = differentiate(loss, this.variables);
        this.apply(this.clipped(gradients), learningRate);
        return value;
      }),
    );
  }

  private clipped(gradients: tf.Tensor[]): tf.Tensor[] {
    const { clip } = this.options;
    if (!clip) return gradients;
    const squares = gradients.map((gradient) => gradient.square().sum()).reduce((sum, part) => sum.add(part));
    const scale = tf.div(clip, squares.sqrt().maximum(clip));
    return gradients.map((gradient) => gradient.mul(scale));
  }

  private apply(gradients: tf.Tensor[], learningRate: number): void {
    const { rate, beta1, beta2, epsilon, shrink, blend } = adamConstants(this.options, ++this.steps, learningRate);
    this.variables.forEach((weight, at) => {
      const [first, second] = this.moments[at];
      first.assign(first.mul(beta1).add(gradients[at].mul(1 - beta1)));
      second.assign(second.mul(beta2).add(gradients[at].square().mul(1 - beta2)));
      weight.assign((shrink < 1 ? weight.mul(shrink) : weight).sub(first.mul(rate).div(second.sqrt().add(epsilon))));
      this.averages[at]?.assign(this.averages[at].mul(1 - blend).add(weight.mul(blend)));
    });
  }

  dispose(): void {
    tf.dispose([this.moments, this.averages]);
  }
}
