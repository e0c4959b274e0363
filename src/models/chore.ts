/** A part of a fit that depends on its input alone, so that any thread may do it. Input and output are plain data. */
export interface Chore<Input = unknown, Output = unknown> {
  /** By which another thread finds it among its model's chores. */
  name: string;
  /** Yields the share done. */
  run(input: Input): Generator<number, Output> | AsyncGenerator<number, Output>;
}

/** Does a chore for each input, yielding the share done. `onDone` hears of the outputs in no fixed order. */
export type Crew = <Input, Output>(
  chore: Chore<Input, Output>,
  inputs: Input[],
  onDone?: (output: Output, index: number) => void,
) => AsyncGenerator<number, Output[]>;
