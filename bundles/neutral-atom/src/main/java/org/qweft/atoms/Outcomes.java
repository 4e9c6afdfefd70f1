package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Step;

/**
 * When the slots of one stretch are known. The steps that write and read them must come in the
 * order of the schedule.
 */
final class Outcomes {
  /**
   * The time of a readout's outcomes, or of a value that is worked out from several. It may be set
   * after others have named it.
   */
  static final class Signal {
    private List<Signal> inputs = List.of();
    private double time = Double.NEGATIVE_INFINITY;

    /** Every readout behind it must have been planned. */
    double time() {
      inputs.forEach(input -> time = Math.max(time, input.time()));
      inputs = List.of();
      return time;
    }
  }

  private final Signal constant = new Signal();
  private Signal earlier = new Signal();
  private final Map<Integer, Signal> signals = new HashMap<>();
  private double latest;

  /** The outcomes from before the stretch are known at that time. */
  Outcomes(double overhang) {
    earlier.time = overhang;
  }

  /** Another body has run, and may have written any slot by that time. */
  void forget(double time) {
    signals.clear();
    earlier = new Signal();
    earlier.time = time;
  }

  Signal write(int first, int count) {
    Signal signal = new Signal();
    IntStream.range(first, first + count).forEach(slot -> signals.put(slot, signal));
    return signal;
  }

  void know(Signal signal, double time) {
    signal.time = time;
    latest = Math.max(latest, time);
  }

  void assign(Step.Assign assign) {
    List<Integer> read = new ArrayList<>();
    assign.value().forEachSlot(read::add);
    signals.put(assign.slot(), of(read));
  }

  Signal of(Collection<Integer> slots) {
    List<Signal> inputs =
        slots.stream()
            .filter(slot -> slot != Step.ALWAYS)
            .map(slot -> signals.getOrDefault(slot, earlier))
            .filter(own -> own != constant)
            .distinct()
            .toList();
    if (inputs.size() <= 1) {
      return inputs.isEmpty() ? constant : inputs.get(0);
    }
    Signal joined = new Signal();
    joined.inputs = inputs;
    return joined;
  }

  double latest() {
    return latest;
  }
}
