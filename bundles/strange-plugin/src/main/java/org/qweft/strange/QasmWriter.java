package org.qweft.strange;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.redfx.strange.Block;
import org.redfx.strange.BlockGate;
import org.redfx.strange.Complex;
import org.redfx.strange.ControlledBlockGate;
import org.redfx.strange.Gate;
import org.redfx.strange.Program;
import org.redfx.strange.Step;
import org.redfx.strange.gate.Cnot;
import org.redfx.strange.gate.Cz;
import org.redfx.strange.gate.Fourier;
import org.redfx.strange.gate.Hadamard;
import org.redfx.strange.gate.Identity;
import org.redfx.strange.gate.InformalGate;
import org.redfx.strange.gate.InvFourier;
import org.redfx.strange.gate.Measurement;
import org.redfx.strange.gate.Oracle;
import org.redfx.strange.gate.PermutationGate;
import org.redfx.strange.gate.ProbabilitiesGate;
import org.redfx.strange.gate.Rotation;
import org.redfx.strange.gate.Swap;
import org.redfx.strange.gate.Toffoli;
import org.redfx.strange.gate.X;
import org.redfx.strange.gate.Y;
import org.redfx.strange.gate.Z;

/** Writes a Strange program as OpenQASM 3. Each block becomes a gate of its own. */
final class QasmWriter {
  private static final Map<Class<?>, String> NAMES =
      Map.of(
          X.class,
          "x",
          Y.class,
          "y",
          Z.class,
          "z",
          Hadamard.class,
          "h",
          Cnot.class,
          "cx",
          Cz.class,
          "cz",
          Swap.class,
          "swap",
          Toffoli.class,
          "ccx");

  private final StringBuilder definitions = new StringBuilder();
  private final Map<String, String> defined = new HashMap<>();

  String write(Program program) {
    int width = program.getNumberQubits();
    if (width == 0) {
      return "OPENQASM 3;\n";
    }
    StringBuilder body = new StringBuilder();
    double[] alphas = program.getInitialAlphas();
    for (int i = 0; i < width; i++) {
      if (alphas[i] != 1) {
        body.append("ry(" + 2 * Math.acos(alphas[i]) + ") q[" + i + "];\n");
      }
    }
    body.append(steps(program.getSteps(), i -> "q[" + i + "]"));
    return "OPENQASM 3;\n"
        + definitions
        + "qubit["
        + width
        + "] q;\n"
        + body
        + "bit["
        + width
        + "] c = measure q;\n";
  }

  private String steps(List<Step> steps, IntFunction<String> qubit) {
    return steps.stream()
        .flatMap(step -> step.getGates().stream())
        .map(gate -> gate(gate, qubit))
        .collect(Collectors.joining());
  }

  private String gate(Gate gate, IntFunction<String> qubit) {
    if (gate instanceof Identity
        || gate instanceof Measurement
        || gate instanceof ProbabilitiesGate
        || gate instanceof InformalGate) {
      return "";
    }
    List<String> on =
        new ArrayList<>(gate.getAffectedQubitIndexes().stream().map(qubit::apply).toList());
    if (NAMES.containsKey(gate.getClass())) {
      return call(NAMES.get(gate.getClass()), on);
    }
    if (gate instanceof PermutationGate swap) {
      return swap.getIndex1() == swap.getIndex2()
          ? ""
          : call("swap", List.of(qubit.apply(swap.getIndex1()), qubit.apply(swap.getIndex2())));
    }
    if (gate instanceof Fourier fourier) {
      // It records an inversion only in its matrix, which it builds on demand.
      boolean inverse =
          field(Fourier.class, "matrix", fourier) instanceof Complex[][] matrix
              ? matrix[1][1].i < 0
              : gate instanceof InvFourier;
      return call((inverse ? "inv @ " : "") + define(on.size(), fourier(on.size())), on);
    }
    if (gate instanceof BlockGate<?> whole) {
      Block block = whole.getBlock();
      String name =
          (Boolean.TRUE.equals(field(BlockGate.class, "inverse", whole)) ? "inv @ " : "")
              + define(block.getNQubits(), steps(block.getSteps(), i -> "a" + i));
      if (gate instanceof ControlledBlockGate) {
        Collections.rotate(on, 1);
        return call("ctrl @ " + name, on);
      }
      return call(name, on);
    }
    Complex[][] matrix = gate.getMatrix();
    if (gate instanceof Rotation) {
      // Only one of these three entries has the half angle's sine.
      double[] sines = {-matrix[1][0].i, matrix[1][0].r, -matrix[0][0].i};
      int axis = sines[0] != 0 ? 0 : sines[1] != 0 ? 1 : 2;
      return call(
          "r"
              + "xyz".charAt(axis)
              + "("
              + Unitary.angle(2 * Math.atan2(sines[axis], matrix[0][0].r))
              + ")",
          on);
    }
    // An oracle's first qubit is the lowest bit of its matrix's index, and any other gate's the
    // highest.
    if (!(gate instanceof Oracle)) {
      Collections.reverse(on);
    }
    return new Unitary(gate.getCaption(), matrix, on).decompose();
  }

  private static String fourier(int width) {
    StringBuilder body = new StringBuilder();
    for (int high = width - 1; high >= 0; high--) {
      body.append("h a" + high + ";\n");
      for (int low = high - 1; low >= 0; low--) {
        body.append("cp(" + Math.scalb(Math.PI, low - high) + ") a" + low + ", a" + high + ";\n");
      }
    }
    IntStream.range(0, width / 2)
        .forEach(i -> body.append(call("swap", List.of("a" + i, "a" + (width - 1 - i)))));
    return body.toString();
  }

  private String define(int width, String body) {
    String rest =
        IntStream.range(0, width)
                .mapToObj(i -> "a" + i)
                .collect(Collectors.joining(", ", " ", " {\n"))
            + body
            + "}\n";
    return defined.computeIfAbsent(
        rest,
        text -> {
          String name = "block" + defined.size();
          definitions.append("gate ").append(name).append(text);
          return name;
        });
  }

  static String call(String gate, List<String> on) {
    return gate + " " + String.join(", ", on) + ";\n";
  }

  /** Strange has no getter for these. */
  private static @Nullable Object field(Class<?> owner, String name, Gate gate) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field.get(gate);
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new IllegalStateException(
          "qweft needs Strange 0.1.3 on the class path, or with its packages open", e);
    }
  }
}
