import { explain, readModel, type Solution } from 'oneway';
import type { Scene } from './scene.js';

const LISTED_LINES = 200;

/** What is broken, the lists and sets that are not empty, and the variables that are not 0. */
function listing(solution: Solution): Element {
  const broken = solution.feasible
    ? []
    : explain(solution).groups.filter(({ priority, amount }) => priority > 0 && amount > 0);
  const lines = broken.slice(0, LISTED_LINES).map(({ name, amount }) => `violated: ${name}, by ${amount}`);
  for (const collection of solution.model.collections) {
    const items = solution.items(collection);
    if (items.length > 0 && lines.length < LISTED_LINES) lines.push(`${collection.name} = ${items.join(' ')}`);
  }
  for (const variable of solution.model.variables) {
    if (lines.length >= LISTED_LINES) break;
    if (solution.value(variable) !== 0) lines.push(`${variable.name} = ${solution.value(variable)}`);
  }
  const textContent = lines.join('\n') + (lines.length >= LISTED_LINES ? '\n… the download has them all' : '');
  return Object.assign(document.createElement('pre'), { textContent: textContent || 'Every variable is 0.' });
}

/** A piece at a time, so that the page stays alive while a large file is read. */
async function* piecesOf(file: File): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += 1 << 16)
    yield new Uint8Array(await file.slice(at, at + (1 << 16)).arrayBuffer());
}

export async function modelFile(file: File): Promise<Scene> {
  const model = await readModel(piecesOf(file), { file: file.name });
  const [variables, constraints] = [model.variables.length + model.collections.length, model.constraintCount].map(
    (count) => count.toLocaleString('en'),
  );
  return { title: file.name, about: `Variables: ${variables}. Constraints: ${constraints}.`, model, draw: listing };
}
