import type { TrunkSettings, WindowSettings } from "../../common/conditional/settings.ts";
import type { DiffusionSettings } from "../../common/settings/diffusion.ts";
import type { EncoderSettings } from "../../common/settings/network.ts";

export type CsdiSettings = WindowSettings &
  DiffusionSettings &
  TrunkSettings &
  EncoderSettings & { conditional: boolean; perWindow: boolean };
