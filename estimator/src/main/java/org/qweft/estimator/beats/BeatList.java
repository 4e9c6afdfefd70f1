package org.qweft.estimator.beats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.schedule.Step;

/** The beats of one body of a schedule, reduced to what their price depends on. */
public final class BeatList {
  /**
   * An entry is a shape, how many beats have it, the T and CCZ states that each takes, and a site.
   */
  static final int WIDTH = 5;

  /**
   * A loop, a call or a branch. Its entry has -1 less its number as the shape.
   *
   * @param decides whether it waits for an outcome before each pass
   */
  record Region(List<BeatList> arms, double passes, boolean decides) {}

  /** What the beats of one shape add up to. The last two count a patch once for each beat. */
  public record Load(double beats, double gates, double guests) {
    Load plus(Load other) {
      return new Load(beats + other.beats, gates + other.gates, guests + other.guests);
    }

    Load times(double factor) {
      return new Load(beats * factor, gates * factor, guests * factor);
    }

    Load max(Load other) {
      return new Load(
          Math.max(beats, other.beats),
          Math.max(gates, other.gates),
          Math.max(guests, other.guests));
    }
  }

  /**
   * A transfer's entry has this as its shape, and then no beats, its mode's number and its store.
   */
  static final int TRANSFER = Integer.MIN_VALUE;

  /** The copies, moves and write-backs, by their mode's number. */
  public final double[] transfers = new double[Step.Transfer.Mode.values().length];

  int[] entries = new int[4 * WIDTH];
  int length;
  final List<Region> regions = new ArrayList<>();

  /** Each entry's steps, if the packer was asked to keep them. */
  final List<List<Step>> steps = new ArrayList<>();

  /** These count the regions too, and a branch with the more of each. */
  public final Map<Integer, Load> loads = new HashMap<>();

  final double[] states = new double[PackedBeats.STATES.size()];
  double rotations;

  void add(int shape, int beats, int t, int ccz, int site) {
    if (length == entries.length) {
      entries = Arrays.copyOf(entries, 2 * length);
    }
    entries[length++] = shape;
    entries[length++] = beats;
    entries[length++] = t;
    entries[length++] = ccz;
    entries[length++] = site;
    states[0] += (double) beats * t;
    states[1] += (double) beats * ccz;
  }

  void add(Region region, int site) {
    add(-1 - regions.size(), 0, 0, 0, site);
    regions.add(region);
    Map<Integer, Load> most = new HashMap<>();
    region
        .arms()
        .forEach(arm -> arm.loads.forEach((shape, load) -> most.merge(shape, load, Load::max)));
    most.forEach((shape, load) -> loads.merge(shape, load.times(region.passes()), Load::plus));
    for (int i = 0; i < states.length; i++) {
      int state = i;
      states[i] +=
          region.passes()
              * region.arms().stream().mapToDouble(arm -> arm.states[state]).max().orElse(0);
    }
    for (int i = 0; i < transfers.length; i++) {
      int mode = i;
      transfers[i] +=
          region.passes()
              * region.arms().stream().mapToDouble(arm -> arm.transfers[mode]).max().orElse(0);
    }
    rotations +=
        region.passes() * region.arms().stream().mapToDouble(arm -> arm.rotations).max().orElse(0);
  }

  @SuppressWarnings("EnumOrdinal")
  void add(Step.Transfer.Mode mode, int store, int site) {
    add(TRANSFER, 0, mode.ordinal(), store, site);
    transfers[mode.ordinal()]++;
  }

  boolean usesPorts() {
    return Arrays.stream(transfers).sum() > 0;
  }
}
