import { InputError } from '@oneway/core';
import { quote } from '../reading/format-error.js';
import { type Keyword, keywordAfter } from './keywords.js';
import { LONGEST_NAME, type Token } from './tokens.js';

/** A keyword that has opened a section, and how the section is laid out. */
export interface Heading extends Keyword {
  readonly line: number;
  readonly startsLine: boolean;
  readonly endsLine: boolean;
  /** Whether the section's last line was indented further than its heading. */
  indentsContent: boolean;
  /** The words spelt like keywords that have been names in this section. */
  readonly names: Set<string>;
}

/** What stands around a word that is spelt like a keyword. */
export interface Surroundings {
  readonly heading: Heading;
  /** The kind of the token before it in its statement, and the rest of its line. */
  readonly previous: Token['kind'] | undefined;
  readonly rest: string;
  readonly startsLine: boolean;
  readonly sharesLineWithHeading: boolean;
  /** Whether the row in hand still lacks its relation. */
  readonly isInLeftSide: boolean;
  /** Whether a variable has just this name. */
  readonly isVariable: boolean;
}

const REST_OF_LABEL = new RegExp(`^[^<>=:+-]{0,${LONGEST_NAME}}:(?!:)`);
const SIGNED_BOUND = /^[+-]\s*([\d.]+(e[+-]?\d+)?|inf(inity)?)\s*[<>=≤≥]+\s*[^\s\d<>=.+-]/i;
/** Abbreviations such as `gen` and `semi` are no longer than this. */
const LONGEST_ABBREVIATION = 4;

export const isObjective = (section?: Keyword['section']): section is 'minimize' | 'maximize' =>
  section === 'minimize' || section === 'maximize';
export const hasRows = (section?: Keyword['section']): section is 'rows' | 'cuts' =>
  section === 'rows' || section === 'cuts';
export const listsNames = (section?: Keyword['section']): section is 'general' | 'binary' | 'semi' =>
  section === 'general' || section === 'binary' || section === 'semi';

/** A variable or a row may be called `bin` or `end`. The grammar tells which it is, and failing that the layout. */
export function opensSection(keyword: Keyword, around: Surroundings): boolean {
  const { heading, previous, rest } = around;
  if (previous === 'sign' || previous === 'relation' || previous === 'arrow') return false;
  if (listsNames(heading.section)) return opensAmongNames(keyword, around);
  if (/^([<>=≤≥]|free(\s|$))/i.test(rest)) return false;
  if (isObjective(heading.section)) return opensAfterObjective(keyword, around);
  if (hasRows(heading.section)) return opensAfterRow(keyword, around);
  return heading.section === 'bounds' ? !isObjective(keyword.section) : around.startsLine;
}

function opensAfterObjective(keyword: Keyword, around: Surroundings): boolean {
  const { section, word } = keyword;
  const { heading, previous, rest, startsLine } = around;
  if (/\s/.test(word)) return true;
  if (section !== 'rows' && REST_OF_LABEL.test(rest) && !isObjective(section))
    return startsLine && rest === ':' && previous !== undefined && section !== 'end';
  if (previous === 'name') return !isObjective(section) || (startsLine && rest === '');
  // A term may still lack its variable.
  if (!startsLine) return !isObjective(section) && startsStatement(rest);
  if (keyword.start > heading.start && !startsStatement(rest)) return false;
  if (isObjective(section)) return rest === '' && previous !== 'number';
  return section === 'rows' || !/^[+-]/.test(rest);
}

function opensAfterRow(keyword: Keyword, around: Surroundings): boolean {
  const { section, word } = keyword;
  const { heading, previous, rest, startsLine, isVariable } = around;
  if (/\s/.test(word)) return startsLine || previous === 'number' || around.sharesLineWithHeading;
  if (around.isInLeftSide && previous !== 'name') return false;
  if (typeof section !== 'object' && REST_OF_LABEL.test(rest))
    return section === 'bounds' && /^:/.test(rest) && (startsLine ? rest === ':' : previous === 'number');
  if (/^[+-]/.test(rest)) return section === 'bounds' && !isVariable && SIGNED_BOUND.test(rest);
  if (rest.startsWith(':')) return false;
  if (startsLine && rest === '') {
    if (isObjective(section)) return previous !== 'number' && !isVariable;
    return !isVariable || keyword.start <= heading.start || section === 'end';
  }
  if (isObjective(section)) return false;
  if (startsLine) return true;
  if (previous === 'label' || section === 'rows') return false;
  // In "x >= 2 bin", it is a variable on the right.
  if (rest === '') return previous === 'name' || (around.sharesLineWithHeading && (section === 'end' || !isVariable));
  return !isVariable || startsStatement(rest);
}

/** Here the grammar allows both readings. Whether a variable's name `end` ends the file is for the caller to see. */
function opensAmongNames(keyword: Keyword, around: Surroundings): boolean {
  const { section, word } = keyword;
  const { heading, rest, startsLine, isVariable } = around;
  if (/^[<>=≤≥]/.test(rest)) return false;
  if (!isVariable) return !isObjective(section);
  if (rest.startsWith(':')) return true;
  if (section === heading.section || !(listsNames(section) || section === 'bounds')) return false;
  if (heading.names.has(word)) return true;
  if (heading.startsLine) {
    if (!startsLine || keyword.start > heading.start || (heading.endsLine && rest !== '')) return false;
    if (heading.indentsContent) return true;
  }
  if (styleOf(word) !== styleOf(heading.word) || section === 'bounds') return false;
  throw new InputError(
    `${quote(word)} may be the variable or start a section; indent the variable, or spell the section in another way`,
  );
}

function styleOf(word: string): string {
  return [/^[a-z]/.test(word), /[a-z]/.test(word), word.length > LONGEST_ABBREVIATION].join();
}

/** Whether text starts with something that cannot follow a variable: neither a sign nor a keyword. */
function startsStatement(text: string): boolean {
  if (/^($|[+\-\u2212])/.test(text)) return false;
  const keyword = keywordAfter(text.slice(0, LONGEST_NAME), 0);
  return keyword?.start !== 0 || /^\s*[:<>=+-]/.test(text.slice(keyword.end));
}

/** The kind of token that a piece of a line ends in. */
export function lastKindOf(text: string): Token['kind'] | undefined {
  const tail = text.trimEnd().slice(-LONGEST_NAME);
  if (tail === '') return undefined;
  if (/[+\-\u2212*]$/.test(tail)) return 'sign';
  if (/[<>=≤≥]$/.test(tail)) return 'relation';
  if (tail.endsWith(':')) return 'label';
  return /(^|[\s+\-\u2212<>=≤≥:])([\d.]+([de][+-]?\d+)?|inf(inity)?)$/i.test(tail) ? 'number' : 'name';
}
