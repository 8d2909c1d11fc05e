predicate fzn_partition_set(array[int] of var set of int: sets, set of int: universe) =
  forall (one in sets) (one subset universe) /\
  oneway_disjoint_sets([item in one | one in sets, item in universe], card(universe), true);
