package org.qweft.beats.design;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qweft.api.patches.PatchCode;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.Build;
import org.qweft.machine.Builds;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Ladder;
import org.qweft.machine.context.Options;

/**
 * The choices that a schedule for patches leaves open before its pools are sized. A point is half
 * the patches' distance, rounded down. A memory's has the rung of the stores' code before that, and
 * the place of their ports after it.
 */
final class BeatBuilds implements Builds {

  private final Context context;
  private final BeatCompilation compilation;
  private final PackedBeats packed;
  private final Optional<Storage.Offers> stores;

  /** The least patches whose gates alone keep to the budget, and the largest that are allowed. */
  private final int first;

  private final int last;
  private final Map<Integer, BeatCosts> patches = new HashMap<>();
  private final Map<List<Integer>, Optional<Storage>> storages = new HashMap<>();

  BeatBuilds(Context context, BeatCompilation compilation, Optional<Storage.Offers> stores) {
    this.context = context;
    this.compilation = compilation;
    this.stores = stores;
    packed = compilation.packed();
    int forced = context.goal().settings().get(Options.PATCH_DISTANCE);
    double budget = context.budget().total();
    last = forced > 0 ? forced / 2 : (context.goal().maxDistance() - 1) / 2;
    int least =
        Ladder.firstWithin(
            IntStream.rangeClosed(forced > 0 ? last : 1, last), this::roundsError, budget);
    first = Ladder.firstWithin(IntStream.rangeClosed(least, last), this::gatesError, budget);
  }

  @Override
  public List<List<Integer>> starts() {
    int half = first;

    if (stores.isEmpty()) {
      return List.of(List.of(half));
    }
    BeatCosts costs = patches(half);
    int rung = stores.get().firstRung(costs, costs.beatTime());
    // The run lasts longer than its beats, by the time of its transfers.
    double nanos =
        storage(List.of(rung, half, 0))
            .map(own -> compilation.profile(costs, Optional.of(own)).path())
            .orElse(0.0);
    List<Integer> start = List.of(stores.get().firstRung(costs, nanos), half, 0);
    return storage(start).isPresent() ? List.of(start) : List.of();
  }

  /** No patch fails less than one that only runs its rounds, and this prices no beat. */
  private double roundsError(int half) {
    int d = 2 * half + 1;
    return packed.beats()
        * packed.qubits()
        * context.surface().perCycle(1, d, context.hardware().errorRate())
        / d;
  }

  private double gatesError(int half) {
    return patches(half).error(0) + patches(half).rotationError();
  }

  private int half(List<Integer> point) {
    return point.get(stores.isEmpty() ? 0 : 1);
  }

  private BeatCosts patches(int half) {
    return patches.computeIfAbsent(
        half, key -> new BeatCosts(context, packed, new PatchCode(2 * half + 1)));
  }

  private Optional<Storage> storage(List<Integer> point) {
    return stores.flatMap(
        offers ->
            storages.computeIfAbsent(
                point, key -> offers.at(patches(half(point)), point.get(0), point.get(2))));
  }

  @Override
  public double leastError(List<Integer> point) {
    int half = half(point);
    if (half < first || half > last || (stores.isPresent() && storage(point).isEmpty())) {
      return Double.POSITIVE_INFINITY;
    }
    return gatesError(half)
        + storage(point)
            .map(own -> own.portError() + own.idleError(patches(half).beatTime()))
            .orElse(0.0);
  }

  @Override
  public Build at(List<Integer> point) {
    return new BeatBuild(compilation, patches(half(point)), storage(point));
  }
}
