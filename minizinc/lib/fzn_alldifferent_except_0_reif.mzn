predicate fzn_alldifferent_except_0_reif(array[int] of var int: x, var bool: holds) =
  holds <-> oneway_all_different_except(x, [0]);
