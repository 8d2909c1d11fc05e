import { Random } from 'oneway';
import { describe, expect, it } from 'vitest';
import { networkExamples } from './index.js';
import { PathFinder, roomLeft } from './network.js';
import { rerouting } from './rerouting.js';
import { auditRouting } from './routing.js';
import { subArea } from './sub-area.js';
import { randomTraffic } from './traffic.js';

/** Three nodes, where the new demand needs the direct link that a connection has taken. */
const triangle = {
  network: { nodes: 3, links: [0, 1, 2].map((node) => ({ ends: [node, (node + 1) % 3], capacity: 10 })) },
  connections: [{ from: 0, to: 1, bandwidth: 6, hopLimit: 2, path: [0] }],
  rejected: { from: 0, to: 1, bandwidth: 5, hopLimit: 1 },
};

describe('rerouting', () => {
  const traffic = randomTraffic(10, 60, 1);

  it('generates greedy traffic, and a demand that does not fit', () => {
    const { network, connections, rejected } = traffic;
    const finder = new PathFinder(network);
    const greedyPath = (demand, earlier) => {
      const room = roomLeft(network, earlier);
      return finder.pathsFor(demand).find((path) => path.every((link) => room[link] >= demand.bandwidth));
    };
    expect(connections.map((demand, at) => greedyPath(demand, connections.slice(0, at)))).toEqual(
      connections.map(({ path }) => path),
    );
    expect(greedyPath(rejected, connections)).toBeUndefined();
  });

  it('offers detours within the sub-area only', () => {
    const { links, movable } = subArea(randomTraffic(20, 40, 1));
    const outside = (path) => String(path.filter((link) => !links.has(link)).sort());
    expect(movable.some(({ paths }) => outside(paths[0]) !== '')).toBe(true);
    expect(movable.every(({ paths }) => paths.every((path) => outside(path) === outside(paths[0])))).toBe(true);
  });

  it("admits the example's demand, but only by rerouting", () => {
    const { model, audit, render } = networkExamples.find(({ name }) => name === 'rerouting').build();
    for (let demand = 0; demand < 5; demand++) expect(model.evaluate({ demand }).feasible).toBe(false);
    const moves = { 85: 4, 97: 1, 112: 2, 121: 1, 133: 4, 222: 2, 224: 2 };
    const solution = model.evaluate(Object.fromEntries(Object.entries(moves).map(([at, to]) => [`path[${at}]`, to])));
    expect(solution).toMatchObject({ objective: 7, feasible: true });
    expect(audit(solution)).toEqual({ objective: 7, faults: [] });
    expect(render(solution)).toContain('7 of 267 connections are rerouted');
  });

  it('agrees with its checker on random choices', () => {
    const { model, audit } = rerouting(traffic);
    const { movable } = subArea(traffic);
    const random = new Random(1);
    for (let trial = 0; trial < 10; trial++) {
      const choices = movable.map(({ connection, paths }) => [`path[${connection}]`, random.below(paths.length)]);
      const solution = model.evaluate(Object.fromEntries(choices));
      const { objective, faults } = audit(solution);
      expect(objective).toBe(solution.objective);
      expect(faults).toHaveLength(solution.violations.length);
    }
  });

  it.each([
    [[0], [2, 1], 1, []],
    [[0], [0], 0, ['link 0-1 carries 11, above its capacity of 10']],
    [[2, 1], [0], 0, ['the new demand takes 2 hops, above its limit of 1']],
    [[0], [1, 2], 1, ['connection 0 has no path from 0 to 1']],
    [[], [0], 0, ['the new demand has no path from 0 to 1']],
  ])('judges the paths %j and %j', (admitted, path, objective, faults) => {
    expect(auditRouting(triangle, { admitted, paths: [path] })).toEqual({ objective, faults });
  });

  it('rejects a choice that is no candidate', () => {
    const { model, audit } = rerouting(triangle);
    expect(audit(model.evaluate({ 'path[0]': 2 })).faults).toEqual(['connection 0 has no path from 0 to 1']);
  });
});
