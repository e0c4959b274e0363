/** Seeded random streams. One seed forks into named streams, so that using one never shifts another. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  normal(): number;
  /** A whole number from 0 to `count` - 1. */
  integer(count: number): number;
  /** A stream that depends on this one's seed and the label alone, not on how much of this one was used. */
  fork(label: string | number): Random;
}

export function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}

/** The sfc32 generator, keyed by 64 bits so that millions of forks do not collide. */
class Stream implements Random {
  private a: number;
  private b: number;
  private c: number;
  private counter = 1;
  private spare = Number.NaN;

  constructor(
    private readonly low: number,
    private readonly high: number,
  ) {
    this.a = scramble(low);
    this.b = scramble(high);
    this.c = scramble(low ^ scramble(high + 1));
    for (let i = 0; i < 12; i++) this.uniform();
  }

  uniform(): number {
    const word = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + word) | 0;
    return (word >>> 0) / 2 ** 32;
  }

  /** Marsaglia's polar method, which yields two values a round. */
  normal(): number {
    const spare = this.spare;
    this.spare = Number.NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1 || radius === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spare = v * factor;
      return u * factor;
    }
  }

  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  fork(label: string | number): Random {
    let { low, high } = this;
    for (const character of `/${label}`) {
      low = scramble(low + character.charCodeAt(0) + high);
      high = scramble(high ^ (low + 0x9e3779b9));
    }
    return new Stream(low, high);
  }
}

export function createRandom(seed: number): Random {
  return new Stream(seed | 0, Math.floor(seed / 2 ** 32) ^ 0x5bd1e995);
}

export function normals(length: number, random: Random): Float32Array {
  const values = new Float32Array(length);
  for (let i = 0; i < length; i++) values[i] = random.normal();
  return values;
}

/** Shuffles in place, and returns the same list. */
export function shuffle<List extends { length: number; [index: number]: unknown }>(list: List, random: Random): List {
  for (let i = list.length - 1; i > 0; i--) {
    const j = random.integer(i + 1);
    const held = list[i];
    list[i] = list[j];
    list[j] = held;
  }
  return list;
}

/** Random picks among `count` things, with each repeat moved on to the next thing that is free, while any is. */
export function unrepeated(picks: number[], count: number): number[] {
  const taken = new Set<number>();
  return picks.map((pick) => {
    if (taken.size === count) taken.clear();
    let free = pick % count;
    while (taken.has(free)) free = (free + 1) % count;
    taken.add(free);
    return free;
  });
}
