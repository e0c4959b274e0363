import { mapEvents } from "../apply.ts";
import type { FitEvent } from "../contract.ts";

/** Work that yields the share of it done. */
type Part<Result> = Generator<number, Result> | AsyncGenerator<number, Result>;

/** Passes on a part's progress as the stretch `from` to `to` of the whole. */
export async function* within<Result>(from: number, to: number, part: Part<Result>): AsyncGenerator<number, Result> {
  return yield* mapEvents(part as AsyncGenerator<number, Result>, (done) => from + done * (to - from));
}

/** A part's progress as the events of a fit. */
export function stage<Result>(
  name: string,
  from: number,
  to: number,
  part: Part<Result>,
): AsyncGenerator<FitEvent<never>, Result> {
  return mapEvents(within(from, to, part), (done): FitEvent<never> => ({ type: "progress", stage: name, done }));
}

/** Passes on a fit's events, and before each of them whatever has been put into `news` meanwhile. */
export async function* withNews<Event, Result>(
  news: Event[],
  source: AsyncGenerator<Event, Result>,
): AsyncGenerator<Event, Result> {
  try {
    for (;;) {
      const next = await source.next();
      yield* news.splice(0);
      if (next.done) return next.value;
      yield next.value;
    }
  } finally {
    await source.return(undefined as Result);
  }
}
