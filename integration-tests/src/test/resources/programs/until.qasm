// Tosses two coins until their AND is 1, so both then read 1.
OPENQASM 3;
qubit[3] q;
output bit[2] coins;
bit both;
while (!both) {
  reset q;
  h q[0:1];
  ccx q[0], q[1], q[2];
  both = measure q[2];
}
coins = measure q[0:1];
