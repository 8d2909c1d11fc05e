% Each of the three steps of n jobs has an optional task on each machine, of which one takes place.
include "globals.mzn";
include "draw.mzn";
int: n;
set of int: Step = 1..3 * n;
set of int: Machine = 1..5;
array[Step, Machine] of int: time = array2d(Step, Machine, [draw(s, m, 2, 20) | s in Step, m in Machine]);
array[Step] of var 0..20 * n + 60: start;
array[Step] of var 2..20: duration;
array[Step, Machine] of var opt 0..20 * n + 60: option;
constraint forall (s in Step) (alternative(start[s], duration[s], option[s, ..], time[s, ..]));
constraint forall (s in Step where s mod 3 != 0) (start[s] + duration[s] <= start[s + 1]);
constraint forall (m in Machine) (disjunctive(option[.., m], time[.., m]));
solve minimize max (s in Step where s mod 3 = 0) (start[s] + duration[s]);
