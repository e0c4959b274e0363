export const TITLE = "Decomposed forward";
