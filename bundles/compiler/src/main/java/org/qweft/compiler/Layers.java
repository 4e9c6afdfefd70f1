package org.qweft.compiler;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Step;

/** Sorts straight-line ops into layers, each as early as its cells and slots allow. */
final class Layers {
  /** Ops on distinct cells, and then those that take no time, in order. */
  record Layer(List<Op.Guarded> gates, List<Op> after) {}

  /** The last op to touch a cell or a slot; the position is -1 for one that takes no time. */
  private record Touch(int layer, int position) {}

  private final Layout layout;
  private final List<Layer> layers = new ArrayList<>();
  private final Map<Integer, Touch> onCell = new HashMap<>();
  private final Map<Integer, Touch> onSlot = new HashMap<>();
  private final Map<Integer, Integer> lastRead = new HashMap<>();

  Layers(Layout layout) {
    this.layout = layout;
  }

  List<Layer> all() {
    return layers;
  }

  void add(Op op) {
    if (op instanceof Op.Turn turn && merge(turn)) {
      return;
    }
    List<Integer> reads = reads(op);
    int written =
        op instanceof Op.Assign assign
            ? assign.slot()
            : op instanceof Op.Measure measure ? measure.slot() : -1;
    int level =
        written < 0 ? 0 : Math.max(layer(onSlot.get(written)), lastRead.getOrDefault(written, 0));
    for (Operand operand : op.operands()) {
      level = Math.max(level, layer(onCell.get(layout.number(operand))));
    }
    for (int slot : reads) {
      level = Math.max(level, layer(onSlot.get(slot)));
    }
    Touch touch;
    if (op instanceof Op.Guarded gate) {
      // Phases take the odd layers and the rest the even, so that a phase on one qubit does not
      // split a layer of CNOTs.
      int parity = op instanceof Op.Turn || op instanceof Op.Rotate ? 1 : 0;
      level += level % 2 == parity ? 2 : 1;
      touch = new Touch(level, at(level).gates().size());
      at(level).gates().add(gate);
    } else {
      touch = new Touch(level, -1);
      at(level).after().add(op);
    }
    for (Operand operand : op.operands()) {
      onCell.put(layout.number(operand), touch);
    }
    for (int slot : reads) {
      lastRead.merge(slot, touch.layer(), Math::max);
    }
    if (written >= 0) {
      onSlot.put(written, touch);
    }
  }

  /** Takes out the measurements that nothing depends on: the blocks' final readout makes them. */
  List<Op.Measure> removeFinalMeasurements() {
    List<Op.Measure> last = new ArrayList<>();
    for (int level = 0; level < layers.size(); level++) {
      List<Op.Guarded> gates = layers.get(level).gates();
      List<Op.Guarded> all = List.copyOf(gates);
      gates.clear();
      for (int position = 0; position < all.size(); position++) {
        Touch touch = new Touch(level, position);
        if (all.get(position) instanceof Op.Measure measure
            && measure.guard() == Step.ALWAYS
            && touch.equals(onCell.get(layout.number(measure.on())))
            && touch.equals(onSlot.get(measure.slot()))
            && lastRead.getOrDefault(measure.slot(), -1) < level) {
          last.add(measure);
        } else {
          gates.add(all.get(position));
        }
      }
    }
    return last;
  }

  private boolean merge(Op.Turn turn) {
    Touch last = onCell.get(layout.number(turn.on()));
    if (last == null || last.position() < 0) {
      return false;
    }
    List<Op.Guarded> gates = layers.get(last.layer()).gates();
    if (gates.get(last.position()) instanceof Op.Turn earlier
        && earlier.on().equals(turn.on())
        && earlier.guard() == turn.guard()) {
      gates.set(
          last.position(),
          new Op.Turn(
              turn.on(), (earlier.eighths() + turn.eighths()) % 8, turn.guard(), earlier.site()));
      return true;
    }
    return false;
  }

  private static List<Integer> reads(Op op) {
    List<Integer> slots = new ArrayList<>();
    if (op instanceof Op.Guarded gate && gate.guard() != Step.ALWAYS) {
      slots.add(gate.guard());
    }
    if (op instanceof Op.Pauli pauli) {
      pauli.condition().forEachSlot(slots::add);
    } else if (op instanceof Op.Assign assign) {
      assign.value().forEachSlot(slots::add);
    } else if (op instanceof Op.Rotate rotate) {
      rotate.angle().forEachSlot(slots::add);
    }
    return slots;
  }

  private static int layer(@Nullable Touch touch) {
    return touch == null ? 0 : touch.layer();
  }

  private Layer at(int level) {
    while (layers.size() <= level) {
      layers.add(new Layer(new ArrayList<>(), new ArrayList<>()));
    }
    return layers.get(level);
  }
}
