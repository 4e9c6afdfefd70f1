package org.qweft.machine.context;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.InputException;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Service;
import org.qweft.api.service.Services;
import org.qweft.api.service.StateProducer;

/** The ways to make magic states that the user allows. */
public final class Producers {
  private static final String AUTO = "auto";

  /** The source that lends its code switch to a producer that has none. */
  private static final String BASIC = "distillation";

  /** The idle noise, over p, that a stated source is taken to include. */
  private static final double INCLUDED_IDLE = 0.1;

  private final Context context;
  private final StateProducer basic;
  private final List<StateProducer> chosen;

  public Producers(Context context) {
    this.context = context;
    Services services = context.services();
    basic = services.named(StateProducer.class, BASIC, Options.MAGIC.key());
    List<StateProducer> all = services.all(StateProducer.class);
    String name = context.goal().settings().get(Options.MAGIC);
    chosen = all.stream().filter(own -> name.equals(AUTO) || own.name().equals(name)).toList();
    if (chosen.isEmpty()) {
      throw new InputException(
          Options.MAGIC.key(),
          "'"
              + name
              + "' is not one of auto, "
              + all.stream().map(Service::name).collect(Collectors.joining(", ")));
    }
  }

  /** Each stage comes once, though several sources may offer it. */
  public List<StateProducer.Recipe> recipes(MagicState state, Sector where) {
    Map<Object, StateProducer.Recipe> distinct = new LinkedHashMap<>();
    Stream.concat(
            chosen.stream().flatMap(producer -> recipes(producer, state, where)),
            recipes(basic, state, where).filter(StateProducer.CodeSwitch.class::isInstance))
        .forEach(recipe -> distinct.putIfAbsent(key(recipe), recipe));
    return List.copyOf(distinct.values());
  }

  private Stream<StateProducer.Recipe> recipes(
      StateProducer producer, MagicState state, Sector where) {
    return producer.recipes(state, where, errorRate(), context.goal().settings()).stream();
  }

  private static Object key(StateProducer.Recipe recipe) {
    if (recipe instanceof StateProducer.Injection injection) {
      return injection.stage().name();
    } else if (recipe instanceof StateProducer.Distillation distillation) {
      return distillation.stage().name();
    }
    return recipe instanceof StateProducer.CodeSwitch ? StateProducer.CodeSwitch.class : recipe;
  }

  /** The sources with a stated cost. Every machine may use them, and so may the baselines. */
  public List<StateProducer.Model> modelled() {
    return onPatches()
        .filter(StateProducer.Model.class::isInstance)
        .map(StateProducer.Model.class::cast)
        .toList();
  }

  /** Whether factories may begin with injected states. */
  public boolean injects() {
    return onPatches().anyMatch(StateProducer.Injection.class::isInstance);
  }

  private Stream<StateProducer.Recipe> onPatches() {
    return recipes(
        MagicState.T, new Sector("factory", Sector.Purpose.FACTORY, Sector.PATCHES, Grid.CELL))
        .stream();
  }

  /**
   * Published figures include some idle noise. Whatever the hardware has beyond that counts as p.
   */
  private double errorRate() {
    return Math.max(
        context.hardware().errorRate(), context.surfaceErrorRate() / (1 + INCLUDED_IDLE));
  }
}
