package org.qweft.compiler.strategy;

import org.osgi.service.component.annotations.Component;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.ir.Method;

/** Sorts the gates into layers, and takes the cheapest construction for each. */
@Component(service = Strategy.class)
public final class LayeredStrategy extends LoweringStrategy {
  public LayeredStrategy() {
    super("layered", Method.LAYERED);
  }
}
