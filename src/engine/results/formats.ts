import type { WriteOptions, WrittenFile } from "../../table/write.ts";
import type { Outcome } from "../run/perform.ts";
import type { OpenSource } from "../source.ts";
import { writeOutcome } from "./export.ts";

export interface ExportOptions extends Omit<WriteOptions, "parquet"> {
  /** By default Parquet for Parquet. "csv" is text in the input's own layout. */
  format?: "csv" | "parquet";
}

/** The outcome's table in the format asked for. The Parquet writer is loaded only when it is needed. */
export async function exportOutcome(
  source: OpenSource,
  outcome: Outcome,
  options: ExportOptions,
): Promise<WrittenFile> {
  if ((options.format ?? source.table.source.format) !== "parquet") return writeOutcome(source, outcome, options);
  const { parquetOf } = await import("../../table/output/parquet/table.ts");
  return writeOutcome(source, outcome, { ...options, parquet: parquetOf });
}
