predicate fzn_regular_set_reif(array[int] of var int: x, int: states, set of int: symbols, array[int, int] of int: next, int: start, set of int: final, var bool: holds) =
  holds <-> oneway_regular(x, min(symbols), card(symbols), array1d(next), start, final);

% The deprecated overload, as in fzn_regular_set.mzn.
predicate fzn_regular_reif(array[int] of var int: x, int: states, set of int: symbols, array[int, int] of int: next, int: start, set of int: final, var bool: holds) =
  fzn_regular_set_reif(x, states, symbols, next, start, final, holds);
