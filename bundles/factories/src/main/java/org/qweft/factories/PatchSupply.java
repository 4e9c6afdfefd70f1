package org.qweft.factories;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.schedule.MagicState;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.StateSupply;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.SurfaceErrors;

/** Offers factories of single patches. All machines of a request get the same ones. */
@Component
public final class PatchSupply implements StateSupply {
  static final Property<Double> INJECTION =
      Property.positive(
          "qweft.patches.injection-factor",
          "1",
          "",
          "the error of a T state that is injected into a single patch with post-selection, over p");

  /** For each state, {@code wanted} is the error that would use up the whole budget. */
  private record Key(Map<MagicState, Double> wanted, int aods, SurfaceErrors errors) {}

  private final Stages stages = new Stages();

  @Override
  public String name() {
    return "patches";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(INJECTION);
  }

  /** Under a limit on AODs, the factories that need the fewest are offered beside the quickest. */
  @Override
  public List<MagicFactory> offers(Demand demand, Context context) {
    if (context.hardware().patches().isEmpty()) {
      return List.of();
    }
    // Counts within a factor of two get the same factories, which are then built once.
    Map<MagicState, Double> wanted = new EnumMap<>(MagicState.class);
    demand
        .counts()
        .forEach(
            (state, count) ->
                wanted.put(state, Math.scalb(context.goal().budget(), -Math.getExponent(count))));
    List<MagicFactory> all = new ArrayList<>();
    int most = context.goal().limits().mostAods();
    for (int aods :
        most < Integer.MAX_VALUE && most > BeatShape.LEAST_AODS
            ? List.of(most, BeatShape.LEAST_AODS)
            : List.of(Math.max(most, BeatShape.LEAST_AODS))) {
      PatchFactories factories =
          context.shared(
              new Key(wanted, aods, context.surface()),
              PatchFactories.class,
              () -> new PatchFactories(context, stages, wanted, aods));
      (demand.corrected()
              ? factories.corrected(demand.state(), demand.distance())
              : factories.to(demand.state(), demand.distance()))
          .forEach(factory -> all.add(factory.onLadder()));
      if (demand.travelsFar() && !demand.corrected()) {
        factories
            .grownAhead(demand.state(), demand.distance())
            .forEach(factory -> all.add(factory.onLadder()));
      }
    }
    return all;
  }
}
