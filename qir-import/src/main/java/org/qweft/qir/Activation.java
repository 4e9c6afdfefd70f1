package org.qweft.qir;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.internal.ControlFlow;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/**
 * One call of a function. What is known is decided now; branches on outcomes stay in the program.
 */
final class Activation {
  /** Shorter loops are simply unrolled. */
  private static final int LEAST_SKIPPED = 16;

  private final Execution execution;
  private final Emitter emitter;
  private final ControlFlow control;
  private final LlvmModule.Definition function;
  private final FlowGraph graph;
  private final Emitter.Birth birth;
  private final Map<String, List<Expr>> values = new HashMap<>();

  /** The values that several paths write: phis, those that outlive a loop, and the result. */
  private final Map<String, List<Store>> stored = new HashMap<>();

  Activation(Execution execution, LlvmModule.Definition function, FlowGraph graph) {
    this.execution = execution;
    this.function = function;
    this.graph = graph;
    emitter = execution.emitter;
    control = execution.control;
    birth = emitter.now();
  }

  List<Expr> run(List<List<Expr>> arguments) {
    for (int i = 0; i < arguments.size(); i++) {
      values.put(function.parameters().get(i).name(), arguments.get(i));
    }
    walk(graph.whole, emitter.variable(), 0, FlowGraph.END);
    return stores("", function.result()).stream().map(Store::read).toList();
  }

  /** Runs from a block up to another. On leaving the region, notes in {@code exit} where to. */
  private void walk(FlowGraph.Region region, Store exit, int from, int until) {
    int block = from;
    while (block != until && block != FlowGraph.END) {
      FlowGraph.Region inner = block == region.header ? null : graph.loops.get(block);
      int join = region.joins.getOrDefault(block, FlowGraph.END);
      int current = block;
      Instruction last = graph.last(block);
      if (inner == null) {
        graph.blocks.get(block).forEach(this::execute);
        List<Integer> targets = graph.successors(block);
        List<Expr> tests = execution.at(last, function, () -> tests(last));
        block =
            choose(
                last,
                tests,
                i ->
                    targets.isEmpty()
                        ? FlowGraph.END
                        : inside(
                            region,
                            exit,
                            enter(
                                current,
                                targets.get(last.is("switch") ? (i + 1) % targets.size() : i))),
                next -> walk(region, exit, next, join),
                join);
      } else {
        Expr left = loop(inner);
        List<Integer> targets = List.copyOf(inner.exits);
        List<Expr> tests =
            targets.stream()
                .limit(Math.max(0, targets.size() - 1))
                .map(target -> Expr.of(Operator.EQUAL, left, Expr.integer(target)))
                .toList();
        block =
            choose(
                last,
                tests,
                i -> targets.isEmpty() ? FlowGraph.END : inside(region, exit, targets.get(i)),
                next -> walk(region, exit, next, join),
                join);
      }
    }
  }

  private List<Expr> tests(Instruction last) {
    if (last.labels().size() < 2) {
      return List.of();
    }
    Expr value = scalar(last.operands().get(0));
    return last.is("br")
        ? List.of(value)
        : last.operands().stream()
            .skip(1)
            .map(label -> Expr.of(Operator.EQUAL, value, scalar(label)))
            .toList();
  }

  /**
   * Takes edge i for the first test i that holds, else the last edge. Returns the block to go on
   * with.
   */
  private int choose(
      Instruction last, List<Expr> tests, IntUnaryOperator edge, IntConsumer arm, int join) {
    for (int i = 0; i < tests.size(); i++) {
      if (!(tests.get(i) instanceof Expr.Constant known)) {
        arms(last, tests, i, edge, arm);
        return join;
      }
      if (Operator.isTrue(known.value())) {
        return edge.applyAsInt(i);
      }
    }
    return edge.applyAsInt(tests.size());
  }

  private void arms(
      Instruction last, List<Expr> tests, int i, IntUnaryOperator edge, IntConsumer arm) {
    Runnable taken = () -> arm.accept(edge.applyAsInt(i));
    if (i == tests.size()) {
      taken.run();
    } else {
      execution.nested(
          last.at(),
          () -> control.branch(tests.get(i), taken, () -> arms(last, tests, i + 1, edge, arm)));
    }
  }

  private int inside(FlowGraph.Region region, Store exit, int target) {
    if (target != region.header && region.members.get(target)) {
      return target;
    }
    emitter.write(exit, Expr.integer(target));
    return FlowGraph.END;
  }

  /** Gives the target's phis their values, all at once. */
  private int enter(int from, int target) {
    List<Instruction> phis =
        graph.blocks.get(target).stream().takeWhile(instruction -> instruction.is("phi")).toList();
    List<List<Expr>> incoming =
        phis.stream()
            .map(
                phi ->
                    execution.at(
                        phi,
                        function,
                        () -> {
                          int position = phi.labels().indexOf(graph.labels.get(from));
                          if (position < 0) {
                            throw phi.at()
                                .error(
                                    "this phi has no value for the block %"
                                        + graph.labels.get(from));
                          }
                          return value(phi.operands().get(position)).stream()
                              .map(emitter::snapshot)
                              .toList();
                        }))
            .toList();
    for (int i = 0; i < phis.size(); i++) {
      keep(phis.get(i), phis.get(i).result(), phis.get(i).type(), incoming.get(i));
    }
    return target;
  }

  /** Runs a loop, and returns the number of the block that it leaves to. */
  private Expr loop(FlowGraph.Region loop) {
    Position at = graph.last(loop.header).at();
    Store exit = emitter.variable();
    Expr header = Expr.integer(loop.header);
    emitter.write(exit, header);
    Runnable pass = () -> execution.nested(at, () -> walk(loop, exit, loop.header, FlowGraph.END));
    execution
        .counter(graph, loop)
        .ifPresent(
            counter -> skipAhead(counter, pass, () -> header.equals(exit.state.known()), at));
    control.whileTrue(at, () -> Expr.of(Operator.EQUAL, exit.read(), header), pass);
    return exit.read();
  }

  /**
   * Watches two passes of a counted loop. If its counters move evenly, keeps the bulk of it as a
   * loop.
   */
  private void skipAhead(LoopCounter counter, Runnable pass, BooleanSupplier goesOn, Position at) {
    List<Store> counters =
        counter.state().stream()
            .map(
                state ->
                    execution.at(
                        state,
                        function,
                        () ->
                            state.is("phi")
                                ? stores(state.result(), state.type()).get(0)
                                : execution.memory.cell(
                                    Memory.known(scalar(state.operands().get(1))))))
            .distinct()
            .toList();
    List<BigInteger[]> states = new ArrayList<>();
    List<BigInteger[]> compared = new ArrayList<>();
    for (int watched = 0; watched <= 2; watched++) {
      List<Expr> now = counters.stream().map(Store::read).toList();
      if (!goesOn.getAsBoolean() || !now.stream().allMatch(Activation::isInteger)) {
        return;
      }
      states.add(integers(now));
      if (watched < 2) {
        Emitter.Trial trial = emitter.attempt(pass);
        List<Expr> sides = counter.test().operands().stream().map(this::lastValue).toList();
        if (!sides.stream().allMatch(Activation::isInteger)) {
          return;
        }
        emitter.keep(trial);
        compared.add(integers(sides));
      }
    }
    BigInteger[] steps = difference(states.get(2), states.get(1));
    BigInteger gap = compared.get(1)[0].subtract(compared.get(1)[1]);
    BigInteger closing = gap.subtract(compared.get(0)[0].subtract(compared.get(0)[1]));
    boolean wraps =
        counter.test().opcode().startsWith("icmp u")
            && Arrays.stream(compared.get(1)).anyMatch(side -> side.signum() < 0);
    if (!Arrays.equals(steps, difference(states.get(1), states.get(0)))
        || gap.signum() * closing.signum() >= 0
        || wraps) {
      return;
    }
    BigInteger passes = gap.abs().divide(closing.abs()).subtract(BigInteger.ONE);
    if (passes.compareTo(BigInteger.valueOf(LEAST_SKIPPED)) < 0) {
      return;
    }
    Consumer<BigInteger> advance =
        count ->
            IntStream.range(0, steps.length)
                .forEach(
                    i ->
                        emitter.write(
                            counters.get(i),
                            new Expr.Constant(states.get(2)[i].add(steps[i].multiply(count)))));
    control.counted(
        at,
        passes,
        index -> {
          pass.run();
          advance.accept(BigInteger.ZERO);
          return false;
        });
    advance.accept(passes);
  }

  /** What the operand was when the last pass used it. */
  private Expr lastValue(Operand operand) {
    List<Expr> value =
        operand instanceof Operand.Local local
            ? values.getOrDefault(local.name(), List.of())
            : value(operand);
    return value.size() == 1 ? value.get(0) : Expr.real(0);
  }

  private static boolean isInteger(Expr value) {
    return value instanceof Expr.Constant constant && constant.value() instanceof BigInteger;
  }

  private static BigInteger[] integers(List<Expr> values) {
    return values.stream()
        .map(value -> (BigInteger) ((Expr.Constant) value).value())
        .toArray(BigInteger[]::new);
  }

  private static BigInteger[] difference(BigInteger[] a, BigInteger[] b) {
    return IntStream.range(0, a.length)
        .mapToObj(i -> a[i].subtract(b[i]))
        .toArray(BigInteger[]::new);
  }

  private void execute(Instruction instruction) {
    String name = instruction.result();
    List<Expr> result =
        execution.at(
            instruction,
            function,
            () -> {
              if (instruction.is("phi")) {
                return stores(name, instruction.type()).stream()
                    .map(store -> emitter.snapshot(store.read()))
                    .toList();
              }
              if (instruction.is("ret") && !instruction.operands().isEmpty()) {
                keep(instruction, "", function.result(), value(instruction.operands().get(0)));
              }
              return instruction.endsBlock()
                  ? List.of()
                  : execution.compute(instruction, this::value).stream()
                      .map(emitter::snapshot)
                      .toList();
            });
    if (!name.isEmpty()) {
      values.put(name, result);
    }
    if (graph.escaping.contains(name)) {
      keep(instruction, "%" + name, instruction.resultType(), result);
    }
  }

  private void keep(Instruction writer, String name, Type type, List<Expr> value) {
    List<Store> stores = stores(name, type);
    if (stores.size() != value.size()) {
      throw writer.at().error("this value does not fit its type");
    }
    for (int i = 0; i < stores.size(); i++) {
      emitter.write(stores.get(i), value.get(i));
    }
  }

  private List<Store> stores(String name, Type type) {
    return stored.computeIfAbsent(
        name, key -> type.leaves().stream().map(leaf -> emitter.variable(birth)).toList());
  }

  private Expr scalar(Operand operand) {
    return Execution.scalar(value(operand));
  }

  private List<Expr> value(Operand operand) {
    if (!(operand instanceof Operand.Local local)) {
      return execution.constant(operand);
    }
    List<Store> outliving = stored.get("%" + local.name());
    List<Expr> value =
        outliving != null ? outliving.stream().map(Store::read).toList() : values.get(local.name());
    if (value == null) {
      throw new ArithmeticException("%" + local.name() + " has no value here");
    }
    return value;
  }
}
