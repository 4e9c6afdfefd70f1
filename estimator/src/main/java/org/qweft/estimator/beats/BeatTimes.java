package org.qweft.estimator.beats;

import java.util.Arrays;
import java.util.List;
import org.qweft.api.patches.PatchHardware;

/** The times of a schedule's shapes of beats at one distance. Many shapes last equally long. */
public final class BeatTimes {
  final List<PatchHardware.Times> byShape;
  final double[] distinct;

  /** For each shape, the place of its duration in {@link #distinct}. */
  final int[] places;

  public BeatTimes(List<PatchHardware.Times> byShape) {
    this.byShape = byShape;
    double[] durations = byShape.stream().mapToDouble(PatchHardware.Times::total).toArray();
    distinct = Arrays.stream(durations).sorted().distinct().toArray();
    places = Arrays.stream(durations).mapToInt(own -> Arrays.binarySearch(distinct, own)).toArray();
  }
}
