/** A comment, a quoted name, `::`, or any one character. */
const TOKEN = /%.*|\/\*[^]*?\*\/|'[^'\n]*'|::|[^]/y;
/** The text of a string, up to its end or its next `\(`. */
const STRING_PART = /((?:[^"\\\n]|\\[^(\n])*)("|\\\()/y;

/**
 * Rewrites `"a\(x)"` as `("a"++show(x)++"")`, which means the same and keeps the lines. In the output model that
 * MiniZinc writes, only the second form still prints the members of an enum by name.
 */
export function withExplicitShow(source: string): string {
  if (!source.includes('\\(')) return source;
  let at = 0;
  let isMalformed = false;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (match) at = pattern.lastIndex;
    return match;
  }

  /** Reads to the end of the source, or past the bracket that closes an interpolation. */
  function code(isInterpolated: boolean): { text: string; isList: boolean } {
    let [text, previous, depth, isList] = ['', '', 0, false];
    for (let token; (token = take(TOKEN)?.[0]) !== undefined;) {
      if (token === ')' && depth === 0 && isInterpolated) return { text, isList };
      if ('([{'.includes(token)) depth++;
      if (')]}'.includes(token)) depth--;
      isList ||= token === ',' && depth === 0;
      // The name of a constraint or of an output section must stay a literal.
      text += token === '"' ? string(previous === '::') : token;
      if (!/^(\s|%|\/\*)/.test(token)) previous = token;
    }
    isMalformed ||= isInterpolated;
    return { text, isList };
  }

  /** Reads a string whose opening quote has been taken. */
  function string(isKept: boolean): string {
    const start = at - 1;
    let text = '';
    for (let part; (part = take(STRING_PART));) {
      if (part[2] === '"') return isKept || !text ? source.slice(start, at) : `(${text}"${part[1]}")`;
      const inner = code(true);
      text += `"${part[1]}"++${inner.isList ? 'format' : 'show'}(${inner.text})++`;
    }
    isMalformed = true;
    return '';
  }

  const { text } = code(false);
  // MiniZinc should report the fault in the user's own text.
  return isMalformed ? source : text;
}
