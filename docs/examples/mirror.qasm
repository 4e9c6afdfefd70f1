// A Clifford program and its inverse, for the stim backend. Without a fault it reads 0110 0000.
// It works on halves of Bell pairs, so that any error on them shows in the result.
OPENQASM 2.0;
include "qelib1.inc";
qreg a[4];
qreg b[4];
creg c[4];
creg e[4];

x b[1];
x b[2];
h a;
cx a, b;
cx a[0], a[1];
cx a[2], a[3];
s b[1];
barrier a, b;
sdg b[1];
cx a[2], a[3];
cx a[0], a[1];
cx a, b;
h a;
measure a -> c;
measure b -> e;
