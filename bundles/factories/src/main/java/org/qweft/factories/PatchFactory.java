package org.qweft.factories;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.Transit;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.service.HardwareModel;
import org.qweft.beats.design.BeatCosts;
import org.qweft.beats.design.Feed;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.context.Caveats;

/**
 * One copy of a factory's stage on single patches, with all that feeds it.
 *
 * @param work its schedule on its patches. For a stated source, plain rounds stand in.
 * @param feed empty for a source with a stated cost
 * @param latency the time until its first state
 */
record PatchFactory(
    String name,
    MagicState state,
    BeatCosts work,
    List<Integer> outputs,
    Optional<Feed> feed,
    long atoms,
    HardwareModel.Layout layout,
    double period,
    double latency,
    double error)
    implements MagicFactory {
  private static final double PERIOD_STEP = 1.01;

  /**
   * The same factory, slowed to the next period on a ladder of small steps. Neighbouring points of
   * a sweep then often have the same periods, and share their replays.
   */
  PatchFactory onLadder() {
    double rounded = Math.pow(PERIOD_STEP, Math.ceil(Math.log(period) / Math.log(PERIOD_STEP)));
    return new PatchFactory(
        name, state, work, outputs, feed, atoms, layout, rounded, latency, error);
  }

  PatchFactory withError(double other) {
    return new PatchFactory(
        name, state, work, outputs, feed, atoms, layout, period, latency, other);
  }

  int d() {
    return work.code().d();
  }

  double volume() {
    return (atoms + layout.plan().allSpares()) * period;
  }

  /** A stated source succeeds at random, so not every copy has a state after one period. */
  @Override
  public double firstStock() {
    return feed.isEmpty() ? 1 - 1 / Math.E : 1;
  }

  @Override
  public OptionalDouble smallerError(Transit journey, int distance) {
    return d() < distance ? OptionalDouble.of(work.error(journey)) : OptionalDouble.empty();
  }

  @Override
  public long blocks() {
    return work.packed().patches()
        + feed.map(input -> input.copies() * input.factory().blocks()).orElse(0L);
  }

  @Override
  public BigDecimal gppms() {
    return BigDecimal.ZERO;
  }

  @Override
  public Factory describe(int copies) {
    Design design =
        new Design(
            Architecture.PATCHES,
            List.of(work.sector()),
            work.packed().berths(),
            0,
            feed.stream().map(input -> input.factory().describe(input.copies())).toList());
    return new Factory(
        name, state, copies, design, work.packed().schedule(), outputs, atoms, period, error);
  }

  @Override
  public Stream<String> caveats() {
    if (feed.isPresent()) {
      return feed.get().factory().caveats();
    }
    return Stream.of(
        name.equals(PatchFactories.INJECT)
            ? "Model: post-selected injection has a stated error ("
                + PatchSupply.INJECTION.key()
                + "), and is not compiled."
            : Caveats.ofStatedSource(name));
  }

  @Override
  public Timetable.Feeder timetable(int copies, int limit) {
    return new Timetable.Feeder(
        state,
        copies,
        outputs,
        work.timetable(
            name
                + " "
                + work.code().parameters()
                + (feed.isEmpty() ? ", for which plain rounds stand in" : ""),
            layout.plan(),
            feed.stream().toList(),
            Optional.empty(),
            feed.map(input -> input.factory().latency() + layout.delivery(0).time()).orElse(0.0),
            limit));
  }
}
