predicate float_in(var float: x, float: lower, float: upper) = x >= lower /\ x <= upper;

% A float's domain with holes, as the lower and upper end of each range in turn.
predicate float_dom(var float: x, array[int] of float: ends);
predicate float_dom_reif(var float: x, array[int] of float: ends, var bool: holds) =
  holds <-> exists (i in 1..length(ends) div 2) (float_in(x, ends[2 * i - 1], ends[2 * i]));
