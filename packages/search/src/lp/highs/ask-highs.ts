import type { Problem } from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import type { HighsAnswer, HighsRequest } from './highs-host.js';

/** Waits for HiGHS. Nothing where it cannot be loaded; the search then goes on without. */
export function* askHighs({ session }: Search, request: HighsRequest, problem?: Problem): Run<HighsAnswer | undefined> {
  let answer: HighsAnswer | undefined;
  yield session.highs.ask(request, problem).then((given) => (answer = given));
  return answer;
}
