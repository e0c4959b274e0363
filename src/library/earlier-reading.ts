/** A saved model keeps working on files of the layout that it was fitted to, although they are now read differently. */
import { fitIn } from "../engine/run/reuse.ts";
import { loadDocument } from "../engine/saved/document.ts";
import type { NamedBytes, Source } from "../engine/source.ts";
import { LacunaError } from "../errors.ts";
import { checkSameColumns } from "../prepare/coding.ts";
import { readTable, type Table } from "../table/read.ts";

/** The file as Lacuna 0.1 read it, if only that reading has the saved model's columns. */
export async function earlierReading(source: Source, table: Table, saved: NamedBytes): Promise<Table | null> {
  if (source.options.edition !== undefined) return null;
  const { coding } = fitIn(loadDocument(saved), saved.name).trained;
  const check = ({ features }: Table): void =>
    checkSameColumns(
      coding,
      features.map(({ feature }) => feature),
    );
  const unlessRefused = <Result>(attempt: () => Promise<Result>): Promise<Result | null> =>
    attempt().catch((error) => {
      if (error instanceof LacunaError) return null;
      throw error;
    });
  if ((await unlessRefused(async () => check(table))) !== null) return null;
  return unlessRefused(async () => {
    const earlier = await readTable(source.bytes, source.name, { ...source.options, edition: 1 });
    check(earlier);
    return earlier;
  });
}
