import { analyse } from "chardet";
import { LacunaError } from "../../errors.ts";
import { lineAt } from "../grid/grid.ts";
import type { Reading } from "../table.ts";
import { quoted } from "../wording.ts";

export interface Decoded {
  text: string;
  encoding: string;
  byteOrderMark: boolean;
}

const codePages: Record<string, string> = {
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  macintosh: "Mac Roman",
  shift_jis: "Japanese",
  gb18030: "Simplified Chinese",
  "euc-kr": "Korean",
};

/** Streaming avoids a shortcut in some Node versions that reads windows-1252 as Latin-1 and loses the euro sign. */
export function decodeAs(bytes: Uint8Array, encoding: string, fatal = false): string {
  const decoder = new TextDecoder(encoding, { fatal, ignoreBOM: true });
  return encoding === "utf-8" ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function tryDecode(bytes: Uint8Array, encoding: string): string | null {
  try {
    return decodeAs(bytes, encoding, true);
  } catch {
    return null;
  }
}

function canonical(label: string): string | null {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return null;
  }
}

/** The encoding that a byte-order mark, or UTF-16's zero bytes, give away. */
function markedEncoding(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  head.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (Math.max(...zeros) < Math.max(2, head.length / 8)) return null;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Text in another code page, read as Western, shows runs of accents, or symbols inside words. */
const unlikeWestern =
  /[À-ÿ]{3}|[\x80-\x9f¤¦¨¬¯¸ˆ˜ƒÐÞðþÝý]|\p{L}[¡-¬®-³¶¹»-¿×÷†‡‰‹›‚„]\p{L}|[a-z][ŠŽŒŸÀ-Þ¹]|[£¥³¹][a-z]{2}|[a-z]{3}³/u;

function guessCodePage(bytes: Uint8Array, reading: Reading): string {
  const western = decodeAs(bytes, "windows-1252");
  const words = new Set<string>();
  const foreign = /[^\0-\x7f]/g;
  for (let found = foreign.exec(western); found && words.size < 500; found = foreign.exec(western)) {
    const before = western.slice(Math.max(0, found.index - 12), found.index).replace(/^.*[\t\r\n,;"]/s, "");
    const after = western.slice(found.index, found.index + 40).replace(/[\t\r\n,;"].*/s, "");
    words.add(before + after);
    foreign.lastIndex = found.index + after.length;
  }
  const doubtful = [...words].find((word) => unlikeWestern.test(word));
  if (doubtful === undefined) {
    reading.notes.push("The file is not UTF-8; it was read as Western European text (windows-1252).");
    return "windows-1252";
  }
  const bytesOf = (word: string): Uint8Array => bytes.subarray(western.indexOf(word)).subarray(0, word.length);
  const sample = Uint8Array.from([...words].slice(0, 100).flatMap((word) => [...bytesOf(word), 32]));
  const likely = analyse(sample)
    .filter((match) => match.confidence >= 20 && !/^(UTF|ISO-2022|ASCII)/.test(match.name))
    .map((match) => canonical(match.name.replace("ISO-8859-2", "windows-1250")));
  // Too little text for statistics can still show whole words of high letters, as Cyrillic does.
  if (/[À-ÿ]{4}/.test(doubtful)) likely.push("windows-1251");
  const candidates = [...new Set([...likely.slice(0, 2), ...Object.keys(codePages)])].filter(
    (encoding): encoding is string => encoding !== null && tryDecode(bytes, encoding) !== null,
  );
  reading.questions.push({
    topic: "encoding",
    text: "The file is not UTF-8 and does not name its encoding. Which spelling is right?",
    choices: candidates.map((encoding) => ({
      label: `${quoted(decodeAs(bytesOf(doubtful), encoding))} (${codePages[encoding] ?? encoding})`,
      options: { encoding },
    })),
  });
  return candidates[0];
}

/** UTF-8 with a stray byte would be garbled throughout by any code page. */
function refuseDamagedUtf8(bytes: Uint8Array, name: string): void {
  const text = decodeAs(bytes, "utf-8");
  let balance = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 127) balance += text[at] === "\ufffd" ? -2 : 1;
  if (balance <= 0) return;
  const line = lineAt(text, text.indexOf("\ufffd"));
  throw new LacunaError(`Line ${line} of ${name} has a byte that is not UTF-8, though the rest is; mend that line.`);
}

export function decodeText(bytes: Uint8Array, reading: Reading): Decoded {
  const asked = reading.options.encoding;
  if (asked !== undefined && !canonical(asked)) {
    throw new LacunaError(`The encoding ${quoted(asked)} is not known; try utf-8, utf-16le or windows-1252.`);
  }
  const declared = asked === undefined ? markedEncoding(bytes) : canonical(asked);
  let encoding = declared ?? "utf-8";
  let text = tryDecode(bytes, encoding);
  if (text === null && !declared && !bytes.includes(0)) {
    refuseDamagedUtf8(bytes, reading.name);
    encoding = guessCodePage(bytes, reading);
    text = decodeAs(bytes, encoding);
  }
  if (text === null && declared) {
    throw new LacunaError(
      `${reading.name} is not valid ${encoding} text; choose another encoding or save it as UTF-8.`,
    );
  }
  if (text === null || text.slice(0, 4096).replace(/\0+$/, "").includes("\0")) {
    const where = text ? ` (line ${lineAt(text, text.indexOf("\0"))} has a zero byte)` : "";
    throw new LacunaError(
      `${reading.name} is not a text table${where}; save it as CSV, UTF-8 text, xlsx, Parquet or JSON.`,
    );
  }
  const byteOrderMark = text.startsWith("\ufeff");
  return { text: byteOrderMark ? text.slice(1) : text, encoding, byteOrderMark };
}
