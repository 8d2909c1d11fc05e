% In MiniZinc only a size of 0 frees a rectangle, and in oneway a negative one does too.
predicate fzn_diffn_nonstrict(array[int] of var int: x, array[int] of var int: y, array[int] of var int: width, array[int] of var int: height) =
  if forall (size in width ++ height) (has_bounds(size) /\ lb(size) >= 0) then oneway_diffn_nonstrict(x, y, width, height)
  else forall (i, j in index_set(x) where i < j) (
    exists (k in [i, j]) (width[k] = 0 \/ height[k] = 0) \/
    x[i] + width[i] <= x[j] \/ x[j] + width[j] <= x[i] \/ y[i] + height[i] <= y[j] \/ y[j] + height[j] <= y[i])
  endif;
