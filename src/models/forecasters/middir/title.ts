export const TITLE = "MiDDiR";
