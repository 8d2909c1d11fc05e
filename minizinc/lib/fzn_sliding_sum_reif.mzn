predicate fzn_sliding_sum_reif(int: least, int: most, int: width, array[int] of var int: x, var bool: holds) =
  holds <-> oneway_sliding_sum(x, least, most, width);
