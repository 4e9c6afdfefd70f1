package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;

/** A few stretches of a long flat program, on which the grid sides are compared. */
final class ProgramSample {
  private static final int STRETCHES = 4;
  private static final int LEAST_STRETCH = 1000;

  /** A sample that is more than this part of its program saves too little. */
  private static final int MOST_PART = 8;

  private ProgramSample() {}

  /** None for a short program, or for one whose loops may outweigh its text. */
  static Optional<Program> of(Program program) {
    List<Statement> body = program.body();
    // A stretch must hold whole layers.
    int stretch =
        Math.max(LEAST_STRETCH, Math.min(program.qubits(), body.size() / (MOST_PART * STRETCHES)));
    if (body.size() < MOST_PART * STRETCHES * stretch
        || body.stream()
            .anyMatch(
                statement ->
                    statement instanceof Statement.Repeat
                        || statement instanceof Statement.While)) {
      return Optional.empty();
    }
    List<Statement> sample = new ArrayList<>();
    for (int i = 0; i < STRETCHES; i++) {
      int first = (int) ((2L * i + 1) * body.size() / (2 * STRETCHES));
      sample.addAll(body.subList(first, first + stretch));
    }
    return Optional.of(
        new Program(
            program.qubits(),
            program.registers(),
            program.slots(),
            program.outputs(),
            sample,
            program.notes(),
            Optional.empty()));
  }
}
