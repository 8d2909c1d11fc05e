import { Model } from '@oneway/models';
import { describe, expect, it } from 'vitest';
import { readSolution, readStart } from './solution-file.js';

const model = new Model();
model.intVar(0, 9, 'vans');
model.realVar(0, 9, 'idle');
model.realVar(0, 9, 'fuel(north,east)');

const RAW = 'Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 7.5\n';
const CBC = 'Optimal - objective value 7.50000000\n';
const REPORT = 'Problem:\nRows: 1\nColumns: 3\nStatus: OPTIMAL\nObjective: obj = 7.5 (MINimum)\n';
const FILES = {
  SCIP: 'solution status: time limit reached\nobjective value: 7.5\nvans 2.9999999999 \t(obj:2)\nindslack_r 4 \t(obj:0)\nfuel(north,east) 1.5 \t(obj:1)',
  CBC: `${CBC} 0 vans 3 2\n** 2 fuel(north,east) 1.5 0`,
  'CBC with rows': `${CBC} 0 vans 8 0\n 1 range 4 0\n 0 vans 3 2\n 1 idle -1e-12 0\n 2 fuel(north,east) 1.5 0`,
  'CBC as CSV': 'name,solution\nvans,3\nidle,0\nfuel(north,east),1.5',
  'CBC for GLPK': '1 3\n5 7.5\n8\n3\n0\n1.5',
  'HiGHS raw': `${RAW}# Columns 3\nvans 3\nidle 0\nfuel(north,east) 1.5\n# Rows 1\nvans 8\n# Dual solution values\nFeasible\n# Columns 3\nvans 2`,
  'HiGHS sparse': `${RAW}# Columns -2\nvans 3 0\nfuel(north,east) 1.5 2`,
  'HiGHS pretty, integer':
    'Columns\nIndex Status Lower Upper Primal Dual Type Name\n0 0 inf 3 Integer vans\n2 -inf 9 1.5 Continuous fuel(north,east)\nRows\n0 1 9 8 vans\nObjective value: 7.5',
  'HiGHS pretty, real':
    'Columns\nIndex Status Lower Upper Primal Dual Name\n0 BS 0 9 3 -0 vans\n2 UB 0 1.5 1.5 4 fuel(north,east)\nRows\nObjective value: 7.5',
  'HiGHS old':
    '3 1 : Number of columns and rows\nT Primal solution\nT Dual solution\nF Basis\nColumns\n3 2\n0 1\n1.5 0\nRows\n8 0',
  'GLPK raw, integer': 'c Problem:\ns mip 1 3 o 7.5\ni 1 8\nj 1 3\nj 2 0\nj 3 1.5\ne o f',
  'GLPK raw, real': 's bas 1 3 f f 7.5\ni 1 u 8 1\nj 1 b 3 0\nj 2 l 0 2\nj 3 b 1.5 0\ne o f',
  'GLPK report': `${REPORT}No. Row name\n1 vans 8\nNo. Column name\n--- ---\n1 vans * 3 0\n2 idle 0 0\n3 fuel(north,east)\n B 1.5 0\nEnd of output`,
};

describe('other solvers’ solution files', () => {
  it.each(Object.keys(FILES))('%s', async (style) => {
    const { objective, values } = await readSolution(FILES[style], model);
    expect(model.variables.map((variable) => values.get(variable) ?? 0)).toEqual([3, 0, 1.5]);
    // A file without an objective is a partial start, so it has to list the zeros.
    if (objective === undefined) expect(values.size).toBe(3);
    else expect(objective).toBe(7.5);
  });

  it.each(['SCIP', 'CBC', 'HiGHS raw', 'HiGHS pretty, real', 'GLPK report'])(
    '%s starts a smaller model',
    async (style) => {
      const smaller = new Model();
      smaller.realVar(0, 9, 'fuel(north,east)');
      expect([...(await readStart(FILES[style], smaller)).values()]).toEqual([1.5]);
    },
  );

  it('are told from a line that gives a variable its value', async () => {
    const other = new Model();
    other.intVar(0, 9, 'c');
    for (const text of ['c Problem:\ns mip 0 1 o 0\nj 1 4', 'c 4', 'objective\u00a0value: 0\nc 4'])
      expect([...(await readSolution(text, other)).values.values()]).toEqual([4]);
  });

  it.each([
    ['solution status: infeasible\nno solution available', '2: the file says "no solution available"'],
    ['Infeasible - objective value 3\n0 vans 1 0', '1: the file says "Infeasible'],
    ['Model status\nInfeasible\n# Primal solution values\nNone', '4: the file says "None"'],
    ['Columns\nIndex Type Name\n0 0 inf Integer vans', '3: the column has no primal value'],
    ['s mip 1 3 n 0', '1: the file says "s mip 1 3 n 0"'],
    ['s mip 1 4 o 0', '1: the file has 4 columns, but the model has 3 variables'],
    [`${RAW}# Columns 3\nvans 3`, '8: the file is cut short: it has 1 of 3 values'],
    [RAW, '6: the file is cut short'],
    [`${CBC}0 van 3 0\n1 idle 0 0`, '2: the model has no variable "van"'],
  ])('refuse %j', (text, message) => expect(readSolution(text, model)).rejects.toThrow(`input:${message}`));
});
