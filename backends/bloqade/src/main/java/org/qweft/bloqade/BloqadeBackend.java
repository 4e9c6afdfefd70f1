package org.qweft.bloqade;

import java.io.IOException;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.qweft.api.service.Backend;
import org.qweft.api.service.MovePlanner;

/** The processor's moves and light, as a kernel of bloqade-shuttle. */
@Component
public final class BloqadeBackend implements Backend {
  private final MovePlanner planner;

  @Activate
  public BloqadeBackend(@Reference MovePlanner planner) {
    this.planner = planner;
  }

  @Override
  public String name() {
    return "bloqade";
  }

  @Override
  public String description() {
    return "the processor's moves, as a bloqade-shuttle kernel";
  }

  @Override
  public Map<String, String> defaults() {
    return MovePlanner.DEFAULTS;
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    Kernel kernel = new Kernel(planner.plan(request));
    outputs.open("moves.py").write(kernel.write());
    if (kernel.hasConditions()) {
      outputs.warn(
          "a kernel has no decoder, so main takes the values of the slots that its light depends on");
    }
  }
}
