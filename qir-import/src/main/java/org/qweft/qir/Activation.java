package org.qweft.qir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import org.qweft.api.internal.ControlFlow;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/**
 * One call of a function. What is known is decided now; branches on outcomes stay in the program.
 */
final class Activation {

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
    new CountedLoop(execution, pass, () -> header.equals(exit.state.known()), at).skipAhead();
    control.whileTrue(at, () -> Expr.of(Operator.EQUAL, exit.read(), header), pass);
    return exit.read();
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
    return execution.used(operand, lookUp(operand));
  }

  private List<Expr> lookUp(Operand operand) {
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
