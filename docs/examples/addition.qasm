// Adds one register of n bits to another, with a ripple of carries. Give n with --input n=8.
OPENQASM 3.0;
include "stdgates.inc";
input uint n;

qubit[n] a;
qubit[n + 1] sum;
qubit carry;
bit[n + 1] result;

h a;
h sum[0:n - 1];

gate majority c, y, x { cx x, y; cx x, c; ccx c, y, x; }
gate undo c, y, x { ccx c, y, x; cx x, c; cx c, y; }

majority carry, sum[0], a[0];
for int i in [1:n - 1] { majority a[i - 1], sum[i], a[i]; }
cx a[n - 1], sum[n];
for int i in [n - 1:-1:1] { undo a[i - 1], sum[i], a[i]; }
undo carry, sum[0], a[0];

result = measure sum;
