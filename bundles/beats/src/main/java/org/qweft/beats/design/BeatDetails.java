package org.qweft.beats.design;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Share;
import org.qweft.beats.BeatClock;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.Details;

/** Says where the atoms, time and errors of a design on patches go, under the keys of blocks. */
final class BeatDetails {
  private final BeatDesign design;
  private final BeatCosts patches;
  private final PackedBeats packed;
  private final Optional<Storage> storage;

  BeatDetails(BeatDesign design) {
    this.design = design;
    patches = design.patches();
    packed = patches.packed();
    storage = design.storage();
  }

  Details write() {
    String helpers = storage.isPresent() ? "ports and berths" : "berths";
    BigInteger gppms = Quantities.whole(storage.map(Storage::gppms).orElse(0.0));
    return new Details(
        new Design(
            packed.schedule().architecture().name(),
            Stream.concat(storage.map(Storage::sector).stream(), Stream.of(patches.sector()))
                .toList(),
            packed.berths(),
            storage.map(own -> own.timing().count()).orElse(0),
            design.feeds().stream().map(feed -> feed.factory().describe(feed.copies())).toList()),
        List.of(
            new Share("data", "data", design.dataAtoms()),
            new Share("ancillas", helpers, design.ancillaAtoms()),
            new Share("magicStates", "magic states", design.magicAtoms()),
            new Share("reservoir", "reservoir", design.layout().plan().allSpares())),
        runtime(),
        List.of(
            new Share("data", "gates and data", design.dataError()),
            new Share("ancillas", helpers, design.ancillaError()),
            new Share("magicStates", "magic states", design.magicError()),
            new Share("rotations", "rotation synthesis", patches.rotationError())),
        new Estimate.Work(
            packed.patches()
                + packed.stores()
                + design.feeds().stream()
                    .mapToLong(feed -> feed.copies() * feed.factory().blocks())
                    .sum(),
            gppms,
            gppms,
            Quantities.whole(Math.ceil(design.figures().runtime() / patches.round())),
            patches.round()),
        patches.context().goal().bySource()
            ? patches.clock(Feed.sources(design.feeds()), Storage.ports(storage)).bySite()
            : List.of(),
        design.layout().footprint());
  }

  private Breakdown runtime() {
    BeatClock.Span run = design.run();
    BigInteger total = Quantities.whole(design.figures().runtime());
    BigInteger running = Quantities.whole(run.total()).min(total);
    BigInteger beats = Quantities.whole(run.total() - run.stalls()).min(running);
    BigInteger ports = Quantities.whole(run.transfers()).min(running.subtract(beats));
    BigInteger reaction = Quantities.whole(patches.reaction()).min(beats);
    return new Breakdown(
        total,
        List.of(
            new Share("instructions", "instructions", beats.subtract(reaction)),
            new Share("reaction", "waiting for outcomes", reaction),
            new Share("scratch", "waiting for scratch blocks", BigInteger.ZERO),
            new Share("ancillas", "waiting for transfers", ports),
            new Share(
                "magicStates", "waiting for magic states", running.subtract(beats).subtract(ports)),
            new Share(
                "startUp",
                storage.isPresent()
                    ? "making stores and first states"
                    : "making the first magic states",
                total.subtract(running))));
  }
}
