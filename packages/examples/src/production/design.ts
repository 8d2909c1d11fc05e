import type { Audit } from '../common/example.js';
import type { PrintJob, UncertainJob } from './print-jobs.js';

/** An answer to a template design problem: for each template, its slots by variation and its thousands of pressings. */
export type Design = readonly { readonly layout: readonly number[]; readonly pressings: number }[];

const total = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

const printedOf = (design: Design, variation: number): number =>
  total(design.map(({ layout, pressings }) => layout[variation] * pressings));

const pressingsOf = (design: Design): number => total(design.map(({ pressings }) => pressings));

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

function templateFaults(slots: number, design: Design): string[] {
  return design.flatMap(({ layout, pressings }, template) => {
    const faults: string[] = [];
    if (total(layout) !== slots) faults.push(`template ${template} fills ${total(layout)} slots, but has ${slots}`);
    if (!layout.every(isCount)) faults.push(`template ${template} has a negative or fractional number of slots`);
    if (!isCount(pressings)) faults.push(`template ${template} has a negative or fractional number of pressings`);
    return faults;
  });
}

/** Judges a design by full templates and demand met. The objective is the total of the pressings. */
export function auditDesign({ slots, demand }: PrintJob, design: Design): Audit {
  const shortfalls = demand.flatMap((wanted, variation) => {
    const printed = printedOf(design, variation);
    return printed < wanted ? [`variation ${variation} is short: ${printed} printed, ${wanted} wanted`] : [];
  });
  return { objective: pressingsOf(design), faults: [...templateFaults(slots, design), ...shortfalls] };
}

/** The expected costs, by variation. */
function expectedCosts(job: UncertainJob, design: Design): { scrap: number[]; shortage: number[] } {
  const expected = (prices: readonly number[], sign: number): number[] =>
    prices.map((price, variation) => {
      const misses = job.scenarios.map((demand) => sign * (printedOf(design, variation) - demand[variation]));
      return (price * total(misses.filter((miss) => miss > 0))) / job.scenarios.length;
    });
  return { scrap: expected(job.scrapCost, 1), shortage: expected(job.shortageCost, -1) };
}

/** Judges a design by full templates. The objective is the expected cost of scrap and shortage. */
export function auditUncertainDesign(job: UncertainJob, design: Design): Audit {
  const { scrap, shortage } = expectedCosts(job, design);
  return { objective: total(scrap) + total(shortage), faults: templateFaults(job.slots, design) };
}

/** A line for each variation, with its slots, what is printed and the given columns; then the pressings. */
function table(design: Design, columns: Readonly<Record<string, readonly (number | string)[]>>): string {
  const rows = [
    ['variation', ...design.map((_, template) => `template ${template}`), 'printed', ...Object.keys(columns)],
    ...design[0].layout.map((_, variation) => [
      variation,
      ...design.map(({ layout }) => layout[variation] || '.'),
      printedOf(design, variation),
      ...Object.values(columns).map((column) => column[variation]),
    ]),
    ['pressings', ...design.map(({ pressings }) => pressings)],
  ];
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => String(row[at] ?? '').length)));
  return rows.map((row) => row.map((cell, at) => String(cell).padStart(widths[at])).join('  ')).join('\n');
}

/** The templates, beside the demand. */
export function renderDesign({ demand }: PrintJob, design: Design): string {
  return `${table(design, { demand })}\n${pressingsOf(design)} thousand pressings`;
}

/** The templates, beside the range of demand and the expected costs. */
export function renderUncertainDesign(job: UncertainJob, design: Design): string {
  const { scrap, shortage } = expectedCosts(job, design);
  const demand = scrap.map((_, variation) => {
    const wanted = job.scenarios.map((scenario) => scenario[variation]);
    return `${Math.min(...wanted)} to ${Math.max(...wanted)}`;
  });
  const money = (cost: number): string => cost.toFixed(2);
  return [
    table(design, { demand, scrap: scrap.map(money), shortage: shortage.map(money) }),
    `expected cost ${money(total(scrap) + total(shortage))} over ${job.scenarios.length} scenarios`,
  ].join('\n');
}
