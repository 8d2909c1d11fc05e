predicate fzn_value_precede_int_reif(int: earlier, int: later, array[int] of var int: x, var bool: holds) =
  holds <-> oneway_value_precedence(x, [earlier, later]);
