% One machine takes on the most valuable of n orders. Some may only follow the order before them.
include "globals.mzn";
include "draw.mzn";
int: n;
array[1..n] of int: time = [draw(i, 1, 2, 20) | i in 1..n];
array[1..n] of var opt 1..6 * n: start;
constraint disjunctive(start, time);
constraint forall (i in 1..n) (start[i] >= draw(i, 2, 1, 4 * n) /\ start[i] <= draw(i, 2, 1, 4 * n) + 2 * n);
constraint forall (i in 2..n where i mod 5 = 0) (start[i - 1] ~+ time[i - 1] <= start[i]);
solve maximize sum (i in 1..n) (draw(i, 3, 5, 30) * occurs(start[i]));
