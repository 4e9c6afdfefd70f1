package org.qweft.api.internal.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Output;

/** Classical memory while a program or a schedule is executed. */
public final class Slots {
  /** Each is a constant or a table, or null if nothing has written it. */
  private final @Nullable Expr[] values;

  private final Function<Expr.External, Number> externs;

  /** The first {@code variables} slots start at 0. */
  public Slots(int count, int variables, Function<Expr.External, Number> externs) {
    this.externs = externs;
    values = new Expr[count];
    Arrays.fill(values, 0, variables, Expr.ZERO);
  }

  public void store(int slot, boolean bit) {
    values[slot] = bit ? Expr.ONE : Expr.ZERO;
  }

  public void assign(int slot, Expr value) {
    values[slot] = known(value);
  }

  public boolean test(Expr condition) {
    return Operator.isTrue(number(condition));
  }

  /** The value, or an {@link ArithmeticException} that says why there is none. */
  public Number number(Expr value) {
    if (value instanceof Expr.Operation operation && operation.operator() != Operator.SELECT) {
      List<Number> operands = new ArrayList<>(operation.operands().size());
      operation.operands().forEach(operand -> operands.add(number(operand)));
      return operation.operator().apply(operands);
    } else if (value instanceof Expr.Entry entry) {
      if (known(entry.table()) instanceof Expr.Data data) {
        return data.table().coefficient(number(entry.place()).longValue(), entry.bits());
      }
      throw new ArithmeticException("a table is needed here, not a number");
    } else if (value instanceof Expr.External external) {
      return externs.apply(external);
    } else if (known(value) instanceof Expr.Constant constant) {
      return constant.value();
    }
    throw new ArithmeticException("a number is needed here, not a table");
  }

  private Expr known(Expr value) {
    if (value instanceof Expr.Slot slot) {
      Expr held = values[slot.index()];
      if (held == null) {
        throw new ArithmeticException(
            "the schedule reads slot " + slot.index() + ", which no step has written");
      }
      return held;
    } else if (value instanceof Expr.Operation operation
        && operation.operator() == Operator.SELECT) {
      return known(operation.operands().get(test(operation.operands().get(0)) ? 1 : 2));
    }
    return value instanceof Expr.Constant || value instanceof Expr.Data
        ? value
        : new Expr.Constant(number(value));
  }

  /** A shot's result: bit 0 rightmost, and the last register leftmost. */
  public String result(List<Output> outputs) {
    List<String> registers = new ArrayList<>();
    for (Output output : outputs) {
      if (!output.name().equals(Output.FAILED)) {
        StringBuilder bits = new StringBuilder();
        output.bits().forEach(bit -> bits.append(test(bit) ? '1' : '0'));
        registers.add(0, bits.reverse().toString());
      } else if (output.bits().stream().anyMatch(this::test)) {
        return "failed";
      }
    }
    return String.join(" ", registers);
  }
}
