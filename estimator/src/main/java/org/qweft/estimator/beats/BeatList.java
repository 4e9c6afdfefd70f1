package org.qweft.estimator.beats;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.schedule.Step;

/** The beats of one body of a schedule, reduced to what their price depends on. */
public final class BeatList {
  /** A long schedule has millions of entries but few different ones, so equal ones are shared. */
  sealed interface Entry {
    /** About as many as its beats, and never 0. */
    default double weight() {
      return 1;
    }
  }

  /** So many beats of one shape, each of which takes these states. */
  record Beats(int shape, int count, int t, int ccz) implements Entry {
    @Override
    public double weight() {
      return count;
    }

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
  record Region(List<BeatList> arms, double passes, boolean decides) implements Entry {
    @Override
    public double weight() {
      return 1 + passes * arms.stream().mapToDouble(arm -> arm.weight).max().orElse(0);
    }
  }

  /**
   * Some entries that stand for {@code scale} times as many. Only a search times them.
   *
   * @param warmUp runs first and is not counted, so that the stocks are as in the middle of a run
   */
  record Sample(BeatList warmUp, BeatList body, double scale) implements Entry {}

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

  private static final int KEPT_DISTANCES = 12;

  /** The copies, moves and write-backs, by their mode's number. */
  public final double[] transfers = new double[Step.Transfer.Mode.values().length];

  final List<Entry> entries = new ArrayList<>();

  /** The number of each entry's site. */
  int[] sites = new int[4];

  /** Each entry's steps, if the packer was asked to keep them. */
  final List<List<Step>> steps = new ArrayList<>();

  /** These count the regions too, and a branch with the more of each. */
  public final Map<Integer, Load> loads;

  final double[] states = new double[PackedBeats.STATES.size()];
  double rotations;
  double weight;

  private @Nullable BeatList excerpt;
  private @Nullable Memo<DoubleBuffer, Map<List<Object>, BeatClock.Span>> unfed;

  BeatList() {
    this(new HashMap<>());
  }

  private BeatList(Map<Integer, Load> loads) {
    this.loads = loads;
  }

  /** A finished body with the same counts, whose time is that of other entries. */
  BeatList timedAs(List<Entry> others) {
    BeatList body = new BeatList(loads);
    body.entries.addAll(others);
    System.arraycopy(states, 0, body.states, 0, states.length);
    System.arraycopy(transfers, 0, body.transfers, 0, transfers.length);
    body.rotations = rotations;
    return body;
  }

  /** The finished body itself, if nothing in it is long. */
  synchronized BeatList excerpt() {
    if (excerpt == null) {
      excerpt = Excerpts.of(this);
    }
    return excerpt;
  }

  synchronized void excerpt(BeatList given) {
    excerpt = given;
  }

  /**
   * The times that searches have found for beats of those durations. They do not depend on the
   * error rate, so the points of a sweep share them.
   */
  synchronized Map<List<Object>, BeatClock.Span> unfed(double[] durations) {
    if (unfed == null) {
      unfed = new Memo<>(KEPT_DISTANCES);
    }
    return unfed.get(DoubleBuffer.wrap(durations), key -> new ConcurrentHashMap<>());
  }

  private void append(Entry entry, int site) {
    if (entries.size() == sites.length) {
      sites = Arrays.copyOf(sites, sites.length + sites.length / 2);
    }
    sites[entries.size()] = site;
    entries.add(entry);
    weight += entry.weight();
  }

  void add(Beats beats, int site) {
    append(beats, site);
    for (int i = 0; i < states.length; i++) {
      states[i] += (double) beats.count() * beats.demand(i);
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
