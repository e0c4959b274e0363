export const TITLE = "FALDA";
