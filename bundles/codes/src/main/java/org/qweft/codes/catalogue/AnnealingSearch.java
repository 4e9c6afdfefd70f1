package org.qweft.codes.catalogue;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.code.Code;
import org.qweft.api.service.CodeSearch;

/**
 * Finds quasi-cyclic codes by annealing sparse exponent matrices, one block column larger at a
 * time.
 */
@Component
public final class AnnealingSearch implements CodeSearch {
  private static final int MAX_SIDE = 24;
  private static final int MAX_DISTANCE = 100;

  /**
   * Word operations in about a second. Counting them, and not the time, makes a seed repeatable.
   */
  private static final double WORK = 4e8;

  @Override
  public String name() {
    return "annealing";
  }

  @Override
  public List<Code> search(Goal goal, DoubleConsumer progress) {
    if (goal.side() < 2
        || goal.side() > MAX_SIDE
        || goal.distance() < 2
        || goal.distance() > MAX_DISTANCE
        || goal.checkWeight() < 5
        || !(goal.effort() > 0)) {
      throw new InputException(
          "codes search",
          "the side must be from 2 to "
              + MAX_SIDE
              + ", the distance from 2 to "
              + MAX_DISTANCE
              + ", the check weight 5 or more, and the effort above 0");
    }
    Annealer annealer =
        new Annealer(goal.side(), goal.checkWeight(), new SplittableRandom(goal.seed()));
    List<Code> found = new ArrayList<>();
    for (int distance = 0; distance < goal.distance(); ) {
      Code code = annealer.grow((long) (WORK * goal.effort())).square();
      if (code.d() > distance) {
        distance = code.d();
        found.add(code);
      }
      progress.accept(Math.min(1, (double) distance / goal.distance()));
    }
    return found;
  }
}
