package org.qweft.algorithms.curve;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The steps of the binary Euclidean algorithm on U = p and V = x. Each step swaps the two if V is
 * odd and the smaller, subtracts U from an odd V, and halves V. They end at 1 and 0.
 *
 * <p>2n steps on n bits always suffice. For a large p, nearly all x need fewer steps, on numbers
 * that shrink at a known rate and that their top bits tell apart (Schrottenloher,
 * arXiv:2606.02235).
 */
final class Euclid {
  /**
   * Consecutive steps on registers of one width, which share a subroutine.
   *
   * @param compared the lowest bit that the comparison reads
   */
  record Stage(int first, int end, int width, int compared) {}

  private static final int LEAST_TRIMMED_BITS = 128;
  private static final double STEPS_PER_BIT = 1.413;
  private static final double BITS_PER_STEP = 0.7075;

  /** The margins on the number of steps and on the widths, in units of sqrt(n). */
  private static final double STEP_MARGIN = 2.4;

  private static final double WIDTH_MARGIN = 2.3;

  /**
   * More stages would save Toffolis, but each one is compiled. These cost about 3% of an addition.
   */
  private static final int STAGES = 16;

  private final BigInteger p;
  private final List<Stage> stages = new ArrayList<>();

  Euclid(BigInteger p) {
    this.p = p;
    int n = p.bitLength();
    if (n < LEAST_TRIMMED_BITS) {
      stages.add(new Stage(0, 2 * n, n, 0));
      return;
    }
    int steps = (int) Math.ceil(STEPS_PER_BIT * n + STEP_MARGIN * Math.sqrt(n)) + 1;
    int margin = (int) Math.ceil(WIDTH_MARGIN * Math.sqrt(n));
    IntUnaryOperator width =
        step -> (int) Math.min(n, Math.ceil(n - BITS_PER_STEP * step + margin));
    for (int first = 0, end = 0; first < steps; first = end) {
      while (end < steps && width.applyAsInt(first) - width.applyAsInt(end) < n / STAGES) {
        end++;
      }
      stages.add(
          new Stage(
              first,
              end,
              width.applyAsInt(first),
              Math.max(0, width.applyAsInt(end - 1) - margin - FieldGates.MARGIN)));
    }
  }

  List<Stage> stages() {
    return stages;
  }

  int steps() {
    return stages.get(stages.size() - 1).end();
  }

  boolean isTrimmed() {
    return stages.size() > 1;
  }

  /** The first step from which U no longer needs that bit. */
  int release(int bit) {
    return stages.stream()
        .filter(stage -> stage.width() <= bit)
        .mapToInt(Stage::first)
        .min()
        .orElse(steps());
  }

  /** Whether these steps, with their widths and short comparisons, take x to 0. */
  boolean ends(BigInteger x) {
    BigInteger u = p;
    BigInteger v = x;
    for (Stage stage : stages) {
      if (u.max(v).bitLength() > stage.width()) {
        return false;
      }
      for (int step = stage.first(); step < stage.end(); step++) {
        if (v.testBit(0)) {
          boolean swaps = v.compareTo(u) < 0;
          if (swaps && v.shiftRight(stage.compared()).equals(u.shiftRight(stage.compared()))) {
            return false;
          }
          BigInteger difference = v.subtract(u).abs();
          u = u.min(v);
          v = difference;
        }
        v = v.shiftRight(1);
      }
    }
    return v.signum() == 0 && u.equals(BigInteger.ONE);
  }
}
