package org.qweft.stim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.stream.Collectors;
import org.qweft.api.LimitException;
import org.qweft.api.schedule.Basis;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.Parity;

/**
 * Writes a circuit in Stim's text format, with the same error rate on every reset, gate and
 * measurement.
 */
public class StimCircuit implements Circuit {
  private final Appendable out;
  private final String rate;
  private int measurements;

  public StimCircuit(Appendable out, double errorRate) {
    this.out = out;
    rate =
        errorRate == 0
            ? ""
            : "(" + BigDecimal.valueOf(errorRate).stripTrailingZeros().toPlainString() + ")";
  }

  @Override
  public void reset(Basis basis, int[] qubits) {
    line(basis == Basis.X ? "RX" : "R", qubits);
    noise(basis.other() + "_ERROR", qubits);
  }

  @Override
  public void apply(Operation operation, int[] targets) {
    line(operation.name(), targets);
    noise(
        operation == Operation.CX || operation == Operation.CZ ? "DEPOLARIZE2" : "DEPOLARIZE1",
        targets);
  }

  @Override
  public int measure(Basis basis, int[] qubits) {
    line((basis == Basis.X ? "MX" : "M") + rate, qubits);
    return count(qubits.length);
  }

  @Override
  public void detector(Parity parity) {
    annotate("DETECTOR", parity);
  }

  /** Declares that the parity is the value of an observable. */
  public void observable(int index, Parity parity) {
    annotate("OBSERVABLE_INCLUDE(" + index + ")", parity);
  }

  @Override
  public void tick() {
    write("TICK");
  }

  @Override
  public int repeat(int passes, Runnable body) {
    int before = measurements;
    write("REPEAT " + passes + " {");
    body.run();
    write("}");
    long later = (long) (measurements - before) * (passes - 1);
    count(later);
    return (int) later;
  }

  private int count(long added) {
    // Stim's look-back has 24 bits.
    if (measurements + added >= 1 << 24) {
      throw new LimitException(
          0,
          "the circuit has more measurements than Stim can look back over: choose a smaller qweft.code");
    }
    int first = measurements;
    measurements += (int) added;
    return first;
  }

  /** A Pauli in the frame is never applied, so a constant flip is a padded measurement of 1. */
  void annotate(String name, Parity parity) {
    if (parity.flipped()) {
      write("MPAD 1");
      count(1);
    }
    write(
        name
            + parity
                .measurements()
                .mapToObj(measurement -> " rec[" + (measurement - measurements) + "]")
                .collect(Collectors.joining())
            + (parity.flipped() ? " rec[-1]" : ""));
  }

  private void noise(String channel, int[] targets) {
    if (!rate.isEmpty()) {
      line(channel + rate, targets);
    }
  }

  void line(String name, int[] targets) {
    StringBuilder line = new StringBuilder(name);
    for (int target : targets) {
      line.append(' ').append(target);
    }
    if (targets.length > 0) {
      write(line);
    }
  }

  void write(CharSequence line) {
    try {
      out.append(line).append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
