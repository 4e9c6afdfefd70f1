package org.qweft.compiler.synthesis;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Optional;

/**
 * Approximates a Z rotation by Clifford+T gates, after Ross and Selinger (arXiv:1403.2975). Lattice
 * reduction stands in for their grid operators, and candidates that would need factoring are
 * skipped.
 */
public final class RossSelinger {
  /** An angle is a double, so a finer accuracy would mean nothing. */
  public static final double FINEST = 1e-14;

  private static final int VISITS = 3000;
  private static final MathContext PRECISION = Lattice.PRECISION;
  private static final BigDecimal ROOT_HALF = new BigDecimal("0.5").sqrt(PRECISION);

  private final BigDecimal cos;
  private final BigDecimal sin;

  private RossSelinger(double angle) {
    BigDecimal c = BigDecimal.valueOf(StrictMath.cos(angle / 2));
    BigDecimal s = BigDecimal.valueOf(-StrictMath.sin(angle / 2));
    BigDecimal length = c.pow(2).add(s.pow(2)).sqrt(PRECISION);
    cos = c.divide(length, PRECISION);
    sin = s.divide(length, PRECISION);
  }

  /**
   * The letters H, S and T in the order that they act. Up to a phase, they are that near in
   * operator norm.
   */
  public static String gates(double angle, double accuracy) {
    return new StringBuilder(
            new RossSelinger(angle).approximate(BigDecimal.valueOf(accuracy)).word())
        .reverse()
        .toString();
  }

  /**
   * Looks for an upper left entry in the thin cap of the unit disc around the wanted one, with its
   * twin in the disc.
   */
  private BlochMatrix approximate(BigDecimal accuracy) {
    BigDecimal halfDepth = accuracy.pow(2).divide(BigDecimal.valueOf(4));
    Lattice lattice =
        new Lattice(
            u ->
                new BigDecimal[] {
                  forward(u).divide(halfDepth, PRECISION),
                  forward(u.times(Cyclotomic.I)).divide(accuracy, PRECISION),
                  real(u.twin()),
                  real(u.twin().times(Cyclotomic.I))
                });
    for (int k = 0; ; k++) {
      int exponent = k;
      BigDecimal scale = ROOT_HALF.pow(-k, PRECISION);
      BigDecimal middle = scale.multiply(BigDecimal.ONE.subtract(halfDepth));
      BigDecimal least = middle.subtract(scale.multiply(halfDepth));
      BigDecimal[] centre = {
        middle.divide(halfDepth, PRECISION), BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO
      };
      Optional<BlochMatrix> found =
          lattice.search(
              centre,
              Math.scalb(3.0, k),
              VISITS,
              u -> {
                Cyclotomic rest =
                    Cyclotomic.of(BigInteger.ONE.shiftLeft(exponent)).minus(u.squaredSize());
                boolean inside =
                    rest.signum() >= 0
                        && rest.twin().signum() >= 0
                        && forward(u).compareTo(least) >= 0;
                return inside
                    ? NormEquation.solve(rest).map(t -> BlochMatrix.of(u, t, exponent))
                    : Optional.empty();
              });
      if (found.isPresent()) {
        return found.get();
      }
    }
  }

  /** The part of the number along the wanted entry. */
  private BigDecimal forward(Cyclotomic u) {
    return real(u).multiply(cos).subtract(real(u.times(Cyclotomic.I)).multiply(sin), PRECISION);
  }

  private static BigDecimal real(Cyclotomic u) {
    return new BigDecimal(u.b().subtract(u.d()))
        .multiply(ROOT_HALF)
        .add(new BigDecimal(u.a()), PRECISION);
  }
}
