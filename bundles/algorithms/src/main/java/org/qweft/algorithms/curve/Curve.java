package org.qweft.algorithms.curve;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.qweft.algorithms.circuit.Parameters;

/**
 * The elliptic curve y^2 = x^3 + 7 modulo a prime. The point at infinity is an empty {@link
 * Optional}.
 */
record Curve(BigInteger p) {
  record Point(BigInteger x, BigInteger y) {}

  static final BigInteger THREE = BigInteger.valueOf(3);
  private static final BigInteger SEVEN = BigInteger.valueOf(7);
  private static final int MOST_BITS = 1024;

  /** The constants of secp256k1, from SEC 2, section 2.4.1. */
  static final Curve SECP256K1 =
      new Curve(BigInteger.ONE.shiftLeft(256).subtract(BigInteger.valueOf((1L << 32) + 977)));

  static final Point SECP256K1_GENERATOR =
      new Point(
          new BigInteger("79BE667EF9DCBBAC55A06295CE870B07029BFCDB2DCE28D959F2815B16F81798", 16),
          new BigInteger("483ADA7726A3C4655DA4FBFC0E1108A8FD17B448A68554199C47D08FFB10D4B8", 16));
  static final BigInteger SECP256K1_ORDER =
      new BigInteger("FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141", 16);

  /** The curve of the parameter {@code p}. */
  static Curve of(Parameters parameters) {
    BigInteger p = parameters.whole("p");
    parameters.require(
        p.bitLength() <= MOST_BITS && p.compareTo(SEVEN) > 0 && p.isProbablePrime(64),
        "p",
        "must be a prime above 7, of at most " + MOST_BITS + " bits");
    return new Curve(p);
  }

  int bits() {
    return p.bitLength();
  }

  /** The point with those coordinates, which the named parameter gives. */
  Point point(List<BigInteger> pair, Parameters parameters, String name) {
    parameters.require(
        pair.size() == 2
            && pair.stream().allMatch(own -> own.compareTo(p) < 0)
            && pair.get(1).pow(2).subtract(pair.get(0).pow(3)).subtract(SEVEN).mod(p).signum() == 0,
        name,
        "gives " + pair + ", which is no point [x, y] below p on y^2 = x^3 + 7");
    return new Point(pair.get(0), pair.get(1));
  }

  /**
   * The sum of two points with different x. The formula does not ask whether they lie on the curve.
   */
  Point chord(Point a, Point b) {
    return third(a, b, a.y().subtract(b.y()).multiply(a.x().subtract(b.x()).modInverse(p)));
  }

  Optional<Point> add(Optional<Point> first, Optional<Point> second) {
    if (first.isEmpty() || second.isEmpty()) {
      return first.or(() -> second);
    }
    Point a = first.get();
    Point b = second.get();
    if (!a.x().equals(b.x())) {
      return Optional.of(chord(a, b));
    }
    return a.y().add(b.y()).mod(p).signum() == 0
        ? Optional.empty()
        : Optional.of(
            third(a, b, a.x().pow(2).multiply(THREE).multiply(a.y().shiftLeft(1).modInverse(p))));
  }

  Optional<Point> times(BigInteger factor, Optional<Point> point) {
    Optional<Point> sum = Optional.empty();
    for (int bit = factor.bitLength() - 1; bit >= 0; bit--) {
      sum = add(add(sum, sum), factor.testBit(bit) ? point : Optional.empty());
    }
    return sum;
  }

  private Point third(Point a, Point b, BigInteger slope) {
    BigInteger x = slope.pow(2).subtract(a.x()).subtract(b.x()).mod(p);
    return new Point(x, slope.multiply(a.x().subtract(x)).subtract(a.y()).mod(p));
  }
}
