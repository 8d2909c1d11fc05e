import type { Region } from '../lns/relax-and-rebuild.js';
import type { Procedure } from '../framework/procedure.js';
import type { Settings } from '../framework/settings.js';
import { limitedDiscrepancy } from '../lns/limited-discrepancy.js';
import { conflictVariables, connectedVariables } from '../lns/regions/conflict-regions.js';
import { growingSize } from '../lns/sizes.js';
import { variableNeighborhoodSearch } from '../lns/variable-neighborhood-search.js';
import { tabulated } from '../reductions/reduced.js';
import type { vnsParameters } from './parameters.js';

const [conflict, connected] = [conflictVariables(), connectedVariables()];
const mixed: Region = {
  name: 'mixed',
  choose: (search, ...rest) => (search.random.chance(0.5) ? conflict : connected).choose(search, ...rest),
};
const regions = { conflict, connected, mixed };

export function vnsStrategy(settings: Settings<typeof vnsParameters>): Procedure {
  const vns = variableNeighborhoodSearch({
    relax: regions[settings.relax],
    rebuild: limitedDiscrepancy({ discrepancies: settings.discrepancies, bound: settings.bound }),
    size: growingSize(settings.size, Math.max(settings.size, settings.maxSize)),
  });
  return tabulated(vns, { renumber: true });
}
