package org.qweft.estimator.factory;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qweft.api.InputException;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.Services;
import org.qweft.api.service.StateProducer;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Options;

/** The ways to make magic states that the user allows. */
public final class Producers {
  private static final String AUTO = "auto";

  /** The source that lends its code switch to a producer that has none. */
  private static final String BASIC = "distillation";

  private final Models models;
  private final StateProducer basic;
  private final List<StateProducer> chosen;

  public Producers(Models models) {
    this.models = models;
    Services services = models.services();
    basic = new SourceProducer(services.named(MagicStateSource.class, BASIC, Options.MAGIC.key()));
    SortedMap<String, StateProducer> all = new TreeMap<>();
    Stream.concat(
            services.all(MagicStateSource.class).stream().map(SourceProducer::new),
            services.all(StateProducer.class).stream())
        .forEach(producer -> all.put(producer.name(), producer));
    String name = models.goal().settings().get(Options.MAGIC);
    if (!name.equals(AUTO) && !all.containsKey(name)) {
      throw new InputException(
          Options.MAGIC.key(),
          "'" + name + "' is not one of auto, " + String.join(", ", all.keySet()));
    }
    chosen =
        all.values().stream()
            .filter(
                producer ->
                    name.equals(AUTO)
                        ? !producer.name().equals("cultivation")
                        : producer.name().equals(name))
            .toList();
  }

  /** Each stage comes once, though several sources may offer it. */
  List<StateProducer.Recipe> recipes(MagicState state, Sector where) {
    Map<Object, StateProducer.Recipe> distinct = new LinkedHashMap<>();
    Stream.concat(
            chosen.stream().flatMap(producer -> recipes(producer, state, where)),
            recipes(basic, state, where).filter(StateProducer.CodeSwitch.class::isInstance))
        .forEach(recipe -> distinct.putIfAbsent(key(recipe), recipe));
    return List.copyOf(distinct.values());
  }

  private Stream<StateProducer.Recipe> recipes(
      StateProducer producer, MagicState state, Sector where) {
    return producer
        .recipes(state, where, models.machine().errorRate(), models.goal().settings())
        .stream();
  }

  private static Object key(StateProducer.Recipe recipe) {
    if (recipe instanceof StateProducer.Injection injection) {
      return injection.stage().name();
    } else if (recipe instanceof StateProducer.Distillation distillation) {
      return distillation.stage().name();
    }
    return recipe instanceof StateProducer.CodeSwitch ? StateProducer.CodeSwitch.class : recipe;
  }

  /** The sources with a stated cost, which the count-based baselines may use too. */
  public List<MagicStateSource.Cultivated> modelled() {
    return recipes(
            MagicState.T,
            new Sector("factory", Sector.Purpose.FACTORY, Sector.PATCH_BLOCKS, Grid.CELL))
        .stream()
        .flatMap(
            recipe ->
                recipe instanceof StateProducer.Model model
                    ? Stream.of(model.cost())
                    : Stream.empty())
        .toList();
  }
}
