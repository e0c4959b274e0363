export const second = 1000;
export const minute = 60 * second;
export const hour = 60 * minute;
export const day = 24 * hour;

const monthNames = [
  "january february march april may june july august september october november december",
  "januar februar märz april mai juni juli august september oktober november dezember",
  "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
  "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
  "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
  "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
  "januari februari maart april mei juni juli augustus september oktober november december",
].map((names) => names.split(" "));

const monthByName = new Map<string, number>([
  ["mrz", 3],
  ["mrt", 3],
]);
for (const names of monthNames) {
  names.forEach((name, index) => {
    for (const form of [name, name.slice(0, 4), name.slice(0, 3)]) if (form !== "jui") monthByName.set(form, index + 1);
  });
}

/** From 1; NaN for any other word. */
export function monthOfName(name: string): number {
  return monthByName.get(name.toLowerCase()) ?? Number.NaN;
}

/** A month's name in the language, length and case of a sample. */
export function monthNameLike(sample: string, month: number): string {
  const lower = sample.toLowerCase();
  const names = monthNames.find((language) => language.some((name) => name.startsWith(lower))) ?? monthNames[0];
  const full = names[month - 1];
  const name = lower.length > 3 && names.includes(lower) ? full : full.slice(0, full.startsWith("jui") ? 4 : 3);
  if (sample === lower) return name;
  return sample === sample.toUpperCase() ? name.toUpperCase() : name[0].toUpperCase() + name.slice(1);
}

export function daysInMonth(year: number, month: number): number {
  return (Date.UTC(year, month, 1) - Date.UTC(year, month - 1, 1)) / day;
}

/** Midnight UTC; NaN for a date that does not exist. */
export function dateStamp(year: number, month: number, date: number): number {
  const exists = year >= 1000 && year <= 9999 && month >= 1 && month <= 12 && date >= 1;
  return exists && (date <= 28 || date <= daysInMonth(year, month)) ? Date.UTC(year, month - 1, date) : Number.NaN;
}

/** 0 is Monday. */
export function weekdayOf(stamp: number): number {
  return (((Math.floor(stamp / day) + 3) % 7) + 7) % 7;
}
