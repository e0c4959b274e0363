import { z } from "zod";
import { LacunaError } from "../errors.ts";

export const maskKinds = ["none", "point", "block", "blackout", "tail", "mar", "mnar", "like-gaps"] as const;

export const maskSpecSchema = z.strictObject({
  kind: z.enum(maskKinds),
  /** Of the observed cells. */
  share: z.number().min(0).lt(1),
  /** For block and blackout: rows per run. Without it, runs vary around a length that suits the series. */
  length: z.int().min(1).optional(),
  /** For mar: the column whose values decide. It stays whole. Without it, the first column of numbers. */
  column: z.string().optional(),
  /** For mar and mnar: which values make a cell likelier to be hidden. Without it, high ones. */
  side: z.enum(["high", "low"]).optional(),
});

export type MaskSpec = z.infer<typeof maskSpecSchema>;
export type MaskKind = MaskSpec["kind"];

/** Reads KIND[:SHARE[:DETAIL]], as in "point", "block:0.2:24", "mnar:10%:low" or "mar:0.2:age". */
export function parseMask(text: string): MaskSpec {
  const [name, written = "0.2", ...details] = text.trim().split(":");
  const kind = maskKinds.find((candidate) => candidate === name.toLowerCase());
  if (!kind) throw new LacunaError(`There is no mask "${name}"; use one of ${maskKinds.join(", ")}, as in block:0.2.`);
  if (kind === "none") return { kind, share: 0 };
  const share = written.endsWith("%") ? Number.parseFloat(written) / 100 : Number(written || Number.NaN);
  if (!(share >= 0 && share < 1)) {
    throw new LacunaError(`Cannot hide a share of "${written}"; use 0 to just under 1, as in ${kind}:0.2.`);
  }
  const spec: MaskSpec = { kind, share };
  const last = details.at(-1);
  const sided = kind === "mnar" || (kind === "mar" && details.length > 1);
  if (sided && (last === "high" || last === "low")) {
    spec.side = last;
    details.pop();
  }
  const detail = details.join(":");
  if (detail === "") return spec;
  if (kind === "mar") return { ...spec, column: detail };
  if ((kind === "block" || kind === "blackout") && /^[1-9]\d{0,8}$/.test(detail)) return { ...spec, length: +detail };
  throw new LacunaError(
    `The mask ${kind} does not take "${detail}"; try block:0.2:24, mar:0.2:COLUMN or mnar:0.2:low.`,
  );
}

export function formatMask({ kind, share, length, column, side }: MaskSpec): string {
  if (kind === "none") return kind;
  const details: Partial<Record<MaskKind, (string | number | undefined)[]>> = {
    block: [length],
    blackout: [length],
    mar: [column ?? (side && ""), side],
    mnar: [side],
  };
  return [kind, share, ...(details[kind] ?? [])].filter((part) => part !== undefined).join(":");
}
