import type { Guides } from "./guide.ts";

export const SERIES_GUIDES: Guides = {
  csdi: {
    parts: ["Clean known cells, noisy gaps", "Attention along time", "Attention across columns", "Noise estimate"],
    own: 0,
    tex: String.raw`\mathcal{L} = \big\|\epsilon - \epsilon_\theta(x_t^{\text{gap}},\,t \mid x_0^{\text{known}})\big\|^2`,
    meaning: "Only the gaps are noised, and only they count in the loss.",
    order: {
      "What it trains on": "hides known cells for practice.",
      "Known cells stay still": "while the gaps move.",
      "Where a cell looks": "shows what a fill leans on.",
    },
  },
  fadti: {
    parts: ["Known cells, noisy gaps", "Trend and remainder", "Fourier projection", "Attention", "Noise estimate"],
    own: 2,
    tex: String.raw`h' = W_1\,\mathcal{F}(\operatorname{trend} h) + W_2\,\mathcal{F}(h - \operatorname{trend} h)`,
    meaning: "Learned weights map each part, as a picture of frequency by time, back to a series.",
    order: {
      "Drag to widen a gap": "to make the task harder.",
      "Spectrum repair": "shows the cycles coming back.",
      "The projection as one matrix": "is what was learned.",
    },
  },
  "ctd-mtsi": {
    parts: ["Noisy gaps", "Known values as scale and shift", "Convolutions along time", "Attention across columns"],
    own: 2,
    tex: String.raw`h' = \gamma(x^{\text{known}}) \odot h + \beta(x^{\text{known}})`,
    meaning: "Known values enter once; after that only convolutions move them along time.",
    order: {
      "Where known values enter": "is the one door.",
      "One attention map per channel": "relates whole columns.",
      "Drag to hide known values": "to test it.",
    },
  },
  d3m: {
    parts: ["Drain the signal, inject noise", "Moving average and attention", "Two heads", "Closed-form step"],
    own: 0,
    tex: String.raw`x_t = x_0 + \textstyle\int_0^t h_s\,ds + \sqrt{t}\,\epsilon`,
    meaning: "Signal and noise follow separate curves, so a few long steps can undo them.",
    order: {
      "Two separate curves": "can each be changed.",
      "Sampled in more or fewer steps": "shows how few suffice.",
      "The moving averages' memory": "is how far back it looks.",
    },
  },
  "process-diffusion": {
    parts: ["Time stamps", "Noise as a random function", "Denoiser", "Smooth draws"],
    own: 1,
    tex: String.raw`x_t = \sqrt{\bar\alpha_t}\,x_0 + \sqrt{1-\bar\alpha_t}\,L\epsilon, \quad LL^\top = \Sigma`,
    meaning: "The noise has a process's covariance Σ, so neighbouring times move together.",
    order: {
      "One window, three noises": "compares white noise with smooth.",
      "Flatness under each noise": "rises to 1 for white alone.",
    },
  },
  "diffusion-ts": {
    parts: ["Noisy window", "Transformer", "Trend, season, remainder", "Guidance to known cells"],
    own: 2,
    tex: String.raw`\hat{x}_0 = \text{trend} + \textstyle\sum_i \text{season}_i + \text{remainder}`,
    meaning: "The clean window is predicted as parts that can be read one by one.",
    order: {
      Trend: "comes first, then the season and the remainder.",
      "The three parts, summed": "are the estimate.",
      "Guided, or only pasted in": "shows how known values steer it.",
    },
  },
  ls4: {
    parts: ["Rows", "State space encoder", "Latent prior, step by step", "Decoder"],
    own: 2,
    tex: String.raw`h_n = \bar{A}h_{n-1} + \bar{B}z_{n-1}, \quad z_n \sim \mathcal{N}\big(\mu(h_n), \sigma(h_n)^2\big)`,
    meaning: "One linear recurrence trains as a convolution and draws a row at a time.",
    order: {
      "Where the prior takes over": "cuts the series.",
      "The latent path": "goes on from the cut.",
      "Kernels of the prior": "are its memory.",
    },
  },
  dynasti: {
    parts: ["Sensors and their places", "Attention over sensors", "Attention along time", "The series at one place"],
    own: 1,
    tex: String.raw`\epsilon_\theta\big(x_t^{(p)},\,t \mid \{x^{(s)}, \text{place}_s\}_{s \in \text{sensors}}\big)`,
    meaning: "Only the place p is diffused, given whichever sensors are reading.",
    order: {
      "Drop a virtual sensor": "anywhere on the map.",
      "The series at the virtual sensor": "is its answer.",
      "Whom it asks": "shows the sensors it leans on.",
    },
  },
  supnotmiwae: {
    parts: ["Series with gaps", "Encoder", "Proposed fills", "ObsDropout", "Classifier"],
    own: 3,
    tex: String.raw`p(y \mid x_o) \approx \textstyle\sum_k w_k\,p(y \mid x_o, x_m^{(k)})`,
    meaning: "The class is averaged over many fills, each by its importance weight.",
    order: {
      ObsDropout: "swaps known values for fills.",
      "How long a value is trusted": "is learned for each column.",
      "The model of the gaps": "weighs the fills.",
    },
  },
};
