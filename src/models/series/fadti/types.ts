import type { TrunkSettings, WindowSettings } from "../../common/conditional/settings.ts";
import type { DiffusionSettings } from "../../common/settings/diffusion.ts";
import type { EncoderSettings } from "../../common/settings/network.ts";

export type FadtiSettings = WindowSettings &
  DiffusionSettings &
  TrunkSettings &
  EncoderSettings & {
    basis: BasisName | "none";
    temporal: "attention" | "convolution";
    trendWindow: number;
    frame: number;
  };

export type BasisName = "dft" | "stft" | "frsst";
