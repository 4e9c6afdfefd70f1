package org.qweft.estimator.service;

import java.util.List;
import java.util.Optional;
import org.qweft.api.InfeasibleException;
import org.qweft.api.estimate.CallCost;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.service.Compiled;
import org.qweft.estimator.search.Input;
import org.qweft.machine.Compilation;
import org.qweft.machine.Machine;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;

/** A schedule that was compiled earlier, which only its own machine can price. */
final class SavedSchedule implements Input {
  private final Compiled saved;
  private final Compilations compilations = new Compilations();

  SavedSchedule(Compiled saved) {
    this.saved = saved;
  }

  @Override
  public List<Plan> plans(Machine machine, Context context) {
    if (!machine.name().equals(saved.schedule().architecture().name())) {
      throw new InfeasibleException(onlyForItsOwn());
    }
    return machine.adopt(saved, context);
  }

  /** Why no other machine can price it. */
  String onlyForItsOwn() {
    return "The schedule was compiled for " + saved.schedule().architecture().name() + ".";
  }

  @Override
  public Optional<Sample> sample(Goal goal) {
    return Optional.empty();
  }

  @Override
  public boolean isHuge() {
    return false;
  }

  @Override
  public double gates() {
    return 0;
  }

  @Override
  public double modelledShare(Context context) {
    return saved.modelledShare();
  }

  @Override
  public Optional<CallCost> calls(Context context, List<SiteCost> sites, double nanos) {
    return Optional.empty();
  }

  @Override
  public List<String> notes() {
    return saved.notes();
  }

  @Override
  public Optional<Compilation> compile(Plan plan, Optional<Sample> sample) {
    return compilations.of(plan, sample);
  }
}
