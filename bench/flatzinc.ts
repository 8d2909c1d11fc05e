import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { readFlatZinc } from '@oneway/formats';
import { printTable } from './report.js';

/** Reads a FlatZinc file of 100 MB, made of reified comparisons and clauses as flattened models mostly are. */
export async function benchFlatZinc(): Promise<void> {
  const [integers, clauses] = [5000, 224_000];
  const name = (at: number): string => `X_INTRODUCED_${at}_`;
  const [declarations, constraints]: string[][] = [[], []];
  for (let at = 0; at < integers; at++) declarations.push(`var 0..1000: ${name(at)};`);
  for (let at = 0; at < clauses; at++) {
    const [x, y, p, q] = [
      at % integers,
      (at * 37 + 1 + Math.floor(at / integers)) % integers,
      integers + 2 * at,
      integers + 2 * at + 1,
    ].map(name);
    declarations.push(...[p, q].map((truth) => `var bool: ${truth} ::var_is_introduced :: is_defined_var;`));
    constraints.push(
      `constraint int_lin_le_reif(signs,[${x},${y}],${at % 7},${p}):: defines_var(${p});`,
      `constraint int_eq_reif(${y},${at % 1000},${q}):: defines_var(${q});`,
      `constraint bool_clause([${p}],[${q}]);`,
    );
  }
  const file = 'build/large.fzn';
  mkdirSync('build', { recursive: true });
  writeFileSync(
    file,
    ['array [1..2] of int: signs = [1,-1];', ...declarations, ...constraints, 'solve satisfy;\n'].join('\n'),
  );
  declarations.length = constraints.length = 0;
  const started = performance.now();
  await readFlatZinc(readFileSync(file));
  const seconds = (performance.now() - started) / 1000;
  printTable('Reading FlatZinc', ['MB', 'seconds'], [[(statSync(file).size / 1e6).toFixed(0), seconds.toFixed(1)]]);
}
