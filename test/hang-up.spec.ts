import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

it('saves the best solution when its terminal is gone', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'oneway-hang-up-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const env = {
    ...process.env,
    SHELL: '/bin/sh',
    NODE: process.execPath,
    CLI: join(import.meta.dirname, '../dist/cli.js'),
  };
  const run = '"$NODE" "$CLI" example roster --threads 1 --time-limit 100 --output best.sol';
  // The shell passes the hang-up on, as an interactive one does, and lives to note the exit code.
  const line = `${run} & trap 'kill -HUP $!' HUP; wait $!; wait $!; echo $? >code`;
  // `script` holds the far end of a pseudo-terminal, as an SSH server does.
  const terminal = spawn('script', ['--quiet', '--command', line, '/dev/null'], { cwd: folder, env });
  let shown = '';
  terminal.stdout.on('data', (text) => (shown += text));
  await expect.poll(() => shown, { timeout: 60_000 }).toContain('objective');
  terminal.kill('SIGKILL');
  await expect.poll(() => readFileSync(join(folder, 'code'), 'utf8'), { timeout: 20_000 }).toBe('0\n');
  expect(readFileSync(join(folder, 'best.sol'), 'utf8')).toMatch(/^=obj= \d+\n/);
});
