package org.qweft.beats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.schedule.Step;

/** The beats of one body of a schedule, reduced to what their price depends on. */
public final class BeatList {
  /** A long schedule has millions of entries but few different ones, so equal ones are shared. */
  sealed interface Entry {}

  /** So many beats of one shape, each of which takes these states. */
  record Beats(int shape, int count, int t, int ccz) implements Entry {
    /** By the state's place in {@link PackedBeats#STATES}. */
    int demand(int state) {
      return state == 0 ? t : ccz;
    }
  }

  record Transfer(Step.Transfer.Mode mode, int store) implements Entry {}

  /**
   * A loop, a call or a branch.
   *
   * @param decides whether it waits for an outcome before each pass
   */
  record Region(List<BeatList> arms, double passes, boolean decides) implements Entry {}

  /** What the beats of one shape add up to. The last three count a patch once for each beat. */
  public record Load(double beats, double cnots, double folds, double guests) {
    Load plus(Load other) {
      return new Load(
          beats + other.beats, cnots + other.cnots, folds + other.folds, guests + other.guests);
    }

    Load times(double factor) {
      return new Load(beats * factor, cnots * factor, folds * factor, guests * factor);
    }

    Load max(Load other) {
      return new Load(
          Math.max(beats, other.beats),
          Math.max(cnots, other.cnots),
          Math.max(folds, other.folds),
          Math.max(guests, other.guests));
    }
  }

  /** The copies, moves and write-backs, by their mode's number. */
  public final double[] transfers = new double[Step.Transfer.Mode.values().length];

  final List<Entry> entries = new ArrayList<>();

  /** The number of each entry's site. */
  int[] sites = new int[4];

  /**
   * Each entry's steps, if the packer was asked to keep them. A region's own step is the last of
   * its entry's.
   */
  final List<List<Step>> steps = new ArrayList<>();

  /** The classical steps after the last entry. */
  List<Step> trailing = List.of();

  /** These count the regions too, and a branch with the more of each. */
  public final Map<Integer, Load> loads = new HashMap<>();

  final double[] states = new double[PackedBeats.STATES.size()];

  /** The states that its own beats take, without the regions. */
  final double[] ownStates = new double[states.length];

  double rotations;

  private void append(Entry entry, int site) {
    if (entries.size() == sites.length) {
      sites = Arrays.copyOf(sites, sites.length + sites.length / 2);
    }
    sites[entries.size()] = site;
    entries.add(entry);
  }

  void add(Beats beats, int site) {
    append(beats, site);
    for (int i = 0; i < states.length; i++) {
      states[i] += (double) beats.count() * beats.demand(i);
      ownStates[i] += (double) beats.count() * beats.demand(i);
    }
  }

  void add(Region region, int site) {
    append(region, site);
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
  void add(Transfer transfer, int site) {
    append(transfer, site);
    transfers[transfer.mode().ordinal()]++;
  }

  boolean usesPorts() {
    for (double count : transfers) {
      if (count > 0) {
        return true;
      }
    }
    return false;
  }
}
