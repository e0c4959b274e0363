/** Training examples: a sensor is taken out of the network, wholly or in part, to be restored from the others. */
import type { Random } from "../../../numeric/random.ts";
import type { Window } from "../../../table/windows.ts";
import { type Field, hasValue, type Scene, type Station } from "./scenes.ts";

export interface Example extends Scene {
  /** The target's tokens before any were hidden. */
  truth: Float32Array;
}

const VIRTUAL_SHARE = 0.5;
/** The greatest share of the other sensors that is switched off, and the share of examples with an outage of all. */
const MOST_OFF = 0.4;
const BLACKOUT_SHARE = 0.1;
const MOST_TRIES = 200;

/** A window and a sensor with something to restore, unless the file has next to none. */
export function pickTarget(field: Field, windows: Window[], random: Random): { sensor: number; window: Window } {
  for (let tries = 1; ; tries++) {
    const [sensor, window] = [random.integer(field.sensors.length), windows[random.integer(windows.length)]];
    if (tries === MOST_TRIES || hasValue(field.tokensOf(sensor, window))) return { sensor, window };
  }
}

function hiding<Seen extends Station>(station: Seen, hidden: (at: number) => boolean): Seen {
  return { ...station, tokens: station.tokens.map((value, at) => (hidden(at) ? Number.NaN : value)) };
}

export function drawExample(field: Field, windows: Window[], fourier: boolean, random: Random): Example {
  const { sensor, window } = pickTarget(field, windows, random);
  const truth = field.tokensOf(sensor, window);
  const off = MOST_OFF * random.uniform() ** 2;
  const { target, context } = field.scene(sensor, window, () => random.uniform() >= off);
  if (fourier) return { target, context, truth };

  const { rows } = field.tokeniser;
  const channels = truth.length / rows;
  const length = 1 + random.integer(rows - 1);
  const first = random.integer(rows - length + 1);
  const inBlock = (at: number): boolean => at >= first * channels && at < (first + length) * channels;
  const [share, channel] = [random.uniform(), random.integer(channels)];
  const partial = [
    inBlock,
    (): boolean => random.uniform() < share,
    (at: number): boolean => inBlock(at) && at % channels === channel,
  ];
  const blackout = random.uniform() < BLACKOUT_SHARE;
  const hidden =
    random.uniform() < VIRTUAL_SHARE ? (): boolean => true : partial[blackout ? 0 : random.integer(partial.length)];
  return {
    target: hiding(target, hidden),
    context: blackout ? context.map((other) => hiding(other, inBlock)) : context,
    truth,
  };
}
