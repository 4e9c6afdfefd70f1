package org.qweft.estimator;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/** The most rotations on any dependency path, through qubits and through classical slots. */
final class RotationDepth {
  /** Below every depth that a path can reach: no path leads here. */
  private static final BigInteger NO_PATH = BigInteger.ONE.shiftLeft(2000).negate();

  private static final int MAX_PERIOD = 12;

  private final IdentityHashMap<Subroutine, Integer> calls;
  private final IdentityHashMap<Subroutine, BigInteger[][]> paths;
  private final BigInteger loopPasses;
  private final BigInteger initial;

  /** By qubit; slot s has the key -1 - s. */
  private final Map<Integer, BigInteger> depths = new HashMap<>();

  private RotationDepth(
      IdentityHashMap<Subroutine, Integer> calls,
      IdentityHashMap<Subroutine, BigInteger[][]> paths,
      BigInteger loopPasses,
      BigInteger initial) {
    this.calls = calls;
    this.paths = paths;
    this.loopPasses = loopPasses;
    this.initial = initial;
  }

  static BigInteger of(Program program, int loopPasses) {
    RotationDepth walk =
        new RotationDepth(
            new IdentityHashMap<>(),
            new IdentityHashMap<>(),
            BigInteger.valueOf(loopPasses),
            BigInteger.ZERO);
    walk.walk(program.body(), qubit -> qubit, BigInteger.ZERO);
    return walk.depths.values().stream().reduce(BigInteger.ZERO, BigInteger::max);
  }

  /** The floor is the depth of the conditions that the statements stand under. */
  private void walk(List<Statement> statements, IntUnaryOperator qubitOf, BigInteger floor) {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Apply apply) {
        BigInteger depth =
            apply.qubits().stream()
                .map(qubit -> get(qubitOf.applyAsInt(qubit)))
                .reduce(floor, BigInteger::max);
        apply.qubits().forEach(qubit -> depths.put(qubitOf.applyAsInt(qubit), depth));
      } else if (statement instanceof Statement.Phase phase) {
        raise(
            qubitOf.applyAsInt(phase.qubit()),
            read(phase.angle(), floor),
            phase.eighths().isEmpty() ? BigInteger.ONE : BigInteger.ZERO);
      } else if (statement instanceof Statement.Measure measure) {
        depths.put(
            -1 - measure.slot(),
            raise(qubitOf.applyAsInt(measure.qubit()), floor, BigInteger.ZERO));
      } else if (statement instanceof Statement.Reset reset) {
        raise(qubitOf.applyAsInt(reset.qubit()), floor, BigInteger.ZERO);
      } else if (statement instanceof Statement.Assign assign) {
        raise(-1 - assign.slot(), read(assign.value(), floor), BigInteger.ZERO);
      } else if (statement instanceof Statement.Branch branch) {
        BigInteger condition = read(branch.condition(), floor);
        walk(branch.then(), qubitOf, condition);
        walk(branch.otherwise(), qubitOf, condition);
      } else if (statement instanceof Statement.Repeat loop) {
        repeat(loop.passes(), () -> walk(loop.body(), qubitOf, floor));
      } else if (statement instanceof Statement.While loop) {
        repeat(loopPasses, () -> walk(loop.body(), qubitOf, read(loop.condition(), floor)));
      } else if (statement instanceof Statement.Call call) {
        call(
            call.subroutine(),
            call.qubits().stream().mapToInt(qubitOf::applyAsInt).toArray(),
            floor);
      }
    }
  }

  /** Depths soon grow by a fixed amount every few passes; from there on they are multiplied out. */
  private void repeat(BigInteger passes, Runnable pass) {
    List<Map<Integer, BigInteger>> history = new ArrayList<>();
    BigInteger left = passes;
    for (int done = 1; left.signum() > 0; done++) {
      pass.run();
      left = left.subtract(BigInteger.ONE);
      history.add(0, new HashMap<>(depths));
      if (history.size() > 2 * MAX_PERIOD + 1) {
        history.remove(history.size() - 1);
      }
      for (int period = 1; 2 * period < history.size(); period++) {
        Map<Integer, BigInteger> gain = gain(history.get(0), history.get(period));
        boolean givesUp = period == MAX_PERIOD && done > 20 * depths.size() + 200;
        if (givesUp || gain.equals(gain(history.get(period), history.get(2 * period)))) {
          BigInteger length = BigInteger.valueOf(period);
          BigInteger periods = left.divide(length);
          while (periods.signum() > 0 && !skip(gain, periods, period, pass) && !givesUp) {
            depths.putAll(history.get(0));
            periods = periods.shiftRight(1);
          }
          left = left.subtract(periods.multiply(length));
          history.clear();
        }
      }
    }
  }

  /**
   * Walks only the last of the periods. Depth is convex in them, so if that one gains the same, all
   * do.
   */
  private boolean skip(
      Map<Integer, BigInteger> gain, BigInteger periods, int passes, Runnable pass) {
    gain.forEach(
        (wire, step) ->
            depths.merge(wire, step.multiply(periods.subtract(BigInteger.ONE)), BigInteger::add));
    Map<Integer, BigInteger> before = new HashMap<>(depths);
    IntStream.range(0, passes).forEach(i -> pass.run());
    return gain(depths, before).equals(gain);
  }

  private Map<Integer, BigInteger> gain(
      Map<Integer, BigInteger> now, Map<Integer, BigInteger> before) {
    Map<Integer, BigInteger> gain = new HashMap<>();
    now.forEach(
        (wire, depth) -> gain.put(wire, depth.subtract(before.getOrDefault(wire, initial))));
    return gain;
  }

  /** A subroutine is walked until that has cost as much as a table of its longest paths would. */
  private void call(Subroutine subroutine, int[] qubits, BigInteger floor) {
    if (calls.merge(subroutine, 1, Integer::sum) <= qubits.length) {
      walk(subroutine.body(), qubit -> qubits[qubit], floor);
      return;
    }
    BigInteger[][] longest = paths.get(subroutine);
    if (longest == null) {
      longest = new BigInteger[qubits.length][];
      for (int from = 0; from < qubits.length; from++) {
        RotationDepth inner = new RotationDepth(calls, paths, loopPasses, NO_PATH);
        inner.depths.put(from, BigInteger.ZERO);
        inner.walk(subroutine.body(), qubit -> qubit, NO_PATH);
        longest[from] =
            IntStream.range(0, qubits.length).mapToObj(inner::get).toArray(BigInteger[]::new);
      }
      paths.put(subroutine, longest);
    }
    List<BigInteger> before =
        Arrays.stream(qubits).mapToObj(qubit -> get(qubit).max(floor)).toList();
    for (int from = 0; from < qubits.length; from++) {
      for (int to = 0; to < qubits.length; to++) {
        raise(qubits[to], before.get(from).add(longest[from][to]), BigInteger.ZERO);
      }
    }
  }

  private BigInteger read(Expr value, BigInteger floor) {
    BigInteger[] depth = {floor};
    value.forEachSlot(slot -> depth[0] = depth[0].max(get(-1 - slot)));
    return depth[0];
  }

  private BigInteger raise(int wire, BigInteger floor, BigInteger added) {
    BigInteger depth = get(wire).max(floor).add(added);
    depths.put(wire, depth);
    return depth;
  }

  private BigInteger get(int wire) {
    return depths.getOrDefault(wire, initial);
  }
}
