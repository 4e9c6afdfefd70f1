package org.qweft.compiler.beats;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;

/**
 * Keeps the Paulis that depend on outcomes out of the schedule, so that no gate waits for them.
 * Each is carried through the later gates by classical steps, and flips the outcomes that it
 * reaches. What is left of them enters the frame at the end.
 */
public final class ReactiveGraph extends TaskGraph {
  /** The conditions of a patch's pending X and Z. */
  private static final class Pending {
    Expr x = Expr.ZERO;
    Expr z = Expr.ZERO;

    Expr about(Basis axis) {
      return axis == Basis.X ? x : z;
    }

    void set(Basis axis, Expr condition) {
      x = axis == Basis.X ? condition : x;
      z = axis == Basis.Z ? condition : z;
    }
  }

  private static final Pending NOTHING = new Pending();
  private final StepWriter out;
  private Map<Patch, Pending> pending = new LinkedHashMap<>();

  /** The slots whose values come from the readouts in hand. */
  private Set<Integer> late = new HashSet<>();

  public ReactiveGraph(StepWriter out) {
    this.out = out;
  }

  @Override
  public void pauli(Use on, Expr condition, Site site) {
    if (isLate(condition)) {
      defer(on, condition, site);
    } else {
      super.pauli(on, condition, site);
    }
  }

  @Override
  public void couple(Use a, Use b, int guard, Site site) {
    super.couple(a, b, guard, site);
    defer(a, Bits.guarded(guard, flip(b)), site);
    defer(b, Bits.guarded(guard, flip(a)), site);
  }

  @Override
  public void quarterTurn(Use on, int guard, Site site) {
    super.quarterTurn(on, guard, site);
    defer(on, Bits.guarded(guard, flip(on)), site);
  }

  @Override
  public void hadamard(Patch patch, Site site) {
    super.hadamard(patch, site);
    Pending own = pending.get(patch);
    if (own != null) {
      Expr x = own.x;
      own.x = own.z;
      own.z = x;
    }
  }

  @Override
  public void rotate(Use on, Expr angle, int beats, int berths, int guard, Site site) {
    settle(on.patch(), pending.remove(on.patch()), site);
    super.rotate(on, angle, beats, berths, guard, site);
  }

  @Override
  public void readOut(Use on, int outcome, Site site) {
    read(on.patch(), flip(on), outcome, raw -> super.readOut(on, raw, site), site);
  }

  @Override
  public void decide(Use on, int selector, int outcome, Site site) {
    Expr chosen = flip(new Use(on.patch(), on.axis().other()));
    Expr flip =
        chosen.equals(flip(on))
            ? chosen
            : Expr.of(Operator.SELECT, Bits.of(selector), chosen, flip(on));
    read(on.patch(), flip, outcome, raw -> super.decide(on, selector, raw, site), site);
  }

  @Override
  public void assign(int slot, Expr value, Site site) {
    super.assign(slot, value, site);
    if (isLate(value)) {
      late.add(slot);
    }
  }

  @Override
  List<Task> take() {
    pending.forEach((patch, own) -> settle(patch, own, Site.NONE));
    pending = new LinkedHashMap<>();
    late = new HashSet<>();
    return super.take();
  }

  private void read(Patch patch, Expr flip, int outcome, IntConsumer readout, Site site) {
    int raw = flip.equals(Expr.ZERO) ? outcome : out.slots(1);
    readout.accept(raw);
    late.add(raw);
    if (raw != outcome) {
      assign(outcome, Bits.xor(Bits.of(raw), flip), site);
    }
    pending.remove(patch);
  }

  /** The pending Pauli that does not commute with that use. */
  private Expr flip(Use on) {
    return pending.getOrDefault(on.patch(), NOTHING).about(on.axis().other());
  }

  private void defer(Use on, Expr condition, Site site) {
    if (condition.equals(Expr.ZERO)) {
      return;
    }
    Pending own = pending.computeIfAbsent(on.patch(), patch -> new Pending());
    Expr sum =
        own.about(on.axis()).equals(condition)
            ? Expr.ZERO
            : Bits.xor(own.about(on.axis()), condition);
    // A variable may change before the Pauli is used.
    if (sum instanceof Expr.Operation
        || (sum instanceof Expr.Slot named && out.isVariable(named.index()))) {
      int slot = out.slots(1);
      assign(slot, sum, site);
      sum = Bits.of(slot);
    }
    own.set(on.axis(), sum);
  }

  private void settle(Patch patch, @Nullable Pending own, Site site) {
    if (own != null) {
      for (Basis axis : Basis.values()) {
        super.pauli(new Use(patch, axis), own.about(axis), site);
      }
    }
  }

  private boolean isLate(Expr value) {
    boolean[] any = {false};
    value.forEachSlot(slot -> any[0] |= late.contains(slot));
    return any[0];
  }
}
