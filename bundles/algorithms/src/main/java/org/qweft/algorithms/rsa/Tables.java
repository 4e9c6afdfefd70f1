package org.qweft.algorithms.rsa;

import java.math.BigInteger;
import java.util.function.Supplier;
import org.qweft.api.program.Table;

/**
 * The tables of a shot, and where each lookup's entries begin. An entry is made when it is read, so
 * an estimate needs neither the modulus nor the primes.
 *
 * <p>A modular table comes as a pair: its entries, and the modulus less each. Subtracting the
 * second adds the first, and each is what the comparison after subtracting the other needs.
 */
final class Tables {
  final Table moduli;
  final Table range;

  /**
   * Each lane's logarithm less that of its previous prime, with the lanes side by side in one word.
   */
  final Table logarithms;

  /** The root to the power of the logarithm's lowest two windows. */
  final Table powers;

  /**
   * A window of the residue, times the root to the power of a window of the logarithm or of its
   * negative.
   */
  final Table products;

  /** What a window of the residue adds to the accumulator. */
  final Table shares;

  private final Sizes sizes;
  private final Supplier<Residues> residues;
  private final int passes;

  /** The lookups of logarithms after that many passes clear the sums. */
  Tables(Sizes sizes, Supplier<Residues> residues, int passes) {
    this.sizes = sizes;
    this.residues = residues;
    this.passes = passes;
    long primes = (long) passes * sizes.lanes();
    moduli = Table.onDemand("primes", primes, place -> residues.get().prime((int) place));
    range = Table.onDemand("range", 1, place -> residues.get().range());
    logarithms =
        Table.onDemand(
            "logarithms",
            (passes + 1L) * logarithmPlace(sizes.exponentWindows()),
            this::logarithms);
    powers =
        Table.onDemand(
            "powers",
            primes * powersPerPrime(),
            place ->
                BigInteger.valueOf(
                    residues
                        .get()
                        .field((int) (place / powersPerPrime()))
                        .power(place % powersPerPrime())));
    products = Table.onDemand("products", primes * productsPerPrime(), this::product);
    shares = Table.onDemand("shares", primes * sharesPerPrime(), this::share);
  }

  long logarithmPlace(int window) {
    return (long) window << sizes.exponentWindow();
  }

  long powersPerPrime() {
    return 1L << (2 * sizes.residueWindow());
  }

  long productsPerPrime() {
    return productPlace(sizes.residueWindows(), 0, false, false);
  }

  long productPlace(int logarithmWindow, int residueWindow, boolean isInverse, boolean isNegated) {
    return (4L * (logarithmWindow * sizes.residueWindows() + residueWindow)
            + (isInverse ? 2 : 0)
            + (isNegated ? 1 : 0))
        * powersPerPrime();
  }

  long sharesPerPrime() {
    return sharePlace(sizes.outputWindows(), false);
  }

  long sharePlace(int window, boolean isNegated) {
    return (2L * window + (isNegated ? 1 : 0)) << sizes.outputWindow();
  }

  private BigInteger logarithms(long place) {
    long lookup = place >> sizes.exponentWindow();
    int pass = (int) (lookup / sizes.exponentWindows());
    BigInteger entry =
        residues
            .get()
            .entry(
                (int) (lookup % sizes.exponentWindows()),
                (int) (place - (lookup << sizes.exponentWindow())));
    BigInteger word = BigInteger.ZERO;
    for (int lane = sizes.lanes() - 1; lane >= 0; lane--) {
      long change = logarithm(pass, lane, entry) - logarithm(pass - 1, lane, entry);
      word =
          word.shiftLeft(sizes.sumBits())
              .or(BigInteger.valueOf(Math.floorMod(change, 1L << sizes.sumBits())));
    }
    return word;
  }

  private long logarithm(int pass, int lane, BigInteger entry) {
    return pass < 0 || pass == passes
        ? 0
        : residues.get().field(pass * sizes.lanes() + lane).logarithm(entry);
  }

  /** The address has the logarithm's window in its low half, and the residue's in its high half. */
  private BigInteger product(long place) {
    Residues.Field field = residues.get().field((int) (place / productsPerPrime()));
    int width = sizes.residueWindow();
    long address = place % powersPerPrime();
    long lookup = place % productsPerPrime() / powersPerPrime();
    long exponent = (address % (1L << width)) << (width * (lookup / 4 / sizes.residueWindows()));
    long part = (address >> width) << (width * (lookup / 4 % sizes.residueWindows()));
    long value = field.power((lookup & 2) == 0 ? exponent : -exponent) * part % field.prime;
    return BigInteger.valueOf((lookup & 1) == 0 ? value : field.prime - value);
  }

  private BigInteger share(long place) {
    int width = sizes.outputWindow();
    long lookup = (place % sharesPerPrime()) >> width;
    BigInteger value =
        residues
            .get()
            .share(
                (int) (place / sharesPerPrime()),
                (place % (1L << width)) << (width * (lookup / 2)));
    return lookup % 2 == 0 ? value : residues.get().range().subtract(value);
  }
}
