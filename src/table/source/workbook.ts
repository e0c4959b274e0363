import { unzipSync } from "fflate";
import { LacunaError } from "../../errors.ts";
import { csvLine } from "../grid/quote.ts";
import { checkBytes, checkCells } from "../limits.ts";
import type { Reading } from "../table.ts";
import { formatIso } from "../time/format.ts";
import { listed, quoted } from "../wording.ts";

const excelDayZero = Date.UTC(1899, 11, 30);
const day = 86_400_000;

function textOf(cell: unknown): string {
  if (cell instanceof Date) {
    // Excel holds times as fractions of a day, which land a little off the second.
    const stamp = Math.round(cell.getTime() / 10) * 10;
    if (Number.isNaN(stamp)) return "";
    if (stamp >= excelDayZero && stamp < excelDayZero + day) return new Date(stamp).toISOString().slice(11, 19);
    return formatIso(stamp, stamp % day !== 0);
  }
  return typeof cell === "number" ? String(Number(cell.toPrecision(15))) : String(cell ?? "");
}

async function sheetsOf(bytes: Uint8Array, name: string): Promise<{ sheet: string; data: unknown[][] }[]> {
  try {
    let unpacked = 0;
    unzipSync(bytes, {
      filter: (entry) => {
        unpacked += entry.originalSize;
        checkBytes(unpacked, `Unpacked, ${name}`);
        return false;
      },
    });
    const { default: readWorkbook } = await import("read-excel-file/universal");
    return await readWorkbook(new Uint8Array(bytes).buffer, { trim: false });
  } catch (cause) {
    if (cause instanceof LacunaError) throw cause;
    throw new LacunaError(`${name} is a damaged workbook or another kind of archive; save it as xlsx or CSV.`, {
      cause,
    });
  }
}

/** One sheet as CSV text: the chosen one, or else the one with the most cells. */
export async function workbookText(
  bytes: Uint8Array,
  { name, options, notes }: Reading,
): Promise<{ text: string; sheets: string[]; sheet: string }> {
  const all = await sheetsOf(bytes, name);
  const sheets = all.map(({ sheet }) => sheet);
  const sizes = all.map(({ data }) => data.length * (data[0]?.length ?? 0));
  const asked = options.sheet;
  let index = sizes.indexOf(Math.max(...sizes));
  if (asked !== undefined) index = sheets.includes(asked as string) ? sheets.indexOf(asked as string) : +asked - 1;
  if (!all[index]) throw new LacunaError(`${name} has no sheet ${quoted(`${asked ?? 1}`)}; it has ${listed(sheets)}.`);
  if (asked === undefined && sheets.length > 1) {
    notes.push(`Read the largest sheet, ${quoted(sheets[index])}, out of ${listed(sheets)}.`);
  }
  checkCells(sizes[index], name);
  return { text: all[index].data.map((row) => csvLine(row.map(textOf))).join(""), sheets, sheet: sheets[index] };
}
