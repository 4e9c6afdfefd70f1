package org.qweft.algorithms.rsa;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.qweft.api.Cancellation;

/**
 * Finds the small primes. None may divide an entry of the exponent's tables, since 0 has no
 * logarithm. Their product L must be tiny modulo N, so that a sum may wrap around L unnoticed.
 */
final class Primes {
  /** All but so many are the largest that can serve. The search tries sets of the last few. */
  static final int CHOSEN_FREELY = 5;

  private static final int SPARE = 4000;

  /** A product modulo N is followed as a fraction of N with so many bits. */
  private static final int PRECISION = 256;

  private static final BigInteger FRACTION_MASK =
      BigInteger.ONE.shiftLeft(PRECISION).subtract(BigInteger.ONE);
  private final BigInteger modulus;
  private final Sizes sizes;
  private final long[] usable;
  private final long[] chosen;
  private final int fixed;
  private final BigInteger fixedProduct;

  private Primes(BigInteger modulus, Sizes sizes, long[] usable) {
    this.modulus = modulus;
    this.sizes = sizes;
    this.usable = usable;
    chosen = Arrays.copyOf(usable, sizes.primes());
    fixed = Math.max(0, sizes.primes() - CHOSEN_FREELY);
    fixedProduct =
        product(
                Arrays.stream(usable, 0, Math.min(fixed, usable.length))
                    .mapToObj(BigInteger::valueOf)
                    .toList())
            .mod(modulus);
  }

  /** Empty if no set will do. */
  static Optional<List<BigInteger>> search(
      BigInteger modulus, Sizes sizes, List<List<BigInteger>> windows) {
    List<BigInteger> candidates =
        LongStream.iterate(
                (1L << sizes.primeBits()) - 1,
                own -> own > 1L << (sizes.primeBits() - 1),
                own -> own - 2)
            .filter(own -> factors(own).get(0) == own)
            .limit((long) ((sizes.primes() + SPARE) / sizes.usableShare()))
            .mapToObj(BigInteger::valueOf)
            .toList();
    Primes primes =
        new Primes(
            modulus,
            sizes,
            dividingNone(candidates, windows).stream().mapToLong(BigInteger::longValue).toArray());
    return primes.usable.length >= sizes.primes()
            && primes.extend(
                primes.fixed,
                primes.fixed,
                primes.fixedProduct.shiftLeft(PRECISION).divide(modulus))
        ? Optional.of(Arrays.stream(primes.chosen).mapToObj(BigInteger::valueOf).toList())
        : Optional.empty();
  }

  static List<BigInteger> dividingNone(List<BigInteger> primes, List<List<BigInteger>> windows) {
    BigInteger all = product(primes);
    BigInteger entries = BigInteger.ONE;
    for (List<BigInteger> window : windows) {
      Cancellation.check();
      entries = entries.multiply(product(window)).mod(all);
    }
    BigInteger remainder = entries;
    return primes.stream().filter(prime -> remainder.mod(prime).signum() != 0).toList();
  }

  static boolean isTiny(BigInteger product, BigInteger modulus, int keptBits) {
    return product.mod(modulus).shiftLeft(keptBits).compareTo(modulus) < 0;
  }

  /** Fills the places from that one on with primes from {@code first} on. */
  private boolean extend(int place, int first, BigInteger fraction) {
    if (place == chosen.length - 1) {
      return finish(first, fraction.shiftRight(PRECISION - Long.SIZE).longValue());
    }
    Cancellation.check();
    for (int i = first; i < usable.length; i++) {
      chosen[place] = usable[i];
      if (extend(
          place + 1, i + 1, fraction.multiply(BigInteger.valueOf(usable[i])).and(FRACTION_MASK))) {
        return true;
      }
    }
    return false;
  }

  /**
   * One multiplication rules nearly every last prime out. Its rounding error is below the prime.
   */
  private boolean finish(int first, long fraction) {
    long slack = 1L << sizes.primeBits();
    int dropped = Long.SIZE - sizes.keptBits() + 1;
    for (int i = first; i < usable.length; i++) {
      if ((fraction * usable[i] + slack) >>> Math.max(dropped, sizes.primeBits() + 1) == 0) {
        chosen[chosen.length - 1] = usable[i];
        if (isTiny(
            Arrays.stream(chosen, fixed, chosen.length)
                .mapToObj(BigInteger::valueOf)
                .reduce(fixedProduct, BigInteger::multiply),
            modulus,
            sizes.keptBits())) {
          return true;
        }
      }
    }
    return false;
  }

  /** By halves, since long numbers multiply fastest with their equals. */
  static BigInteger product(List<BigInteger> factors) {
    int half = factors.size() / 2;
    return half == 0
        ? factors.stream().findFirst().orElse(BigInteger.ONE)
        : product(factors.subList(0, half))
            .multiply(product(factors.subList(half, factors.size())));
  }

  /** The distinct prime factors, least first. */
  static List<Long> factors(long number) {
    List<Long> factors = new ArrayList<>();
    long left = number;
    for (long factor = 2; factor * factor <= left; factor++) {
      if (left % factor == 0) {
        factors.add(factor);
      }
      while (left % factor == 0) {
        left /= factor;
      }
    }
    if (left > 1) {
      factors.add(left);
    }
    return factors;
  }
}
