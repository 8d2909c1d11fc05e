predicate fzn_nvalue_reif(var int: total, array[int] of var int: x, var bool: holds) =
  let { var 0..length(x): distinct; } in oneway_nvalue(distinct, x) /\ (holds <-> total = distinct);
