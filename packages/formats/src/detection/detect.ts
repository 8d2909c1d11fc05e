import type { ReadOptions, Source } from '../reading/source.js';
import { chunksOf } from '../text/decode.js';
import { type Line, readLines } from '../text/line.js';

/** A file format that `readModel` knows. `opb` includes WBO, `tsplib` includes VRPLIB, and `fjs` is the flexible job shop. */
export type Format =
  | 'mps'
  | 'lp'
  | 'opb'
  | 'cnf'
  | 'wcnf'
  | 'wcsp'
  | 'fzn'
  | 'json'
  | 'tsplib'
  | 'solomon'
  | 'lilim'
  | 'jobshop'
  | 'fjs'
  | 'psplib';

/** `shop` is either of the two shop layouts, which only the whole of a file tells apart. */
type Detected = Format | 'shop';

export const formats: readonly Format[] = [
  'mps',
  'lp',
  'opb',
  'cnf',
  'wcnf',
  'wcsp',
  'fzn',
  'json',
  'tsplib',
  'solomon',
  'lilim',
  'jobshop',
  'fjs',
  'psplib',
];

const OTHER_EXTENSIONS = new Map<string | undefined, Format>([
  ['wbo', 'opb'],
  ['tsp', 'tsplib'],
  ['atsp', 'tsplib'],
  ['vrp', 'tsplib'],
  ['jss', 'jobshop'],
  ['sm', 'psplib'],
]);

/** The format that a file's extension names, in any case and before any `.gz`. */
export function formatByName(file: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(file.toLowerCase().replace(/\.gz$/, ''))?.[1];
  return OTHER_EXTENSIONS.get(extension) ?? formats.find((format) => format === extension);
}

/** The numbers of jobs and of machines, and perhaps of machines per step. Unlike a clause, it does not end in 0. */
const SHOP_SIZE = /^0*[1-9]\d*\s+0*[1-9]\d*(\s+0*[1-9][\d.,]*)?(\s*#.*)?$/;
/** The first line that matches one of these decides. */
const SIGNS: readonly (readonly [RegExp, Detected])[] = [
  [/^\*.*#variable=/i, 'opb'],
  [/^\{/, 'json'],
  [/^\\/, 'lp'],
  [/^p\s+cnf\b/i, 'cnf'],
  [/^(p\s+wcnf\b|h(\s+-?\d+)*\s+0$)/i, 'wcnf'],
  [/^(?![*%]|c\s|[\d.]+\s)\S+(\s+\d+){4}(\s|$)/, 'wcsp'],
  [/^((name|comment|type|dimension|capacity|vehicles)\s*:|(comment|type|dimension)\s|edge_weight_)/i, 'tsplib'],
  [/^(name|rows|objsense?|objname)(\s|$)/i, 'mps'],
  [/^(%|(predicate|var|array|constraint|solve|set\s+of)\b|(int|bool|float)\s*:)/, 'fzn'],
  [/^((min|max|soft)\s*:.*;|[[+\-\d~].*=.*;)$/i, 'opb'],
  [/^m(in|ax)(imi[sz]e|imum)?(\s|:|$)/i, 'lp'],
  [/^(file\s+with\s+basedata|initial\s+value\s+random|projects\s*:|jobs\s*\(incl)/i, 'psplib'],
  [/^(\+{3,}|instance\s+\S+)$/i, 'shop'],
  [SHOP_SIZE, 'shop'],
];
/** Layouts that only their second line gives away. These are matched against the first two, and come before the signs. */
const OPENINGS: readonly (readonly [RegExp, Format])[] = [
  [/^name\s.*\n(comment|type|dimension)\b/i, 'tsplib'],
  [/\nvehicles?(\s+number[\s:]+\d+)?$/i, 'solomon'],
  [/^\d+(\s+[\d.]+){1,2}\n0(\s+\S+){6}\s+0\s+0$/, 'lilim'],
];
/** Comments, and the soft clauses that can precede the first hard one. */
const UNTELLING = /^(\*|c(\s|$)|[\d.]+(\s+-?\d+)*\s+0$)/i;
/** The search for a telling line ends after this many characters. */
const MOST_LOOKED_AT = 16 << 20;
/** Only so much of a line is matched, from its two ends. */
const LONGEST_MATCHED = 2000;

class Found extends Error {
  constructor(readonly format: Detected) {
    super(format);
  }
}

/** Tells a file's format by its content. It returns the content too, since a stream can be read only once. */
export async function detectFormat(
  source: Source,
  options: ReadOptions,
): Promise<{ format: Detected; source: Source }> {
  const chunks = chunksOf(source);
  const head: Promise<Uint8Array | undefined>[] = [];
  let isLooking = true;
  async function* looked(): AsyncGenerator<Uint8Array> {
    while (isLooking) {
      const chunk =
        await head[head.push(chunks.next().then(({ value }) => (value ? Uint8Array.from(value) : undefined))) - 1];
      if (!chunk) return;
      yield chunk;
    }
  }
  async function* again(): AsyncGenerator<Uint8Array> {
    for (const pending of head.splice(0)) yield (await pending) ?? new Uint8Array();
    yield* chunks;
  }
  const advice = `cannot tell the format; give it as one of ${formats.join(', ')}`;
  try {
    let seen = 0;
    let first: { text: string; number: number } | undefined;
    let isPastOpening = false;
    const judge = (text: string, number: number, line: Line): void => {
      const format = SIGNS.find(([sign]) => sign.test(text))?.[1];
      if (format) throw new Found(format);
      if (!UNTELLING.test(text) || seen > MOST_LOOKED_AT) throw line.error(advice, number);
    };
    const cursor = await readLines(looked(), options, (line) => {
      const whole = line.field(0, line.count - 1);
      const text =
        whole.length > LONGEST_MATCHED
          ? whole.slice(0, LONGEST_MATCHED / 2) + whole.slice(-LONGEST_MATCHED / 2)
          : whole;
      seen += whole.length;
      if (text.startsWith('#') && seen <= MOST_LOOKED_AT) return;
      if (!first) {
        first = { text, number: line.number };
        // Waiting for a second line could mean reading all of a JSON file.
        if (text.startsWith('{')) judge(text, line.number, line);
        return;
      }
      if (!isPastOpening) {
        const firstText = first.text;
        const opening = `${firstText}\n${text}`;
        const format = OPENINGS.find(([sign]) => sign.test(opening))?.[1];
        if (format) throw new Found(format);
        const isTitle = !SIGNS.some(([sign]) => sign.test(firstText));
        if (!(isTitle && SHOP_SIZE.test(text))) judge(first.text, first.number, line);
        isPastOpening = true;
      }
      judge(text, line.number, line);
    });
    if (first) judge(first.text, first.number, cursor);
    throw cursor.error(seen === 0 ? 'the file is empty' : advice);
  } catch (thrown) {
    isLooking = false;
    if (thrown instanceof Found) return { format: thrown.format, source: again() };
    await chunks.return();
    throw thrown;
  }
}
