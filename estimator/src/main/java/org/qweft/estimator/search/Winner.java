package org.qweft.estimator.search;

import java.util.List;
import org.qweft.api.schedule.Schedule;
import org.qweft.machine.Compilation;
import org.qweft.machine.Figures;
import org.qweft.machine.Replayed;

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

  /** Those of the program's form that it was compiled from. */
  public List<String> notes() {
    return attempt.input().notes();
  }

  Attempt attempt() {
    return attempt;
  }
}
