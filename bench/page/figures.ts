import { markdownTable } from '../report.js';
import { type Bar, barChart } from './bar-chart.js';
import { type Family, peerTitle } from './families.js';
import type { Outcome } from './records.js';
import { bestPeer, meanGap, medianRun, ourPercent, peerPercent, scoreOf } from './score.js';

const SEEDS = 3;
const NOT_MEASURED = 'not measured';

/** A family's gap, with a word on it if it rests on fewer seeds than the method says. */
function ourGap({ instances }: Family): string {
  const score = scoreOf(instances);
  if (!score) return NOT_MEASURED;
  const seeds = score.bySeed.length;
  return ourPercent(score.gap) + (seeds >= SEEDS ? '' : seeds === 1 ? ' (one seed)' : ' (worse of two seeds)');
}

const peerGap = ({ instances }: Family): string => peerPercent(meanGap(instances, bestPeer));

const titleOf = ({ title, model, isFirst }: Family): string => (isFirst ? title : `${title}, as ${model}`);

export const headlineTable = (families: readonly Family[]): string =>
  markdownTable(
    ['problem', 'instances', 'gap of oneway', 'gap of the best peer', 'peers'],
    families
      .filter(({ isFirst }) => isFirst)
      .map((family) => [
        family.title,
        `${family.instances.length}`,
        ourGap(family),
        peerGap(family),
        family.peers.map(peerTitle).join(', '),
      ]),
  );

export const familyTable = (families: readonly Family[]): string =>
  markdownTable(
    ['problem', 'model', 'gap', 'by seed', 'feasible runs', 'best peer', 'won / tied / lost'],
    families.map((family) => {
      const [score, count] = [scoreOf(family.instances), family.instances.length];
      if (!score) return [family.title, family.model, NOT_MEASURED, '', '', peerGap(family), ''];
      const { bySeed, feasibleRuns, won, lost } = score;
      return [
        family.title,
        family.model,
        ourGap(family),
        bySeed.map(ourPercent).join(', '),
        `${feasibleRuns} of ${count * bySeed.length}`,
        peerGap(family),
        [won.length, count - won.length - lost.length, lost.length].join(' / '),
      ];
    }),
  );

/** The instances on which a peer beats the median run. */
export function lossTable(families: readonly Family[]): string {
  const shown = (outcome: Outcome): string =>
    outcome?.toLocaleString('en-US', { maximumFractionDigits: 2 }) ?? 'no solution';
  const rows = families.flatMap((family) =>
    (scoreOf(family.instances)?.lost ?? []).map((instance) => {
      const winners = family.peers.filter((peer) => instance.peers[peer] === bestPeer(instance));
      return [
        titleOf(family),
        instance.name,
        shown(medianRun(instance)),
        `${shown(bestPeer(instance))} (${winners.map(peerTitle).join(', ')})`,
        shown(instance.bestKnown),
      ];
    }),
  );
  return rows.length === 0
    ? 'No recorded run is behind a peer.'
    : markdownTable(['problem', 'instance', 'median run', 'best peer', 'best known'], rows);
}

const ourBar = (family: Family): Bar => ({
  value: scoreOf(family.instances)?.gap ?? 0,
  text: ourGap(family),
  isOurs: true,
});

const peerBar = (value: number): Bar => ({ value, text: peerPercent(value), isOurs: false });

export const familyChart = (families: readonly Family[]): string =>
  barChart(
    'Mean gap after 10 s: oneway (blue) and the best peer (grey). Shorter is better.',
    families.map((family) => [titleOf(family), [ourBar(family), peerBar(meanGap(family.instances, bestPeer))]]),
  );

/** One family, by each peer that ran on all of its instances. */
export function solverChart(family: Family): string {
  const { title, instances, peers } = family;
  return barChart(`${title}: mean gap after 10 s. Shorter is better.`, [
    ['oneway', [ourBar(family)]],
    ['best peer of each instance', [peerBar(meanGap(instances, bestPeer))]],
    ...peers
      .filter((peer) => instances.every((instance) => peer in instance.peers))
      .map((peer) => [peerTitle(peer), [peerBar(meanGap(instances, (each) => each.peers[peer]))]] as const),
  ]);
}
