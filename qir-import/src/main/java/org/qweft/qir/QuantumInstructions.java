package org.qweft.qir;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Inverses;
import org.qweft.api.internal.StandardGates;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.GateWriter;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;

/** The gates, measurements and resets of QIR's instruction sets. */
final class QuantumInstructions {
  static final String PREFIX = "__quantum__qis__";

  private static final Pattern NAME = Pattern.compile("(.*?)(?:__?(body|adj|ctl|ctladj))?");
  private static final Pattern IGNORED =
      Pattern.compile(
          "(barrier|order|group)\\d*|delay|sleep|dumpmachine|dumpregister|assertmeasurementprobability");
  private static final Map<String, String> ALIASES =
      Map.of(
          "r1",
          "p",
          "toffoli",
          "ccx",
          "phasedx",
          "r",
          "rxy",
          "r",
          "u1q",
          "r",
          "zzmax",
          "ZZ",
          "rxxyyzz",
          "Rxxyyzz",
          "zzphase",
          "rzz",
          "sqrtx",
          "sx",
          "phased_rx",
          "r");

  private final Emitter emitter;
  private final Memory memory;
  private final Registers registers;

  QuantumInstructions(Emitter emitter, Memory memory, Registers registers) {
    this.emitter = emitter;
    this.memory = memory;
    this.registers = registers;
  }

  Expr call(Call call) {
    Matcher parts = NAME.matcher(call.name().substring(PREFIX.length()));
    String name = parts.matches() ? parts.group(1) : "";
    String variant = name.isEmpty() || parts.group(2) == null ? "" : parts.group(2);
    switch (name) {
      case "m", "mz", "mz_leaked", "mresetz" -> {
        return measure(call, name.equals("mresetz"));
      }
      case "mz__to__register", "mz_handle__to__register" -> {
        // CUDA-Q records each measurement as it is made.
        Store bit = emitter.variable();
        emitter.measure(registers.qubit(call.argument(0)), bit);
        Expr result = Expr.of(Operator.OR, Expr.integer(Registers.RESULT_ZERO), bit.read());
        registers.recordResult(result);
        return result;
      }
      case "measure" -> {
        return measureProduct(call);
      }
      case "exp_pauli" -> exponential(call, variant);
      case "reset" ->
          emitter.out().add(new Statement.Reset(registers.qubit(call.argument(0)), emitter.site()));
      default -> {
        if (!IGNORED.matcher(name).matches()) {
          gate(call, name, variant);
        } else if (name.startsWith("barrier") || name.startsWith("order")) {
          barrier(call);
        } else if (name.equals("delay") || name.equals("sleep")) {
          emitter.notes.add("Timing statements are ignored: the schedule sets all times.");
        }
      }
    }
    return Expr.ZERO;
  }

  /** With no qubit named, it is on all of them. */
  private void barrier(Call call) {
    List<Expr> named = call.ofKind(Type.Kind.POINTER);
    boolean plain =
        !named.isEmpty()
            && named.stream()
                .allMatch(
                    pointer ->
                        pointer instanceof Expr.Constant
                            && Memory.known(pointer) < Registers.RESULT_ZERO);
    List<Integer> qubits =
        plain
            ? named.stream().map(registers::qubit).toList()
            : IntStream.range(0, registers.work.count()).boxed().toList();
    emitter.spend(call.at(), qubits.size());
    qubits.forEach(
        qubit ->
            emitter.out().add(new Statement.Apply(Gate.BARRIER, List.of(qubit), emitter.site())));
  }

  private Expr measure(Call call, boolean reset) {
    int qubit = registers.qubit(call.argument(0));
    Store bit =
        call.arguments().size() > 1 ? registers.result(call.argument(1)) : emitter.variable();
    emitter.measure(qubit, bit);
    if (reset) {
      emitter.out().add(new Statement.Reset(qubit, emitter.site()));
    }
    return returned(call, bit);
  }

  private static Expr returned(Call call, Store bit) {
    return call.result().kind() == Type.Kind.POINTER
        ? Expr.of(Operator.OR, Expr.integer(Registers.RESULT_ZERO), bit.read())
        : bit.read();
  }

  private Expr measureProduct(Call call) {
    Store bit = emitter.variable();
    onProduct(
        call,
        memory.items(call.known(0)).stream().map(QuantumInstructions::pauli).toList(),
        call.known(1),
        qubit -> emitter.measure(qubit, bit));
    return returned(call, bit);
  }

  /** CUDA-Q's exp(i angle P). The last argument points to the letters of P and to their number. */
  private void exponential(Call call, String variant) {
    if (!variant.isEmpty() && !variant.equals("body")) {
      throw call.at().error("unknown gate @" + call.name() + ": its cost is unknown");
    }
    LongFunction<Long> word =
        offset ->
            Memory.known(
                memory
                    .load(
                        call.known(2) + offset,
                        offset == 0 ? Type.POINTER : Type.scalar(Type.Kind.INTEGER, Long.SIZE))
                    .get(0));
    long letters = word.apply(0);
    List<String> paulis =
        LongStream.range(0, Math.min(word.apply(Type.POINTER.bytes()), Program.MAX_WIDTH))
            .mapToObj(
                i ->
                    Character.toString(
                            (int)
                                    Memory.known(
                                        memory
                                            .load(
                                                letters + i,
                                                Type.scalar(Type.Kind.INTEGER, Byte.SIZE))
                                            .get(0))
                                & 0xff)
                        .toLowerCase(Locale.ROOT))
            .toList();
    if (!List.of("i", "x", "y", "z").containsAll(paulis)) {
      throw call.at().error("a Pauli word has only the letters I, X, Y and Z");
    }
    onProduct(
        call,
        paulis,
        call.known(1),
        qubit ->
            new GateWriter(emitter.out(), registers.work, emitter.site())
                .phase(Expr.of(Operator.MULTIPLY, call.argument(0), Expr.real(-2)), qubit));
  }

  /**
   * Turns each Pauli to Z, gathers their parity on one qubit, acts on that if there is one, and
   * undoes the rest.
   */
  private void onProduct(Call call, List<String> paulis, long array, IntConsumer action) {
    List<Integer> qubits = distinct(call, memory.items(array));
    if (paulis.size() != qubits.size()) {
      throw call.at()
          .error(
              "@"
                  + call.name()
                  + " has "
                  + paulis.size()
                  + " Paulis for "
                  + qubits.size()
                  + " qubits");
    }
    List<Statement> change = new ArrayList<>();
    GateWriter writer = new GateWriter(change, registers.work, emitter.site());
    int parity = -1;
    for (int i = 0; i < qubits.size(); i++) {
      String pauli = paulis.get(i);
      if (pauli.equals("y")) {
        writer.phase(Expr.real(-Math.PI / 2), qubits.get(i));
      }
      if (pauli.equals("x") || pauli.equals("y")) {
        writer.h(qubits.get(i));
      }
      if (!pauli.equals("i")) {
        if (parity < 0) {
          parity = qubits.get(i);
        } else {
          writer.controlledBy(List.of(qubits.get(i))).x(parity);
        }
      }
    }
    emitter.out().addAll(change);
    if (parity >= 0) {
      action.accept(parity);
    }
    emitter.out().addAll(new Inverses().of(change));
  }

  private static String pauli(Expr code) {
    return List.of("i", "x", "z", "y").get((int) Memory.known(code) & 3);
  }

  private void gate(Call call, String written, String variant) {
    boolean pauliRotation = written.equals("r") && !call.ofKind(Type.Kind.INTEGER).isEmpty();
    String name =
        pauliRotation ? "r" + pauli(call.argument(0)) : ALIASES.getOrDefault(written, written);
    if (name.equals("ri")) {
      return;
    }
    StandardGates.Entry gate = StandardGates.find(name);
    if (gate == null) {
      throw call.at().error("unknown gate @" + call.name() + ": its cost is unknown");
    }
    List<Expr> angles = call.ofKind(Type.Kind.REAL);
    List<Expr> pointers = new ArrayList<>(call.ofKind(Type.Kind.POINTER));
    int controls = gate.controls();
    if (variant.startsWith("ctl")
        && pointers.size() > gate.controls() + gate.targets() - 1
        && Memory.known(pointers.get(0)) > Registers.RESULT_ZERO) {
      // The controls come as an array, and a rotation's own arguments as a tuple.
      if (gate.angles() == 1 && angles.isEmpty() && pointers.size() == 2) {
        long tuple = Memory.known(pointers.get(1));
        angles = List.of(memory.cell(tuple).read());
        pointers.set(1, memory.cell(tuple + Type.DOUBLE.bytes()).read());
      }
      pointers.addAll(0, memory.items(Memory.known(pointers.remove(0))));
    }
    if (variant.startsWith("ctl")) {
      controls = Math.max(controls, pointers.size() - gate.targets());
    }
    if (angles.size() != gate.angles() || pointers.size() != controls + gate.targets()) {
      throw call.at()
          .error(
              "@"
                  + call.name()
                  + " takes "
                  + gate.angles()
                  + " angle(s) and "
                  + (controls + gate.targets())
                  + " qubit(s)");
    }
    List<Integer> qubits = distinct(call, pointers);
    List<Statement> statements = new ArrayList<>();
    gate.body()
        .write(
            new GateWriter(statements, registers.work, emitter.site())
                .controlledBy(qubits.subList(0, controls)),
            angles,
            qubits.subList(controls, qubits.size()));
    emitter.out().addAll(variant.endsWith("adj") ? new Inverses().of(statements) : statements);
  }

  private List<Integer> distinct(Call call, List<Expr> pointers) {
    List<Integer> qubits = pointers.stream().map(registers::qubit).toList();
    if (Set.copyOf(qubits).size() < qubits.size()) {
      throw call.at().error("@" + call.name() + " is given the same qubit twice");
    }
    return qubits;
  }
}
