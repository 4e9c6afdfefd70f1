package org.qweft.compiler;

import org.osgi.service.component.annotations.Component;
import org.qweft.api.service.Strategy;

/** One gadget for each gate as it is written: the yardstick for the others. */
@Component(service = Strategy.class)
public final class GateByGateStrategy extends LoweringStrategy {
  public GateByGateStrategy() {
    super("gate-by-gate", Style.GATE_BY_GATE);
  }
}
