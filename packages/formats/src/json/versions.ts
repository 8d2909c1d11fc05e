import { InputError } from '@oneway/core';
import type { Model } from '@oneway/models';

/** What version 1 lacks: the version that brought each, and whether a model has it. */
const FEATURES = {
  'a list or set': { since: 2, isUsedBy: (model: Model): boolean => model.collections.length > 0 },
  'an interval': { since: 2, isUsedBy: (model: Model): boolean => model.intervals.length > 0 },
  'a label': { since: 2, isUsedBy: (model: Model): boolean => model.store.labels.size > 0 },
  'a rank': { since: 2, isUsedBy: (model: Model): boolean => model.store.objectives.isRanked },
};

const NEWEST_VERSION = Math.max(...Object.values(FEATURES).map(({ since }) => since));

/** The oldest version that can hold a model, so that as many releases as possible read its file. */
export function versionFor(model: Model): number {
  return Math.max(1, ...Object.values(FEATURES).map(({ since, isUsedBy }) => (isUsedBy(model) ? since : 1)));
}

/** Returns the version of a file, if this release reads it. */
export function checkVersion(version: number): number {
  if (Number.isInteger(version) && version >= 1 && version <= NEWEST_VERSION) return version;
  throw new InputError(`the file has version ${version}, but this release reads only versions 1 to ${NEWEST_VERSION}`);
}

/** Throws if a file of this version cannot have the feature. */
export function checkFeature(feature: keyof typeof FEATURES, version: number): void {
  const { since } = FEATURES[feature];
  if (version < since) throw new InputError(`${feature} needs version ${since}, but the file has version ${version}`);
}
