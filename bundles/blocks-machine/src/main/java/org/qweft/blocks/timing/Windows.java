package org.qweft.blocks.timing;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.qweft.blocks.packed.Turns;
import org.qweft.machine.Profile;

/**
 * Cuts one pass of a sequence into the windows of a {@link Profile}, as its steps are placed. A
 * window is a run of steps and not a stretch of time, since pools serve the steps in their order.
 */
final class Windows {
  /** Pools work ahead of need, which evens out the demand of fewer steps than this. */
  private static final int LEAST_STEPS = 16;

  private final Profile.Builder profile = new Profile.Builder(Turns.KINDS);
  private final Map<Profile, Double> regions = new LinkedHashMap<>();
  private final long length;
  private final double[] work = new double[Turns.KINDS];
  private double path;
  private long steps;

  /** For a sequence of so many steps. */
  Windows(long steps) {
    length = Math.max(LEAST_STEPS, steps / Profile.WINDOWS + 1);
  }

  /** Adds to a pool's work: batches for a magic-state factory, and else nanoseconds. */
  void work(int pool, double amount) {
    work[pool] += amount;
  }

  /** Adds the work of a rotation, with the profile of its stand-in. */
  void work(Profile rotation) {
    Arrays.setAll(work, pool -> work[pool] + rotation.work(pool));
  }

  /** Ends a step, which has made the run so much longer. */
  void step(double added) {
    path += added;
    if (++steps % length == 0) {
      cut();
    }
  }

  /** Adds a loop, a call or a branch, with the profile of its body. */
  void region(Profile body, double passes) {
    regions.merge(body, passes, Double::sum);
  }

  private void cut() {
    profile.add(path, work);
    path = 0;
    Arrays.fill(work, 0);
  }

  Profile finish() {
    cut();
    regions.forEach(profile::add);
    return profile.build();
  }
}
