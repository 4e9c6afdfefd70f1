package org.qweft.api.schedule;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Steps that are compiled when they are first read. An estimate of a long program never reads them.
 */
public final class DeferredSteps extends AbstractList<Step> implements RandomAccess {
  private final Supplier<List<Step>> compile;
  private volatile @Nullable List<Step> steps;

  /** The supplier must give the same steps every time. */
  public DeferredSteps(Supplier<List<Step>> compile) {
    this.compile = compile;
  }

  @Override
  public Step get(int index) {
    return steps().get(index);
  }

  @Override
  public int size() {
    return steps().size();
  }

  private List<Step> steps() {
    List<Step> known = steps;
    if (known == null) {
      known = List.copyOf(compile.get());
      steps = known;
    }
    return known;
  }
}
