import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { lost } from './surface.js';
import { exportsOf } from './types.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const released = JSON.parse(readFileSync(pathOf('surface.json'), 'utf8'));

it('the released names are exported as types, with their members', () => {
  const { types, members } = exportsOf(pathOf('../../src/index.ts'));
  expect(lost(released.types, types)).toEqual([]);
  const lostMembers = Object.keys(released.members).flatMap((type) =>
    lost(released.members[type], members[type]).map((member) => `${type}.${member}`),
  );
  expect(lostMembers).toEqual([]);
});
