package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.patches.PatchSearch;
import org.qweft.estimator.rewrite.Rewrites;

/**
 * A program as it was written and as it may be rewritten, each with its schedules for every
 * machine.
 */
final class Forms {
  private record Form(Compilations blocks, PatchCompilations patches) {
    Form(Program program) {
      this(new Compilations(program), new PatchCompilations(program));
    }

    BerthCounts berths(Goal goal) {
      return new BerthCounts(blocks.counts(goal));
    }
  }

  private final Program program;
  private final Form written;
  private final Memo<Boolean, List<Form>> rewritten = new Memo<>(1);

  Forms(Program program) {
    this.program = program;
    written = new Form(program);
  }

  /** Those of the program as it was written. */
  LogicalCounts counts(Goal goal) {
    return written.blocks().counts(goal);
  }

  /** A strategy that the user names gets the program as it was written. */
  private List<Form> under(Goal goal) {
    String wanted = goal.settings().get(Options.REWRITES);
    if (wanted.equals("never")
        || (wanted.equals("auto") && !goal.settings().get(Options.STRATEGY).equals("auto"))) {
      return List.of(written);
    }
    List<Form> others =
        rewritten.get(true, key -> Rewrites.of(program).stream().map(Form::new).toList());
    return wanted.equals("always") && !others.isEmpty()
        ? others
        : Stream.concat(Stream.of(written), others.stream()).toList();
  }

  SideSearch.Offer blocks(Models models, Budget budget, boolean patches) {
    List<Form> forms = under(models.goal());
    return new SideSearch.Offer(
        models.families().sides(models.families().choose(Options.CODE)),
        side ->
            forms.stream().map(form -> form.blocks().ways(models, budget, side, patches)).toList());
  }

  List<PatchSearch.Compilation> patches(Models models, Budget budget) {
    return under(models.goal()).stream()
        .flatMap(form -> form.patches().under(models, budget, form.berths(models.goal())).stream())
        .toList();
  }

  /** Only if no form suits a memory is that an error. */
  List<PatchSearch.Compilation> memory(Models models, Budget budget, boolean insists) {
    List<PatchSearch.Compilation> all = new ArrayList<>();
    List<InfeasibleException> refusals = new ArrayList<>();
    for (Form form : under(models.goal())) {
      try {
        all.addAll(form.patches().cached(models, budget, form.berths(models.goal()), insists));
      } catch (InfeasibleException e) {
        refusals.add(e);
      }
    }
    if (all.isEmpty()) {
      throw refusals.get(0);
    }
    return all;
  }
}
