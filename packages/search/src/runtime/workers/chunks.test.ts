import { Random } from '@oneway/core';
import { catalog } from '@oneway/examples';
import { defaultAssignment, qualityOf } from '@oneway/models';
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
