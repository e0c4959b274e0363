/** What the page learns of a file: how it was read, or how far reading got, and where its gaps are. */
import { LacunaError } from "../../errors.ts";
import { defaultMask } from "../../mask/hide.ts";
import {
  type CoMissingness,
  columnShares,
  gapLengths,
  type LengthBin,
  type MissingnessMatrix,
  missingnessMatrix,
} from "../../mask/missingness.ts";
import type { MaskSpec } from "../../mask/spec.ts";
import type { Dataset } from "../../table/dataset.ts";
import { describeTable, type TableSummary } from "../../table/describe.ts";
import { type Glance, glanceAt } from "../../table/glance.ts";
import type { ReadOptions } from "../../table/options.ts";
import { readTable, type Table } from "../../table/read.ts";
import type { OpenSource, Source } from "../source.ts";

export interface OpenedFile {
  summary: TableSummary;
  data: Dataset;
  defaultMask: MaskSpec;
}

/** A file that gives no data set as it is now read. It has a summary if it gives a table, if need be without some options. */
export interface Unread extends Glance {
  summary: TableSummary | null;
}

export interface Gaps {
  matrix: MissingnessMatrix;
  /** Per feature, the share of its rows that are gaps. */
  shares: Float32Array;
  lengths: LengthBin[];
  hiddenLengths: LengthBin[];
  together: CoMissingness;
}

const MATRIX_BINS = 480;

/** Its values are a copy, which can be handed over. */
export function openedFile({ table, data }: OpenSource): OpenedFile {
  return {
    summary: describeTable(table),
    data: { ...data, values: data.values.slice() },
    defaultMask: defaultMask(data),
  };
}

/** Options that can make a readable file unreadable, in the order in which they are set aside. */
const RISKY: (keyof ReadOptions)[][] = [
  [],
  ["timeColumns", "timeFormat", "idColumns", "labelColumn", "long", "timeAcross", "dataKind", "addAbsentRows"],
  ["kinds", "columns", "ignore", "notMissing", "notMissingIn", "dateOrder", "decimal"],
  ["rename"],
];

/** The table as far as the options allow, so that the controls that would mend a wrong choice stay in sight. */
async function nearestTable({ bytes, name, options }: Source): Promise<Table | null> {
  const left = { ...options };
  for (const keys of RISKY) {
    if (keys.length > 0 && !keys.some((key) => key in left)) continue;
    for (const key of keys) delete left[key];
    try {
      return await readTable(bytes, name, left);
    } catch (error) {
      if (!(error instanceof LacunaError)) throw error;
    }
  }
  return null;
}

export async function readPartly(source: Source): Promise<{ table: Table | null; unread: Unread }> {
  const { bytes, name, options } = source;
  const table = await nearestTable(source);
  return { table, unread: { ...(await glanceAt(bytes, name, options)), summary: table && describeTable(table) } };
}

export function gapsIn(data: Dataset, hidden: Uint8Array, together: CoMissingness): Gaps {
  return {
    matrix: missingnessMatrix(data, MATRIX_BINS, hidden),
    shares: columnShares(data).missing,
    lengths: gapLengths(data),
    hiddenLengths: gapLengths(data, hidden),
    together,
  };
}
