import type { ComponentBasis } from "../../../diffusion/components.ts";
import type { StagedUpdate } from "../../../diffusion/staged-sampler.ts";
import type { WaveSettings } from "../common/diffwave-settings.ts";

export type DecomposedSettings = WaveSettings & {
  basis: ComponentBasis;
  components: number;
  steps: number;
  sampleSteps: number;
  update: StagedUpdate;
  linearGuide: boolean;
};
