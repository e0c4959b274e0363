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
