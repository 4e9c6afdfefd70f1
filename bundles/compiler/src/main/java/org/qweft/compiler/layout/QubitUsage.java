package org.qweft.compiler.layout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * What the layout must know of a program: which qubits need a cell, and which registers act as
 * wholes.
 */
public final class QubitUsage {
  private final List<Register> registers;
  private final boolean usesRoutines;
  private final int[] registerOf;
  private final int[] inStep;
  private final BitSet needCells = new BitSet();
  private List<Integer> previous = List.of();

  /** With {@code usesRoutines}, the paper's routines bring work blocks of their own. */
  public QubitUsage(Program program, boolean usesRoutines) {
    this.usesRoutines = usesRoutines;
    registers = program.registers();
    inStep = new int[registers.size()];
    registerOf = new int[program.qubits()];
    Arrays.fill(registerOf, -1);
    for (int i = 0; i < registers.size(); i++) {
      Register register = registers.get(i);
      Arrays.fill(registerOf, register.first(), register.first() + register.size(), i);
      needCells.set(register.first(), register.first() + register.size());
    }
    walk(program.body(), false);
  }

  BitSet needCells() {
    return (BitSet) needCells.clone();
  }

  List<Register> wideRegisters() {
    return IntStream.range(0, inStep.length)
        .filter(i -> inStep[i] > 0 && 2 * inStep[i] >= registers.get(i).size())
        .mapToObj(registers::get)
        .toList();
  }

  private void walk(List<Statement> statements, boolean inBranch) {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Apply apply) {
        gate(apply.qubits());
      } else if (statement instanceof Statement.Call call) {
        Optional<Subroutine.Known> known =
            call.subroutine().known().filter(routine -> usesRoutines && !inBranch);
        List<Integer> operands =
            call.qubits()
                .subList(0, known.map(Subroutine.Known::operands).orElse(call.qubits().size()));
        gate(operands);
        operands.stream()
            .filter(qubit -> known.isPresent() && registerOf[qubit] >= 0)
            .forEach(qubit -> inStep[registerOf[qubit]]++);
      } else if (statement instanceof Statement.Phase phase) {
        needCells.set(phase.qubit());
      } else if (statement instanceof Statement.Measure measure) {
        needCells.set(measure.qubit());
      } else if (statement instanceof Statement.Reset reset) {
        needCells.set(reset.qubit());
      } else if (statement instanceof Statement.Branch branch) {
        walk(branch.then(), true);
        walk(branch.otherwise(), true);
      } else if (statement instanceof Statement.Repeat loop) {
        walk(loop.body(), inBranch);
      } else if (statement instanceof Statement.While loop) {
        walk(loop.body(), inBranch);
      }
    }
  }

  /**
   * A gate is in step if each of its qubits follows the last gate's in its register, and they span
   * registers.
   */
  private void gate(List<Integer> qubits) {
    boolean follows = qubits.size() == previous.size();
    for (int i = 0; i < qubits.size(); i++) {
      int qubit = qubits.get(i);
      needCells.set(qubit);
      follows =
          follows
              && qubit == previous.get(i) + 1
              && registerOf[qubit] >= 0
              && registerOf[qubit] == registerOf[qubit - 1];
    }
    if (qubits.size() > 1) {
      if (follows && registerOf[qubits.get(0)] != registerOf[qubits.get(qubits.size() - 1)]) {
        qubits.forEach(qubit -> inStep[registerOf[qubit]]++);
      }
      previous = qubits;
    }
  }
}
