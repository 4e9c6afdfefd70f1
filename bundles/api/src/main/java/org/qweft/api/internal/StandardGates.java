package org.qweft.api.internal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.GateWriter;
import org.qweft.api.program.Operator;

/** The gates of qelib1.inc, stdgates.inc, hqslib1.inc and Braket, which need no include. */
public final class StandardGates {
  /** Writes a gate on its targets; the writer carries the controls. */
  public interface Body {
    void write(GateWriter writer, List<Expr> angles, List<Integer> targets);
  }

  /**
   * A built-in gate.
   *
   * @param scales whether a power of the gate is the gate at that multiple of its angle
   */
  public record Entry(int angles, int controls, int targets, boolean scales, Body body) {}

  private static final Expr PI = Expr.real(Math.PI);
  private static final Map<String, Entry> TABLE = new HashMap<>();

  static {
    add("id i I", 0, 1, (w, a, q) -> {});
    add("u0 delay sleep", 1, 1, (w, a, q) -> {});
    add("x", 0, 1, (w, a, q) -> w.x(q.get(0)));
    add("y", 0, 1, (w, a, q) -> w.y(q.get(0)));
    add("z", 0, 1, (w, a, q) -> w.z(q.get(0)));
    add("h", 0, 1, (w, a, q) -> w.h(q.get(0)));
    add("s", 0, 1, (w, a, q) -> w.phase(times(PI, 0.5), q.get(0)));
    add("sdg si", 0, 1, (w, a, q) -> w.phase(times(PI, -0.5), q.get(0)));
    add("t", 0, 1, (w, a, q) -> w.phase(times(PI, 0.25), q.get(0)));
    add("tdg ti", 0, 1, (w, a, q) -> w.phase(times(PI, -0.25), q.get(0)));
    add("sx v", 0, 1, (w, a, q) -> w.phaseX(times(PI, 0.5), q.get(0)));
    add("sxdg vi", 0, 1, (w, a, q) -> w.phaseX(times(PI, -0.5), q.get(0)));
    add("swap", 0, 2, (w, a, q) -> w.swap(q.get(0), q.get(1)));
    scaling("gphase", 0, (w, a, q) -> w.globalPhase(a.get(0)));
    scaling("p u1 phase phaseshift", 1, (w, a, q) -> w.phase(a.get(0), q.get(0)));
    scaling("rx", 1, (w, a, q) -> w.rx(a.get(0), q.get(0)));
    scaling("ry", 1, (w, a, q) -> w.ry(a.get(0), q.get(0)));
    scaling("rz Rz", 1, (w, a, q) -> w.rz(a.get(0), q.get(0)));
    scaling("rxx xx", 2, (w, a, q) -> w.rxx(a.get(0), q.get(0), q.get(1)));
    scaling("ryy yy", 2, (w, a, q) -> w.ryy(a.get(0), q.get(0), q.get(1)));
    scaling("rzz zz RZZ", 2, (w, a, q) -> w.rzz(a.get(0), q.get(0), q.get(1)));
    scaling("rzx", 2, (w, a, q) -> w.rzx(a.get(0), q.get(0), q.get(1)));
    add("r prx U1q", 2, 1, (w, a, q) -> w.rotateInPlane(a.get(0), a.get(1), q.get(0)));
    // These three differ by a global phase; U, u2 and u3 have those of OpenQASM 3.
    add("u", 3, 1, (w, a, q) -> u(w, a, Expr.ZERO, q));
    add("U", 3, 1, (w, a, q) -> u(w, a, times(a.get(0), 0.5), q));
    add("u3", 3, 1, (w, a, q) -> u(w, a, times(sum(a.get(1), a.get(2)), -0.5), q));
    add(
        "u2",
        2,
        1,
        (w, a, q) -> entry("u3").body().write(w, List.of(times(PI, 0.5), a.get(0), a.get(1)), q));
    TABLE.put("cu", new Entry(4, 1, 1, false, (w, a, q) -> u(w, a, a.get(3), q)));
    controlled("cx CX cnot", 1, "x");
    controlled("ccx ccnot", 2, "x");
    controlled("c3x", 3, "x");
    controlled("c4x", 4, "x");
    controlled("ccz", 2, "z");
    controlled("c3sqrtx", 3, "sx");
    controlled("cu1 cphase cphaseshift", 1, "p");
    controlled("cu3", 1, "u");
    for (String name :
        List.of("y", "z", "h", "s", "sdg", "sx", "sxdg", "v", "p", "rx", "ry", "rz", "swap")) {
      controlled("c" + name, 1, name);
    }
    add("rccx", 0, 3, (w, a, q) -> onLast(w, q, "HT1t0T1tH"));
    add("rc3x", 0, 4, (w, a, q) -> onLast(w, q, "HT2tH0T1t0T1tHT2tH"));
    add("qweft_and", 0, 3, (w, a, q) -> w.temporaryAnd(q.get(0), q.get(1), q.get(2), false));
    add("qweft_unand", 0, 3, (w, a, q) -> w.temporaryAnd(q.get(0), q.get(1), q.get(2), true));
    vendorGates();
  }

  private StandardGates() {}

  public static @Nullable Entry find(String name) {
    return TABLE.get(name);
  }

  public static Set<String> names() {
    return Collections.unmodifiableSet(TABLE.keySet());
  }

  private static void vendorGates() {
    // Quantinuum's hints to its own scheduler.
    IntStream.rangeClosed(2, 20)
        .forEach(size -> add("order" + size + " group" + size, 0, size, (w, a, q) -> {}));
    add("ZZ", 0, 2, (w, a, q) -> w.rzz(times(PI, 0.5), q.get(0), q.get(1)));
    add(
        "Rxxyyzz",
        3,
        2,
        (w, a, q) -> {
          w.rxx(a.get(0), q.get(0), q.get(1));
          w.ryy(a.get(1), q.get(0), q.get(1));
          w.rzz(a.get(2), q.get(0), q.get(1));
        });
    scaling(
        "xy",
        2,
        (w, a, q) -> {
          w.rxx(times(a.get(0), -0.5), q.get(0), q.get(1));
          w.ryy(times(a.get(0), -0.5), q.get(0), q.get(1));
        });
    add(
        "pswap",
        1,
        2,
        (w, a, q) -> {
          w.swap(q.get(0), q.get(1));
          w.rzz(a.get(0), q.get(0), q.get(1));
          w.globalPhase(times(a.get(0), 0.5));
        });
    add("iswap", 0, 2, (w, a, q) -> entry("pswap").body().write(w, List.of(times(PI, 0.5)), q));
    add(
        "dcx",
        0,
        2,
        (w, a, q) -> {
          w.controlledBy(q.subList(0, 1)).x(q.get(1));
          w.controlledBy(q.subList(1, 2)).x(q.get(0));
        });
    add(
        "ecr",
        0,
        2,
        (w, a, q) -> {
          w.rzx(times(PI, 0.5), q.get(0), q.get(1));
          w.x(q.get(0));
        });
    for (String state : List.of("00", "01", "10")) {
      scaling(
          "cphaseshift" + state,
          2,
          (w, a, q) -> {
            List<Integer> zeros =
                IntStream.range(0, 2).filter(i -> state.charAt(i) == '0').mapToObj(q::get).toList();
            zeros.forEach(w::x);
            w.controlledBy(q.subList(0, 1)).phase(a.get(0), q.get(1));
            zeros.forEach(w::x);
          });
    }
    add(
        "gpi",
        1,
        1,
        (w, a, q) -> {
          w.x(q.get(0));
          w.rz(times(a.get(0), 2), q.get(0));
        });
    add("gpi2", 1, 1, (w, a, q) -> w.rotateInPlane(times(PI, 0.5), a.get(0), q.get(0)));
    add(
        "ms",
        3,
        2,
        (w, a, q) -> {
          IntStream.range(0, 2).forEach(i -> w.rz(times(a.get(i), -1), q.get(i)));
          w.rxx(a.get(2), q.get(0), q.get(1));
          IntStream.range(0, 2).forEach(i -> w.rz(a.get(i), q.get(i)));
        });
  }

  /**
   * Gates on the last qubit: H, T, t for the inverse of T, and a digit for a CNOT from that qubit.
   */
  private static void onLast(GateWriter writer, List<Integer> qubits, String word) {
    int target = qubits.get(qubits.size() - 1);
    word.chars()
        .forEach(
            letter -> {
              switch (letter) {
                case 'H' -> writer.h(target);
                case 'T', 't' -> writer.phase(times(PI, letter == 'T' ? 0.25 : -0.25), target);
                default -> writer.controlledBy(List.of(qubits.get(letter - '0'))).x(target);
              }
            });
  }

  private static void u(GateWriter writer, List<Expr> angles, Expr phase, List<Integer> qubits) {
    writer.globalPhase(phase);
    writer.u(angles.get(0), angles.get(1), angles.get(2), qubits.get(0));
  }

  private static void add(String names, int angles, int targets, Body body) {
    put(names, new Entry(angles, 0, targets, false, body));
  }

  private static void scaling(String names, int targets, Body body) {
    put(names, new Entry(1, 0, targets, true, body));
  }

  private static void controlled(String names, int controls, String name) {
    Entry base = entry(name);
    put(names, new Entry(base.angles(), controls, base.targets(), base.scales(), base.body()));
  }

  private static void put(String names, Entry entry) {
    Arrays.stream(names.split(" ")).forEach(name -> TABLE.put(name, entry));
  }

  private static Entry entry(String name) {
    return requireNonNull(TABLE.get(name));
  }

  private static Expr times(Expr angle, double factor) {
    return Expr.of(Operator.MULTIPLY, angle, Expr.real(factor));
  }

  private static Expr sum(Expr a, Expr b) {
    return Expr.of(Operator.ADD, a, b);
  }
}
