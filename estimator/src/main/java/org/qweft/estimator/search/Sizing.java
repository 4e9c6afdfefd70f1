package org.qweft.estimator.search;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Designs;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Tally;
import org.qweft.estimator.pricing.MagicFactory;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;

/**
 * The numbers of machines for one workload and one choice of factories. For run times in small
 * steps, each kind of machine gets about as many as its work needs, in a few proportions.
 */
final class Sizing {
  private static final int MAX_MACHINES = 20_000;
  private static final double STEP = 1.2;

  /** One more machine can slow a run a little, by changing which one a step takes. */
  private static final double MARGIN = 0.99;

  /**
   * Work comes in bursts, so the quickest design has this many times the machines of a steady one.
   */
  private static final double BURST = 4;

  /** Scratch blocks over those that preparing them alone would keep busy. */
  private static final double[] SCRATCH = {1.1, 1.6, 2.2, 3};

  /** Ports and factories over those that a steady run would keep busy. */
  private static final double[] MAGIC = {0.7, 1, 1.5};

  /** Factories over those that would keep the ports busy. */
  private static final double AHEAD = 1.15;

  /**
   * How the machines are shared out.
   *
   * @param split whether narrow GPPMs have factories of their own
   * @param phased whether each kind of state comes at the same rate, as loops that take one kind
   *     each need
   */
  private record Style(boolean split, boolean phased) {}

  /** The run time that machines are sized for, with so many rotations at once. */
  private record Step(double time, Style style, int lanes) {}

  private final Workload work;
  private final List<MagicFactory> factories;
  private final double allowed;
  private final CriticalPaths critical;
  private final List<CriticalPaths.Timed> timed = new ArrayList<>();

  private final double sure;

  /** Designs whose error is above {@code allowed} are left out. */
  Sizing(Workload work, List<MagicFactory> factories, CriticalPaths critical, double allowed) {
    this.work = work;
    this.factories = factories;
    this.critical = critical;
    this.allowed = allowed;
    sure = sure(work.tally());
  }

  /**
   * The part of a tally that is sure to be timed. It has the larger count of a branch's arms, kind
   * by kind.
   */
  static double sure(Tally tally) {
    return tally.of(PackedSchedule.Counted.BRANCH) > 0 ? 0.5 : 1;
  }

  /** The design with one machine of each kind. */
  SizedDesign leanest() {
    return sized(new Step(Double.POSITIVE_INFINITY, new Style(false, false), 1), 1, 1);
  }

  /** With no factories, it holds for any. */
  Bound bound() {
    SizedDesign lean = leanest();
    double volume =
        work.scratchWork() * work.processor().atoms()
            + volume(work.ancillas().narrow())
            + volume(work.ancillas().wide());
    double qubits = (double) lean.qubits();
    for (MagicState state : List.of(MagicState.T, MagicState.CCZ)) {
      Workload.Load ports = work.portLoad(state);
      volume += volume(ports);
      qubits += factories.isEmpty() && ports.work() > 0 ? ports.atoms() : 0;
    }
    for (MagicFactory factory : factories) {
      volume += work.tally().of(factory.state()) * factory.period() * factory.qubits();
    }
    double error = new PricedDesign(lean, 0).error();
    double rate = new PricedDesign(lean, 1e9).error() - error;
    double startUp = lean.startUp();
    return new Bound(
        qubits,
        (double) (lean.dataQubits() + work.blocks(Role.MAGIC) * work.processor().atoms()),
        sure * volume,
        startUp + critical.least(),
        error > allowed
            ? -1
            : startUp + (rate > 0 ? 1e9 * (allowed - error) / rate : Double.POSITIVE_INFINITY),
        0);
  }

  private static double volume(Workload.Load load) {
    return load.atoms() * load.work();
  }

  Designs<PricedDesign> designs(WholeRun whole) {
    return Designs.of(bound(), () -> candidates(whole));
  }

  private List<Designs<PricedDesign>> candidates(WholeRun whole) {
    Workload.Ancillas ancillas = work.ancillas();
    boolean mixed =
        ancillas.narrow().work() > 0 && ancillas.wide().atoms() > ancillas.narrow().atoms();
    List<Style> styles = new ArrayList<>();
    for (boolean split : mixed ? List.of(false, true) : List.of(false)) {
      styles.add(new Style(split, false));
      if (factories.size() > 1 && work.packed().root.regions.size() > 1) {
        styles.add(new Style(split, true));
      }
    }
    Set<List<Integer>> seen = new HashSet<>();
    List<Designs<PricedDesign>> all = new ArrayList<>();
    for (int lanes : new TreeSet<>(List.of(1, critical.usefulLanes()))) {
      // The steps are the same for every code, so that near codes get the same numbers.
      double time =
          Math.pow(
              STEP,
              Math.floor(Math.log(Math.max(1, critical.with(lanes) / BURST)) / Math.log(STEP)));
      for (boolean more = true; more; time *= STEP) {
        more = false;
        int own = Math.min(lanes, machines(lanes * critical.with(lanes) / time));
        for (Style style : styles) {
          Step step = new Step(time, style, own);
          SizedDesign richest = sized(step, SCRATCH[SCRATCH.length - 1], MAGIC[MAGIC.length - 1]);
          SizedDesign poorest = sized(step, SCRATCH[0], MAGIC[0]);
          more |= IntStream.of(counts(richest)).anyMatch(count -> count > 1);
          all.add(
              Designs.of(
                  Bound.of((double) poorest.qubits(), poorest.startUp() + leastTime(richest), 0),
                  () -> mixes(step, richest, seen, whole)));
        }
      }
    }
    return all;
  }

  /** A step's designs in each proportion, but for those that another step has given. */
  private List<Designs<PricedDesign>> mixes(
      Step step, SizedDesign richest, Set<List<Integer>> seen, WholeRun whole) {
    List<Designs<PricedDesign>> all = new ArrayList<>();
    for (int magic = 0; magic < (factories.isEmpty() ? 1 : MAGIC.length); magic++) {
      for (int scratch = 0; scratch < (work.scratchWork() > 0 ? SCRATCH.length : 1); scratch++) {
        SizedDesign design = sized(step, SCRATCH[scratch], MAGIC[magic]);
        int[] counts = counts(design);
        if (seen.add(IntStream.of(counts).boxed().toList())) {
          all.add(new Candidate(design, counts, richest, whole));
        }
      }
    }
    return all;
  }

  /** That of the critical path, or of the busiest kind of machine. */
  private double leastTime(SizedDesign design) {
    Workload.Ancillas ancillas = work.ancillas();
    double busiest =
        Math.max(
            each(work.scratchWork(), design.scratchBlocks()),
            design.narrowFactories() == 0
                ? each(ancillas.all().work(), design.ancillaFactories())
                : Math.max(
                    each(ancillas.wide().work(), design.ancillaFactories()),
                    each(ancillas.narrow().work(), design.narrowFactories())));
    for (SizedDesign.Feed feed : design.feeds()) {
      MagicState state = feed.factory().state();
      busiest =
          Math.max(
              busiest,
              Math.max(
                  each(work.portLoad(state).work(), feed.ports()),
                  (work.tally().of(state) / feed.copies() - 1) * feed.factory().period()));
    }
    return Math.max(sure * busiest, design.lanes() == 1 ? critical.with(1) : critical.least());
  }

  private static double each(double work, int machines) {
    return machines == 0 ? 0 : work / machines;
  }

  private SizedDesign sized(Step step, double scratch, double magic) {
    double time = step.time();
    int lanes = step.lanes();
    Style style = step.style();
    boolean split = style.split();
    double most =
        factories.stream().mapToDouble(factory -> work.tally().of(factory.state())).max().orElse(1);
    List<SizedDesign.Feed> feeds = new ArrayList<>();
    boolean ported = work.ports().isPresent();
    for (MagicFactory factory : factories) {
      int share = factory.state() == MagicState.T ? lanes : 1;
      double batches = work.tally().of(factory.state());
      double phase = style.phased() ? time * batches / most : time;
      feeds.add(
          new SizedDesign.Feed(
              factory,
              shared(
                  (ported ? AHEAD : 1) * magic * batches / (1 + phase / factory.period()), share),
              ported
                  ? shared(
                      magic
                          * Math.min(
                              work.portLoad(factory.state()).work() / phase,
                              style.phased() ? batches : Double.POSITIVE_INFINITY),
                      share)
                  : 0));
    }
    // Through a port, a rotation needs no ancilla factory and no scratch block.
    int share = ported ? 1 : lanes;
    Workload.Ancillas ancillas = work.ancillas();
    return new SizedDesign(
        work,
        shared((split ? ancillas.wide() : ancillas.all()).work() / time, split ? 1 : share),
        split ? shared(ancillas.narrow().work() / time, share) : 0,
        shared(scratch * work.scratchWork() / time, share),
        feeds,
        lanes);
  }

  /** About so many machines, and the same number for each lane. */
  private static int shared(double wanted, int lanes) {
    return lanes * machines(wanted / lanes);
  }

  private static int machines(double wanted) {
    return (int) Math.max(1, Math.min(MAX_MACHINES, Math.round(wanted)));
  }

  /** The copies of factories come last. */
  private static int[] counts(SizedDesign design) {
    int feeds = design.feeds().size();
    int[] counts =
        Arrays.copyOf(
            new int[] {
              design.lanes(),
              design.narrowFactories(),
              design.ancillaFactories(),
              design.scratchBlocks()
            },
            4 + 2 * feeds);
    for (int i = 0; i < feeds; i++) {
      counts[4 + i] = design.feeds().get(i).ports();
      counts[4 + feeds + i] = design.feeds().get(i).copies();
    }
    return counts;
  }

  /** A design that is not timed yet. */
  private final class Candidate extends Designs<PricedDesign> {
    private final SizedDesign design;
    private final int[] counts;

    /** The design for the same run time in the most generous proportions. */
    private final SizedDesign richest;

    private final WholeRun whole;
    private final double startUp;
    private double running;
    private double approach;
    private int compared;
    private @Nullable Bound bound;

    Candidate(SizedDesign design, int[] counts, SizedDesign richest, WholeRun whole) {
      this.richest = richest;
      this.whole = whole;
      this.design = design;
      this.counts = counts;
      startUp = design.startUp();
      running = leastTime(design);
    }

    private double approach() {
      if (approach == 0) {
        approach = design.floor().approach(ANYWHERE, ANYWHERE);
      }
      return approach;
    }

    /** The first answer is a quick one: most designs are never asked again. */
    @Override
    public Bound bound() {
      if (bound == null) {
        bound = Bound.of((double) design.qubits(), startUp + running, 0);
        compared = -1;
      } else if (compared < timed.size() + critical.unfed.size()) {
        running = Math.max(running, critical.with(Math.max(1, design.lanes())));
        compared = timed.size() + critical.unfed.size();
        learn(timed);
        learn(critical.unfed);
        bound = cost(new PricedDesign(design, running));
      }
      return bound;
    }

    private void learn(List<CriticalPaths.Timed> others) {
      for (CriticalPaths.Timed other : others) {
        if (other.running() > running && isWithin(other.counts())) {
          running =
              Math.max(
                  running, MARGIN * other.running() * Math.min(1, approach() / other.approach()));
        }
      }
    }

    /** Rotations share the machines out, so only designs with as many lanes compare. */
    private boolean isWithin(int[] others) {
      boolean within = counts[0] == others[0] && (counts[1] == 0) == (others[1] == 0);
      for (int i = 1; within && i < others.length; i++) {
        within = counts[i] <= others[i];
      }
      return within;
    }

    private Bound cost(PricedDesign priced) {
      boolean counted = Double.isFinite(work.models().goal().limits().aods());
      return priced.error() > allowed
          ? Bound.EMPTY
          : Bound.of(
              (double) priced.qubits(),
              priced.runtime(),
              counted ? (double) priced.design().footprint().aods() : 0);
    }

    /** Where a sample is timed first, the whole schedule can only rule a design out. */
    @Override
    protected List<Designs<PricedDesign>> divide() {
      return after(richest, () -> work.ports().isEmpty() ? time() : after(design, this::time));
    }

    /** First times a design that many others learn from, for its factories are never late. */
    private List<Designs<PricedDesign>> after(
        SizedDesign other, Supplier<List<Designs<PricedDesign>>> next) {
      int[] own = counts(other);
      critical.unfed(
          other,
          Arrays.copyOf(own, own.length - other.feeds().size()),
          other.floor().approach(ANYWHERE, ANYWHERE));
      return List.of(
          new Designs<>() {
            @Override
            public Bound bound() {
              return Candidate.this.bound();
            }

            @Override
            protected List<Designs<PricedDesign>> divide() {
              return next.get();
            }
          });
    }

    private List<Designs<PricedDesign>> time() {
      PricedDesign priced =
          new PricedDesign(design, CriticalPaths.roughly(design, design.timeline()));
      timed.add(new CriticalPaths.Timed(counts, priced.running(), approach()));
      return List.of(whole.of(priced, this::cost));
    }
  }
}
