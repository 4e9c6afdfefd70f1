// Adds two 4-bit numbers with a ripple of carries: 11 + 6 = 17, which reads 10001.
OPENQASM 2.0;
include "qelib1.inc";

// Writes the carry out of one bit position, and leaves u xor v in v.
gate carry cin, u, v, cout {
  ccx u, v, cout;
  cx u, v;
  ccx cin, v, cout;
}

// Clears that carry again, and leaves the sum bit in v.
gate settle cin, u, v, cout {
  ccx cin, v, cout;
  cx u, v;
  ccx u, v, cout;
  cx u, v;
  cx cin, v;
}

qreg a[4];
qreg b[5];
qreg c[4];
creg sum[5];

x a[0];
x a[1];
x a[3];
x b[1];
x b[2];

carry c[0], a[0], b[0], c[1];
carry c[1], a[1], b[1], c[2];
carry c[2], a[2], b[2], c[3];
carry c[3], a[3], b[3], b[4];
cx c[3], b[3];
settle c[2], a[2], b[2], c[3];
settle c[1], a[1], b[1], c[2];
settle c[0], a[0], b[0], c[1];

measure b -> sum;
