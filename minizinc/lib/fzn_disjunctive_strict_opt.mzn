include "fzn_disjunctive_opt.mzn";

% A present task of no duration may not lie inside another either.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  fzn_disjunctive_opt(start, duration) /\
  forall (i in index_set(start)) (duration[i] >= 0) /\
  forall (i, j in index_set(start) where i != j /\ lb(duration[i]) <= 0) (
    absent(start[i]) \/ absent(start[j]) \/ duration[i] > 0 \/
    deopt(start[i]) <= deopt(start[j]) \/ deopt(start[i]) >= deopt(start[j]) + duration[j]);
