/** The warnings of this turn of the event loop, so that a mistake inside a loop is named once. */
const given = new Set<string>();

/** Gives a process warning, or a console warning where there is no process. */
export function warn(message: string): void {
  if (given.has(message)) return;
  if (given.size === 0) queueMicrotask(() => given.clear());
  given.add(message);
  const { process } = globalThis as { process?: { emitWarning?: (message: string, type: string) => void } };
  if (process?.emitWarning) process.emitWarning(message, 'OnewayWarning');
  else console.warn(`oneway: ${message}`);
}
