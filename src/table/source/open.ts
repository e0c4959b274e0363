/** Turns any supported file into delimited text, so that one reader serves them all. */
import { Gunzip } from "fflate";
import { LacunaError } from "../../errors.ts";
import { checkBytes } from "../limits.ts";
import type { ReadOptions } from "../options.ts";
import type { Reading, Source } from "../table.ts";
import { decodeText } from "./encoding.ts";
import { jsonText, looksLikeJson } from "./json.ts";

const unsupported: [signature: string, what: string][] = [
  ["\xd0\xcf\x11\xe0", "an old or password-protected Excel workbook"],
  ["%PDF-", "a PDF"],
];

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

/** A text file may begin with these letters too, but has no control characters beside them. */
function isParquet(bytes: Uint8Array): boolean {
  return startsWith(bytes, "PAR1") && (bytes[4] === 0x15 || bytes.at(-5) === 0);
}

/** Unpacks in small pieces, so that an oversized file is refused before it fills the memory. */
function gunzip(bytes: Uint8Array, name: string): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    size += chunk.length;
    checkBytes(size, `Unpacked, ${name}`);
    chunks.push(chunk);
  });
  try {
    const piece = 2 ** 15;
    for (let at = 0; at < bytes.length; at += piece)
      stream.push(bytes.subarray(at, at + piece), at + piece >= bytes.length);
  } catch (cause) {
    if (cause instanceof LacunaError) throw cause;
    throw new LacunaError(`${name} is a damaged or incomplete gzip file; fetch or pack it again.`, { cause });
  }
  const whole = new Uint8Array(size);
  for (const chunk of chunks.reverse()) {
    size -= chunk.length;
    whole.set(chunk, size);
  }
  return whole;
}

/** `known` holds what the format itself settles. */
export async function openSource(
  packed: Uint8Array,
  reading: Reading,
): Promise<{ text: string; source: Source; known: ReadOptions }> {
  const { name } = reading;
  checkBytes(packed.length, name);
  const gzip = startsWith(packed, "\x1f\x8b");
  const bytes = gzip ? gunzip(packed, name) : packed;
  if (startsWith(bytes, "PARE") && bytes.at(-5) === 0) {
    throw new LacunaError(`${name} is an encrypted Parquet file; save it without encryption.`);
  }
  for (const [signature, what] of unsupported) {
    if (startsWith(bytes, signature)) throw new LacunaError(`${name} is ${what}; save the table as CSV or xlsx.`);
  }
  const plain = { gzip, encoding: "utf-8", byteOrderMark: false, sheets: [], sheet: null };
  if (startsWith(bytes, "PK\x03\x04")) {
    const { workbookText } = await import("./workbook/text.ts");
    const { text, ...sheets } = workbookText(bytes, reading);
    return { text, source: { ...plain, ...sheets, format: "xlsx" }, known: { separator: "," } };
  }
  if (isParquet(bytes)) {
    const { parquetText } = await import("./parquet/text.ts");
    const { text, parquet, notMissing } = await parquetText(bytes, reading);
    const known = { separator: ",", headerLine: 1, unitsRow: false, footerRows: 0, decimal: ".", notMissing } as const;
    return { text, source: { ...plain, format: "parquet", parquet }, known };
  }
  const { text, ...encoding } = decodeText(bytes, reading);
  if (/^\s*<(!doctype|html|\?xml)/i.test(text.slice(0, 200))) {
    throw new LacunaError(`${name} is a web page or XML, not a table; save the table as CSV or xlsx.`);
  }
  if (!looksLikeJson(text)) return { text, source: { ...plain, ...encoding, format: "text" }, known: {} };
  const json = jsonText(text, name);
  return {
    text: json.text,
    source: { ...plain, ...encoding, format: "json" },
    known: { separator: ",", footerRows: 0, ...(json.named && { headerLine: 1, unitsRow: false }) },
  };
}
