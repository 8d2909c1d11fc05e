import { cumulative, Model, noOverlap } from '@oneway/models';
import { expect, it } from 'vitest';
import { gantt } from './gantt.js';
import { resourceUsesOf } from './resource-use.js';

function chartOf(model: Model, starts: readonly number[]): string {
  const values = model.intervals.map(({ start }, at) => [start, starts[at]] as const);
  return gantt(resourceUsesOf(model.evaluate(values))).text;
}

it('draws tasks, loads and overloads where they are, and keeps names as text', () => {
  const model = new Model();
  const tasks = ['<script>', 'b"', 'c'].map((name) => model.intervalVar({ duration: 2, latest: 20 }, name));
  model.require(tasks[0].before(tasks[2]));
  model.require(noOverlap(tasks), { name: '<saw>' });
  model.require(cumulative(tasks, [1, 2, 3], 3));
  const sound = chartOf(model, [0, 2, 6]);
  expect(sound).toMatch(/left:25%;width:25%;--hue:\d+" title="b&#34;: 2 to 4"/);
  expect(sound).toContain('M0 99H0V66H125V33H250V99H375V0H500V99');
  expect(sound).not.toMatch(/<script|<saw|overload/);
  const [first, second, third] = sound.match(/--hue:\d+/g) ?? [];
  expect([first === third, first === second]).toEqual([true, false]);
  const broken = chartOf(model, [0, 2, 3]);
  expect(broken).toContain('peak 5 of 3');
  expect(broken.match(/class="overload".*?H300V0H400V99/g)).toHaveLength(2);
});

it('stays small with thousands of tasks, and is empty without resources', () => {
  const model = new Model();
  expect(chartOf(model, [])).toBe('');
  const tasks = Array.from({ length: 2000 }, () => model.intervalVar({ duration: 2, latest: 9000 }));
  model.require(noOverlap(tasks));
  const chart = chartOf(
    model,
    tasks.map((_, at) => 3 * at),
  );
  expect(chart).toContain('2,000 tasks');
  expect(chart.length).toBeLessThan(6000);
});
