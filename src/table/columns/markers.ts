/** Texts and codes that stand for a missing value. */

const marker =
  /^(?:|n\/a|n\.a\.?|<na>|null|\(null\)|\\n|\?+|\.{1,3}|[-–—]{1,3}|#(?:n\/a|na|nv|value!|div\/0!|ref!|num!|null!|name\?))$/i;

/** Case matters here: Na is sodium and Nan a name. */
const casedMarker = /^(?:NA|na|-?(?:NaN|nan|NAN)|NaT)$/;

/** These could be the names of categories, so they mark gaps only among numbers. */
const markerAmongNumbers =
  /^(?:na|nan|none|nil|missing|unknown|undefined|n\.?d\.?|no data|error|[-+]?inf(?:inity)?|[-+]?∞|\*+|#+)$/i;

export function isMarker(text: string): boolean {
  return text.length < 10 && (marker.test(text) || casedMarker.test(text));
}

export function isMarkerAmongNumbers(text: string): boolean {
  return markerAmongNumbers.test(text);
}

/** Codes in use that could as well be values, so they must always repeat and stand far off. */
const rarerCodes = new Set([-200, -777, -888, -998, -7777, -8888, -9998]);

function isNines(value: number): boolean {
  return /^-?9{2,}(?:\.9+)?$|^-999\.25$|^-?3276[78]$/.test(String(value)) || Math.abs(value) > 9e29;
}

/** Codes such as -999 that lie far outside the range of a column's other values. */
export function missingCodes(values: Float64Array): number[] {
  const suspects = new Map<number, number>();
  let [low, high, others] = [Infinity, -Infinity, 0];
  const nines = new Map<number, boolean>();
  for (const value of values) {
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
    low = Math.min(low, value);
    high = Math.max(high, value);
    others++;
  }
  if (others < 2 || suspects.size > 6) return [];
  const span = high - low;
  return [...suspects].flatMap(([code, count]) => {
    if (rarerCodes.has(code)) return count > 1 && span > 0 && low - code > 3 * span ? [code] : [];
    // A column's largest value may be a true cap, as in top-coded incomes, so a high code must stand further off.
    const far =
      code < 0 ? low >= 0 || low - code > 2 * span : code - high > 4 * span && code > (code < 100 ? 9 : 4) * high;
    return far && (count > 1 || code <= -999 || (code >= 9999 && code > 50 * high)) ? [code] : [];
  });
}
