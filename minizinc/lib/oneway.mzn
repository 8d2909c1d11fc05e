% The predicates that oneway reads. Arrays count from 1 in FlatZinc, so a first index travels as an argument.

predicate oneway_all_different(array[int] of var int: x);
predicate oneway_all_different_reif(array[int] of var int: x, var bool: holds);

predicate oneway_all_different_except(array[int] of var int: x, array[int] of int: except);
predicate oneway_all_different_except_reif(array[int] of var int: x, array[int] of int: except, var bool: holds);

predicate oneway_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of int: least, array[int] of int: most);
predicate oneway_cardinality_reif(array[int] of var int: x, array[int] of int: cover, array[int] of int: least, array[int] of int: most, var bool: holds);

predicate oneway_bin_packing(array[int] of var int: bin, array[int] of int: size, array[int] of int: capacity, int: first);
predicate oneway_bin_packing_reif(array[int] of var int: bin, array[int] of int: size, array[int] of int: capacity, int: first, var bool: holds);

predicate oneway_table(array[int] of var int: x, array[int] of int: tuples);
predicate oneway_table_reif(array[int] of var int: x, array[int] of int: tuples, var bool: holds);

predicate oneway_regular(array[int] of var int: x, int: least, int: width, array[int] of int: next, int: start, set of int: final);
predicate oneway_regular_reif(array[int] of var int: x, int: least, int: width, array[int] of int: next, int: start, set of int: final, var bool: holds);

predicate oneway_disjunctive(array[int] of var int: start, array[int] of var int: duration);
predicate oneway_disjunctive_reif(array[int] of var int: start, array[int] of var int: duration, var bool: holds);

predicate oneway_cumulative(array[int] of var int: start, array[int] of var int: duration, array[int] of var int: demand, int: capacity);
predicate oneway_cumulative_reif(array[int] of var int: start, array[int] of var int: duration, array[int] of var int: demand, int: capacity, var bool: holds);

predicate oneway_diffn(array[int] of var int: x, array[int] of var int: y, array[int] of var int: width, array[int] of var int: height);
predicate oneway_diffn_nonstrict(array[int] of var int: x, array[int] of var int: y, array[int] of var int: width, array[int] of var int: height);

predicate oneway_alternative(array[int] of var int: start, array[int] of var int: duration, array[int] of var bool: present);

predicate oneway_circuit(array[int] of var int: next, int: first);
predicate oneway_circuit_reif(array[int] of var int: next, int: first, var bool: holds);

predicate oneway_subcircuit(array[int] of var int: next, int: first);
predicate oneway_subcircuit_reif(array[int] of var int: next, int: first, var bool: holds);

predicate oneway_inverse(array[int] of var int: forward, int: first_forward, array[int] of var int: backward, int: first_backward);
predicate oneway_inverse_reif(array[int] of var int: forward, int: first_forward, array[int] of var int: backward, int: first_backward, var bool: holds);

% Functions, whose last argument is the result. In oneway_nvalue it is the first.
predicate oneway_count(array[int] of var int: x, var int: value, var int: total);
predicate oneway_nvalue(var int: total, array[int] of var int: x);
predicate oneway_load(array[int] of var int: bin, array[int] of int: size, int: which, var int: total);
predicate oneway_if_then_else(array[int] of var bool: tests, array[int] of var int: options, var int: result);

function int: oneway_first(array[int] of var int: x) = if length(x) = 0 then 1 else min(index_set(x)) endif;
