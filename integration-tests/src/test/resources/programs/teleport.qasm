// Teleports T|+>, and undoes it on the far side: the result is always 0.
OPENQASM 3;
include "stdgates.inc";
qubit[3] q;
bit[2] m;
output bit far;
h q[0]; t q[0];
h q[1]; cx q[1], q[2];
cx q[0], q[1]; h q[0];
m = measure q[0:1];
if (m[1]) x q[2];
if (m[0]) z q[2];
tdg q[2]; h q[2];
far = measure q[2];
