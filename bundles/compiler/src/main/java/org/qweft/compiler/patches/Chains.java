package org.qweft.compiler.patches;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * Finds the gates that wait for each other's outcomes in a long chain, as the ANDs of a
 * ripple-carry adder do, and the conditional CZs that undo them. Only those repay the berths of a
 * reactive gadget.
 */
final class Chains {
  private static final int LEAST_LENGTH = 6;

  /** More gates than this between two links take longer than a reaction anyway. */
  private static final int MOST_BETWEEN = 4;

  /** So do this many gates on one qubit in a layer. */
  private static final int CROWD = 4;

  /** A gadget that began more links ahead than this would only keep berths from nearer ones. */
  private static final int LEAD = 48;

  private static final class Link {
    final Op gate;
    final int length;
    final @Nullable Link before;

    /** The slot that its decisions wait for, once it has been written. */
    int selector = Step.ALWAYS;

    Link(Op gate, int length, @Nullable Link before) {
      this.gate = gate;
      this.length = length;
      this.before = before;
    }
  }

  /** The latest link that a qubit or a slot depends on, and the gates since. */
  private record Trail(@Nullable Link link, int gates) {
    static final Trail NONE = new Trail(null, 0);

    int length() {
      return link == null || gates > MOST_BETWEEN ? 0 : link.length;
    }

    Trail longer(Trail other) {
      return other.length() > length() ? other : this;
    }
  }

  private final IdentityHashMap<Op, Link> chained = new IdentityHashMap<>();
  private final Map<Integer, Trail> qubits = new HashMap<>();

  /** It has the slots that hold outcomes, and those that are computed from them. */
  private final Map<Integer, Trail> slots = new HashMap<>();

  static Chains of(List<List<Op>> batches) {
    Chains chains = new Chains();
    for (List<Op> batch : batches) {
      Map<Integer, Integer> uses = new HashMap<>();
      batch.forEach(op -> op.operands().forEach(on -> uses.merge(on.block(), 1, Integer::sum)));
      batch.forEach(
          op ->
              chains.follow(
                  op,
                  op.operands().stream()
                      .anyMatch(on -> uses.getOrDefault(on.block(), 0) >= CROWD)));
    }
    return chains;
  }

  boolean has(Op gate) {
    return chained.containsKey(gate);
  }

  /** The slot that must be known before a chained gate begins, or {@link Step#ALWAYS}. */
  int start(Op gate) {
    Link link = chained.get(gate);
    for (int links = 0; link != null && links < LEAD; links++) {
      link = link.before;
    }
    return link == null ? Step.ALWAYS : link.selector;
  }

  /** The chained gate has been written, and its decisions wait for that slot. */
  void written(Op gate, int selector) {
    requireNonNull(chained.get(gate)).selector = selector;
  }

  private void follow(Op op, boolean isCrowded) {
    List<Trail> read = new ArrayList<>();
    IntConsumer slot = index -> Optional.ofNullable(slots.get(index)).ifPresent(read::add);
    if (op instanceof Op.Guarded gate) {
      slot.accept(gate.guard());
    } else if (op instanceof Op.Pauli pauli) {
      pauli.condition().forEachSlot(slot);
    } else if (op instanceof Op.Assign assign) {
      assign.value().forEachSlot(slot);
    }
    boolean reacts = !read.isEmpty();
    op.operands().forEach(on -> read.add(qubits.getOrDefault(on.block(), Trail.NONE)));
    Trail trail = isCrowded ? Trail.NONE : read.stream().reduce(Trail.NONE, Trail::longer);
    if (op instanceof Op.ControlledPauli && !isCrowded) {
      trail =
          reacts || op.operands().size() > 2
              ? linked(op, trail)
              : new Trail(trail.link(), trail.gates() + 1);
    } else if (op instanceof Op.Measure measure) {
      slots.put(measure.slot(), trail);
    } else if (op instanceof Op.Assign assign && reacts) {
      slots.put(assign.slot(), trail);
    }
    for (Operand on : op.operands()) {
      qubits.put(on.block(), trail);
    }
  }

  private Trail linked(Op gate, Trail trail) {
    Link last = new Link(gate, trail.length() + 1, trail.length() == 0 ? null : trail.link());
    Link link = last.length >= LEAST_LENGTH ? last : null;
    while (link != null && chained.put(link.gate, link) == null) {
      link = link.before;
    }
    return new Trail(last, 0);
  }
}
