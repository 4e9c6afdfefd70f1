package org.qweft.compiler.synthesis;

import java.math.BigInteger;
import java.util.Optional;
import java.util.stream.LongStream;

/** Finds t with |t|^2 = x, in the cases that need no factoring. */
final class NormEquation {
  private static final Cyclotomic DELTA = Cyclotomic.of(1, 1, 0, 0);
  private static final Cyclotomic UNIT = Cyclotomic.ONE.plus(Cyclotomic.ROOT_TWO);
  private static final Cyclotomic INVERSE_UNIT = Cyclotomic.ROOT_TWO.minus(Cyclotomic.ONE);
  private static final int MAX_STEPS = 1000;

  private NormEquation() {}

  /** The number and its twin must not be negative. */
  static Optional<Cyclotomic> solve(Cyclotomic x) {
    if (x.signum() == 0) {
      return Optional.of(Cyclotomic.ZERO);
    }
    Cyclotomic odd = x;
    Cyclotomic t = Cyclotomic.ONE;
    while (odd.hasRootTwo()) {
      odd = odd.over(DELTA.squaredSize());
      t = t.times(DELTA);
    }
    BigInteger norm = odd.times(odd.twin()).a();
    if (!norm.equals(BigInteger.ONE)) {
      if ((norm.intValue() & 7) != 1 || !norm.isProbablePrime(40)) {
        return Optional.empty();
      }
      t = t.times(gcd(Cyclotomic.of(rootOfMinusOne(norm)).plus(Cyclotomic.I), odd));
    }
    // What is left is the square of a unit.
    for (int step = 0; step < MAX_STEPS; step++) {
      int gap = x.minus(t.squaredSize()).signum();
      if (gap == 0) {
        return Optional.of(t);
      }
      t = t.times(gap > 0 ? UNIT : INVERSE_UNIT);
    }
    return Optional.empty();
  }

  private static BigInteger rootOfMinusOne(BigInteger prime) {
    return LongStream.range(2, MAX_STEPS)
        .mapToObj(base -> BigInteger.valueOf(base).modPow(prime.shiftRight(2), prime))
        .filter(root -> root.pow(2).add(BigInteger.ONE).mod(prime).signum() == 0)
        .findFirst()
        .orElse(BigInteger.ONE);
  }

  private static Cyclotomic gcd(Cyclotomic first, Cyclotomic second) {
    Cyclotomic a = first;
    Cyclotomic b = second;
    for (int step = 0; step < MAX_STEPS && !b.equals(Cyclotomic.ZERO); step++) {
      Cyclotomic rest = a.minus(a.over(b).times(b));
      a = b;
      b = rest;
    }
    return a;
  }
}
