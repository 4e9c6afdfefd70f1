package org.qweft.compiler.strategy;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.ir.Method;

/** Layers whose two-qubit gates go in sparse and dense clusters, in O(k^(3/4)) GPPMs. */
@Component(service = Strategy.class)
public final class PaperStrategy extends LoweringStrategy {
  public PaperStrategy() {
    super(
        "paper",
        new Method(Method.LAYERED.passes(), List.of(Method.Construction.CLUSTERED), Costs.COUNT));
  }
}
