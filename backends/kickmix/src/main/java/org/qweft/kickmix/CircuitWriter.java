package org.qweft.kickmix;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.internal.calls.BasisMaps;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;

/**
 * Writes a program's statements as kickmix instructions, with its loops and calls unrolled. Kickmix
 * has no H, so one is held back until it turns out to be part of a Toffoli or of a measurement in
 * X.
 */
final class CircuitWriter {
  private static final String NO_SUPERPOSITION =
      "kickmix has no gate that splits a basis state, and after an H this one does";

  private final Consumer<String> out;
  private final BitLogic logic;
  private final BitSet turned = new BitSet();
  private final BitSet used = new BitSet();

  /**
   * For each qubit, the condition of an X that is held back. HMR leaves 0 where a measurement
   * leaves its outcome, and the reset that mostly follows takes that X off again.
   */
  private final Map<Integer, BitLogic.Parity> flips = new TreeMap<>();

  /** The qubits that an HMR has left in 0, and that no instruction has named since. */
  private final BitSet cleared = new BitSet();

  private final Map<String, Integer> registers;
  private final long maxSteps;
  private BitLogic.Parity condition = BitLogic.Parity.ONE;
  private Site site = Site.NONE;
  private long steps;
  private boolean leavesOutHadamards;

  /** The registers so far have these numbers. Those of classical inputs are added. */
  CircuitWriter(Consumer<String> out, Map<String, Integer> registers, long maxSteps) {
    this.out = out;
    this.registers = registers;
    this.maxSteps = maxSteps;
    logic = new BitLogic(out);
  }

  /** Returns whether any H opened the program or closed it, and so was left out. */
  boolean write(List<Statement> body) {
    try {
      write(body, qubit -> qubit);
    } catch (ArithmeticException e) {
      throw new LimitException(site.line(), String.valueOf(e.getMessage()));
    }
    List.copyOf(flips.keySet()).forEach(this::name);
    return leavesOutHadamards || !turned.isEmpty();
  }

  /** The instruction that declares the next register. Kickmix allows only ASCII in a name. */
  static String declaration(int number, String name) {
    String plain =
        name.replace("\\", "\\B")
            .replace("\"", "\\Q")
            .replace("#", "\\P")
            .replace("\n", "\\n")
            .replace("\r", "\\r");
    return "REGISTER r" + number + " \"" + plain.replaceAll("[^ -~]", "_") + "\"";
  }

  private void write(List<Statement> body, IntUnaryOperator to) {
    spend();
    for (int place = 0; place < body.size(); place++) {
      Statement statement = body.get(place);
      site = statement.site();
      spend();
      List<Integer> on = Statements.mapped(Statements.qubits(statement), to);
      if (!(statement instanceof Statement.Apply apply)) {
        other(statement, on, to);
      } else if (apply.gate() == Gate.H
          && !used.get(on.get(0))
          && !turned.get(on.get(0))
          && BasisMaps.opens(body, place)) {
        if (flips.containsKey(on.get(0))) {
          throw new ArithmeticException("kickmix cannot start a qubit in the minus state");
        }
        leavesOutHadamards = true;
        used.set(on.get(0));
      } else {
        gate(apply.gate(), on);
      }
    }
  }

  private void other(Statement statement, List<Integer> on, IntUnaryOperator to) {
    if (statement instanceof Statement.Phase phase) {
      phase(phase, on.get(0));
    } else if (statement instanceof Statement.Measure measure) {
      if (!turned.get(on.get(0))) {
        throw new ArithmeticException(
            "kickmix measures only in X, and this measurement in Z is not at the program's end");
      }
      logic.store(measure.slot(), List.of(measure(on.get(0))), condition);
    } else if (statement instanceof Statement.Reset) {
      reset(on.get(0));
    } else if (statement instanceof Statement.Assign assign) {
      assign(assign);
    } else if (statement instanceof Statement.Branch branch) {
      BitLogic.Parity outer = condition;
      BitLogic.Parity taken = logic.and(outer, logic.test(branch.condition()));
      arm(taken, branch.then(), to);
      arm(taken.plus(outer), branch.otherwise(), to);
      condition = outer;
    } else if (statement instanceof Statement.Repeat loop) {
      for (long pass = 0; pass < loop.passes().doubleValue(); pass++) {
        write(loop.body(), to);
      }
    } else if (statement instanceof Statement.Call call) {
      for (Statement passing : call.assignments()) {

        // Only this call reads its parameters, so they need not keep their old values where it is
        // off.
        logic.assign(
            Statements.written(passing), ((Statement.Assign) passing).value(), BitLogic.Parity.ONE);
      }
      write(call.subroutine().body(), on::get);
    } else {
      throw new ArithmeticException("kickmix has no loop that ends on an outcome");
    }
  }

  private void arm(BitLogic.Parity taken, List<Statement> body, IntUnaryOperator to) {
    if (!taken.equals(BitLogic.Parity.ZERO) && !body.isEmpty()) {
      boolean isShort = body.size() == 1 || taken.bits().isEmpty();
      condition = isShort ? taken : BitLogic.Parity.of(logic.bit(taken));
      BitSet before = taken.bits().isEmpty() ? turned : (BitSet) turned.clone();
      write(body, to);
      if (!turned.equals(before)) {
        throw new ArithmeticException(NO_SUPERPOSITION);
      }
    }
  }

  private void assign(Statement.Assign assign) {
    if (assign.value() instanceof Expr.External input && input.name().startsWith(BasisMaps.INPUT)) {
      String name = input.name().substring(BasisMaps.INPUT.length(), input.name().lastIndexOf('['));
      if (!registers.containsKey(name)) {
        out.accept(declaration(registers.size(), name));
        registers.put(name, registers.size());
      }
      int bit = logic.newBit();
      out.accept("APPEND_TO_REGISTER b" + bit + " r" + registers.get(name));
      logic.store(assign.slot(), List.of(BitLogic.Parity.of(bit)), condition);
    } else {
      logic.assign(assign.slot(), assign.value(), condition);
    }
  }

  private void gate(Gate gate, List<Integer> on) {
    switch (gate) {
      case H -> turned.flip(on.get(0));
      case X, Z -> pauli(on.get(0), (gate == Gate.X) != turned.get(on.get(0)));
      case Y -> List.of(Gate.Z, Gate.X).forEach(own -> gate(own, on));
      case CZ, CCZ -> sign(on);
      case CX -> {
        turned.flip(on.get(1));
        sign(on);
        turned.flip(on.get(1));
      }
      case SWAP -> plain("SWAP", on);
      case AND -> {
        reset(on.get(2));
        plain("CCX", on);
      }
      case UNAND -> {
        BitLogic.Parity outer = condition;
        turned.flip(on.get(2));
        condition = measure(on.get(2));
        flips.remove(on.get(2));
        sign(on.subList(0, 2));
        condition = outer;
      }
      case MINUS -> emit("NEG");
      case BARRIER -> {}
    }
  }

  private void pauli(int qubit, boolean isFlip) {
    if (isFlip) {
      flips.merge(qubit, condition, BitLogic.Parity::plus);
      flips.remove(qubit, BitLogic.Parity.ZERO);
    } else {
      emit("Z " + name(qubit));
    }
  }

  /** A CZ or CCZ with one operand after an H is a CX or CCX onto that one. */
  private void sign(List<Integer> on) {
    List<Integer> targets = on.stream().filter(turned::get).toList();
    if (targets.size() > 1) {
      throw new ArithmeticException(NO_SUPERPOSITION);
    }
    List<String> names =
        Stream.concat(on.stream().filter(qubit -> !turned.get(qubit)), targets.stream())
            .map(this::name)
            .toList();
    emit("C".repeat(on.size() - 1) + (targets.isEmpty() ? "Z " : "X ") + String.join(" ", names));
  }

  private void phase(Statement.Phase phase, int qubit) {
    if (!(logic.resolved(phase.angle()) instanceof Expr.Constant angle)) {
      throw new ArithmeticException("kickmix has no angle that depends on an outcome");
    }
    int eighths = new Statement.Phase(qubit, angle, site).eighths().orElse(-1);
    if (eighths == 4) {
      gate(Gate.Z, List.of(qubit));
    } else if (eighths != 0) {
      double halfTurns =
          eighths < 0
              ? Math.IEEEremainder(angle.value().doubleValue() / Math.PI, 2)
              : eighths / 4.0;
      plain("Z_POW", List.of(qubit), BigDecimal.valueOf(halfTurns).toPlainString());
    }
  }

  /** Returns the outcome, which is 0 where the measurement is off. */
  private BitLogic.Parity measure(int qubit) {
    String target = name(qubit);
    int bit = logic.newBit();
    emit("HMR " + target + " b" + bit);
    turned.flip(qubit);
    flips.put(qubit, BitLogic.Parity.of(bit));
    cleared.set(qubit, condition.equals(BitLogic.Parity.ONE));
    return BitLogic.Parity.of(bit);
  }

  private void reset(int qubit) {
    if (turned.get(qubit)) {
      measure(qubit);
    }
    if (!cleared.get(qubit)) {
      // Kickmix gives a random sign to a qubit that is reset from 1, so an X that is held back
      // comes first.
      name(qubit);
    }
    BitLogic.Parity flip = flips.remove(qubit);
    if (flip != null && !condition.equals(BitLogic.Parity.ONE)) {
      // The X that is held back still holds where the reset is off.
      flips.put(qubit, flip.plus(logic.and(flip, condition)));
      flips.remove(qubit, BitLogic.Parity.ZERO);
    }
    emit("R q" + qubit);
  }

  private void plain(String instruction, List<Integer> on, String... more) {
    if (on.stream().anyMatch(turned::get)) {
      throw new ArithmeticException(NO_SUPERPOSITION);
    }
    emit(
        instruction
            + " "
            + Stream.concat(on.stream().map(this::name), Arrays.stream(more))
                .collect(Collectors.joining(" ")));
  }

  /** Writes any X that is held back for the qubit, and returns its name. */
  private String name(int qubit) {
    BitLogic.Parity flip = flips.remove(qubit);
    if (flip != null) {
      out.accept("X q" + qubit + suffix(flip));
    }
    cleared.clear(qubit);
    used.set(qubit);
    return "q" + qubit;
  }

  private void emit(String instruction) {
    out.accept(instruction + suffix(condition));
  }

  private String suffix(BitLogic.Parity parity) {
    return parity.equals(BitLogic.Parity.ONE) ? "" : " if b" + logic.bit(parity);
  }

  private void spend() {
    Cancellation.check();
    if (++steps > maxSteps) {
      throw new LimitException(site.line(), KickmixBackend.tooLong(maxSteps));
    }
  }
}
