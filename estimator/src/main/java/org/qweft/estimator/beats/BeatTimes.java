package org.qweft.estimator.beats;

import java.util.List;
import java.util.Map;
import org.qweft.api.patches.PatchHardware;

/** The times of a schedule's shapes of beats at one distance. */
public final class BeatTimes {
  final List<PatchHardware.Times> byShape;
  final double[] durations;

  /** Times with states always at hand, by the body that ran, the decoding time and the ports. */
  final Map<List<Object>, BeatClock.Span> unfed;

  public BeatTimes(PackedBeats packed, List<PatchHardware.Times> byShape) {
    this.byShape = byShape;
    durations = byShape.stream().mapToDouble(PatchHardware.Times::total).toArray();
    unfed = packed.root().unfed(durations);
  }
}
