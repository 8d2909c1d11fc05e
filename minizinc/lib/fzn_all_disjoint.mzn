predicate fzn_all_disjoint(array[int] of var set of int: sets) =
  let { set of int: universe = array_union([ub(one) | one in sets]); } in
  oneway_disjoint_sets([item in one | one in sets, item in universe], card(universe), false);
