predicate fzn_cost_regular_reif(array[int] of var int: x, int: states, int: symbols, array[int, int] of int: next, int: start, set of int: final, array[int, int] of int: cost, var int: total, var bool: holds) =
  holds <-> (oneway_regular(x, 1, symbols, array1d(next), start, final) /\ total <= oneway_dearest(x, array1d(next), array1d(cost))
    /\ total = oneway_cost_of(x, symbols, array1d(next), start, final, array1d(cost)));
