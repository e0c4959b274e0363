import type { WindowSettings } from "../../common/conditional/settings.ts";
import type { DiffusionSettings } from "../../common/settings/diffusion.ts";
import type { SizeSettings } from "../../common/settings/network.ts";

export type CtdSettings = WindowSettings &
  DiffusionSettings &
  SizeSettings & {
    targetShare: number;
    backbone: "ctd" | "csdi";
    taps: number;
    coarseTaps: number;
    acrossColumns: boolean;
    columnEmbedding: boolean;
  };
