predicate fzn_seq_precede_chain_int(array[int] of var int: x) =
  forall (item in x) (item <= length(x)) /\ oneway_value_precedence(x, [value | value in 1..oneway_highest_rank(x)]);
