package org.qweft.api.program;

import java.util.List;
import java.util.Optional;
import org.qweft.api.Property;

/**
 * A quantum program. Every qubit and every slot starts at 0.
 *
 * @param qubits the declared qubits and the work qubits of temporary ANDs
 * @param notes what the reader of an estimate should know about the import
 * @param statedCounts present when the body is only a model of a bare list of counts
 */
public record Program(
    int qubits,
    List<Register> registers,
    int slots,
    List<Output> outputs,
    List<Statement> body,
    List<String> notes,
    Optional<LogicalCounts> statedCounts) {
  /** The most qubits, and the most bits in a register, that an importer accepts. */
  public static final int MAX_WIDTH = 1_000_000;

  /** Bounds the work of importing and compiling. Loops and subroutines that are kept count once. */
  public static final Property<Integer> MAX_STEPS =
      Property.count(
          "qweft.limits.steps",
          "20000000",
          1,
          "the most steps that a program or a schedule may unroll to");

  public Program {
    registers = List.copyOf(registers);
    outputs = List.copyOf(outputs);
    body = List.copyOf(body);
    notes = List.copyOf(notes);
  }

  /** The same qubits and registers with other statements, whose counts are their own. */
  public Program withBody(List<Statement> other) {
    return new Program(qubits, registers, slots, outputs, other, notes, Optional.empty());
  }
}
