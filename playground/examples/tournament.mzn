% A league in which each team meets each other team once.
% A team has a "break" when it plays at home, or away, twice
% in a row. Find the fixtures with the fewest breaks.
include "globals.mzn";

enum Team = {Ash, Birch, Cedar, Elm, Fir, Larch, Oak, Yew};
set of int: Round = 1..card(Team) - 1;

array[Round, Team] of var Team: rival;
array[Round, Team] of var bool: home;

constraint forall(r in Round, t in Team)(
  rival[r, t] != t /\
  rival[r, rival[r, t]] = t /\
  home[r, rival[r, t]] != home[r, t]
);
constraint forall(t in Team)(all_different(rival[.., t]));

var int: breaks = sum(r in Round, t in Team where r > 1)(
  home[r, t] = home[r - 1, t]
);
solve minimize breaks;

function string: cell(string: text) =
  format_justify_string(-9, text);
function string: game(Round: r, Team: t) = cell(
  (if fix(home[r, t]) then "" else "@" endif) ++ show(rival[r, t])
);

output [cell("")] ++ [cell("Round \(r)") | r in Round] ++ ["\n"];
output [
  cell(show(t)) ++ concat(r in Round)(game(r, t)) ++ "\n"
  | t in Team
];
output ["\n\(breaks) breaks. An @ marks an away game.\n"];
