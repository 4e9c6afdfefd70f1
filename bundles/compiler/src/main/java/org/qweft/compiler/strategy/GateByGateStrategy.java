package org.qweft.compiler.strategy;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.ir.Method;

/** One gadget for each gate as it is written: the yardstick for the others. */
@Component(service = Strategy.class)
public final class GateByGateStrategy extends LoweringStrategy {
  public GateByGateStrategy() {
    super("gate-by-gate", new Method(List.of(), List.of(Method.Construction.SPARSE), Costs.COUNT));
  }
}
