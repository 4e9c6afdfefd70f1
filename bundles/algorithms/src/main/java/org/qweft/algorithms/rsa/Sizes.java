package org.qweft.algorithms.rsa;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.Lookups;
import org.qweft.algorithms.circuit.Parameters;

/**
 * The widths of one shot of factoring by residues.
 *
 * @param bits of the modulus N
 * @param exponentWindow the exponent bits that one lookup of logarithms reads
 * @param primeBits of each small prime
 * @param residueWindow the bits of a logarithm, and of a residue, in one step of raising a root to
 *     it
 * @param outputWindow the bits of a residue in one addition to the accumulator
 * @param keptBits the top bits of the power modulo N that the accumulator holds
 * @param primes how many there are, which is a multiple of the lanes
 */
record Sizes(
    int bits,
    int tradeoff,
    int lanes,
    int exponentWindow,
    int primeBits,
    int residueWindow,
    int outputWindow,
    int keptBits,
    int primes) {
  static final int MOST_PRIME_BITS = 26;

  /** The primes are found in about 2 to the power of the kept bits tries. */
  private static final int MOST_KEPT_BITS = 44;

  /**
   * Bits are kept until rounding spoils at most this share of the shots, as in arXiv:2505.15917.
   */
  private static final double DEVIATION = 0.015;

  /** The chance that the classical step succeeds on one more good shot than the trade-off. */
  private static final double RECOVERY = 0.99;

  /** The search for primes gets this many times the sets that it needs on average. */
  private static final int SPARE_SETS = 128;

  private static final double LN2 = Math.log(2);

  /** What is not given is chosen for the fewest Toffolis in all shots. */
  static Sizes of(Parameters parameters, int bits, List<BigInteger> primes) {
    int lanes = parameters.count("lanes", 1, 1024, 1);
    int tradeoff = parameters.count("tradeoff", 1, 64, lanes == 1 ? 8 : 2);
    List<Sizes> all = new ArrayList<>();
    int[] primeBits =
        primes.isEmpty()
            ? choices(parameters, "primeBits", 6, MOST_PRIME_BITS)
            : new int[] {primes.get(0).bitLength()};
    int[] kept = choices(parameters, "keptBits", 4, Math.min(MOST_KEPT_BITS, bits - 1));
    for (int exponentWindow : choices(parameters, "exponentWindow", 2, Lookups.MOST_PRODUCT_BITS)) {
      for (int residueWindow : choices(parameters, "residueWindow", 1, 3)) {
        for (int outputWindow : choices(parameters, "outputWindow", 2, 7)) {
          for (int width : primeBits) {
            Sizes own =
                new Sizes(
                    bits,
                    tradeoff,
                    lanes,
                    exponentWindow,
                    width,
                    residueWindow,
                    outputWindow,
                    0,
                    0);
            int count = primes.isEmpty() ? own.primesNeeded() : primes.size();
            Sizes counted =
                own.with(
                    Arrays.stream(kept)
                        .filter(each -> own.with(each, count).deviation() <= DEVIATION)
                        .findFirst()
                        .orElse(kept[kept.length - 1]),
                    count);
            if (counted.suitsMask(counted.maskBits())
                && (!primes.isEmpty() || counted.hasEnoughPrimes())) {
              all.add(counted);
            }
          }
        }
      }
    }
    Sizes best =
        all.stream()
            .min(Comparator.comparingDouble(own -> own.toffolis() * own.shots(own.maskBits())))
            .orElseThrow(
                () ->
                    parameters.error(
                        parameters.has("modulus") ? "modulus" : "bits",
                        "allows no residues with these parameters: there are too few primes, or rounding would spoil most shots"));
    parameters.note("exponentWindow", best.exponentWindow);
    parameters.note("primeBits", best.primeBits);
    parameters.note("residueWindow", best.residueWindow);
    parameters.note("outputWindow", best.outputWindow);
    parameters.note("keptBits", best.keptBits);
    return best;
  }

  private static int[] choices(Parameters parameters, String name, int least, int most) {
    return parameters.has(name)
        ? new int[] {parameters.count(name, least, most)}
        : IntStream.rangeClosed(least, most).toArray();
  }

  private Sizes with(int kept, int count) {
    return new Sizes(
        bits, tradeoff, lanes, exponentWindow, primeBits, residueWindow, outputWindow, kept, count);
  }

  /**
   * Each factor has one bit more than this, and the logarithm that gives them has at most so many.
   */
  int logarithmBits() {
    return (bits + 1) / 2 - 1;
  }

  /** The second exponent has so many bits, and the first as many more than the logarithm. */
  int extraBits() {
    return Circuit.windows(logarithmBits(), tradeoff);
  }

  int exponentBits() {
    return logarithmBits() + 2 * extraBits();
  }

  int exponentWindows() {
    return Circuit.windows(exponentBits(), exponentWindow);
  }

  int residueWindows() {
    return Circuit.windows(primeBits, residueWindow);
  }

  int outputWindows() {
    return Circuit.windows(primeBits, outputWindow);
  }

  /** Enough for a sum of one logarithm for each window of the exponent. */
  int sumBits() {
    return primeBits + Integer.SIZE - Integer.numberOfLeadingZeros(exponentWindows());
  }

  int passes() {
    return primes / lanes;
  }

  /** The accumulator's error over its range: each addition to it is off by at most 3. */
  private double rounding() {
    return Math.scalb(3.0 * primes * outputWindows(), -keptBits);
  }

  /** The accumulator's bits that begin in +, and hide the rounding. */
  int maskBits() {
    return (int)
        Math.max(0, Math.min(keptBits - 1, Math.round(keptBits + Math.log(rounding()) / LN2 / 2)));
  }

  /** The chance that the mask or the rounding spoils a shot. */
  private double deviation(int maskBits) {
    double mask = Math.scalb(1.0, maskBits - keptBits);
    return mask + rounding() / mask;
  }

  double deviation() {
    return deviation(maskBits());
  }

  boolean suitsMask(int maskBits) {
    return deviation(maskBits) < 0.5;
  }

  double shots(int maskBits) {
    return (tradeoff + 1) / (1 - deviation(maskBits)) / RECOVERY;
  }

  /** The share of the primes that divide no entry of the exponent's tables, and so can serve. */
  double usableShare() {
    return Math.exp(-Math.scalb((double) exponentWindows(), exponentWindow + 1 - primeBits));
  }

  /**
   * The product of the primes must exceed a product of one number below N for each window. They are
   * taken from the largest down, and those in a range of length x have about x / ln 2 bits in all.
   * The last few are chosen freely, so each may be a bit shorter.
   */
  private int primesNeeded() {
    double needed = (double) bits * exponentWindows();
    double typical =
        Math.max(
            Math.scalb(1.0, primeBits - 1),
            Math.scalb(1.0, primeBits) - 0.6 * needed * LN2 / usableShare());
    double count =
        Math.min(
            needed / (primeBits - 1),
            (needed + Primes.CHOSEN_FREELY) * LN2 / Math.log(typical) + 1);
    return lanes * (int) Math.ceil(count / lanes);
  }

  private boolean hasEnoughPrimes() {
    double spare =
        0.95 * usableShare() * Math.scalb(1.0, primeBits - 1) / (primeBits * LN2) - primes;
    double sets = 1;
    for (int free = 1; free <= Math.min(primes, Primes.CHOSEN_FREELY); free++) {
      sets *= Math.max(0, spare + free) / free;
    }
    return spare > 0 && sets >= Math.scalb((double) SPARE_SETS, keptBits);
  }

  /** Those of one shot, nearly: it only ranks the choices. */
  double toffolis() {
    int address = 2 * residueWindow;
    int products = Math.max(0, residueWindows() - 2) * residueWindows();
    return primes
        * (exponentWindows() * ((double) Lookups.products(exponentWindow) / lanes + sumBits() - 1)
            + 2.0 * (sumBits() - primeBits) * (2 * primeBits - 1)
            + products
                * (Lookups.products(address) + 2.0 * primeBits - 1 + 2 * mended(address, primeBits))
            + outputWindows() * mended(outputWindow, keptBits));
  }

  /** A table's subtraction with its comparison and its phaseup. */
  private static double mended(int address, int width) {
    return 2.0 * Lookups.products(address)
        + 3 * width
        - 1
        + Lookups.products(address / 2)
        + Lookups.products((address + 1) / 2);
  }
}
