// Bundlers copy a worker's file as it is, or join all that it imports into one script. Either way it could not load a search on
// demand. So each part that it loads is a file that imports nothing, which bundlers find by `new URL` and copy beside it.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transform } from 'esbuild';
import { rolldown } from 'rolldown';

const ENTRY = 'worker.js';

/** A chunk as the body of a function, which gets its imports from `linked` and returns its exports. */
function bodyOf({ code, fileName }) {
  const body = code
    .replace(
      /^import \{(.*)\} from "\.\/(.*)";$/gm,
      (_, names, file) => `const {${names.replaceAll(' as ', ': ')}} = linked("${file}");`,
    )
    .replace(/^import "\.\/(.*)";$/gm, 'linked("$1");')
    .replace(/^export \{(.*)\};$/m, (_, names) => `return {${names.replace(/([\w$]+) as ([\w$]+)/g, '$2: $1')}};`)
    .replace(/\bimport\("\.\/(part-[\w-]+\.js)"\)/g, 'loadPart("$1")');
  if (/^(import|export)\b/m.test(body)) throw new Error(`${fileName} has an import or export of an unknown form`);
  return body;
}

const scriptOf = (entry, parts) => `
const parts = {
${parts.map(({ fileName, imports }) => `  '${fileName}': { url: new URL('./${fileName}', import.meta.url), imports: ${JSON.stringify(imports)} },`).join('\n')}
};
const linked = (name) => (name in parts ? (parts[name].exports ??= parts[name].run(linked, loadPart) ?? {}) : entry);
async function loadPart(name) {
  const needed = new Set([name]);
  for (const own of needed) for (const other of parts[own].imports) if (other in parts) needed.add(other);
  const fetchPart = async (part) => (part.run = (await import(/* @vite-ignore */ /* webpackIgnore: true */ part.url.href)).default);
  await Promise.all([...needed].map((own) => fetchPart(parts[own])));
  return linked(name);
}
const entry = (() => {
${bodyOf(entry)}
})();
`;

/** Replaces the worker's module by a script that stands alone, and writes its parts beside it. */
export async function buildWorker(file) {
  const build = await rolldown({ input: file, platform: 'browser', preserveEntrySignatures: 'allow-extension' });
  const { output } = await build.generate({ entryFileNames: ENTRY, chunkFileNames: 'part-[name].js' });
  const [entry, ...parts] = output;
  for (const part of parts) {
    // A bundler copies these too as they are, so nobody else would minify them.
    const { code } = await transform(`export default (linked, loadPart) => {\n${bodyOf(part)}\n};`, { minify: true });
    writeFileSync(join(dirname(file), part.fileName), code);
  }
  writeFileSync(file, scriptOf(entry, parts));
}
