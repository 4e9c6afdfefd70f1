package org.qweft.estimator.service;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.estimator.rewrite.Rewrites;
import org.qweft.estimator.search.Input;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Options;

/** A program as it was written and as it may be rewritten. */
final class Forms {
  private final ProgramForm written;
  private @Nullable List<Input> rewritten;

  Forms(Program program) {
    written = new ProgramForm(program);
  }

  /** Those of the program as it was written. */
  LogicalCounts counts(Goal goal) {
    return written.counts(goal);
  }

  /** A strategy that the user names gets the program as it was written. */
  List<Input> under(Goal goal) {
    String wanted = goal.settings().get(Options.REWRITES);
    if (wanted.equals("never")
        || (wanted.equals("auto") && !goal.settings().get(Options.STRATEGY).equals("auto"))) {
      return List.of(written);
    }
    List<Input> others = rewritten();
    return wanted.equals("always") && !others.isEmpty()
        ? others
        : Stream.concat(Stream.of(written), others.stream()).toList();
  }

  private synchronized List<Input> rewritten() {
    if (rewritten == null) {
      rewritten = Rewrites.of(written.program()).stream().<Input>map(ProgramForm::new).toList();
    }
    return rewritten;
  }
}
