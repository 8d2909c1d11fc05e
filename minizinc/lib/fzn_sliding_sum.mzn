predicate fzn_sliding_sum(int: least, int: most, int: width, array[int] of var int: x) =
  oneway_sliding_sum(x, least, most, width);
