package org.qweft.codes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.qweft.api.code.Code;
import org.qweft.codes.catalogue.Catalogue;

/**
 * Searches the order of each catalogue code's strips, and prints strips.tsv. After a change to the
 * catalogue, this rewrites that file in five minutes, from the root of a built checkout:
 *
 * <pre>{@code
 * home=bundles/distribution/target/qweft
 * jars=$(printf '%s:' $home/{lib,bundles}/?*.jar)
 * javac -cp "$jars" -d target/tools bundles/codes/tools/StripAnnealer.java
 * java -cp "${jars}target/tools" org.qweft.codes.StripAnnealer 2500 \
 *     > bundles/codes/src/main/resources/org/qweft/codes/strips.tsv
 * }</pre>
 */
final class StripAnnealer {
  private static final int RESTARTS = 4;

  /** Temperatures, as shares of the travel at the start. */
  private static final double HOT = 0.03;

  private static final double COLD = 0.002;

  private StripAnnealer() {}

  /** The argument is the number of steps of one run. */
  public static void main(String[] arguments) {
    int steps = Integer.parseInt(arguments[0]);
    for (Code code : new Catalogue().catalogue()) {
      QuasiCyclic matrix = QuasiCyclic.parse(code.circulant(), code.exponents());
      System.out.println(search(matrix, steps).line(matrix));
    }
  }

  static StripOrder search(QuasiCyclic matrix, int steps) {
    BitMatrix checks = matrix.expand().checks();
    ToDoubleFunction<StripOrder> travel = order -> Sweep.of(checks, order.sites(matrix)).effort();
    Random random = new Random(1);
    StripOrder best = StripOrder.byBreadth(matrix);
    double least = travel.applyAsDouble(best);
    for (int run = 0; run < RESTARTS; run++) {
      StripOrder now = best;
      double start = least;
      double cost = least;
      for (int step = 0; step < steps; step++) {
        StripOrder next = changed(now, matrix.side(), random);
        double own = travel.applyAsDouble(next);
        double temperature = start * HOT * Math.pow(COLD / HOT, (double) step / steps);
        if (own - cost < -temperature * Math.log(random.nextDouble())) {
          now = next;
          cost = own;
        }
        if (cost < least) {
          best = now;
          least = cost;
        }
      }
    }
    return best;
  }

  /** Rolls one strip, moves one, or exchanges two. */
  private static StripOrder changed(StripOrder old, int side, Random random) {
    List<Integer> strips = new ArrayList<>(old.strips());
    List<Integer> turns = new ArrayList<>(old.turns());
    int count = strips.size();
    int place = random.nextInt(count);
    int other = Math.floorMod(place + random.nextInt(-4, 5), count);
    switch (random.nextInt(3)) {
      case 0 -> turns.set(random.nextInt(1, count), random.nextInt(side));
      case 1 -> strips.add(other, strips.remove(place));
      default -> Collections.swap(strips, place, other);
    }
    return new StripOrder(strips, turns);
  }
}
