package org.qweft.compiler.lower;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.compiler.ir.Method;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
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
  private final Layout layout;

  private final @Nullable Function<Expr, Optional<String>> synthesise;
  private final Layers layers;
  private final int window;
  private @Nullable Layers words;
  private boolean leavesRotations;

  /** With no {@code synthesise}, rotations stay as they are. */
  GateWindow(
      LayerSink writer,
      Layout layout,
      Method method,
      @Nullable Function<Expr, Optional<String>> synthesise) {
    this.writer = writer;
    this.layout = layout;

    this.synthesise = synthesise;
    parities = new Parities(layout);
    layers = new Layers(layout, method.runs(Method.Pass.SIMPLIFY) ? parities : null);
    if (method.runs(Method.Pass.SINGLE_PATCHES)) {
      layers.gatherHubs();
    }
    window = method.runs(Method.Pass.LAYERS) ? Math.max(WINDOW, 8 * layout.cells()) : 0;
  }

  /** Measurements are kept back, as they may be the last, which cost no GPPM. */
  void add(Op op) {
    if (layers.size() > window && op instanceof Op.Guarded && !(op instanceof Op.Measure)) {
      drain();
    }
    leavesRotations |= op instanceof Op.Rotate && synthesise == null;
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
    if (synthesise == null) {
      writer.write(layers);
      return;
    }
    // Rotations are merged first, and their words then share layers in turn.
    Layers expanded = words == null ? new Layers(layout, null) : words;
    words = expanded;
    layers.forEach(gates -> gates.forEach(gate -> expand(gate, expanded)), expanded::add);
    writer.write(expanded);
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

  /**
   * A word's H changes the axis of what follows. An odd number of them is made up for with three S
   * gates.
   */
  private void expand(Op.Guarded gate, Layers into) {
    Optional<String> letters =
        gate instanceof Op.Rotate rotate
            ? requireNonNull(synthesise).apply(rotate.angle())
            : Optional.empty();
    if (letters.isEmpty()) {
      leavesRotations |= gate instanceof Op.Rotate;
      into.add(gate);
      return;
    }
    String word =
        letters.get().chars().filter(letter -> letter == 'H').count() % 2 == 0
            ? letters.get()
            : letters.get() + "SHSHSH";
    Operand on = gate.operands().get(0);
    int eighths = 0;
    for (char letter : (word + "H").toCharArray()) {
      if (letter != 'H') {
        eighths += letter == 'T' ? 1 : 2;
      } else {
        if (eighths % 8 != 0) {
          into.add(new Op.PhaseGate(on, eighths % 8, gate.guard(), gate.site()));
        }
        eighths = 0;
        on = on.otherAxis();
      }
    }
  }
}
