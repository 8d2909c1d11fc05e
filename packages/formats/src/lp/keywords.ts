export type Section = 'minimize' | 'maximize' | 'rows' | 'cuts' | 'bounds' | 'general' | 'binary' | 'semi' | 'end';

/** Longer spellings come first. A section in words is one that is refused. */
const SPELLINGS: readonly (readonly [spelling: string, section: Section | { readonly refused: string }])[] = [
  ['m(?:in|ax)\\w*\\s+multi-objectives?', { refused: 'several objectives' }],
  ['gen(?:eral)?\\s+constraints?|genconstrs?|gencons', { refused: 'general constraints' }],
  ['sos[12]?', { refused: 'special ordered sets' }],
  ['pwl(?:obj)?', { refused: 'piecewise-linear functions' }],
  ['scenario', { refused: 'scenarios' }],
  ['min(?:imi[sz]e|imum)?', 'minimize'],
  ['max(?:imi[sz]e|imum)?', 'maximize'],
  ['subject\\s*to|such\\s+that|s\\.t\\.?|st\\.?', 'rows'],
  // Gurobi writes a level, which says only how eagerly it adds them.
  ['lazy\\s+constraints(?:\\s+-?\\d+(?=\\s*$|\\s+[^\\s<>=:+-]+\\s*:))?', 'rows'],
  ['user\\s+cuts', 'cuts'],
  ['bounds?', 'bounds'],
  ['gen(?:erals?)?|int(?:egers?)?', 'general'],
  ['bin(?:ary|aries)?', 'binary'],
  ['semi(?:s|[- ]continuous|continuous)?', 'semi'],
  ['end', 'end'],
];

const KEYWORD = new RegExp(`(?<!\\S)(?:${SPELLINGS.map(([spelling]) => `(${spelling})`).join('|')})(?=$|[\\s:])`, 'gi');

/** A word that is spelt like a keyword, though it may be a name. */
export interface Keyword {
  readonly section: (typeof SPELLINGS)[number][1];
  readonly word: string;
  /** Where it starts and ends in its line. */
  readonly start: number;
  readonly end: number;
}

/** The first such word of a line from the position `from` on. */
export function keywordAfter(text: string, from: number): Keyword | undefined {
  KEYWORD.lastIndex = from;
  const match = KEYWORD.exec(text);
  if (!match) return undefined;
  const [, section] = SPELLINGS[match.findLastIndex((group) => group !== undefined) - 1];
  return { section, word: match[0], start: match.index, end: KEYWORD.lastIndex };
}
