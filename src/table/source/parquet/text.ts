import { type FileMetaData, parquetMetadata, parquetRead, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { LacunaError } from "../../../errors.ts";
import { isMarker } from "../../columns/markers.ts";
import { isData } from "../../grid/cells.ts";
import { csvLine, quoteField } from "../../grid/quote.ts";
import { checkBytes, checkCells, checkColumns } from "../../limits.ts";
import type { Reading } from "../../table.ts";
import { listed } from "../../wording.ts";
import { bare, kindOf } from "./kinds.ts";
import { unpackedSize } from "./pages.ts";
import { isText, spellerOf } from "./spell.ts";
import type { StoredSchema } from "./stored.ts";

/** Refuses from the footer alone, before anything is unpacked. */
function checkReadable(metadata: FileMetaData, name: string): void {
  const { children } = parquetSchema(metadata);
  const nested = children.filter(({ element }) => !element.type || element.repetition_type === "REPEATED");
  if (nested.length > 0) {
    throw new LacunaError(
      `${name} has lists, maps or structs in ${listed(nested.map(({ element }) => element.name))}; flatten or drop those columns, so that each cell holds one value.`,
    );
  }
  checkColumns(children.length, name);
  checkCells(children.length * Number(metadata.num_rows), name);
  const rows = metadata.row_groups.reduce((sum, group) => sum + group.num_rows, 0n);
  if (rows !== metadata.num_rows) throw new Error("The row groups do not add up");
  if (rows === 0n) throw new LacunaError(`${name} has no rows.`);
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []));
  const unknown = chunks.find(({ codec }) => codec && codec !== "UNCOMPRESSED" && !(codec in compressors));
  if (unknown)
    throw new LacunaError(`${name} is compressed with ${unknown.codec}; save it with Snappy, gzip or Zstandard.`);
}

async function readValues(file: ArrayBuffer, metadata: FileMetaData): Promise<unknown[][]> {
  const [root, ...elements] = metadata.schema;
  const rows = Number(metadata.num_rows);
  const columns = new Map(elements.map(({ name }) => [name, new Array<unknown>(rows).fill(null)]));
  let cells = 0;
  const converted = ["FLOAT16", "UUID"];
  const schema = [
    root,
    ...elements.map((each) => (converted.includes(each.logical_type?.type ?? "") ? each : bare(each))),
  ];
  await parquetRead({
    file,
    metadata: { ...metadata, schema },
    compressors,
    utf8: false,
    parsers: { timestampFromNanoseconds: (nanoseconds) => nanoseconds },
    onChunk: ({ columnName, columnData, rowStart }) => {
      const values = columns.get(columnName) ?? [];
      for (let at = 0; at < columnData.length; at++) values[rowStart + at] = columnData[at] ?? null;
      cells += columnData.length;
    },
  });
  if (cells !== rows * elements.length) throw new Error("The columns are not all as long as the footer says");
  return [...columns.values()];
}

interface ParquetText {
  text: string;
  parquet: StoredSchema;
  /** Texts such as "NA" among words. The format has nulls of its own, so these are values. */
  notMissing: string[];
}

async function readText(bytes: Uint8Array, { name, notes, options }: Reading): Promise<ParquetText> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file, { geoparquet: false });
  checkReadable(metadata, name);
  checkBytes(unpackedSize(file, metadata), `Unpacked, ${name}`);
  const values = await readValues(file, metadata);
  const [root, ...elements] = metadata.schema;
  const isBytes = elements.map((element) => kindOf(element).is === "bytes");
  const columns = elements.map((element, at) => ({ element, binary: isBytes[at] && !values[at].every(isText) }));
  const spellers = columns.map((column, at) => spellerOf(column, values[at]));
  const markers = columns.map(() => new Set<string>());
  const hasWords = columns.map(() => false);
  const lines = [csvLine(elements.map((element) => element.name))];
  let size = 0;
  for (let row = 0; row < metadata.num_rows; row++) {
    const fields = spellers.map((spell, at) => {
      if (values[at][row] === null) return "";
      const text = spell(values[at][row] as never);
      if (!isBytes[at]) return text;
      if (isMarker(text)) markers[at].add(text);
      else hasWords[at] ||= !isData(text);
      // Quotes tell an empty string from a null.
      return quoteField(text, ",", text === "");
    });
    const line = `${fields.join(",") || '""'}\n`;
    size += line.length;
    checkBytes(size, `Unpacked, ${name}`);
    lines.push(line);
  }
  const found = new Set(markers.flatMap((own, at) => (hasWords[at] ? [...own] : [])));
  const notMissing = [...found].filter((text) => !/^(nan)?$/i.test(text) && !options.missing?.includes(text));
  if (notMissing.length > 0)
    notes.push(`Kept as text, since Parquet marks its gaps with nulls: ${listed(notMissing)}.`);
  return { text: lines.join(""), parquet: { root, columns, metadata: metadata.key_value_metadata ?? [] }, notMissing };
}

/** A flat Parquet file as CSV text. */
export async function parquetText(bytes: Uint8Array, reading: Reading): Promise<ParquetText> {
  try {
    return await readText(bytes, reading);
  } catch (cause) {
    if (cause instanceof LacunaError) throw cause;
    throw new LacunaError(`${reading.name} is a damaged or incomplete Parquet file; fetch or save it again.`, {
      cause,
    });
  }
}
