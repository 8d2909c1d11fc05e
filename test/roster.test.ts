import { catalog } from '@oneway/examples';
import { solve } from 'oneway';
import { describe, expect, it } from 'vitest';

const roster = catalog.find(({ name }) => name === 'roster')!;

/** Reads the nurses' lines of the printed roster, as a ward manager would. */
function readRoster(text: string) {
  const pattern = /^(\w+)(\*?) +((?:[ELN.!-]{7} ){4}) *\d+ +(\d+)-(\d+) +\d+\/\d+(?: +(\d+)-(\d+))?$/gm;
  return [...text.matchAll(pattern)].map(([, name, star, weeks, fewest, most, leaveFrom, leaveTo]) => {
    const days = weeks.replaceAll(' ', '');
    const leave = leaveFrom ? days.slice(Number(leaveFrom) - 1, Number(leaveTo)) : '';
    return { name, senior: star === '*', days, fewest: Number(fewest), most: Number(most), leave };
  });
}

/** The ward's rules, stated again without the engine. */
function brokenRules(nurses: ReturnType<typeof readRoster>): string[] {
  const broken: string[] = [];
  for (const { name, days, fewest, most, leave } of nurses) {
    const shifts = days.replace(/[.-]/g, '');
    if (days.includes('!')) broken.push(`${name}: several shifts on a day`);
    if (/LE|NE|NL/.test(days)) broken.push(`${name}: too little rest`);
    if (/[ELN]{6}|N{4}/.test(days)) broken.push(`${name}: too long a stretch`);
    if (shifts.length < fewest || shifts.length > most) broken.push(`${name}: contract`);
    if (shifts.replace(/[EL]/g, '').length > 6) broken.push(`${name}: too many nights`);
    if (/[^-]/.test(leave)) broken.push(`${name}: works on leave`);
  }
  for (let day = 0; day < 28; day++) {
    for (const [shift, need] of Object.entries(day % 7 < 5 ? { E: 9, L: 8, N: 4 } : { E: 7, L: 6, N: 4 })) {
      const onDuty = nurses.filter(({ days }) => days[day] === shift);
      if (onDuty.length < need || onDuty.length > need + 2) broken.push(`day ${day + 1} ${shift}: cover`);
      if (!onDuty.some(({ senior }) => senior)) broken.push(`day ${day + 1} ${shift}: no senior`);
    }
  }
  return broken;
}

describe('the roster example', () => {
  it.each([1, 2])('is solved within the rules from seed %i', async (seed) => {
    const { model, render } = roster.build();
    const result = await solve(model, { maxSteps: 10_000, seed });
    const nurses = readRoster(render(result));
    expect(result.feasible).toBe(true);
    expect(model.variables).toHaveLength(3360);
    expect(nurses).toHaveLength(40);
    expect(nurses.filter(({ leave }) => leave !== '')).toHaveLength(8);
    expect(brokenRules(nurses)).toEqual([]);
  });

  it('breaks as many rules by the checker as by the model when nobody works', () => {
    const { model, render } = roster.build();
    const idle = model.evaluate({});
    const broken = brokenRules(readRoster(render(idle)));
    expect(broken).toHaveLength(40 + 2 * 3 * 28);
    expect(idle.violations.filter(({ priority }) => priority > 0)).toHaveLength(broken.length);
  });

  it('is the same on every build', () => {
    const [first, second] = [roster.build(), roster.build()].map(({ model }) => model.evaluate({}).violations);
    expect(first).toEqual(second);
  });
});
