import { html } from '../dom.js';
import type { Rule } from '../messages.js';
import { short } from './scales.js';

function row(rule: Rule, highestCost: number): Element {
  const { name, kind, breaches, cost } = rule;
  const bar = html('span', { class: 'bar' });
  bar.style.width = `${kind === 'hard' ? 100 : (100 * Math.abs(cost)) / (highestCost || 1)}%`;
  return html(
    'tr',
    { class: kind },
    html('th', { scope: 'row' }, name, ' ', html('small', {}, breaches > 0 ? `× ${short(breaches)}` : '')),
    html('td', {}, bar),
    html('td', {}, kind === 'hard' ? 'broken' : short(cost)),
  );
}

/** What each soft rule costs, below the hard rules that are broken. */
export function costs(rules: readonly Rule[], feasible: boolean): Element[] {
  const highestCost = Math.max(...rules.map(({ cost }) => Math.abs(cost)));
  const broken = rules.filter(({ kind, breaches }) => kind === 'hard' && breaches > 0);
  const priced = rules.filter(({ kind }) => kind !== 'hard');
  return [
    html('p', {}, feasible ? 'Every hard rule holds.' : 'Some hard rules do not hold.'),
    html('table', {}, ...[...broken, ...priced].map((rule) => row(rule, highestCost))),
  ];
}
