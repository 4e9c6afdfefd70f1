package org.qweft.api.program;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;

/** Makes one program's calls of {@link Primitive}s. Calls of one shape share a subroutine. */
public final class Primitives {
  /**
   * All that a primitive's gates depend on.
   *
   * @param width of each register, or of a lookup's word
   * @param entries of a lookup's table, and else 0
   * @param oneHotBits for an unlookup: how many low bits of the address are made one-hot, while the
   *     rest are iterated over. With -1, qweft chooses the way.
   */
  public record Shape(
      Primitive primitive, boolean isControlled, int width, int entries, int oneHotBits) {
    /** A shape without a table. */
    public Shape(Primitive primitive, boolean isControlled, int width) {
      this(primitive, isControlled, width, 0, -1);
    }

    /** The fewest bits that can address every entry. */
    public int addressBits() {
      return entries == 0 ? 0 : Integer.SIZE - Integer.numberOfLeadingZeros(entries - 1);
    }

    /** How many qubits a call names: the control, the address, the registers and the flag. */
    public int operands() {
      return (isControlled ? 1 : 0)
          + switch (primitive) {
            case ADD, SUBTRACT, SWAP -> 2 * width;
            case COMPARE -> 2 * width + 1;
            case COMPARE_CONSTANT -> width + 1;
            case ADD_CONSTANT, XOR_CONSTANT, LOOKUP, UNLOOKUP -> addressBits() + width;
          };
    }
  }

  /** More rows at once than 2 to this power would take more work qubits than they save time. */
  private static final int MOST_ROW_BITS = 4;

  /**
   * The lowest address bits of a lookup, whose rows run together. There are no more rows than the
   * word has bits.
   */
  static int rowBits(int addressBits, int width) {
    return Math.min(
        Math.min(addressBits, MOST_ROW_BITS),
        Integer.SIZE - 1 - Integer.numberOfLeadingZeros(width));
  }

  private final IntSupplier slots;
  private final Map<Shape, Subroutine> subroutines = new HashMap<>();

  /** Each use of {@code slots} must give a slot that the program has for nothing else. */
  public Primitives(IntSupplier slots) {
    this.slots = slots;
  }

  /**
   * A call on these qubits, all the operands in a row.
   *
   * @throws IllegalArgumentException if they are not distinct, or do not fit the shape
   */
  public Statement.Call call(
      Shape shape, List<Integer> qubits, List<Expr> arguments, WorkQubits work, Site site) {
    String name = shape.primitive().gateName();
    if (shape.width() < 1 || qubits.size() != shape.operands()) {
      throw new IllegalArgumentException(
          name + " cannot divide " + qubits.size() + " qubits among its registers");
    } else if (Set.copyOf(qubits).size() < qubits.size()) {
      throw new IllegalArgumentException(name + " is given the same qubit twice");
    } else if (shape.oneHotBits() > shape.addressBits()) {
      throw new IllegalArgumentException(
          name + " has only " + shape.addressBits() + " bits of address");
    } else if (shape.primitive() == Primitive.ADD && !shape.isControlled()) {
      return Routine.ADD.call(qubits, work, site);
    }
    Subroutine subroutine =
        subroutines.computeIfAbsent(
            shape, key -> PrimitiveGates.of(shape, slots, new Site(site.line(), name)));
    return work.lendTo(subroutine, qubits, arguments, site);
  }
}
