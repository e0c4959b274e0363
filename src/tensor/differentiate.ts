/** Backpropagation on the engine's tape. The engine's own pass holds every activation and gradient to its end. */
import * as tf from "@tensorflow/tfjs";

interface TapeNode {
  kernelName: string;
  inputs: Record<string, tf.Tensor>;
  outputs: tf.Tensor[];
  saved: tf.Tensor[];
  gradient?(dys: (tf.Tensor | undefined)[]): Record<string, (() => tf.Tensor) | undefined>;
}

/** The private parts of the pinned engine that we rely on. */
interface Recorder {
  state: { activeTape: TapeNode[] | null; gradientDepth: number; activeScope: { id: number } };
  startTape(): void;
  endTape(): void;
}

/** The ids of `sources`, and of all that was computed from them. */
function descendants(tape: TapeNode[], sources: tf.Tensor[]): Set<number> {
  const ids = new Set(sources.map(({ id }) => id));
  for (const { inputs, outputs } of tape) {
    if (Object.values(inputs).some(({ id }) => ids.has(id))) for (const { id } of outputs) ids.add(id);
  }
  return ids;
}

/** Adds one node's share to the gradients of its inputs. Each entry of `sums` is a tensor of its own. */
function stepBack(node: TapeNode, wanted: Set<number>, sums: Map<number, tf.Tensor>): void {
  const inputs = Object.entries(node.inputs).filter(([, { id }]) => wanted.has(id));
  const dys = node.outputs.map(({ id }) => sums.get(id));
  if (inputs.length === 0 || !dys.some(Boolean)) return;
  tf.tidy(() => {
    const scope = (tf.engine() as unknown as Recorder).state.activeScope.id;
    const shares = node.gradient?.(dys);
    const made: tf.Tensor[] = [];
    for (const [name, { id, shape }] of inputs) {
      const compute = shares?.[name];
      if (!compute) throw new Error(`Cannot compute gradient: ${node.kernelName} has none for its input ${name}.`);
      const share = tf.tidy(compute);
      tf.util.assertShapesMatch(share.shape, shape, `The gradient of ${node.kernelName}: `);
      const earlier = sums.get(id);
      const isFresh = share.scopeId === scope && !share.kept && !made.includes(share);
      const sum = earlier?.add(share) ?? (isFresh ? share : share.clone());
      earlier?.dispose();
      sums.set(id, sum);
      made.push(sum);
    }
    return made;
  });
}

function backpropagate(tape: TapeNode[], value: tf.Tensor, by: tf.Tensor[]): tf.Tensor[] {
  const wanted = descendants(tape, by);
  const asked = new Set(by.map(({ id }) => id));
  const sums = new Map([[value.id, tf.ones(value.shape)]]);
  for (const node of tape.toReversed()) {
    stepBack(node, wanted, sums);
    for (const { id } of node.outputs) if (!asked.has(id)) sums.get(id)?.dispose();
    tf.dispose(node.saved);
  }
  return by.map((tensor) => sums.get(tensor.id) ?? tf.zerosLike(tensor));
}

/** A loss and its gradients, with zeros for tensors that it does not depend on. Call it inside `tf.tidy`. */
export function differentiate(loss: () => tf.Tensor, by: tf.Tensor[]): { value: tf.Tensor; gradients: tf.Tensor[] } {
  const engine = tf.engine() as unknown as Recorder;
  if (engine.state.gradientDepth > 0) throw new Error("A gradient of a gradient must be written by hand.");
  engine.startTape();
  const tape = engine.state.activeTape as TapeNode[];
  try {
    let value: tf.Tensor;
    try {
      value = tf.tidy(loss);
    } finally {
      engine.endTape();
    }
    return { value, gradients: backpropagate(tape, value, by) };
  } finally {
    for (const { saved } of tape) tf.dispose(saved);
    engine.state.activeTape = null;
  }
}
