package org.qweft.estimator.blocks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.MagicState;
import org.qweft.estimator.pricing.MagicFactory;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;

/**
 * The factories that could feed a workload on blocks, and their copies. They are chosen after the
 * other machines, for several rates around the one at which those could take the states. So a
 * design's other machines do not depend on how its factories' periods happen to round.
 */
final class FeedChoices {
  /** The run times that factories are sized for lie this factor apart. */
  private static final double STEP = 1.15;

  /** States are wanted in bursts, so factories may be this many times as quick as their users. */
  private static final double AHEAD = 4;

  /** Where factories have most of the atoms, they may be this many times as slow. */
  private static final double BEHIND = 2.5;

  /** A run may last this many times what its slowest kind of machine alone would take. */
  private static final double[] DELAYS = {1, 1.25, 2};

  /** The weights of the time to the first states: as in atom-seconds, next to none, next to all. */
  private static final double[] HASTES = {1, 1e-3, 1e3};

  /** So many copies of the factory at that place among a state's offers. */
  private record Pick(int place, int copies) {}

  /** A pick for each kind of state, and what they add to a design. */
  private record Supply(List<Pick> picks, double atoms, double startUp, double error) {
    static final Supply NONE = new Supply(List.of(), 0, 0, 0);

    Supply plus(Supply other) {
      return new Supply(
          Stream.concat(picks.stream(), other.picks.stream()).toList(),
          atoms + other.atoms,
          Math.max(startUp, other.startUp),
          error + other.error);
    }
  }

  /** The run time {@link #STEP} to the power {@code step}, with so many rotations at once. */
  private record Rate(int step, int lanes, boolean phased) {}

  private final Workload work;
  private final List<List<MagicFactory>> offers;
  private final Map<Rate, List<Supply>> supplies = new HashMap<>();

  /** For each kind of state, the factory that fails least. */
  final List<MagicFactory> surest = new ArrayList<>();

  /** What any choice needs at least. */
  final double leastAtoms;

  final double leastVolume;
  final double leastStartUp;

  /** No factory needs a second copy for a run that lasts this long. */
  private final double slowest;

  /** There are some factories on offer for each kind of state. */
  FeedChoices(Workload work, List<List<MagicFactory>> offers) {
    this.work = work;
    this.offers = offers;
    double atoms = 0;
    double volume = 0;
    double startUp = 0;
    double longest = 0;
    for (List<MagicFactory> offer : offers) {
      MagicFactory sure = offer.get(0);
      double batches = work.tally().of(sure.state());
      double ownAtoms = Double.POSITIVE_INFINITY;
      double ownVolume = Double.POSITIVE_INFINITY;
      double ownStartUp = Double.POSITIVE_INFINITY;
      for (MagicFactory factory : offer) {
        sure = factory.error() < sure.error() ? factory : sure;
        ownAtoms = Math.min(ownAtoms, (double) factory.qubits());
        ownVolume = Math.min(ownVolume, volume(factory));
        ownStartUp = Math.min(ownStartUp, factory.firstBatch(1));
        longest = Math.max(longest, batches * factory.period());
      }
      surest.add(sure);
      atoms += ownAtoms;
      volume += ownVolume;
      startUp = Math.max(startUp, ownStartUp);
    }
    leastAtoms = atoms;
    leastVolume = volume;
    leastStartUp = startUp;
    slowest = longest;
  }

  /** For a workload that takes no states, or as a bound for any factories. */
  static FeedChoices none(Workload work) {
    return new FeedChoices(work, List.of());
  }

  /** The atoms x time in which it makes the run's states. */
  double volume(MagicFactory factory) {
    return work.tally().of(factory.state()) * factory.period() * factory.qubits();
  }

  boolean isEmpty() {
    return offers.isEmpty();
  }

  /** Whether loops may take one kind of state each, and so need every kind at the same rate. */
  boolean mayBePhased() {
    return offers.size() > 1 && work.packed().root.regions.size() > 1;
  }

  /** The part of a run in which the state is taken, if each kind comes at the same rate. */
  double phase(MagicState state) {
    double most = 0;
    for (MagicFactory factory : surest) {
      most = Math.max(most, work.tally().of(factory.state()));
    }
    return work.tally().of(state) / most;
  }

  /**
   * The designs that add factories to these machines, which alone would take that time. The leanest
   * machines also get all slower factories.
   */
  List<SizedDesign> feeding(SizedDesign machines, double running) {
    double fixed = new PricedDesign(machines, 0).error();
    double idle = (new PricedDesign(machines, running).error() - fixed) / Math.max(1, running);
    double room = work.models().goal().budget() - fixed;
    for (MagicFactory factory : surest) {
      room += work.states(factory.state()) * factory.error();
    }
    double atoms = (double) machines.qubits();
    int last = step(Math.max(BEHIND * running, machines.isLeanest() ? slowest * STEP : 0));
    Set<List<Pick>> chosen = new LinkedHashSet<>();
    for (boolean phased : mayBePhased() ? List.of(false, true) : List.of(false)) {
      for (int step = step(running / AHEAD); step <= last; step++) {
        List<Supply> all =
            supplies.computeIfAbsent(
                new Rate(step, Math.max(1, machines.lanes()), phased), this::keepingUp);
        double time = Math.max(running, Math.pow(STEP, step));
        for (double delay : DELAYS) {
          for (double haste : HASTES) {
            chosen.add(best(all, room - idle * delay * time, haste * atoms / time).picks());
          }
        }
      }
    }
    return chosen.stream().map(picks -> fed(machines, picks)).toList();
  }

  private static int step(double time) {
    return (int) Math.floor(Math.log(Math.max(1, time)) / Math.log(STEP));
  }

  /** The cheapest within the error, or else the surest. A nanosecond is worth so many atoms. */
  private static Supply best(List<Supply> all, double error, double worth) {
    Supply best = all.get(0);
    for (Supply next : all) {
      double surer = Math.max(error, best.error()) - Math.max(error, next.error());
      if (surer > 0
          || (surer == 0
              && next.atoms() + worth * next.startUp() < best.atoms() + worth * best.startUp())) {
        best = next;
      }
    }
    return best;
  }

  private SizedDesign fed(SizedDesign machines, List<Pick> picks) {
    return machines.fedBy(
        IntStream.range(0, picks.size())
            .mapToObj(
                i ->
                    new SizedDesign.Feed(
                        offers.get(i).get(picks.get(i).place()),
                        picks.get(i).copies(),
                        machines.feeds().get(i).ports()))
            .toList());
  }

  /** The supplies for that rate that no other beats. */
  private List<Supply> keepingUp(Rate rate) {
    List<Supply> all = List.of(Supply.NONE);
    for (List<MagicFactory> offer : offers) {
      List<Supply> own = new ArrayList<>();
      for (int place = 0; place < offer.size(); place++) {
        own.add(keepingUp(rate, offer.get(place), place));
      }
      List<Supply> both = new ArrayList<>();
      for (Supply next : unbeaten(own)) {
        all.forEach(earlier -> both.add(earlier.plus(next)));
      }
      all = unbeaten(both);
    }
    return all;
  }

  /** Each copy begins with a batch, and each lane has as many copies as the others. */
  private Supply keepingUp(Rate rate, MagicFactory factory, int place) {
    MagicState state = factory.state();
    int lanes = state == MagicState.T ? rate.lanes() : 1;
    double time = Math.pow(STEP, rate.step()) * (rate.phased() ? phase(state) : 1);
    double wanted = work.tally().of(state) / (1 + time / factory.period());
    int copies = lanes * (int) Math.min(Sizing.MAX_MACHINES, Math.ceil(wanted / lanes));
    return new Supply(
        List.of(new Pick(place, copies)),
        (double) copies * factory.qubits(),
        factory.firstBatch(copies),
        work.states(state) * factory.error());
  }

  private static List<Supply> unbeaten(List<Supply> supplies) {
    supplies.sort(Comparator.comparingDouble(Supply::atoms));
    List<Supply> kept = new ArrayList<>();
    for (Supply next : supplies) {
      boolean beaten = false;
      for (int i = 0; i < kept.size() && !beaten; i++) {
        beaten = kept.get(i).error() <= next.error() && kept.get(i).startUp() <= next.startUp();
      }
      if (!beaten) {
        kept.add(next);
      }
    }
    return kept;
  }
}
