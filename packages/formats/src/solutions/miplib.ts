import { quote } from '../reading/format-error.js';
import { parseItems, splitItemLine } from './item-lines.js';
import { parseLabel, splitLabelLine } from './label-lines.js';
import { type Listing, numberAt, type StyleReader } from './listing.js';

/** An optional `=obj= VALUE`, then `name value` lines, `name "label"` lines, `name [items]` lines and `#` comments. */
export function miplib(listing: Listing): StyleReader {
  return {
    read(line): void {
      const itemLine = splitItemLine(line);
      const labelLine = splitLabelLine(line);
      const name = (itemLine ?? labelLine)?.name ?? line.field(0, Math.max(line.count - 2, 0));
      if (name.startsWith('#') && !listing.has(name)) return;
      if (itemLine) return listing.setItems(name, parseItems(itemLine.listed, line), line);
      if (labelLine) return listing.setLabel(name, parseLabel(labelLine.quoted, line), line);
      if (listing.takesLabels(name) && Number.isNaN(line.value(line.count - 1)))
        return listing.setLabel(name, line.field(line.count - 1), line);
      listing.refuseBareItems(line);
      if (name.toLowerCase() === '=infeas=') throw line.error('the file says =infeas=, so it holds no solution');
      if (line.count < 2) throw line.error(`expected a name and a value, but found only ${quote(name)}`);
      if (name.toLowerCase() === '=obj=' && listing.objective === undefined) listing.objective = numberAt(line);
      else listing.set(name, numberAt(line), line);
    },
  };
}
