package org.qweft.estimator.patches;

import java.util.List;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.Timetable;
import org.qweft.estimator.beats.BeatClock;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Words;

/**
 * A workload on single patches with its factories, priced.
 *
 * @param running the time from the first beat on. Before a design is timed, it is a lower bound.
 */
record PatchDesign(
    PatchWorkload work,
    List<PatchFactory.Feed> feeds,
    BeatClock.Span running,
    double startUp,
    double rotationError) {
  /** The design with the least time that its beats and its factories' rates allow. */
  static PatchDesign bound(
      PatchWorkload work, List<PatchFactory.Feed> feeds, double rotationError) {
    double time = work.critical();
    double startUp = work.stores.map(Stores::preparation).orElse(0.0);
    for (PatchFactory.Feed feed : feeds) {
      time =
          Math.max(
              time,
              (work.packed.count(feed.factory().state()) / feed.copies() - 1)
                  * feed.factory().period());
      startUp = Math.max(startUp, feed.latency());
    }
    return new PatchDesign(work, feeds, work.lasting(time), startUp, rotationError);
  }

  PatchDesign lasting(BeatClock.Span run) {
    return new PatchDesign(work, feeds, run, startUp, rotationError);
  }

  PatchDesign timed() {
    return feeds.isEmpty() ? this : lasting(work.clock(PatchFactory.sources(feeds)).once());
  }

  /** Of a design with its least time: a better guess, from an excerpt of a long schedule. */
  PatchDesign roughlyTimed() {
    if (feeds.isEmpty() || !work.packed.isLong()) {
      return timed();
    }
    double time =
        Math.max(running.total(), work.critical() + work.roughWait(PatchFactory.sources(feeds)));
    return lasting(work.lasting(time));
  }

  long magicAtoms() {
    long atoms = 0;
    for (PatchFactory.Feed feed : feeds) {
      atoms += feed.atoms();
    }
    return atoms;
  }

  long atoms() {
    return work.dataAtoms() + work.ancillaAtoms() + magicAtoms();
  }

  double runtime() {
    return startUp + running.total();
  }

  Footprint footprint() {
    return feeds.stream()
        .map(PatchFactory.Feed::footprint)
        .reduce(work.footprint(), Footprint::plus);
  }

  double magicError() {
    double error = 0;
    for (PatchFactory.Feed feed : feeds) {
      error += work.packed.count(feed.factory().state()) * feed.factory().error();
    }
    return error;
  }

  /** The sum of all chances of failure, which bounds the chance of any. */
  double error() {
    return work.error(running.stalls()) + magicError() + rotationError;
  }

  /** Its AODs, where they are limited. */
  double aods() {
    return Double.isFinite(work.models.goal().limits().aods()) ? (double) footprint().aods() : 0;
  }

  Bound cost(double allowed) {
    return error() > allowed ? Bound.EMPTY : Bound.of((double) atoms(), runtime(), aods());
  }

  /** The same machine's error where its stores have other error rates. */
  double errorUnder(Models other) {
    return Math.min(
        1, new PatchDesign(work.under(other), feeds, running, startUp, rotationError).error());
  }

  Estimate.Point point() {
    return new Estimate.Point(
        atoms(), magicAtoms(), Words.whole(runtime()), Math.min(1, error()), work.homeCode());
  }

  Timetable timetable(int limit) {
    return work.timetable(
        "processor",
        PatchFactory.sources(feeds),
        startUp,
        limit,
        feeds.stream().flatMap(feed -> feed.timetable(limit).stream()).toList());
  }
}
