import type { Guides } from "./guide.ts";

export const OWN_GUIDES: Guides = {
  auto: {
    parts: ["Gaussian anchor", "Networks and forests", "Weigh them by column", "Decode the draws"],
    own: 2,
    tex: String.raw`x = \textstyle\sum_k w_k\,Q_k(\Phi(z))`,
    meaning:
      "The Gaussian's noise z is read off the candidates' quantiles Q, weighted by how they did on held-out cells.",
    order: {
      "Who fills each column": "shows the weights.",
      Why: "gives the scores behind it.",
    },
  },
  copula: {
    parts: ["Gaussian anchor", "Joint noise", "Quantile decoder", "Draw"],
    own: 2,
    tex: String.raw`x = m + s\,Q(\Phi(z))`,
    meaning: "The Gaussian's noise z keeps a draw coherent; the learned quantiles Q give it its shape.",
    order: {
      "One gap": "sets the two shapes side by side.",
      "Out of the noise": "follows the draws.",
      "Through the decoder": "bends each one.",
    },
  },
  anchored: {
    parts: ["Gaussian anchor", "Its own noise", "Correcting network", "Draw"],
    own: 2,
    tex: String.raw`x_a = \cos(a)\,r + \sin(a)\,e`,
    meaning: "The residual r is mixed with the Gaussian's own noise e, and a network learns the way back.",
    order: {
      "The anchor": "is where it starts.",
      "Corrected to this step": "is what the network makes of it.",
      "The size of the correction": "is small on Gaussian data.",
    },
  },
  gaussian: {
    parts: ["Windows", "Covariance, by EM", "Condition on the known", "Draw"],
    own: 1,
    tex: String.raw`b = \mu_m - P_{mm}^{-1} P_{mo}\,(x_o - \mu_o)`,
    meaning: "With the precision P, the gaps m follow exactly from the observed cells o.",
    order: {
      "Correlations within a row": "are all that it knows of other columns.",
    },
  },
};
