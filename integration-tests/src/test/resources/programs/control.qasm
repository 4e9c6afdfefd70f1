// Uses each kind of control flow on a measured 1. Every output bit ends as 1.
OPENQASM 3.0;
const int n = 3;
gate flip(θ) a { rx(θ) a; }
def firstOne(qubit[n] r) -> int {
  for int i in [0:n - 1] {
    bit b = measure r[i];
    if (b) return i;
  }
  return -1;
}
qubit[n] probe;
qubit[6] q;
output bit[6] ok;
let tail = q[4:] ++ q[{0}];
x probe[1:2];
int place = firstOne(probe);
switch (place) {
  case 0, 2 { h q[0]; }
  case 1 { x tail[-1]; }
  default { h q[0]; }
}
uint[4] sum = 0;
for int i in [1:5] {
  if (i == place + 1) continue;
  if (i > place + 3) break;
  sum += i;
}
if (sum == 8 && sum[3]) { h q[1]; s q[1]; s q[1]; h q[1]; } else { h q[1]; }
flip(place * π) q[2];
for int i in [1:601] { h q[3]; z q[3]; h q[3]; swap q[4], q[5]; }
array[int[8], 2] values = {7, -2};
while (place < values[0]) { place <<= 1; }
if (place == 8) x tail[0:1];
for int i in [place - 8:place - 8] { x q[i]; x q[i - 6]; }
reset probe[place - 7];
bit left = measure probe[1];
if (left) x q;
ok = measure q;
if (ok[0]) end;
ok = "000000";
