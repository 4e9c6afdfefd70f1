package org.qweft.estimator.counts;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;

/** The most rotations on any dependency path, through qubits and through classical slots. */
final class RotationDepth {
  /** Below every depth that a path can reach: no path leads here. */
  private static final BigInteger NO_PATH = BigInteger.ONE.shiftLeft(2000).negate();

  private static final int MAX_PERIOD = 12;
  private static final int MOST_RESULTS = 64;

  /**
   * The body of a loop or a subroutine: its wires, how often it was walked, and its longest paths.
   */
  private static final class Body {
    private final List<Integer> wires;

    /**
     * Adding a number to all depths adds it to the result, so depths here are counted from their
     * least.
     */
    private final Map<List<BigInteger>, List<BigInteger>> results = new HashMap<>();

    private int walks;
    private BigInteger @Nullable [][] longest;

    Body(Set<Integer> wires) {
      this.wires = List.copyOf(wires);
    }
  }

  private final IdentityHashMap<List<Statement>, Body> bodies;
  private final BigInteger loopPasses;
  private final BigInteger initial;

  /** By qubit; slot s has the key -1 - s. */
  private final Map<Integer, BigInteger> depths = new HashMap<>();

  private RotationDepth(
      IdentityHashMap<List<Statement>, Body> bodies, BigInteger loopPasses, BigInteger initial) {
    this.bodies = bodies;
    this.loopPasses = loopPasses;
    this.initial = initial;
  }

  static BigInteger of(Program program, int loopPasses) {
    RotationDepth walk =
        new RotationDepth(new IdentityHashMap<>(), BigInteger.valueOf(loopPasses), BigInteger.ZERO);
    walk.walk(program.body(), qubit -> qubit, BigInteger.ZERO);
    return walk.depths.values().stream().reduce(BigInteger.ZERO, BigInteger::max);
  }

  /** The floor is the depth of the conditions that the statements stand under. */
  private void walk(List<Statement> statements, IntUnaryOperator qubitOf, BigInteger floor) {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Apply apply) {
        BigInteger depth = floor;
        for (int qubit : apply.qubits()) {
          depth = depth.max(get(qubitOf.applyAsInt(qubit)));
        }
        for (int qubit : apply.qubits()) {
          depths.put(qubitOf.applyAsInt(qubit), depth);
        }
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
        repeat(loop.passes(), () -> enter(loop.body(), qubitOf, floor));
      } else if (statement instanceof Statement.While loop) {
        repeat(loopPasses, () -> enter(loop.body(), qubitOf, read(loop.condition(), floor)));
      } else if (statement instanceof Statement.Call call) {
        walk(call.assignments(), qubitOf, floor);
        int[] qubits = call.qubits().stream().mapToInt(qubitOf::applyAsInt).toArray();
        enter(call.subroutine().body(), qubit -> qubits[qubit], floor);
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

  private Body body(List<Statement> statements) {
    Body body = bodies.get(statements);
    if (body == null) {
      body = new Body(wires(statements, new TreeSet<>()));
      bodies.put(statements, body);
    }
    return body;
  }

  /** Most calls of a wide subroutine find its wires as an earlier call did, and need no walk. */
  private void enter(List<Statement> statements, IntUnaryOperator qubitOf, BigInteger floor) {
    Body body = body(statements);
    int[] actual =
        body.wires.stream().mapToInt(wire -> wire < 0 ? wire : qubitOf.applyAsInt(wire)).toArray();
    List<BigInteger> before = Arrays.stream(actual).mapToObj(wire -> get(wire).max(floor)).toList();
    BigInteger least = before.stream().reduce(BigInteger::min).orElse(floor);
    List<BigInteger> key = before.stream().map(depth -> depth.subtract(least)).toList();
    List<BigInteger> after = body.results.get(key);
    if (after != null) {
      IntStream.range(0, actual.length)
          .forEach(i -> depths.put(actual[i], after.get(i).add(least)));
      return;
    }
    IntStream.range(0, actual.length).forEach(i -> depths.put(actual[i], before.get(i)));
    cross(statements, qubitOf, actual, least);
    if (body.results.size() >= MOST_RESULTS) {
      body.results.clear();
    }
    body.results.put(
        key, Arrays.stream(actual).mapToObj(wire -> get(wire).subtract(least)).toList());
  }

  /** A body is walked until that has cost as much as a table of its longest paths would. */
  private void cross(
      List<Statement> statements, IntUnaryOperator qubitOf, int[] actual, BigInteger floor) {
    Body body = body(statements);
    List<Integer> wires = body.wires;
    if (++body.walks <= wires.size()) {
      walk(statements, qubitOf, floor);
      return;
    }
    if (body.longest == null) {
      body.longest =
          wires.stream()
              .map(
                  from -> {
                    RotationDepth inner = new RotationDepth(bodies, loopPasses, NO_PATH);
                    inner.depths.put(from, BigInteger.ZERO);
                    inner.walk(statements, qubit -> qubit, NO_PATH);
                    return wires.stream().map(inner::get).toArray(BigInteger[]::new);
                  })
              .toArray(BigInteger[][]::new);
    }
    BigInteger[][] longest = body.longest;
    List<BigInteger> before = Arrays.stream(actual).mapToObj(wire -> get(wire).max(floor)).toList();
    for (int to = 0; to < actual.length; to++) {
      BigInteger depth = initial;
      for (int from = 0; from < actual.length; from++) {
        depth = depth.max(before.get(from).add(longest[from][to]));
      }
      depths.put(actual[to], depth);
    }
  }

  private Set<Integer> wires(List<Statement> statements, Set<Integer> wires) {
    IntConsumer slot = index -> wires.add(-1 - index);
    for (Statement statement : statements) {
      if (statement instanceof Statement.Apply apply) {
        wires.addAll(apply.qubits());
      } else if (statement instanceof Statement.Call call) {
        wires.addAll(call.qubits());
        wires(call.assignments(), wires);
        body(call.subroutine().body()).wires.stream().filter(wire -> wire < 0).forEach(wires::add);
      } else if (statement instanceof Statement.Phase phase) {
        wires.add(phase.qubit());
        phase.angle().forEachSlot(slot);
      } else if (statement instanceof Statement.Measure measure) {
        wires.addAll(List.of(measure.qubit(), -1 - measure.slot()));
      } else if (statement instanceof Statement.Reset reset) {
        wires.add(reset.qubit());
      } else if (statement instanceof Statement.Assign assign) {
        slot.accept(assign.slot());
        assign.value().forEachSlot(slot);
      } else if (statement instanceof Statement.Branch branch) {
        branch.condition().forEachSlot(slot);
        wires(branch.otherwise(), wires(branch.then(), wires));
      } else if (statement instanceof Statement.Repeat loop) {
        wires(loop.body(), wires);
      } else if (statement instanceof Statement.While loop) {
        loop.condition().forEachSlot(slot);
        wires(loop.body(), wires);
      }
    }
    return wires;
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
