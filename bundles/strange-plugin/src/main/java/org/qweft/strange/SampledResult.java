package org.qweft.strange;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.redfx.strange.Complex;
import org.redfx.strange.Qubit;
import org.redfx.strange.Result;

/** A result that knows how often each outcome came, and no amplitudes. */
final class SampledResult extends Result {
  private static final int MAX_VECTOR_QUBITS = 20;

  private final Map<String, Long> counts;
  private final long shots;
  private final Qubit[] qubits;
  private int measured;

  SampledResult(int width, Map<String, Long> counts) {
    super(0, 0);
    this.counts = counts;
    shots = counts.values().stream().mapToLong(Long::longValue).sum();
    qubits = new Qubit[width];
    for (int i = 0; i < width; i++) {
      int index = i;
      qubits[i] = new Qubit();
      qubits[i].setProbability(
          (double)
                  counts.entrySet().stream()
                      .filter(entry -> bit(entry.getKey(), index))
                      .mapToLong(Map.Entry::getValue)
                      .sum()
              / shots);
    }
    measureSystem();
  }

  @Override
  public Qubit[] getQubits() {
    return qubits;
  }

  @Override
  public Complex[] getProbability() {
    if (qubits.length > MAX_VECTOR_QUBITS) {
      throw new UnsupportedOperationException(
          "a vector is given for up to " + MAX_VECTOR_QUBITS + " qubits: use getQubits");
    }
    Complex[] roots = new Complex[1 << qubits.length];
    Arrays.fill(roots, Complex.ZERO);
    counts.forEach(
        (outcome, count) -> roots[value(outcome)] = new Complex(Math.sqrt((double) count / shots)));
    return roots;
  }

  @Override
  public Complex[] getIntermediateProbability(int step) {
    throw new UnsupportedOperationException(
        "a compiled schedule has no state between Strange's steps");
  }

  /** Takes one of the shots. */
  @Override
  public void measureSystem() {
    long left = ThreadLocalRandom.current().nextLong(shots);
    for (Map.Entry<String, Long> entry : counts.entrySet()) {
      left -= entry.getValue();
      if (left < 0) {
        IntStream.range(0, qubits.length)
            .forEach(i -> qubits[i].setMeasuredValue(bit(entry.getKey(), i)));
        measured = value(entry.getKey());
        return;
      }
    }
  }

  @Override
  public int getMeasuredProbability() {
    return measured;
  }

  @Override
  public void printInfo() {
    new Result(qubits, getProbability()).printInfo();
  }

  private static boolean bit(String outcome, int index) {
    return outcome.charAt(outcome.length() - 1 - index) == '1';
  }

  private static int value(String outcome) {
    return new BigInteger("0" + outcome, 2).intValue();
  }
}
