package org.qweft.api.program;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/** A classical value, computed from constants and from slots of classical memory. */
public sealed interface Expr {
  Expr ZERO = new Constant(BigInteger.ZERO);
  Expr ONE = new Constant(BigInteger.ONE);

  /** A {@link BigInteger} or a {@link Double}. */
  record Constant(Number value) implements Expr {
    @Override
    public void forEachSlot(IntConsumer action) {}

    @Override
    public Expr with(IntFunction<Expr> slots) {
      return this;
    }
  }

  /** What a slot holds now. */
  record Slot(int index) implements Expr {
    @Override
    public void forEachSlot(IntConsumer action) {
      action.accept(index);
    }

    @Override
    public Expr with(IntFunction<Expr> slots) {
      return slots.apply(index);
    }
  }

  /** An operator with its operands. */
  record Operation(Operator operator, List<Expr> operands) implements Expr {
    public Operation {
      operands = List.copyOf(operands);
      if (!operator.takes(operands.size())) {
        throw new IllegalArgumentException(
            operator + " does not take " + operands.size() + " operands");
      }
    }

    @Override
    public void forEachSlot(IntConsumer action) {
      operands.forEach(operand -> operand.forEachSlot(action));
    }

    @Override
    public Expr with(IntFunction<Expr> slots) {
      // The operand that is not picked may have no value, as a division by zero has none.
      return operator == Operator.SELECT && operands.get(0).with(slots) instanceof Constant test
          ? operands.get(Operator.isTrue(test.value()) ? 1 : 2).with(slots)
          : of(operator, allWith(operands, slots));
    }
  }

  /** The result of a classical function outside the program: it can be priced, but not run. */
  record External(String name, List<Expr> arguments) implements Expr {
    public External {
      arguments = List.copyOf(arguments);
    }

    @Override
    public void forEachSlot(IntConsumer action) {
      arguments.forEach(argument -> argument.forEachSlot(action));
    }

    @Override
    public Expr with(IntFunction<Expr> slots) {
      return new External(name, allWith(arguments, slots));
    }
  }

  /** A table as a value, which a slot can hold and a subroutine can take. */
  record Data(Table table) implements Expr {
    @Override
    public void forEachSlot(IntConsumer action) {}

    @Override
    public Expr with(IntFunction<Expr> slots) {
      return this;
    }
  }

  /**
   * The table's {@linkplain Table#coefficient coefficient} for those bits. With no bits, that is
   * its entry at the place.
   */
  record Entry(Expr table, Expr place, int bits) implements Expr {
    @Override
    public void forEachSlot(IntConsumer action) {
      table.forEachSlot(action);
      place.forEachSlot(action);
    }

    @Override
    public Expr with(IntFunction<Expr> slots) {
      return entry(table.with(slots), place.with(slots), bits);
    }
  }

  /** The {@link Entry}, or its value if the table is given in full and the place is known. */
  static Expr entry(Expr table, Expr place, int bits) {
    return table instanceof Data data && data.table().isGiven() && place instanceof Constant known
        ? new Constant(data.table().coefficient(known.value().longValue(), bits))
        : new Entry(table, place, bits);
  }

  static Expr integer(long value) {
    return new Constant(BigInteger.valueOf(value));
  }

  static Expr real(double value) {
    return new Constant(value);
  }

  /** The operation, or its value where that is known already. */
  static Expr of(Operator operator, Expr... operands) {
    return of(operator, Arrays.asList(operands));
  }

  /** The operation, or its value where that is known already. */
  static Expr of(Operator operator, List<Expr> operands) {
    List<Number> values = new ArrayList<>(operands.size());
    for (Expr operand : operands) {
      if (operand instanceof Constant constant) {
        values.add(constant.value());
      }
    }
    if (values.size() == operands.size()) {
      return new Constant(operator.apply(values));
    }
    if (operator == Operator.SELECT && operands.get(0) instanceof Constant test) {
      return operands.get(Operator.isTrue(test.value()) ? 1 : 2);
    }
    if (operator == Operator.AND && operands.contains(ZERO)) {
      return ZERO;
    }
    if ((operator == Operator.XOR || operator == Operator.OR) && operands.contains(ZERO)) {
      return operands.get(1 - operands.indexOf(ZERO));
    }
    return new Operation(operator, operands);
  }

  /** Visits each slot that the value depends on. */
  void forEachSlot(IntConsumer action);

  /**
   * The value with something else in place of each slot, and with what is then known worked out.
   */
  Expr with(IntFunction<Expr> slots);

  private static List<Expr> allWith(List<Expr> values, IntFunction<Expr> slots) {
    List<Expr> all = new ArrayList<>(values.size());
    values.forEach(value -> all.add(value.with(slots)));
    return all;
  }
}
