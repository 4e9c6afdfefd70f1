package org.qweft.machine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A run in a few windows. Each has its critical path, which is its time if no pool ever made a step
 * wait, and the work that it asks of each pool. Totals alone would hide that a pool which keeps up
 * on average falls behind in a burst.
 */
public final class Profile {
  /** More windows than this ranked designs no better, on adders, Ising steps and random gates. */
  public static final int WINDOWS = 16;

  /** Each window is its path in nanoseconds, and then the work of each pool. */
  private final List<double[]> windows;

  private final double[] totals;

  private Profile(List<double[]> windows, double[] totals) {
    this.windows = windows;
    this.totals = totals;
  }

  public int windows() {
    return windows.size();
  }

  public double path() {
    return totals[0];
  }

  public double path(int window) {
    return windows.get(window)[0];
  }

  public double work(int pool) {
    return totals[1 + pool];
  }

  public double work(int pool, int window) {
    return windows.get(window)[1 + pool];
  }

  /** A profile with other pools. Each does the work of the pools that its list names. */
  public Profile pooled(List<List<Integer>> pools) {
    UnaryOperator<double[]> merge =
        window -> {
          double[] merged = new double[1 + pools.size()];
          merged[0] = window[0];
          for (int pool = 0; pool < pools.size(); pool++) {
            for (int part : pools.get(pool)) {
              merged[1 + pool] += window[1 + part];
            }
          }
          return merged;
        };
    return new Profile(windows.stream().map(merge).toList(), merge.apply(totals));
  }

  /** Collects windows in any order, since the time of a run is the sum of its windows' times. */
  public static final class Builder {
    private final List<double[]> windows = new ArrayList<>();
    private final double[] totals;

    public Builder(int pools) {
      totals = new double[1 + pools];
    }

    /** Adds a window with that work for each pool. */
    public Builder add(double path, double... work) {
      double[] window = new double[totals.length];
      window[0] = path;
      System.arraycopy(work, 0, window, 1, work.length);
      return add(window, 1);
    }

    /** Adds the body of a loop or of a subroutine, which runs so many times. */
    public Builder add(Profile body, double passes) {
      body.windows.forEach(window -> add(window, passes));
      return this;
    }

    private Builder add(double[] window, double passes) {
      double[] scaled = new double[totals.length];
      double sum = 0;
      for (int i = 0; i < scaled.length; i++) {
        scaled[i] = passes * window[i];
        totals[i] += scaled[i];
        sum += scaled[i];
      }
      if (sum > 0) {
        windows.add(scaled);
      }
      return this;
    }

    public Profile build() {
      return new Profile(
          windows.size() <= WINDOWS ? List.copyOf(windows) : grouped(), totals.clone());
    }

    /**
     * Windows that ask for the pools in the same proportions can be added up with no loss. So the
     * window that its group fits worst founds a new group, until there are enough groups.
     */
    private List<double[]> grouped() {
      double[][] shares = windows.stream().map(this::shares).toArray(double[][]::new);
      double[] misfits = new double[shares.length];
      Arrays.fill(misfits, Double.POSITIVE_INFINITY);
      int[] groups = new int[shares.length];
      List<double[]> sums = new ArrayList<>();
      for (int founder = 0; sums.size() < WINDOWS && misfits[founder] > 0; ) {
        int worst = 0;
        for (int i = 0; i < shares.length; i++) {
          double misfit = i == founder ? 0 : misfit(shares[i], shares[founder]);
          if (misfit < misfits[i]) {
            misfits[i] = misfit;
            groups[i] = sums.size();
          }
          worst = misfits[i] > misfits[worst] ? i : worst;
        }
        sums.add(new double[totals.length]);
        founder = worst;
      }
      for (int i = 0; i < groups.length; i++) {
        for (int column = 0; column < totals.length; column++) {
          sums.get(groups[i])[column] += windows.get(i)[column];
        }
      }
      return sums;
    }

    /** Its parts of the whole run's path and work, which makes their units alike. */
    private double[] shares(double[] window) {
      double[] shares = new double[window.length];
      Arrays.setAll(shares, i -> totals[i] == 0 ? 0 : window[i] / totals[i]);
      return shares;
    }

    /** How far a window is from one of its own size with the founder's proportions. */
    private static double misfit(double[] window, double[] founder) {
      double size = 0;
      double founderSize = 0;
      for (int i = 0; i < window.length; i++) {
        size += window[i];
        founderSize += founder[i];
      }
      double misfit = 0;
      for (int i = 0; i < window.length; i++) {
        misfit += Math.abs(window[i] - founder[i] / founderSize * size);
      }
      return misfit;
    }
  }
}
