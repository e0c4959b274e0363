/** Marks that agencies put after a number, as in `125 b` (a break) or `12.3*` (an estimate). */

/** Eurostat's and SDMX's letters. Those that are mostly units (g, h, l, m, t) are left out. */
const flagged =
  /^(?<number>[-+−]?\d(?:[\d.,]| \d)*|:)(?<flag> +(?:[bcdefinprsuz]{1,3}|[AEFPR])| ?(?:\([a-zA-Z]{1,3}\)|\[[a-z]{1,3}\]|[*#†‡]{1,2})|[*#]? +Provisional|[sE]|(?<=[.,]\d+)[epr])$/;
const units = /^(?:in|ns|us|sec|psi|pcs|pc|dn|ppb|bps|fps|rps|ips|pp|bp|cc|cd|db|sd|se|F)$/;

export function splitFlag(text: string): { number: string; flag: string } | null {
  const parts = text.length < 40 ? flagged.exec(text)?.groups : undefined;
  return parts && !units.test(parts.flag.trim()) ? { number: parts.number, flag: parts.flag.trim() } : null;
}

export function withoutFlag(text: string): string {
  return text.charCodeAt(text.length - 1) <= 57 && /\d$/.test(text) ? text : (splitFlag(text)?.number ?? text);
}
