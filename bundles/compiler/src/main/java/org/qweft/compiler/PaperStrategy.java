package org.qweft.compiler;

import org.osgi.service.component.annotations.Component;
import org.qweft.api.service.Strategy;

/** Layers whose two-qubit gates go in sparse and dense clusters, in O(k^(3/4)) GPPMs. */
@Component(service = Strategy.class)
public final class PaperStrategy extends LoweringStrategy {
  public PaperStrategy() {
    super("paper", Style.PAPER);
  }
}
