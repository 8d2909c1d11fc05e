export { run } from './commands/program.js';
