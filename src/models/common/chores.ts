import type { Chore, Crew } from "../chore.ts";
import { within } from "./progress.ts";

/** Does them here, one after another. */
export const alone: Crew = async function* <Input, Output>(
  chore: Chore<Input, Output>,
  inputs: Input[],
  onDone?: (output: Output, index: number) => void,
): AsyncGenerator<number, Output[]> {
  const outputs: Output[] = [];
  for (const [index, input] of inputs.entries()) {
    outputs.push(yield* within(index / inputs.length, (index + 1) / inputs.length, chore.run(input)));
    onDone?.(outputs[index], index);
    yield (index + 1) / inputs.length;
  }
  return outputs;
};
