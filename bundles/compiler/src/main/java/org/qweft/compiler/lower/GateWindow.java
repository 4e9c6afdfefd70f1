package org.qweft.compiler.lower;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.ir.Method;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.optimise.Layers;
import org.qweft.compiler.optimise.Parities;

/**
 * Takes ops one by one, and writes them out in layers. It holds a bounded number of them, so memory
 * does not grow with the program.
 */
public final class GateWindow {
  private static final int WINDOW = 1 << 14;

  public final LayerSink writer;
  public final Parities parities;

  private final @Nullable Words synthesise;
  private final IntSupplier newSlot;
  private final Layers layers;
  private final int window;
  private final Layers words;
  private boolean leavesRotations;
  private boolean holdsRotations;

  /** With no {@code synthesise}, rotations stay as they are. */
  GateWindow(
      LayerSink writer,
      Layout layout,
      Method method,
      @Nullable Words synthesise,
      IntSupplier newSlot) {
    this.newSlot = newSlot;
    this.writer = writer;

    this.synthesise = synthesise;
    parities = new Parities(layout);
    layers = new Layers(layout, method.runs(Method.Pass.SIMPLIFY) ? parities : null);
    words = new Layers(layout, null);
    if (method.runs(Method.Pass.SINGLE_PATCHES)) {
      layers.gatherHubs();
      words.gatherHubs();
    }
    window = method.runs(Method.Pass.LAYERS) ? Math.max(WINDOW, 8 * layout.cells()) : 0;
  }

  /** Measurements are kept back, as they may be the last, which cost no GPPM. */
  void add(Op op) {
    // A lookup's rows are conditional CNOTs, and cutting them in two would double their fan-outs.
    boolean isRow = op instanceof Op.ControlledPauli gate && gate.guard() != Step.ALWAYS;
    if (layers.size() > (isRow ? 2 : 1) * window
        && op instanceof Op.Guarded
        && !(op instanceof Op.Measure)) {
      drain();
    }
    leavesRotations |= op instanceof Op.Rotate && synthesise == null;
    holdsRotations |= op instanceof Op.Rotate;
    layers.add(op);
  }

  void barrier(int cell) {
    layers.barrier(cell);
  }

  void fence(int cell) {
    layers.fence(cell);
  }

  boolean leavesRotations() {
    return leavesRotations;
  }

  /** Writes all that is held. */
  public void drain() {
    if (synthesise == null || !holdsRotations) {
      writer.write(layers);
      return;
    }
    // Rotations are merged first, and their words then share layers in turn.
    holdsRotations = false;
    layers.forEach(gates -> gates.forEach(gate -> expand(gate, words)), words::add);
    writer.write(words);
  }

  /** Writes all that is held, before or after a loop, a call or a branch. */
  void flush() {
    drain();
    writer.settle();
    parities.forget();
  }

  void finish() {
    List<Op.Measure> last = layers.removeFinalMeasurements();
    drain();
    writer.finish(last);
  }

  private void expand(Op.Guarded gate, Layers into) {
    if (!(gate instanceof Op.Rotate rotate)
        || !requireNonNull(synthesise).write(rotate, newSlot, into::add)) {
      leavesRotations |= gate instanceof Op.Rotate;
      into.add(gate);
    }
  }
}
