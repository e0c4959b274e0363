/// <reference path="./saxen.d.ts" />
import { Parser } from "saxen";

export type Attributes = Record<string, string | undefined>;

export interface Visitor {
  open(name: string, attributes: () => Attributes): void;
  /** `text` is what stood since the last opening tag. */
  close?(name: string, text: string): void;
}

function local(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** Visits the elements in order. An absent part has none. Names lose their prefixes, which writers choose freely. */
export function walk(xml: string, { open, close }: Visitor): void {
  if (xml === "") return;
  let text = "";
  new Parser()
    .on("openTag", (name, attributes, decode) => {
      text = "";
      open(local(name), () => {
        const [given, plain]: [Record<string, string>, Attributes] = [attributes(), {}];
        for (const key in given) plain[local(key)] = given[key].includes("&") ? decode(given[key]) : given[key];
        return plain;
      });
    })
    .on("text", (piece, decode) => {
      text += piece.includes("&") ? decode(piece) : piece;
    })
    .on("cdata", (piece) => {
      text += piece;
    })
    .on("closeTag", (name) => close?.(local(name), text))
    .parse(xml);
}

/** Joins the runs of a string, without the phonetic guides that Japanese workbooks add. */
export class RichText {
  private text = "";
  private beforeGuide = "";

  open(name: string): void {
    if (name === "rPh") this.beforeGuide = this.text;
  }

  close(name: string, text: string): void {
    if (name === "t") this.text += text;
    if (name === "rPh") this.text = this.beforeGuide;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    if (!text.includes("_x")) return text;
    return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}
