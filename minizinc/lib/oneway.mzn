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

predicate oneway_lex_less(array[int] of var int: x, array[int] of var int: y);
predicate oneway_lex_less_reif(array[int] of var int: x, array[int] of var int: y, var bool: holds);

predicate oneway_lex_lesseq(array[int] of var int: x, array[int] of var int: y);
predicate oneway_lex_lesseq_reif(array[int] of var int: x, array[int] of var int: y, var bool: holds);

predicate oneway_value_precedence(array[int] of var int: x, array[int] of int: chain);
predicate oneway_value_precedence_reif(array[int] of var int: x, array[int] of int: chain, var bool: holds);

predicate oneway_sliding_sum(array[int] of var int: x, int: least, int: most, int: width);
predicate oneway_sliding_sum_reif(array[int] of var int: x, int: least, int: most, int: width, var bool: holds);

% Set by set, whether it holds each of the items. No item is in two sets, and in a partition each is in one.
predicate oneway_disjoint_sets(array[int] of var bool: members, int: items, bool: is_partition);

% Functions, whose last argument is the result. In oneway_nvalue it is the first.
predicate oneway_count(array[int] of var int: x, var int: value, var int: total);
predicate oneway_nvalue(var int: total, array[int] of var int: x);
% A sequence that is not accepted costs 1 more than its length times the highest cost of a transition, or 0.
predicate oneway_regular_cost(array[int] of var int: x, int: width, array[int] of int: next, int: start, set of int: final, array[int] of int: cost, var int: total);
predicate oneway_load(array[int] of var int: bin, array[int] of int: size, int: which, var int: total);
predicate oneway_if_then_else(array[int] of var bool: tests, array[int] of var int: options, var int: result);

function int: oneway_first(array[int] of var int: x) = if length(x) = 0 then 1 else min(index_set(x)) endif;

% The highest value that a list can have if each positive value must come after the one below it.
function int: oneway_highest_rank(array[int] of var int: x) =
  min(length(x), max([0] ++ [if has_bounds(item) then ub(item) else length(x) endif | item in x]));

% No accepted sequence costs more than this.
function int: oneway_dearest(array[int] of var int: x, array[int] of int: next, array[int] of int: cost) =
  length(x) * max([0] ++ [cost[arc] | arc in index_set(next) where next[arc] > 0]);

function var int: oneway_cost_of(array[int] of var int: x, int: width, array[int] of int: next, int: start, set of int: final, array[int] of int: cost) :: promise_total =
  let {
    var length(x) * min([0] ++ cost)..oneway_dearest(x, next, cost) + 1: total;
    constraint oneway_regular_cost(x, width, next, start, final, cost, total);
  } in total;
