/** Exact optimal transport between two batches of one size, which is an assignment (Lemma 3.1). */
import * as tf from "@tensorflow/tfjs";
import { cheapestAssignment } from "../../../numeric/assignment.ts";
import type { TdmSettings } from "./types.ts";

type Cost = TdmSettings["cost"];

/** `points` holds one batch after the other. Gives each row of the first its partner's place in the second. */
export function partnersOf(points: Float32Array, width: number, cost: Cost): Int32Array {
  const size = points.length / width / 2;
  const costs = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      let squares = 0;
      for (let k = 0; k < width; k++) {
        const difference = points[i * width + k] - points[(size + j) * width + k];
        squares += difference * difference;
      }
      costs[i * size + j] = cost === "squared" ? squares : Math.sqrt(squares);
    }
  }
  return cheapestAssignment(costs, size);
}

/** The mean cost of two batches, one after the other, whose rows are paired in order. */
export function pairedCost(points: tf.Tensor, cost: Cost): tf.Tensor {
  const [first, second] = tf.split(points, 2);
  const difference = first.sub(second);
  const squares = difference.mul(difference).sum(1);
  // Batches overlap, and the root has no slope at 0.
  return (cost === "squared" ? squares : squares.add(1e-12).sqrt()).mean();
}
