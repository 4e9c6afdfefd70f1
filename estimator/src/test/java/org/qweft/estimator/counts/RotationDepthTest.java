package org.qweft.estimator.counts;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

class RotationDepthTest {
  private static final int WIDTH = 5;

  @Test
  void loopsAndSubroutinesHaveTheDepthOfTheirUnrolledForm() {
    for (int seed = 0; seed < 1000; seed++) {
      List<Statement> body = body(new Random(seed), 3);
      long[] depths = new long[WIDTH];
      unroll(body, IntStream.range(0, WIDTH).boxed().toList(), depths);
      Program program =
          new Program(WIDTH, List.of(), 0, List.of(), body, List.of(), Optional.empty());
      assertThat(RotationDepth.of(program, 1))
          .as("seed %d", seed)
          .isEqualTo(Arrays.stream(depths).max().orElseThrow());
    }
  }

  @Test
  void deeplyNestedLoopsAreNotWalkedPassByPass() {
    List<Statement> body = List.of(new Statement.Phase(0, Expr.real(0.1), Site.NONE));
    for (int i = 0; i < 60; i++) {
      body = List.of(new Statement.Repeat(BigInteger.TEN, body, Site.NONE));
    }
    assertThat(
            RotationDepth.of(
                new Program(1, List.of(), 0, List.of(), body, List.of(), Optional.empty()), 1))
        .isEqualTo(BigInteger.TEN.pow(60));
  }

  private static List<Statement> body(Random random, int depth) {
    List<Statement> body = new ArrayList<>();
    for (int i = random.nextInt(7); i >= 0; i--) {
      List<Integer> qubits = new ArrayList<>(IntStream.range(0, WIDTH).boxed().toList());
      Collections.shuffle(qubits, random);
      switch (random.nextInt(depth > 0 ? 6 : 4)) {
        case 0, 1 -> body.add(new Statement.Phase(qubits.get(0), Expr.real(0.1), Site.NONE));
        case 2, 3 -> body.add(new Statement.Apply(Gate.CX, qubits.subList(0, 2), Site.NONE));
        case 4 ->
            body.add(
                new Statement.Repeat(
                    BigInteger.valueOf(random.nextInt(25)), body(random, depth - 1), Site.NONE));
        default ->
            body.addAll(
                Collections.nCopies(
                    4,
                    new Statement.Call(
                        new Subroutine("s", body(random, depth - 1)), qubits, Site.NONE)));
      }
    }
    return body;
  }

  private static void unroll(List<Statement> body, List<Integer> qubits, long[] depths) {
    for (Statement statement : body) {
      if (statement instanceof Statement.Phase phase) {
        depths[qubits.get(phase.qubit())]++;
      } else if (statement instanceof Statement.Apply apply) {
        long joined =
            apply.qubits().stream()
                .mapToLong(qubit -> depths[qubits.get(qubit)])
                .max()
                .orElseThrow();
        apply.qubits().forEach(qubit -> depths[qubits.get(qubit)] = joined);
      } else if (statement instanceof Statement.Repeat loop) {
        IntStream.range(0, loop.passes().intValue())
            .forEach(pass -> unroll(loop.body(), qubits, depths));
      } else if (statement instanceof Statement.Call call) {
        unroll(call.subroutine().body(), call.qubits().stream().map(qubits::get).toList(), depths);
      }
    }
  }
}
