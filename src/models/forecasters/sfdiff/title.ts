export const TITLE = "SFdiff";
