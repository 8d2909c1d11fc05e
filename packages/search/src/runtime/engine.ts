// All that it takes to search on the caller's thread. It is imported on first use, so that a page loads without it.
export { loadJobParts } from './job-parts.js';
export { RunningJob } from './running-job.js';
export { RemoteHighs } from './workers/remote-highs.js';
