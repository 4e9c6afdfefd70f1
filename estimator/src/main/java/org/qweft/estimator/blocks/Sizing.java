package org.qweft.estimator.blocks;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Designs;
import org.qweft.estimator.pricing.MagicFactory;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;

/**
 * The numbers of machines for one workload, but for its factories. For run times in small steps,
 * each kind of machine gets about as many as its work needs, in a few proportions.
 */
final class Sizing {
  static final int MAX_MACHINES = 20_000;
  private static final double STEP = 1.2;

  /**
   * Work comes in bursts, so the quickest design has this many times the machines of a steady one.
   */
  private static final double BURST = 4;

  /** Scratch blocks over those that preparing them alone would keep busy. */
  private static final double[] SCRATCH = {1.1, 1.6, 2.2, 3};

  /** Ports over those that a steady run would keep busy. */
  private static final double[] PORTS = {0.7, 1, 1.5};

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
  private final FeedChoices feeds;
  private final double allowed;
  private final CriticalPaths critical;

  /** Designs whose error is above {@code allowed} are left out. */
  Sizing(Workload work, FeedChoices feeds, CriticalPaths critical, double allowed) {
    this.work = work;
    this.feeds = feeds;
    this.critical = critical;
    this.allowed = allowed;
  }

  /** The design with one machine of each kind, and no factory. */
  SizedDesign leanest() {
    return sized(new Step(Double.POSITIVE_INFINITY, new Style(false, false), 1), 1, 1);
  }

  /** With no factories, it holds for any. */
  Bound bound() {
    SizedDesign lean = leanest();
    double volume =
        work.scratchWork() * work.processor().atoms()
            + volume(work.ancillas().narrow())
            + volume(work.ancillas().wide())
            + feeds.leastVolume;
    double qubits = lean.qubits() + feeds.leastAtoms;
    for (MagicState state : List.of(MagicState.T, MagicState.CCZ)) {
      Workload.Load ports = work.portLoad(state);
      volume += volume(ports);
      qubits += feeds.isEmpty() && ports.work() > 0 ? ports.atoms() : 0;
    }
    double error = new PricedDesign(lean, 0).error();
    double rate = new PricedDesign(lean, 1e9).error() - error;
    double startUp = feeds.leastStartUp;
    return new Bound(
        qubits,
        (double) (lean.dataQubits() + work.blocks(Role.MAGIC) * work.processor().atoms()),
        CriticalPaths.sure(work.tally()) * volume,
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
    return Designs.of(bound(), () -> steps(new Trials(work, feeds, critical, allowed, whole)));
  }

  private List<Designs<PricedDesign>> steps(Trials trials) {
    Workload.Ancillas ancillas = work.ancillas();
    boolean mixed =
        ancillas.narrow().work() > 0 && ancillas.wide().atoms() > ancillas.narrow().atoms();
    List<Style> styles = new ArrayList<>();
    for (boolean split : mixed ? List.of(false, true) : List.of(false)) {
      styles.add(new Style(split, false));
      if (feeds.mayBePhased() && work.ports().isPresent()) {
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
          SizedDesign richest = sized(step, SCRATCH[SCRATCH.length - 1], PORTS[PORTS.length - 1]);
          more |= !richest.isLeanest();
          all.add(
              Designs.of(
                  trials.between(sized(step, SCRATCH[0], PORTS[0]), richest),
                  () -> mixes(step, richest, seen, trials)));
        }
      }
    }
    return all;
  }

  /** A step's machines in each proportion, but for those that another step has given. */
  private List<Designs<PricedDesign>> mixes(
      Step step, SizedDesign richest, Set<List<Integer>> seen, Trials trials) {
    List<Designs<PricedDesign>> all = new ArrayList<>();
    for (int ports = 0; ports < (work.ports().isEmpty() ? 1 : PORTS.length); ports++) {
      List<SizedDesign> richer =
          List.of(richest, sized(step, SCRATCH[SCRATCH.length - 1], PORTS[ports]));
      for (int scratch = 0; scratch < (work.scratchWork() > 0 ? SCRATCH.length : 1); scratch++) {
        SizedDesign machines = sized(step, SCRATCH[scratch], PORTS[ports]);
        if (seen.add(machines.counts())) {
          all.add(trials.of(machines, richer));
        }
      }
    }
    return all;
  }

  /** Its feeds have ports, and no copy of a factory yet. */
  private SizedDesign sized(Step step, double scratch, double ports) {
    double time = step.time();
    int lanes = step.lanes();
    Style style = step.style();
    boolean split = style.split();
    boolean ported = work.ports().isPresent();
    List<SizedDesign.Feed> empty = new ArrayList<>();
    for (MagicFactory factory : feeds.surest) {
      MagicState state = factory.state();
      double steady = work.portLoad(state).work() / time;
      double wanted =
          style.phased() ? Math.min(steady / feeds.phase(state), work.tally().of(state)) : steady;
      empty.add(
          new SizedDesign.Feed(
              factory, 0, ported ? shared(ports * wanted, state == MagicState.T ? lanes : 1) : 0));
    }
    // Through a port, a rotation needs no ancilla factory and no scratch block.
    int share = ported ? 1 : lanes;
    Workload.Ancillas ancillas = work.ancillas();
    return new SizedDesign(
        work,
        shared((split ? ancillas.wide() : ancillas.all()).work() / time, split ? 1 : share),
        split ? shared(ancillas.narrow().work() / time, share) : 0,
        shared(scratch * work.scratchWork() / time, share),
        empty,
        lanes);
  }

  /** About so many machines, and the same number for each lane. */
  private static int shared(double wanted, int lanes) {
    return lanes * machines(wanted / lanes);
  }

  private static int machines(double wanted) {
    return (int) Math.max(1, Math.min(MAX_MACHINES, Math.round(wanted)));
  }
}
