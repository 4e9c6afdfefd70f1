package org.qweft.api.schedule;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Memo;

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

  /** A schedule that was streamed, whose steps and routines all come from one more compilation. */
  public static Schedule throughout(Schedule streamed, Supplier<Schedule> compile) {
    Memo<Boolean, Schedule> once = new Memo<>(1);
    Supplier<Schedule> again = () -> once.get(true, key -> compile.get());
    return new Schedule(
        streamed.side(),
        streamed.blocks(),
        streamed.variables(),
        streamed.slots(),
        streamed.outputs(),
        new DeferredSteps(() -> again.get().steps()),
        IntStream.range(0, streamed.routines().size())
            .<List<Step>>mapToObj(i -> new DeferredSteps(() -> again.get().routines().get(i)))
            .toList(),
        streamed.synthesis(),
        streamed.architecture());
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
