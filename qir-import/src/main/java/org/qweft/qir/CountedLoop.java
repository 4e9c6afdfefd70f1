package org.qweft.qir;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Statement;

/**
 * Keeps the bulk of a counted loop as a loop. It watches two passes: if they differ only in
 * integers that are added up and compared, all passes are alike until one of the comparisons turns.
 */
final class CountedLoop {
  /** One operand, as an instruction saw it. */
  record Use(Instruction instruction, Type type, Expr value) {}

  /** Shorter loops are simply unrolled. */
  private static final BigInteger LEAST_KEPT = BigInteger.valueOf(16);

  private static final Set<String> LINEAR = Set.of("add", "sub", "sext", "zext", "phi", "store");

  private record Watched(List<Use> uses, List<Object> emitted, Map<Store, BigInteger> steps) {}

  private final Execution execution;
  private final Emitter emitter;
  private final Runnable pass;
  private final BooleanSupplier goesOn;
  private final Position at;
  private boolean kept;

  CountedLoop(Execution execution, Runnable pass, BooleanSupplier goesOn, Position at) {
    this.execution = execution;
    this.emitter = execution.emitter;
    this.pass = pass;
    this.goesOn = goesOn;
    this.at = at;
  }

  /** Runs all but the last few passes of a counted loop, and none of any other. */
  void skipAhead() {
    Emitter.Trial trial =
        emitter.attempt(
            () -> {
              pass.run();
              watch().ifPresent(first -> watch().ifPresent(second -> keep(first, second)));
            });
    if (kept) {
      emitter.keep(trial);
    }
  }

  private Optional<Watched> watch() {
    if (!goesOn.getAsBoolean()) {
      return Optional.empty();
    }
    long firstAddress = execution.memory.end();
    List<Use> uses = new ArrayList<>();
    execution.watchers.push(uses);
    Emitter.Trial trial = emitter.attempt(pass);
    execution.watchers.pop();
    // A pass's own memory lies further on each time, which makes no difference.
    uses.replaceAll(
        use ->
            use.type().kind() == Type.Kind.POINTER
                    && use.value() instanceof Expr.Constant
                    && Memory.known(use.value()) >= firstAddress
                ? new Use(
                    use.instruction(),
                    use.type(),
                    Expr.integer(firstAddress - 1 - Memory.known(use.value())))
                : use);
    Map<Store, BigInteger> steps = new LinkedHashMap<>();
    trial
        .states()
        .forEach(
            (store, state) -> {
              BigInteger before = integer(store.state.known());
              BigInteger after = integer(state.known());
              if (before != null && after != null && !before.equals(after)) {
                steps.put(store, after.subtract(before));
              }
            });
    List<Object> emitted = new ArrayList<>();
    constants(trial.statements(), emitted);
    emitter.keep(trial);
    return Optional.of(new Watched(uses, emitted, steps)).filter(watched -> goesOn.getAsBoolean());
  }

  private void keep(Watched first, Watched second) {
    boolean alike =
        !first.steps().isEmpty()
            && first.steps().equals(second.steps())
            && first.emitted().equals(second.emitted())
            && first.uses().size() == second.uses().size();
    BigInteger passes = alike ? passesAlike(first.uses(), second.uses()) : BigInteger.ZERO;
    kept = passes.compareTo(LEAST_KEPT) >= 0;
    if (kept) {
      Map<Store, BigInteger> start = new LinkedHashMap<>();
      second
          .steps()
          .keySet()
          .forEach(store -> start.put(store, requireNonNull(integer(store.state.known()))));
      Consumer<BigInteger> advance =
          count ->
              start.forEach(
                  (store, value) ->
                      emitter.write(
                          store,
                          new Expr.Constant(value.add(count.multiply(second.steps().get(store))))));
      execution.control.counted(
          at,
          passes,
          index -> {
            pass.run();
            advance.accept(BigInteger.ZERO);
            return false;
          });
      advance.accept(passes);
    }
  }

  /** How many more passes are sure to be like these two. */
  private BigInteger passesAlike(List<Use> first, List<Use> second) {
    List<BigInteger> bounds = new ArrayList<>();
    for (int i = 0; i < first.size(); i++) {
      Use a = first.get(i);
      Use b = second.get(i);
      String opcode = a.instruction().opcode();
      if (!a.instruction().at().equals(b.instruction().at())) {
        return BigInteger.ZERO;
      }
      if (opcode.startsWith("icmp")) {
        boolean varies = differ(a, b) || differ(first.get(i + 1), second.get(i + 1));
        List<BigInteger> sides =
            Stream.of(a, first.get(i + 1), b, second.get(i + 1))
                .map(use -> integer(use.value()))
                .filter(Objects::nonNull)
                .toList();
        if (varies
            && (sides.size() < 4
                || (opcode.startsWith("icmp u")
                    && sides.stream().anyMatch(side -> side.signum() < 0)))) {
          return BigInteger.ZERO;
        }
        if (varies) {
          untilItTurns(sides.get(0).subtract(sides.get(1)), sides.get(2).subtract(sides.get(3)))
              .ifPresent(bounds::add);
        }
        i++;
      } else if (differ(a, b)
          && !(LINEAR.contains(opcode)
              && a.type().kind() == Type.Kind.INTEGER
              && a.type().size() > 1)) {
        return BigInteger.ZERO;
      }
    }
    return bounds.stream().min(Comparator.naturalOrder()).orElse(BigInteger.ZERO);
  }

  /** From the gap between a comparison's sides in two passes; nothing if it never closes. */
  private static Optional<BigInteger> untilItTurns(BigInteger before, BigInteger now) {
    BigInteger change = now.subtract(before);
    if (before.signum() != now.signum()) {
      return Optional.of(BigInteger.ZERO);
    }
    return now.signum() * change.signum() < 0
        ? Optional.of(now.abs().divide(change.abs()).subtract(BigInteger.ONE))
        : Optional.empty();
  }

  /** Run-time values get fresh slots in each pass, so only known ones are compared. */
  private static boolean differ(Use a, Use b) {
    return (a.value() instanceof Expr.Constant || b.value() instanceof Expr.Constant)
        && !a.value().equals(b.value());
  }

  /** The known numbers that reach the program by way of its classical logic or its loops. */
  private static void constants(List<Statement> statements, List<Object> found) {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Assign assign) {
        constants(assign.value(), found);
      } else if (statement instanceof Statement.Branch branch) {
        constants(branch.then(), found);
        constants(branch.otherwise(), found);
      } else if (statement instanceof Statement.Repeat loop) {
        found.add(loop.passes());
        constants(loop.body(), found);
      } else if (statement instanceof Statement.While loop) {
        constants(loop.body(), found);
      }
    }
  }

  private static void constants(Expr value, List<Object> found) {
    if (value instanceof Expr.Operation operation) {
      operation.operands().forEach(operand -> constants(operand, found));
    } else if (value instanceof Expr.Constant) {
      found.add(value);
    }
  }

  private static @Nullable BigInteger integer(@Nullable Expr value) {
    return value instanceof Expr.Constant constant && constant.value() instanceof BigInteger integer
        ? integer
        : null;
  }
}
