import { LacunaError } from "../../errors.ts";
import { decodeAs } from "../source/encoding.ts";
import { quoted } from "../wording.ts";

/** `TextEncoder` writes UTF-8 only, so a code page's table is found by decoding every byte and pair of bytes. */
function tableOf(encoding: string): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const add = (...bytes: number[]): boolean => {
    const character = decodeAs(Uint8Array.from(bytes), encoding);
    const valid = character.length === 1 && character !== "\ufffd";
    if (valid && !table.has(character)) table.set(character, bytes);
    return valid;
  };
  for (let lead = 0; lead < 256; lead++) {
    if (!add(lead)) for (let trail = 0x40; trail < 0xff; trail++) add(lead, trail);
  }
  return table;
}

export function encodeText(text: string, encoding: string): Uint8Array {
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  const bytes = new Uint8Array(text.length * 2);
  if (encoding.startsWith("utf-16")) {
    const view = new DataView(bytes.buffer);
    for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), encoding === "utf-16le");
    return bytes;
  }
  const table = tableOf(encoding);
  let length = 0;
  for (const character of text) {
    const code = table.get(character);
    if (!code)
      throw new LacunaError(`${quoted(character)} cannot be written as ${encoding}; convert the file to UTF-8 first.`);
    for (const byte of code) bytes[length++] = byte;
  }
  return bytes.slice(0, length);
}
