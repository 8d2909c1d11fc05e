import { serialize } from 'node:v8';
import { Random } from '@oneway/core';
import { catalog } from '@oneway/examples';
import {
  defaultAssignment,
  hintOf,
  Model,
  partition,
  qualityOf,
  readAssignment,
  replanOf,
  snapshotUnder,
  sum,
} from '@oneway/models';
import { expect, it } from 'vitest';
import { pack, Unpacker } from './chunks.js';

const NAMES = [
  'roster',
  'queens',
  'nurses',
  'cars',
  'warehouses',
  'job-shop',
  'salesman',
  'frequencies-small',
  'model-rb',
];

it.each(NAMES)('the copy of %s judges random assignments as the original does', (name) => {
  const { model } = catalog.find((example) => example.name === name).build();
  const { problem } = model.store.snapshot();
  const unpacker = new Unpacker();
  for (const chunk of pack(problem)) unpacker.add(structuredClone(chunk));
  const copy = unpacker.finish();
  const classesOf = ({ definitions }) => definitions.map(({ invariant }) => invariant.constructor);
  expect(classesOf(copy)).toEqual(classesOf(problem));
  const [random, values] = [new Random(1), defaultAssignment(problem)];
  const { domains } = problem;
  for (let round = 0; round < 5; round++) {
    for (const { index } of model.variables) {
      const width = Math.min(1000, domains.upper[index] - domains.lower[index]);
      values[index] = domains.nearest(index, domains.lower[index] + random.below(width + 1));
    }
    expect(qualityOf(copy, values.slice())).toEqual(qualityOf(problem, values.slice()));
  }
});

it('sends a matrix once for all the lists that share it, with their pins and costs of change', () => {
  const [model, side] = [new Model(), 600];
  const matrix = Array.from({ length: side }, (_, from) => new Float64Array(side).map((_, to) => (from * to) % 97));
  const routes = model.listVars(6, side, 'route');
  model.require(partition(routes));
  model.minimize(sum(routes.map((route, depot) => route.pathCost(matrix, { start: depot }))));
  const start = readAssignment(model.store, { 'route[0]': [9, 8, 7], 'route[4]': [20, 30] }, NaN);
  const { problem } = snapshotUnder(model, replanOf(model, start, [[routes[0], 1]], 1000));
  const [chunks, unpacker] = [Array.from(pack(problem), (chunk) => structuredClone(chunk)), new Unpacker()];
  for (const chunk of chunks) unpacker.add(chunk);
  const copy = unpacker.finish();

  const bytes = chunks.reduce((total, chunk) => total + serialize(chunk).length, 0);
  expect(bytes / (8 * side * side)).toBeCloseTo(1, 1);
  expect(copy.collections[0].pinned.items).toEqual([9]);
  const moved = readAssignment(model.store, { 'route[0]': [9, 7], 'route[4]': [20, 30, 8] }, 0);
  const values = hintOf(problem, moved.values, moved.plan).map((value) => value || 0);
  expect([...qualityOf(copy, values)]).toEqual([2000 + 63 + 80 + (600 % 97) + (240 % 97), side - 5]);
});
