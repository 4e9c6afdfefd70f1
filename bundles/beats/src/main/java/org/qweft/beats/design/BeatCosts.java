package org.qweft.beats.design;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Transit;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.beats.BeatClock;
import org.qweft.beats.BeatList;
import org.qweft.beats.BeatTimetable;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.SurfaceErrors;

/** Packed beats at one distance: all of their cost that depends on no factory and no store. */
public final class BeatCosts {
  /** In nanoseconds. However long the coherence, lost atoms must be found and replaced. */
  private static final double LONGEST_INTERVAL = 1e7;

  private final Context context;
  private final PackedBeats packed;
  private final PatchCode code;
  private final List<PatchHardware.Times> times;
  private final double[] durations;

  /** The failures of the gates and of the qubits' idle rounds. */
  private final double dataError;

  /** The failures of the short-lived patches. */
  private final double berthError;

  /** The time of all beats, if none had to wait for a state or a port. */
  private final double beatTime;

  /** The time that beats wait for outcomes. */
  private final double reaction;

  /** The time from one round to the next, for patches that wait. */
  private final double idleInterval;

  /** The failures of one patch in a nanosecond of waiting. */
  private final double idleRate;

  /** The hardware must have times for single patches. */
  public BeatCosts(Context context, PackedBeats packed, PatchCode code) {
    this.context = context;
    this.packed = packed;
    this.code = code;
    times = times(packed);
    durations = times.stream().mapToDouble(PatchHardware.Times::total).toArray();
    ErrorModel.Patches law = context.surface().law();
    double cnotRounds = law.cnot().rounds(code.d());
    double foldRounds = law.fold().rounds(code.d());
    double data = 0;
    double berths = 0;
    double waiting = 0;
    double time = 0;
    for (Map.Entry<Integer, BeatList.Load> entry : packed.root().loads.entrySet()) {
      PatchHardware.Times own = times.get(entry.getKey());
      BeatList.Load load = entry.getValue();
      double round = roundError(own.noise());
      // A round with a gate is one of the rounds that are counted for all patches.
      data += round * (load.beats() * packed.qubits() - load.cnots() - load.folds());
      if (load.cnots() > 0) {
        data += load.cnots() * cnotRounds * roundError(own.noise() + own.cnotNoise());
      }
      if (load.folds() > 0) {
        data += load.folds() * foldRounds * roundError(own.noise() + own.foldNoise());
      }
      berths += round * load.guests();
      time += load.beats() * own.total();
      waiting += load.beats() * (own.decisions() + own.waiting() + own.reaction());
    }
    dataError = data;
    berthError = berths;
    reaction = waiting;
    beatTime = time;
    idleInterval = bestInterval();
    idleRate = roundError(idleNoise(idleInterval)) / idleInterval;
  }

  /**
   * A patch that waits fails least if its rounds are this far apart: with rounds that fail as (p +
   * w t)^h after a time t, the failures in a second are least at t = p / (w (h - 1)). Quicker
   * rounds would only lose more atoms.
   */
  private double bestInterval() {
    HardwareModel.Machine hardware = context.hardware();
    double atOnce = context.surface().errorRate(hardware, idleNoise(0));
    double growth = SurfaceErrors.IDLE_WEIGHT * hardware.idleNoiseRate() * (code.d() - 1) / 2;
    return Math.max(round(), Math.min(LONGEST_INTERVAL, atOnce / growth));
  }

  private double idleNoise(double interval) {
    HardwareModel.Machine hardware = context.hardware();
    return hardware.surfaceIdleNoise() + (interval - round()) * hardware.idleNoiseRate();
  }

  public Context context() {
    return context;
  }

  public PackedBeats packed() {
    return packed;
  }

  public PatchCode code() {
    return code;
  }

  public PatchHardware hardware() {
    return context.hardware().patches().orElseThrow();
  }

  private List<PatchHardware.Times> times(PackedBeats own) {
    PatchHardware hardware = hardware();
    return own.shapes().stream().map(shape -> hardware.times(shape, code)).toList();
  }

  /** The duration of a beat of each shape. */
  double[] durations() {
    return durations;
  }

  public double beatTime() {
    return beatTime;
  }

  double reaction() {
    return reaction;
  }

  /** A clock for the beats, with a source for each of {@link PackedBeats#STATES}. */
  public BeatClock clock(List<BeatClock.Source> sources, BeatClock.Ports ports) {
    return new BeatClock(packed, times, context.hardware().surfaceDecoding(), sources, ports);
  }

  /**
   * The timetable of a run on that floor that begins at {@code start}, with at most so many
   * entries.
   */
  public Timetable timetable(
      String name,
      FloorPlan floor,
      List<Feed> feeds,
      Optional<Storage> storage,
      double start,
      int limit) {
    // Only this packing keeps the steps, which would take too much memory in the search.
    PackedBeats withSteps = packed.withSteps(context.goal().loopPasses());
    BeatCosts costs = new BeatCosts(context, withSteps, code);
    return BeatTimetable.of(
        withSteps,
        () -> costs.clock(Feed.sources(feeds), Storage.ports(storage)),
        new BeatTimetable.Setting(
            name, code, floor, context.hardware().turns(), idleInterval, start),
        limit,
        Stream.concat(
                storage.flatMap(Storage::annex).stream()
                    .map(
                        own ->
                            new Timetable.Feeder(
                                null,
                                own.copies(),
                                own.ports(),
                                own.timetable().apply(limit),
                                Optional.of(own.store()))),
                feeds.stream().map(feed -> feed.factory().timetable(feed.copies(), limit)))
            .toList(),
        storage
            .filter(own -> own.annex().isEmpty())
            .map(own -> new BeatTimetable.Stores(own.code(), own.timing().count())));
  }

  public long atoms(long patches) {
    return patches * code.atoms();
  }

  /**
   * The floor of its patches, with those factories and stores.
   *
   * @param stalls the time that a run waits for them, in which patches run fewer rounds
   */
  public FloorPlan floor(List<Feed> feeds, Optional<Storage> storage, double stalls) {
    double nanos = Math.max(round(), beatTime + stalls);
    double interval = nanos / Math.max(1, packed.beats() + stalls / idleInterval);
    double spares =
        atoms(packed.patches()) * context.hardware().spares(interval)
            + storage.map(Storage::spares).orElse(0.0);
    double delivered = storage.map(Storage::patchesCarried).orElse(0.0);
    for (Feed feed : feeds) {
      delivered += packed.count(feed.factory().state()) * packed.patches(feed.factory().state());
    }
    return new FloorPlan(
        storage.map(Storage::rooms).orElse(List.of()),
        Optional.of(slots()),
        (long) Math.ceil(spares),
        new FloorPlan.Deliveries(packed.crowding().delivered(), delivered / nanos, mostAods()),
        Stream.concat(
                storage.flatMap(Storage::annex).stream()
                    .map(own -> new FloorPlan.Feeder(own.plan(), own.copies())),
                feeds.stream()
                    .map(
                        feed ->
                            new FloorPlan.Feeder(feed.factory().layout().plan(), feed.copies())))
            .toList());
  }

  /** The most that the streets may use. */
  public int mostAods() {
    return Math.min(packed.maxAods(), context.goal().limits().mostAods());
  }

  public FloorPlan.Patches slots() {
    return packed.crowding().on(packed.schedule().blocks().size() - packed.stores(), code.d());
  }

  public double round() {
    return context.hardware().surfaceRound();
  }

  /** The failures of one patch in a round with that idle noise. */
  public double roundError(double noise) {
    SurfaceErrors surface = context.surface();
    return surface.perCycle(1, code.d(), surface.errorRate(context.hardware(), noise)) / code.d();
  }

  /** The failures that a journey adds to one patch. */
  public double error(Transit journey) {
    return journey.failures(more -> roundError(context.hardware().surfaceIdleNoise() + more));
  }

  /**
   * The same for all patches of one of that factory's states, which travel at its distance if that
   * is the smaller.
   */
  double error(MagicFactory factory, Transit journey) {
    return packed.patches(factory.state())
        * factory.smallerError(journey, code.d()).orElseGet(() -> error(journey));
  }

  /** The failures of so many patches that wait for that time. */
  public double idleError(double patches, double nanos) {
    return patches * nanos * idleRate;
  }

  double dataError(double stalls) {
    return dataError + idleError(packed.qubits(), stalls);
  }

  double berthError(double stalls) {
    return berthError + idleError(packed.berths(), stalls);
  }

  /** The failures of all patches in a run that waits so long for states and transfers. */
  public double error(double stalls) {
    return dataError(stalls) + berthError(stalls);
  }

  /** The failures of rotations that are only approximate. */
  double rotationError() {
    return Math.max(context.budget().counts().rotationCount().doubleValue(), packed.rotations())
        * packed.schedule().synthesis().map(Synthesis::accuracy).orElse(0.0);
  }

  /** The sector of its patches. */
  public SectorDesign sector() {
    return new SectorDesign(
        packed.schedule().architecture().sectorOf(Role.DATA),
        code,
        packed.qubits(),
        atoms(packed.qubits()));
  }
}
