import type { Guides } from "./guide.ts";

export const FORECASTER_GUIDES: Guides = {
  stats: {
    parts: ["History", "Fourier filter", "Learned schedule", "Gated denoiser", "Forecast"],
    own: 2,
    tex: String.raw`\min_\beta \textstyle\sum_t \big(\operatorname{SF}(x_t) - (1 - \tfrac{t}{T})\operatorname{SF}(x_0) - \tfrac{t}{T}\operatorname{SF}(x_T)\big)^2`,
    meaning: "One of six terms: spectral flatness should climb in a straight line.",
    order: {
      "The six terms": "shape the schedule.",
      "Spectral waterfall": "shows the cycles drown and return.",
      "Two estimates": "are blended into the forecast.",
    },
  },
  "decomposed-forward": {
    parts: ["Window", "Split into components", "Noise them in turn", "DiffWave"],
    own: 2,
    tex: String.raw`x_0 = f_1 + f_2 + \dots + f_K`,
    meaning: "Each component f has a stage of its own, the weakest first, so the strongest is rebuilt first.",
    order: {
      Stage: "shows one component fading.",
      "Staged beside plain": "keeps the cycle for longer.",
      Rebuilding: "runs the stages backwards.",
    },
  },
  falda: {
    parts: ["History", "Cut by amplitude", "Point forecast", "Diffusion of the residual"],
    own: 1,
    tex: String.raw`\hat{y} = \hat{y}_{\text{non-stationary}} + \hat{y}_{\text{stationary}} + r, \quad r \sim p_\theta(r \mid x_{\text{noise}})`,
    meaning: "Two networks forecast, and diffusion draws only what they leave.",
    order: {
      "Cut by size, not by frequency": "makes three parts.",
      "The parts add up": "to the forecast.",
      "Training takes turns": "between forecast and denoiser.",
    },
  },
  sfdiff: {
    parts: [
      "History and horizon, both noised",
      "History as a side input",
      "Score network",
      "Cleaned history and forecast",
    ],
    own: 0,
    tex: String.raw`\tilde{s} = (1 + w)\,s_\theta(x_t, t \mid \text{history}) - w\,s_\theta(x_t, t)`,
    meaning: "The whole window is drawn, with a mild pull w towards the observed history.",
    order: {
      "The same history, with spikes": "tests the cleaning.",
      "What the cleaning moved": "marks the outliers.",
      "Two estimates": "are what guidance blends.",
    },
  },
  middir: {
    parts: ["Histories", "Encoder across columns", "Retrieve similar pasts", "Denoise each column"],
    own: 2,
    tex: String.raw`\tilde\mu_t = \mu_t - \lambda\,\dfrac{\mu_t - r}{\operatorname{sd}(\mu_t - r)}`,
    meaning: "Each step is nudged towards r, the mean of what followed similar pasts.",
    order: {
      "Similar pasts, and what followed": "make the reference.",
      "Guidance pulls the fan": "towards it.",
      "Where columns meet": "is the encoder alone.",
    },
  },
  d3vae: {
    parts: ["History and target, noised together", "VAE", "One denoising jump", "Forecast"],
    own: 0,
    tex: String.raw`\hat{y}_{\text{clean}} = \hat{y} - \sigma_0^2\,\nabla_{\hat{y}} E(\hat{y})`,
    meaning: "There is no reverse chain: one step down a learned energy cleans the forecast.",
    order: {
      "Noised together": "stretches a small data set.",
      "One step down the energy": "is the whole denoising.",
      "Move one factor": "to see what it holds.",
    },
  },
  star: {
    parts: ["History", "Coarsest shape", "Each finer scale in turn", "Decoder"],
    own: 2,
    tex: String.raw`p(r_1, \dots, r_K \mid x) = \textstyle\prod_k p(r_k \mid r_{<k}, x)`,
    meaning: "The future is predicted scale by scale, not row by row.",
    order: {
      "The scale ladder": "adds detail at each rung.",
      "The forecast so far": "is their sum.",
      "What each token may see": "is the coarser scales.",
    },
  },
  crib: {
    parts: ["Patches with gaps", "One attention over all", "Bottleneck that stays put", "Forecast"],
    own: 2,
    tex: String.raw`\mathcal{L} = \mathcal{L}_{\text{forecast}} + \beta\,\mathrm{KL} + \gamma\,\|z - z'\|^2`,
    meaning: "Tokens z should not move when more cells go missing, so no gap is ever filled.",
    order: {
      "Two views, two forecasts": "should agree.",
      "Tokens stay put": "under extra gaps.",
      "Where a patch looks": "shows what a hole borrows from.",
    },
  },
};
