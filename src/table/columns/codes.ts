/** Numbers that stand for a missing value. One that a column establishes holds for the whole file. */

/** The numbers of a column, or of all the columns that one series runs across. */
export interface Pool {
  name: string;
  columns: Float64Array[];
}

export interface Ruled {
  pool: Pool;
  code: number;
  /** The last two are doubts: the file leans one way, and the user is asked. */
  verdict: "gap" | "likely-gap" | "likely-value";
  /** Whether it is suspect because of another column. */
  borrowed: boolean;
}

/** Codes in use that could as well be values, so they must always repeat and stand far off. */
const rarerCodes = new Set([-200, -777, -888, -998, -7777, -8888, -9998]);

function isNines(value: number): boolean {
  return /^-?9{2,}(?:\.9+)?$|^-999\.25$|^-?3276[78]$/.test(String(value)) || Math.abs(value) > 9e29;
}

/** Well-known codes such as -999 that lie far outside the range of the other values, and the ends of what is left. */
export function knownCodes(columns: Float64Array[]): { codes: number[]; ends: number[] } {
  const suspects = new Map<number, number>();
  let [low, high, others] = [Infinity, -Infinity, 0];
  const nines = new Map<number, boolean>();
  for (const values of columns) {
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (Number.isNaN(value)) continue;
      const size = Math.abs(value);
      if (
        size >= 99 &&
        (Math.floor(size) % 100 === 99 ||
          (value < 0 && rarerCodes.has(value)) ||
          size > 9e29 ||
          size === 32767 ||
          size === 32768)
      ) {
        if (!nines.has(value)) nines.set(value, isNines(value) || rarerCodes.has(value));
        if (nines.get(value)) {
          suspects.set(value, (suspects.get(value) ?? 0) + 1);
          continue;
        }
      }
      if (value < low) low = value;
      if (value > high) high = value;
      others++;
    }
  }
  const span = high - low;
  const codes = (others < 2 || suspects.size > 6 ? [] : [...suspects]).flatMap(([code, count]) => {
    if (rarerCodes.has(code)) return count > 1 && span > 0 && low - code > 3 * span ? [code] : [];
    // A column's largest value may be a true cap, as in top-coded incomes, so a high code must stand further off.
    const far =
      code < 0 ? low >= 0 || low - code > 2 * span : code - high > 4 * span && code > (code < 100 ? 9 : 4) * high;
    return far && (count > 1 || code <= -999 || (code >= 9999 && code > 50 * high)) ? [code] : [];
  });
  const kept = [...suspects.keys()].filter((value) => !codes.includes(value));
  return { codes, ends: [kept.reduce((a, b) => Math.min(a, b), low), kept.reduce((a, b) => Math.max(a, b), high)] };
}

/** A value, how often it stands in a pool, and the range of the rest. */
interface Standing {
  code: number;
  count: number;
  rest: number;
  low: number;
  high: number;
}

function standingOf({ columns }: Pool, code: number, without: number[]): Standing {
  let [count, rest, low, high] = [0, 0, Infinity, -Infinity];
  for (const values of columns) {
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (value === code) count++;
      else if (!Number.isNaN(value)) {
        if ((value < low || value > high) && without.includes(value)) continue;
        if (value < low) low = value;
        if (value > high) high = value;
        rest++;
      }
    }
  }
  return { code, count, rest, low, high };
}

/** In ranges of the rest; negative among them. */
function distanceOf({ code, low, high }: Standing): number {
  return Math.max(low - code, code - high) / Math.max(high - low, Math.abs(code) * 1e-9);
}

function isLoneNegative({ code, low, rest }: Standing): boolean {
  return code < 0 && low >= 0 && rest > 0;
}

function liesOutside(standing: Standing): boolean {
  const { code, low, high, rest } = standing;
  const margin = Math.max((high - low) / 4, Math.abs(code) / 10);
  return rest === 0 || isLoneNegative(standing) || Math.max(low - code, code - high) > margin;
}

/** The lowest and the highest value, where they repeat. */
function extremesOf(pool: Pool, known: ReturnType<typeof knownCodes>): Standing[] {
  // Zero is a measurement wherever it stands.
  const ends = [...new Set(known.ends)].filter((end) => end !== 0 && Number.isFinite(end));
  const repeats = (end: number): boolean =>
    pool.columns.length > 1 || looksChosen(end) || pool.columns[0].indexOf(end) !== pool.columns[0].lastIndexOf(end);
  return ends.filter(repeats).map((end) => standingOf(pool, end, known.codes));
}

function isAllNines(code: number): boolean {
  return isNines(code) || /^-(?:9|0(?=\.99))(?:\.9+)?$/.test(String(code));
}

/** Digits that people choose for a code: 8888, -6999, 65535, absolute zero. */
function looksChosen(code: number): boolean {
  return /^-?(?:(\d)\1{2,}(?:\.\1+)?|[67]999|99+[678]|65535|214748364[78]|4294967295)$|^-(?:\d999+(?:\.9+)?|273\.15)$/.test(
    String(code),
  );
}

/** So far off, and with such digits, that once is enough. */
function isWild(standing: Standing): boolean {
  const { code, rest, low, high } = standing;
  return rest >= 10 && high > low && Math.abs(code) > 999 && looksChosen(code) && distanceOf(standing) > 50;
}

function hasVariety({ columns }: Pool, least: number): boolean {
  const seen = new Set<number>();
  return columns.some((values) => values.some((value) => !Number.isNaN(value) && seen.add(value).size > least));
}

/** A station's height is repeated on each of its rows, like that of every other station. */
function isPerSeries({ columns: [values] }: Pool, count: number): boolean {
  if (values.filter((value, row) => value === values[row - 1]).length > 0.8 * values.length) return true;
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts.values()].filter((times) => times === count).length > 0.6 * counts.size;
}

function standsFarOff(pool: Pool, standing: Standing): boolean {
  const { code, count, rest, low, high } = standing;
  const far = code < low ? distanceOf(standing) > 3 && code < 0 : distanceOf(standing) > 4 && code > 4 * high;
  if (!far || count < 3 || rest < 10 || Math.abs(code) < 9) return false;
  return looksChosen(code) ? hasVariety(pool, 2) : hasVariety(pool, 5) && !isPerSeries(pool, count);
}

/** Whether nearly all of a value's rows are those in which another column has a code. */
function coincides(pool: Pool, code: number, gaps: Ruled[]): boolean {
  if (pool.columns.length > 1) return false;
  const rows: number[] = [];
  const [values] = pool.columns;
  for (let row = values.indexOf(code); row >= 0 && rows.length < 500; row = values.indexOf(code, row + 1))
    rows.push(row);
  return gaps.slice(0, 20).some((gap) => {
    const [other] = gap.pool.columns;
    if (gap.pool === pool || rows.filter((row) => other[row] === gap.code).length < 0.9 * rows.length) return false;
    // A code that fills its column coincides with anything.
    const share = other.reduce((count, value) => count + +(value === gap.code), 0) / other.length;
    return share < 0.6 && share ** rows.length < 0.01;
  });
}

/** Whether a value is far more frequent than the ten values nearest to it. */
function isHeaped({ columns }: Pool, { code, count, low, high }: Standing): boolean {
  if (count < 5) return false;
  const near = new Map<number, number>();
  for (const values of columns)
    for (const value of values)
      if (value !== code && Math.abs(value - code) < (high - low) / 4) near.set(value, (near.get(value) ?? 0) + 1);
  const nearest = [...near].sort(([a], [b]) => Math.abs(a - code) - Math.abs(b - code)).slice(0, 10);
  return count > 4 * Math.max(1, ...nearest.map(([, times]) => times));
}

/** Codes that pools establish: by their digits, by standing far off, or by the company they keep. */
function establish(pools: Pool[], isKept: (pool: Pool, code: number) => boolean): Ruled[] {
  const ruled: Ruled[] = [];
  const rule = (pool: Pool, code: number, verdict: Ruled["verdict"]): void => {
    if (!isKept(pool, code)) ruled.push({ pool, code, verdict, borrowed: false });
  };
  let open = pools.flatMap((pool) => {
    const known = knownCodes(pool.columns);
    for (const code of known.codes) rule(pool, code, "gap");
    return extremesOf(pool, known).map((standing) => ({ pool, standing, far: standsFarOff(pool, standing) }));
  });
  const settle = (isCode: (end: (typeof open)[number]) => boolean): void => {
    const found = new Set(open.filter((end) => (end.standing.count > 1 || isWild(end.standing)) && isCode(end)));
    for (const { pool, standing } of found) rule(pool, standing.code, "gap");
    open = open.filter((end) => !found.has(end));
  };
  const farOff = open.filter(({ far }) => far).map(({ standing }) => standing.code);
  const throughout = open.filter(({ standing }) => standing.rest === 0 && isNines(standing.code));
  settle(({ standing, far }) => {
    const { code, rest } = standing;
    if (isWild(standing)) return true;
    if (rest < 2) return isNines(code) && (code <= -999 || (rest === 0 && throughout.length > 2));
    if (isLoneNegative(standing) && isAllNines(code)) return distanceOf(standing) > 1;
    // A price and a total may share a large sum.
    const columns = code < 0 && Number.isInteger(code) ? 2 : 3;
    return far && (looksChosen(code) || farOff.filter((other) => other === code).length >= columns);
  });
  // Files that fill each field with nines have a code for each width: 99.0, 999, 9999.0.
  const signs = new Set(ruled.filter(({ code }) => isAllNines(code)).map(({ code }) => Math.sign(code)));
  settle(({ pool, standing }) => {
    const { code, rest } = standing;
    const kin = isAllNines(code) && signs.has(Math.sign(code));
    if (
      kin &&
      (rest === 0 || isLoneNegative(standing) || (distanceOf(standing) > 1 && code ** 2 > 4 * standing.high ** 2))
    )
      return true;
    return isLoneNegative(standing) && Number.isInteger(code) && coincides(pool, code, ruled);
  });
  for (const { pool, standing } of open.filter(({ far }) => far)) {
    // A large value may be a cap, and one with decimals a refund.
    const suspect = Number.isInteger(standing.code) && standing.code < 0;
    const likely = suspect && (isLoneNegative(standing) || distanceOf(standing) > 20);
    rule(pool, standing.code, likely ? "likely-gap" : "likely-value");
  }
  return ruled;
}

/** What each suspect number is in each pool. `isKept` tells what the user has already called a value. */
export function ruleOnCodes(pools: Pool[], isKept: (pool: Pool, code: number) => boolean): Ruled[] {
  const own = establish(pools, isKept);
  const gaps = own.filter(({ verdict }) => verdict === "gap");
  const codes = [...new Set(gaps.map(({ code }) => code))];
  const borrowed = pools.flatMap((pool) => {
    const settled = gaps.filter((gap) => gap.pool === pool).map(({ code }) => code);
    return codes.flatMap((code): Ruled[] => {
      if (settled.includes(code) || isKept(pool, code) || !pool.columns.some((values) => values.includes(code)))
        return [];
      const standing = standingOf(pool, code, codes);
      if (liesOutside(standing)) return [{ pool, code, verdict: "gap", borrowed: true }];
      // A column with a code of its own has no need of another's, and a counter passes through every number.
      const counts = standing.count === 1 && standing.rest === standing.high - standing.low;
      if (settled.length > 0 || counts) return [];
      const likely = isHeaped(pool, standing) || (standing.count > 1 && coincides(pool, code, gaps));
      return [{ pool, code, verdict: likely ? "likely-gap" : "likely-value", borrowed: true }];
    });
  });
  return [...own.filter(({ code, verdict }) => verdict === "gap" || !codes.includes(code)), ...borrowed];
}
