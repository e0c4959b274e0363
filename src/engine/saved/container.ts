/** The `.lacuna` container: a zip of a JSON document, the typed arrays it refers to, and a checksum of both. */
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";

const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
const MOST_BYTES = 1e9;
/** A fixed date, so that equal contents give equal files. */
const MODIFIED = new Date(2000, 0, 1);

interface ArrayReference {
  $array: keyof typeof ARRAY_TYPES;
  offset: number;
  bytes: number;
}

/** FNV-1a. The zip reader checks none of its own. */
function checksum(...parts: Uint8Array[]): string {
  let hash = 0x811c9dc5;
  for (const part of parts) for (let i = 0; i < part.length; i++) hash = Math.imul(hash ^ part[i], 0x01000193);
  return (hash >>> 0).toString(16);
}

export function pack(document: unknown): Uint8Array {
  const views: [view: ArrayBufferView, offset: number][] = [];
  let size = 0;
  const text = JSON.stringify(document, function (this: Record<string, unknown>, key, converted) {
    const value = this[key];
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return converted;
    const $array = Object.entries(ARRAY_TYPES).find(([, type]) => value instanceof type)?.[0];
    views.push([value, size]);
    size += value.byteLength;
    return { $array, offset: size - value.byteLength, bytes: value.byteLength };
  });
  const arrays = new Uint8Array(size);
  for (const [view, offset] of views) arrays.set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength), offset);
  const json = strToU8(text);
  const entries = { "lacuna.json": json, "arrays.bin": arrays, checksum: strToU8(checksum(json, arrays)) };
  return zipSync(entries, { level: 1, mtime: MODIFIED });
}

/** Whether the bytes begin as our zips do, which tells them from a workbook. */
export function isPacked(bytes: Uint8Array): boolean {
  return strFromU8(bytes.subarray(0, 2), true) === "PK" && strFromU8(bytes.subarray(30, 41), true) === "lacuna.json";
}

/** Throws when the bytes are not a whole, unaltered container. */
export function unpack(bytes: Uint8Array): unknown {
  const entries = unzipSync(bytes, { filter: (entry) => entry.originalSize <= MOST_BYTES });
  const [json, arrays] = [entries["lacuna.json"], entries["arrays.bin"]];
  if (strFromU8(entries.checksum) !== checksum(json, arrays)) throw new RangeError("The checksum does not match.");
  return JSON.parse(strFromU8(json), (_key, value) => {
    if (typeof value?.$number === "string") return Number(value.$number);
    if (typeof value?.$array !== "string") return value;
    const { $array, offset, bytes: length } = value as ArrayReference;
    return new ARRAY_TYPES[$array](Uint8Array.prototype.slice.call(arrays, offset, offset + length).buffer);
  });
}
