/** A failure the user can act on. Its message is one sentence that names the cause and the way out. */
export class LacunaError extends Error {
  override name = "LacunaError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
