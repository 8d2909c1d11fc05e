#!/usr/bin/env node
import { closeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { isatty } from 'node:tty';
import { ExitCode } from './terminal/exit-code.js';
import { run } from './commands/program.js';
import { tuneCompiler } from './solving/compiler.js';
import { Terminal } from './terminal/terminal.js';

const require = createRequire(import.meta.url);
const { version } = require('oneway/package.json') as { version: string };
const packageFolder = dirname(require.resolve('oneway/package.json'));

// A reader such as `head` may close the pipe early, and a terminal may hang up. The solution must still be saved.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && !(stream.isTTY && error.code === 'EIO')) throw error;
  });
}

// At its exit Node restores the settings of each terminal that is still open, and aborts if that has hung up.
const terminals = [0, 1, 2].filter(isatty);
process.on('exit', () => {
  for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
});

// Node would print the error's properties too, and those of a Redis client's errors can hold a password.
process.on('uncaughtException', (error) => {
  new Terminal(process.stdout, process.stderr).note(`internal error: ${error?.stack ?? error}`.split('\n'));
  process.exit(ExitCode.badInput);
});

tuneCompiler();
process.exitCode = await run(process.argv.slice(2), {
  stdout: process.stdout,
  stderr: process.stderr,
  version,
  packageFolder,
});
