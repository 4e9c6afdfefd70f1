package org.qweft.compiler.lower;

import java.util.List;
import org.qweft.api.schedule.Basis;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.optimise.Layers;

/** Turns layers of gates into one machine's instructions. */
public interface LayerSink {
  /** Makes the layout's blocks, each with all its cells in the basis that is given for it. */
  void begin(Layout layout, List<Basis> bases);

  /** Takes all that the layers hold. */
  void write(Layers layers);

  /** Leaves the machine as a loop, a call or a branch expects to find it. */
  void settle();

  /** Ends the program, given the measurements that nothing depends on. */
  void finish(List<Op.Measure> last);

  /** A sink for gates that are set aside, as the stand-in of a rotation is. */
  LayerSink aside();
}
