package org.qweft.compiler.patches;

import org.qweft.compiler.ir.Operand;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;
import java.util.Collections;
import java.util.function.IntConsumer;
import java.util.Map;
import org.qweft.compiler.ir.Op;
import java.util.Set;
import java.util.List;
import java.util.HashMap;

/**
 * Finds the gates that wait for each other's outcomes in a long chain, as the ANDs of a ripple-carry
 * adder do, and the conditional CZs that undo them. Only those repay the berths of a reactive gadget.
 */
final class Chains {
  private static final int LEAST_LENGTH = 6;

  /** More gates than this between two links take longer than a reaction anyway. */
  private static final int MOST_BETWEEN = 4;

  /** So do this many gates on one qubit in a layer. */
  private static final int CROWD = 4;

  private record Link(Op gate, int length, @Nullable Link before) {}

  /** The latest link that a qubit or a slot depends on, and the gates since. */
  private record Trail(@Nullable Link link, int gates) {
    static final Trail NONE = new Trail(null, 0);

    int length() { return link == null || gates > MOST_BETWEEN ? 0 : link.length(); }

    Trail longer(Trail other) { return other.length() > length() ? other : this; }
  }

  private final Set<Op> chained = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<Integer, Trail> qubits = new HashMap<>();

  /** It has the slots that hold outcomes, and those that are computed from them. */
  private final Map<Integer, Trail> slots = new HashMap<>();

  private Chains() {}

  /** The gates in long chains, by identity. */
  static Set<Op> of(List<List<Op>> batches) {
    Chains chains = new Chains();
    for (List<Op> batch : batches) {
      Map<Integer, Integer> uses = new HashMap<>();
      batch.forEach(op -> op.operands().forEach(on -> uses.merge(on.block(), 1, Integer::sum)));
      batch.forEach(op -> chains.follow(op, op.operands().stream().anyMatch(on -> uses.getOrDefault(on.block(), 0) >= CROWD)));
    }
    return chains.chained;
  }

  private void follow(Op op, boolean isCrowded) {
    List<Trail> read = new ArrayList<>();
    IntConsumer slot = index -> Optional.ofNullable(slots.get(index)).ifPresent(read::add);
    if (op instanceof Op.Guarded gate) { slot.accept(gate.guard()); }
    else if (op instanceof Op.Pauli pauli) { pauli.condition().forEachSlot(slot); }
    else if (op instanceof Op.Assign assign) { assign.value().forEachSlot(slot); }
    boolean reacts = !read.isEmpty();
    op.operands().forEach(on -> read.add(qubits.getOrDefault(on.block(), Trail.NONE)));
    Trail trail = isCrowded ? Trail.NONE : read.stream().reduce(Trail.NONE, Trail::longer);
    if (op instanceof Op.ControlledPauli && !isCrowded) {
      trail = reacts || op.operands().size() > 2 ? linked(op, trail) : new Trail(trail.link(), trail.gates() + 1);
    } else if (op instanceof Op.Measure measure) {
      slots.put(measure.slot(), trail);
    } else if (op instanceof Op.Assign assign && reacts) {
      slots.put(assign.slot(), trail);
    }
    for (Operand on : op.operands()) { qubits.put(on.block(), trail); }
  }

  private Trail linked(Op gate, Trail trail) {
    Link last = new Link(gate, trail.length() + 1, trail.length() == 0 ? null : trail.link());
    Link link = last.length() >= LEAST_LENGTH ? last : null;
    while (link != null && chained.add(link.gate())) { link = link.before(); }
    return new Trail(last, 0);
  }
}
