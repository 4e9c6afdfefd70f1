package org.qweft.compiler.magic;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.schedule.MagicState;

/**
 * A distillation protocol: eighth turns on parities of qubits in +, and X readouts as its checks.
 */
public final class Protocol {
  public static final Protocol FIFTEEN_TO_ONE =
      new Protocol(
          "15-to-1",
          MagicState.T,
          "+01000 +00100 +00010 +00001 +01110 +11100 +11010 +10110 +10011 +11001 +10101 +11111 +00111 +01011 +01101");
  public static final Protocol EIGHT_T_TO_CCZ =
      new Protocol("8T-to-CCZ", MagicState.CCZ, "-0001 +1001 -1101 -1011 +1111 -0111 +0101 +0011");

  /** A T gate, or its inverse, on the parity of some qubits. */
  public record Turn(boolean inverse, List<Integer> support) {}

  public final String name;
  public final MagicState state;
  public final List<Turn> turns;
  public final int qubits;

  /**
   * By the number of faulty inputs, how many patterns pass the checks, and how many of those harm
   * the output.
   */
  private final int[] passing;

  private final int[] harmful;

  /** The outputs are the first qubits. */
  private Protocol(String name, MagicState state, String words) {
    this.name = name;
    this.state = state;
    qubits = words.indexOf(' ') - 1;
    turns =
        Arrays.stream(words.split(" "))
            .map(
                word ->
                    new Turn(
                        word.charAt(0) == '-',
                        IntStream.range(0, word.length() - 1)
                            .filter(i -> word.charAt(i + 1) == '1')
                            .boxed()
                            .toList()))
            .toList();
    passing = new int[turns.size() + 1];
    harmful = new int[turns.size() + 1];
    int[] masks =
        turns.stream()
            .mapToInt(turn -> turn.support().stream().mapToInt(qubit -> 1 << qubit).sum())
            .toArray();
    int[] flipped = new int[1 << masks.length];
    for (int faults = 0; faults < flipped.length; faults++) {
      if (faults > 0) {
        flipped[faults] =
            flipped[faults & (faults - 1)] ^ masks[Integer.numberOfTrailingZeros(faults)];
      }
      if (flipped[faults] >> state.blocks() == 0) {
        passing[Integer.bitCount(faults)]++;
        harmful[Integer.bitCount(faults)] += flipped[faults] == 0 ? 0 : 1;
      }
    }
  }

  public double acceptance(double inputError) {
    return probability(passing, inputError);
  }

  public double error(double inputError) {
    return probability(harmful, inputError) / acceptance(inputError);
  }

  private double probability(int[] patterns, double p) {
    double sum = 0;
    for (int weight = 0; weight < patterns.length; weight++) {
      sum += patterns[weight] * Math.pow(p, weight) * Math.pow(1 - p, turns.size() - weight);
    }
    return sum;
  }
}
