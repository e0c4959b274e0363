/** The parts of an xlsx archive that its sheets share. */
import { unzipSync } from "fflate";
import { checkBytes } from "../../limits.ts";
import { builtInFormat, type CellFormat, DURATION_UNITS, formatOf } from "./cell-formats.ts";
import { type Attributes, RichText, walk } from "./xml.ts";

export interface SheetEntry {
  name: string;
  hidden: boolean;
  xml(): string;
}

export interface Book {
  /** Without those that hold only a chart. */
  sheets: SheetEntry[];
  strings: string[];
  /** By a cell's style number. */
  formats: CellFormat[];
  from1904: boolean;
  /** Whether its writer left the formulas for a spreadsheet program to compute. */
  uncomputed: boolean;
}

/** Unpacks on this thread: fflate's asynchronous calls start `blob:` workers, which the page's policy forbids. */
function partReader(bytes: Uint8Array, name: string): (path: string | undefined) => string {
  let unpacked = 0;
  unzipSync(bytes, {
    filter: (entry) => {
      unpacked += entry.originalSize;
      checkBytes(unpacked, `Unpacked, ${name}`);
      return false;
    },
  });
  const plain = (path: string): string => path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
  return (path) => {
    if (path === undefined) return "";
    const [part] = Object.values(unzipSync(bytes, { filter: (entry) => plain(entry.name) === plain(path) }));
    return new TextDecoder(part?.[0] === 0xff ? "utf-16le" : "utf-8").decode(part);
  };
}

function elements(xml: string, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walk(xml, { open: (name, attributes) => name === wanted && found.push(attributes()) });
  return found;
}

function stringsOf(xml: string): string[] {
  const strings: string[] = [];
  const rich = new RichText();
  walk(xml, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === "si" ? strings.push(rich.take()) : rich.close(name, text)),
  });
  return strings;
}

function formatsOf(xml: string, firstEdition: boolean): CellFormat[] {
  const own = new Map<string | undefined, CellFormat>();
  const formats: CellFormat[] = [];
  let list = "";
  walk(xml, {
    open: (name, attributes) => {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(name)) list = name;
      const { numFmtId, formatCode = "" } = attributes();
      if (name === "numFmt" && list === "numFmts")
        own.set(numFmtId, firstEdition && /ym|my|md|dm/i.test(formatCode) ? "number" : formatOf(formatCode));
      if (name === "xf" && list === "cellXfs") formats.push(own.get(numFmtId) ?? builtInFormat(Number(numFmtId)));
    },
  });
  return firstEdition ? formats.map((format) => (format in DURATION_UNITS ? "date" : format)) : formats;
}

/** Lacuna 0.1 saw no hidden sheet, no duration and no date without separators, and its projects are read as they were. */
export function openBook(bytes: Uint8Array, name: string, firstEdition = false): Book {
  const part = partReader(bytes, name);
  const linksOf = (owner: string): { id?: string; kind?: string; path: string }[] =>
    elements(part(owner.replace(/[^/]*$/, "_rels/$&.rels")), "Relationship").map(({ Id, Type, Target = "" }) => ({
      id: Id,
      kind: Type?.split("/").pop(),
      path: decodeURI(new URL(Target, `file://${owner}`).pathname),
    }));
  const main = linksOf("/").find(({ kind }) => kind === "officeDocument")?.path ?? "/xl/workbook.xml";
  const [xml, links] = [part(main), linksOf(main)];
  const linked = (wanted: string): string => part(links.find(({ kind }) => kind === wanted)?.path);
  const isOn = (element: string, key: string): boolean =>
    elements(xml, element).some((attributes) => /^(1|true)$/i.test(attributes[key] ?? ""));
  const sheets = elements(xml, "sheet").flatMap(({ name = "", state = "visible", id }) => {
    const link = links.find((each) => each.id === id && each.kind === "worksheet");
    return link ? [{ name, hidden: !firstEdition && state !== "visible", xml: () => part(link.path) }] : [];
  });
  return {
    sheets,
    strings: stringsOf(linked("sharedStrings")),
    formats: formatsOf(linked("styles"), firstEdition),
    from1904: isOn("workbookPr", "date1904"),
    uncomputed: !firstEdition && isOn("calcPr", "fullCalcOnLoad"),
  };
}
