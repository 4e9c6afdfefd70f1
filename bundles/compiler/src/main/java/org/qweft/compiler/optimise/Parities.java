package org.qweft.compiler.optimise;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.layout.Layout;

/**
 * Tracks each cell's value as a parity of symbolic bits, as in phase folding (Amy, Maslov and
 * Mosca). After {@code cx a, b}, for example, b holds a + b in every branch of the superposition.
 * Two phases on equal parities merge however far apart they are, and a Toffoli whose target holds
 * just the product of its controls only undoes an AND.
 *
 * <p>A cell in 0 gets a symbol of its own as soon as it is read, so the cost never rests on the
 * inputs that a program happens to set.
 */
public final class Parities {
  private static final int LONGEST = 8;
  private static final int MOST_PRODUCTS = 1 << 16;

  /** Unknowns in rising order, and whether 1 is added. */
  static final class Sum {
    private static final Sum ZERO = new Sum(new int[0], false);

    final boolean flipped;
    private final int[] unknowns;

    private Sum(int[] unknowns, boolean flipped) {
      this.unknowns = unknowns;
      this.flipped = flipped;
    }

    Sum plain() {
      return flipped ? new Sum(unknowns, false) : this;
    }

    private Sum plus(Sum other) {
      int[] both = new int[unknowns.length + other.unknowns.length];
      int count = 0;
      for (int i = 0, j = 0; i < unknowns.length || j < other.unknowns.length; ) {
        int next =
            j == other.unknowns.length || (i < unknowns.length && unknowns[i] < other.unknowns[j])
                ? unknowns[i++]
                : other.unknowns[j++];
        if (count > 0 && both[count - 1] == next) {
          count--;
        } else {
          both[count++] = next;
        }
      }
      return new Sum(
          count == both.length ? both : Arrays.copyOf(both, count), flipped != other.flipped);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Sum sum
          && flipped == sum.flipped
          && Arrays.equals(unknowns, sum.unknowns);
    }

    @Override
    public int hashCode() {
      // Unknowns are small numbers near each other, whose usual hash codes would often be equal.
      int hash = flipped ? 1 : 0;
      for (int unknown : unknowns) {
        hash = Integer.rotateLeft((hash + unknown) * 0x9E3779B1, 15);
      }
      return hash;
    }
  }

  private final Layout layout;
  private final Basis[] axes;
  private final Sum[] sums;

  /** A cell is known only if its entry here is the present era. */
  private final int[] eras;

  private final Map<Set<Sum>, Sum> products = new HashMap<>();
  private final Map<List<Sum>, Sum> shortened = new HashMap<>();
  private int era = 1;
  private int unknowns;

  public Parities(Layout layout) {
    this.layout = layout;
    axes = new Basis[layout.cells()];
    sums = new Sum[layout.cells()];
    eras = new int[layout.cells()];
  }

  /** Where paths join, or a routine has been at work, nothing is known. */
  public void forget() {
    era++;
  }

  public void zero(Operand on) {
    set(on, Sum.ZERO);
  }

  public boolean isZero(Operand on) {
    return follows(on) && sums[layout.number(on)].equals(Sum.ZERO);
  }

  /** Nothing that follows is related to what came before, but a 0 stays one. */
  void cut(int cell) {
    if (eras[cell] == era && !sums[cell].equals(Sum.ZERO)) {
      sums[cell] = fresh();
    }
  }

  /** What the operand reads. It is a new unknown if the cell was followed on its other axis. */
  Sum read(Operand on) {
    if (!follows(on) || sums[layout.number(on)].unknowns.length == 0) {
      set(on, fresh());
    }
    return sums[layout.number(on)];
  }

  /** The operand of this CCZ that it would take back to 0, or -1. */
  public int undone(List<Operand> on) {
    for (int i = 0; i < 3; i++) {
      Operand a = on.get((i + 1) % 3);
      Operand b = on.get((i + 2) % 3);
      if (follows(on.get(i).otherAxis())
          && follows(a)
          && follows(b)
          && sums[layout.number(on.get(i))].equals(
              products.get(Set.copyOf(List.of(sums[layout.number(a)], sums[layout.number(b)]))))) {
        return i;
      }
    }
    return -1;
  }

  void follow(Op op) {
    if (op instanceof Op.ControlledPauli couple) {
      couple(couple);
    } else if (op instanceof Op.Pauli pauli) {
      if (follows(pauli.on().otherAxis())) {
        Sum sum = sums[layout.number(pauli.on())];
        set(
            pauli.on().otherAxis(),
            pauli.condition().equals(Expr.ONE) ? new Sum(sum.unknowns, !sum.flipped) : fresh());
      }
    } else if (op instanceof Op.Zero known) {
      zero(known.on());
    } else if (op instanceof Op.Phase || op instanceof Op.Measure) {
      read(op.operands().get(0));
    } else {
      op.operands().forEach(on -> set(on, fresh()));
    }
  }

  /** The last operand that is followed on its other axis is the target. */
  private void couple(Op.ControlledPauli gate) {
    List<Operand> on = gate.operands();
    int target = on.size() - 1;
    while (target >= 0 && follows(on.get(target))) {
      target--;
    }
    Sum added = null;
    for (int i = 0; i < on.size(); i++) {
      if (i != target) {
        added = added == null || target < 0 ? read(on.get(i)) : product(added, read(on.get(i)));
      }
    }
    if (target >= 0) {
      Operand flipped = on.get(target).otherAxis();
      Sum old = follows(flipped) ? sums[layout.number(flipped)] : fresh();
      set(flipped, gate.guard() == Step.ALWAYS ? plus(old, requireNonNull(added)) : fresh());
    }
  }

  /**
   * A sum that grows too long gets a symbol of its own, from which the same term can be taken off
   * again.
   */
  private Sum plus(Sum old, Sum added) {
    Sum before = shortened.isEmpty() ? null : shortened.get(List.of(old, added));
    Sum sum = before != null ? before : old.plus(added);
    if (sum.unknowns.length <= LONGEST) {
      return sum;
    }
    if (shortened.size() > MOST_PRODUCTS) {
      shortened.clear();
    }
    Sum symbol = fresh();
    shortened.put(List.of(symbol, added), old);
    return symbol;
  }

  private Sum product(Sum a, Sum b) {
    if (products.size() > MOST_PRODUCTS) {
      products.clear();
    }
    return products.computeIfAbsent(Set.copyOf(List.of(a, b)), key -> fresh());
  }

  private boolean follows(Operand on) {
    int cell = layout.number(on);
    return eras[cell] == era && axes[cell] == on.axis();
  }

  private void set(Operand on, Sum sum) {
    int cell = layout.number(on);
    eras[cell] = era;
    axes[cell] = on.axis();
    sums[cell] = sum;
  }

  private Sum fresh() {
    return new Sum(new int[] {unknowns++}, false);
  }
}
