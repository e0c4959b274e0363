/** Text cut into records and fields by position alone, so that a writer can change one cell and keep every other byte. */
export interface Grid {
  text: string;
  /** A space stands for space-aligned text. */
  separator: string;
  records: number;
  /** Record r has the fields from firstField[r] up to firstField[r + 1]; always at least one. */
  firstField: Int32Array;
  /** Each field's span in the text, with its quotes and padding. */
  starts: Int32Array;
  ends: Int32Array;
}

export function fieldCount(grid: Grid, record: number): number {
  return grid.firstField[record + 1] - grid.firstField[record];
}

export function recordStart(grid: Grid, record: number): number {
  return record < grid.records ? grid.starts[grid.firstField[record]] : grid.text.length;
}

/** Where the record's text stops, before its line end. */
export function recordEnd(grid: Grid, record: number): number {
  return grid.ends[grid.firstField[record + 1] - 1];
}

/** The field as written; empty beyond the end of a short record. */
export function rawField(grid: Grid, record: number, column: number): string {
  const field = grid.firstField[record] + column;
  return field < grid.firstField[record + 1] ? grid.text.slice(grid.starts[field], grid.ends[field]) : "";
}

export function unquote(raw: string): string {
  if (!raw.includes('"')) return raw;
  const bare = raw.trim();
  return bare.length > 1 && bare[0] === '"' && bare.endsWith('"') ? bare.slice(1, -1).replaceAll('""', '"') : raw;
}

/** The field without its quotes. Spaces are kept, except those that align a column. */
export function fieldText(grid: Grid, record: number, column: number): string {
  const raw = rawField(grid, record, column);
  return unquote(grid.separator === " " ? raw.trim() : raw);
}

/** The field without quotes or surrounding spaces: the text that is interpreted. */
export function bareField(grid: Grid, record: number, column: number): string {
  const raw = rawField(grid, record, column);
  // Most fields start and end with a printable ASCII character, and so have neither.
  if (raw === "") return raw;
  const first = raw.charCodeAt(0);
  const last = raw.charCodeAt(raw.length - 1);
  return first > 34 && first < 127 && last > 34 && last < 127 ? raw : unquote(raw).trim();
}

export function bareFields(grid: Grid, record: number): string[] {
  return Array.from({ length: fieldCount(grid, record) }, (_, column) => bareField(grid, record, column));
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) line++;
  return line;
}

export function lineOf(grid: Grid, record: number): number {
  return lineAt(grid.text, recordStart(grid, record));
}
