import type { Problem } from '@oneway/models';

/** False where a glance shows that a problem has no task network, so that the searches for one need not be loaded. */
export const hasResources = ({ definitions }: Problem): boolean =>
  definitions.some(({ invariant }) => invariant.asResource !== undefined);
