package org.qweft.kickmix;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.GateWriter;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.WorkQubits;

/** Turns a kickmix circuit's instructions into statements. */
final class Translation {
  private static final int MAX_DEPTH = 1000;

  /** The statements under a pushed condition, with what held when it was pushed. */
  private record Pushed(Expr condition, List<Statement> outer, BitSet clean, Site site) {}

  private final Source source;
  private final Deque<Pushed> pushed = new ArrayDeque<>();
  private final Map<Integer, Integer> qubits = new HashMap<>();
  private final Map<Integer, Integer> slotOfBit = new HashMap<>();

  /** The qubits that are surely in 0, so that a CCX onto one is an AND. */
  private final BitSet clean = new BitSet();

  private List<Statement> out = new ArrayList<>();
  private int slots;

  Translation(Source source) {
    this.source = source;
  }

  /** The number of the file's qubit. They are numbered as they are first asked for. */
  int qubit(int id) {
    return qubits.computeIfAbsent(id, key -> qubits.size());
  }

  int qubits() {
    return qubits.size();
  }

  /** The slot that now holds the file's bit. */
  int slot(int bit) {
    return slotOfBit.computeIfAbsent(bit, key -> newSlot());
  }

  int newSlot() {
    return slots++;
  }

  int slots() {
    return slots;
  }

  void add(Statement statement) {
    out.add(statement);
  }

  /** Translates them all. A qubit that has no number yet starts in 0. */
  void run(List<Instruction> instructions) {
    int inputs = qubits.size();
    instructions.forEach(instruction -> instruction.qubits().forEach(this::qubit));
    if (qubits.size() > Program.MAX_WIDTH) {
      throw new InputException(
          source.name(), 1, 1, "a program may have at most " + Program.MAX_WIDTH + " qubits");
    }
    clean.set(inputs, qubits.size());
    instructions.forEach(this::run);
    while (!pushed.isEmpty()) {
      pop();
    }
  }

  List<Statement> statements() {
    return out;
  }

  private void run(Instruction instruction) {
    Site site = new Site(instruction.line(), "");
    boolean isSure = instruction.condition() < 0;
    Expr condition = isSure ? Expr.ONE : new Expr.Slot(slot(instruction.condition()));
    switch (instruction.kind()) {
      case PUSH_CONDITION -> {
        if (pushed.size() == MAX_DEPTH) {
          throw new InputException(
              source.name(),
              site.line(),
              1,
              "conditions are nested more than " + MAX_DEPTH + " deep");
        }
        pushed.push(new Pushed(condition, out, (BitSet) clean.clone(), site));
        out = new ArrayList<>();
      }
      case POP_CONDITION -> pop();
      case BIT_STORE0, BIT_STORE1, BIT_INVERT -> {
        Expr old = new Expr.Slot(slot(instruction.bit()));
        Expr value =
            instruction.kind() == Instruction.Kind.BIT_INVERT
                ? Expr.of(Operator.XOR, old, condition)
                : Expr.of(
                    Operator.SELECT,
                    condition,
                    instruction.kind() == Instruction.Kind.BIT_STORE1 ? Expr.ONE : Expr.ZERO,
                    old);
        out.add(new Statement.Assign(target(instruction.bit(), true), value, site));
      }
      default -> {
        List<Statement> gates = gates(instruction, isSure, site);
        out.addAll(
            isSure || gates.isEmpty()
                ? gates
                : List.of(new Statement.Branch(condition, gates, List.of(), site)));
      }
    }
  }

  /**
   * Files use one bit for thousands of outcomes. A bit that is surely overwritten gets a new slot,
   * so that its next measurement need not wait for the readers of its last.
   */
  private int target(int bit, boolean isSure) {
    if (isSure && pushed.isEmpty()) {
      slotOfBit.remove(bit);
    }
    return slot(bit);
  }

  private void pop() {
    Pushed last = pushed.poll();
    if (last != null) {
      last.outer().add(new Statement.Branch(last.condition(), out, List.of(), last.site()));
      out = last.outer();
      clean.and(last.clean());
    }
  }

  private List<Statement> gates(Instruction instruction, boolean isSure, Site site) {
    List<Integer> on = instruction.qubits().stream().map(this::qubit).toList();
    int last = on.isEmpty() ? 0 : on.get(on.size() - 1);
    boolean wasClean = clean.get(last);
    List<Statement> gates = new ArrayList<>();
    GateWriter writer = new GateWriter(gates, new WorkQubits(), site);
    GateWriter controlled = writer.controlledBy(on.subList(0, Math.max(0, on.size() - 1)));
    switch (instruction.kind()) {
      case NEG -> gates.add(new Statement.Apply(Gate.MINUS, List.of(), site));
      case Z, CZ, CCZ -> controlled.z(last);
      case Z_POW -> writer.phase(Expr.real(Math.PI * instruction.halfTurns()), last);
      case X, CX, CCX -> {
        if (on.size() == 3 && wasClean) {
          writer.temporaryAnd(on.get(0), on.get(1), last, false);
        } else {
          controlled.x(last);
        }
        clean.clear(last);
      }
      case SWAP -> {
        writer.swap(on.get(0), last);
        clean.set(last, clean.get(on.get(0)) && (isSure || wasClean));
        clean.set(on.get(0), wasClean && (isSure || clean.get(on.get(0))));
      }
      case CSWAP -> {
        writer.controlledBy(on.subList(0, 1)).swap(on.get(1), last);
        clean.set(last, wasClean && clean.get(on.get(1)));
        clean.set(on.get(1), clean.get(last));
      }
      case R -> {
        gates.addAll(wasClean ? List.of() : List.of(new Statement.Reset(last, site)));
        clean.set(last, isSure || wasClean);
      }
      case HMR -> {
        int slot = target(instruction.bit(), isSure);
        writer.h(last);
        gates.add(new Statement.Measure(last, slot, site));
        gates.add(
            new Statement.Branch(
                new Expr.Slot(slot),
                List.of(new Statement.Apply(Gate.X, on, site)),
                List.of(),
                site));
        clean.set(last, isSure || wasClean);
      }
      default -> throw new IllegalArgumentException(instruction.kind() + " is no gate");
    }
    return gates;
  }
}
