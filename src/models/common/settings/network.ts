import type { SettingsTable } from "../../settings.ts";
import { numberSetting, wholeSetting } from "./declare.ts";

export type SizeSettings = { blocks: number; width: number; embedding: number };

export type EncoderSettings = { heads: number; dropout: number };

export const sizeSettings: SettingsTable<SizeSettings> = {
  blocks: wholeSetting("Blocks", 1, 12, "Each mixes along time, then across columns."),
  width: wholeSetting("Width", 4, 256, "Channels per cell."),
  embedding: wholeSetting("Embedding width", 4, 256, "For the diffusion step and for time."),
};

export const encoderSettings: SettingsTable<EncoderSettings> = {
  heads: wholeSetting("Attention heads", 1, 16, "They must divide the width."),
  dropout: numberSetting("Dropout", 0, 0.9, "In the transformer layers."),
};

export type TokenSettings = EncoderSettings & { width: number; hidden: number; blocks: number };

/** For a transformer on patches. `hints` say what the model does with its feed-forward width and its depth. */
export function tokenSettings(hints: Record<"hidden" | "blocks", string>): SettingsTable<TokenSettings> {
  return {
    width: wholeSetting("Width", 2, 256, "Channels of a token."),
    hidden: wholeSetting("Feed-forward width", 2, 1024, hints.hidden),
    heads: wholeSetting("Heads", 1, 32, "Attention heads. They must divide the width."),
    blocks: wholeSetting("Layers", 1, 16, hints.blocks),
    dropout: numberSetting("Dropout", 0, 0.9, "The share of units dropped in training."),
  };
}

/** The misfit of attention heads that cannot share the width. */
export function unevenHeads(title: string, { width, heads }: { width: number; heads: number }): string | null {
  return width % heads === 0 ? null : `${title}'s ${heads} heads do not divide its width of ${width}; change either.`;
}
