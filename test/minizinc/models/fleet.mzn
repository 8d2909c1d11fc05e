% Vans of limited capacity serve n customers within their windows. One tour holds all routes, each with a start and an end of its own.
include "globals.mzn";
include "draw.mzn";
int: n;
int: vans = n div 4 + 1;
set of int: Stop = 1..n + 2 * vans;
set of int: Open = 1..n + vans;
function int: place(Stop: s) = min(s, n + 1);
array[Stop, Stop] of int: distance = array2d(Stop, Stop, [apart(place(a), place(b)) | a, b in Stop]);
array[Stop] of var Stop: next;
array[Stop] of var 1..vans: van;
array[Stop] of var 0..100: load;
array[Stop] of var 0..1000: arrival;
constraint circuit(next);
constraint forall (v in 1..vans) (
  next[n + vans + v] = n + v mod vans + 1 /\ van[n + v] = v /\ van[n + vans + v] = v /\ load[n + v] = 0);
constraint forall (s in 1..n) (arrival[s] in draw(s, 4, 0, 500)..draw(s, 4, 0, 500) + 250);
constraint forall (s in Open) (van[next[s]] = van[s]);
constraint forall (s in Open) (load[next[s]] = load[s] + if s > n then 0 else draw(s, 3, 5, 20) endif);
constraint forall (s in Open) (arrival[next[s]] >= arrival[s] + 10 + distance[s, next[s]]);
solve :: int_search(next, first_fail, indomain_min) minimize sum (s in Open) (distance[s, next[s]]);
