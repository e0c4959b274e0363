/** Columns of plain text as a Parquet file. */
import type { SchemaElement } from "hyparquet";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { LacunaError } from "../../../errors.ts";
import { bare, kindOf } from "../../source/parquet/kinds.ts";
import type { StoredColumn, StoredSchema } from "../../source/parquet/stored.ts";
import { counted, quoted } from "../../wording.ts";
import { parserOf } from "./values.ts";

/** The writer has its own copy of the reader's types, which may be a release behind. */
type WriterSchema = ParquetWriter["schema"];

export interface ParquetFile {
  bytes: Uint8Array;
  notes: string[];
}

export interface TextColumn extends StoredColumn {
  texts: (string | null)[];
}

/** The column's own type, unless the writer lacks it or its new cells do not fit it. */
function writable({ element, texts }: TextColumn, notes: string[]): SchemaElement {
  const { name, type, repetition_type, converted_type } = element;
  const kind = kindOf(element);
  let own = element;
  if (type === "INT96") {
    const unit = texts.some((text) => /\.\d{7}/.test(text ?? "")) ? "NANOS" : "MICROS";
    own = { ...own, type: "INT64", logical_type: { type: "TIMESTAMP", unit, isAdjustedToUTC: false } };
    notes.push(`The times in ${quoted(name)} were of the retired type INT96, and are written as INT64.`);
  }
  if (kind.is === "decimal" && !converted_type) {
    own = { ...own, converted_type: "DECIMAL", scale: kind.scale, precision: kind.precision };
  }
  if (repetition_type === "REQUIRED" && texts.includes(null)) {
    own = { ...own, repetition_type: "OPTIONAL" };
    notes.push(`${quoted(name)} now allows nulls, since some of its cells are empty.`);
  }
  return own;
}

function valuesOf(column: TextColumn, notes: string[]): unknown[] {
  const { name } = column.element;
  let clamped = 0;
  const parse = parserOf(column, () => clamped++);
  const values = column.texts.map((text) => {
    try {
      return text === null ? null : parse(text);
    } catch (cause) {
      throw new LacunaError(`${quoted(text ?? "")} does not fit the type of ${quoted(name)}; write CSV instead.`, {
        cause,
      });
    }
  });
  if (clamped > 0)
    notes.push(`Moved ${counted(clamped, "value")} of ${quoted(name)} into the range that its type holds.`);
  return values;
}

export function parquetFile(columns: TextColumn[], source?: StoredSchema): ParquetFile {
  const notes: string[] = [];
  const elements = columns.map((column) => writable(column, notes));
  const root = { name: "schema", ...source?.root, num_children: elements.length };
  const same =
    elements.length === source?.columns.length && elements.every((each, at) => each === source.columns[at].element);
  // Arrow and Spark keep a copy of the schema, which would now contradict the file.
  const kvMetadata = source?.metadata.filter(({ key }) => same || !/^ARROW:|spark|avro/.test(key));
  // The writer would encode JSON and shapes a second time.
  const opaque = elements.map((each) => kindOf(each).is === "bytes" && each.converted_type !== "UTF8");
  const writer = new ByteWriter();
  const file = new ParquetWriter({
    writer,
    schema: [root, ...elements.map((each, at) => (opaque[at] ? bare(each) : each))] as WriterSchema,
    kvMetadata: kvMetadata?.length ? kvMetadata : undefined,
  });
  file.write({
    columnData: columns.map((column, at) => ({
      name: column.element.name,
      data: valuesOf({ ...column, element: elements[at] }, notes),
      statistics: !opaque[at],
    })),
    rowGroupSize: 100_000,
  });
  file.schema = [root, ...elements] as WriterSchema;
  file.finish();
  return { bytes: new Uint8Array(writer.getBuffer()), notes };
}
