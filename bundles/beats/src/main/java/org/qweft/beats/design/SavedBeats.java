package org.qweft.beats.design;

import java.util.List;
import java.util.Optional;
import org.qweft.api.schedule.Schedule;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.Compilation;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Goal;

/** Prices a saved schedule for single patches. All that is left to plan is how its AODs fly. */
public final class SavedBeats implements Plan {
  private record Key(int loopPasses, int aods) {}

  private final Schedule schedule;
  private final Goal goal;
  private final Optional<Storage.Offers> stores;
  private final Processor routing;

  public SavedBeats(Schedule schedule, Goal goal, Optional<Storage.Offers> stores) {
    this(schedule, goal, stores, Processor.LEAST);
  }

  private SavedBeats(
      Schedule schedule, Goal goal, Optional<Storage.Offers> stores, Processor routing) {
    this.schedule = schedule;
    this.goal = goal;
    this.stores = stores;
    this.routing = routing;
  }

  @Override
  public Record key() {
    return new Key(goal.loopPasses(), routing.aods());
  }

  @Override
  public List<Double> position() {
    return List.of(Math.log(routing.aods()));
  }

  @Override
  public boolean isSeed() {
    return true;
  }

  @Override
  public Optional<Compilation> compile(Optional<Sample> sample) {
    return Optional.of(
        new BeatCompilation(PackedBeats.of(schedule, goal.loopPasses(), routing.aods()), stores));
  }

  @Override
  public List<Plan> followers(Compilation own) {
    PackedBeats packed = ((BeatCompilation) own).packed();
    return routing.aods() < Integer.MAX_VALUE
        ? List.of()
        : routing.withFewerAods(packed.aods(), goal.limits(), packed.stores() > 0).stream()
            .<Plan>map(fewer -> new SavedBeats(schedule, goal, stores, fewer))
            .toList();
  }
}
