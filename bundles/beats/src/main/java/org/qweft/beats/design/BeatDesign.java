package org.qweft.beats.design;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.Timetable;
import org.qweft.beats.BeatClock;
import org.qweft.machine.Details;
import org.qweft.machine.Figures;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Options;
import org.qweft.machine.context.Words;

/**
 * Patches with their factories and any stores, replayed.
 *
 * @param run from the first beat on
 */
record BeatDesign(
    BeatCosts patches, Optional<Storage> storage, List<Feed> feeds, BeatClock.Span run)
    implements Replayed {
  @Override
  public Figures figures() {
    return new Figures(
        (double) atoms(), (double) footprint().aods(), startUp(), run.total(), error());
  }

  private double startUp() {
    return feeds.stream()
        .mapToDouble(Feed::latency)
        .reduce(storage.map(Storage::preparation).orElse(0.0), Math::max);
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
    return dataAtoms() + ancillaAtoms() + magicAtoms();
  }

  Footprint footprint() {
    return Stream.concat(
            storage.map(Storage::footprint).stream(), feeds.stream().map(Feed::footprint))
        .reduce(patches.footprint(), Footprint::plus);
  }

  double dataError() {
    return patches.dataError(run.stalls())
        + storage.map(own -> own.idleError(run.total())).orElse(0.0);
  }

  double ancillaError() {
    return patches.berthError(run.stalls()) + storage.map(Storage::portError).orElse(0.0);
  }

  double magicError() {
    return feeds.stream()
        .mapToDouble(
            feed -> patches.packed().count(feed.factory().state()) * feed.factory().error())
        .sum();
  }

  private double error() {
    return dataError() + ancillaError() + magicError() + patches.rotationError();
  }

  @Override
  public Estimate.Point point() {
    return new Estimate.Point(
        atoms(),
        magicAtoms(),
        Words.whole(startUp() + run.total()),
        Math.min(1, error()),
        fittedBlock().map(BlockCosts::code).orElse(patches.code()));
  }

  @Override
  public Details describe() {
    return new BeatDetails(this).write();
  }

  @Override
  public Timetable timetable(int limit) {
    return patches.timetable("processor", feeds, storage, startUp(), limit);
  }

  @Override
  public Optional<BlockCosts> fittedBlock() {
    return storage.map(Storage::block);
  }

  @Override
  public double errorUnder(Context other) {
    BeatCosts same = new BeatCosts(other, patches.packed(), patches.code());
    return new BeatDesign(same, storage.map(own -> own.under(same)), feeds, run).error();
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
