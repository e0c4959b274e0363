import type { Guides } from "./guide.ts";

export const TABLE_GUIDES: Guides = {
  "mice-drf": {
    parts: ["Random first fill", "One column from the others", "Draw a donor by forest", "Next column"],
    own: 2,
    tex: String.raw`P(x_j \mid x_{-j}) \approx \textstyle\sum_i w_i(x_{-j})\,\delta_{x_{ij}}`,
    meaning: "A forest that splits on whole distributions weighs the observed rows, and one is drawn.",
    order: {
      "Donors of one gap": "are the rows that it may copy.",
      "What it could have been": "is their spread.",
    },
  },
  "mice-cart": {
    parts: ["Random first fill", "One column from the others", "Draw a donor from a leaf", "Next column"],
    own: 2,
    tex: String.raw`x_j \sim \{x_{ij} : i \in \operatorname{leaf}(x_{-j})\}`,
    meaning: "A tree finds similar rows, and the gap copies one of them.",
    order: {
      "Donors of one gap": "are the rows that it may copy.",
      "What it could have been": "is their spread.",
    },
  },
  "mice-pmm": {
    parts: ["Random first fill", "One column from the others", "Draw a donor by prediction", "Next column"],
    own: 2,
    tex: String.raw`x_j \sim \{x_{ij} : \hat{x}_{ij} \text{ is near } \hat{x}_j\}`,
    meaning: "A regression finds rows with a like prediction, and the gap copies one of them.",
    order: {
      "Donors of one gap": "are the rows that it may copy.",
      "What it could have been": "is their spread.",
    },
  },
  missdiff: {
    parts: ["Rows, with zeros in the gaps", "Noise", "Denoiser", "Loss on known cells alone"],
    own: 3,
    tex: String.raw`\mathcal{L} = \big\|m \odot (\epsilon - \epsilon_\theta(x_t, t))\big\|^2`,
    meaning: "The mask m keeps a stand-in from ever being a target.",
    order: {
      "What the loss sees": "leaves the gaps out.",
      "The loss at each step": "shows which noise is hardest.",
    },
  },
  "diff-joint": {
    parts: ["Values and flags", "Joint diffusion", "Sample each gap", "Relabel by scatter and vote"],
    own: 3,
    tex: String.raw`\text{keep empty} \iff \text{scatter} > \tau \ \text{ or } \ \text{votes} > \tfrac12`,
    meaning: "A gap whose samples disagree may have no value to find.",
    order: {
      "Fill, or keep empty?": "is its decision.",
      "Scatter splits the gaps": "into two kinds.",
      "Flags, round by round": "should settle.",
    },
  },
  "latent-diffusion": {
    parts: ["Row with gaps", "Autoencoder", "Diffusion of the code", "Guided decoding"],
    own: 1,
    tex: String.raw`\tilde{s} = s_\theta(z_t, t) - \lambda\,\nabla_{z_t}\big\|m \odot (x - D(\hat{z}_0))\big\|^2`,
    meaning: "Codes have no gaps; a row's known cells pull its code through the decoder D.",
    order: {
      "The path of row": "runs through the codes.",
      "Its estimate closes in": "on the known cells.",
      "Error on hidden cells": "says whether that helps.",
    },
  },
  "im-iwae": {
    parts: ["Row and its gaps", "Encoder", "Candidate fills", "Model of the gaps", "Resample"],
    own: 3,
    tex: String.raw`p(r \mid x, u) = \textstyle\prod_j p(r_j \mid x_{-j}, u)`,
    meaning: "A column's gaps r may depend on every column but itself.",
    order: {
      "What explains each column's gaps": "has an empty diagonal.",
      "The column, seen and unseen": "shows the shift that it infers.",
    },
  },
  tdm: {
    parts: ["Two batches", "Invertible map", "Optimal transport", "Move the gaps"],
    own: 1,
    tex: String.raw`\min_{x_{\text{gaps}},\,\theta} W_2^2\big(f_\theta(X^1),\,f_\theta(X^2)\big)`,
    meaning: "Any two batches should look alike after the map f.",
    order: {
      "The gaps move in the data": "as you scrub.",
      "The same rows after the map": "are what is matched.",
      "The cost of transport": "should fall.",
    },
  },
  mcflow: {
    parts: ["Random first fill", "Normalising flow", "Latent network", "Refill, and again"],
    own: 2,
    tex: String.raw`\hat{x} = f^{-1}\big(h(f(x))\big)`,
    meaning: "The flow f gives a row's code, and h moves it to a likelier one.",
    order: {
      "The latent network's moves": "head for the mode.",
      "Each round trip gains likelihood": "if it works.",
      "The two losses": "restart with each flow.",
    },
  },
  "weighted-imputation": {
    parts: ["Current fills", "Odds of being missing", "Weighted regression", "Next column"],
    own: 1,
    tex: String.raw`w(x) = \Big(\dfrac{P(\text{missing} \mid x)}{P(\text{observed} \mid x)}\Big)^{\gamma}`,
    meaning: "Observed rows count more where they resemble those with the gap.",
    order: {
      "Where the rows that lack": "a column lie is the shift.",
      "The shift before and after weighting": "should shrink.",
      "What the weights cost": "is rows.",
    },
  },
};
