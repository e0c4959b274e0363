export function quoteField(text: string, separator: string, always = false): string {
  const needed = always || text.includes(separator) || /["\r\n]/.test(text);
  return needed ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of comma-separated text. A lone empty field is quoted, since other readers skip blank lines. */
export function csvLine(fields: string[]): string {
  return `${fields.map((field) => quoteField(field, ",")).join(",") || '""'}\n`;
}
