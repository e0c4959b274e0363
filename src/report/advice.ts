/** What goes with a filled table and with its draws, in the app, the command and the library. */

export const FILLED_TABLE_ADVICE =
  "A filled table suits reading single cells. For a slope, a spread or a test, pool the draws instead: one value per gap can bias those, and makes them look too certain.";

export const POOLING_ADVICE =
  "Analyse each draw on its own and pool the results by Rubin's rules; do not average the draws first.";

export const IMPROPER_DRAWS =
  "These draws leave out the doubt about the model's own fit, so pooled intervals are too narrow. For inference, use Auto or mice-PMM.";
