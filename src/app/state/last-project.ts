/** Which kept project a visit resumes: this tab's own, or else the latest of any tab. */
const KEY = "lacuna.project";

/** Synchronous, so that a first visit waits for no database. */
export function lastProject(): string | null {
  try {
    return sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);
  } catch {
    // The browser blocks storage, which the first attempt to keep something reports.
    return null;
  }
}

export function rememberProject(id: string): void {
  for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, id);
}
