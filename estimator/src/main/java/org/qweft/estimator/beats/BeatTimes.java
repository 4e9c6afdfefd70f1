package org.qweft.estimator.beats;

import java.util.List;
import org.qweft.api.patches.PatchHardware;

/** The times of a schedule's shapes of beats at one distance. */
public final class BeatTimes {
  final List<PatchHardware.Times> byShape;
  final double[] durations;

  public BeatTimes(List<PatchHardware.Times> byShape) {
    this.byShape = byShape;
    durations = byShape.stream().mapToDouble(PatchHardware.Times::total).toArray();
  }
}
