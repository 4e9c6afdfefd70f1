package org.qweft.api.patches;

import org.jspecify.annotations.Nullable;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.Service;
import org.qweft.api.service.Strategy;

/**
 * Compiles programs and distillation protocols onto single patches. Provisional: see
 * docs/extending.md.
 */
public interface PatchCompiler extends Service {
  /**
   * What to compile for.
   *
   * @param berths the most short-lived patches at once: magic states, copies and ancillas
   */
  record Target(double rotationAccuracy, int tPerRotation, int berths) {
    /** Enough for any one gate. */
    public static final int LEAST_BERTHS = 3;
  }

  /** With a sink, the top-level steps go there, and the schedule comes back without them. */
  Schedule compile(Program program, Target target, Settings settings, Strategy.@Nullable Sink sink);

  /** The way to distil that state from T states. */
  MagicStateSource.Stage distillation(MagicState state);
}
