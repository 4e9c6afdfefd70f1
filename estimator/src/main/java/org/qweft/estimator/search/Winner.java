package org.qweft.estimator.search;

import java.util.Optional;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Schedule;
import org.qweft.machine.Compilation;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Figures;

/** The best design that a search has replayed on a whole program. */
public final class Winner {
  private final Attempt attempt;
  private final Compilation compilation;
  private final Trial trial;

  Winner(Attempt attempt, Compilation compilation, Trial trial) {
    this.attempt = attempt;
    this.compilation = compilation;
    this.trial = trial;
  }

  public Replayed design() {
    return trial.design();
  }

  public Figures figures() {
    return trial.figures();
  }

  public Schedule schedule() {
    return compilation.schedule();
  }

  /** The program's form that it was compiled from. */
  public Input input() {
    return attempt.input();
  }

  /** As {@link org.qweft.machine.Plan#placed}. */
  public Optional<Program> placed() {
    return attempt.placed();
  }

  Attempt attempt() {
    return attempt;
  }
}
