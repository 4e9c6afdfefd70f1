package org.qweft.algorithms.rsa;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.algorithms.circuit.Parameters;
import org.qweft.api.Memo;

/**
 * The classical data of one modulus. A power modulo N is a product of one entry for each window of
 * the exponent. Left unreduced, that product is known by its residues modulo many small primes.
 */
final class Residues {
  /** One prime, with its least primitive root. */
  static final class Field {
    final long prime;
    private final long root;

    /**
     * The multiple of the other primes that is 1 modulo this one, for the Chinese remainder
     * theorem.
     */
    private final BigInteger unit;

    private int @Nullable [] logarithms;

    Field(BigInteger prime, BigInteger product) {
      this.prime = prime.longValue();
      List<Long> factors = Primes.factors(this.prime - 1);
      root =
          LongStream.iterate(2, own -> own + 1)
              .filter(
                  own ->
                      factors.stream()
                          .allMatch(factor -> power(own, (this.prime - 1) / factor) != 1))
              .findFirst()
              .orElseThrow();
      BigInteger others = product.divide(prime);
      unit = others.multiply(others.modInverse(prime));
    }

    /** The root to that power, which may be negative. */
    long power(long exponent) {
      return power(root, exponent);
    }

    private long power(long base, long exponent) {
      return BigInteger.valueOf(base)
          .modPow(BigInteger.valueOf(exponent), BigInteger.valueOf(prime))
          .longValue();
    }

    synchronized int logarithm(BigInteger value) {
      if (logarithms == null) {
        logarithms = new int[(int) prime];
        for (long exponent = 0, power = 1;
            exponent < prime - 1;
            exponent++, power = power * root % prime) {
          logarithms[(int) power] = (int) exponent;
        }
      }
      return logarithms[value.mod(BigInteger.valueOf(prime)).intValue()];
    }
  }

  final BigInteger modulus;
  private final Sizes sizes;

  /**
   * For each window and each of its values, the product modulo N of the multipliers that it
   * selects.
   */
  private final List<List<BigInteger>> windows = new ArrayList<>();

  private final List<BigInteger> primes;
  private final BigInteger product;
  private final Memo<Integer, Field> fields;
  private final Memo<List<Long>, BigInteger> shares = new Memo<>(1 << 16);

  /** With no given primes it searches for them, which takes up to a minute at 2,048 bits. */
  Residues(
      Parameters parameters,
      Sizes sizes,
      BigInteger modulus,
      BigInteger generator,
      List<BigInteger> given) {
    this.modulus = modulus;
    this.sizes = sizes;
    fields = new Memo<>(4 * sizes.lanes() + 16);
    BigInteger inverse =
        generator.modPow(
            modulus
                .shiftRight(1)
                .subtract(BigInteger.ONE.shiftLeft(sizes.logarithmBits()))
                .negate(),
            modulus);
    List<BigInteger> multipliers =
        Stream.concat(
                squares(generator, sizes.logarithmBits() + sizes.extraBits()),
                squares(inverse, sizes.extraBits()))
            .toList();
    for (int low = 0; low < multipliers.size(); low += sizes.exponentWindow()) {
      List<BigInteger> entries = new ArrayList<>(List.of(BigInteger.ONE));
      for (BigInteger multiplier :
          multipliers.subList(low, Math.min(multipliers.size(), low + sizes.exponentWindow()))) {
        List.copyOf(entries).forEach(entry -> entries.add(entry.multiply(multiplier).mod(modulus)));
      }
      windows.add(entries);
    }
    primes =
        given.isEmpty()
            ? Primes.search(modulus, sizes, windows)
                .orElseThrow(
                    () ->
                        parameters.error(
                            "primeBits",
                            "is too small: no set of such primes has a product that is tiny modulo N"))
            : given;
    product = Primes.product(primes);
    parameters.require(
        given.isEmpty()
            || (Primes.dividingNone(given, windows).size() == given.size()
                && Primes.isTiny(product, modulus, sizes.keptBits())),
        "primes",
        "must divide no entry of the exponent's tables, and their product modulo N must be below N / 2^keptBits");
    parameters.require(
        product.compareTo(modulus.pow(windows.size())) >= 0,
        "primes",
        "must have a product of at least N^" + windows.size());
  }

  private Stream<BigInteger> squares(BigInteger base, int count) {
    return Stream.iterate(base, own -> own.multiply(own).mod(modulus)).limit(count);
  }

  Field field(int number) {
    return fields.get(number, key -> new Field(primes.get(number), product));
  }

  BigInteger prime(int number) {
    return primes.get(number);
  }

  /** A short last window never has the values that it lacks, so any entry will do for those. */
  BigInteger entry(int window, int value) {
    return windows.get(window).get(value % windows.get(window).size());
  }

  /** The top bits of N, by which the accumulator counts. */
  BigInteger range() {
    return modulus.shiftRight(sizes.bits() - sizes.keptBits());
  }

  /** What a part of that prime's residue adds to the top bits of the power modulo N. */
  BigInteger share(int prime, long part) {
    return shares.get(
        List.of((long) prime, part),
        key ->
            field(prime)
                .unit
                .multiply(BigInteger.valueOf(part))
                .mod(product)
                .mod(modulus)
                .shiftRight(sizes.bits() - sizes.keptBits())
                .mod(range()));
  }

  /** What that prime adds to an accumulator for this exponent, worked out with no logarithm. */
  BigInteger contribution(int prime, BigInteger exponent) {
    BigInteger residue = BigInteger.ONE;
    for (int window = 0; window < windows.size(); window++) {
      int value =
          exponent.shiftRight(window * sizes.exponentWindow()).intValue()
              & ((1 << sizes.exponentWindow()) - 1);
      residue = residue.multiply(entry(window, value)).mod(primes.get(prime));
    }
    BigInteger sum = BigInteger.ZERO;
    for (int low = 0; low < sizes.primeBits(); low += sizes.outputWindow()) {
      sum =
          sum.add(share(prime, residue.longValue() & (((1L << sizes.outputWindow()) - 1) << low)));
    }
    return sum;
  }
}
