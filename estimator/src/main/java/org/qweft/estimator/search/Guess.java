package org.qweft.estimator.search;

import java.util.List;
import org.qweft.machine.Build;
import org.qweft.machine.Cost;
import org.qweft.machine.Pool;
import org.qweft.machine.Profile;
import org.qweft.machine.Sizes;
import org.qweft.machine.context.Figures;

/**
 * Guesses the figures of a build for any sizes, from its profile. A guess only decides what is
 * replayed next.
 *
 * <p>A window lasts as long as its critical path or its busiest pool, and longer where several are
 * about as busy, since their waits then add up. So it is taken to last the p-norm of their times.
 */
final class Guess {
  /**
   * What a replay has shown of the guess's bias.
   *
   * @param sharpness the p of the norm: high for a regular program, and low for one with bursts
   * @param ratio of the true time to the guess, as far as the sharpness does not explain it
   */
  record Fit(double sharpness, double ratio) {
    static final Fit UNKNOWN = new Fit(3, 1);

    /** For another build, which may not have the waits that this one has shown. */
    Fit hopeful() {
      return new Fit(Math.max(sharpness, UNKNOWN.sharpness), Math.min(ratio, 1));
    }
  }

  private static final double BLUNTEST = 1.1;
  private static final double SHARPEST = 12;
  private static final int BISECTIONS = 5;
  private static final Figures NO_OFFSET = new Figures(0, 0, 0, 0, 0, 0);

  private final Build build;
  private final Cost fixed;
  private final List<Pool> pools;
  private final Profile profile;
  private final Fit fit;

  /** What a replay had beyond the pools' own costs, as its floor grew with them. */
  private final Figures offset;

  /** For each window, its share of the path and of each pool's work, to the power p. */
  private final double[][] powers;

  Guess(Build build, Fit fit) {
    this(build, build.fixed(), build.pools(), build.profile(), fit, NO_OFFSET);
  }

  private Guess(
      Build build, Cost fixed, List<Pool> pools, Profile profile, Fit fit, Figures offset) {
    this.build = build;
    this.fixed = fixed;
    this.pools = pools;
    this.profile = profile;
    this.fit = fit;
    this.offset = offset;
    powers = new double[profile.windows()][1 + pools.size()];
    for (int window = 0; window < powers.length; window++) {
      powers[window][0] = power(profile.path(window), profile.path());
      for (int pool = 0; pool < pools.size(); pool++) {
        powers[window][1 + pool] = power(profile.work(pool, window), profile.work(pool));
      }
    }
  }

  private double power(double part, double whole) {
    return part <= 0 ? 0 : Math.pow(part / whole, fit.sharpness());
  }

  List<Pool> pools() {
    return pools;
  }

  Profile profile() {
    return profile;
  }

  Fit fit() {
    return fit;
  }

  /** The same with the bias that another build has shown. */
  Guess with(Fit other) {
    return other.equals(fit) ? this : new Guess(build, fixed, pools, profile, other, offset);
  }

  /** The same, before any replay. */
  Guess unfitted() {
    return new Guess(build, fixed, pools, profile, Fit.UNKNOWN, NO_OFFSET);
  }

  /** The guess that is exact at those sizes, where a replay gave these figures. */
  Guess fitted(Sizes sizes, Figures real) {
    double low = BLUNTEST;
    double high = SHARPEST;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = Math.sqrt(low * high);
      if (with(new Fit(middle, 1)).running(sizes) > real.running()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double sharpness = Math.sqrt(low * high);
    double guessed = with(new Fit(sharpness, 1)).running(sizes);
    Fit exact = new Fit(sharpness, guessed > 0 ? real.running() / guessed : 1);
    Figures own = of(sizes, real.running());
    return new Guess(
        build,
        fixed,
        pools,
        profile,
        exact,
        new Figures(
            offset.atoms() + real.atoms() - own.atoms(),
            offset.aods() + real.aods() - own.aods(),
            offset.area() + real.area() - own.area(),
            offset.startUp() + real.startUp() - own.startUp(),
            0,
            offset.error() + real.error() - own.error()));
  }

  /** The error that no pool can take away: that of the codes, in a run that never waits. */
  double leastError() {
    return fixed.error() + profile.path() * fixed.errorPerNanosecond();
  }

  Figures of(Sizes sizes) {
    return of(sizes, running(sizes));
  }

  private Figures of(Sizes sizes, double running) {
    double atoms = fixed.atoms() + offset.atoms();
    double area = fixed.area() + offset.area();
    double aods = fixed.aods() + offset.aods();
    double error =
        fixed.error()
            + build.journeyError(sizes)
            + offset.error()
            + running * fixed.errorPerNanosecond();
    double startUp = 0;
    for (int pool = 0; pool < pools.size(); pool++) {
      Pool.Option option = pools.get(pool).options().get(sizes.option(pool));
      Cost each = option.each();
      Cost once = option.once();
      int count = sizes.count(pool);
      atoms += once.atoms() + count * each.atoms();
      aods += once.aods() + count * each.aods();
      area += once.area() + count * each.area();
      error += once.error() + count * each.error();
      error += running * (once.errorPerNanosecond() + count * each.errorPerNanosecond());
      startUp = Math.max(startUp, option.latency());
    }
    return new Figures(atoms, aods, area, Math.max(0, startUp + offset.startUp()), running, error);
  }

  private double running(Sizes sizes) {
    double[] times = new double[1 + pools.size()];
    times[0] = profile.path();
    double longest = times[0];
    for (int pool = 0; pool < pools.size(); pool++) {
      Pool.Option option = pools.get(pool).options().get(sizes.option(pool));
      times[1 + pool] = (profile.work(pool) / sizes.count(pool) - option.stock()) * option.period();
      longest = Math.max(longest, times[1 + pool]);
    }
    for (int i = 0; i < times.length; i++) {
      times[i] = power(times[i], longest);
    }
    double sum = 0;
    for (double[] window : powers) {
      double power = 0;
      for (int i = 0; i < times.length; i++) {
        power += window[i] * times[i];
      }
      sum += Math.pow(power, 1 / fit.sharpness());
    }
    return fit.ratio() * longest * sum;
  }
}
