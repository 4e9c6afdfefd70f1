package org.qweft.api.estimate;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/**
 * A machine's whole run with the times of its {@link Timetable}, but with its classical steps, in
 * the order of the schedule, and with its long loops and calls left rolled.
 *
 * @param whole false if entries beyond the caller's limit were left out
 */
public record Rolled(Schedule schedule, Body main, boolean whole) {
  /**
   * The passes that one rolled body may hold. They divide round numbers, which then leave no rest.
   */
  private static final List<Integer> GROUPS =
      List.of(1, 2, 4, 5, 8, 10, 20, 25, 40, 50, 100, 125, 200, 250, 500, 1000);

  /** Makes the run on demand. */
  public interface Source {
    /**
     * With about {@code limit} instructions at most. A loop or a call is written out as far as is
     * needed for each rolled body to last the time {@code shortest}, since no work overlaps its
     * ends.
     */
    Rolled roll(double shortest, int limit);
  }

  /** A part of a body. */
  public sealed interface Item permits Timetable.Entry, Passage, Region {}

  /**
   * A transfer as a port makes it. It comes before the beat in which its patches arrive or leave.
   */
  public record Passage(Timetable.Entry entry) implements Item {}

  /**
   * A loop, a call or a branch that stays rolled.
   *
   * @param passes of a while loop, as many as the estimate assumes
   */
  public record Region(Step step, double start, double end, BigInteger passes, List<Body> arms)
      implements Item {}

  /** Times count from its start. Bodies are compared by identity. */
  public record Body(List<Item> items, double duration) {
    @Override
    public boolean equals(@Nullable Object other) {
      return this == other;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(this);
    }
  }

  /**
   * A loop as {@code calls} passes of a body that holds {@code group} of its own, and a {@code
   * rest} that is written out.
   */
  public record Split(int group, BigInteger calls, long rest) {
    /** For a counted loop or a call, whose one pass takes that time. */
    public static Split of(Step step, double pass, double shortest) {
      BigInteger passes = step instanceof Step.Repeat loop ? loop.passes() : BigInteger.ONE;
      int group =
          pass == 0
              ? 1
              : GROUPS.stream()
                  .filter(size -> size * pass >= shortest)
                  .findFirst()
                  .orElse(Collections.max(GROUPS));
      boolean isShort = pass > 0 && passes.doubleValue() * pass < shortest;
      BigInteger[] parts = passes.divideAndRemainder(BigInteger.valueOf(group));
      return isShort
          ? new Split(
              group, BigInteger.ZERO, passes.min(BigInteger.valueOf(Long.MAX_VALUE)).longValue())
          : new Split(group, parts[0], parts[1].longValue());
    }
  }

  /** A run of these entries alone. */
  public static Source of(Schedule schedule, List<Timetable.Entry> entries) {
    return (shortest, limit) -> new Rolled(schedule, new Body(List.copyOf(entries), 0), true);
  }
}
