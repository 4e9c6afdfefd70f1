package org.qweft.beats.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.floor.Transit;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.service.HardwareModel;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.Build;
import org.qweft.machine.Cost;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.Pool;
import org.qweft.machine.Profile;
import org.qweft.machine.Replayed;
import org.qweft.machine.Sizes;
import org.qweft.machine.StateSupply;
import org.qweft.machine.context.Context;

/**
 * Beats at one distance. Its pools are the factories of each state. Ports are no pool, as they take
 * transfers in strict turns: four may be far better than three, and five no better.
 */
final class BeatBuild implements Build {
  /** On a floor with more columns of slots than this, a state may be grown before it travels. */
  private static final int WIDE_FLOOR = 54;

  private final BeatCompilation compilation;
  private final BeatCosts patches;
  private final Profile profile;
  private final List<MagicState> states;
  private final List<List<MagicFactory>> factories;
  private final Optional<Storage> storage;

  BeatBuild(BeatCompilation compilation, BeatCosts patches, Optional<Storage> storage) {
    this.compilation = compilation;
    this.patches = patches;
    this.storage = storage;
    PackedBeats packed = patches.packed();
    Context context = patches.context();
    states = packed.states();
    Map<MagicState, Double> counts =
        states.stream().collect(Collectors.toMap(state -> state, packed::count));
    StateSupply supply = context.services().first(StateSupply.class);
    factories =
        states.stream()
            .map(
                state ->
                    new StateSupply.Demand(
                        state,
                        counts,
                        patches.code().d(),
                        packed.isCorrected(state),
                        patches.slots().columns() > WIDE_FLOOR))
            .map(demand -> supply.offers(demand, context))
            .toList();

    profile =
        compilation
            .profile(patches, storage)
            .pooled(
                states.stream().map(state -> List.of(PackedBeats.STATES.indexOf(state))).toList());
  }

  @Override
  public Cost fixed() {
    int all = patches.packed().patches();
    Cost stores =
        storage
            .map(
                own ->
                    new Cost(
                        (double) (own.storeAtoms() + own.portAtoms()),
                        0,
                        0,
                        own.portError() + own.idleRate() * own.preparation(),
                        own.idleRate()))
            .orElse(Cost.NONE);
    HardwareModel.Layout bare =
        patches.context().hardware().layout(patches.floor(List.of(), storage, 0));
    // The beats' own errors include their rounds, so only the time beyond them idles.
    return new Cost(
        patches.atoms(all) + stores.atoms() + bare.plan().spares(),
        (double) bare.footprint().aods(),
        bare.footprint().area(),
        patches.error(0)
            + patches.rotationError()
            - patches.idleError(all, patches.beatTime())
            + stores.error(),
        patches.idleError(all, 1) + stores.errorPerNanosecond());
  }

  @Override
  public List<Pool> pools() {
    if (factories.stream().anyMatch(List::isEmpty)) {
      return List.of(new Pool(1, List.of()));
    }
    List<Transit> journeys = journeys();
    List<Pool> pools = new ArrayList<>();
    for (int pool = 0; pool < states.size(); pool++) {
      double count = patches.packed().count(states.get(pool));
      Transit journey = journeys.get(pool);
      // A loop or a call begins with no state in stock.
      double outsideLoops = patches.packed().countOutsideRegions(states.get(pool)) / count;
      pools.add(
          new Pool(
              1,
              factories.get(pool).stream()
                  .map(
                      own ->
                          own.option(count, count, 0)
                              .withStock(outsideLoops)
                              .withError(count * patches.error(own, journey)))
                  .toList()));
    }

    return pools;
  }

  /**
   * The way of each state from its factories, on a floor with about as many as the run needs. On a
   * wide floor a state's journey can add more error than its making.
   */
  private List<Transit> journeys() {
    List<Feed> feeds = new ArrayList<>();
    for (int pool = 0; pool < states.size(); pool++) {
      double count = patches.packed().count(states.get(pool));
      double budget = patches.context().budget().part();
      MagicFactory likely =
          Collections.min(
              factories.get(pool),
              Comparator.comparingDouble(
                      (MagicFactory own) -> Math.max(budget, count * own.error()))
                  .thenComparingDouble(own -> own.atoms() * own.period()));
      double copies = Math.min(count, count * likely.period() / Math.max(1, profile.path()));
      feeds.add(new Feed(likely, (int) Math.min(Pool.MOST_UNITS, Math.ceil(copies))));
    }
    HardwareModel.Layout layout =
        patches.context().hardware().layout(patches.floor(feeds, storage, 0));
    return IntStream.range(0, states.size())
        .mapToObj(pool -> layout.delivery(BeatDesign.firstFeeder(storage) + pool))
        .toList();
  }

  @Override
  public Profile profile() {
    return profile;
  }

  @Override
  public Replayed replay(Sizes sizes) {

    List<Feed> feeds =
        IntStream.range(0, states.size())
            .mapToObj(
                pool -> new Feed(factories.get(pool).get(sizes.option(pool)), sizes.count(pool)))
            .toList();
    return BeatDesign.of(patches, storage, feeds, compilation.replay(patches, storage, feeds));
  }
}
