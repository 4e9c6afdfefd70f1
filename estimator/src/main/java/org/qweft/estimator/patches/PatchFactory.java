package org.qweft.estimator.patches;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.MagicState;
import org.qweft.estimator.beats.BeatClock;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.pricing.StatedStage;

/**
 * One copy of a factory's stage on single patches, with all that feeds it.
 *
 * @param work its schedule on its patches. A stated source's only says what comes out.
 * @param footprint with all that feeds it
 * @param latency the time until its first state
 */
record PatchFactory(
    String name,
    MagicState state,
    PatchWorkload work,
    List<Integer> outputs,
    Optional<Feed> feed,
    long atoms,
    Footprint footprint,
    double period,
    double latency,
    double error) {
  /** So many copies of one factory. They lie in a row and run in step, so they share their AODs. */
  record Feed(PatchFactory factory, int copies) {
    long atoms() {
      return copies * factory.atoms;
    }

    /** A stated source succeeds at random, so not every copy has a state after one period. */
    BeatClock.Source source() {
      return new BeatClock.Source(
          copies, factory.period, copies * (factory.feed.isEmpty() ? 1 - 1 / Math.E : 1));
    }

    Footprint footprint() {
      return new Footprint(factory.footprint.aods(), copies * factory.footprint.area());
    }

    /**
     * Until the first states have come from the middle of the copies' floor to their user's edge.
     */
    double latency() {
      return factory.latency
          + factory.work.hardware.flight(Math.sqrt(copies * factory.footprint.area()));
    }

    Factory describe() {
      Design design =
          new Design(
              Architecture.PATCHES,
              List.of(factory.work.sector()),
              factory.work.packed.berths(),
              0,
              factory.feed.stream().map(Feed::describe).toList());
      return new Factory(
          factory.name,
          factory.state,
          copies,
          design,
          factory.work.packed.schedule(),
          factory.outputs,
          factory.atoms,
          factory.period,
          factory.error);
    }

    /** A stated source has no moves to show. */
    Optional<Timetable.Feeder> timetable(int limit) {
      return factory.feed.map(
          input ->
              new Timetable.Feeder(
                  copies,
                  factory.work.timetable(
                      factory.name + " " + factory.work.code.parameters(),
                      sources(List.of(input)),
                      input.latency(),
                      limit,
                      input.timetable(limit).stream().toList())));
    }

    long patches() {
      return copies * (factory.work.packed.patches() + factory.feed.map(Feed::patches).orElse(0L));
    }

    /** The stage that the others begin with. */
    PatchFactory origin() {
      return factory.feed.map(Feed::origin).orElse(factory);
    }
  }

  /** That of a stage on those patches. A stated source, which has no feed, takes one slot. */
  static Footprint footprint(PatchWorkload work, Optional<Feed> feed) {
    Footprint own = work.footprint();
    return new Footprint(
            Math.max(BeatShape.LEAST_AODS, own.aods()),
            feed.isEmpty() ? Math.pow(work.hardware.slotSide(work.code), 2) : own.area())
        .plus(feed.map(Feed::footprint).orElse(Footprint.NONE));
  }

  int d() {
    return work.code.d();
  }

  /** What an estimate says of it, if it is a source with a stated cost. */
  String caveat() {
    return name.equals(PatchFactories.INJECT)
        ? "Model: post-selected injection has a stated error ("
            + Options.PATCH_INJECTION.key()
            + "), and is not compiled."
        : StatedStage.caveat(name);
  }

  double volume() {
    return atoms * period;
  }

  /** A source for each of {@link PackedBeats#STATES}. */
  static List<BeatClock.Source> sources(List<Feed> feeds) {
    List<BeatClock.Source> sources =
        new ArrayList<>(Collections.nCopies(PackedBeats.STATES.size(), BeatClock.Source.ENDLESS));
    feeds.forEach(
        feed -> sources.set(PackedBeats.STATES.indexOf(feed.factory().state), feed.source()));
    return sources;
  }
}
