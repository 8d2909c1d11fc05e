predicate fzn_lex_lesseq_int_reif(array[int] of var int: x, array[int] of var int: y, var bool: holds) =
  holds <-> oneway_lex_lesseq(x, y);
