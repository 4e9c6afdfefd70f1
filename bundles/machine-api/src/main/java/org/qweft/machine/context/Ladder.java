package org.qweft.machine.context;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCosts;

/** Codes of one family and grid, by rising distance. Each is made when it is first asked for. */
public final class Ladder {
  private final Iterator<BlockCosts> rest;
  private final List<BlockCosts> rungs = new ArrayList<>();

  Ladder(Iterator<BlockCosts> codes) {
    rest = codes;
  }

  /** The code on that rung, counted from 0. It is empty beyond the ladder's ends. */
  public synchronized Optional<BlockCosts> at(int rung) {
    while (rung >= rungs.size() && rest.hasNext()) {
      rungs.add(rest.next());
    }
    return rung < 0 || rung >= rungs.size() ? Optional.empty() : Optional.of(rungs.get(rung));
  }

  /** The numbers of its rungs, lazily. */
  public IntStream rungs() {
    return IntStream.iterate(0, rung -> at(rung).isPresent(), rung -> rung + 1);
  }

  /** Its codes, lazily. */
  public Stream<BlockCosts> codes() {
    return rungs().mapToObj(rung -> at(rung).orElseThrow());
  }

  /** The first code that passes the test. */
  public Optional<BlockCosts> first(Predicate<BlockCosts> test) {
    return codes().filter(test).findFirst();
  }

  /** The first rung whose code's error is allowed, or else the one where that error is least. */
  public int firstRung(ToDoubleFunction<BlockCosts> error, double allowed) {
    return firstWithin(rungs(), rung -> error.applyAsDouble(at(rung).orElseThrow()), allowed);
  }

  /** The same for any rungs. Errors can rise before they fall again, so none is passed over. */
  public static int firstWithin(IntStream rungs, IntToDoubleFunction error, double allowed) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (PrimitiveIterator.OfInt rest = rungs.iterator(); least > allowed && rest.hasNext(); ) {
      int rung = rest.nextInt();
      double own = error.applyAsDouble(rung);
      best = own < least ? rung : best;
      least = Math.min(least, own);
    }
    return best;
  }
}
