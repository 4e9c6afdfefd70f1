package org.qweft.beats.design;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.Transit;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.service.HardwareModel;
import org.qweft.beats.BeatClock;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.Details;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Caveats;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Figures;
import org.qweft.machine.context.Options;

/**
 * Patches with their factories and any stores, replayed.
 *
 * @param run from the first beat on
 */
record BeatDesign(
    BeatCosts patches,
    Optional<Storage> storage,
    List<Feed> feeds,
    BeatClock.Span run,
    HardwareModel.Layout layout)
    implements Replayed {
  static BeatDesign of(
      BeatCosts patches, Optional<Storage> storage, List<Feed> feeds, BeatClock.Span run) {
    return new BeatDesign(
        patches,
        storage,
        feeds,
        run,
        patches.context().hardware().layout(patches.floor(feeds, storage, run.stalls())));
  }

  @Override
  public Figures figures() {
    return new Figures(
        (double) atoms(),
        (double) layout.footprint().aods(),
        layout.footprint().area(),
        startUp(),
        run.total(),
        error());
  }

  private double startUp() {
    return IntStream.range(0, feeds.size())
        .mapToDouble(feed -> feeds.get(feed).factory().latency() + delivery(feed).time())
        .reduce(storage.map(Storage::preparation).orElse(0.0), Math::max);
  }

  /** An annex lies nearest, and so is the floor's first feeder. */
  private Transit delivery(int feed) {
    return layout.delivery(feed + firstFeeder(storage));
  }

  /** Stores with floors of their own come before the factories among a floor's feeders. */
  static int firstFeeder(Optional<Storage> storage) {
    return storage.flatMap(Storage::annex).isPresent() ? 1 : 0;
  }

  long dataAtoms() {
    return patches.atoms(patches.packed().qubits()) + storage.map(Storage::storeAtoms).orElse(0L);
  }

  /** The berths and the ports. */
  long ancillaAtoms() {
    return patches.atoms(patches.packed().berths()) + storage.map(Storage::portAtoms).orElse(0L);
  }

  long magicAtoms() {
    return feeds.stream().mapToLong(Feed::atoms).sum();
  }

  private long atoms() {
    return dataAtoms() + ancillaAtoms() + magicAtoms() + layout.plan().allSpares();
  }

  double dataError() {
    return patches.dataError(run.stalls())
        + storage.map(own -> own.idleError(run.total())).orElse(0.0);
  }

  double ancillaError() {
    return patches.berthError(run.stalls()) + storage.map(Storage::portError).orElse(0.0);
  }

  /** The states fail as they are made, and on their way. */
  double magicError() {
    double error = 0;
    for (int feed = 0; feed < feeds.size(); feed++) {
      MagicFactory factory = feeds.get(feed).factory();
      error +=
          patches.packed().count(factory.state())
              * (factory.error() + patches.error(factory, delivery(feed)));
    }
    return error;
  }

  private double error() {
    return dataError() + ancillaError() + magicError() + patches.rotationError();
  }

  @Override
  public Estimate.Point point() {
    return new Estimate.Point(
        atoms(),
        magicAtoms(),
        Quantities.whole(startUp() + run.total()),
        Math.min(1, error()),
        storage.map(Storage::code).orElse(patches.code()));
  }

  @Override
  public Details describe() {
    return new BeatDetails(this).write();
  }

  @Override
  public Timetable timetable(int limit) {
    return patches.timetable("processor", layout.plan(), feeds, storage, startUp(), limit);
  }

  @Override
  public List<String> assumptions() {
    Context context = patches.context();
    PackedBeats packed = patches.packed();
    List<String> all = new ArrayList<>(storage.map(Storage::assumptions).orElse(List.of()));
    all.addAll(context.surface().basis(patches.code().d(), context.surfaceErrorRate()));
    feeds.stream().flatMap(feed -> feed.factory().caveats()).distinct().forEach(all::add);
    if (IntStream.range(0, feeds.size())
        .anyMatch(
            feed ->
                feeds
                    .get(feed)
                    .factory()
                    .smallerError(delivery(feed), patches.code().d())
                    .isPresent())) {
      all.add(
          "Model: a magic state travels at its own distance, and its growth in its berth was not sampled.");
    }
    all.addAll(
        Caveats.ofProgram(
            context.goal(),
            packed.schedule(),
            packed.kinds().contains(InstructionKind.BRANCH),
            packed.kinds().contains(InstructionKind.WHILE)));
    all.add(Caveats.ofGuards(!feeds.isEmpty()));
    return all;
  }

  @Override
  public double errorRate() {
    return storage.map(Storage::errorRate).orElse(patches.context().surfaceErrorRate());
  }

  @Override
  public double errorUnder(Context other) {
    BeatCosts same = new BeatCosts(other, patches.packed(), patches.code());
    return of(same, storage.map(own -> own.under(same)), feeds, run).error();
  }

  @Override
  public List<Setting> neighbours() {
    int distance = patches.code().d();
    return storage
        .map(Storage::neighbours)
        .orElseGet(
            () ->
                IntStream.of(distance - 2, distance + 2)
                    .filter(d -> d >= 3)
                    .mapToObj(
                        d ->
                            new Setting(
                                "patches of d = " + d,
                                Options.PATCH_DISTANCE.key(),
                                String.valueOf(d)))
                    .toList());
  }
}
