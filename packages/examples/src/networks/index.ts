import type { Example } from '../common/example.js';
import { celar6, celar6Sub2 } from './celar-data.js';
import { frequencies } from './frequencies.js';
import { modelRb } from './model-rb.js';
import { unpack } from './radio-network.js';
import { rerouting } from './rerouting.js';
import { randomTraffic } from './traffic.js';

export { modelRb };

/** With this seed rerouting can admit the rejected demand, as a routing in the tests shows. Not every seed will do. */
const TRAFFIC_SEED = 1;

/** Case studies in radio networks, constraint networks and routing. */
export const networkExamples: readonly Example[] = [
  {
    name: 'frequencies',
    summary: 'Frequencies for the 200 radio links of CELAR 6; the least interference is 3,389',
    build: () => frequencies(unpack(celar6)),
  },
  {
    name: 'frequencies-small',
    summary: 'Frequencies for the 32 radio links of CELAR 6-SUB2',
    build: () => frequencies(unpack(celar6Sub2)),
  },
  {
    name: 'model-rb',
    summary: 'A generated Model RB problem at the phase transition: 40 variables of 19 values',
    build: () => modelRb(40, 1),
  },
  {
    name: 'rerouting',
    summary: 'The fewest connections to reroute, so that a generated network of 30 nodes admits one more',
    build: () => rerouting(randomTraffic(30, 300, TRAFFIC_SEED)),
  },
];
