package org.qweft.estimator.patches;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.api.stores.StoreCode;
import org.qweft.estimator.beats.BeatClock;
import org.qweft.estimator.beats.BeatList;
import org.qweft.estimator.beats.BeatTimes;
import org.qweft.estimator.beats.BeatTimetable;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.SurfaceErrors;

/** Packed beats at one distance: all of their cost that does not depend on the factories. */
final class PatchWorkload {
  final Models models;
  final PatchHardware hardware;
  final PackedBeats packed;
  final PatchCode code;

  /**
   * The failures of the gates and of the qubits' idle rounds, and those of the short-lived patches.
   */
  private final double dataError;

  private final double berthError;
  private final double portError;

  /** The time that beats wait for outcomes. */
  final double reaction;

  /** With stores, the time of the same patches without them. */
  private final double beats;

  /** Timed when it is first asked for. Workloads are shared, and any thread gets the same. */
  private volatile double critical = -1;

  final Optional<Stores> stores;
  private final BeatTimes times;

  PatchWorkload(Models models, PatchHardware hardware, PackedBeats packed, PatchCode code) {
    stores = Optional.empty();
    beats = 0;
    portError = 0;
    this.models = models;
    this.hardware = hardware;
    this.packed = packed;
    this.code = code;
    List<PatchHardware.Times> byShape = times(packed);
    times = new BeatTimes(packed, byShape);
    double data = 0;
    double berths = 0;
    double waiting = 0;
    for (Map.Entry<Integer, BeatList.Load> entry : packed.root().loads.entrySet()) {
      PatchHardware.Times own = byShape.get(entry.getKey());
      BeatList.Load load = entry.getValue();
      double rate = errorRate(own);
      double round = models.surface().perCycle(1, code.d(), rate) / code.d();
      // A step with a gate includes its round, which the idle patches' term counts for all.
      data +=
          load.gates() * (models.surface().perGate(code.d(), rate) - round)
              + round * load.beats() * packed.qubits();
      berths += round * load.guests();
      waiting += load.beats() * (own.waiting() + own.reaction());
    }
    dataError = data;
    berthError = berths;
    reaction = waiting;
  }

  /** The same patches, fed from those stores. */
  PatchWorkload(PatchWorkload alone, Stores memory) {
    stores = Optional.of(memory);
    portError = memory.portError();
    models = alone.models;
    hardware = alone.hardware;
    packed = alone.packed;
    code = alone.code;
    times = alone.times;
    dataError = alone.dataError;
    berthError = alone.berthError;
    beats = alone.beats();
    reaction = alone.reaction;
  }

  /** The time if no beat waited for a state or a port. */
  double beats() {
    return stores.isEmpty() ? critical() : beats;
  }

  /** The time if no beat waited for a state. */
  double critical() {
    if (critical < 0) {
      critical = BeatClock.unfed(packed, times, models.machine().surfaceDecoding(), ports());
    }
    return critical;
  }

  /** A run that the states draw out to that time. */
  BeatClock.Span lasting(double time) {
    return new BeatClock.Span(time, time - beats(), critical() - beats());
  }

  /**
   * What waiting for states adds to an excerpt. Its own waits for the ports are not to be trusted,
   * for a port may be busy for longer than a stretch lasts.
   */
  double roughWait(List<BeatClock.Source> sources) {
    PackedBeats excerpt = packed.excerpt();
    double decoding = models.machine().surfaceDecoding();
    return new BeatClock(excerpt, times, decoding, sources, ports()).once().total()
        - BeatClock.unfed(excerpt, times, decoding, ports());
  }

  /** The failures of the patches if nothing ever made them wait. */
  double gateError() {
    return dataError + berthError;
  }

  /** The same codes and ports, under other models. */
  PatchWorkload under(Models other) {
    PatchWorkload alone = new PatchWorkload(other, hardware, packed, code);
    return stores
        .map(
            own -> {
              BlockCosts block = other.families().costs(own.block().code());
              BlockCosts.Port port =
                  alone.portsOf(block).get(portsOf(own.block()).indexOf(own.port()));
              return new PatchWorkload(
                  alone, new Stores(other.machine(), packed, block, port, own.ports()));
            })
        .orElse(alone);
  }

  /** The ports that can be built between such a store and these patches. */
  List<BlockCosts.Port> portsOf(BlockCosts store) {
    return store.ports(
        new BlockCosts.Demand(
            code.d(),
            packed.columns(),
            packed.count(Step.Transfer.Mode.MOVE) > 0,
            noise ->
                models
                        .surface()
                        .perCycle(
                            1,
                            code.d(),
                            models.machine().errorRate() + SurfaceErrors.IDLE_WEIGHT * noise)
                    / code.d()));
  }

  /** The code in which idle qubits lie. */
  BlockCode homeCode() {
    return stores.map(own -> own.block().code()).orElse(code);
  }

  long dataAtoms() {
    return atoms(packed.qubits()) + stores.map(Stores::storeAtoms).orElse(0L);
  }

  /** The berths and the ports. */
  long ancillaAtoms() {
    return atoms(packed.berths()) + stores.map(Stores::portAtoms).orElse(0L);
  }

  private BeatClock.Ports ports() {
    return stores.map(Stores::timing).orElse(BeatClock.Ports.INSTANT);
  }

  private List<PatchHardware.Times> times(PackedBeats own) {
    return own.shapes().stream().map(shape -> hardware.times(shape, code)).toList();
  }

  BeatClock clock(List<BeatClock.Source> sources) {
    return new BeatClock(packed, times, models.machine().surfaceDecoding(), sources, ports());
  }

  Timetable timetable(
      String name,
      List<BeatClock.Source> sources,
      double start,
      int limit,
      List<Timetable.Feeder> feeders) {
    return BeatTimetable.of(
        name,
        packed,
        models.goal().loopPasses(),
        own ->
            new BeatClock(
                own,
                new BeatTimes(own, times(own)),
                models.machine().surfaceDecoding(),
                sources,
                ports()),
        code,
        start,
        limit,
        feeders,
        stores.map(Stores::emptyTimetable),
        Optional.of(homeCode()).filter(StoreCode.class::isInstance).map(StoreCode.class::cast),
        ports().count());
  }

  /** With the spares that stand in for lost atoms. */
  long atoms(long patches) {
    return patches
        * (code.atoms() + (long) Math.ceil(code.atoms() * models.machine().surfaceSpares()));
  }

  Footprint footprint() {
    return new Footprint(
            packed.aods(),
            (packed.schedule().blocks().size() - packed.stores())
                * Math.pow(hardware.slotSide(code), 2))
        .plus(stores.map(Stores::footprint).orElse(Footprint.NONE));
  }

  double round() {
    return models.machine().surfaceRound();
  }

  /** The failures of one patch in d beats of these times. */
  double stepError(PatchHardware.Times beat) {
    return models.surface().perCycle(1, code.d(), errorRate(beat));
  }

  private double errorRate(PatchHardware.Times beat) {
    return models.machine().errorRate() + SurfaceErrors.IDLE_WEIGHT * beat.noise();
  }

  /** The failures of so many patches that run plain rounds for that time. */
  double idleError(double patches, double nanos) {
    return patches
        * nanos
        / round()
        * models.surface().perCycle(1, code.d(), models.surfaceErrorRate())
        / code.d();
  }

  double dataError(double stalls) {
    return dataError
        + idleError(packed.qubits(), stalls)
        + stores.map(own -> own.idleError(beats() + stalls)).orElse(0.0);
  }

  double berthError(double stalls) {
    return berthError + idleError(packed.berths(), stalls) + portError;
  }

  double error(double stalls) {
    return dataError(stalls) + berthError(stalls);
  }

  /** The sector of its patches. */
  SectorDesign sector() {
    return new SectorDesign(
        packed.schedule().architecture().sectorOf(Role.DATA),
        code,
        packed.qubits(),
        atoms(packed.qubits()));
  }
}
