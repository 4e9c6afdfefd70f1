package org.qweft.compiler.ir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;

/** A gate on cells, before it becomes instructions. */
public sealed interface Op {
  List<Operand> operands();

  Site site();

  /** Deals the items out so that no round has a key twice. */
  static <T> List<List<T>> rounds(List<T> items, Function<T, List<?>> keys) {
    Map<Object, Integer> next = new HashMap<>();
    List<List<T>> rounds = new ArrayList<>();
    for (T item : items) {
      List<?> own = keys.apply(item);
      int round = 0;
      for (Object key : own) {
        round = Math.max(round, next.getOrDefault(key, 0));
      }
      for (Object key : own) {
        next.put(key, round + 1);
      }
      if (round == rounds.size()) {
        rounds.add(new ArrayList<>());
      }
      rounds.get(round).add(item);
    }
    return rounds;
  }

  /** The gadget that a gate takes. */
  enum Kind {
    PAULI,
    H,
    S,
    T,
    ROTATE,
    CONTROLLED_PAULI,
    CCZ,
    GHZ,
    MEASURE
  }

  /** Gates that may share instructions. Each number is an operand's block and axis, or -1. */
  record Group(Kind kind, int first, int second, int third) {
    public static Group of(Guarded gate) {
      List<Operand> on = gate.operands();
      return new Group(gate.kind(), key(on, 0), key(on, 1), key(on, 2));
    }

    private static int key(List<Operand> on, int i) {
      return i < on.size() ? 2 * on.get(i).block() + (on.get(i).axis() == Basis.Z ? 1 : 0) : -1;
    }
  }

  /** An op on one cell. */
  sealed interface Single extends Op {
    Operand on();

    @Override
    default List<Operand> operands() {
      return List.of(on());
    }
  }

  /** An op that needs instructions, and that a guard can turn off. */
  sealed interface Guarded extends Op {
    int guard();

    Kind kind();
  }

  /** A turn about the operand's axis. */
  sealed interface Phase extends Guarded, Single {
    /** The angle, or NaN if it is known only at run time. */
    double radians();

    default Phase turnedBy(double more) {
      Expr angle = Expr.real(radians() + more);
      OptionalInt eighths = new Statement.Phase(0, angle, site()).eighths();
      return eighths.isPresent()
          ? new PhaseGate(on(), eighths.getAsInt(), guard(), site())
          : new Rotate(on(), angle, guard(), site());
    }
  }

  /** A Pauli in the frame. It takes no time. */
  record Pauli(Operand on, Expr condition, Site site) implements Single {}

  /**
   * Says that the operand reads 0 here, so that the next gate may replace the qubit. It takes no
   * time.
   */
  record Zero(Operand on, Site site) implements Single {}

  /** A classical assignment. It takes no time. */
  record Assign(int slot, Expr value, Site site) implements Op {
    @Override
    public List<Operand> operands() {
      return List.of();
    }
  }

  /** A phase of so many eighths of a turn: odd for T, 2 and 6 for S. */
  record PhaseGate(Operand on, int eighths, int guard, Site site) implements Phase {
    @Override
    public double radians() {
      return eighths * Math.PI / 4;
    }

    @Override
    public Kind kind() {
      return eighths % 2 == 1 ? Kind.T : eighths % 4 == 2 ? Kind.S : Kind.PAULI;
    }
  }

  /** A phase by any angle. */
  record Rotate(Operand on, Expr angle, int guard, Site site) implements Phase {
    @Override
    public double radians() {
      return angle instanceof Expr.Constant constant
          ? Math.IEEEremainder(constant.value().doubleValue(), 2 * Math.PI)
          : Double.NaN;
    }

    @Override
    public Kind kind() {
      return Kind.ROTATE;
    }
  }

  /** An H in earnest, where no frame stands in for it. */
  record Hadamard(Operand on, int guard, Site site) implements Guarded, Single {
    @Override
    public Kind kind() {
      return Kind.H;
    }
  }

  /** A sign of -1 where every operand is -1: CZ and CNOT on two operands, CCZ on three. */
  record ControlledPauli(List<Operand> operands, int guard, Site site, int target)
      implements Guarded {
    /** The last operand is the one that the program wrote as the target. */
    public ControlledPauli(List<Operand> operands, int guard, Site site) {
      this(operands, guard, site, operands.size() - 1);
    }

    /**
     * The same Toffoli with a control in its second place, where a stand-in for its state is in a
     * basis state.
     */
    public ControlledPauli controlSecond() {
      return target != 1
          ? this
          : new ControlledPauli(
              List.of(operands.get(1), operands.get(0), operands.get(2)), guard, site, 0);
    }

    private static final Comparator<Operand> ORDER =
        (a, b) ->
            a.axis() != b.axis()
                ? b.axis().compareTo(a.axis())
                : a.block() != b.block()
                    ? a.block() - b.block()
                    : a.line() != b.line() ? a.line() - b.line() : a.along() - b.along();

    /** The same gate with its Z operands first, so that equal gates look alike. */
    public ControlledPauli ordered() {
      if (operands.size() == 2) {
        return ORDER.compare(operands.get(0), operands.get(1)) < 0
            ? this
            : new ControlledPauli(List.of(operands.get(1), operands.get(0)), guard, site);
      }
      Operand[] sorted = operands.toArray(new Operand[0]);
      Arrays.sort(sorted, ORDER);
      return new ControlledPauli(
          List.of(sorted), guard, site, List.of(sorted).indexOf(operands.get(target)));
    }

    @Override
    public Kind kind() {
      return operands.size() == 2 ? Kind.CONTROLLED_PAULI : Kind.CCZ;
    }
  }

  /** A GHZ state on those of a ladder's fresh cells that a few GPPMs can reach. */
  record Ghz(List<Operand> ladder, List<Operand> operands, Site site) implements Guarded {
    @Override
    public int guard() {
      return Step.ALWAYS;
    }

    @Override
    public Kind kind() {
      return Kind.GHZ;
    }
  }

  /** Reads the operand into a slot, and keeps the qubit. */
  record Measure(Operand on, int slot, int guard, Site site) implements Guarded, Single {
    @Override
    public Kind kind() {
      return Kind.MEASURE;
    }
  }
}
