predicate fzn_regular_set(array[int] of var int: x, int: states, set of int: symbols, array[int, int] of int: next, int: start, set of int: final) =
  oneway_regular(x, min(symbols), card(symbols), array1d(next), start, final);

% The standard file of this name also defines this deprecated overload, which the library declares elsewhere.
predicate fzn_regular(array[int] of var int: x, int: states, set of int: symbols, array[int, int] of int: next, int: start, set of int: final) =
  fzn_regular_set(x, states, symbols, next, start, final);
