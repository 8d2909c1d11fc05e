predicate fzn_alternative(var opt int: start, var int: duration, array[int] of var opt int: starts, array[int] of var int: durations) =
  (absent(start) -> duration = 0) /\
  oneway_alternative(
    [deopt(start)] ++ [deopt(s) | s in starts],
    [duration] ++ [d | d in durations],
    [occurs(start)] ++ [occurs(s) | s in starts]);
