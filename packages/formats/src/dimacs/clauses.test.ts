import { describe, expect, it } from 'vitest';
import { readCnf, readWcnf } from './read-dimacs.js';
import { readOpb } from '../opb/read-opb.js';

/** For 00, 01, 10 and 11 as x1 and x2: the objective, or null where that is infeasible. */
const costsOf = (model) =>
  [0, 1, 2, 3]
    .map((bits) => model.evaluate({ x1: bits >> 1, x2: bits & 1 }))
    .map(({ feasible, objective }) => (feasible ? objective : null));

describe('clauses and pseudo-boolean constraints', () => {
  it.each([
    [readCnf, 'p cnf 2 2\n1 1 2 0\n1 -1 0\n%\n0\n', [null, 0, 0, 0]],
    [readCnf, 'p cnf 2 1\n0\n', [null, null, null, null]],
    [readWcnf, 'p wcnf 2 3 10\n10 -1 -2 0\n3 1 0\n4 -2 -2 0\n', [3, 7, 0, null]],
    [readWcnf, 'p wcnf 2 2\n10 -1 -2 0\n3 0\n', [3, 3, 3, 13]],
    [readWcnf, 'p wcnf 2 1 9223372036854775807\n9223372036854775807 2 0\n', [null, 0, null, 0]],
    [readWcnf, 'h 1 2 0\n7 -1 0\n', [null, 0, 7, 7]],
    [readOpb, 'min: -2 ~x1 + x2;\n3 x1 - 1 ~x2 <= 2;', [-2, -1, 0, null]],
    [readOpb, 'soft: ;\n[5] 4 x1 4 x2 >= 8 ;\n[1] 1 x1 = 0 ;', [5, 5, 6, 1]],
    [readOpb, 'soft: 6 ;\n[5] 4 x1 4 x2 >= 8 ;\n[1] 1 x1 = 0 ;', [5, 5, null, 1]],
    [readWcnf, 'p cnf 2 3\n1 0\n-1 2 0\n-2 0\n', [1, 2, 1, 1]],
    [readOpb, '* Obj. scale : 0.5\n* Obj. offset : 4\nmin: 2 x1 + 6 x2;', [2, 5, 3, 6]],
    [readOpb, 'soft: 9223372036854775807;\n[2] x1 >= 1;\nx2 <= 9223372036854775807;', [2, 2, 0, 0]],
  ])('case %#', async (read, text, costs) => expect(costsOf(await read(text))).toEqual(costs));

  it('maximises under a negative scale from SCIP', async () => {
    const model = await readOpb('*   Obj. scale  : -0.25\n*   Obj. offset : -8\nmin: -2 x1 +4 x2;');
    expect([model.sense, ...costsOf(model)]).toEqual(['maximize', 2, 1, 2.5, 1.5]);
  });

  it.each([
    [readCnf, '1 2 0\n', '1: expected "p cnf'],
    [readCnf, 'p cnf 2 1\n1 3 0\n', '2: the literal 3 is beyond the last variable'],
    [readCnf, 'p cnf 2 2\n1 2 0\n', '2: the file is cut short: the header declares 2 clauses'],
    [readCnf, 'p cnf 2 1\ne 1 2 0\n', '2: expected a literal or 0'],
    [readCnf, 'p edge 2 1\n', '1: the DIMACS form "edge" is not supported'],
    [readWcnf, '1,5 1 0\n', '1: "1,5" is not a number'],
    [readOpb, '+1 x1 x2 >= 1 ;', '1: products of variables'],
    [readOpb, '+1 x1 ~x2 >= 1 ;', '1: products of variables'],
    [readOpb, '\n+1,5 x1 >= 1 ;', '2: "1,5" is not a number'],
    [readOpb, '+1 x1 >= NaN ;', '1: "NaN" is not a finite number'],
    [readOpb, '+1 x1 >= 1\n+1 x2 >= 1 ;', '2: expected ";"'],
    [readOpb, '+99999999999999999999 x1 >= 1 ;', '1: "99999999999999999999" is too large'],
  ])('refuses case %#', (read, text, message) => expect(read(text)).rejects.toThrow(`input:${message}`));
});
