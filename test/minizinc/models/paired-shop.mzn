% Each of the three steps of n jobs picks one of its machines, and two on the same machine do not overlap.
include "draw.mzn";
int: n;
set of int: Step = 1..3 * n;
set of int: Machine = 1..5;
array[Step, Machine] of int: time = array2d(Step, Machine, [draw(s, m, 2, 20) | s in Step, m in Machine]);
array[Step] of var Machine: machine;
array[Step] of var 0..20 * n + 60: start;
array[Step] of var int: duration = [time[s, machine[s]] | s in Step];
constraint forall (s in Step where s mod 3 != 0) (start[s] + duration[s] <= start[s + 1]);
constraint forall (a, b in Step where a < b) (
  machine[a] = machine[b] -> start[a] + duration[a] <= start[b] \/ start[b] + duration[b] <= start[a]);
solve minimize max (s in Step where s mod 3 = 0) (start[s] + duration[s]);
