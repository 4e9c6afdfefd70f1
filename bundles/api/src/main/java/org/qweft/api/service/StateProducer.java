package org.qweft.api.service;

import java.util.List;
import org.qweft.api.Settings;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Sector;

/** Offers ways to make magic states, from which the search builds factories. */
public interface StateProducer extends Service {
  /** One level of a factory. */
  sealed interface Recipe {}

  /**
   * Makes noisy T states from physical ones. Their error follows from the code and the hardware.
   */
  record Injection(MagicStateSource.Stage stage) implements Recipe {}

  /** Makes T states in surface-code patches at a stated cost. Estimates mark it as a model. */
  record Model(String name, MagicStateSource.Cultivated cost) implements Recipe {}

  /** Makes better states from T states. */
  record Distillation(MagicStateSource.Stage stage) implements Recipe {}

  /** Hands a batch on to another code. */
  record CodeSwitch(MagicStateSource.Stage stage) implements Recipe {}

  /** The ways to get that output in such a sector, at the physical error rate p. */
  List<Recipe> recipes(MagicState output, Sector where, double errorRate, Settings settings);
}
