/** Runs `work` one at a time. Calls made meanwhile become a single further run, so the latest state always wins. */
export function latestOnly(work: () => Promise<void>, onError: (error: unknown) => void): () => void {
  let running = false;
  let again = false;
  const start = (): void => {
    again = running;
    if (running) return;
    running = true;
    work()
      .catch(onError)
      .finally(() => {
        running = false;
        if (again) start();
      });
  };
  return start;
}
