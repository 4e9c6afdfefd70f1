package org.qweft.beats.design;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.ErrorModel;
import org.qweft.beats.BeatClock;
import org.qweft.beats.BeatList;
import org.qweft.beats.BeatTimetable;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.SurfaceErrors;

/** Packed beats at one distance: all of their cost that depends on no factory and no store. */
public final class BeatCosts {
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

  /** The failures of one patch in a nanosecond of plain rounds. */
  private final double idleRate;

  /** The hardware must have times for single patches. */
  public BeatCosts(Context context, PackedBeats packed, PatchCode code) {
    this.context = context;
    this.packed = packed;
    this.code = code;
    times = times(packed);
    durations = times.stream().mapToDouble(PatchHardware.Times::total).toArray();
    ErrorModel.Patches law = context.surface().law();
    double data = 0;
    double berths = 0;
    double waiting = 0;
    double time = 0;
    for (Map.Entry<Integer, BeatList.Load> entry : packed.root().loads.entrySet()) {
      PatchHardware.Times own = times.get(entry.getKey());
      BeatList.Load load = entry.getValue();
      double round = stepError(own) / code.d();
      // A round with a gate is one of the rounds that are counted for all patches.
      data +=
          round
              * (load.beats() * packed.qubits()
                  + load.cnots() * (law.cnot().rounds(code.d()) - 1)
                  + load.folds() * (law.fold().rounds(code.d()) - 1));
      berths += round * load.guests();
      time += load.beats() * own.total();
      waiting += load.beats() * (own.waiting() + own.reaction());
    }
    dataError = data;
    berthError = berths;
    reaction = waiting;
    beatTime = time;
    idleRate =
        context.surface().perCycle(1, code.d(), context.surfaceErrorRate()) / code.d() / round();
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

  /** The timetable of a run that begins at {@code start}, with at most so many entries. */
  public Timetable timetable(
      String name, List<Feed> feeds, Optional<Storage> storage, double start, int limit) {
    // Only this packing keeps the steps, which would take too much memory in the search.
    PackedBeats withSteps = packed.withSteps(context.goal().loopPasses());
    return BeatTimetable.of(
        name,
        withSteps,
        new BeatCosts(context, withSteps, code).clock(Feed.sources(feeds), Storage.ports(storage)),
        code,
        start,
        limit,
        feeds.stream()
            .flatMap(feed -> feed.factory().timetable(feed.copies(), limit).stream())
            .toList(),
        storage.map(Storage::layout));
  }

  /** Those of so many patches, with the spares that stand in for lost atoms. */
  public long atoms(long patches) {
    return patches
        * (code.atoms() + (long) Math.ceil(code.atoms() * context.hardware().surfaceSpares()));
  }

  public Footprint footprint() {
    return new Footprint(
        packed.aods(),
        (packed.schedule().blocks().size() - packed.stores())
            * Math.pow(hardware().slotSide(code), 2));
  }

  public double round() {
    return context.hardware().surfaceRound();
  }

  /** The failures of one patch in d beats of these times. */
  public double stepError(PatchHardware.Times beat) {
    return context.surface().perCycle(1, code.d(), errorRate(beat));
  }

  private double errorRate(PatchHardware.Times beat) {
    return context.hardware().errorRate() + SurfaceErrors.IDLE_WEIGHT * beat.noise();
  }

  /** The failures of so many patches that run plain rounds for that time. */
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
