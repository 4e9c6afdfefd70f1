package org.qweft.stim;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.qweft.api.code.BlockShape;
import org.qweft.api.schedule.Basis;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.stores.CombRound;
import org.qweft.codes.ProductCode;
import org.qweft.gadgets.Parity;

/**
 * A circuit for other people's decoders. It has the hardware's idle noise, to which unheralded
 * losses are added, and each detector has coordinates: the qubit of its latest measurement, the
 * number of readouts so far, and 0 for an X check or 1 for a Z check.
 */
final class HandOffCircuit extends StimCircuit {
  /** Beyond this a qubit is fully mixed. */
  private static final double MOST_NOISE = 0.75;

  @SuppressWarnings("ArrayRecordComponent")
  private record Readout(Basis basis, int[] qubits) {}

  private final HardwareModel.Machine machine;
  private final Map<ProductCode, Double> idleNoise = new HashMap<>();
  private final IdentityHashMap<CombRound, Double> combNoise = new IdentityHashMap<>();

  /** By the number of its first measurement. */
  private final NavigableMap<Integer, Readout> readouts = new TreeMap<>();

  HandOffCircuit(Appendable out, HardwareModel.Machine machine) {
    super(out, machine.errorRate());
    this.machine = machine;
  }

  @Override
  public int measure(Basis basis, int[] qubits) {
    int first = super.measure(basis, qubits);
    if (qubits.length > 0) {
      readouts.put(first, new Readout(basis, qubits.clone()));
      write("SHIFT_COORDS(0, 1)");
    }
    return first;
  }

  @Override
  public void detector(Parity parity) {
    int latest = parity.measurements().max().orElse(readouts.lastKey());
    Map.Entry<Integer, Readout> readout = Objects.requireNonNull(readouts.floorEntry(latest));
    annotate(
        "DETECTOR("
            + readout.getValue().qubits()[latest - readout.getKey()]
            + ", 0, "
            + (readout.getValue().basis() == Basis.X ? 0 : 1)
            + ")",
        parity);
  }

  @Override
  public void idle(ProductCode code, int[] qubits, int layers) {
    depolarise(
        qubits,
        idleNoise.computeIfAbsent(
                code,
                key ->
                    machine.lossRate()
                        + machine.idleNoise(
                            new BlockShape(
                                code.factors().get(0).code().size(),
                                code.factors().get(1).code().size())))
            / layers);
  }

  @Override
  public void idlePatch(int[] qubits, int layers) {
    depolarise(qubits, (machine.surfaceIdleNoise() + machine.lossRate()) / layers);
  }

  @Override
  public void idleCombs(CombRound round, int[] qubits) {
    machine
        .combs()
        .ifPresent(
            combs ->
                depolarise(
                    qubits,
                    combNoise.computeIfAbsent(
                        round,
                        key ->
                            (combs.costs(round).idleNoise() + machine.lossRate())
                                / round.pulses().size())));
  }

  private void depolarise(int[] qubits, double chance) {
    if (machine.errorRate() > 0 && chance > 0) {
      line("DEPOLARIZE1(" + (float) Math.min(MOST_NOISE, chance) + ")", qubits);
    }
  }
}
