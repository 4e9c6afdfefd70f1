package org.qweft.compiler.synthesis;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The number a + b w + c w^2 + d w^3, where w is the eighth root of unity. A real one is a + b
 * sqrt(2).
 */
record Cyclotomic(BigInteger a, BigInteger b, BigInteger c, BigInteger d) {
  static final Cyclotomic ZERO = of(0, 0, 0, 0);
  static final Cyclotomic ONE = of(1, 0, 0, 0);
  static final Cyclotomic I = of(0, 0, 1, 0);
  static final Cyclotomic ROOT_TWO = of(0, 1, 0, -1);

  static Cyclotomic of(long a, long b, long c, long d) {
    return new Cyclotomic(
        BigInteger.valueOf(a), BigInteger.valueOf(b), BigInteger.valueOf(c), BigInteger.valueOf(d));
  }

  static Cyclotomic of(BigInteger integer) {
    return new Cyclotomic(integer, BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO);
  }

  Cyclotomic plus(Cyclotomic o) {
    return new Cyclotomic(a.add(o.a), b.add(o.b), c.add(o.c), d.add(o.d));
  }

  Cyclotomic minus(Cyclotomic o) {
    return plus(o.negate());
  }

  Cyclotomic negate() {
    return map(BigInteger::negate);
  }

  Cyclotomic times(Cyclotomic o) {
    Cyclotomic product = ZERO;
    for (BigInteger factor : List.of(o.d, o.c, o.b, o.a)) {
      product =
          new Cyclotomic(product.d.negate(), product.a, product.b, product.c)
              .plus(map(factor::multiply));
    }
    return product;
  }

  Cyclotomic conjugate() {
    return new Cyclotomic(a, d.negate(), c.negate(), b.negate());
  }

  /** The number with sqrt(2) negated. */
  Cyclotomic twin() {
    return new Cyclotomic(a, b.negate(), c, d.negate());
  }

  Cyclotomic squaredSize() {
    return times(conjugate());
  }

  /** The sign of a real number. */
  int signum() {
    return a.signum() * b.signum() >= 0
        ? Integer.signum(a.signum() + b.signum())
        : a.signum() * a.pow(2).compareTo(b.pow(2).shiftLeft(1));
  }

  boolean hasRootTwo() {
    return a.testBit(0) == c.testBit(0) && b.testBit(0) == d.testBit(0);
  }

  Cyclotomic overRootTwo() {
    return times(ROOT_TWO).map(part -> part.shiftRight(1));
  }

  /** The quotient, rounded to the nearest. */
  Cyclotomic over(Cyclotomic divisor) {
    Cyclotomic others = divisor.conjugate().times(divisor.squaredSize().twin());
    BigDecimal norm = new BigDecimal(divisor.times(others).a);
    return times(others)
        .map(part -> new BigDecimal(part).divide(norm, 0, RoundingMode.HALF_EVEN).toBigInteger());
  }

  private Cyclotomic map(UnaryOperator<BigInteger> change) {
    return new Cyclotomic(change.apply(a), change.apply(b), change.apply(c), change.apply(d));
  }
}
