package org.qweft.api.program;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The plain gates of a {@link Primitive}. Additions go through {@link Routine#ADD}, so they get
 * each machine's own adder.
 */
final class PrimitiveGates {
  private final Primitives.Shape shape;
  private final Body body;

  /** The control alone, or nothing. */
  private final List<Integer> control;

  private final List<Integer> operands;

  private PrimitiveGates(Primitives.Shape shape, Site site) {
    this.shape = shape;
    body = new Body(shape.operands(), site);
    List<Integer> all = IntStream.range(0, shape.operands()).boxed().toList();
    control = all.subList(0, shape.isControlled() ? 1 : 0);
    operands = all.subList(control.size(), all.size());
  }

  static Subroutine of(Primitives.Shape shape, IntSupplier slots, Site site) {
    List<Integer> parameters =
        IntStream.generate(slots).limit(shape.primitive().arguments()).boxed().toList();
    PrimitiveGates gates = new PrimitiveGates(shape, site);
    gates.write(parameters.stream().<Expr>map(Expr.Slot::new).toList(), slots);
    return new Subroutine(
        site.subroutine(),
        gates.body.statements,
        parameters,
        gates.body.work.count() - shape.operands());
  }

  private void write(List<Expr> arguments, IntSupplier slots) {
    int width = shape.width();
    List<Integer> first = operands.subList(0, width);
    List<Integer> second = operands.subList(width, Math.min(2 * width, operands.size()));
    int flag = operands.get(operands.size() - 1);
    switch (shape.primitive()) {
      case ADD -> add(first, second);
      case SUBTRACT -> flipped(second, () -> add(first, second));
      case COMPARE -> compare(first, second, flag);
      case SWAP -> swap(first, second);
      case XOR_CONSTANT -> body.xor(control, arguments.get(0), first);
      case ADD_CONSTANT -> loaded(control, arguments.get(0), constant -> body.add(constant, first));
      case COMPARE_CONSTANT -> compareWith(arguments.get(0), first, flag);
      case LOOKUP -> new LookupGates(body, shape, control, operands, arguments).lookUp();
      case UNLOOKUP -> new LookupGates(body, shape, control, operands, arguments).undo(slots);
    }
  }

  /** Under a control, the ANDs of the control with a are added. */
  private void add(List<Integer> a, List<Integer> b) {
    if (control.isEmpty()) {
      body.add(a, b);
      return;
    }
    List<Integer> masked = a.stream().map(bit -> body.and(control.get(0), bit)).toList();
    body.add(masked, b);
    for (int i = a.size() - 1; i >= 0; i--) {
      body.unand(control.get(0), a.get(i), masked.get(i));
    }
  }

  /** The last carry of b plus the complement of a is 1 if a is less than b. */
  private void compare(List<Integer> a, List<Integer> b, int flag) {
    flipped(
        a,
        () -> {
          List<Integer> carries = new ArrayList<>();
          BiConsumer<Integer, Integer> carryOnto =
              (bit, target) -> {
                if (bit > 0) {
                  body.apply(Gate.CX, carries.get(bit - 1), target);
                }
              };
          for (int i = 0; i < a.size(); i++) {
            carryOnto.accept(i, a.get(i));
            carryOnto.accept(i, b.get(i));
            carries.add(body.and(a.get(i), b.get(i)));
            carryOnto.accept(i, carries.get(i));
          }
          body.gates()
              .controlledBy(control)
              .controlledBy(List.of(carries.get(a.size() - 1)))
              .x(flag);
          for (int i = a.size() - 1; i >= 0; i--) {
            carryOnto.accept(i, carries.get(i));
            body.unand(a.get(i), b.get(i), carries.get(i));
            carryOnto.accept(i, a.get(i));
            carryOnto.accept(i, b.get(i));
          }
        });
  }

  /**
   * No value is less than a negative constant, and every value is less than one that is too wide.
   */
  private void compareWith(Expr constant, List<Integer> register, int flag) {
    Expr above = Expr.of(Operator.SHIFT_RIGHT, constant, Expr.integer(register.size()));
    loaded(
        List.of(),
        Expr.of(Operator.SELECT, above, Expr.ZERO, constant),
        copy -> compare(register, copy, flag));
    body.xor(control, Expr.of(Operator.LESS, Expr.ZERO, above), List.of(flag));
  }

  private void swap(List<Integer> a, List<Integer> b) {
    for (int i = 0; i < a.size(); i++) {
      body.gates().controlledBy(control).swap(a.get(i), b.get(i));
    }
  }

  private void flipped(List<Integer> register, Runnable action) {
    register.forEach(bit -> body.apply(Gate.X, bit));
    action.run();
    register.forEach(bit -> body.apply(Gate.X, bit));
  }

  /** Runs the action on work qubits that hold the constant where the control, if any, is on. */
  private void loaded(List<Integer> under, Expr constant, Consumer<List<Integer>> action) {
    List<Integer> register = Stream.generate(body.work::borrow).limit(shape.width()).toList();
    body.xor(under, constant, register);
    action.accept(register);
    body.xor(under, constant, register);
  }
}
