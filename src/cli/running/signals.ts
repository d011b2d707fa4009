// Ctrl-C, SIGTERM and a closed pipe.

/** Ends the run cleanly on a signal or a closed pipe. Returns a function that stops watching. */
export function quitOnInterruption(quit: () => void): () => void {
  const handlers = Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 }).map(([signal, status]) => {
    const handler = (): void => {
      process.exitCode = status;
      quit();
    };
    process.on(signal, handler);
    return (): unknown => process.off(signal, handler);
  });
  process.stdout.on('error', quit);
  return (): void => {
    for (const remove of handlers) remove();
  };
}
