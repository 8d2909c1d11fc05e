import { StreamLanguage } from '@codemirror/language';

const KEYWORD =
  /^(ann|annotation|any|array|bool|constraint|diff|div|else|elseif|endif|enum|float|function|if|in|include|int|intersect|let|list|maximize|minimize|mod|not|of|opt|output|par|predicate|record|satisfy|set|solve|string|subset|superset|test|then|tuple|type|union|var|where|xor)$/;

/** Enough of MiniZinc's syntax to colour it. */
export const minizinc = StreamLanguage.define({
  languageData: { commentTokens: { line: '%' } },
  startState: () => ({ isInComment: false }),
  token(stream, state) {
    if (state.isInComment || stream.match('/*')) {
      state.isInComment = !stream.match(/^.*?\*\//);
      if (state.isInComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.match(/^%.*/)) return 'comment';
    if (stream.match(/^"(\\.|[^"\\])*"?/)) return 'string';
    if (stream.match(/^(\d+(\.\d+)?|true\b|false\b)/)) return 'number';
    if (stream.match(/^\w+/)) return KEYWORD.test(stream.current()) ? 'keyword' : null;
    stream.next();
    return null;
  },
});
