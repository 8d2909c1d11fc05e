export { run, type Environment } from './commands/program.js';
export type { OutputStream } from './terminal/terminal.js';
