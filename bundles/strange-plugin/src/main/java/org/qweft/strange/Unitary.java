package org.qweft.strange;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;
import org.redfx.strange.Complex;

/** Decomposes a matrix into gates that each mix two basis states. */
final class Unitary {
  private static final int MAX_QUBITS = 10;

  /** Strange's matrices are in single precision. */
  private static final double NOISE = 1e-6;

  private static final double NOT_UNITARY = 1e-3;

  private final String name;
  private final List<String> qubits;
  private final double[][] real;
  private final double[][] imaginary;
  private final Deque<String> gates = new ArrayDeque<>();

  /** The first qubit is the lowest bit of the matrix's index. */
  Unitary(String name, Complex @Nullable [][] matrix, List<String> qubits) {
    this.name = name;
    this.qubits = qubits;
    if (qubits.size() > MAX_QUBITS || matrix == null || matrix.length != 1 << qubits.size()) {
      throw new InputException(
          name,
          "a gate that is only a matrix needs one of its qubits' size, on at most "
              + MAX_QUBITS
              + " qubits");
    }
    real =
        Arrays.stream(matrix)
            .map(row -> Arrays.stream(row).mapToDouble(entry -> entry.r).toArray())
            .toArray(double[][]::new);
    imaginary =
        Arrays.stream(matrix)
            .map(row -> Arrays.stream(row).mapToDouble(entry -> entry.i).toArray())
            .toArray(double[][]::new);
  }

  /**
   * Takes the matrix to a diagonal, column by column. The gates are that diagonal, and then the
   * steps undone.
   */
  String decompose() {
    for (int column = 0; column < real.length; column++) {
      for (int row = column + 1; row < real.length; row++) {
        if (size(row, column) > NOISE) {
          clear(column, row);
        }
      }
      for (int other = column; other < real.length; other++) {
        if (Math.abs(size(column, other) - (other == column ? 1 : 0)) > NOT_UNITARY) {
          throw new InputException(name, "this gate's matrix is not unitary");
        }
      }
    }
    double common = phase(0, 0);
    for (int state = 1; state < real.length; state++) {
      double angle = angle(Math.IEEEremainder(phase(state, state) - common, 2 * Math.PI));
      if (angle != 0) {
        gates.push(
            controlled(
                Math.abs(angle) == Math.PI ? "z" : "p(" + angle + ")",
                state,
                Integer.numberOfTrailingZeros(state)));
      }
    }
    return "gphase(" + angle(common) + ");\n" + String.join("", gates);
  }

  private void clear(int top, int row) {
    double theta = 2 * Math.atan2(size(row, top), size(top, top));
    if (size(top, top) <= NOISE) {
      Collections.swap(Arrays.asList(real), top, row);
      Collections.swap(Arrays.asList(imaginary), top, row);
      mix("x", top, row);
      return;
    }
    // Turns the lower row to the upper one's phase, or its opposite, and then the two by a real
    // rotation.
    double turn = Math.IEEEremainder(phase(row, top) - phase(top, top), Math.PI);
    double half = Math.copySign(theta / 2, Math.cos(phase(row, top) - phase(top, top) - turn));
    for (int i = 0; i < real.length; i++) {
      double x = real[row][i] * Math.cos(turn) + imaginary[row][i] * Math.sin(turn);
      double y = imaginary[row][i] * Math.cos(turn) - real[row][i] * Math.sin(turn);
      real[row][i] = x * Math.cos(half) - real[top][i] * Math.sin(half);
      imaginary[row][i] = y * Math.cos(half) - imaginary[top][i] * Math.sin(half);
      real[top][i] = real[top][i] * Math.cos(half) + x * Math.sin(half);
      imaginary[top][i] = imaginary[top][i] * Math.cos(half) + y * Math.sin(half);
    }
    mix("u(" + angle(2 * half) + ", " + angle(turn) + ", 0)", top, row);
  }

  /**
   * CNOTs leave the two states one bit apart: the highest that they differ in, which is 0 in the
   * first.
   */
  private void mix(String gate, int first, int second) {
    int target = Integer.numberOfTrailingZeros(Integer.highestOneBit(first ^ second));
    String fold =
        IntStream.range(0, target)
            .filter(bit -> ((first ^ second) >> bit & 1) == 1)
            .mapToObj(bit -> QasmWriter.call("cx", List.of(qubits.get(target), qubits.get(bit))))
            .collect(Collectors.joining());
    gates.push(fold + controlled(gate, first, target) + fold);
  }

  /** The gate on the target, where all other qubits are as in that state. */
  private String controlled(String gate, int state, int target) {
    List<String> on = new ArrayList<>(qubits);
    on.add(on.remove(target));
    return QasmWriter.call(
        IntStream.range(0, qubits.size())
                .filter(bit -> bit != target)
                .mapToObj(bit -> (state >> bit & 1) == 1 ? "ctrl @ " : "negctrl @ ")
                .collect(Collectors.joining())
            + gate,
        on);
  }

  /** A Clifford or T angle must stay one, though its matrix was rounded. */
  static double angle(double radians) {
    double nearest = Math.rint(radians / (Math.PI / 4)) * Math.PI / 4;
    return Math.abs(radians - nearest) <= NOISE ? nearest : radians;
  }

  private double size(int row, int column) {
    return Math.hypot(real[row][column], imaginary[row][column]);
  }

  private double phase(int row, int column) {
    return Math.atan2(imaginary[row][column], real[row][column]);
  }
}
